package org.dsembench.samplers.compile;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * The part of a density that comes from outcomes. It is taken once per participant, outside the loop over time, where
 * an indicator that is nearly always missing would rule out every fast path.
 *
 * @param data the dataset, with the participants in the order of their lanes
 */
record OutcomeDensity(Model model, Dataset data) {
    /** The formulas of the model without its outcomes. */
    Formulas seriesFormulas(Graph graph, Formulas.EffectForm form) {
        Model series = model.withVariables(model.variables().stream()
                .filter(variable -> !variable.outcome())
                .toList());
        int[] indicators = IntStream.range(0, series.indicators().length).toArray();
        return new Formulas(
                graph,
                series,
                data.select(indicators, IntStream.range(0, data.covariates()).toArray()),
                form);
    }

    /** The log density of a participant's outcomes, constants included. */
    Node logDensity(Formulas formulas) {
        int[] indicators = model.indicators();
        Node deviance = formulas.graph().zero();
        for (int u = model.seriesIndicators().length; u < indicators.length; u++) {
            Variable outcome = model.variables().get(indicators[u]);
            int column = u;
            IntPredicate isSeen = person -> !Double.isNaN(data.response(person, 0, column));
            Node seen = formulas.panel().personColumn("outcome seen " + u, person -> isSeen.test(person) ? 1 : 0);
            Node value = formulas.panel()
                    .personColumn("outcome " + u, person -> isSeen.test(person) ? data.response(person, 0, column) : 0);
            Node residual = value.minus(
                    formulas.of(outcome.between().plus(outcome.equation().intercept()), 0));
            Node variance = formulas.of(outcome.equation().sd(), 0).square();
            deviance = deviance.plus(seen.times(
                    residual.square().over(variance).plus(variance.log()).plus(Math.log(2 * Math.PI))));
        }
        return deviance.times(-0.5);
    }
}
