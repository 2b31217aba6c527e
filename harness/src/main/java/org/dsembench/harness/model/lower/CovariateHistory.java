package org.dsembench.harness.model.lower;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;

/**
 * What a known covariate's values say about its unseen ones before the start of a series. Going back in time, the deviation
 * d from the person's mean follows d(t − 1) = first · d(t) + second · d(t + 1) + an innovation.
 *
 * <p>So the past of white noise is at the person's mean, with their variance, while a treatment phase stays at its first
 * value. Only a trend or a cycle in {@code t} has a second coefficient, with which it continues exactly.
 */
final class CovariateHistory {
    /** A recursion holds exactly if it leaves less than this share of the sum of squares. */
    private static final double ROUNDING = 1e-12;

    private final Dataset data;
    private final Covariate.Values values;
    private final double[] means;
    private final double[] variances;
    private double first;
    private double second;

    /**
     * An autoregression of order one, with one coefficient for everyone. It is estimated from the squared differences of
     * successive values, which unlike their products are not biased by the estimated means.
     *
     * @param lag the lag at which the model uses the covariate
     */
    CovariateHistory(Dataset data, Covariate.Values values, int lag) {
        this.data = data;
        this.values = values;
        means = new double[data.participants()];
        variances = new double[means.length];
        double squaredDifferences = 0;
        double ifIndependent = 0;
        for (int person = 0; person < means.length; person++) {
            int[] occasions = usableOccasions(person, Math.max(1, lag));
            double[] series = new double[occasions.length];
            for (int k = 0; k < series.length; k++) {
                series[k] = values.at(person, occasions[k]);
            }
            means[person] = StatUtils.mean(series);
            variances[person] = StatUtils.variance(series);
            for (int k = 1; k < series.length; k++) {
                if (occasions[k] == occasions[k - 1] + 1 && data.position(occasions[k]) > 0) {
                    squaredDifferences += (series[k] - series[k - 1]) * (series[k] - series[k - 1]);
                    ifIndependent += 2 * variances[person];
                }
            }
        }
        first = ifIndependent > 0 ? Math.max(0, 1 - squaredDifferences / ifIndependent) : 0;
    }

    /**
     * The history of a function of {@code t}. If its second differences are α − λ times its value, it is a line or a parabola
     * (λ = 0) or a sinusoid around α/λ, and continues as a line or as that sinusoid.
     */
    static CovariateHistory ofTime(Dataset data, Covariate.Values values) {
        CovariateHistory history = new CovariateHistory(data, values, 0);
        SimpleRegression curvature = new SimpleRegression();
        for (int t = 1; t + 1 < data.occasions(); t++) {
            curvature.addData(values.at(0, t), values.at(0, t - 1) - 2 * values.at(0, t) + values.at(0, t + 1));
        }
        double lambda = -curvature.getSlope();
        if (curvature.getN() > 2
                && curvature.getSumSquaredErrors()
                        <= ROUNDING * Math.max(curvature.getTotalSumSquares(), ROUNDING * curvature.getXSumSquares())
                && lambda > -ROUNDING
                && lambda < 4 + ROUNDING) {
            history.first = 2 - lambda;
            history.second = -1;
            Arrays.fill(history.means, lambda > ROUNDING ? curvature.getIntercept() / lambda : 0);
            Arrays.fill(history.variances, 0);
        }
        return history;
    }

    double mean(int person) {
        return means[person];
    }

    double first() {
        return first;
    }

    double second() {
        return second;
    }

    double innovationVariance(int person) {
        return second == 0 ? variances[person] * (1 - first * first) : 0;
    }

    /** The expected value {@code steps} before the start of an occasion's series; at most one step for a function of t. */
    double beforeStart(int person, int occasion, int steps) {
        int start = occasion - data.position(occasion);
        double deviation = values.at(person, start) - means[person];
        if (second == 0 || steps == 0) {
            return means[person] + StrictMath.pow(first, steps) * deviation;
        }
        return start > 0
                ? values.at(person, start - 1)
                : means[person] + first * deviation - (values.at(person, 1) - means[person]);
    }

    /**
     * The occasions on which a later response of the same series depends. On others the file need not give the covariate,
     * and the dataset holds a filler. A person without any response, as while data are simulated, counts as complete.
     */
    private int[] usableOccasions(int person, int lag) {
        IntStream.Builder usable = IntStream.builder();
        int lastResponse = -1;
        for (int t = data.occasions() - 1; t >= 0; t--) {
            lastResponse = lastResponse < 0 && (data.length(person) == 0 || data.responsesAt(person, t) > 0)
                    ? t
                    : lastResponse;
            if (t + lag <= lastResponse) {
                usable.add(t);
            }
            lastResponse = data.position(t) == 0 ? -1 : lastResponse;
        }
        int[] occasions = usable.build().sorted().toArray();
        return occasions.length > 0
                ? occasions
                : IntStream.range(0, data.occasions()).toArray();
    }
}
