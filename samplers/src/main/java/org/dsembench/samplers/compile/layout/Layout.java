package org.dsembench.samplers.compile.layout;

import java.util.BitSet;
import java.util.List;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/**
 * Where each unknown lies in a position vector that kernels can read in place: parameters, participants' deviates by
 * group, timepoints' deviates, and states if any. The padding between these parts is idle, and stays zero.
 */
public final class Layout {
    /** Vectors end on a multiple of this, so that loops over them can be unrolled. */
    public static final int BLOCK = 4 * Lanes.WIDTH;

    private final Model model;
    private final Dataset data;
    private final LaneAssignment lanes;
    private final int personBase;
    private final int timeBase;
    private final int stateBase;
    private final int dimension;

    public Layout(Model model, Dataset data, LaneAssignment lanes, long stateSize) {
        this.lanes = lanes;
        this.model = model;
        this.data = data;
        personBase = Lanes.ORIGIN + Lanes.slotsFor(model.parameters().size()) * Lanes.WIDTH;
        timeBase = personBase + Lanes.slotsFor(data.participants()) * personStride();
        stateBase = timeBase + Lanes.slotsFor(data.occasions() * timeStride()) * Lanes.WIDTH;
        dimension = padded(Math.toIntExact(stateBase - Lanes.ORIGIN + stateSize));
    }

    /** The length of an aligned and padded vector with room for a number of coordinates. */
    public static int padded(int coordinates) {
        return Lanes.ORIGIN + (coordinates + BLOCK - 1) / BLOCK * BLOCK;
    }

    /** The number of parameters and deviates. */
    public static long unknowns(Model model, int participants, int occasions) {
        return model.parameters().size()
                + (long) participants * model.personEffects().size()
                + (long) occasions * model.timeEffects().size();
    }

    public LaneAssignment lanes() {
        return lanes;
    }

    public Dataset data() {
        return data;
    }

    public int dimension() {
        return dimension;
    }

    public int parameter(int index) {
        return Lanes.ORIGIN + index;
    }

    public int deviate(Level level, int effect, int unit) {
        return level == Level.PERSON
                ? personBase + Lanes.index(lanes.lane(unit), effect, personStride())
                : timeBase + unit * timeStride() + effect;
    }

    public int personBase() {
        return personBase;
    }

    /** The distance from one group's deviates to the next group's. */
    public int personStride() {
        return model.personEffects().size() * Lanes.WIDTH;
    }

    public int timeBase() {
        return timeBase;
    }

    /** The distance from one occasion's deviates to the next occasion's. */
    public int timeStride() {
        return model.timeEffects().size();
    }

    public int stateBase() {
        return stateBase;
    }

    /** The coordinates of the parameters and deviates. */
    public BitSet active() {
        BitSet active = new BitSet();
        active.set(parameter(0), parameter(model.parameters().size()));
        forEachDeviate((level, effect, unit) -> active.set(deviate(level, effect, unit)));
        return active;
    }

    /** A copy of the given parameters with the position's deviates. */
    public Point point(double[] parameters, double[] position) {
        Point point = Point.filled(model, data.participants(), data.occasions(), 0);
        System.arraycopy(parameters, 0, point.parameters(), 0, parameters.length);
        forEachDeviate(
                (level, effect, unit) -> point.deviates(level)[effect][unit] = position[deviate(level, effect, unit)]);
        return point;
    }

    /** Writes the deviates that a point gives, leaving the position as it is for those that are NaN. */
    public void setDeviates(Point point, double[] position) {
        forEachDeviate((level, effect, unit) -> {
            double z = point.deviates(level)[effect][unit];
            if (!Double.isNaN(z)) {
                position[deviate(level, effect, unit)] = z;
            }
        });
    }

    private interface DeviateVisitor {
        void visit(Level level, int effect, int unit);
    }

    private void forEachDeviate(DeviateVisitor visitor) {
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            for (int effect = 0; effect < model.effects(level).size(); effect++) {
                for (int unit = 0; unit < data.units(level); unit++) {
                    visitor.visit(level, effect, unit);
                }
            }
        }
    }
}
