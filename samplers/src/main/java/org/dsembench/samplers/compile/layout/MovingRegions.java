package org.dsembench.samplers.compile.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;

/** The regions that move along as a loop takes one group of participants through time. */
public final class MovingRegions {
    /**
     * For each group, where a region starts and how far on it starts for the next group. These are tables to save the
     * loops a call.
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Motion(Region region, int[] starts, int[] strides, int perOccasion) {}

    private final List<Motion> moving = new ArrayList<>();
    private final Bands bands;
    private final int[] lengths;

    /** Creates the set with only the region of the data's series in it. */
    public MovingRegions(SeriesTable series) {
        PanelData panel = series.panel();
        bands = series.bands();
        lengths = IntStream.range(0, panel.groups())
                .map(group -> bands.length(group, 1))
                .toArray();
        add(panel.series(), series.table()::start, series.table()::stride, panel.rowSize());
    }

    /** Adds a region, which starts where the frame has bound it. */
    public MovingRegions add(Region region, int perGroup, int perOccasion) {
        return add(region, group -> group * perGroup, group -> perGroup, perOccasion);
    }

    /** Adds a region in which each group has the rows that {@link Bands} give it. */
    public MovingRegions addRows(Region region, int rowSize) {
        return add(
                region,
                group -> (int) bands.rowsBefore(group) * rowSize,
                group -> bands.rowsInMemory(group) * rowSize,
                rowSize);
    }

    private MovingRegions add(Region region, IntUnaryOperator start, IntUnaryOperator stride, int perOccasion) {
        moving.add(new Motion(region, byGroup(start), byGroup(stride), perOccasion));
        return this;
    }

    private int[] byGroup(IntUnaryOperator values) {
        return IntStream.range(0, lengths.length).map(values).toArray();
    }

    /** Runs the stretches in order, as far as the group's longest series reaches. */
    public void run(Frame frame, List<Stretch> stretches, int group) {
        for (int s = 0; s < stretches.size(); s++) {
            Stretch stretch = stretches.get(s);
            for (int k = 0; k < moving.size(); k++) {
                Motion motion = moving.get(k);
                frame.seek(
                        motion.region(),
                        motion.starts()[group] + stretch.start() * motion.perOccasion(),
                        stretch.steps() * motion.perOccasion());
            }
            stretch.kernel().run(frame, stretch.passesWithin(lengths[group]));
        }
    }

    /** Points the regions at a group's occasion, so that each pass of a kernel takes the next group. */
    public void seekAcrossGroups(Frame frame, int group, int occasion) {
        for (int k = 0; k < moving.size(); k++) {
            Motion motion = moving.get(k);
            frame.seek(
                    motion.region(), motion.starts()[group] + occasion * motion.perOccasion(), motion.strides()[group]);
        }
    }
}
