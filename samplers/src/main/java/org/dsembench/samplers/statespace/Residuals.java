package org.dsembench.samplers.statespace;

import java.util.List;
import java.util.Optional;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** The joint distribution of ε₁ and ξ₁ on one occasion. */
public final class Residuals {
    private Residuals() {}

    /**
     * A lower triangular C for which C Cᵀ is the residuals' covariance matrix, in the order of the equations. There is
     * none unless their correlation matrix is positive definite.
     */
    public static Optional<DMatrixRMaj> factor(
            List<Equation> equations, List<Correlation> correlations, Evaluator values, int person, int occasion) {
        DMatrixRMaj factor = CommonOps_DDRM.identity(equations.size());
        for (Correlation correlation : correlations) {
            double value = values.value(correlation.value(), person, occasion);
            factor.set(correlation.first(), correlation.second(), value);
            factor.set(correlation.second(), correlation.first(), value);
        }
        if (!correlations.isEmpty() && !new CholeskyDecompositionInner_DDRM(true).decompose(factor)) {
            return Optional.empty();
        }
        double[] sds = equations.stream()
                .mapToDouble(equation -> values.value(equation.sd(), person, occasion))
                .toArray();
        CommonOps_DDRM.multRows(sds, factor);
        return Optional.of(factor);
    }
}
