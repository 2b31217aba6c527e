package org.dsembench.harness.dataset.columns;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.NaturalOrder;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.io.text.Spelling;

/**
 * One condition of {@code where}, such as {@code wave=1}, {@code id!=12|40} or {@code day<=6}. A value is text, a number,
 * a truth value, a date, a time or an SPSS label. A backslash makes a bar or a comma part of it.
 */
public final class RowFilter {
    private static final Pattern CONDITION = Pattern.compile("(?s)([^=!<>]+)(==?|!=|<=?|>=?)(.*)");

    /** Cells that are compared as numbers. Ids such as 1E5, and those too long for a double, stay text. */
    private static final Pattern NUMBER = Pattern.compile(
            "(?i)true|false|[-+\u2212]?(?:\\d{1,15}(?:[.,'\u2019\\h]\\d++)*+|[.,]\\d++)(?:e[-+]\\d++)?");

    private static final int MAX_VALUES_SHOWN = 20;

    private final DelimitedTable table;
    private final Mapping mapping;
    private final TimeComparison times;
    private final int column;
    private final String operator;
    private final List<MappingValue> values;

    /** Each distinct cell is judged once, on the first row that has it. */
    private final Map<String, Integer> firstRowOfCell = new LinkedHashMap<>();

    private final BitSet firstRowsOfCodes = new BitSet();

    private RowFilter(MappingValue condition, DelimitedTable table, Mapping mapping, TimeComparison times) {
        this.table = table;
        this.mapping = mapping;
        this.times = times;
        Matcher parts = CONDITION.matcher(condition.text());
        if (!parts.matches()) {
            throw condition.expected("a condition such as wave=1, id!=12|40 or day<=6");
        }
        column = new Header(table).find(new MappingValue(parts.group(1).strip(), condition.source()));
        operator = parts.group(2);
        values = Arrays.stream(parts.group(3).split("(?<!\\\\)\\|", -1))
                .map(value -> new MappingValue(CellText.trim(value).replaceAll("\\\\([|,])", "$1"), condition.source()))
                .toList();
        if (isOrdering() && values.size() > 1) {
            throw condition.expected("one value after " + operator);
        }
        IntStream.range(0, table.rows()).forEach(row -> firstRowOfCell.putIfAbsent(table.cell(row, column), row));
        findCodes();
    }

    /** The conditions that a mapping puts on a table. */
    public static List<RowFilter> allOf(DelimitedTable table, Mapping mapping, TimeComparison times) {
        return mapping.list(MappingKey.WHERE).stream()
                .map(condition -> new RowFilter(condition, table, mapping, times))
                .toList();
    }

    /** The condition that a column has none of these values. */
    static String excluding(String column, List<String> values) {
        return values.stream()
                .map(value -> value.replaceAll("[|,]", "\\\\$0"))
                .collect(Collectors.joining("|", column + "!=", ""));
    }

    /** An error for each listed value that no row has, by the column's name and that value. NA need not occur. */
    public Map<String, InputException> absentValues() {
        Map<String, InputException> errors = new LinkedHashMap<>();
        for (MappingValue value : values) {
            if (!isOrdering()
                    && !CellText.isMissing(value.text())
                    && firstRows().noneMatch(equalTo(value))) {
                errors.put(table.title(column) + value.text(), absence(value));
            }
        }
        return errors;
    }

    /** Tests a row against this condition. */
    IntPredicate test() {
        IntPredicate passes = isOrdering()
                ? within(values.get(0))
                : values.stream().map(this::equalTo).reduce(IntPredicate::or).orElseThrow();
        BitSet passing = new BitSet();
        firstRows().filter(operator.equals("!=") ? passes.negate() : passes).forEach(passing::set);
        return row -> passing.get(firstRowOfCell.getOrDefault(table.cell(row, column), row));
    }

    private boolean isOrdering() {
        return operator.startsWith("<") || operator.startsWith(">");
    }

    private IntStream firstRows() {
        return firstRowOfCell.values().stream().mapToInt(Integer::intValue);
    }

    /** A missing value is neither smaller nor larger than the bound. */
    private IntPredicate within(MappingValue bound) {
        IntToDoubleFunction difference = times.differences(table, column, bound, mapping)
                .orElseGet(() -> {
                    double number = numberOf(bound)
                            .orElseThrow(() -> bound.expected("a number, a date, a time or a label after " + operator));
                    return row -> table.number(row, column) - number;
                });
        return row -> {
            if (isMissing(row)) {
                return false;
            }
            double excess = difference.applyAsDouble(row);
            if (Double.isNaN(excess)) {
                throw table.fault(row, column, "cannot be compared with " + CellText.quote(bound.text()));
            }
            return (operator.startsWith("<") ? excess < 0 : excess > 0) || (operator.endsWith("=") && excess == 0);
        };
    }

