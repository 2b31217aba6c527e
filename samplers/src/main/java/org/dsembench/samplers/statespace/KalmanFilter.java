package org.dsembench.samplers.statespace;

import static org.dsembench.samplers.statespace.Matrices.product;
import static org.dsembench.samplers.statespace.Matrices.sandwich;
import static org.dsembench.samplers.statespace.Matrices.sum;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The Kalman filter for one series, taking the responses one at a time (Koopman and Durbin 2000). */
final class KalmanFilter {
    /**
     * The filter's update for one response.
     *
     * @param slot the element of the state that was observed
     * @param gain the state's covariance with that element, over the variance
     */
    record Update(int slot, double innovation, double variance, DMatrixRMaj gain) {}

    /** One occasion: the state's moments given the earlier occasions, and the updates that followed. */
    record Step(StateEquation transition, DMatrixRMaj mean, DMatrixRMaj covariance, List<Update> updates) {}

    private final int[] slots;
    private DMatrixRMaj mean;
    private DMatrixRMaj covariance;
    private double logLikelihood;

    /** A filter before the first occasion, for a state whose elements {@code slots} are the indicators. */
    KalmanFilter(int dimension, int[] slots) {
        this.slots = slots;
        mean = new DMatrixRMaj(dimension, 1);
        covariance = new DMatrixRMaj(dimension, dimension);
    }

    /** Moves to the next occasion and takes in its y₁, skipping NaN. */
    Step advance(StateEquation transition, double[] responses) {
        mean = sum(product(transition.matrix(), mean), transition.intercept());
        covariance = sum(sandwich(transition.matrix(), covariance), transition.covariance());
        Step step = new Step(transition, mean.copy(), covariance.copy(), new ArrayList<>());
        for (int u = 0; u < responses.length; u++) {
            if (!Double.isNaN(responses[u])) {
                step.updates().add(observe(slots[u], responses[u]));
            }
        }
        return step;
    }

    /** The log density of the responses so far, constants included. */
    double logLikelihood() {
        return Double.isNaN(logLikelihood) ? Double.NEGATIVE_INFINITY : logLikelihood;
    }

    private Update observe(int slot, double response) {
        double innovation = response - mean.get(slot);
        double variance = covariance.get(slot, slot);
        DMatrixRMaj gain = CommonOps_DDRM.extractColumn(covariance, slot, null);
        CommonOps_DDRM.divide(gain, variance);
        CommonOps_DDRM.addEquals(mean, innovation, gain);
        CommonOps_DDRM.multAddTransB(-variance, gain, gain, covariance);
        // The element is now known. Rounding errors left in its row could grow under an explosive transition.
        for (int other = 0; other < gain.numRows; other++) {
            covariance.set(slot, other, 0);
            covariance.set(other, slot, 0);
        }
        logLikelihood -= 0.5 * (Math.log(2 * Math.PI * variance) + innovation * innovation / variance);
        return new Update(slot, innovation, variance, gain);
    }
}
