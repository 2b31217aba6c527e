package org.dsembench.samplers.approximate;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.density.Density;

/**
 * Automatic differentiation variational inference (Kucukelbir, Tran, Ranganath, Gelman and Blei 2017).
 *
 * <p>Stan stops when the ELBO changes by under 1%, which depends on the size of the data and on constants. This
 * averages the iterates over windows that double, and stops when two averages agree (after Dhaka et al. 2020).
 *
 * @param settled whether two averages agreed within the iterations allowed
 */
record VariationalFit(VariationalNormal normal, boolean settled, double paretoK) implements Approximation {
    /** The scales of the step size that are tried, and the steps and draws that each gets. They are Stan's. */
    private static final double[] ETAS = {100, 10, 1, 0.1, 0.01};

    private static final int TRIAL_STEPS = 50;
    private static final int TRIAL_DRAWS = 100;

    private static final int FIRST_WINDOW = 100;
    private static final int DIAGNOSTIC_DRAWS = 1000;

    /**
     * How the ascent goes.
     *
     * @param tolerance the {@link VariationalNormal#distanceTo distance} between two averages at which it stops
     * @param eta the scale of the step size, or zero to choose it by trial
     */
    record Tuning(int iterations, double tolerance, boolean fullRank, double eta, int gradientDraws) {}

    static VariationalFit of(Density target, double[] start, Tuning tuning, UniformRandomProvider random) {
        double eta = tuning.eta() > 0 ? tuning.eta() : chooseEta(target, start, tuning, random);
        ElboAscent ascent = new ElboAscent(target, start, tuning.fullRank(), eta, tuning.gradientDraws(), random);
        // Each window is as long as all before it, and the last ends with the last iteration.
        int doublings = Math.max(0, Math.getExponent((double) tuning.iterations() / FIRST_WINDOW));
        VariationalNormal normal = ascent.advance(tuning.iterations() >> doublings);
        boolean settled = false;
        for (; doublings > 0 && !settled; doublings--) {
            VariationalNormal previous = normal;
            normal = ascent.advance((tuning.iterations() >> (doublings - 1)) - (tuning.iterations() >> doublings));
            settled = normal.distanceTo(previous) < tuning.tolerance();
        }
        double[] logRatios = logRatios(normal, target, DIAGNOSTIC_DRAWS, random);
        if (Arrays.stream(logRatios).noneMatch(Double::isFinite)) {
            throw new IllegalStateException(
                    "ADVI ended where the density is not finite; try a smaller eta, or initial values");
        }
        return new VariationalFit(normal, settled, ParetoSmoothing.of(logRatios).k());
    }

    /**
     * Chooses the scale that reaches the highest ELBO in a short ascent, or the smallest scale if no ELBO is finite.
     */
    private static double chooseEta(Density target, double[] start, Tuning tuning, UniformRandomProvider random) {
        double best = ETAS[ETAS.length - 1];
        double highest = Double.NEGATIVE_INFINITY;
        // All trials are scored on the same draws, or noise would choose among those that end near the optimum.
        long seed = random.nextLong();
        for (double eta : ETAS) {
            ElboAscent trial = new ElboAscent(target, start, tuning.fullRank(), eta, tuning.gradientDraws(), random);
            trial.advance(TRIAL_STEPS - 1);
            double elbo = Arrays.stream(logRatios(trial.advance(1), target, TRIAL_DRAWS, new SplitMix64(seed)))
                            .sum()
                    / TRIAL_DRAWS;
            if (elbo > highest) {
                highest = elbo;
                best = eta;
            }
        }
        return best;
    }

    private static double[] logRatios(
            VariationalNormal normal, Density target, int draws, UniformRandomProvider random) {
        double[] position = new double[target.dimension()];
        return random.longs(draws)
                .mapToDouble(seed -> normal.logRatio(target, seed, position))
                .toArray();
    }

    @Override
    public void recordDiagnostics(Chain chain) {
        Approximation.super.recordDiagnostics(chain);
        chain.statistic("settled", settled ? 1 : 0);
    }

    @Override
    public void draw(UniformRandomProvider random, double[] position) {
        normal.draw(random.nextLong(), position);
    }
}
