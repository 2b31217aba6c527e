package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.math3.stat.StatUtils;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.lower.PriorSyntax;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;

/**
 * Warns of a wide prior on a log SD that the data cannot bound from below. The likelihood is flat where that SD is
 * negligible, so the posterior has a plateau whose mass is in proportion to the prior's width.
 */
final class Plateaus {
    /** An SD counts as negligible below its largest draw over this factor. */
    private static final double NEGLIGIBLE_FACTOR = 100;

    /** A plateau with this share of the draws can already double the posterior variance. */
    private static final double NOTABLE_SHARE = 0.001;

    /** A prior is wide if its log density falls by less than this between the largest draw and a negligible SD. */
    private static final double WIDE_FALL = 2;

    private Plateaus() {}

    /** Only a model with latent variables is checked, since only there can another variance stand in for a negligible one. */
    static List<Warning> warnings(Model model, Map<String, double[][]> draws) {
        if (model.indicators().length == model.variables().size()) {
            return List.of();
        }
        List<Warning> warnings = new ArrayList<>();
        for (int k = 0; k < model.parameters().size(); k++) {
            Parameter parameter = model.parameters().get(k);
            double[][] chains = draws.get(parameter.name());
            if (chains != null && parameter.prior().lower() == Double.NEGATIVE_INFINITY) {
                double rate = rateOfLogSd(model, new Expression.ParameterValue(k));
                if (rate != 0) {
                    warning(parameter, rate, chains).ifPresent(warnings::add);
                }
            }
        }
        return warnings;
    }

    private static Optional<Warning> warning(Parameter parameter, double rate, double[][] chains) {
        double[] logSds = Arrays.stream(chains)
                .flatMapToDouble(Arrays::stream)
                .map(value -> rate * value)
                .toArray();
        double upper = StatUtils.max(logSds);
        double negligible = upper - Math.log(NEGLIGIBLE_FACTOR);
        double share = Arrays.stream(logSds).filter(logSd -> logSd < negligible).count() / (double) logSds.length;
        Prior prior = parameter.prior();
        if (share < NOTABLE_SHARE || prior.logDensity(upper / rate) - prior.logDensity(negligible / rate) > WIDE_FALL) {
            return Optional.empty();
        }
        String name = parameter.name();
        // Under an improper prior the chains drift without limit, so their draws suggest no scale.
        String example = prior.isProper()
                ? ", or state one such as normal(" + Numbers.fixed(upper / rate, 1) + ", "
                        + Numbers.fixed(1 / Math.abs(rate), 1) + ")"
                : "";
        return Optional.of(new Warning(
                prior.isProper() ? Warning.Severity.DOUBT : Warning.Severity.GRAVE,
                Topic.PRIOR,
                "The data cannot rule out that the SD set by " + name + " is zero, and its prior "
                        + PriorSyntax.write(prior)
                        + " is so wide that " + Numbers.fixed(100 * share, 1)
                        + "% of the draws have next to no such variance."
                        + " That share comes from the prior's width. It moves the other estimates too."
                        + " Leave this prior out so that it suits the data" + example + ".",
                Set.of(name)));
    }

    /** How much the logarithm of the first residual SD that a parameter enters grows with it, or else zero. */
    private static double rateOfLogSd(Model model, Expression parameter) {
        return model.variables().stream()
                .map(variable -> variable.equation().sd())
                .mapToDouble(sd -> Math.log(typical(model, sd, parameter, 1) / typical(model, sd, parameter, 0)))
                .filter(rate -> rate != 0 && Double.isFinite(rate))
                .findFirst()
                .orElse(0);
    }

    /** A formula with one parameter at a value, the others at one, and all covariates and deviates at zero. */
    private static double typical(Model model, Expression formula, Expression parameter, double value) {
        return model.atLocations(
                formula, leaf -> leaf.equals(parameter) ? value : leaf instanceof Expression.ParameterValue ? 1 : 0);
    }
}
