package org.dsembench.samplers.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dsembench.samplers.kernel.Frame;
import org.dsembench.samplers.kernel.Lanes;
import org.dsembench.samplers.kernel.Node;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;

/** One chain's memory for the {@link Standardisation} of its participants, or of its timepoints. */
final class Units {
    final Standardisation code;
    final int count;

    /** Where the standardised deviates start in a position. */
    final int base;

    /** Laid out as {@link #index} says, from {@link Lanes#ORIGIN} on. */
    final double[] deviates;

    private final int groups;
    private final int stride;
    private final Frame frame;
    private final double[] constants;
    private final double[] values;

    Units(Standardisation code, Dataset data, int base, double[] inputs, double[] inputGradient) {
        this.code = code;
        this.base = base;
        count = data.units(code.level);
        groups = Lanes.slotsFor(count);
        stride = code.size * Lanes.WIDTH;
        deviates = Lanes.allocate(size());
        values = Lanes.allocate((long) groups * Lanes.WIDTH);
        frame = new Frame(code.graph);
        constants = frame.allocate(code.constants, groups);
        frame.bind(code.inputs, inputs, 0, 0);
        frame.bind(code.inputGradient, inputGradient, Lanes.ORIGIN, 0);
        frame.bind(code.deviates, deviates, Lanes.ORIGIN, stride);
        frame.bind(code.values, values, Lanes.ORIGIN, Lanes.WIDTH);
        for (int lane = 0; lane < groups * Lanes.WIDTH; lane++) {
            int unit = Math.min(lane, count - 1);
            set(code.weight, lane, lane < count ? 1 : 0);
            for (Map.Entry<Integer, Node> covariate : code.covariates.entrySet()) {
                boolean person = code.level == Level.PERSON;
                set(
                        covariate.getValue(),
                        lane,
                        data.covariate(person ? unit : 0, person ? 0 : unit, covariate.getKey()));
            }
        }
    }

    /** The elements that the level takes in a position. */
    int size() {
        return groups * stride;
    }

    int index(int unit, int effect) {
        return Lanes.index(unit, effect, stride);
    }

    /** By unit, where some of its standardised deviates lie in a position. */
    int[][] coordinates(List<Integer> effects) {
        return IntStream.range(0, count)
                .mapToObj(unit -> effects.stream()
                        .mapToInt(effect -> base + index(unit, effect))
                        .toArray())
                .toArray(int[][]::new);
    }

    /** Sets each unit's {@link #coordinates} to zero, but for the one in the given place, if any, which is one. */
    static void setToAxis(double[] position, int[][] coordinates, int axis) {
        for (int[] own : coordinates) {
            for (int k = 0; k < own.length; k++) {
                position[own[k]] = k == axis ? 1 : 0;
            }
        }
    }

    void bindEffects(double[] effects, double[] gradient, int at) {
        frame.bind(code.effects, effects, at, stride);
        frame.bind(code.effectGradient, gradient, at, stride);
    }

    void set(Node constant, int unit, double value) {
        constants[Lanes.ORIGIN + Lanes.index(unit, 0, code.constants.size()) + constant.offset()] = value;
    }

    /** Computes the deviates and effects, and returns the deviates' log prior plus the log Jacobian. */
    double forward(double[] position) {
        if (stride == 0) {
            return 0;
        }
        frame.bind(code.standardised, position, base, stride);
        code.forward.run(frame, groups);
        return Lanes.sum(values, Lanes.ORIGIN, groups * Lanes.WIDTH);
    }

    /** A unit's part of the latest {@link #forward}. */
    double value(int unit) {
        return values[Lanes.ORIGIN + unit];
    }

    /** Takes the gradient in the effects back through the latest {@link #forward}. */
    void reverse(double[] gradient) {
        if (stride > 0) {
            frame.bind(code.standardisedGradient, gradient, base, stride);
            code.reverse.run(frame, groups);
        }
    }

    /** Writes the position that gives a point's deviates. */
    void invert(Point point, double[] position) {
        Arrays.fill(deviates, 0);
        for (int effect = 0; effect < code.size; effect++) {
            for (int unit = 0; unit < count; unit++) {
                deviates[Lanes.ORIGIN + index(unit, effect)] = point.deviates(code.level)[effect][unit];
            }
        }
        frame.bind(code.standardised, position, base, stride);
        code.inverse.run(frame, groups);
    }

    void copyDeviatesTo(Point point) {
        for (int effect = 0; effect < code.size; effect++) {
            for (int unit = 0; unit < count; unit++) {
                point.deviates(code.level)[effect][unit] = deviates[Lanes.ORIGIN + index(unit, effect)];
            }
        }
    }
}
