package org.dsembench.samplers.adaptive;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.density.Conditional;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.density.Layout;
import org.dsembench.samplers.kernel.Lanes;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/** The marginal posterior in the coordinates of each parameter's {@link Axis} and each level's standardised deviates. */
final class StandardisedDensity implements Density {
    final Blueprint blueprint;
    final Axis[] axes;
    final Units persons;
    final Units times;

    /** The likelihood, and its arguments at the latest position. */
    final Conditional likelihood;

    final Layout layout;
    final double[] parameters;
    final double[] effects;

    /** As {@link Standardisation#inputs}. */
    final double[] inputs;

    private final double[] effectGradient;
    private final double[] inputGradient;
    private final double[] timeEffects;
    private final double[] timeGradient;
    private final BitSet active = new BitSet();

    StandardisedDensity(Blueprint blueprint) {
        this.blueprint = blueprint;
        Model model = blueprint.problem().model();
        Dataset data = blueprint.problem().data();
        likelihood = blueprint.likelihood().conditional();
        layout = blueprint.likelihood().layout();
        axes = model.parameters().stream()
                .map(parameter -> new Axis.Plain(parameter.prior()))
                .toArray(Axis[]::new);
        parameters = new double[axes.length];
        effects = new double[layout.dimension()];
        effectGradient = new double[layout.dimension()];
        inputs = new double[axes.length + model.timeEffects().size()];
        inputGradient = Lanes.allocate((long) inputs.length * Lanes.WIDTH);
        persons = new Units(blueprint.persons(), data, layout.personBase(), inputs, inputGradient);
        times = new Units(blueprint.times(), data, layout.timeBase(), inputs, inputGradient);
        timeEffects = Lanes.allocate(times.size());
        timeGradient = Lanes.allocate(times.size());
        persons.bindEffects(effects, effectGradient, layout.personBase());
        times.bindEffects(timeEffects, timeGradient, Lanes.ORIGIN);
        active.set(layout.parameter(0), layout.parameter(axes.length));
        for (Units units : List.of(persons, times)) {
            for (int effect = 0; effect < units.code.size; effect++) {
                Arrays.stream(coordinates(units, effect)).forEach(active::set);
            }
        }
    }

    /** The coordinates of one effect, by unit. */
    static int[] coordinates(Units units, int effect) {
        return IntStream.range(0, units.count)
                .map(unit -> units.base + units.index(unit, effect))
                .toArray();
    }

    @Override
    public int dimension() {
        return Layout.padded(times.base + times.size() - Lanes.ORIGIN);
    }

    @Override
    public boolean isIdle(int coordinate) {
        return !active.get(coordinate);
    }

    @Override
    public double evaluate(double[] position, double[] gradient) {
        double total = locate(position) + likelihood.evaluate(parameters, effects, effectGradient);
        Arrays.fill(inputGradient, 0);
        persons.reverse(gradient);
        for (int effect = 0; effect < times.code.size; effect++) {
            double throughMean = inputSlope(axes.length + effect) / times.count;
            for (int t = 0; t < times.count; t++) {
                timeGradient[Lanes.ORIGIN + times.index(t, effect)] =
                        effectGradient[layout.deviate(Level.TIME, effect, t)] + throughMean;
            }
        }
        times.reverse(gradient);
        for (int k = 0; k < axes.length; k++) {
            int at = layout.parameter(k);
            gradient[at] = axes[k].slope(position[at], parameters[k], effectGradient[at] + inputSlope(k));
        }
        return total;
    }

    /** The log density without its gradient, at about a third of the cost. */
    double value(double[] position) {
        return locate(position) + likelihood.value(parameters, effects);
    }

    /** The terms of the latest log density that depend on one participant's coordinates. */
    double participant(int person) {
        return persons.value(person) + likelihood.participant(person);
    }

    /** Computes the likelihood's arguments, and returns the log prior density of the position. */
    double locate(double[] position) {
        constrain(position);
        double total = locateTimes(position) + persons.forward(position);
        for (int k = 0; k < axes.length; k++) {
            total += axes[k].logDensity(position[layout.parameter(k)], parameters[k]);
        }
        return total;
    }

    void record(double[] position, Chain chain) {
        constrain(position);
        chain.add(parameters, () -> point(position));
    }

    Point point(double[] position) {
        locate(position);
        Point point = Point.filled(blueprint.problem().model(), persons.count, times.count, 0);
        System.arraycopy(parameters, 0, point.parameters(), 0, parameters.length);
        persons.copyDeviatesTo(point);
        times.copyDeviatesTo(point);
        return point;
    }

    double[] position(Point point) {
        double[] position = new double[dimension()];
        for (int k = 0; k < axes.length; k++) {
            position[layout.parameter(k)] = axes[k].coordinate(point.parameters()[k]);
        }
        constrain(position);
        times.invert(point, position);
        locateTimes(position);
        persons.invert(point, position);
        return position;
    }

    private void constrain(double[] position) {
        for (int k = 0; k < axes.length; k++) {
            parameters[k] = axes[k].value(position[layout.parameter(k)]);
            inputs[k] = parameters[k];
        }
    }

    private double locateTimes(double[] position) {
        double total = times.forward(position);
        for (int effect = 0; effect < times.code.size; effect++) {
            double sum = 0;
            for (int t = 0; t < times.count; t++) {
                double value = timeEffects[Lanes.ORIGIN + times.index(t, effect)];
                effects[layout.deviate(Level.TIME, effect, t)] = value;
                sum += value;
            }
            inputs[axes.length + effect] = sum / times.count;
        }
        return total;
    }

    private double inputSlope(int input) {
        return Lanes.sum(inputGradient, Lanes.ORIGIN + input * Lanes.WIDTH);
    }
}