    private IntPredicate equalTo(MappingValue value) {
        IntPredicate sameText = row -> table.cell(row, column).equals(value.text());
        boolean isSpelledSo = firstRowOfCell.containsKey(value.text());
        if (CellText.isMissing(value.text()) && (!isSpelledSo || value.text().matches("NA|"))) {
            return this::isMissing;
        }
        Optional<Double> number =
                isSpelledSo && !NUMBER.matcher(value.text()).matches() ? Optional.empty() : numberOf(value);
        return sameText.or(times.differences(table, column, value, mapping)
                .<IntPredicate>map(difference -> row -> difference.applyAsDouble(row) == 0)
                .orElse(row -> number.isPresent() && numberOrNaN(row) == number.get()));
    }

    /** The value as a number, a truth value or the number that the file labels so. */
    private Optional<Double> numberOf(MappingValue value) {
        double number = value.is("true") ? 1 : value.is("false") ? 0 : value.numberOrNaN();
        if (!Double.isNaN(number)) {
            return Optional.of(number);
        }
        List<Double> labelled = labels().entrySet().stream()
                .filter(label -> value.is(CellText.trim(label.getValue())))
                .map(Map.Entry::getKey)
                .toList();
        if (labelled.size() > 1) {
            throw value.fault(CellText.quote(value.text()) + " labels several values of column " + table.title(column)
                    + ". Give their numbers: "
                    + labelled.stream().map(DataNotes::number).collect(Collectors.joining("|")));
        }
        return labelled.stream().findFirst();
    }

    private double numberOrNaN(int row) {
        String cell = table.cell(row, column);
        boolean isDate = cell.matches("\\d++\\.\\d\\d?\\..*");
        return NUMBER.matcher(cell).matches() && !isDate ? table.number(row, column) : Double.NaN;
    }

    private boolean isMissing(int row) {
        return table.isMissing(row, column) || firstRowsOfCodes.get(row);
    }

    /** Finds the cells with a declared code. A shared code counts only where it cannot be an ordinary value. */
    private void findCodes() {
        List<MappingValue> own =
                mapping.listFor(MappingKey.MISSING, table.names().get(column));
        Stream.concat(own.stream(), mapping.list(MappingKey.MISSING).stream())
                .filter(code -> own.contains(code) || Double.isNaN(code.numberOrNaN()) || liesApart(code.numberOrNaN()))
                .flatMapToInt(code -> firstRows()
                        .filter(row -> code.is(table.cell(row, column)) || plainNumber(row) == code.numberOrNaN()))
                .forEach(firstRowsOfCodes::set);
    }

    private boolean liesApart(double code) {
        List<Double> codes = mapping.list(MappingKey.MISSING).stream()
                .map(MappingValue::numberOrNaN)
                .toList();
        DoubleSummaryStatistics others = firstRows()
                .mapToDouble(this::plainNumber)
                .filter(value -> !Double.isNaN(value) && !codes.contains(value))
                .summaryStatistics();
        return CodePosition.of(code, others) == CodePosition.APART;
    }

    private double plainNumber(int row) {
        return new MappingValue(table.cell(row, column).replace(',', '.'), "").numberOrNaN();
    }

    private Map<Double, String> labels() {
        return table.metadata(column).valueLabels();
    }

    private InputException absence(MappingValue value) {
        List<String> cells = NaturalOrder.sorted(firstRowOfCell.keySet());
        List<String> shown = cells.stream()
                .map(cell -> CellText.quote(cell)
                        + Optional.ofNullable(labels().get(new MappingValue(cell, "").numberOrNaN()))
                                .map(label -> " (" + CellText.quote(label) + ")")
                                .orElse(""))
                .toList();
        List<String> words = Stream.concat(cells.stream(), labels().values().stream())
                .filter(CellText::isText)
                .toList();
        return value.fault("no row of " + table.file() + " has " + CellText.quote(value.text()) + " in column "
                + table.title(column) + ". Its values are " + ShortList.of(shown, MAX_VALUES_SHOWN, ", ") + "."
                + Spelling.hint(value.text(), words));
    }
}
