package org.dsembench.harness.catalog.stan.export;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * The within-level model as system matrices and a textbook Kalman filter, which takes one response at a time. The state
 * holds every variable but the {@link SeriesEquations#leaves leaves}, with the lags that are needed.
 */
final class KalmanLines {
    private static final String MATRIX_FILTER = """
            $state = $intercept + $transition * $state;
            $covariance = $transition * $covariance * $transition' + $noise;
            for ($u in 1:$U) {
            if ($observed[$r, $u]) {
            vector[$M] $shared = $covariance * $loading[$u]';
            real $y_variance = $loading[$u] * $shared + $error_variance[$u];
            real $error = $y[$r, $u] - $level[$u] - $loading[$u] * $state;
            vector[$M] $gain = $shared / $y_variance;
            target += -0.5 * (log($y_variance) + square($error) / $y_variance);
            $state += $gain * $error;
            $covariance -= $gain * $shared';
            }
            }""";

    /** Stan is many times as fast on scalars as on matrices of one element. */
    private static final String SCALAR_FILTER = """
            $state[1] = $intercept[1] + $transition[1, 1] * $state[1];
            $covariance[1, 1] = square($transition[1, 1]) * $covariance[1, 1] + $noise[1, 1];
            for ($u in 1:$U) {
            if ($observed[$r, $u]) {
            real $shared = $covariance[1, 1] * $loading[$u, 1];
            real $y_variance = $loading[$u, 1] * $shared + $error_variance[$u];
            real $error = $y[$r, $u] - $level[$u] - $loading[$u, 1] * $state[1];
            real $gain = $shared / $y_variance;
            target += -0.5 * (log($y_variance) + square($error) / $y_variance);
            $state[1] += $gain * $error;
            $covariance[1, 1] -= $gain * $shared;
            }
            }""";

    private final Model model;
    private final SeriesEquations series;
    private final StanFormulas formulas;
    private final List<Integer> leaves;
    private final List<Integer> inState = new ArrayList<>();
    private final List<Element> state = new ArrayList<>();
    private final boolean simultaneous;

    private record Element(int variable, int lag) {}

    KalmanLines(SeriesEquations series, StanFormulas formulas) {
        model = series.model();
        this.formulas = formulas;
        this.series = series;
        leaves = new ArrayList<>(series.leaves());
        if (leaves.size() == model.variables().size()) {
            // A filter needs a state.
            leaves.remove(0);
        }
        int[] lags = new int[model.variables().size()];
        for (int v = 0; v < lags.length; v++) {
            // A leaf reads this occasion's state, and the others read the last one's.
            int ahead = leaves.contains(v) ? 0 : 1;
            terms(v).forEach(term -> lags[term.variable()] = Math.max(lags[term.variable()], term.lag() - ahead));
        }
        IntStream.range(0, lags.length).filter(v -> !leaves.contains(v)).forEach(inState::add);
        inState.forEach(v -> IntStream.rangeClosed(0, lags[v]).forEach(lag -> state.add(new Element(v, lag))));
        simultaneous = inState.stream().flatMap(this::terms).anyMatch(term -> term.lag() == 0);
    }

    WithinLevel write() {
        List<String> person = new ArrayList<>("""
                // state = intercept + transition * (the last state) + normal(0, noise)
                // y = level + loading * state + normal(0, error_variance)
                vector[$M] $intercept;
                matrix[$M, $M] $transition;
                matrix[$M, $M] $noise;
                vector[$U] $level;
                matrix[$U, $M] $loading;
                vector[$U] $error_variance;
                vector[$M] $state;
                matrix[$M, $M] $covariance;""".lines().toList());
        if (simultaneous) {
            person.add("matrix[$M, $M] $total;  // of the effects on the same occasion");
        }
        List<String> occasion = new ArrayList<>(
                List.of("if ($t == 1) {", "$state = rep_vector(0, $M);", "$covariance = rep_matrix(0, $M, $M);", "}"));
        List<Expression> stateFormulas = Stream.concat(
                        slopesAndSds(inState), model.correlations().stream().map(Correlation::value))
                .toList();
        occasion.addAll(whileChanging(stateFormulas.stream(), transition()));
        occasion.addAll(whileChanging(slopesAndSds(leaves), measurement()));
        Stream<Expression> means = IntStream.range(0, model.variables().size())
                .boxed()
                .flatMap(v -> Stream.concat(
                        series.of(v).map(Equation::intercept),
                        Stream.of(model.variables().get(v).between())));
        occasion.addAll(whileChanging(
                Stream.concat(means, simultaneous ? stateFormulas.stream() : Stream.empty()), intercepts()));
        occasion.addAll(
                (state.size() == 1 ? SCALAR_FILTER : MATRIX_FILTER).lines().toList());
        String contents = state.stream()
                .map(element -> element.lag == 0
                        ? name(element.variable)
                        : "lag(" + name(element.variable) + ", " + element.lag + ")")
                .collect(Collectors.joining(", "));
        return new WithinLevel(
                List.of("int $M = " + state.size() + ";  " + StanNames.comment("The state is " + contents)),
                List.of(),
                List.of(),
                person,
                occasion);
    }

    /** Sets some of the matrices: on every occasion if their formulas change with time, and else only as a series starts. */
    private List<String> whileChanging(Stream<Expression> used, List<String> statements) {
        boolean always = formulas.reach(used) == StanFormulas.Reach.OCCASION;
        return StanFormulas.braced(always ? "" : "if ($position[$t] <= " + series.lastPosition() + ") ", statements);
    }

    private List<String> transition() {
        boolean correlated = !model.correlations().isEmpty();
        List<String> lines = new ArrayList<>(List.of("vector[$M] $sds = rep_vector(0, $M);"));
        if (correlated) {
            lines.add("matrix[$M, $M] $correlation = diag_matrix(rep_vector(1, $M));");
        }
        if (simultaneous) {
            lines.add("matrix[$M, $M] $direct = rep_matrix(0, $M, $M);");
        }
        lines.add("$transition = rep_matrix(0, $M, $M);");
        for (int v : inState) {
            lines.add(StanNames.comment(name(v)));
            lines.addAll(formulas.byPosition(position -> {
                Equation equation = series.at(v, position);
                List<String> row = new ArrayList<>();
                merged(equation)
                        .forEach((from, coefficient) -> row.add(entry(
                                from.lag == 0 ? "$direct" : "$transition",
                                slot(v, 0),
                                slot(from.variable, Math.max(0, from.lag - 1)),
                                formulas.of(coefficient))));
                row.add("$sds[" + slot(v, 0) + "] = " + formulas.of(equation.sd()) + ";");
                return row;
            }));
        }
        state.stream()
                .filter(element -> element.lag > 0)
                .forEach(element -> lines.add(entry(
                        "$transition",
                        slot(element.variable, element.lag),
                        slot(element.variable, element.lag - 1),
                        "1")));
        lines.addAll(formulas.byPosition(this::correlations));
        lines.add(
                correlated
                        ? "$noise = tcrossprod(diag_pre_multiply($sds, cholesky_decompose($correlation)));"
                        : "$noise = diag_matrix(square($sds));");
        if (simultaneous) {
            lines.addAll(List.of(
                    "$total = inverse(diag_matrix(rep_vector(1, $M)) - $direct);",
                    "$transition = $total * $transition;",
                    "$noise = $total * $noise * $total';"));
        }
        return lines;
    }

    private List<String> correlations(int position) {
        List<String> lines = new ArrayList<>();
        for (Correlation c : series.correlationsAt(position)) {
            int first = slot(c.first(), 0);
            int second = slot(c.second(), 0);
            lines.add(entry("$correlation", first, second, formulas.of(c.value())));
            lines.add(entry("$correlation", second, first, "$correlation[" + first + ", " + second + "]"));
        }
        return lines;
    }

    private List<String> measurement() {
        List<String> lines =
                new ArrayList<>(List.of("$loading = rep_matrix(0, $U, $M);", "$error_variance = rep_vector(0, $U);"));
        for (int v : model.indicators()) {
            int u = series.column(v);
            lines.add(StanNames.comment(name(v)));
            if (!leaves.contains(v)) {
                lines.add(entry("$loading", u, slot(v, 0), "1"));
                continue;
            }
            lines.addAll(formulas.byPosition(position -> {
                Equation equation = series.at(v, position);
                List<String> row = new ArrayList<>();
                merged(equation)
                        .forEach((from, coefficient) ->
                                row.add(entry("$loading", u, slot(from.variable, from.lag), formulas.of(coefficient))));
                row.add("$error_variance[" + u + "] = square(" + formulas.of(equation.sd()) + ");");
                return row;
            }));
        }
        return lines;
    }

    private List<String> intercepts() {
        List<String> lines = new ArrayList<>(List.of("$intercept = rep_vector(0, $M);"));
        for (int v = 0; v < model.variables().size(); v++) {
            int variable = v;
            lines.addAll(formulas.byPosition(position ->
                    intercepts(variable, series.at(variable, position).intercept())));
        }
        if (simultaneous) {
            lines.add("$intercept = $total * $intercept;");
        }
        return lines;
    }

    private List<String> intercepts(int v, Expression intercept) {
        List<String> lines = new ArrayList<>();
        Variable variable = model.variables().get(v);
        if (!leaves.contains(v) && !intercept.is(0)) {
            lines.add("$intercept[" + slot(v, 0) + "] = " + formulas.of(intercept) + ";");
        }
        if (variable.observed()) {
            Expression level = leaves.contains(v) ? variable.between().plus(intercept) : variable.between();
            lines.add("$level[" + series.column(v) + "] = " + formulas.of(level) + ";");
        }
        return lines;
    }

    private static Map<Element, Expression> merged(Equation equation) {
        Map<Element, Expression> coefficients = new LinkedHashMap<>();
        equation.terms()
                .forEach(term -> coefficients.merge(
                        new Element(term.variable(), term.lag()), term.coefficient(), Expression::plus));
        return coefficients;
    }

    private Stream<Equation.Term> terms(int variable) {
        return series.of(variable).flatMap(equation -> equation.terms().stream());
    }

    private Stream<Expression> slopesAndSds(List<Integer> variables) {
        return variables.stream()
                .flatMap(v -> Stream.concat(
                        terms(v).map(Equation.Term::coefficient), series.of(v).map(Equation::sd)));
    }

    private int slot(int variable, int lag) {
        return state.indexOf(new Element(variable, lag)) + 1;
    }

    private String name(int variable) {
        return model.variables().get(variable).name();
    }

    private static String entry(String matrix, int row, int column, String value) {
        return matrix + "[" + row + ", " + column + "] = " + value + ";";
    }
}
