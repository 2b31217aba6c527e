package org.dsembench.harness.dataset.file;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.dsembench.harness.dataset.file.DelimitedTable.Hints;
import org.dsembench.harness.dataset.file.RowSource.Row;
import org.dsembench.harness.io.InputException;

/** A file's first rows as one delimiter splits them, and their most common number of cells. */
record RowSample(RowSource source, List<Row> rows, int width) {
    private static final int SAMPLE_ROWS = 300;

    /** Ends the sample sooner in a very wide table, such as Stan's draws of every latent state. */
    private static final int SAMPLE_CHARACTERS = 1_000_000;

    static RowSample of(RowSource source) {
        List<Row> rows = new ArrayList<>();
        List<Row> startingWithHash = new ArrayList<>();
        AtomicLong characters = new AtomicLong();
        try {
            source.split(row -> {
                List<Row> kind = row.startsWithHash() ? startingWithHash : rows;
                if (kind.size() < SAMPLE_ROWS) {
                    kind.add(row);
                }
                long seen = characters.addAndGet(row.cells().stream()
                        .mapToLong(cell -> cell.length() + 1L)
                        .sum());
                return rows.size() < (seen < SAMPLE_CHARACTERS ? SAMPLE_ROWS : 4);
            });
        } catch (InputException unbalancedQuote) {
            // The rows so far still say whether the delimiter fits. If it does, the full reading reports the fault.
        }
        // Lines that start with # are comments, unless there is little else: then they are ids such as #12.
        List<Row> evidence =
                rows.stream().anyMatch(row -> row.count(CellText::isNumeric) > 0) ? rows : startingWithHash;
        int width = modalWidth(evidence.isEmpty() ? rows : evidence);
        startingWithHash.stream()
                .filter(row -> Math.abs(row.cells().size() - width) <= 1)
                .forEach(rows::add);
        rows.sort(Comparator.comparingLong(Row::line));
        return new RowSample(source, rows, width);
    }

    private static int modalWidth(List<Row> rows) {
        Map<Integer, Integer> votes = new TreeMap<>(Comparator.reverseOrder());
        rows.forEach(
                row -> votes.merge(row.cells().size(), row.count(CellText::isNumeric) > 0 ? 100 : 1, Integer::sum));
        return votes.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    /** The mean share of a row's cells that are numbers or missing: a wrong delimiter leaves cells joined. */
    double fit() {
        double share = rows.stream()
                .filter(row -> row.cells().size() == width)
                .mapToDouble(row -> 1.001 - row.count(CellText::isText) / (double) width)
                .sum();
        return width < 2 ? 0 : share / rows.size();
    }

    /**
     * The largest number of expected column names in a row that could be the header. A header may be wider than the
     * other rows, if those end early.
     */
    int expectedNames(Hints hints) {
        boolean ragged = width > 1 && source.delimiter() != Delimiter.BLANKS;
        return rows.stream()
                .filter(row ->
                        Math.abs(row.filledWidth() - width) <= width / 2 || (ragged && row.filledWidth() > width))
                .mapToInt(hints::matches)
                .filter(count -> count > 1)
                .max()
                .orElse(0);
    }
}
