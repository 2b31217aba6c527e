package org.dsembench.samplers.statespace;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The Kalman filter for one series after some occasion, in square-root form. It does not change once its step is
 * complete.
 *
 * <p>The state is b + Su, where the <em>sources</em> u are independent normals with means z and variance one. A step
 * multiplies S by the transition and adds a source for each residual. It then rotates pairs of sources until each
 * response depends on one alone, which the response fixes. No variance is subtracted, so the filter keeps its digits
 * even where a long gap has made the predicted variance huge.
 *
 * <p>Below the state's rows, b and S have a row for each of the previous occasion's sources. The same rotations write
 * those in terms of the present ones, which is all that the {@link Smoother} needs.
 */
final class KalmanFilter {
    private static final double LOG_2_PI = Math.log(2 * Math.PI);

    /** The number of elements of the state. */
    final int dimension;

    /** The vector b. */
    final double[] offset;

    /** For each source, its column of S followed by its mean. */
    private final double[][] columns;

    /** The responses have fixed the sources before this one. */
    private int first;

    /** The state depends on this many sources from the {@link #first} on, and on none after them. */
    private int rank;

    private double logLikelihood;

    /** A filter before the first occasion. */
    KalmanFilter(int dimension) {
        this.dimension = dimension;
        offset = new double[dimension];
        columns = new double[0][];
    }

    /** The prediction from the previous occasion. To complete the step, {@link #observe} and then {@link #reduce} it. */
    KalmanFilter(KalmanFilter previous, StateEquation transition) {
        dimension = previous.dimension;
        logLikelihood = previous.logLikelihood;
        DMatrixRMaj noise = transition.noise();
        offset = Arrays.copyOf(transition.intercept().data, dimension + previous.rank);
        addProduct(transition.matrix(), previous.offset, offset);
        columns = new double[previous.rank + noise.numCols][];
        for (int k = 0; k < columns.length; k++) {
            double[] column = new double[offset.length + 1];
            columns[k] = column;
            if (k < previous.rank) {
                addProduct(transition.matrix(), previous.column(k), column);
                column[dimension + k] = 1;
                column[offset.length] = previous.sourceMean(k);
            } else {
                for (int row = 0; row < dimension; row++) {
                    column[row] = noise.unsafe_get(row, k - previous.rank);
                }
            }
        }
    }

    /**
     * The filter after the next occasion.
     *
     * @param responses y₁ at the indicators' elements of the state, and NaN at missing responses and all other elements
     */
    KalmanFilter advance(StateEquation transition, double[] responses) {
        KalmanFilter next = new KalmanFilter(this, transition);
        boolean[] waiting = new boolean[dimension];
        for (int row = 0; row < dimension; row++) {
            waiting[row] = !Double.isNaN(responses[row]);
        }
        for (int row = next.largest(waiting); row >= 0; row = next.largest(waiting)) {
            waiting[row] = false;
            next.observe(row, responses[row]);
        }
        next.reduce(transition);
        return next;
    }

    /** Completes a step, by rotating the sources until the state depends on no more of them than it has elements. */
    void reduce(StateEquation transition) {
        boolean[] waiting = new boolean[dimension];
        Arrays.fill(waiting, true);
        for (int row = largest(waiting); row >= 0 && isolate(row); row = largest(waiting)) {
            waiting[row] = false;
            keep(row, transition);
        }
    }

    /** The mean of an element of the state, given the responses so far. */
    double mean(int row) {
        double mean = offset[row];
        for (int source = 0; source < sources(); source++) {
            mean += column(source)[row] * sourceMean(source);
        }
        return mean;
    }

    /** The SD of an element of the state, given the responses so far. */
    double sd(int row) {
        double variance = 0;
        for (int source = 0; source < sources(); source++) {
            variance += column(source)[row] * column(source)[row];
        }
        return Math.sqrt(variance);
    }

    /** The log density of the responses so far, constants included. */
    double logLikelihood() {
        return Double.isNaN(logLikelihood) ? Double.NEGATIVE_INFINITY : logLikelihood;
    }

    /** The number of sources on which the state depends. They come first among the {@link #sources}. */
    int rank() {
        return rank;
    }

    /** The number of sources that no response has fixed. */
    int sources() {
        return columns.length - first;
    }

    /** A source's column of S. */
    double[] column(int source) {
        return columns[first + source];
    }

    double sourceMean(int source) {
        return column(source)[offset.length];
    }

    /** Takes in one response, and returns its standardised error given all that was observed before it. */
    double observe(int row, double response) {
        if (!isolate(row)) {
            logLikelihood = Double.NaN;
            return Double.NaN;
        }
        double sd = column(0)[row];
        double source = (response - offset[row]) / sd;
        double error = source - sourceMean(0);
        logLikelihood -= 0.5 * (LOG_2_PI + error * error) + Math.log(Math.abs(sd));
        addToOffset(source, column(0));
        offset[row] = response;
        first++;
        return sd < 0 ? -error : error;
    }

    /**
     * Keeps the next source for the state. Where its variance has outgrown the residuals', the row's mean moves from b
     * into z. Otherwise an explosive transition would make b huge too, and the next response would have to cancel it.
     */
    private void keep(int row, StateEquation transition) {
        double[] column = column(rank++);
        if (Math.abs(column[row]) > CommonOps_DDRM.elementMaxAbs(transition.noise())) {
            double shift = offset[row] / column[row];
            addToOffset(-shift, column);
            offset[row] = 0;
            column[offset.length] += shift;
        }
    }

    /**
     * Of some rows, the one that depends most on the sources not yet fixed or kept, or -1 if there is no row.
     * Taking that row first keeps a huge column apart from the small ones.
     */
    private int largest(boolean[] rows) {
        int chosen = -1;
        double most = -1;
        for (int row = 0; row < dimension; row++) {
            double size = 0;
            for (int k = first + rank; rows[row] && k < columns.length; k++) {
                size += Math.abs(columns[k][row]);
            }
            if (rows[row] && !(size <= most)) {
                chosen = row;
                most = size;
            }
        }
        return chosen;
    }

    /**
     * Applies Givens rotations until a row depends on only the first of the sources not yet fixed or kept. Returns false
     * if it depends on none of them.
     */
    private boolean isolate(int row) {
        if (rank == sources()) {
            return false;
        }
        double[] target = column(rank);
        for (int k = first + rank + 1; k < columns.length; k++) {
            double[] other = columns[k];
            if (other[row] != 0) {
                double length = Math.sqrt(target[row] * target[row] + other[row] * other[row]);
                double cosine = length == 0 ? 1 : target[row] / length;
                double sine = length == 0 ? 0 : other[row] / length;
                for (int i = 0; i < target.length; i++) {
                    double rotated = cosine * target[i] + sine * other[i];
                    other[i] = cosine * other[i] - sine * target[i];
                    target[i] = rotated;
                }
                other[row] = 0;
            }
        }
        return target[row] != 0;
    }

    private void addToOffset(double factor, double[] column) {
        for (int row = 0; row < offset.length; row++) {
            offset[row] += factor * column[row];
        }
    }

    /** Adds a matrix times a vector to a sum. A zero in the matrix forgets even an infinite value, as a break must. */
    private static void addProduct(DMatrixRMaj matrix, double[] vector, double[] sum) {
        for (int row = 0; row < matrix.numRows; row++) {
            for (int k = 0; k < matrix.numCols; k++) {
                double element = matrix.unsafe_get(row, k);
                sum[row] += element == 0 ? 0 : element * vector[k];
            }
        }
    }
}
