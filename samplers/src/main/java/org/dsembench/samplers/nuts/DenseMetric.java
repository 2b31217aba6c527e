package org.dsembench.samplers.nuts;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dsembench.samplers.density.Density;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * A metric that is dense in a density's leading coordinates and diagonal in the rest, and its estimate from draws. With
 * M⁻¹ = LL', momenta are kept standardised as L'p, as a {@link DiagonalMetric}'s are.
 */
public final class DenseMetric {
    private final DiagonalMetric diagonal;
    private final int[] block;
    private final double[] mean;
    private final double[] deviation;
    private final DMatrixRMaj products;
    private DMatrixRMaj factor;
    private int count;

    /**
     * The unit metric, dense throughout. A leapfrog step then takes time in proportion to the square of the dimension.
     */
    public DenseMetric(Density density) {
        this(density, density.dimension());
    }

    /**
     * The unit metric, dense in the first {@code leading} coordinates that are not idle. A posterior's parameters come
     * first.
     */
    public DenseMetric(Density density, int leading) {
        diagonal = new DiagonalMetric(density);
        block = IntStream.range(0, density.dimension())
                .filter(k -> !density.isIdle(k))
                .limit(leading)
                .toArray();
        mean = new double[block.length];
        deviation = new double[block.length];
        products = new DMatrixRMaj(block.length, block.length);
        factor = CommonOps_DDRM.identity(block.length);
    }

    /** Adds a draw to the running covariance (Welford). */
    public void observe(double[] position) {
        diagonal.observe(position);
        count++;
        for (int i = 0; i < block.length; i++) {
            deviation[i] = position[block[i]] - mean[i];
            mean[i] += deviation[i] / count;
            for (int j = 0; j <= i; j++) {
                products.add(i, j, deviation[i] * deviation[j] * (count - 1) / count);
            }
        }
    }

    /** Takes the covariance of the draws since the last update, shrunk as a {@link DiagonalMetric}'s variances are. */
    public void update() {
        diagonal.update();
        if (count > 1) {
            double[][] covariance = new double[block.length][block.length];
            for (int i = 0; i < block.length; i++) {
                for (int j = 0; j < i; j++) {
                    covariance[i][j] = products.get(i, j) / (count - 1) * count / (count + DiagonalMetric.PRIOR_DRAWS);
                }
                covariance[i][i] = diagonal.scale[block[i]] * diagonal.scale[block[i]];
            }
            setCovariance(covariance);
        }
        Arrays.fill(mean, 0);
        products.zero();
        count = 0;
    }

    /**
     * Sets the dense part of M⁻¹ to an estimate of the caller's own. Only the lower triangle is read.
     *
     * @throws IllegalArgumentException unless it has the right size and is positive definite
     */
    public void setCovariance(double[][] covariance) {
        if (covariance.length != block.length) {
            throw new IllegalArgumentException(
                    "the covariance needs " + block.length + " rows, not " + covariance.length);
        }
        DMatrixRMaj lower = new DMatrixRMaj(block.length, block.length);
        for (int i = 0; i < block.length; i++) {
            for (int j = 0; j <= i; j++) {
                lower.set(i, j, covariance[i][j]);
                lower.set(j, i, covariance[i][j]);
            }
        }
        if (MatrixFeatures_DDRM.hasUncountable(lower) || !new CholeskyDecompositionInner_DDRM(true).decompose(lower)) {
            throw new IllegalArgumentException("the covariance is not positive definite");
        }
        factor = lower;
    }

    /** Adds L'g, times a step, to a standardised momentum. */
    void kick(double[] momentum, double step, double[] gradient) {
        for (int i = 0; i < block.length; i++) {
            double force = step * gradient[block[i]];
            for (int j = 0; j <= i; j++) {
                momentum[block[j]] += factor.unsafe_get(i, j) * force;
            }
        }
        addDiagonalPart(momentum, step, gradient);
    }

    /** Adds L times a standardised momentum, times a step, to a position. */
    void drift(double[] position, double step, double[] momentum) {
        for (int i = 0; i < block.length; i++) {
            double velocity = 0;
            for (int j = 0; j <= i; j++) {
                velocity += factor.unsafe_get(i, j) * momentum[block[j]];
            }
            position[block[i]] += step * velocity;
        }
        addDiagonalPart(position, step, momentum);
    }

    private void addDiagonalPart(double[] target, double step, double[] vector) {
        for (int k = block.length == 0 ? 0 : block[block.length - 1] + 1; k < target.length; k++) {
            target[k] += step * diagonal.scale[k] * vector[k];
        }
    }
}
