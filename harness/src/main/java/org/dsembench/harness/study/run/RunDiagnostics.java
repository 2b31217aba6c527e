package org.dsembench.harness.study.run;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.model.descriptor.DerivedQuantities;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.JointSummary;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.diagnostics.Convergence;
import org.dsembench.samplers.diagnostics.Summariser;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Quantity;

/**
 * What the draws of a run's chains say: each reported parameter's summary, and the run's health.
 *
 * @param recorded the chains before any resampling
 */
record RunDiagnostics(List<Chain> recorded, List<Chain> chains, Map<String, Summary> summaries, Health health) {

    /** Throws an {@link IllegalStateException} if some draws are not finite. Weighted chains are resampled first. */
    static RunDiagnostics of(Model model, List<Chain> chains, boolean approximate) {
        boolean weighted = chains.stream().anyMatch(chain -> chain.statistics().containsKey(Chain.LOG_WEIGHT));
        List<Chain> resampled = chains.stream().map(Chain::resampled).toList();
        RepeatedDraws repeats = RepeatedDraws.in(resampled, model.reported().size());
        Health.Kind kind = approximate
                ? Health.Kind.APPROXIMATE
                : weighted || repeats.showResampling() ? Health.Kind.WEIGHTED : Health.Kind.MARKOV;

        Map<String, Summary> summaries = new LinkedHashMap<>();
        Summariser summariser =
                new Summariser(resampled.size(), resampled.get(0).size());
        for (Quantity quantity : model.reported()) {
            Summary summary = summariser.summarise(draws(resampled, summaries.size()));
            if (!Double.isFinite(summary.mean())) {
                throw new IllegalStateException("some draws of " + quantity.name() + " are not finite");
            }
            summaries.put(
                    quantity.name(),
                    kind == Health.Kind.MARKOV ? summary : withEffectiveSize(summary, repeats.effectiveSize(), kind));
        }
        Convergence worst = Convergence.of(summaries.values());
        long stuck = resampled.stream()
                .filter(chain -> !approximate && isStuck(chain, summaries.size()))
                .count();
        return new RunDiagnostics(
                chains,
                resampled,
                summaries,
                new Health(
                        worst.essBulk(),
                        worst.essTail(),
                        worst.rhat(),
                        count(chains, "diverging"),
                        count(chains, "reached_max_treedepth"),
                        (int) stuck,
                        kind,
                        recorded(chains, "energy")
                                .mapToDouble(RunDiagnostics::ebfmi)
                                .min()
                                .orElse(Double.NaN),
                        recorded(chains, "pareto_k")
                                .flatMapToDouble(Arrays::stream)
                                .max()
                                .orElse(Double.NaN)));
    }

    /** Derived quantities take no part in a run's health, so that they do not change how samplers compare. */
    Map<String, Summary> derive(DerivedQuantities quantities) {
        List<String> names = quantities.names();
        Map<String, Summary> derived = new LinkedHashMap<>();
        if (names.isEmpty()) {
            return derived;
        }
        int length = chains.get(0).size();
        double[][][] draws = new double[names.size()][chains.size()][length];
        for (int c = 0; c < chains.size(); c++) {
            for (int draw = 0; draw < length; draw++) {
                double[] reported = new double[summaries.size()];
                for (int q = 0; q < reported.length; q++) {
                    reported[q] = chains.get(c).draws(q)[draw];
                }
                double[] values = quantities.values(reported);
                for (int k = 0; k < values.length; k++) {
                    draws[k][c][draw] = values[k];
                }
            }
        }
        Summariser summariser = new Summariser(chains.size(), length);
        double effectiveSize = RepeatedDraws.in(chains, summaries.size()).effectiveSize();
        for (int k = 0; k < names.size(); k++) {
            Summary plain = summariser.summarise(draws[k]);
            Summary summary = health.kind() == Health.Kind.MARKOV
                    ? plain
                    : withEffectiveSize(plain, effectiveSize, health.kind());
            derived.put(names.get(k), summary);
        }
        return derived;
    }

    /** What a verdict needs besides the summaries. An approximation claims no ESS, so its draws are not searched for copies. */
    JointSummary joint(Problem problem) {
        List<Summary> parameters = List.copyOf(summaries.values());
        ParameterDependence dependence = new ParameterDependence(chains, parameters);
        return new JointSummary(
                dependence.strongestCorrelations(),
                dependence.chainVariances(),
                health.kind() == Health.Kind.APPROXIMATE ? 0 : CopiedDraws.score(recorded, parameters),
                new EffectGroups(problem, chains, health.essBulk()).summaries());
    }

    private static double[][] draws(List<Chain> chains, int quantity) {
        return chains.stream().map(chain -> chain.draws(quantity)).toArray(double[][]::new);
    }

    /** Caps the ESS and widens the Monte Carlo errors of resampled draws. Shuffled copies of a few points show no
     * autocorrelation, but carry no more information than those points. */
    private static Summary withEffectiveSize(Summary summary, double effectiveSize, Health.Kind kind) {
        double inflation = Math.max(1, summary.sd() / Math.sqrt(effectiveSize) / summary.mcseMean());
        Summary inflated = summary.withErrors(summary.mcseMean() * inflation, summary.mcseSd() * inflation);
        return kind == Health.Kind.APPROXIMATE ? inflated.withoutConvergence() : inflated.withEssAtMost(effectiveSize);
    }

    private static long count(List<Chain> chains, String statistic) {
        return recorded(chains, statistic)
                .flatMapToDouble(Arrays::stream)
                .filter(flag -> flag != 0)
                .count();
    }

    /** A statistic's values in each chain that has it. */
    private static Stream<double[]> recorded(List<Chain> chains, String statistic) {
        return chains.stream().map(chain -> chain.statistics().get(statistic)).filter(Objects::nonNull);
    }

    /** The energy Bayesian fraction of missing information, Σ(Eₙ − Eₙ₋₁)² / Σ(Eₙ − Ē)². It needs successive draws: thinning takes it towards 2, whatever the sampler. */
    private static double ebfmi(double[] energies) {
        double mean = Arrays.stream(energies).sum() / energies.length;
        return IntStream.range(1, energies.length)
                        .mapToDouble(n -> Math.pow(energies[n] - energies[n - 1], 2))
                        .sum()
                / Arrays.stream(energies)
                        .map(energy -> Math.pow(energy - mean, 2))
                        .sum();
    }

    private static boolean isStuck(Chain chain, int quantities) {
        return chain.size() > 1
                && IntStream.range(0, quantities)
                        .mapToObj(chain::draws)
                        .anyMatch(draws -> Arrays.stream(draws).allMatch(value -> value == draws[0]));
    }
}
