package org.dsembench.samplers.statespace;

import static org.dsembench.samplers.statespace.Matrices.product;
import static org.dsembench.samplers.statespace.Matrices.sandwich;
import static org.dsembench.samplers.statespace.Matrices.sum;
import static org.dsembench.samplers.statespace.Matrices.transpose;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The backward recursion for r and N of Koopman and Durbin (2000). It inverts no covariance matrix, which matters
 * because the augmented state's is singular.
 */
final class Smoother {
    private Smoother() {}

    /** The moments of the state's elements {@code slots} given the whole series, by slot and then occasion. */
    static StateSpace.Moments smooth(List<KalmanFilter.Step> steps, int[] slots) {
        int dimension = steps.get(0).mean().numRows;
        double[][] means = new double[slots.length][steps.size()];
        double[][] variances = new double[slots.length][steps.size()];
        DMatrixRMaj r = new DMatrixRMaj(dimension, 1);
        DMatrixRMaj n = new DMatrixRMaj(dimension, dimension);
        for (int t = steps.size() - 1; t >= 0; t--) {
            KalmanFilter.Step step = steps.get(t);
            for (int i = step.updates().size() - 1; i >= 0; i--) {
                undo(step.updates().get(i), r, n);
            }
            DMatrixRMaj p = step.covariance();
            DMatrixRMaj mean = sum(step.mean(), product(p, r));
            DMatrixRMaj explained = sandwich(p, n);
            for (int v = 0; v < slots.length; v++) {
                int slot = slots[v];
                boolean seen = step.updates().stream().anyMatch(update -> update.slot() == slot);
                means[v][t] = mean.get(slot);
                variances[v][t] = seen ? 0 : Math.max(0, p.get(slot, slot) - explained.get(slot, slot));
            }
            DMatrixRMaj back = transpose(step.transition().matrix());
            r = product(back, r);
            n = sandwich(back, n);
        }
        return new StateSpace.Moments(means, variances);
    }

    /** With L = I − K Z and Z a unit row: r becomes Zᵀv/F + Lᵀr, and N becomes ZᵀZ/F + LᵀN L. */
    private static void undo(KalmanFilter.Update update, DMatrixRMaj r, DMatrixRMaj n) {
        int slot = update.slot();
        DMatrixRMaj k = update.gain();
        r.add(slot, 0, update.innovation() / update.variance() - CommonOps_DDRM.dot(k, r));
        DMatrixRMaj nk = product(n, k);
        for (int other = 0; other < k.numRows; other++) {
            n.add(slot, other, -nk.get(other));
            n.add(other, slot, -nk.get(other));
        }
        n.add(slot, slot, 1 / update.variance() + CommonOps_DDRM.dot(k, nk));
    }
}
