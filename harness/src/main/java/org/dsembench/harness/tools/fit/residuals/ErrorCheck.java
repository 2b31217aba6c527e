package org.dsembench.harness.tools.fit.residuals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * One test of one response's errors: whether the mean of some {@link Products} is zero, or for some aspects
 * whether their {@link PersonalSlopes} are equal.
 *
 * <p>Fitting a parameter sets some sum of products to zero, and shrinks any sum that is correlated with it. So the clusters'
 * sums are regressed on those of the products that fitted parameters control, and the intercept gets a t test. That is
 * Neyman's C(α) test, with a variance that needs neither normal errors nor equal people. A parameter that is left out of
 * the regression only makes the test conservative.
 *
 * @param response the index of the indicator whose errors are tested
 * @param other the model's name for the variable or covariate that they are related to; empty if there is none
 * @param lag the occasions by which the predictor precedes the error
 * @param controls the products to regress on
 */
record ErrorCheck(Aspect aspect, int response, String other, int lag, Products products, List<Products> controls) {
    private static final int MIN_DEGREES_OF_FREEDOM = 8;

    /** The mean of fewer squared errors is too skewed to test. */
    private static final int MIN_SQUARES = 20;

    /** A column is taken as a combination of the controls if they leave less than this share of its sum of squares. */
    private static final double COLLINEAR = 1e-8;

    /**
     * The controls must leave as much of the products' variance as this many products have, or an ample share of it. Less
     * would be swamped by the noise of the posterior draws, which all clusters share and the t test cannot see.
     */
    private static final double MIN_PRODUCTS_LEFT = 10;

    private static final double AMPLE_SHARE = 0.1;

    /** There is no test if the data have too few clusters, or if the controls leave nothing to test. */
    Optional<Evidence> test(int drawsPerPerson, int stretches) {
        if (aspect.family == Aspect.Family.PEOPLE) {
            return products.personalSlopes.test(drawsPerPerson);
        }
        Optional<Evidence> ofMean = testOfMean(drawsPerPerson, stretches);
        if (aspect != Aspect.COVARIATE_MEAN || ofMean.isEmpty()) {
            return ofMean;
        }
        // Among few people, a strong correlation inflates the products' variance, and Pearson's test has more power.
        double degreesOfFreedom = products.count() / drawsPerPerson - 2;
        Optional<Evidence> pearson = twoSided(tOf(products.correlation(), degreesOfFreedom), degreesOfFreedom);
        return Stream.concat(ofMean.stream(), pearson.stream())
                .min(Comparator.comparingDouble(Evidence::p))
                .map(better -> new Evidence(better.statistic(), 2 * better.p()));
    }

    private Optional<Evidence> testOfMean(int drawsPerPerson, int stretches) {
        int[] clusters = products.clusters.stream().toArray();
        List<double[]> basis = new ArrayList<>();
        for (Products control : controls) {
            residuals(select(control.sums, clusters), basis, COLLINEAR).ifPresent(basis::add);
        }
        int degreesOfFreedom = clusters.length - basis.size() - 1;
        double[] ones = new double[clusters.length];
        Arrays.fill(ones, 1);
        Optional<double[]> intercept = residuals(ones, basis, COLLINEAR);
        double leastShare = Math.min(AMPLE_SHARE, MIN_PRODUCTS_LEFT * drawsPerPerson / products.count());
        Optional<double[]> sums = residuals(select(products.sums, clusters), basis, leastShare);
        if (degreesOfFreedom < MIN_DEGREES_OF_FREEDOM || intercept.isEmpty() || sums.isEmpty()) {
            return Optional.empty();
        }
        double t = tOf(dot(intercept.get(), sums.get()), degreesOfFreedom);
        if (stretches > 1) {
            // A person's own effect takes one degree of freedom from the variation among their stretches.
            t *= Math.sqrt(1 - 1.0 / stretches);
        }
        if (aspect.size == Aspect.Size.SD_CHANGE) {
            double count = products.predictorSum() / drawsPerPerson;
            if (count < MIN_SQUARES) {
                return Optional.empty();
            }
            // Hall's (1992) transformation, for a mean of a few squared errors. Their skewness is √8.
            double skew = Math.sqrt(8 / count);
            t += skew * t * t / 3 + skew * skew * t * t * t / 27 + skew / 6;
        }
        return twoSided(t, degreesOfFreedom);
    }

    private static double tOf(double correlation, double degreesOfFreedom) {
        return correlation * Math.sqrt(degreesOfFreedom / (1 - correlation * correlation));
    }

    private static Optional<Evidence> twoSided(double t, double degreesOfFreedom) {
        return Double.isFinite(t)
                ? Optional.of(new Evidence(
                        t, 2 * new TDistribution(null, degreesOfFreedom).cumulativeProbability(-Math.abs(t))))
                : Optional.empty();
    }

    private static double[] select(double[] values, int[] indices) {
        return IntStream.of(indices).mapToDouble(i -> values[i]).toArray();
    }

    /** Removes an orthonormal basis from a column in place, and scales what is left to length one, if it is more than a share of the sum of squares. */
    private static Optional<double[]> residuals(double[] column, List<double[]> basis, double leastShare) {
        double before = dot(column, column);
        for (double[] direction : basis) {
            double projection = dot(column, direction);
            for (int i = 0; i < column.length; i++) {
                column[i] -= projection * direction[i];
            }
        }
        double after = dot(column, column);
        for (int i = 0; i < column.length; i++) {
            column[i] /= Math.sqrt(after);
        }
        return after > leastShare * before ? Optional.of(column) : Optional.empty();
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
