package org.dsembench.harness.dataset.file;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.DelimitedTable.Hints;
import org.dsembench.harness.dataset.file.DelimitedTable.Origin;
import org.dsembench.harness.dataset.file.RowSource.Row;
import org.dsembench.harness.io.InputException;

/**
 * The shape of a table, recognised from its first rows.
 *
 * @param names one per cell of a row; empty for a column without a name, such as R's row names
 * @param headers the header's rows as they are written, to recognise repeats of them; none if the file has no header
 * @param headerLine the line of the header, or of the first row if there is none
 * @param firstLine the line from which rows are data
 * @param wrapped whether a row goes on over several lines, as Mplus allows
 */
record TableShape(
        RowSource source,
        List<String> names,
        Set<List<String>> headers,
        long headerLine,
        long firstLine,
        boolean wrapped,
        List<String> notes) {
    /** Survey platforms put up to this many rows of labels, types and keys under the names. */
    private static final int MAX_LABEL_ROWS = 4;

    /** The shape under the delimiter that fits the file best. */
    static TableShape of(List<RowSource> candidates, Hints hints) {
        RowSample sample = candidates.stream()
                .map(RowSample::of)
                .max(Comparator.<RowSample>comparingInt(s -> s.expectedNames(hints))
                        .thenComparingDouble(RowSample::fit))
                .orElseThrow();
        String file = sample.source().name();
        if (sample.rows().isEmpty()) {
            sample.source().split(row -> true);
            throw new InputException(file + " is empty; expected a table");
        }
        if (!hints.names().isEmpty()) {
            return withNames(sample, hints.names());
        }
        Optional<Row> header = sample.rows().stream()
                .filter(row -> hints.matches(row) > 1
                        || (row.count(CellText::isNumeric) == 0 && 2 * row.count(CellText::isText) >= sample.width()))
                .max(Comparator.comparingInt(hints::matches)
                        .thenComparingInt(row -> -Math.abs(row.count(CellText::isText) - sample.width())));
        if (header.isPresent()) {
            return withHeader(sample, header.get(), hints);
        } else if (hints.origin() == Origin.DRAWS) {
            return withNames(sample, Collections.nCopies(sample.width(), ""));
        }
        throw InputException.at(
                file,
                sample.rows().get(0).line(),
                "expected a header with the names of the columns"
                        + (hints.origin() == Origin.DATA
                                ? "; if the file has none, give them in order, as in --names id,time,y1"
                                : ""));
    }

    private static TableShape withNames(RowSample sample, List<String> names) {
        String file = sample.source().name();
        Row first = sample.rows().stream()
                .filter(row -> row.count(CellText::isNumeric) > row.count(CellText::isText)
                        || (row.cells().size() == sample.width() && row.count(CellText::isText) < row.filledWidth()))
                .findFirst()
                .orElseThrow(() -> new InputException(file + " has no row with a number"));
        List<Row> body =
                sample.rows().stream().filter(row -> row.line() >= first.line()).toList();
        boolean wrapped = body.stream().allMatch(row -> row.cells().size() < names.size());
        if (wrapped ? !addUpTo(body, names.size()) : first.filledWidth() > names.size()) {
            throw InputException.at(
                    file,
                    first.line(),
                    "the row has " + first.cells().size() + " cells, but " + names.size() + " names were given");
        }
        List<String> notes = new ArrayList<>();
        if (!first.equals(sample.rows().get(0))) {
            notes.add("Skipped the text above line " + first.line() + ", where the data begin.");
        }
        if (wrapped) {
            notes.add("No line has all " + names.size() + " values, so each row is taken to go on over several lines.");
        }
        return new TableShape(sample.source(), names, Set.of(), first.line(), first.line(), wrapped, notes);
    }

    /** Whether the first few lines together have exactly this many cells. */
    private static boolean addUpTo(List<Row> lines, int width) {
        int cells = 0;
        for (int i = 0; i < lines.size() && cells < width; i++) {
            cells += lines.get(i).cells().size();
        }
        return cells == width;
    }

    private static TableShape withHeader(RowSample sample, Row header, Hints hints) {
        List<String> notes = new ArrayList<>();
        List<Row> above = sample.rows().stream()
                .filter(row -> row.line() < header.line() && !row.startsWithHash())
                .toList();
        for (Row row : above) {
            if (row.cells().size() == sample.width() && 2 * row.count(CellText::isNumeric) > sample.width()) {
                throw InputException.at(
                        sample.source().name(),
                        row.line(),
                        "this looks like data, but the header is below, on line " + header.line());
            }
        }
        if (!above.isEmpty()) {
            notes.add("Skipped the text above the header on line " + header.line() + ".");
        }
        List<String> names = new ArrayList<>(header.cells());
        if (header.startsWithHash() && hints.matches(header) > 0) {
            uncomment(names, sample.width());
        }
        if (hints.origin() == Origin.DATA) {
            borrowNames(names, above, hints, notes);
        }
        List<Row> below =
                sample.rows().stream().filter(row -> row.line() > header.line()).toList();
        if (names.size() == sample.width() - 1 && hasRowNames(below, sample.width())) {
            names.add(0, "");
            notes.add("The header is one name short, so the first column is taken as R's row names.");
        }
        int filled = below.stream().mapToInt(Row::filledWidth).max().orElse(0);
        while (names.size() > Math.max(sample.width(), filled)
                && names.get(names.size() - 1).isEmpty()) {
            names.remove(names.size() - 1);
        }
        List<Row> labels = labelRows(below.stream()
                .filter(row -> row.cells().size() >= sample.width())
                .map(row -> row.padded(names.size()))
                .toList());
        Set<List<String>> headers = new HashSet<>(Set.of(header.cells()));
        labels.forEach(row -> headers.add(row.cells()));
        long lastLine =
                labels.isEmpty() ? header.line() : labels.get(labels.size() - 1).line();
        if (labels.size() == 1) {
            notes.add("Skipped line " + lastLine + ", a second header of labels or units.");
        } else if (labels.size() > 1) {
            notes.add("Skipped lines " + labels.get(0).line() + " to " + lastLine
                    + ", further headers of labels or keys.");
        }
        return new TableShape(sample.source(), names, headers, header.line(), lastLine + 1, false, notes);
    }

    /** Some platforms name the items in a row above the one that names the id and the time. */
    private static void borrowNames(List<String> names, List<Row> above, Hints hints, List<String> notes) {
        boolean borrowed = false;
        // A title stands in the first column, above R's unnamed row names.
        for (int column = 1; column < names.size(); column++) {
            int at = column;
            List<String> namesAbove = above.stream()
                    .map(row -> row.padded(names.size()).cells().get(at))
                    .filter(CellText::isText)
                    .toList();
            if (names.get(column).isEmpty() && !namesAbove.isEmpty()) {
                names.set(
                        column,
                        namesAbove.stream().filter(hints::expects).findFirst().orElse(namesAbove.get(0)));
                borrowed = true;
            }
        }
        if (borrowed) {
            notes.add("Columns that the header leaves unnamed are named by the text above it.");
        }
    }

    /** The rows of labels, units or keys with which the body begins. */
    private static List<Row> labelRows(List<Row> body) {
        int count = 0;
        for (int i = 0; i < Math.min(MAX_LABEL_ROWS, body.size()); i++) {
            // Qualtrics ends its header with a row of JSON, and the labels above that may be numbers.
            boolean keys = body.get(i).count(cell -> cell.startsWith("{\"ImportId\"")) > 0;
            if (keys || (count == i && isLabels(body.get(i).cells(), body.subList(i + 1, body.size())))) {
                count = i + 1;
            }
        }
        return body.subList(0, count);
    }

    /**
     * Whether a row holds labels: it has no numbers, has words above numeric columns, and does not begin with an id.
     */
    private static boolean isLabels(List<String> cells, List<Row> rest) {
        return cells.stream().noneMatch(CellText::isNumeric)
                && rest.stream()
                        .filter(row -> row.count(CellText::isNumeric) > 0)
                        .noneMatch(row ->
                                !cells.get(0).isEmpty() && row.cells().get(0).equals(cells.get(0)))
                && IntStream.range(0, cells.size())
                        .anyMatch(column -> CellText.isText(cells.get(column))
                                && rest.stream()
                                        .anyMatch(row -> CellText.isNumeric(
                                                row.padded(cells.size()).cells().get(column))));
    }

    /** Removes the # with which NumPy begins its header. */
    private static void uncomment(List<String> names, int width) {
        if (names.get(0).equals("#") && names.size() > width) {
            names.remove(0);
        } else if (names.get(0).startsWith("# ")) {
            names.set(0, CellText.trim(names.get(0).substring(1)));
        }
    }

    /**
     * Whether the first column holds R's row names, which are distinct. The other cause of one cell too many is a
     * delimiter at the end of each row.
     */
    private static boolean hasRowNames(List<Row> below, int width) {
        List<Row> body =
                below.stream().filter(row -> row.cells().size() == width).toList();
        return body.stream().anyMatch(row -> row.filledWidth() == width)
                && body.stream().map(row -> row.cells().get(0)).distinct().count() == body.size();
    }
}
