package org.dsembench.harness.robustness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.diagnostics.Convergence;
import org.dsembench.samplers.diagnostics.Summariser;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Model;

/**
 * Four chains of one sampler on one problem.
 *
 * @param summaries by element of {@link Model#reported()}; empty if the run failed
 * @param failure why a chain ended early, or empty
 */
record Trial(List<Summary> summaries, long evaluations, long divergences, String failure) {
    private static final int CHAINS = 4;

    /** The ESS under which {@code fit} warns. */
    private static final double LEAST_ESS = 400;

    /** A chain is given up after so many evaluations per iteration, which is a limit that no clock decides. */
    private static final long MOST_EVALUATIONS = 200;

    private static final Map<String, Sampler> SAMPLERS = ServiceLoader.load(Sampler.class).stream()
            .map(ServiceLoader.Provider::get)
            .collect(Collectors.toMap(Sampler::name, sampler -> sampler));

    static Trial of(String name, Map<String, ? extends Number> given, Problem problem, long seed) {
        Sampler sampler = SAMPLERS.get(name);
        Settings settings = Settings.of(sampler, given);
        long limit = MOST_EVALUATIONS * (settings.warmup() + settings.draws());
        List<Chain> chains = new ArrayList<>();
        try {
            Sampler.Prepared prepared = sampler.prepare(problem, settings);
            if (prepared instanceof Sampler.Shared shared) {
                shared.setUp(new Chain(problem.model(), -1, ~seed, 0, 0, () -> false));
            }
            for (int index = 0; index < CHAINS; index++) {
                BooleanSupplier spent = () -> chains.get(chains.size() - 1).evaluations() > limit;
                chains.add(new Chain(problem.model(), index, seed * CHAINS + index, settings.draws(), 0, spent));
                prepared.run(chains.get(index));
            }
        } catch (IllegalStateException e) {
            return new Trial(List.of(), evaluations(chains), 0, e.getMessage());
        }
        double[][][] draws = new double[problem.model().reported().size()][][];
        Arrays.setAll(draws, k -> chains.stream().map(chain -> chain.draws(k)).toArray(double[][]::new));
        double divergences = chains.stream()
                .flatMapToDouble(chain -> Arrays.stream(chain.statistics().getOrDefault("diverging", new double[0])))
                .sum();
        return new Trial(Summariser.summariseAll(draws), evaluations(chains), (long) divergences, "");
    }

    /** A run of {@code nuts-kalman} from the true values. */
    static Trial reference(OrdinaryProblem ordinary, int draws) {
        Problem problem = ordinary.inOwnUnits().fromTruth();
        Trial own = of("nuts-kalman", Map.of("warmup", 500, "draws", draws), problem, -1);
        List<Summary> summaries = IntStream.range(0, own.summaries.size())
                .mapToObj(k ->
                        ordinary.fromOwnUnits(problem.model().reported().get(k).name(), own.summaries.get(k)))
                .toList();
        return new Trial(summaries, own.evaluations, own.divergences, own.failure);
    }

    /** R-hat is under 1.01, and bulk- and tail-ESS are at least 400. */
    boolean converged() {
        Convergence worst = Convergence.of(summaries);
        return worst.converged() && Math.min(worst.essBulk(), worst.essTail()) >= LEAST_ESS;
    }

    double bulkEssPerEvaluation() {
        return Convergence.of(summaries).essBulk() / evaluations;
    }

    /**
     * The parameters whose mean or SD is wrong: off by over a fifth of the reference's SD, and by over four Monte Carlo
     * errors of the difference.
     */
    List<String> wrongAgainst(Trial reference, Model model) {
        return IntStream.range(0, summaries.size())
                .filter(k -> {
                    Summary own = summaries.get(k);
                    Summary right = reference.summaries.get(k);
                    return differs(own.mean() - right.mean(), Math.hypot(own.mcseMean(), right.mcseMean()), right.sd())
                            || differs(own.sd() - right.sd(), Math.hypot(own.mcseSd(), right.mcseSd()), right.sd());
                })
                .mapToObj(k -> model.reported().get(k).name())
                .toList();
    }

    @Override
    public String toString() {
        Convergence worst = Convergence.of(summaries);
        return failure.isEmpty()
                ? String.format(
                        Locale.ROOT,
                        "R-hat %.3f, ESS %.0f and %.0f, %d divergences, %d evaluations",
                        worst.rhat(),
                        worst.essBulk(),
                        worst.essTail(),
                        divergences,
                        evaluations)
                : failure;
    }

    private static boolean differs(double difference, double error, double sd) {
        return Math.abs(difference) > Math.max(4 * error, sd / 5);
    }

    private static long evaluations(List<Chain> chains) {
        return chains.stream().mapToLong(Chain::evaluations).sum();
    }
}
