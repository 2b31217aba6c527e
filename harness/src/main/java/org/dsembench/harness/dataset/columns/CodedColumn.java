package org.dsembench.harness.dataset.columns;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.ShortList;

/**
 * The values of one variable's column, indexed by row, from which missing-value codes are being removed. It begins
 * without the codes that are words and those declared for this variable.
 */
final class CodedColumn {
    /** A column with more different words than this holds text answers, and not numbers with a few missing codes. */
    private static final int MAX_WORDS = 6;

    private final DelimitedTable table;
    private final Mapping mapping;
    private final String variable;
    private final int column;
    private final List<MappingValue> ownCodes;
    private final List<MappingValue> allCodes;
    private final double[] values;
    private final DoubleSummaryStatistics uncodedValues;
    private final List<String> removals = new ArrayList<>();

    CodedColumn(DelimitedTable table, Mapping mapping, String variable, int column, int[] rows) {
        this.table = table;
        this.mapping = mapping;
        this.variable = variable;
        this.column = column;
        ownCodes = Stream.of(variable, table.names().get(column))
                .flatMap(name -> mapping.listFor(MappingKey.MISSING, name).stream())
                .distinct()
                .toList();
        allCodes = Stream.concat(ownCodes.stream(), mapping.list(MappingKey.MISSING).stream())
                .toList();
        values = new double[table.rows()];
        Arrays.fill(values, Double.NaN);
        read(rows);
        ownCodes.forEach(code -> remove(code.numberOrNaN()));
        List<Double> numbers =
                allCodes.stream().map(code -> code.numberOrNaN() + 0.0).toList();
        uncodedValues = Arrays.stream(values)
                .filter(value -> !Double.isNaN(value) && !numbers.contains(value))
                .summaryStatistics();
    }

    String variable() {
        return variable;
    }

    int column() {
        return column;
    }

    String name() {
        return table.names().get(column);
    }

    String title() {
        return table.title(column);
    }

    /** The values so far, with NaN for missing ones and for rows that are not read. */
    double[] values() {
        return values;
    }

    /** Whether {@code none} was given for this variable, so that a doubtful value is a real one. */
    boolean isVouchedFor() {
        return ownCodes.stream().anyMatch(code -> code.is("none"));
    }

    /** Whether {@code none} was given for this variable or for all, so that no undeclared code is looked for. */
    boolean hasNoOtherCodes() {
        return allCodes.stream().anyMatch(code -> code.is("none"));
    }

    CodePosition position(double code) {
        return CodePosition.of(code, uncodedValues);
    }

    /** The distance from the smallest to the largest value that is not a declared code. */
    double range() {
        return uncodedValues.getMax() - uncodedValues.getMin();
    }

    /** Words such as "between 1 and 7" for the values that are not declared codes. */
    String rangeText() {
        return "between " + DataNotes.number(uncodedValues.getMin()) + " and "
                + DataNotes.number(uncodedValues.getMax());
    }

    int[] rowsWith(double value) {
        return IntStream.range(0, values.length)
                .filter(row -> values[row] == value)
                .toArray();
    }

    boolean has(double value) {
        return Arrays.stream(values).anyMatch(other -> other == value);
    }

    /** Whether a value is more than three times as frequent as any other, as a real answer seldom is. */
    boolean isFarCommonerThanOthers(double value) {
        int count = rowsWith(value).length;
        return Arrays.stream(values)
                .filter(other -> !Double.isNaN(other) && other != value)
                .boxed()
                .collect(Collectors.groupingBy(other -> other, Collectors.counting()))
                .values()
                .stream()
                .allMatch(others -> count > 3 * others);
    }

    void remove(double code) {
        int[] rows = rowsWith(code);
        Arrays.stream(rows).forEach(row -> values[row] = Double.NaN);
        if (rows.length > 0) {
            recordRemoval(DataNotes.number(code), rows.length);
        }
    }

    /** One phrase for each code that was removed, such as "99 on 2 rows of 'mood'". */
    List<String> removals() {
        return removals;
    }

    private void recordRemoval(String code, long rows) {
        removals.add(code + " on " + DataNotes.count(rows, "row") + " of " + title());
    }

    private void read(int[] rows) {
        int[] uncoded = rows;
        for (MappingValue code : allCodes) {
            double number = code.numberOrNaN() + 0.0;
            int[] coded = Arrays.stream(uncoded)
                    .filter(row -> code.is(table.cell(row, column)))
                    .toArray();
            Arrays.stream(coded).forEach(row -> values[row] = number);
            if (coded.length > 0 && Double.isNaN(number)) {
                recordRemoval(CellText.quote(code.text()), coded.length);
            }
            uncoded = Arrays.stream(uncoded)
                    .filter(row -> Arrays.binarySearch(coded, row) < 0)
                    .toArray();
        }
        table.refuseLists(column, uncoded);
        for (int row : uncoded) {
            // Adding zero turns -0 into 0, so that the two spellings give one checksum.
            values[row] = number(row, uncoded) + 0.0;
            if (Math.abs(values[row]) > 1e100) {
                throw table.fault(row, column, "is too large to be a measurement");
            }
        }
    }

    private double number(int row, int[] rows) {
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
                cells.stream().filter(CodedColumn::isWord).distinct().toList();
        String option = mapping.optionWith(
                MappingKey.MISSING,
                found.stream()
                        .map(word -> word.contains("=") ? variable + "=" + word : word)
                        .toList());
        if (found.stream().allMatch(word -> word.startsWith("="))) {
            return "It is a formula without a stored result. Open the file in a spreadsheet and save it again.";
        } else if (found.stream().allMatch(CellText::isSpreadsheetError)) {
            return "It is a spreadsheet's error value. Correct the formula, or if it stands for no answer, give "
                    + option + ".";
        } else if (found.stream().allMatch(word -> word.matches("\\d+:\\d\\d.*"))) {
            return "It is a duration or a time of day. Convert it to a number, such as hours.";
        }
        long words = cells.stream().filter(CodedColumn::isWord).count();
        if (found.size() <= MAX_WORDS
                && 10 * words <= cells.size()
                && found.stream().anyMatch(word -> word.matches("(?s).*\\d.*"))) {
            return "Correct it, or if it stands for no answer, give " + option + ".";
        }
        boolean labels = found.size() > MAX_WORDS
                || found.stream().anyMatch(word -> word.matches("(?s).*[\\d,].*"))
                || cells.stream().allMatch(cell -> isWord(cell) || CellText.isMissing(cell));
        return labels
                ? "The column holds labels or other text: "
                        + ShortList.of(found.stream().map(CellText::quote).toList(), MAX_WORDS, ", ")
                        + ". Export the answers as numeric values, or recode them."
                : "If it stands for no answer, give " + option + ". If it is an answer's label, export numeric values.";
    }
}
