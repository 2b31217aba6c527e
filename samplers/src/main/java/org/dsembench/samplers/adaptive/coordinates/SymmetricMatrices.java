package org.dsembench.samplers.adaptive.coordinates;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Functions of symmetric matrices. */
final class SymmetricMatrices {
    private SymmetricMatrices() {}

    /** The matrix, made symmetric, with a function applied to its eigenvalues. */
    static DMatrixRMaj apply(DMatrixRMaj matrix, DoubleUnaryOperator function) {
        return applyAlong(matrix, (vector, value) -> function.applyAsDouble(value));
    }

    /**
     * Applies a function to the eigenvalues, as {@link #apply} does. Here the function also sees each unit eigenvector.
     */
    static DMatrixRMaj applyAlong(DMatrixRMaj matrix, ToDoubleBiFunction<DMatrixRMaj, Double> function) {
        int n = matrix.numRows;
        if (n == 0) {
            return matrix.copy();
        }
        double[][] rows = new double[n][n];
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(n, true, true);
        if (MatrixFeatures_DDRM.hasUncountable(matrix) || !eigen.decompose(symmetrised(matrix))) {
            throw new IllegalStateException(
                    "the posterior's curvature is not finite; look for a variable that never varies or that duplicates another");
        }
        for (int k = 0; k < n; k++) {
            DMatrixRMaj vector = eigen.getEigenVector(k);
            addOuterProduct(function.applyAsDouble(vector, eigen.getEigenvalue(k).real), vector.data, rows);
        }
        return new DMatrixRMaj(rows);
    }

    /**
     * Adds weight · vv' to a matrix. It is written out because EJML's outer product took longer than the decomposition.
     */
    private static void addOuterProduct(double weight, double[] vector, double[][] rows) {
        for (int j = 0; j < rows.length; j++) {
            double[] row = rows[j];
            double element = vector[j];
            for (int k = 0; k < row.length; k++) {
                row[k] += weight * (element * vector[k]);
            }
        }
    }

    /** A positive semi-definite matrix near the given one, whatever the units of its rows. */
    static DMatrixRMaj withoutNegativeCurvature(DMatrixRMaj matrix) {
        if (DecompositionFactory_DDRM.chol(matrix.numRows, true).decompose(symmetrised(matrix))) {
            return symmetrised(matrix);
        }
        DMatrixRMaj scale = new DMatrixRMaj(matrix.numRows, matrix.numRows);
        DMatrixRMaj inverse = scale.copy();
        for (int k = 0; k < matrix.numRows; k++) {
            double root = Math.sqrt(Math.abs(matrix.get(k, k)));
            scale.set(k, k, root);
            inverse.set(k, k, root > 0 ? 1 / root : 0);
        }
        return congruent(scale, apply(congruent(inverse, matrix), value -> Math.max(value, 0)));
    }

    /** Computes B'AB. */
    static DMatrixRMaj congruent(DMatrixRMaj b, DMatrixRMaj a) {
        return CommonOps_DDRM.multTransA(b, CommonOps_DDRM.mult(a, b, null), null);
    }

    private static DMatrixRMaj symmetrised(DMatrixRMaj matrix) {
        return CommonOps_DDRM.add(0.5, matrix, 0.5, CommonOps_DDRM.transpose(matrix, null), null);
    }
}
