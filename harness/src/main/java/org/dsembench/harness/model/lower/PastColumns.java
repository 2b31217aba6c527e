package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.jspecify.annotations.Nullable;

/** Adds the computed covariates through which the start of a series reads each {@link CovariateHistory}. */
final class PastColumns {
    private final ModelText text;
    private final int seriesIndicators;
    private final List<Covariate> covariates;

    /** A computed covariate that is identified by its name. */
    private record Column(String name, Set<Covariate.Input> inputs, Function<Dataset, Covariate.Values> values)
            implements Covariate.Formula {
        @Override
        public Covariate.Values on(Dataset data) {
            return values.apply(data);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Column column && name.equals(column.name);
        }

        @Override
        public int hashCode() {
            return name.hashCode();
        }
    }

    PastColumns(Model model) {
        text = new ModelText(model, false);
        seriesIndicators = model.seriesIndicators().length;
        covariates = new ArrayList<>(model.covariates());
    }

    /** The model's covariates, and then those that have been asked for here. */
    List<Covariate> covariates() {
        return covariates;
    }

    /** The columns of the history of a formula of covariates, which the model uses at the given lag. */
    History history(Expression formula, int lag) {
        return new History(formula, lag);
    }

    /** A covariate's value some occasions earlier in the same series. */
    Expression earlier(Expression.CovariateValue covariate, int steps) {
        Covariate.Input input = new Covariate.Input(covariate.index(), steps, true, true);
        return add(
                text.write(covariate) + " " + steps + " earlier",
                covariates.get(covariate.index()).level(),
                Set.of(input),
                data -> (person, t) ->
                        data.covariate(person, input.source(data, t).orElseThrow(), covariate.index()));
    }

    /**
     * A covariate's expected value just before the start. Unlike a trend that is continued, it stays within the range of the
     * data, so that a coefficient or an SD that depends on it remains valid.
     */
    Expression typicalBeforeStart(Expression.CovariateValue covariate) {
        return add(text.write(covariate) + " before the start", Level.WITHIN, firstValues(covariate), data -> {
            CovariateHistory history = new CovariateHistory(data, values(covariate, data), 0);
            return (person, t) -> history.beforeStart(person, t, 1);
        });
    }

    /** The mean square of all responses, or one while there are none. It is the scale of a level that could be anywhere. */
    Expression meanSquareOfResponses() {
        return add("mean square of the responses", Level.PERSON, Set.of(), data -> {
            double sum = 0;
            long count = 0;
            for (int person = 0; person < data.participants(); person++) {
                for (int t = 0; t < data.length(person); t++) {
                    for (int u = 0; u < seriesIndicators; u++) {
                        double response = data.response(person, t, u);
                        sum += Double.isNaN(response) ? 0 : response * response;
                        count += Double.isNaN(response) ? 0 : 1;
                    }
                }
            }
            double meanSquare = sum > 0 ? sum / count : 1;
            return (person, t) -> meanSquare;
        });
    }

    /** The parts of one {@link CovariateHistory}, each as a covariate. */
    final class History {
        private final Expression formula;
        private final int lag;
        private final boolean ofTime;

        private History(Expression formula, int lag) {
            this.formula = formula;
            this.lag = lag;
            ofTime = formula.leaves().stream()
                    .map(leaf -> covariates
                            .get(((Expression.CovariateValue) leaf).index())
                            .formula())
                    .allMatch(computed ->
                            computed instanceof DataFormula && computed.inputs().isEmpty());
        }

        Expression mean() {
            return column("mean", Level.PERSON, history -> (person, t) -> history.mean(person));
        }

        Expression innovationVariance() {
            return column(
                    "innovation variance", Level.PERSON, history -> (person, t) -> history.innovationVariance(person));
        }

        /** The matrix that takes the deviations one step further back. */
        FormulaMatrix recursion() {
            Expression first = column("first coefficient", Level.PERSON, history -> (person, t) -> history.first());
            if (!ofTime) {
                return RunIn.scalar(first);
            }
            Expression second = column("second coefficient", Level.PERSON, history -> (person, t) -> history.second());
            return FormulaMatrix.of(
                    2,
                    2,
                    (row, column) -> row == 1 ? Expression.of(column == 0 ? 1 : 0) : column == 0 ? first : second);
        }

        /** The expected deviation from the mean just before the start and, for a second coefficient, that at the start. */
        FormulaMatrix deviations() {
            return FormulaMatrix.of(
                    ofTime ? 2 : 1,
                    1,
                    (row, unused) -> column(
                            row == 0 ? "deviation before the start" : "deviation at the start",
                            Level.WITHIN,
                            history -> (person, t) -> history.beforeStart(person, t, 1 - row) - history.mean(person)));
        }

        private Expression column(String part, Level level, Function<CovariateHistory, Covariate.Values> read) {
            return add(
                    part + " of " + text.write(formula),
                    level,
                    level == Level.PERSON ? Set.of() : firstValues(formula),
                    data -> read.apply(
                            ofTime
                                    ? CovariateHistory.ofTime(data, values(formula, data))
                                    : new CovariateHistory(data, values(formula, data), lag)));
        }
    }

    private static Covariate.Values values(Expression formula, Dataset data) {
        return (person, t) ->
                formula.evaluate(leaf -> data.covariate(person, t, ((Expression.CovariateValue) leaf).index()));
    }

    /** A formula's covariates on the first occasion of the series. */
    private static Set<Covariate.Input> firstValues(Expression formula) {
        return formula.leaves().stream()
                .map(leaf ->
                        new Covariate.Input(((Expression.CovariateValue) leaf).index(), Integer.MAX_VALUE, true, true))
                .collect(Collectors.toSet());
    }

    private Expression add(
            String name, Level level, Set<Covariate.Input> inputs, Function<Dataset, Covariate.Values> values) {
        Covariate covariate = new Covariate(name, level, new Column(name, inputs, values));
        if (!covariates.contains(covariate)) {
            covariates.add(covariate);
        }
        return new Expression.CovariateValue(covariates.indexOf(covariate));
    }
}
