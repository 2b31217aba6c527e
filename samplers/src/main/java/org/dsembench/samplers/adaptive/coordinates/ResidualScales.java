package org.dsembench.samplers.adaptive.coordinates;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.util.MathArrays;
import org.dsembench.samplers.compile.layout.Bounds;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;

/**
 * Chooses the coordinates of the parameters that set residual SDs in a model with latent variables.
 *
 * <p>There one variance can stand in for another, so either may be near zero. Their ridge is straight in the variances
 * and sharply bent in their logarithms, which also have a long flat tail.
 */
final class ResidualScales {
    /** With fewer draws than this, the posterior SD of a variance cannot be estimated. */
    private static final int MIN_DRAWS = 20;

    /** A variance with a smaller relative error is far from zero, and keeps its logarithm. */
    private static final double MIN_ERROR = 0.1;

    /** If log σ² has a larger variance than this, the prior's flat tail is most of the posterior and is best left as it is. */
    private static final double LARGEST_LOG_VARIANCE = 9;

    /**
     * In the flat tail, one unit of the coordinate spans this many prior SDs, but at most {@link #LARGEST_STRETCH} in
     * log σ².
     */
    private static final double TAIL_SLOPE = 0.5;

    private static final double LARGEST_STRETCH = 20;

    /** A coordinate is linear in the variance up to about this many times its mean, and then logarithmic. */
    private static final double LINEAR_RANGE = 3;

    /**
     * Two log variances form a ridge if their correlation is below this, and their difference has a larger posterior SD than
     * {@link #RATIO_ERROR}. Posteriors with a thin tail have about −0.85 and 0.25 in their bulk, and the margin allows for
     * estimates from few draws.
     */
    private static final double RIDGE_CORRELATION = -0.65;

    private static final double RATIO_ERROR = 0.15;

    /** A log variance with a larger posterior SD is traced in any case, since the variance is within five SDs of zero. */
    private static final double LONE_ERROR = 0.2;

    private static final double ROUNDING = 1e-9;

    private final Model model;

    /**
     * For each parameter that sets a residual SD, the derivative of log σ² with respect to its unconstrained
     * coordinate. Parameters for which that derivative is not constant are left out.
     */
    private final Map<Integer, Double> rates = new TreeMap<>();

    ResidualScales(Model model) {
        this.model = model;
        if (model.indicators().length < model.variables().size()) {
            model.variables().forEach(variable -> addRates(variable.equation().sd()));
        }
    }

    /** Sets the transforms that suit the draws. */
    void fit(StandardisedDensity density, List<Point> draws) {
        if (draws.size() >= MIN_DRAWS) {
            rates.forEach((k, rate) -> density.setTransform(k, transform(k, rate, draws)));
        }
    }

    /**
     * The largest posterior SD of a log residual variance. It is zero if the model has none to fit, or the draws are
     * few.
     */
    double largestError(List<Point> draws) {
        return rates.entrySet().stream()
                .filter(entry -> draws.size() >= MIN_DRAWS)
                .mapToDouble(
                        entry -> Math.sqrt(StatUtils.variance(logVariances(entry.getKey(), entry.getValue(), draws))))
                .max()
                .orElse(0);
    }

