package org.dsembench.samplers.start;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;

/**
 * A rough estimate of an ordinal indicator's latent response: a score for each category, and the thresholds between
 * them.
 */
final class LatentScale {
    /** This count is added to each category, so that a category which nobody uses still has a width. */
    private static final double PSEUDO_COUNT = 0.5;

    /** The assumed ratio of a latent response's total SD, including differences between people, to its residual SD. */
    private static final double TOTAL_OVER_RESIDUAL = 1.5;

    private final Response.Ordinal response;
    /** The thresholds at which a standard normal variable has the observed shares of the categories. */
    private final double[] cuts;

    private final double[] scores;
    private final double mean;
    private final double sd;

    /** {@code typical} gives a formula's value at the priors' centres. */
    LatentScale(Variable variable, Response.Ordinal response, double[][] values, ToDoubleFunction<Expression> typical) {
        this.response = response;
        double[] counts = new double[response.categories().size()];
        Arrays.fill(counts, PSEUDO_COUNT);
        Arrays.stream(values)
                .flatMapToDouble(Arrays::stream)
                .filter(response::allows)
                .forEach(value -> counts[response.intervalOf(value)]++);
        double total = Arrays.stream(counts).sum();
        NormalDistribution standard = new NormalDistribution(null, 0, 1);
        int last = counts.length - 2;
        cuts = new double[last + 1];
        scores = new double[counts.length];
        double share = 0;
        for (int k = 0; k < counts.length; k++) {
            share += counts[k] / total;
            if (k <= last) {
                cuts[k] = standard.inverseCumulativeProbability(share);
            }
            scores[k] = ((k == 0 ? 0 : standard.density(cuts[k - 1])) - (k > last ? 0 : standard.density(cuts[k])))
                    * total
                    / counts[k];
        }

        boolean fixed = response.prior() == null;
        double first = typical.applyAsDouble(response.thresholds().get(0));
        double residual = Math.abs(typical.applyAsDouble(variable.equation().sd()));
        sd = fixed && last > 0
                ? (typical.applyAsDouble(response.thresholds().get(last)) - first) / (cuts[last] - cuts[0])
                : TOTAL_OVER_RESIDUAL * (residual > 0 ? residual : 1);
        mean = fixed ? first - sd * cuts[0] : typical.applyAsDouble(variable.between());
    }

    /** The mean of the latent response, given the observed category. */
    double score(double value) {
        return response.allows(value) ? mean + sd * scores[response.intervalOf(value)] : Double.NaN;
    }

    /**
     * The targets for the first threshold and for the logarithm of each increment. There are none if the thresholds are
     * fixed.
     */
    List<MomentTargets.Target> targets() {
        List<MomentTargets.Target> targets = new ArrayList<>();
        if (response.prior() != null) {
            Expression.ParameterValue first =
                    (Expression.ParameterValue) response.thresholds().get(0);
            targets.add(new MomentTargets.Target(first, person -> mean + sd * cuts[0], sd));
            for (int k = 1; k < cuts.length; k++) {
                double logStep = Math.log(sd * (cuts[k] - cuts[k - 1]));
                targets.add(new MomentTargets.Target(
                        new Expression.ParameterValue(first.index() + k).apply(Expression.Transform.LOG),
                        person -> logStep,
                        1));
            }
        }
        return targets;
    }
}
