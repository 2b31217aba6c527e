package org.dsembench.samplers.approximate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.apache.commons.rng.sampling.distribution.SharedStateDiscreteSampler;
import org.dsembench.samplers.density.Density;

/**
 * Multi-path Pathfinder (Zhang, Carpenter, Gelman and Vehtari 2022, Algorithms 1 and 2). Where the importance weights are too uneven to use, it draws from the best path's normal
 * distribution instead, because resampling would leave one draw.
 */
final class MultiPath implements Approximation {
    /**
     * How much work the fit does.
     *
     * @param iterations the largest number of L-BFGS iterations on each path
     * @param elboDraws the number of draws that estimate the ELBO at each iterate
     * @param pathDraws the number of draws that each path adds to the pool that is resampled
     */
    record Tuning(int paths, int iterations, int history, int elboDraws, int pathDraws) {}

    /** Above this Pareto k, importance weights are unreliable (Vehtari et al. 2024). */
    private static final double LARGEST_USABLE_K = 0.7;

    private final List<NormalApproximation> normals;
    private final NormalApproximation best;
    private final long[] seeds;
    private final double paretoK;
    private final SharedStateDiscreteSampler choice;

    /** The pool holds each normal distribution's draws in turn, as their seeds. */
    private MultiPath(List<NormalApproximation> normals, Density target, int pathDraws, UniformRandomProvider random) {
        this.normals = normals;
        seeds = random.longs((long) normals.size() * pathDraws).toArray();
        double[] position = new double[target.dimension()];
        double[] logRatios = new double[seeds.length];
        Arrays.setAll(logRatios, i -> source(i).logRatio(target, seeds[i], position));
        if (Arrays.stream(logRatios).noneMatch(Double::isFinite)) {
            throw new IllegalStateException(
                    "Pathfinder found no approximation at whose draws the density is finite; try more paths, or initial values");
        }
        ParetoSmoothing smoothing = ParetoSmoothing.of(logRatios);
        paretoK = smoothing.k();
        // The median log ratio stands for the ELBO, since a single draw without a density would make the mean −∞.
        best = normals.get(IntStream.range(0, normals.size())
                .boxed()
                .max(Comparator.comparingDouble(
                        path -> Arrays.stream(logRatios, path * pathDraws, (path + 1) * pathDraws)
                                .sorted()
                                .toArray()[pathDraws / 2]))
                .orElseThrow());
        choice = GuideTableDiscreteSampler.of(random, smoothing.weights());
    }

    /** Follows a path from each of several starts, and leaves out those that fail. */
    static MultiPath fit(Density target, Supplier<double[]> starts, Tuning tuning, UniformRandomProvider random) {
        List<NormalApproximation> normals = new ArrayList<>();
        for (int path = 0; path < tuning.paths(); path++) {
            follow(target, starts.get(), tuning, random).ifPresent(normals::add);
        }
        return new MultiPath(normals, target, tuning.pathDraws(), random);
    }

    /**
     * Follows one L-BFGS path, and returns the normal approximation along it that has the highest ELBO. The first
     * candidate is the unit normal distribution around the start.
     */
    private static Optional<NormalApproximation> follow(
            Density target, double[] start, Tuning tuning, UniformRandomProvider random) {
        Lbfgs optimiser = new Lbfgs(target, start, tuning.history());
        double[] position = new double[start.length];
        Optional<NormalApproximation> best = Optional.empty();
        double highest = Double.NEGATIVE_INFINITY;
        double[] mean = start;
        for (int iteration = 0; ; iteration++) {
            Optional<NormalApproximation> normal = LowRankNormal.of(mean, optimiser.inverseHessian());
            double elbo = normal.isPresent() ? 0 : Double.NEGATIVE_INFINITY;
            for (int draw = 0; draw < tuning.elboDraws() && Double.isFinite(elbo); draw++) {
                elbo += normal.orElseThrow().logRatio(target, random.nextLong(), position) / tuning.elboDraws();
            }
            if (elbo > highest) {
                highest = elbo;
                best = normal;
            }
            if (iteration == tuning.iterations() || !optimiser.step()) {
                return best;
            }
            // The next mean is the maximum of the quadratic model of log p at this iterate.
            mean = Vectors.plus(
                    optimiser.position(), 1, optimiser.inverseHessian().times(optimiser.gradient()));
        }
    }

    @Override
    public void draw(UniformRandomProvider random, double[] position) {
        if (paretoK <= LARGEST_USABLE_K) {
            int chosen = choice.withUniformRandomProvider(random).sample();
            source(chosen).draw(seeds[chosen], position);
        } else {
            best.draw(random.nextLong(), position);
        }
    }

    @Override
    public double paretoK() {
        return paretoK;
    }

    private NormalApproximation source(int member) {
        return normals.get(member / (seeds.length / normals.size()));
    }
}
