package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/** Checks what no single equation shows: the size of the state, cycles, and indicators that have no density. */
final class Structure {
    private final Model model;
    private final List<Variable> variables;
    private final BiFunction<Variable, Integer, SourceLine> places;

    private Structure(Model model, BiFunction<Variable, Integer, SourceLine> places) {
        this.model = model;
        this.variables = model.variables();
        this.places = places;
    }

    /**
     * Throws if a check fails. {@code places} gives the line of a variable's equation at a position in the series, for
     * the error.
     */
    static void check(Model model, BiFunction<Variable, Integer, SourceLine> places) {
        Structure structure = new Structure(model, places);
        structure.checkSize();
        for (int position = 0; position <= model.maximumLag(); position++) {
            boolean[] cleared = new boolean[model.variables().size()];
            for (int v = 0; v < cleared.length; v++) {
                structure.checkCycles(v, position, new ArrayList<>(), cleared);
            }
            structure.checkDensity(position);
        }
    }

    private void checkSize() {
        int[] remembered = new int[variables.size()];
        for (Variable variable : variables) {
            SourceLine place = places.apply(variable, Integer.MAX_VALUE);
            for (Equation.Term term : variable.equation().terms()) {
                remembered[term.variable()] = Math.max(remembered[term.variable()], term.lag());
            }
            ModelLimit.STATES.check(Arrays.stream(remembered).sum(), place);
            ModelLimit.AUGMENTED_STATES.check((long) variable.equation().maximumLag() * variables.size(), place);
        }
    }

    private void checkCycles(int v, int position, List<Integer> path, boolean[] cleared) {
        if (path.contains(v)) {
            List<String> cycle = new ArrayList<>();
            path.subList(path.indexOf(v), path.size())
                    .forEach(member -> cycle.add(variables.get(member).name()));
            cycle.add(variables.get(v).name());
            Collections.reverse(cycle);
            throw places.apply(variables.get(path.get(path.size() - 1)), position)
                    .error("the same-occasion effects " + String.join(" -> ", cycle) + " form a cycle, which is"
                            + " outside the DSEM of equation 2.4 in the paper. Is a lag() missing?");
        } else if (!cleared[v]) {
            path.add(v);
            for (Equation.Term term : variables.get(v).at(position).terms()) {
                if (term.lag() == 0) {
                    checkCycles(term.variable(), position, path, cleared);
                }
            }
            path.remove(path.size() - 1);
            cleared[v] = true;
        }
    }

    /**
     * Checks, at arbitrary coefficients, that no indicator is an exact function of the other indicators and the past.
     */
    private void checkDensity(int position) {
        Random arbitrary = new Random(1);
        double[][] loadings = new double[variables.size()][variables.size()];
        for (int v : model.orderAt(position)) {
            Equation equation = variables.get(v).at(position);
            loadings[v][v] = equation.isExact() ? 0 : 1;
            for (Equation.Term term : equation.terms()) {
                if (term.lag() == 0) {
                    double coefficient = term.coefficient() instanceof Expression.Constant constant
                            ? constant.value()
                            : 0.5 + arbitrary.nextDouble();
                    add(loadings[v], coefficient, loadings[term.variable()]);
                }
            }
        }
        if (Arrays.stream(model.indicators())
                .noneMatch(v -> variables.get(v).at(position).isExact())) {
            return;
        }
        List<double[]> basis = new ArrayList<>();
        for (int v : model.orderAt(position)) {
            if (variables.get(v).observed()) {
                double[] row = loadings[v].clone();
                basis.forEach(earlier -> add(row, -dot(row, earlier) / dot(earlier, earlier), earlier));
                if (!(dot(row, row) > 1e-20 * dot(loadings[v], loadings[v]))) {
                    throw places.apply(variables.get(v), position)
                            .error("the indicator " + variables.get(v).name() + " follows exactly from other"
                                    + " indicators and the past, so the likelihood is not defined. Give it a residual");
                }
                basis.add(row);
            }
        }
    }

    static void add(double[] target, double factor, double[] row) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * row[i];
        }
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
