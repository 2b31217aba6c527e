package org.dsembench.samplers.compile.layout;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.compile.layout.PanelData.Cells;

/**
 * The series of a {@link PanelData} in memory. Each loop over time chooses its own rows: either every occasion of the
 * time grid, or only those that a {@link SeriesRows} has packed together.
 */
public final class SeriesTable {
    private final PanelData panel;
    private final IntBinaryOperator occasions;
    private final Bands bands;
    private final LaneTable table;

    private SeriesTable(PanelData panel, int rows, IntUnaryOperator lengths, IntBinaryOperator occasions) {
        this.panel = panel;
        this.occasions = occasions;
        bands = new Bands(
                IntStream.range(0, panel.groups())
                        .map(group -> longestIn(group, lengths))
                        .toArray(),
                rows);
        table = layOut(
                IntStream.range(0, panel.columns().size()).mapToObj(this::byRow).toList());
    }

    /** A table with a row for every occasion. */
    public static SeriesTable ofAllOccasions(PanelData panel) {
        return new SeriesTable(panel, panel.data().occasions(), panel.data()::length, (person, row) -> row);
    }

    /** A table with only the given rows. */
    public static SeriesTable of(PanelData panel, SeriesRows rows) {
        return new SeriesTable(panel, rows.count(), rows::length, rows::occasion);
    }

    /** A table without rows, for a likelihood that needs no loop over time. */
    public static SeriesTable empty(PanelData panel) {
        return new SeriesTable(panel, 0, person -> 0, (person, row) -> SeriesRows.NONE);
    }

    public PanelData panel() {
        return panel;
    }

    /** How many rows each group has. */
    public Bands bands() {
        return bands;
    }

    /** The memory behind the region {@link PanelData#series()}. */
    public LaneTable table() {
        return table;
    }

    /** The occasion in a participant's row, or {@link SeriesRows#NONE}. */
    public int occasion(int person, int row) {
        return occasions.applyAsInt(person, row);
    }

    /** Makes a further table with the same rows, from each column's value by participant and row. */
    public LaneTable layOut(List<Cells> columns) {
        LaneTable laid = new LaneTable(panel.groups(), bands::rowsInMemory, columns.size());
        for (int lane = 0; lane < panel.groups() * Lanes.WIDTH; lane++) {
            int person = panel.personIn(lane);
            int capacity = bands.rowsInMemory(lane / Lanes.WIDTH);
            for (int c = 0; c < columns.size(); c++) {
                Cells column = columns.get(c);
                for (int row = 0; row < capacity; row++) {
                    laid.set(lane, row, c, column.at(person, row));
                }
            }
        }
        return laid;
    }

    /**
     * Returns a function that points a frame at the data of the first group. Call this after all kernels are written,
     * since it fixes the set of values that each participant has.
     */
    public Consumer<Frame> frameBinder() {
        LaneArray persons = panel.layOutPersons();
        return frame -> {
            frame.bind(panel.persons(), persons, panel.persons().size());
            table.bind(frame, panel.series());
        };
    }

    private int longestIn(int group, IntUnaryOperator lengths) {
        return IntStream.range(group * Lanes.WIDTH, (group + 1) * Lanes.WIDTH)
                .map(lane -> lengths.applyAsInt(panel.personIn(lane)))
                .max()
                .orElse(0);
    }

    /** A row that a participant does not need repeats their first covariates, which keeps every formula finite. */
    private Cells byRow(int column) {
        Cells cells = panel.columns().get(column);
        boolean isCovariate = panel.isCovariateColumn(column);
        return (person, row) -> {
            int occasion = occasion(person, row);
            return occasion != SeriesRows.NONE ? cells.at(person, occasion) : isCovariate ? cells.at(person, 0) : 0;
        };
    }
}
