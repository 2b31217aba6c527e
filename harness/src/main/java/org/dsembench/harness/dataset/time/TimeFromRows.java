package org.dsembench.harness.dataset.time;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.Labels;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.dataset.file.DelimitedTable;

/** Each of a person's rows is one step. Rows that the filter drops in mid-series stay as gaps. */
final class TimeFromRows implements TimeFormat {
    static final String NAME = "row-order";

    private final int[] times;

    TimeFromRows(ModelRows modelRows, Labels periods, DataNotes notes) {
        times = new int[modelRows.table().rows()];
        BitSet kept = new BitSet();
        modelRows.kept().forEach(kept::set);
        Map<List<Integer>, Integer> counts = new HashMap<>();
        DelimitedTable table = modelRows.table();
        boolean isDoubleSpaced =
                times.length > 2 && IntStream.range(1, times.length).allMatch(row -> gapAbove(table, row) > 0);
        // Without ids, an empty row is all that marks a missed occasion.
        boolean countsEmptyRows = !modelRows.hasIds() && !isDoubleSpaced;
        int emptyRows = 0;
        for (int row = 0; row < times.length; row++) {
            List<Integer> series = List.of(modelRows.people().of(row), periods.of(row));
            boolean samePeriod = row == 0 || periods.of(row) == periods.of(row - 1);
            int missed = countsEmptyRows && samePeriod ? table.emptyRowsAbove(row) : 0;
            if (kept.get(row) || counts.containsKey(series)) {
                times[row] = counts.merge(series, 1 + missed, Integer::sum);
                emptyRows += missed;
            }
        }
        if (emptyRows > 0) {
            notes.note("Counted " + DataNotes.count(emptyRows, "empty row") + " as missed occasions.");
        }
        warnOfSkippedRows(modelRows, countsEmptyRows, notes);
    }

    private static int gapAbove(DelimitedTable table, int row) {
        return table.emptyRowsAbove(row) + table.blankLinesAbove(row);
    }

    /** A blank line is no row, and a row without an id belongs to no one, but either may be meant as a missed occasion. */
    private static void warnOfSkippedRows(ModelRows modelRows, boolean countsEmptyRows, DataNotes notes) {
        int[] rows =
                modelRows.kept().filter(row -> modelRows.people().of(row) >= 0).toArray();
        DelimitedTable table = modelRows.table();
        IntStream.range(1, rows.length)
                .filter(i -> modelRows.people().of(rows[i])
                                == modelRows.people().of(rows[i - 1])
                        && IntStream.range(rows[i - 1] + 1, rows[i])
                                .allMatch(row -> modelRows.people().of(row) < 0)
                        && ((modelRows.hasIds() && rows[i] > rows[i - 1] + 1)
                                || (countsEmptyRows ? table.blankLinesAbove(rows[i]) : gapAbove(table, rows[i])) > 0))
                .findFirst()
                .ifPresent(i -> notes.warn("Empty rows inside a series, as above " + table.place(rows[i])
                        + ", are not counted as steps. For a missed occasion, write "
                        + (modelRows.hasIds() ? "the id and NA." : "NA in each column.")));
    }

    @Override
    public double timeOf(int row) {
        return times[row];
    }

    @Override
    public double commonStart(Collection<double[]> people) {
        return 1;
    }

    @Override
    public double ownStart(double[] times) {
        return Arrays.stream(times).min().orElseThrow();
    }

    @Override
    public String label(double time) {
        return DataNotes.number(time);
    }

    @Override
    public String description() {
        return "the order of each person's rows";
    }
}
