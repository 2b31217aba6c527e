package org.dsembench.samplers.adaptive.coordinates;

import java.util.Arrays;
import java.util.List;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.start.Scales;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Fits the dense metric of the population, and the diagonal one of the deviates.
 *
 * <p>The curvature at the latest draw gives a first metric from no history at all. Draws and their gradients then
 * correct it: the geometric mean of the draws' covariance and the inverse of the gradients' is exact for a normal
 * posterior, however the draws fell (Seyboldt et al., arXiv 2603.18845).
 */
final class MetricFit {
    /** The step of the finite differences, as a fraction of each coordinate's scale. */
    private static final double STEP = 1e-5;

    /** The metric from the curvature has the weight of this many draws. */
    private static final double PRIOR_DRAWS = 5;

    /** The floor on the eigenvalues of the curvature, after it has been scaled to a unit diagonal. */
    private static final double MIN_EIGENVALUE = 1e-3;

    /** The length of a direction that is flatter than that floor is doubled at most this many times. */
    private static final int MAX_DOUBLINGS = 12;

    /** The least curvature of a parameter in units of its {@link Scales scale}, and of a standardised coordinate. */
    private static final double MIN_RAW_CURVATURE = 1e-2;

    private static final double MIN_STANDARDISED_CURVATURE = 0.3;

    private final StandardisedDensity density;
    private final Whitening identity;
    private final Scales scales;
    private final Chain chain;
    private final int[] dense;
    private final double[] gradient;

    private MetricFit(StandardisedDensity density, Whitening identity, Scales scales, Chain chain) {
        this.scales = scales;
        this.chain = chain;
        this.density = density;
        this.identity = identity;
        dense = identity.denseCoordinates();
        gradient = new double[density.dimension()];
    }

    /** @param guess the root of a first metric, or null to take one from the curvature */
    static Whitening fit(
            StandardisedDensity density,
            Whitening identity,
            Scales scales,
            List<Point> draws,
            @Nullable DMatrixRMaj guess,
            Chain chain) {
        MetricFit fit = new MetricFit(density, identity, scales, chain);
        int size = fit.dense.length;
        DiagonalFit diagonal = new DiagonalFit(density.dimension());
        DMatrixRMaj positions = new DMatrixRMaj(draws.size(), size);
        DMatrixRMaj gradients = positions.createLike();
        double[] position = {};
        for (int row = 0; row < draws.size(); row++) {
            position = identity.whiten(density.position(draws.get(row)));
            fit.evaluate(position, fit.gradient);
            diagonal.add(position, fit.gradient);
            for (int k = 0; k < size; k++) {
                positions.set(row, k, position[fit.dense[k]]);
                gradients.set(row, k, fit.gradient[fit.dense[k]]);
            }
        }
        DMatrixRMaj root = guess != null ? guess : fit.rootOfInverse(fit.curvature(position), position);

        double[] centre = centre(positions);
        DMatrixRMaj meanGradient = DMatrixRMaj.wrap(size, 1, centre(gradients));
        DMatrixRMaj whitened = new DMatrixRMaj(size, draws.size());
        CommonOps_DDRM.solve(root, CommonOps_DDRM.transpose(positions, null), whitened);
        DMatrixRMaj drawCovariance = covariance(CommonOps_DDRM.transpose(whitened, null));
        DMatrixRMaj gradientCovariance = covariance(CommonOps_DDRM.mult(gradients, root, null));
        // With G the gradients' covariance and X the draws', the metric is G^(−1/2) (G^(1/2) X G^(1/2))^(1/2) G^(−1/2).
        DMatrixRMaj middle =
                SymmetricMatrices.congruent(SymmetricMatrices.apply(gradientCovariance, Math::sqrt), drawCovariance);
        DMatrixRMaj correction = CommonOps_DDRM.mult(
                SymmetricMatrices.apply(gradientCovariance, value -> 1 / Math.sqrt(value)),
                SymmetricMatrices.apply(middle, value -> length(Math.sqrt(Math.abs(value)), size, draws.size())),
                null);
        root = CommonOps_DDRM.mult(root, correction, null);
        if (draws.size() > 1) {
            // The mean gradient says how far the draws' mean is from the posterior's.
            CommonOps_DDRM.multAdd(
                    root, CommonOps_DDRM.multTransA(root, meanGradient, null), DMatrixRMaj.wrap(size, 1, centre));
        }
        return identity.with(centre, root, diagonal.estimate(k -> !density.isIdle(k) && !identity.isDense(k)));
    }

