package org.dsembench.harness.catalog.stan.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * The within-level model with its states as parameters, one sampling statement for each equation. Every variable but the
 * {@link SeriesEquations#leaves leaves} is a vector with an element for each row of the data.
 */
final class JointLines {
    private final Model model;
    private final SeriesEquations series;
    private final StanFormulas formulas;
    private final List<ExactIndicators> exact;
    private final Set<Integer> leaves;
    private final List<String> vectors;
    private final Map<Integer, Partial> partial = new TreeMap<>();

    /**
     * A variable that is sampled on some rows only: a response where it is missing, or a state where it is not
     * determined.
     *
     * @param condition the Stan expression that is true on those rows
     * @param values the parameter that holds them, in order
     */
    private record Partial(String condition, String values, String size, String used) {
        List<String> take(String target, String minusBetween) {
            return List.of(used + " += 1;", target + " = " + values + "[" + used + "]" + minusBetween + ";");
        }
    }

    JointLines(SeriesEquations series, StanFormulas formulas, StanNames names) {
        model = series.model();
        this.formulas = formulas;
        this.series = series;
        exact = series.positions()
                .mapToObj(position -> new ExactIndicators(series, position))
                .toList();
        leaves = series.leaves();
        leaves.removeIf(v -> series.of(v).anyMatch(Equation::isExact));
        vectors = model.variables().stream()
                .map(variable -> names.claim(variable.name()))
                .toList();
        for (int v = 0; v < vectors.size(); v++) {
            Variable variable = model.variables().get(v);
            int[] sampled = sampledAt(v);
            if (variable.observed() ? !leaves.contains(v) : sampled.length > 0 && sampled.length < exact.size()) {
                String stem = variable.name() + (variable.observed() ? "_missing" : "_free");
                String condition = variable.observed()
                        ? "!" + observed(v)
                        : Arrays.stream(sampled)
                                .mapToObj(at -> "$position[$t] " + (at == series.lastPosition() ? ">= " : "== ") + at)
                                .collect(Collectors.joining(" || "));
                partial.put(
                        v,
                        new Partial(
                                condition, names.claim(stem), names.claim("n_" + stem), names.claim("used_" + stem)));
            }
        }
    }

    WithinLevel write() {
        List<String> counts = new ArrayList<>();
        List<String> parameters = new ArrayList<>();
        List<String> locals = new ArrayList<>();
        List<String> occasion = new ArrayList<>();
        for (int v = 0; v < vectors.size(); v++) {
            Partial partly = partial.get(v);
            if (!leaves.contains(v)) {
                boolean sampled = partly == null && sampledAt(v).length > 0;
                (sampled ? parameters : locals).add("vector[$R] " + vectors.get(v) + ";");
            }
            if (partly != null) {
                counts.add("int " + partly.size + " = 0;");
                parameters.add("vector[" + partly.size + "] " + partly.values + ";");
                locals.add("int " + partly.used + " = 0;");
                int variable = v;
                occasion.addAll(formulas.block(() -> fill(variable, partly)));
            }
        }
        if (!partial.isEmpty()) {
            counts.addAll(StanProgram.forEachRow(
                    List.of(),
                    partial.values().stream()
                            .map(partly -> "if (" + partly.condition + ") " + partly.size + " += 1;")
                            .toList()));
        }
        occasion.addAll(formulas.byPosition(this::determined));
        occasion.addAll(formulas.byPosition(this::densities));
        for (int v : leaves) {
            occasion.addAll(formulas.byPosition(position -> List.of(leaf(v, position))));
        }
        return new WithinLevel(counts, parameters, locals, List.of(), occasion);
    }

    /** The positions at which a latent variable is a parameter. */
    private int[] sampledAt(int variable) {
        return series.positions()
                .filter(position -> !exact.get(position).determines(variable))
                .toArray();
    }

    private List<String> fill(int v, Partial partly) {
        Variable variable = model.variables().get(v);
        String minusBetween = variable.between().is(0) ? "" : " - (" + formulas.of(variable.between()) + ")";
        List<String> lines = new ArrayList<>(List.of("if (" + partly.condition + ") {"));
        lines.addAll(partly.take(value(v, 0), minusBetween));
        if (variable.observed()) {
            lines.addAll(List.of("} else {", value(v, 0) + " = " + response(v) + minusBetween + ";"));
        }
        lines.add("}");
        return lines;
    }

    /** The latent variables that follow from the indicators, and then those that follow from their own equations. */
    private List<String> determined(int position) {
        ExactIndicators solved = exact.get(position);
        List<String> lines = new ArrayList<>();
        solved.loadings().forEach((latent, loading) -> {
            lines.add(value(latent, 0) + " = " + mean(solved.solution(latent)) + ";");
            if (!(loading instanceof Expression.Constant)) {
                lines.add("target += -0.5 * log(square(" + formulas.of(loading) + "));  // the Jacobian");
            }
        });
        for (int v : series.orderAt(position)) {
            if (!model.variables().get(v).observed() && series.at(v, position).isExact()) {
                lines.add(value(v, 0) + " = " + mean(series.at(v, position)) + ";");
            }
        }
        return lines;
    }

    private List<String> densities(int position) {
        List<String> lines = new ArrayList<>();
        for (List<Integer> group : groups(position)) {
            Equation first = series.at(group.get(0), position);
            lines.add(
                    group.size() > 1
                            ? correlated(group, position)
                            : value(group.get(0), 0) + " ~ normal(" + mean(first) + ", " + formulas.of(first.sd())
                                    + ");");
        }
        return lines;
    }

    /** The variables with residuals, other than leaves, gathered where these are correlated. */
    private List<List<Integer>> groups(int position) {
        int[] labels = IntStream.range(0, vectors.size()).toArray();
        for (Correlation c : series.correlationsAt(position)) {
            int from = labels[c.second()];
            int to = labels[c.first()];
            Arrays.setAll(labels, v -> labels[v] == from ? to : labels[v]);
        }
        return List.copyOf(IntStream.range(0, labels.length)
                .filter(v -> !leaves.contains(v) && !series.at(v, position).isExact())
                .boxed()
                .collect(Collectors.groupingBy(v -> labels[v], LinkedHashMap::new, Collectors.toList()))
                .values());
    }

    private String correlated(List<Integer> group, int position) {
        Map<Set<Integer>, Expression> values = new HashMap<>();
        series.correlationsAt(position).stream()
                .filter(c -> group.contains(c.first()))
                .forEach(c -> values.put(Set.of(c.first(), c.second()), c.value()));
        String matrix = row(
                group,
                a -> row(
                        group,
                        b -> a.equals(b) ? "1" : formulas.of(values.getOrDefault(Set.of(a, b), Expression.of(0)))));
        String sds = row(group, v -> formulas.of(series.at(v, position).sd()));
        String factor = formulas.declare(
                "matrix[" + group.size() + ", " + group.size() + "]",
                "factor_" + model.variables().get(group.get(0)).name(),
                "diag_pre_multiply(" + sds + ", cholesky_decompose(" + matrix + "))",
                formulas.reach(Stream.concat(
                        values.values().stream(),
                        group.stream().map(v -> series.at(v, position).sd()))));
        return "target += multi_normal_cholesky_lpdf(" + row(group, v -> value(v, 0)) + " | "
                + row(group, v -> mean(series.at(v, position))) + ", " + factor + ");";
    }

    private String leaf(int v, int position) {
        Equation equation = series.at(v, position);
        Expression level = model.variables().get(v).between().plus(equation.intercept());
        return "if (" + observed(v) + ") " + response(v) + " ~ normal("
                + mean(new Equation(level, equation.terms(), equation.sd())) + ", " + formulas.of(equation.sd()) + ");";
    }

    private static String row(List<Integer> group, Function<Integer, String> element) {
        return group.stream().map(element).collect(Collectors.joining(", ", "[", "]"));
    }

    private String mean(Equation equation) {
        return formulas.linear(equation.intercept(), equation.terms(), term -> value(term.variable(), term.lag()));
    }

    private String value(int variable, int lag) {
        return vectors.get(variable) + (lag == 0 ? "[$r]" : "[$r - " + lag + "]");
    }

    private String response(int variable) {
        return "$y[$r, " + series.column(variable) + "]";
    }

    private String observed(int variable) {
        return "$observed[$r, " + series.column(variable) + "]";
    }
}
