package org.dsembench.samplers.start;

import java.util.Arrays;
import org.dsembench.samplers.model.Dataset;

/** One indicator's mean, SD and autocorrelation for each participant. */
final class ResponseMoments {
    /**
     * Each participant's SD and autocorrelation are shrunk towards the pooled ones, with the weight of this many
     * responses.
     */
    private static final double POOLED_WEIGHT = 10;

    private final Dataset data;
    private final int indicator;
    private final double[] means;
    private final double[] sds;
    private final double[] autocorrelations;
    private final double grandMean;
    private final double pooledSd;

    ResponseMoments(Dataset data, int indicator) {
        this.data = data;
        this.indicator = indicator;
        int participants = data.participants();
        double[] counts = new double[participants];
        double[] sums = new double[participants];
        for (int person = 0; person < participants; person++) {
            for (int t = 0; t < data.length(person); t++) {
                double response = data.response(person, t, indicator);
                if (!Double.isNaN(response)) {
                    counts[person]++;
                    sums[person] += response;
                }
            }
        }
        grandMean = sum(sums) / Math.max(1, sum(counts));
        means = new double[participants];
        Arrays.setAll(means, person -> counts[person] > 0 ? sums[person] / counts[person] : grandMean);

        Products squares = products(this, 0);
        double within = sum(squares.sums) / Math.max(1, sum(counts));
        double between =
                Arrays.stream(means).map(mean -> Math.pow(mean - grandMean, 2)).sum() / participants;
        // With one response each, or constant ones, only the differences between people say what the scale is.
        double variance = within > 0 ? within : between > 0 ? between : 1;
        pooledSd = Math.sqrt(variance);
        sds = new double[participants];
        Arrays.setAll(sds, person -> Math.sqrt(squares.shrunkMean(person, variance)));

        Products lagged = products(this, 1);
        double pooled = lagged.mean() / variance;
        autocorrelations = new double[participants];
        Arrays.setAll(autocorrelations, person -> {
            double own = sds[person] * sds[person];
            return lagged.shrunkMean(person, pooled * own) / own;
        });
    }

    double mean(int person) {
        return means[person];
    }

    double grandMean() {
        return grandMean;
    }

    double sd(int person) {
        return sds[person];
    }

    double autocorrelation(int person) {
        return autocorrelations[person];
    }

    /** The SD of the responses around the participants' means. It is positive. */
    double pooledSd() {
        return pooledSd;
    }

    /** The pooled within-person correlation with another indicator. */
    double correlation(ResponseMoments other) {
        return products(other, 0).mean() / (pooledSd * other.pooledSd);
    }

    /** Each participant's sum and count of the observed products of two centred responses. */
    private static final class Products {
        final double[] sums;
        final double[] counts;

        Products(int participants) {
            sums = new double[participants];
            counts = new double[participants];
        }

        double mean() {
            return sum(sums) / Math.max(1, sum(counts));
        }

        double shrunkMean(int person, double towards) {
            return (sums[person] + POOLED_WEIGHT * towards) / (counts[person] + POOLED_WEIGHT);
        }
    }

    private Products products(ResponseMoments other, int lag) {
        Products products = new Products(means.length);
        for (int person = 0; person < means.length; person++) {
            for (int t = lag; t < data.length(person); t++) {
                double product = centred(person, t) * other.centred(person, t - lag);
                if (data.position(t) >= lag && !Double.isNaN(product)) {
                    products.sums[person] += product;
                    products.counts[person]++;
                }
            }
        }
        return products;
    }

    private double centred(int person, int occasion) {
        return data.response(person, occasion, indicator) - means[person];
    }

    private static double sum(double[] values) {
        return Arrays.stream(values).sum();
    }
}
