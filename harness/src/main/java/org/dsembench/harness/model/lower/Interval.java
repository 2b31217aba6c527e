package org.dsembench.harness.model.lower;

import java.util.List;
import java.util.stream.DoubleStream;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Prior;

/** Bounds on the values that the priors allow a formula. The data are unknown, so a covariate counts as 1. */
record Interval(double lower, double upper) {
    private static final Interval ALL = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    static void requireSd(Expression sd, List<DeclaredParameter> parameters, Scope.Bound formula) {
        if (of(sd, parameters).lower() < 0) {
            throw formula.scope()
                    .error(
                            "the SD " + YamlNode.quote(SyntaxText.of(formula))
                                    + " can be negative. Model its logarithm,"
                                    + " as in exp(log_sigma), or use a parameter with a prior such as half_normal(0, 1) or on_variance(flat)");
        }
    }

    static void requireCorrelation(Expression value, List<DeclaredParameter> parameters, Scope.Bound formula) {
        Interval bounds = of(value, parameters);
        if (bounds.lower() < -1 || bounds.upper() > 1 || value.is(1) || value.is(-1)) {
            throw formula.scope()
                    .error("the correlation " + YamlNode.quote(SyntaxText.of(formula))
                            + " is not always between -1 and 1."
                            + " Use tanh(rho), or a parameter with the prior uniform(-1, 1)");
        }
    }

    private static Interval of(Expression expression, List<DeclaredParameter> parameters) {
        if (expression instanceof Expression.Constant constant) {
            return new Interval(constant.value(), constant.value());
        } else if (expression instanceof Expression.ParameterValue parameter) {
            if (parameter.index() >= parameters.size()) {
                return ALL; // A correlation block's own parameter.
            }
            Prior prior = parameters.get(parameter.index()).parameter().prior();
            return new Interval(prior.lower(), prior.upper());
        } else if (expression instanceof Expression.CovariateValue) {
            return new Interval(1, 1);
        } else if (expression instanceof Expression.Call call) {
            Interval x = of(call.argument(), parameters);
            Expression.Transform f = call.transform();
            double floor = f == Expression.Transform.LOG || f == Expression.Transform.SQRT ? 0 : ALL.lower;
            return new Interval(f.apply(Math.max(floor, x.lower)), f.apply(Math.max(floor, x.upper)));
        } else if (expression instanceof Expression.Binary binary) {
            Interval a = of(binary.left(), parameters);
            Interval b = of(binary.right(), parameters);
            return switch (binary.operator()) {
                case ADD -> new Interval(a.lower + b.lower, a.upper + b.upper);
                case SUBTRACT -> new Interval(a.lower - b.upper, a.upper - b.lower);
                case MULTIPLY -> binary.left().equals(binary.right()) ? new Interval(0, a.times(a).upper) : a.times(b);
                case DIVIDE -> b.lower >= 0 || b.upper < 0 ? a.times(new Interval(1 / b.upper, 1 / b.lower)) : ALL;
            };
        } else if (expression instanceof Expression.EffectValue || expression instanceof Expression.Deviate) {
            return ALL;
        }
        throw new IllegalArgumentException("no interval is known for " + expression);
    }

    private Interval times(Interval other) {
        var corners = DoubleStream.of(
                        lower * other.lower, lower * other.upper, upper * other.lower, upper * other.upper)
                .map(corner -> Double.isNaN(corner) ? 0 : corner)
                .summaryStatistics();
        return new Interval(corners.getMin(), corners.getMax());
    }
}