    /**
     * The uncertain ratios of variances, with no variance in two of them. Each is that of the worst determined variance to the
     * one that stands in for it most.
     */
    List<VarianceRatio> ridgesIn(List<Point> draws) {
        List<MeanVariance> left = new ArrayList<>();
        rates.forEach((k, rate) -> left.add(MeanVariance.of(model, k, rate)));
        Function<MeanVariance, double[]> logs = variance -> draws.stream()
                .mapToDouble(draw -> variance.log(draw.parameters()))
                .toArray();
        List<VarianceRatio> ratios = new ArrayList<>();
        while (!left.isEmpty() && draws.size() >= MIN_DRAWS) {
            MeanVariance worst = Collections.max(left, Comparator.comparing(logs.andThen(StatUtils::variance)));
            double[] worstLogs = logs.apply(worst);
            Function<MeanVariance, Double> correlation =
                    logs.andThen(x -> new PearsonsCorrelation().correlation(worstLogs, x));
            MeanVariance partner = Collections.min(left, Comparator.comparing(correlation));
            List<MeanVariance> pair = Stream.of(worst, partner).distinct().toList();
            left.removeAll(pair);
            double ratioError = Math.sqrt(StatUtils.variance(MathArrays.ebeSubtract(worstLogs, logs.apply(partner))));
            if (Math.sqrt(StatUtils.variance(worstLogs)) > LONE_ERROR
                    || (correlation.apply(partner) < RIDGE_CORRELATION && ratioError > RATIO_ERROR)) {
                ratios.add(new VarianceRatio(pair));
            }
        }
        return ratios;
    }

    private double[] logVariances(int parameter, double rate, List<Point> draws) {
        Prior prior = model.parameters().get(parameter).prior();
        return draws.stream()
                .mapToDouble(draw -> rate * Bounds.unconstrain(prior, draw.parameters()[parameter]))
                .toArray();
    }

    private ParameterTransform transform(int parameter, double rate, List<Point> draws) {
        Prior prior = model.parameters().get(parameter).prior();
        double[] logs = logVariances(parameter, rate, draws);
        double largest = StatUtils.max(logs);
        double logRange = largest
                + Math.log(LINEAR_RANGE
                        * StatUtils.mean(Arrays.stream(logs)
                                .map(x -> Math.exp(x - largest))
                                .toArray()));
        double error = Math.sqrt(StatUtils.variance(
                Arrays.stream(logs).map(x -> Math.log1p(Math.exp(x - logRange))).toArray()));
        if (!(error * (1 + LINEAR_RANGE) > MIN_ERROR)
                || (prior.lower() != 0 && StatUtils.variance(logs) > LARGEST_LOG_VARIANCE)) {
            return new ParameterTransform.Bijection(prior);
        } else if (prior.lower() == 0) {
            return new ParameterTransform.EffectSd(prior, Math.exp(-logRange), error);
        }
        double priorSd = prior instanceof Prior.Normal normal
                ? normal.sd()
                : prior instanceof Prior.StudentT student ? student.scale() : Double.POSITIVE_INFINITY;
        double stretch = Math.max(1, Math.min(LARGEST_STRETCH, TAIL_SLOPE * Math.abs(rate) * priorSd));
        return new ParameterTransform.LogVariance(prior, rate, logRange / rate, error / stretch, stretch);
    }

    /**
     * Finds the {@code rates} of one SD's parameters. An SD that depends on covariates is skipped, since its parameters
     * then trade off linearly.
     */
    private void addRates(Expression sd) {
        Set<Expression> leaves = new LinkedHashSet<>();
        model.atLocations(sd, leaf -> {
            leaves.add(leaf);
            return 1;
        });
        if (!leaves.stream().allMatch(Expression.ParameterValue.class::isInstance)) {
            return;
        }
        for (Expression leaf : leaves) {
            int k = ((Expression.ParameterValue) leaf).index();
            Prior prior = model.parameters().get(k).prior();
            DoubleUnaryOperator logVariance = x ->
                    2 * Math.log(model.atLocations(sd, other -> other.equals(leaf) ? Bounds.constrain(prior, x) : 1));
            double rate = logVariance.applyAsDouble(1) - logVariance.applyAsDouble(0);
            boolean linear = rate != 0
                    && Math.abs(logVariance.applyAsDouble(-1) - logVariance.applyAsDouble(0) + rate) < ROUNDING;
            if (linear
                    && prior.upper() == Double.POSITIVE_INFINITY
                    && (prior.lower() == 0 || prior.lower() == Double.NEGATIVE_INFINITY)) {
                rates.put(k, prior.lower() == 0 ? 2 : rate);
            }
        }
    }
}
