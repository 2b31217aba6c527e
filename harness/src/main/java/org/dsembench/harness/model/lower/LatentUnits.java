package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;

/**
 * Checks that something fixes the location and the scale of each ordinal or binary indicator's latent response.
 *
 * <p>Shifting or stretching a latent response together with its thresholds leaves the data's distribution as it is, and so
 * does a change of any latent variable's units. Each is a direction in which the model's formulas change. If the
 * parameters can change the formulas in just that way, nothing but the priors tells the two models apart. That is tested
 * at arbitrary values. The initial equations are left out, since one occasion fixes next to nothing.
 */
final class LatentUnits {
    /** How many arbitrary values of the deviates and covariates every formula is evaluated at. */
    private static final int SETTINGS = 5;

    private static final double DIFFERENCE = 1e-5;
    /** A direction lies in a span if no more than this share of its length is left over. */
    private static final double TOLERANCE = 1e-6;

    private enum Role {
        BETWEEN,
        THRESHOLD,
        INTERCEPT,
        COEFFICIENT,
        SD,
        CORRELATION
    }

    /** A formula in the equation of a variable. {@code parent} is the variable that a coefficient multiplies. */
    private record Part(Expression formula, Role role, int variable, int parent) {}

    private final Model model;
    private final List<Part> parts = new ArrayList<>();
    private final Point point;
    private final Evaluator evaluator;
    private final double[] values;

    private LatentUnits(Model model) {
        this.model = model;
        for (int v = 0; v < model.variables().size(); v++) {
            Variable variable = model.variables().get(v);
            parts.add(new Part(variable.between(), Role.BETWEEN, v, -1));
            parts.add(new Part(variable.equation().intercept(), Role.INTERCEPT, v, -1));
            parts.add(new Part(variable.equation().sd(), Role.SD, v, -1));
            for (Equation.Term term : variable.equation().terms()) {
                parts.add(new Part(term.coefficient(), Role.COEFFICIENT, v, term.variable()));
            }
            if (variable.response() instanceof Response.Ordinal ordinal) {
                for (Expression threshold : ordinal.thresholds()) {
                    parts.add(new Part(threshold, Role.THRESHOLD, v, -1));
                }
            }
        }
        model.correlations().stream()
                .filter(c -> !c.initial())
                .forEach(c -> parts.add(new Part(c.value(), Role.CORRELATION, -1, -1)));

        Random arbitrary = new Random(1);
        point = Point.filled(model, SETTINGS, SETTINGS, 0);
        double[][] covariates = new double[model.covariates().size()][SETTINGS * SETTINGS];
        Stream.of(
                        new double[][] {point.parameters()},
                        point.deviates(Level.PERSON),
                        point.deviates(Level.TIME),
                        covariates)
                .flatMap(Arrays::stream)
                .forEach(row -> Arrays.setAll(row, k -> arbitrary.nextDouble(0.1, 0.6)));
        double[][] responses = new double[model.indicators().length][SETTINGS * SETTINGS];
        evaluator = new Evaluator(model, new Dataset(SETTINGS, SETTINGS, responses, covariates, new BitSet()), point);
        values = evaluate();
    }

    /**
     * Throws if an indicator's location or scale is not identified. {@code places} gives each indicator's line for the
     * error.
     */
    static void requireFixed(Model model, Function<String, SourceLine> places) {
        List<Integer> ordinal = IntStream.range(0, model.variables().size())
                .filter(v -> model.variables().get(v).response() instanceof Response.Ordinal)
                .boxed()
                .toList();
        if (ordinal.isEmpty()) {
            return;
        }
        LatentUnits units = new LatentUnits(model);
        List<double[]> span = units.harmlessDirections();
        for (int v : ordinal) {
            String name = model.variables().get(v).name();
            if (!extend(span, units.shiftWithThresholds(v))) {
                throw places.apply(name)
                        .error(
                                ("nothing identifies the location of the latent response behind %s, since its mean and its thresholds can move together."
                                                + " Fix the mean, as in {fixed: 0, participants: ...}, or fix the thresholds")
                                        .formatted(name));
            } else if (!extend(span, units.stretch(v))) {
                throw places.apply(name)
                        .error(
                                ("nothing identifies the scale of the latent response behind %1$s, since the categories stay the same when it is stretched."
                                                + " Fix its residual SD, as in %1$s ~ normal(..., 1), or fix two or more thresholds")
                                        .formatted(name));
            }
        }
    }

    /** An orthonormal basis of what the parameters can change, and of the changes that leave the responses alone. */
    private List<double[]> harmlessDirections() {
        List<double[]> span = new ArrayList<>();
        double[] parameters = point.parameters();
        for (int k = 0; k < parameters.length; k++) {
            double value = parameters[k];
            parameters[k] = value + DIFFERENCE;
            double[] above = evaluate();
            parameters[k] = value - DIFFERENCE;
            double[] below = evaluate();
            parameters[k] = value;
            extend(span, direction((part, row) -> above[row] - below[row]));
        }
        for (int v = 0; v < model.variables().size(); v++) {
            extend(span, shiftWithin(v));
            if (!model.variables().get(v).observed()) {
                extend(span, stretch(v));
            }
        }
        return span;
    }

    private double[] shiftWithThresholds(int v) {
        return direction((part, row) ->
                part.variable() == v && (part.role() == Role.BETWEEN || part.role() == Role.THRESHOLD) ? 1 : 0);
    }

    /** The direction that adds one to a within-level variable and subtracts it again wherever the variable is used. */
    private double[] shiftWithin(int v) {
        return direction((part, row) -> {
            double own = part.variable() == v ? 1 : 0;
            if (part.role() != Role.INTERCEPT) {
                return part.role() == Role.BETWEEN && model.variables().get(v).observed() ? -own : 0;
            }
            return own
                    - IntStream.range(0, parts.size())
                            .filter(k -> parts.get(k).variable() == part.variable()
                                    && parts.get(k).parent() == v)
                            .mapToDouble(k -> values[k * SETTINGS + row % SETTINGS])
                            .sum();
        });
    }

    private double[] stretch(int v) {
        return direction((part, row) -> values[row] * ((part.variable() == v ? 1 : 0) - (part.parent() == v ? 1 : 0)));
    }

    private double[] evaluate() {
        return direction((part, row) -> evaluator.value(part.formula(), row % SETTINGS, row % SETTINGS));
    }

    /** A number for each formula at each setting. A formula that has no value there takes no part. */
    private double[] direction(ToDoubleBiFunction<Part, Integer> change) {
        return IntStream.range(0, parts.size() * SETTINGS)
                .mapToDouble(row -> change.applyAsDouble(parts.get(row / SETTINGS), row))
                .map(value -> Double.isFinite(value) ? value : 0)
                .toArray();
    }

    /** Adds a direction to an orthonormal basis, unless it lies in the span, and says whether it did. */
    private static boolean extend(List<double[]> basis, double[] direction) {
        double length = Math.sqrt(Structure.dot(direction, direction));
        basis.forEach(earlier -> Structure.add(direction, -Structure.dot(direction, earlier), earlier));
        double left = Math.sqrt(Structure.dot(direction, direction));
        return left > TOLERANCE * length
                && basis.add(Arrays.stream(direction).map(value -> value / left).toArray());
    }
}
