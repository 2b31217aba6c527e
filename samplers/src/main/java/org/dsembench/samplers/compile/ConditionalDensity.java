package org.dsembench.samplers.compile;

import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.joint.StateRecursion;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.limited.ThresholdPrior;
import org.dsembench.samplers.compile.recursion.FilterPath;
import org.dsembench.samplers.compile.recursion.Recursion;
import org.jspecify.annotations.Nullable;

/**
 * The log density of the data and the deviates given the population parameters, plus the {@link ThresholdPrior}. One
 * thread calls it at a time.
 *
 * <p>Large data are cut into chunks by their size alone, and the chunks' sums are added in order, so the result has the
 * same bits on any number of threads.
 */
public final class ConditionalDensity {

    private final Layout layout;
    private final boolean isJoint;
    private final double scale;
    private final double deviatePrecision;
    private final int groups;
    private final int timeDeviates;
    private final ChunkWorker[] workers;
    private final Chunk[] chunks;
    private final LaneArray values;
    private final ThresholdPrior thresholds;
    /** The latent responses that {@link #value} last computed, each at the coordinate of its normal score. */
    final double[] latentResponses;

    private final CompiledPosterior posterior;

    /** The density for the points that this one's kernels decline. It is made when the first such point occurs. */
    private @Nullable ConditionalDensity precise;

    ConditionalDensity(CompiledPosterior posterior) {
        this(posterior, LaneArray.ofSlots(posterior.formulas.panel().groups()));
    }

    private ConditionalDensity(CompiledPosterior posterior, LaneArray values) {
        this.posterior = posterior;
        this.values = values;
        Problem problem = posterior.problem();
        layout = posterior.layout();
        isJoint = posterior.recursion instanceof StateRecursion;
        scale = posterior.recursion.stage().scale();
        deviatePrecision = posterior.deviatePrecision;
        groups = posterior.formulas.panel().groups();
        timeDeviates = problem.data().occasions() * layout.timeStride();
        thresholds = new ThresholdPrior(problem.model());
        latentResponses = new double[problem.model().hasLimitedResponses() ? layout.dimension() : 0];
        chunks = Chunk.of(posterior);
        int largest = Arrays.stream(chunks)
                .flatMap(chunk -> chunk.blocks.stream())
                .mapToInt(Recursion.Block::groups)
                .max()
                .orElseThrow();
        workers = new ChunkWorker[Math.min(problem.threads(), chunks.length)];
        Arrays.setAll(workers, k -> new ChunkWorker(posterior, largest, values));
    }

    /**
     * The log density, with its gradient.
     *
     * @param position holds the deviates and any states, as {@link Layout} says; its parameters are not read
     * @param gradient gets the derivatives, in the same layout; for a parameter, that is with respect to its
     *     constrained value
     */
    public double evaluate(double[] parameters, double[] position, double[] gradient) {
        double total = run(parameters, position, gradient, true);
        if (hasDeclined()) {
            return precise().evaluate(parameters, position, gradient);
        }
        for (int k = 0; k < parameters.length; k++) {
            double sum = 0;
            for (Chunk chunk : chunks) {
                sum += chunk.parameterGradient.sumOfSlot(k);
            }
            gradient[layout.parameter(k)] = scale * sum;
        }
        thresholds.addGradient(parameters, layout, gradient);
        for (int k = 0; k < timeDeviates; k++) {
            double sum = 0;
            for (Chunk chunk : chunks) {
                sum += chunk.timeGradient.sumOfSlot(k);
            }
            gradient[layout.timeBase() + k] = scale * sum - deviatePrecision * position[layout.timeBase() + k];
        }
        return total;
    }

    public boolean isJoint() {
        return isJoint;
    }

    /** The log density without its gradient. Only the marginal posterior can compute it. */
    public double value(double[] parameters, double[] position) {
        if (isJoint) {
            throw new IllegalStateException("the joint density always computes its gradient");
        }
        double total = run(parameters, position, latentResponses.length > 0 ? latentResponses : position, false);
        return hasDeclined() ? precise().value(parameters, position) : total;
    }

    /**
     * Like {@link #value} for normal responses, but without the slow second evaluation if a gap has multiplied someone's
     * variances by a million. Such a participant's value then loses as many digits as that factor has.
     */
    public double roughValue(double[] parameters, double[] position) {
        double total = run(parameters, position, position, false);
        // Asking also clears the mark, which would otherwise apply to the next evaluation.
        hasDeclined();
        return total;
    }

    /** A participant's log-likelihood minus half the sum of squares of their deviates, at the latest evaluation. */
    public double participantLogDensity(int person) {
        return values.get(layout.lanes().lane(person));
    }

    /** The paths that any evaluation so far has taken. */
    Set<FilterPath> pathsTaken() {
        return Stream.concat(
                        Arrays.stream(workers).map(ChunkWorker::pathsTaken),
                        Stream.ofNullable(precise).map(ConditionalDensity::pathsTaken))
                .flatMap(Set::stream)
                .collect(Collectors.toSet());
    }

    private boolean hasDeclined() {
        boolean any = false;
        for (ChunkWorker worker : workers) {
            any |= worker.hasDeclined();
        }
        return any;
    }

    private ConditionalDensity precise() {
        if (precise == null) {
            precise = new ConditionalDensity(posterior.precise(), values);
        }
        return precise;
    }

    private double run(double[] parameters, double[] position, double[] gradient, boolean withGradient) {
        if (workers.length == 1) {
            runChunks(0, parameters, position, gradient, withGradient);
        } else {
            ForkJoinTask.invokeAll(IntStream.range(0, workers.length)
                    .mapToObj(k -> ForkJoinTask.adapt(() -> runChunks(k, parameters, position, gradient, withGradient)))
                    .toList());
        }
        double total = values.sumOfFirst(groups * Lanes.WIDTH) + thresholds.logDensity(parameters);
        for (int k = layout.timeBase(); k < layout.timeBase() + timeDeviates; k++) {
            total -= 0.5 * deviatePrecision * position[k] * position[k];
        }
        return total;
    }

    private void runChunks(int first, double[] parameters, double[] position, double[] gradient, boolean withGradient) {
        for (int k = first; k < chunks.length; k += workers.length) {
            workers[first].evaluate(chunks[k], parameters, position, gradient, withGradient);
        }
    }
}
