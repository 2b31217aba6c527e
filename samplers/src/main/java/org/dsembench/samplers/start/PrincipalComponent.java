package org.dsembench.samplers.start;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/** The first principal component of some variables' correlations, which is a first guess at a common factor. */
final class PrincipalComponent {
    private static final int POWER_ITERATIONS = 30;

    private PrincipalComponent() {}

    /**
     * Each variable's covariance with the standardised component.
     *
     * @param signs the sign that each loading must have, or zero if it is free; if all are zero the first loading is
     *     positive
     */
    static double[] loadings(double[][] variables, double[] signs) {
        int count = variables.length;
        DMatrixRMaj standardised = new DMatrixRMaj(variables);
        double[] sds = new double[count];
        for (int k = 0; k < count; k++) {
            double mean = Arrays.stream(variables[k]).average().orElse(0);
            sds[k] = Math.sqrt(Arrays.stream(variables[k])
                    .map(x -> (x - mean) * (x - mean))
                    .average()
                    .orElse(0));
            for (int unit = 0; unit < variables[k].length; unit++) {
                standardised.set(k, unit, sds[k] > 0 ? (variables[k][unit] - mean) / sds[k] : 0);
            }
        }
        DMatrixRMaj correlations = new DMatrixRMaj(count, count);
        CommonOps_DDRM.multTransB(1.0 / standardised.numCols, standardised, standardised, correlations);
        DMatrixRMaj direction = new DMatrixRMaj(count, 1);
        // The start has unequal elements, so that it is not orthogonal to the component of two negatively correlated
        // variables.
        Arrays.setAll(direction.data, k -> 1.0 / (k + 1));
        double eigenvalue = 0;
        for (int iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
            direction = CommonOps_DDRM.mult(correlations, direction, null);
            eigenvalue = NormOps_DDRM.normF(direction);
            NormOps_DDRM.normalizeF(direction);
        }
        double agreement = CommonOps_DDRM.dot(direction, DMatrixRMaj.wrap(count, 1, signs));
        double length = Math.copySign(Math.sqrt(eigenvalue), agreement != 0 ? agreement : direction.get(0));
        double[] loadings = new double[count];
        for (int k = 0; k < count; k++) {
            double loading = length * direction.get(k) * sds[k];
            // A loading whose sign is fixed keeps it, whatever the data say.
            loadings[k] = signs[k] == 0 ? loading : Math.copySign(loading, signs[k]);
        }
        return loadings;
    }
}
