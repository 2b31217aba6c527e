package org.dsembench.samplers.statespace;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Matrix operations that return a new matrix, so that code can read like the paper's formulas. */
final class Matrices {
    private Matrices() {}

    static DMatrixRMaj product(DMatrixRMaj first, DMatrixRMaj... rest) {
        DMatrixRMaj result = first;
        for (DMatrixRMaj next : rest) {
            result = CommonOps_DDRM.mult(result, next, null);
        }
        return result;
    }

    static DMatrixRMaj sum(DMatrixRMaj a, DMatrixRMaj b) {
        return CommonOps_DDRM.add(a, b, null);
    }

    /** (I − A)⁻¹ of a nilpotent A, which is the finite sum I + A + A² + …. Zeros stay exact. */
    static DMatrixRMaj inverseOfIdentityMinus(DMatrixRMaj a) {
        DMatrixRMaj result = CommonOps_DDRM.identity(a.numRows);
        DMatrixRMaj power = a;
        for (int k = 1; k < a.numRows && CommonOps_DDRM.elementMaxAbs(power) != 0; k++) {
            result = sum(result, power);
            power = product(power, a);
        }
        return result;
    }

    /** The elements in some rows and columns. Either list may be empty. */
    static DMatrixRMaj select(DMatrixRMaj a, int[] rows, int[] columns) {
        DMatrixRMaj part = new DMatrixRMaj(rows.length, columns.length);
        for (int r = 0; r < rows.length; r++) {
            for (int c = 0; c < columns.length; c++) {
                part.set(r, c, a.get(rows[r], columns[c]));
            }
        }
        return part;
    }
}
