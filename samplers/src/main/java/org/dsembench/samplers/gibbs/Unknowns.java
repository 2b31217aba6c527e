package org.dsembench.samplers.gibbs;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.gibbs.conditional.Caches;
import org.dsembench.samplers.gibbs.conditional.Centring;
import org.dsembench.samplers.gibbs.conditional.GibbsKernels;
import org.dsembench.samplers.gibbs.conditional.GibbsMemory;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Point;

/**
 * One Gibbs chain's unknowns, read and written as {@link Point}s. The memory differs from a point in three ways: it numbers
 * the participants by their lanes, it may hold effects for deviates, and it holds centred responses for their within parts.
 */
final class Unknowns {
    final GibbsKernels kernels;
    final GibbsMemory memory;
    final Caches caches;
    private final Model model;
    private final Dataset data;
    private final Centring centring;

    Unknowns(GibbsKernels kernels, UniformRandomProvider random) {
        this.kernels = kernels;
        model = kernels.problem().model();
        data = kernels.problem().data();
        memory = new GibbsMemory(kernels, random);
        caches = new Caches(memory);
        centring = new Centring(model, data, kernels.scheme().form());
    }

    /** Sets the parameters and deviates from a point whose participants are in the order of their lanes. */
    void start(Point byLane) {
        memory.set(centring.toSlots(byLane));
        caches.everythingChanged();
    }

    Point point() {
        return kernels.lanes().toOriginalOrder(pointByLane());
    }

    Point pointWithStates() {
        caches.requireStates();
        Point byLane = pointByLane();
        Evaluator values = new Evaluator(model, data, byLane);
        double[][] states = new double[model.variables().size()][data.participants() * data.occasions()];
        Arrays.stream(states).forEach(row -> Arrays.fill(row, Double.NaN));
        int[] indicators = model.indicators();
        for (int u = 0; u < indicators.length; u++) {
            for (int lane = 0; lane < data.participants(); lane++) {
                for (int t = 0; t < data.length(lane); t++) {
                    states[indicators[u]][index(lane, t)] =
                            data.response(lane, t, u) - between(values, indicators[u], lane, t);
                }
            }
        }
        kernels.forEachUnknownCell((variable, lane, t) -> states[variable][index(lane, t)] =
                memory.cells().get(memory.cell(variable, lane, t)) - offset(values, variable, lane, t));
        return kernels.lanes().toOriginalOrder(byLane).withStates(states);
    }

    void set(Point point) {
        requireValid(point);
        Point byLane = kernels.lanes().toLaneOrder(point);
        start(byLane);
        if (point.states().length > 0) {
            Evaluator values = new Evaluator(model, data, byLane);
            kernels.forEachUnknownCell((variable, lane, t) -> memory.cells()
                    .set(
                            memory.cell(variable, lane, t),
                            point.states()[variable][index(lane, t)] + offset(values, variable, lane, t)));
            caches.statesChanged();
        }
    }

    private Point pointByLane() {
        return centring.toDeviates(memory.layout().point(memory.parameters(), memory.position()));
    }

    /** The index of a lane's participant and an occasion in {@link Point#states()}. */
    private int index(int lane, int occasion) {
        return kernels.lanes().person(lane) * data.occasions() + occasion;
    }

    /** A cell's value in memory minus its value in a point. */
    private double offset(Evaluator values, int variable, int lane, int occasion) {
        return model.variables().get(variable).observed()
                ? between(values, variable, lane, occasion) - kernels.centre(variable, lane)
                : 0;
    }

    private double between(Evaluator values, int variable, int lane, int occasion) {
        return values.value(model.variables().get(variable).between(), lane, occasion);
    }

    private void requireValid(Point point) {
        requireShape(
                "parameters",
                new double[][] {point.parameters()},
                1,
                model.parameters().size());
        for (int k = 0; k < point.parameters().length; k++) {
            Parameter parameter = model.parameters().get(k);
            double value = point.parameters()[k];
            if (!Double.isFinite(value)
                    || value < parameter.prior().lower()
                    || value > parameter.prior().upper()) {
                throw new IllegalArgumentException(
                        "%s cannot be set to %s, which its prior rules out".formatted(parameter.name(), value));
            }
        }
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            double[][] deviates = point.deviates(level);
            int units = level == Level.PERSON ? data.participants() : data.occasions();
            requireShape("deviates", deviates, model.effects(level).size(), units);
            for (int effect = 0; effect < deviates.length; effect++) {
                for (double z : deviates[effect]) {
                    requireFinite(z, "deviate", model.effects(level).get(effect).name());
                }
            }
        }
        if (point.states().length > 0) {
            requireShape("states", point.states(), model.variables().size(), data.participants() * data.occasions());
            kernels.forEachUnknownCell((variable, lane, t) -> requireFinite(
                    point.states()[variable][index(lane, t)],
                    "state",
                    model.variables().get(variable).name()));
        }
    }

    private static void requireShape(String what, double[][] values, int rows, int columns) {
        if (values.length != rows || Arrays.stream(values).anyMatch(row -> row.length != columns)) {
            throw new IllegalArgumentException(
                    "the point's %s must be %d by %d for this model and these data".formatted(what, rows, columns));
        }
    }

    private static void requireFinite(double value, String kind, String name) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("a %s of %s cannot be set to %s".formatted(kind, name, value));
        }
    }
}