    /**
     * The correction's length along a direction in which the draws have this variance under the geometric mean.
     *
     * <p>For a normal posterior that variance is 1, and chance can raise it to (1 + √(size/draws))². More than that means a
     * plateau with a steep edge, which NUTS would cross only by a random walk. So the metric takes the draws' own spread.
     */
    private static double length(double variance, int size, int draws) {
        double byChance = Math.pow(1 + Math.sqrt((double) size / draws), 2);
        return Math.sqrt(variance * Math.max(1, variance / byChance));
    }

    /** Minus the Hessian at the position of the latest evaluation. */
    private DMatrixRMaj curvature(double[] position) {
        DMatrixRMaj curvature = new DMatrixRMaj(dense.length, dense.length);
        double[] moved = new double[gradient.length];
        for (int column = 0; column < dense.length; column++) {
            double step = STEP * scale(column);
            double[] shifted = position.clone();
            shifted[dense[column]] += step;
            evaluate(shifted, moved);
            for (int row = 0; row < dense.length; row++) {
                double value = (gradient[dense[row]] - moved[dense[row]]) / step;
                curvature.set(row, column, Double.isFinite(value) ? value : 0);
            }
        }
        return curvature;
    }

    /**
     * Computes a square root of the inverse curvature. Away from the mode the curvature may be negative or nearly zero,
     * so absolute values are used, with a floor.
     */
    private DMatrixRMaj rootOfInverse(DMatrixRMaj curvature, double[] position) {
        DMatrixRMaj scale = new DMatrixRMaj(dense.length, dense.length);
        for (int k = 0; k < dense.length; k++) {
            double least =
                    density.hasOwnUnits(k) ? MIN_RAW_CURVATURE / (scale(k) * scale(k)) : MIN_STANDARDISED_CURVATURE;
            curvature.set(k, k, Math.max(Math.abs(curvature.get(k, k)), least));
            scale.set(k, k, 1 / Math.sqrt(curvature.get(k, k)));
        }
        DMatrixRMaj unit = SymmetricMatrices.congruent(scale, curvature);
        return CommonOps_DDRM.mult(
                scale,
                SymmetricMatrices.applyAlong(
                        unit,
                        (direction, value) -> Math.abs(value) > MIN_EIGENVALUE
                                ? 1 / Math.sqrt(Math.abs(value))
                                : flatLength(position, CommonOps_DDRM.mult(scale, direction, null))),
                null);
    }

    /**
     * The posterior's SD along a direction in which the curvature is below the floor. That may be chance, or a true ridge,
     * as between an intercept and the slope of a predictor far from zero. The length grows while the density allows it.
     */
    private double flatLength(double[] position, DMatrixRMaj direction) {
        double length = 1 / Math.sqrt(MIN_EIGENVALUE);
        double[] unused = new double[gradient.length];
        double here = evaluate(position, unused);
        for (int doubling = 0; doubling < MAX_DOUBLINGS; doubling++) {
            double fall = 2 * here;
            for (int sign = -1; sign <= 1; sign += 2) {
                double[] shifted = position.clone();
                for (int k = 0; k < dense.length; k++) {
                    shifted[dense[k]] += sign * 2 * length * direction.get(k);
                }
                fall -= evaluate(shifted, unused);
            }
            // A normal log density falls by one half at one SD on either side of its mean.
            if (!(Math.abs(fall) < 2)) {
                break;
            }
            length *= 2;
        }
        return length;
    }

    private double scale(int input) {
        return density.hasOwnUnits(input) ? scales.parameters().get(input) : 1;
    }

    private double evaluate(double[] position, double[] into) {
        chain.checkDeadline();
        chain.addEvaluations(1);
        return identity.evaluate(density, position, into);
    }

    /** Subtracts the mean row, and returns it. */
    private static double[] centre(DMatrixRMaj rows) {
        DMatrixRMaj mean = CommonOps_DDRM.sumCols(rows, null);
        CommonOps_DDRM.divide(mean, rows.numRows);
        Arrays.setAll(rows.data, k -> rows.data[k] - mean.data[k % rows.numCols]);
        return mean.data;
    }

    /** The covariance matrix of centred rows, shrunk towards the identity. */
    private static DMatrixRMaj covariance(DMatrixRMaj rows) {
        DMatrixRMaj covariance = CommonOps_DDRM.identity(rows.numCols);
        CommonOps_DDRM.multAddTransA(1 / PRIOR_DRAWS, rows, rows, covariance);
        CommonOps_DDRM.divide(covariance, 1 + rows.numRows / PRIOR_DRAWS);
        return covariance;
    }
}
