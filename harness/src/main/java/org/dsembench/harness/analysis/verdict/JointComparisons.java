package org.dsembench.harness.analysis.verdict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.JointSummary;
import org.dsembench.harness.study.JointSummary.EffectSummary;
import org.dsembench.harness.study.JointSummary.PairCorrelation;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.samplers.model.Level;

/** Compares the correlations of two runs of one model, and their values for participants and timepoints. */
final class JointComparisons {
    private JointComparisons() {}

    /** Whether both runs have a {@link JointSummary} of the same parameters. */
    static boolean arePossible(RunRecord run, RunRecord reference) {
        return !run.joint().equals(JointSummary.NONE)
                && !reference.joint().equals(JointSummary.NONE)
                && names(run).equals(names(reference));
    }

    /**
     * Compares each correlation that either run has kept. One that a run has not kept is no stronger than the weakest
     * that it has kept of the same parameters, and is given the nearest value within that bound.
     */
    static List<Comparison> ofCorrelations(RunRecord run, RunRecord reference) {
        KeptCorrelations own = new KeptCorrelations(run);
        KeptCorrelations other = new KeptCorrelations(reference);
        List<String> names = names(run);
        return Stream.concat(
                        reference.joint().correlations().stream(),
                        run.joint().correlations().stream().filter(pair -> !other.has(pair)))
                .map(pair -> {
                    PairCorrelation found = own.nearest(pair);
                    PairCorrelation expected = other.nearest(pair);
                    double shift = found.fisherZ() - expected.fisherZ();
                    return new Comparison(
                            names.get(pair.first()) + " and " + names.get(pair.second()),
                            Statistic.CORRELATION,
                            Math.tanh(found.fisherZ()),
                            Math.tanh(expected.fisherZ()),
                            shift / Math.hypot(found.error(), expected.error()),
                            shift);
                })
                .toList();
    }

    /**
     * Compares the means of one effect's values in one test, and their SDs in another. The means' errors may be
     * correlated in any way. Their root mean square in standard errors is still about 1 by chance, and has no longer a
     * tail than a single |z| (Székely and Bakirov 2003).
     */
    static List<Comparison> ofEffect(EffectSummary own, EffectSummary other) {
        String quantity = "the " + owners(own.level()) + " " + own.name();
        double distance = MathArrays.distance(own.means(), other.means()) / Math.sqrt(own.means().length);
        // A sampler that records one value throughout has no Monte Carlo error, and an SD of zero.
        boolean constant = own.logSd() == Double.NEGATIVE_INFINITY;
        double error = Math.hypot(constant ? 0 : own.meanError(), other.meanError());
        double sd = Math.exp(other.logSd());
        double logRatio = Math.max(Math.log(1e-3), own.logSd() - other.logSd());
        return List.of(
                new Comparison(
                        quantity,
                        Statistic.EFFECT_MEANS,
                        distance,
                        error,
                        Math.sqrt(2) * Math.max(0, distance / error - 1),
                        Math.sqrt(Math.max(0, distance * distance - error * error)) / sd),
                new Comparison(
                        quantity,
                        Statistic.EFFECT_SDS,
                        Math.exp(own.logSd()),
                        sd,
                        logRatio / Math.hypot(constant ? 0 : own.logSdError(), other.logSdError()),
                        logRatio));
    }

    static String owners(Level level) {
        return level == Level.PERSON ? "participants'" : "timepoints'";
    }

    /** The parameters that the joint summary covers. A check adds an estimate after them. */
    private static List<String> names(RunRecord run) {
        return run.estimates().stream()
                .limit(run.joint().chainVariances().size())
                .map(Estimate::variable)
                .toList();
    }

    /** The correlations that one run has kept, and what they imply of the others. */
    private static final class KeptCorrelations {
        private final List<Estimate> estimates;
        private final Map<List<Integer>, PairCorrelation> byPair = new HashMap<>();

        /** For each parameter, the largest absolute Fisher transform that a correlation which was not kept can have. */
        private final double[] bounds;

        KeptCorrelations(RunRecord run) {
            estimates = run.estimates();
            List<List<Float>> strengths = Stream.<List<Float>>generate(ArrayList::new)
                    .limit(estimates.size())
                    .toList();
            for (PairCorrelation pair : run.joint().correlations()) {
                byPair.put(List.of(pair.first(), pair.second()), pair);
                strengths.get(pair.first()).add(Math.abs(pair.fisherZ()));
                strengths.get(pair.second()).add(Math.abs(pair.fisherZ()));
            }
            bounds = new double[estimates.size()];
            Arrays.setAll(
                    bounds,
                    q -> strengths.get(q).stream()
                            .sorted()
                            .skip(Math.max(0, strengths.get(q).size() - JointSummary.PARTNERS))
                            .findFirst()
                            .orElse(0f));
        }

        boolean has(PairCorrelation pair) {
            return byPair.containsKey(List.of(pair.first(), pair.second()));
        }

        /** This run's value for another's pair. Its error is at least that which the parameters' ESS implies. */
        PairCorrelation nearest(PairCorrelation pair) {
            double bound = Math.min(bounds[pair.first()], bounds[pair.second()]);
            double ess = Math.min(
                    MarginalComparisons.smallestEss(estimates.get(pair.first()).summary()),
                    MarginalComparisons.smallestEss(estimates.get(pair.second()).summary()));
            PairCorrelation kept = byPair.get(List.of(pair.first(), pair.second()));
            return new PairCorrelation(
                    pair.first(),
                    pair.second(),
                    kept == null ? (float) Math.max(-bound, Math.min(bound, pair.fisherZ())) : kept.fisherZ(),
                    (float) Math.max(1 / Math.sqrt(ess), kept == null ? 0 : kept.error()));
        }
    }
}
