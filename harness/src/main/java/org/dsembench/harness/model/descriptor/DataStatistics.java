package org.dsembench.harness.model.descriptor;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.dsembench.samplers.model.Dataset;

/**
 * The statistics of one indicator that formulas for initial values may use. A statistic that the data cannot give is
 * NaN.
 */
record DataStatistics(List<Double> personMeans, double mean, double sdBetween, double sdWithin) {
    static final List<String> FUNCTIONS = List.of("data_mean", "data_sd_between", "data_sd_within", "data_z");

    static DataStatistics of(Dataset data, int indicator) {
        double[] means = new double[data.participants()];
        double squares = 0;
        long count = 0;
        for (int person = 0; person < means.length; person++) {
            Mean mean = new Mean();
            for (int t = 0; t < data.occasions(); t++) {
                double y = data.response(person, t, indicator);
                if (!Double.isNaN(y)) {
                    double before = mean.getN() == 0 ? y : mean.getResult();
                    mean.increment(y);
                    squares += (y - before) * (y - mean.getResult());
                }
            }
            means[person] = mean.getResult();
            count += mean.getN();
        }
        double[] known = Arrays.stream(means).filter(Double::isFinite).toArray();
        return new DataStatistics(
                Arrays.stream(means).boxed().toList(),
                StatUtils.mean(known),
                Math.sqrt(StatUtils.variance(known)),
                Math.sqrt(squares / (count - 1)));
    }

    /** The value of one of {@link #FUNCTIONS}. A participant without responses is at the mean. */
    double value(String function, int person) {
        return switch (function) {
            case "data_mean" -> mean;
            case "data_sd_between" -> sdBetween;
            case "data_sd_within" -> sdWithin;
            default -> {
                double z = (personMeans.get(person) - mean) / sdBetween;
                yield Double.isFinite(z) ? z : 0;
            }
        };
    }
}
