package org.dsembench.samplers.statespace;

import java.util.function.DoubleSupplier;

/**
 * The distribution of one occasion's sources, in the sense of {@link KalmanFilter}, given the whole series. The sources
 * of the occasion before are linear in these and in the sources that the state forgot, which no later response can tell
 * anything about. So a step back inverts no matrix and subtracts no variance.
 */
final class Smoother {
    private final double[] means;

    /** The covariance matrix, row by row. */
    private final double[] covariance;

    private Smoother(int sources) {
        means = new double[sources];
        covariance = new double[sources * sources];
    }

    /** The distribution on the last occasion, which is the filter's own. */
    static Smoother atEnd(KalmanFilter last) {
        Smoother smoother = new Smoother(last.rank());
        for (int k = 0; k < last.rank(); k++) {
            smoother.means[k] = last.sourceMean(k);
            smoother.covariance[k * last.rank() + k] = 1;
        }
        return smoother;
    }

    /** The distribution on the occasion before, given the filter after this occasion. */
    Smoother back(KalmanFilter filter) {
        int size = filter.offset.length - filter.dimension;
        Smoother earlier = new Smoother(size);
        for (int j = 0; j < size; j++) {
            earlier.means[j] = mean(filter, filter.dimension + j);
            double[] covariances = covariances(filter, filter.dimension + j);
            for (int k = 0; k <= j; k++) {
                double value = combine(filter, filter.dimension + k, covariances);
                earlier.covariance[j * size + k] = value;
                earlier.covariance[k * size + j] = value;
            }
        }
        return earlier;
    }

    /** The mean of one of the filter's rows, given the whole series. */
    double mean(KalmanFilter filter, int row) {
        double mean = filter.offset[row];
        for (int k = 0; k < filter.sources(); k++) {
            mean += filter.column(k)[row] * (k < means.length ? means[k] : filter.sourceMean(k));
        }
        return mean;
    }

    double variance(KalmanFilter filter, int row) {
        return Math.max(0, combine(filter, row, covariances(filter, row)));
    }

    /**
     * Draws one occasion's rows by backward sampling: first the state's elements, then the previous occasion's sources.
     *
     * @param drawn the sources that the following occasion's draw gave, or none on the last occasion
     */
    static double[] draw(KalmanFilter filter, double[] drawn, DoubleSupplier normal) {
        double[] rows = filter.offset.clone();
        for (int k = 0; k < filter.sources(); k++) {
            double source = k < drawn.length ? drawn[k] : filter.sourceMean(k) + normal.getAsDouble();
            for (int row = 0; row < rows.length; row++) {
                rows[row] += filter.column(k)[row] * source;
            }
        }
        return rows;
    }

    /** A row's covariance with each source. */
    private double[] covariances(KalmanFilter filter, int row) {
        double[] covariances = new double[filter.sources()];
        for (int k = 0; k < covariances.length; k++) {
            double weight = filter.column(k)[row];
            if (k >= means.length) {
                covariances[k] = weight;
            }
            for (int j = 0; k < means.length && j < means.length; j++) {
                covariances[j] += weight * covariance[k * means.length + j];
            }
        }
        return covariances;
    }

    /** The sum of a value for each source, weighted by a row of S. */
    private static double combine(KalmanFilter filter, int row, double[] values) {
        double sum = 0;
        for (int k = 0; k < values.length; k++) {
            sum += filter.column(k)[row] * values[k];
        }
        return sum;
    }
}
