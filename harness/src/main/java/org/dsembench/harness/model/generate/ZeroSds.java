package org.dsembench.harness.model.generate;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.statespace.StateSpace;

/**
 * Finds simulated data that have no likelihood because a covariate makes an SD zero, as in {@code (x > 9) * sigma}. Such
 * an SD is harmless as long as other residuals keep every response uncertain.
 */
final class ZeroSds {
    private ZeroSds() {}

    /** Why the data have no likelihood at the true values, if that is so. */
    static Optional<String> refusal(Model model, Dataset data, Point truth) {
        Evaluator values = new Evaluator(model, data, truth);
        List<Variable> candidates = model.variables().stream()
                .filter(variable -> variable.equation().sd().leaves().stream()
                        .anyMatch(Expression.CovariateValue.class::isInstance))
                .toList();
        for (int person = 0; person < data.participants() && !model.hasLimitedResponses(); person++) {
            int own = person;
            List<String> zero = candidates.stream()
                    .filter(variable -> IntStream.range(0, data.length(own))
                            .anyMatch(t -> values.value(variable.equation().sd(), own, t) == 0))
                    .map(Variable::name)
                    .toList();
            if (!zero.isEmpty() && !Double.isFinite(new StateSpace(model, data, truth).logLikelihood(person))) {
                return Optional.of(
                        "a covariate makes the SD of %s zero for participant %s, so that a response is fixed exactly and the data have no likelihood. Keep the SD positive, as in exp(a + b * x)"
                                .formatted(String.join(" and ", zero), person + 1));
            }
        }
        return Optional.empty();
    }
}
