package org.dsembench.harness.dataset.columns;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.ShortList;

/** The codes that stand for no answer: applies the declared ones, and reports values that look like undeclared ones. */
public final class MissingCodes {
    /** A column with more different words than this holds text answers, and not numbers with a few missing codes. */
    private static final int MAX_WORDS = 6;

    private final DelimitedTable table;
    private final Mapping mapping;
    private final DataNotes notes;
    private final Set<String> words;
    private final double[] numbers;

    MissingCodes(DelimitedTable table, Mapping mapping, DataNotes notes) {
        this.table = table;
        this.mapping = mapping;
        this.notes = notes;
        List<MappingValue> declared = mapping.list(MappingKey.MISSING);
        words = declared.stream()
                .map(code -> code.text().toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        numbers = declared.stream().mapToDouble(MappingValue::numberOrNaN).toArray();
    }

    /** The column's values in the given rows and NaN in the others, indexed by row. */
    double[] read(int column, int[] rows) {
        int[] uncoded = Arrays.stream(rows)
                .filter(row -> !isDeclared(table.cell(row, column)))
                .toArray();
        table.refuseLists(column, uncoded);
        double[] values = new double[table.rows()];
        Arrays.fill(values, Double.NaN);
        for (int row : uncoded) {
            double value = number(row, column, uncoded);
            if (Math.abs(value) > 1e100) {
                throw table.fault(row, column, "is too large to be a measurement");
            }
            // Adding zero turns -0 into 0, so that the two spellings give one checksum.
            values[row] = isDeclared(value) ? Double.NaN : value + 0.0;
        }
        if (!words.contains("none")) {
            checkForUndeclaredCodes(column, values);
        }
        return values;
    }

    boolean isDeclared(double value) {
        for (double code : numbers) {
            if (code == value) {
                return true;
            }
        }
        return false;
    }

    public boolean isDeclared(String cell) {
        return !words.isEmpty() && words.contains(cell.toLowerCase(Locale.ROOT));
    }

    private double number(int row, int column, int[] rows) {
        try {
            return table.number(row, column);
        } catch (InputException e) {
            if (!isWord(table.cell(row, column))) {
                throw e;
            }
            List<String> cells = Arrays.stream(rows)
                    .mapToObj(other -> table.cell(other, column))
                    .toList();
            throw table.fault(row, column, "is not a number. " + adviceOnWords(cells));
        }
    }

    private static boolean isWord(String cell) {
        return CellText.isText(cell) && !cell.matches("(?i)true|false|[-+\u2212]?\\d[\\d.,'\u2019\\h]*");
    }

    private String adviceOnWords(List<String> cells) {
        List<String> found =
                cells.stream().filter(MissingCodes::isWord).distinct().toList();
        if (found.stream().allMatch(word -> word.startsWith("="))) {
            return "It is a formula without a stored result. Open the file in a spreadsheet and save it again.";
        }
        boolean labels = found.size() > MAX_WORDS
                || found.stream().anyMatch(word -> word.matches("(?s).*[\\d,].*"))
                || cells.stream().allMatch(cell -> isWord(cell) || CellText.isMissing(cell));
        return labels
                ? "The column holds labels or other text: "
                        + ShortList.of(found.stream().map(CellText::quote).toList(), MAX_WORDS, ", ")
                        + ". Export the answers as numeric values, or recode them."
                : "If it stands for no answer, give " + mapping.optionWith(MappingKey.MISSING, found)
                        + ". If it is an answer's label, export numeric values.";
    }

    private void checkForUndeclaredCodes(int column, double[] values) {
        LikelyCodes likely = new LikelyCodes(values);
        List<Double> extreme = likely.extremeCodes();
        List<Double> codes = extreme.isEmpty() ? likely.justOutside() : extreme;
        if (codes.isEmpty()) {
            return;
        }
        int[] rows = IntStream.range(0, values.length)
                .filter(row -> codes.contains(values[row]))
                .toArray();
        List<String> spelled = codes.stream().map(DataNotes::number).toList();
        DoubleSummaryStatistics rest = likely.summaryWithout(codes::contains);
        String advice = "the other values lie between %s and %s. Declare it with %s, or give %s if it is a real value."
                .formatted(
                        DataNotes.number(rest.getMin()),
                        DataNotes.number(rest.getMax()),
                        mapping.optionWith(MappingKey.MISSING, spelled),
                        mapping.optionWith(MappingKey.MISSING, List.of("none")));
        if (!extreme.isEmpty()) {
            throw table.fault(rows[0], column, "looks like a code for a missing value: " + advice);
        }
        notes.warn(
                "Column %s has %s on %s, first on line %s. That was read as a number, but may be a code for a missing value: %s"
                        .formatted(
                                table.title(column),
                                String.join(" or ", spelled),
                                DataNotes.count(rows.length, "row"),
                                table.line(rows[0]),
                                advice));
    }
}
