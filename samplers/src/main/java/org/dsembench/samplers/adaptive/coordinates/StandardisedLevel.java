package org.dsembench.samplers.adaptive.coordinates;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.compile.layout.LaneAssignment;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;

/** One chain's {@link Standardisation} of one level. A unit is a participant, or else a timepoint. */
final class StandardisedLevel {
    private final Standardisation kernels;
    private final int units;
    private final LaneAssignment lanes;

    /** Where the standardised deviates start in a position. */
    private final int base;

    private final int groups;
    private final int stride;
    private final Frame frame;
    private final double[] deviates;
    private final LaneArray constants;
    private final double[] logPriors;

    StandardisedLevel(Standardisation kernels, Dataset data, Layout layout, double[] inputs, double[] inputGradient) {
        this.kernels = kernels;
        base = kernels.level == Level.PERSON ? layout.personBase() : layout.timeBase();
        units = data.units(kernels.level);
        lanes = kernels.level == Level.PERSON ? layout.lanes() : LaneAssignment.asGiven(units);
        groups = Lanes.slotsFor(units);
        stride = kernels.size * Lanes.WIDTH;
        deviates = Lanes.allocate(size());
        logPriors = Lanes.allocate((long) groups * Lanes.WIDTH);
        frame = new Frame(kernels.graph);
        constants = frame.allocate(kernels.constants, groups);
        frame.bind(kernels.inputs, inputs, 0, 0);
        frame.bind(kernels.inputGradient, inputGradient, Lanes.ORIGIN, 0);
        frame.bind(kernels.deviates, deviates, Lanes.ORIGIN, stride);
        frame.bind(kernels.deviateGradient, new LaneArray(kernels.stages.size() > 1 ? size() : 0), stride);
        frame.bind(kernels.values, logPriors, Lanes.ORIGIN, Lanes.WIDTH);
        for (int lane = 0; lane < groups * Lanes.WIDTH; lane++) {
            int unit = lanes.person(Math.min(lane, units - 1));
            setLane(kernels.weight, lane, lane < units ? 1 : 0);
            for (Map.Entry<Integer, Node> covariate : kernels.covariates.entrySet()) {
                boolean person = kernels.level == Level.PERSON;
                setLane(
                        covariate.getValue(),
                        lane,
                        data.covariate(person ? unit : 0, person ? 0 : unit, covariate.getKey()));
            }
        }
    }

    Level level() {
        return kernels.level;
    }

    int units() {
        return units;
    }

    int effects() {
        return kernels.size;
    }

    /** The level's effects, in the blocks that are standardised together. */
    List<List<Integer>> blocks() {
        return kernels.blocks;
    }

    /** The inputs that the likelihood uses directly, and not only through the effects. */
    List<Integer> directInputs() {
        return kernels.direct;
    }

    /** The number of elements that the level takes in a position. */
    int size() {
        return groups * stride;
    }

    /** Where a unit's effect lies, from the start of the level's elements. */
    int index(int unit, int effect) {
        return Lanes.index(lanes.lane(unit), effect, stride);
    }

    /** Where some effects lie in a position, by unit. */
    int[][] coordinatesByUnit(List<Integer> effects) {
        return IntStream.range(0, units)
                .mapToObj(unit -> effects.stream()
                        .mapToInt(effect -> base + index(unit, effect))
                        .toArray())
                .toArray(int[][]::new);
    }

    /** Where all units lie in a position, by effect. */
    int[][] coordinatesByEffect() {
        return IntStream.range(0, kernels.size)
                .mapToObj(effect -> IntStream.range(0, units)
                        .map(unit -> base + index(unit, effect))
                        .toArray())
                .toArray(int[][]::new);
    }

    /** Says where {@link #forward} writes the effects, and where {@link #reverse} reads their gradient. */
    void bindEffects(double[] effects, double[] gradient, int at) {
        frame.bind(kernels.effects, effects, at, stride);
        frame.bind(kernels.effectGradient, gradient, at, stride);
    }

    /** Sets an element of a unit's H, for two effects of one block. */
    void setCurvature(int unit, int first, int second, double value) {
        set(kernels.curvature(first, second), unit, value);
    }

    /** Sets an element of a unit's C, whose columns are the {@link #directInputs}. */
    void setCoupling(int unit, int effect, int column, double value) {
        set(kernels.coupling(effect, column), unit, value);
    }

    /** Sets an element of a unit's h. */
    void setIntercept(int unit, int effect, double value) {
        set(kernels.intercept(effect), unit, value);
    }

    /** The memory of every unit's H, C and h, and of values that no fit changes. */
    LaneArray constants() {
        return constants;
    }

    /** Computes the deviates and effects, and returns the deviates' log prior plus the log Jacobian. */
    double forward(double[] position) {
        if (stride == 0) {
            return 0;
        }
        frame.bind(kernels.standardised, position, base, stride);
        for (Standardisation.Stage stage : kernels.stages) {
            stage.forward().run(frame, groups);
        }
        return Lanes.sum(logPriors, Lanes.ORIGIN, groups * Lanes.WIDTH);
    }

    /** A unit's term of the sum that {@link #forward} last returned. */
    double logPrior(int unit) {
        return logPriors[Lanes.ORIGIN + lanes.lane(unit)];
    }

    /** The z that {@link #forward} last computed. */
    double deviate(int unit, int effect) {
        return deviates[Lanes.ORIGIN + index(unit, effect)];
    }

    /** Takes the gradient with respect to the effects back through the latest {@link #forward}, by the chain rule. */
    void reverse(double[] gradient) {
        if (stride > 0) {
            frame.bind(kernels.standardisedGradient, gradient, base, stride);
            for (int stage = kernels.stages.size() - 1; stage >= 0; stage--) {
                kernels.stages.get(stage).reverse().run(frame, groups);
            }
        }
    }

    /** Writes the position that gives a point's deviates. */
    void invert(Point point, double[] position) {
        Arrays.fill(deviates, 0);
        for (int effect = 0; effect < kernels.size; effect++) {
            for (int unit = 0; unit < units; unit++) {
                deviates[Lanes.ORIGIN + index(unit, effect)] = point.deviates(kernels.level)[effect][unit];
            }
        }
        frame.bind(kernels.standardised, position, base, stride);
        kernels.inverse.run(frame, groups);
    }

    void copyDeviatesTo(Point point) {
        for (int effect = 0; effect < kernels.size; effect++) {
            for (int unit = 0; unit < units; unit++) {
                point.deviates(kernels.level)[effect][unit] = deviate(unit, effect);
            }
        }
    }

    private void set(Node constant, int unit, double value) {
        setLane(constant, lanes.lane(unit), value);
    }

    private void setLane(Node constant, int lane, double value) {
        constants.set(Lanes.index(lane, 0, kernels.constants.size()) + constant.offset(), value);
    }
}
