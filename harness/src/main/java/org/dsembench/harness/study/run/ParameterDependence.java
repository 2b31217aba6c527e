package org.dsembench.harness.study.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.FastMath;
import org.dsembench.harness.study.JointSummary;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.diagnostics.Summary;

/** The correlations between a run's parameters, and the spread of its chains' means, for its {@link JointSummary}. */
final class ParameterDependence {
    /** The correlations use at most this many draws, evenly thinned. */
    private static final int MAX_DRAWS = 8000;

    /** A large model's draws are thinned further, down to this number, to keep within {@link #MAX_PRODUCTS}. */
    private static final int MIN_DRAWS = 1000;

    private static final double MAX_PRODUCTS = 2e8;

    /** A stronger correlation is recorded as this, because the clipping then matters more than the draws do. */
    private static final double MAX_CORRELATION = 0.99;

    /** The number of batches whose means give a correlation's Monte Carlo error. */
    private static final int BATCHES = 40;

    /** The clipped, standardised and thinned draws of each parameter, with one chain after another. */
    private final float[][] standardised;

    private final List<Float> chainVariances = new ArrayList<>();

    private record Pair(int first, int second, double correlation) {}

    ParameterDependence(List<Chain> chains, List<Summary> summaries) {
        int length = chains.get(0).size();
        double affordable = 2 * MAX_PRODUCTS / summaries.size() / summaries.size();
        int wanted = (int) Math.max(MIN_DRAWS, Math.min(MAX_DRAWS, affordable));
        int thinning = KeptDraws.thinningFor(length, Math.max(1, wanted / chains.size()));
        standardised = new float[summaries.size()][];
        for (int q = 0; q < standardised.length; q++) {
            Summary summary = summaries.get(q);
            double[] chainMeans = new double[chains.size()];
            double[] thinned = new double[chains.size() * ((length - 1) / thinning + 1)];
            int kept = 0;
            for (int c = 0; c < chains.size(); c++) {
                double[] draws = chains.get(c).draws(q);
                for (int i = 0; i < length; i++) {
                    double clipped =
                            Math.max(summary.lower95(), Math.min(summary.upper95(), draws[i])) - summary.mean();
                    chainMeans[c] += clipped / length;
                    if (i % thinning == 0) {
                        thinned[kept++] = clipped;
                    }
                }
            }
            double mean = StatUtils.mean(thinned);
            double variance = StatUtils.populationVariance(thinned, mean);
            standardised[q] = new float[kept];
            for (int i = 0; i < kept && variance > 0; i++) {
                standardised[q][i] = (float) ((thinned[i] - mean) / Math.sqrt(variance));
            }
            chainVariances.add(
                    chains.size() > 1
                            ? (float) (StatUtils.variance(chainMeans) / chains.size() / variance)
                            : Float.NaN);
        }
    }

    List<Float> chainVariances() {
        return chainVariances;
    }

    List<JointSummary.PairCorrelation> strongestCorrelations() {
        List<Queue<Pair>> strongest = Stream.<Queue<Pair>>generate(
                        () -> new PriorityQueue<>(Comparator.comparingDouble(pair -> Math.abs(pair.correlation))))
                .limit(standardised.length)
                .toList();
        for (int first = 0; first < standardised.length; first++) {
            for (int second = first + 1; second < standardised.length; second++) {
                Pair pair = new Pair(first, second, correlation(standardised[first], standardised[second]));
                for (Queue<Pair> kept : List.of(strongest.get(first), strongest.get(second))) {
                    kept.add(pair);
                    if (kept.size() > JointSummary.PARTNERS) {
                        kept.remove();
                    }
                }
            }
        }
        return strongest.stream()
                .flatMap(Queue::stream)
                .distinct()
                .sorted(Comparator.comparingInt(Pair::first).thenComparingInt(Pair::second))
                .map(this::withError)
                .toList();
    }

    private static double correlation(float[] x, float[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum / x.length;
    }

    /**
     * A correlation r varies as the mean of xy − r(x² + y²)/2 does, and its Fisher transform by 1/(1 − r²) times as
     * much. The error is at least that of independent normal draws.
     */
    private JointSummary.PairCorrelation withError(Pair pair) {
        float[] x = standardised[pair.first];
        float[] y = standardised[pair.second];
        double[] batchMeans = new double[Math.min(BATCHES, x.length)];
        Arrays.setAll(
                batchMeans,
                batch -> IntStream.range(
                                batch * x.length / batchMeans.length, (batch + 1) * x.length / batchMeans.length)
                        .mapToDouble(i -> x[i] * y[i] - pair.correlation * (x[i] * x[i] + y[i] * y[i]) / 2)
                        .average()
                        .orElseThrow());
        double r = Math.max(-MAX_CORRELATION, Math.min(MAX_CORRELATION, pair.correlation));
        double error = Math.sqrt(StatUtils.variance(batchMeans) / batchMeans.length) / (1 - r * r);
        return new JointSummary.PairCorrelation(
                pair.first, pair.second, (float) FastMath.atanh(r), (float) Math.max(error, 1 / Math.sqrt(x.length)));
    }
}
