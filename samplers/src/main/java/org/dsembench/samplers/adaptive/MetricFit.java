package org.dsembench.samplers.adaptive;

import java.util.Arrays;
import java.util.List;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.model.Point;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Fits the dense metric of the shared coordinates.
 *
 * <p>The curvature at the latest draw gives a first metric from no history at all. Draws and their gradients then
 * correct it: the geometric mean of the draws' covariance and the inverse of the gradients' is exact for a normal
 * posterior, however the draws fell (Seyboldt et al., arXiv 2603.18845).
 */
final class MetricFit {
    private static final double STEP = 1e-5;

    /** The curvature counts as so many draws. */
    private static final double PRIOR_DRAWS = 5;

    /** The least eigenvalue of the curvature, once that has a unit diagonal. */
    private static final double FLATTEST = 1e-3;

    private final WhitenedDensity density;
    private final int[] shared;
    private final double[] gradient;

    private MetricFit(WhitenedDensity density) {
        this.density = density;
        shared = density.shared;
        gradient = new double[density.dimension()];
    }

    static void refit(WhitenedDensity density, List<Point> draws, Chain chain) {
        int size = density.shared.length;
        MetricFit fit = new MetricFit(density);
        density.resetMetric();
        DiagonalFit diagonal = new DiagonalFit(density.dimension());
        DMatrixRMaj positions = new DMatrixRMaj(draws.size(), size);
        DMatrixRMaj gradients = positions.createLike();
        double[] position = {};
        for (int row = 0; row < draws.size(); row++) {
            chain.checkDeadline();
            position = density.position(draws.get(row));
            density.evaluate(position, fit.gradient);
            chain.addEvaluations(1);
            diagonal.add(position, fit.gradient);
            for (int k = 0; k < size; k++) {
                positions.set(row, k, position[fit.shared[k]]);
                gradients.set(row, k, fit.gradient[fit.shared[k]]);
            }
        }
        DMatrixRMaj root = fit.rootOfInverse(fit.curvature(position));
        chain.addEvaluations(size);

        double[] centre = centre(positions);
        DMatrixRMaj meanGradient = DMatrixRMaj.wrap(size, 1, centre(gradients));
        DMatrixRMaj white = new DMatrixRMaj(size, draws.size());
        CommonOps_DDRM.solve(root, CommonOps_DDRM.transpose(positions, null), white);
        DMatrixRMaj ofDraws = covariance(CommonOps_DDRM.transpose(white, null));
        DMatrixRMaj ofGradients = covariance(CommonOps_DDRM.mult(gradients, root, null));
        // With G the gradients' covariance and X the draws', the metric is G^(−1/2) (G^(1/2) X G^(1/2))^(1/2) G^(−1/2).
        DMatrixRMaj middle = Symmetric.congruent(Symmetric.apply(ofGradients, Math::sqrt), ofDraws);
        DMatrixRMaj correction = CommonOps_DDRM.mult(
                Symmetric.apply(ofGradients, value -> 1 / Math.sqrt(value)),
                Symmetric.apply(middle, value -> Math.sqrt(Math.sqrt(Math.abs(value)))),
                null);
        root = CommonOps_DDRM.mult(root, correction, null);
        if (draws.size() > 1) {
            // The mean gradient says how far the draws' mean is from the posterior's.
            CommonOps_DDRM.multAdd(
                    root, CommonOps_DDRM.multTransA(root, meanGradient, null), DMatrixRMaj.wrap(size, 1, centre));
        }
        density.setMetric(centre, root);
        diagonal.applyTo(density);
    }

    /** Minus the Hessian at the position of the latest evaluation. */
    private DMatrixRMaj curvature(double[] position) {
        DMatrixRMaj curvature = new DMatrixRMaj(shared.length, shared.length);
        double[] moved = new double[gradient.length];
        for (int column = 0; column < shared.length; column++) {
            position[shared[column]] += STEP;
            density.evaluate(position, moved);
            position[shared[column]] -= STEP;
            for (int row = 0; row < shared.length; row++) {
                double value = (gradient[shared[row]] - moved[shared[row]]) / STEP;
                curvature.set(row, column, Double.isFinite(value) ? value : 0);
            }
        }
        return curvature;
    }

    /** Away from the mode the curvature may be negative or nearly zero, so its size is used, with a floor. */
    private DMatrixRMaj rootOfInverse(DMatrixRMaj curvature) {
        DMatrixRMaj scale = new DMatrixRMaj(shared.length, shared.length);
        for (int k = 0; k < shared.length; k++) {
            boolean plain = k < density.inner.axes.length && density.inner.axes[k] instanceof Axis.Plain;
            curvature.set(k, k, Math.max(Math.abs(curvature.get(k, k)), plain ? 1e-6 : 0.3));
            scale.set(k, k, 1 / Math.sqrt(curvature.get(k, k)));
        }
        DMatrixRMaj unit = Symmetric.congruent(scale, curvature);
        return CommonOps_DDRM.mult(
                scale, Symmetric.apply(unit, value -> 1 / Math.sqrt(Math.max(Math.abs(value), FLATTEST))), null);
    }

    /** Subtracts the mean row, and returns it. */
    private static double[] centre(DMatrixRMaj rows) {
        DMatrixRMaj mean = CommonOps_DDRM.sumCols(rows, null);
        CommonOps_DDRM.divide(mean, rows.numRows);
        Arrays.setAll(rows.data, k -> rows.data[k] - mean.data[k % rows.numCols]);
        return mean.data;
    }

    /** Of centred rows, shrunk towards the identity. */
    private static DMatrixRMaj covariance(DMatrixRMaj rows) {
        DMatrixRMaj covariance = CommonOps_DDRM.identity(rows.numCols);
        CommonOps_DDRM.multAddTransA(1 / PRIOR_DRAWS, rows, rows, covariance);
        CommonOps_DDRM.divide(covariance, 1 + rows.numRows / PRIOR_DRAWS);
        return covariance;
    }
}
