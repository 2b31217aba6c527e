package org.dsembench.samplers.approximate;

import static org.dsembench.samplers.approximate.Vectors.add;
import static org.dsembench.samplers.approximate.Vectors.dot;
import static org.dsembench.samplers.approximate.Vectors.times;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * The normal distribution whose covariance is an {@link InverseHessian} H (Zhang et al. 2022, Algorithm 4).
 *
 * <p>With D the root of H's diagonal part, D⁻¹HD⁻¹ is the identity outside the span of the few vectors D⁻¹s and Dy. With Q
 * an orthonormal basis of that span and LL' = Q'D⁻¹HD⁻¹Q, a draw is μ + D(u + Q(L − I)Q'u). Time and memory are linear in
 * the dimension.
 */
final class LowRankNormal implements NormalApproximation {
    /** A vector that keeps less of its length than this outside the basis adds only rounding error to it. */
    private static final double MIN_NEW_SHARE = 1e-10;

    private final double[] mean;
    private final double[] scale;
    private final List<double[]> basis;
    private final DMatrixRMaj factor;
    private final double logDeterminant;

    private LowRankNormal(double[] mean, double[] scale, List<double[]> basis, DMatrixRMaj factor) {
        this.mean = mean;
        this.scale = scale;
        this.basis = basis;
        this.factor = factor;
        double sum = 0;
        for (double sd : scale) {
            sum += Math.log(sd);
        }
        for (int j = 0; j < basis.size(); j++) {
            sum += Math.log(factor.get(j, j));
        }
        logDeterminant = sum;
    }

    /** The distribution around a mean, unless rounding has left the covariance indefinite. */
    static Optional<NormalApproximation> of(double[] mean, InverseHessian covariance) {
        double[] scale = Arrays.stream(covariance.diagonal()).map(Math::sqrt).toArray();
        double[] inverseScale = Arrays.stream(scale).map(sd -> 1 / sd).toArray();
        List<double[]> basis = new ArrayList<>();
        for (InverseHessian.Secant secant : covariance.secants()) {
            extend(basis, times(secant.step(), inverseScale));
            extend(basis, times(secant.change(), scale));
        }
        DMatrixRMaj factor = new DMatrixRMaj(basis.size(), basis.size());
        for (int i = 0; i < basis.size(); i++) {
            double[] image = times(covariance.times(times(basis.get(i), inverseScale)), inverseScale);
            for (int j = 0; j <= i; j++) {
                factor.set(i, j, dot(image, basis.get(j)));
                factor.set(j, i, factor.get(i, j));
            }
        }
        return basis.isEmpty() || new CholeskyDecompositionInner_DDRM(true).decompose(factor)
                ? Optional.of(new LowRankNormal(mean, scale, basis, factor))
                : Optional.empty();
    }

    /**
     * Adds a vector to an orthonormal basis by Gram–Schmidt. Successive steps are nearly parallel, so it takes two
     * passes.
     */
    private static void extend(List<double[]> basis, double[] vector) {
        double before = Math.sqrt(dot(vector, vector));
        for (int pass = 0; pass < 2; pass++) {
            basis.forEach(unit -> add(vector, -dot(unit, vector), unit));
        }
        double after = Math.sqrt(dot(vector, vector));
        if (after > MIN_NEW_SHARE * before) {
            Arrays.setAll(vector, k -> vector[k] / after);
            basis.add(vector);
        }
    }

    @Override
    public void transform(double[] noise) {
        double[] projection = new double[basis.size()];
        Arrays.setAll(projection, j -> dot(basis.get(j), noise));
        for (int i = 0; i < projection.length; i++) {
            double correction = -projection[i];
            for (int j = 0; j <= i; j++) {
                correction += factor.unsafe_get(i, j) * projection[j];
            }
            add(noise, correction, basis.get(i));
        }
        for (int k = 0; k < noise.length; k++) {
            noise[k] = mean[k] + scale[k] * noise[k];
        }
    }

    @Override
    public double logDeterminant() {
        return logDeterminant;
    }
}
