package org.dsembench.harness.dataset.columns;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.text.ShortList;

/**
 * The codes that stand for no answer: applies the declared ones, and reports values that look like undeclared ones. A
 * code that names no variable is a shared code.
 */
public final class MissingCodes {
    /** Advice names each variable that has a code, unless there are more than this and a shared code is safe. */
    private static final int MAX_VARIABLES_NAMED = 3;

    private final DelimitedTable table;
    private final Mapping mapping;
    private final DataNotes notes;
    private final List<MappingValue> sharedCodes;
    private final double[] sharedNumbers;

    MissingCodes(DelimitedTable table, Mapping mapping, DataNotes notes) {
        this.table = table;
        this.mapping = mapping;
        this.notes = notes;
        sharedCodes = mapping.list(MappingKey.MISSING);
        sharedNumbers = sharedCodes.stream()
                .mapToDouble(MappingValue::numberOrNaN)
                .filter(code -> !Double.isNaN(code))
                .distinct()
                .toArray();
    }

    /** Each variable's values in the given rows, and NaN in the others, indexed by variable and row. */
    double[][] read(List<String> variables, int[] columnOfVariable, int[] rows) {
        List<CodedColumn> columns = IntStream.range(0, variables.size())
                .mapToObj(v -> new CodedColumn(table, mapping, variables.get(v), columnOfVariable[v], rows))
                .toList();
        for (double code : sharedNumbers) {
            List<CodedColumn> meant = columns.stream()
                    .filter(column -> column.has(code) && isMeantFor(column, code, columns))
                    .toList();
            meant.forEach(column -> column.remove(code));
        }
        List<CodedColumn> unsettled =
                columns.stream().filter(column -> !column.hasNoOtherCodes()).toList();
        unsettled.forEach(column -> applyValueLabels(column, columns));
        unsettled.forEach(column -> checkForUndeclaredCodes(column, columns));
        List<String> removals =
                columns.stream().flatMap(column -> column.removals().stream()).toList();
        if (!removals.isEmpty()) {
            notes.note("Codes taken as missing: " + ShortList.of(removals, DataNotes.MAX_LISTED, ", ") + ".");
        }
        return columns.stream().map(CodedColumn::values).toArray(double[][]::new);
    }

    /** Whether a number is a shared code. */
    boolean isDeclared(double value) {
        for (double code : sharedNumbers) {
            if (code == value) {
                return true;
            }
        }
        return false;
    }

    /** Whether a cell is spelled as a shared code is. */
    public boolean isDeclared(String cell) {
        for (MappingValue code : sharedCodes) {
            if (code.is(cell)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a cell has a code that is declared for its column by name. */
    boolean isDeclared(int row, int column) {
        String cell = table.cell(row, column);
        return mapping.listFor(MappingKey.MISSING, table.names().get(column)).stream()
                .anyMatch(code -> code.is(cell) || code.numberOrNaN() == new MappingValue(cell, "").numberOrNaN());
    }

    /**
     * Whether a shared code applies to a column that has it. It does not if it is an ordinary answer here and evidently
     * another column's code. If the columns leave that open, this throws an exception that names the choice.
     */
    private boolean isMeantFor(CodedColumn column, double code, List<CodedColumn> columns) {
        CodePosition position = column.position(code);
        if (position == CodePosition.APART || column.isVouchedFor()) {
            return position == CodePosition.APART;
        }
        String spelled = DataNotes.number(code);
        String finding = "Column %s has the code %s on %s, but its other values lie %s, so it may be a real answer."
                .formatted(
                        column.title(),
                        spelled,
                        DataNotes.count(column.rowsWith(code).length, "row"),
                        column.rangeText());
        String choice = " Give %s if it is a code there, or %s if it is real."
                .formatted(
                        option(List.of(column.variable() + "=" + spelled)),
                        option(List.of(column.variable() + "=none")));
        List<CodedColumn> outside = columns.stream()
                .filter(other -> other.position(code) != CodePosition.INSIDE)
                .toList();
        if (position == CodePosition.INSIDE && outside.isEmpty()) {
            notes.warn(finding + " It was taken as missing." + choice, column.name());
            return true;
        } else if (position == CodePosition.INSIDE) {
            // A missed occasion has the code in every column, whereas real answers fall on other rows.
            int[] rows = column.rowsWith(code);
            long codedElsewhere = IntStream.range(0, table.rows())
                    .filter(row -> outside.stream().anyMatch(other -> other.values()[row] == code))
                    .count();
            long coinciding = Arrays.stream(rows)
                    .filter(row -> outside.stream().anyMatch(other -> other.values()[row] == code))
                    .count();
            if (coinciding == rows.length && 2 * coinciding > codedElsewhere) {
                return true;
            } else if (2 * coinciding < codedElsewhere && !column.isFarCommonerThanOthers(code)) {
                notes.warn(finding + " It was kept as one." + choice, column.name());
                return false;
            }
        }
        boolean suitsAnotherBetter = position == CodePosition.INSIDE
                || outside.stream()
                        .anyMatch(other -> other.has(code)
                                && (other.position(code) == CodePosition.APART || 3 * other.range() < column.range()));
        if (suitsAnotherBetter) {
            throw table.fault(column.rowsWith(code)[0], finding + choice);
        }
        return true;
    }

    private void applyValueLabels(CodedColumn column, List<CodedColumn> columns) {
        Map<Double, String> labels = table.metadata(column.column()).valueLabels();
        for (double code : new LabelledCodes(labels, column.values()).certain()) {
            notes.warn(
                    "Column %s has %s on %s, which the file labels %s but does not declare missing. It was taken as missing. %s"
                            .formatted(
                                    column.title(),
                                    DataNotes.number(code),
                                    DataNotes.count(column.rowsWith(code).length, "row"),
                                    CellText.quote(labels.getOrDefault(code, "")),
                                    choiceOn(column, List.of(code), columns)),
                    column.name());
            column.remove(code);
        }
        List<Double> doubtful = new LabelledCodes(labels, column.values()).doubtful();
        if (!doubtful.isEmpty()) {
            throw table.fault(
                    column.rowsWith(doubtful.get(0))[0],
                    column.column(),
                    "has the label " + CellText.quote(labels.getOrDefault(doubtful.get(0), ""))
                            + ", so it may be an answer or a code for a missing value. "
                            + choiceOn(column, doubtful, columns));
        }
    }

    private void checkForUndeclaredCodes(CodedColumn column, List<CodedColumn> columns) {
        double[] values = column.values();
        LikelyCodes likely = new LikelyCodes(values);
        List<Double> extreme = likely.extremeCodes();
        List<Double> codes = extreme.isEmpty() ? likely.justOutside() : extreme;
        if (codes.isEmpty()) {
            return;
        }
        int[] rows = IntStream.range(0, values.length)
                .filter(row -> codes.contains(values[row]))
                .toArray();
        DoubleSummaryStatistics rest = likely.summaryWithout(codes::contains);
        String advice = "the other values lie between %s and %s. %s"
                .formatted(
                        DataNotes.number(rest.getMin()),
                        DataNotes.number(rest.getMax()),
                        choiceOn(column, codes, columns));
        if (!extreme.isEmpty()) {
            throw table.fault(rows[0], column.column(), "looks like a code for a missing value: " + advice);
        }
        notes.warn(
                "Column %s has %s on %s, first on %s. That was read as a number, but may be a code for a missing value: %s"
                        .formatted(
                                column.title(),
                                String.join(
                                        " or ",
                                        codes.stream().map(DataNotes::number).toList()),
                                DataNotes.count(rows.length, "row"),
                                table.place(rows[0]),
                                advice),
                column.name());
    }

    /** The two options that settle whether these values of a column are codes. Neither touches another's answers. */
    private String choiceOn(CodedColumn column, List<Double> codes, List<CodedColumn> columns) {
        List<String> declarations = codes.stream()
                .flatMap(code -> declarations(column, code, columns).stream())
                .toList();
        return "Declare it with %s, or give %s if it is a real value."
                .formatted(
                        option(declarations),
                        option(List.of(columns.size() == 1 ? "none" : column.variable() + "=none")));
    }

    /** Declares a code for this column, and for every other in which it lies as far out. */
    private static List<String> declarations(CodedColumn column, double code, List<CodedColumn> columns) {
        List<CodedColumn> having =
                columns.stream().filter(other -> other.has(code)).toList();
        List<CodedColumn> coded = having.stream()
                .filter(other -> other.equals(column)
                        || (!other.hasNoOtherCodes()
                                && new LikelyCodes(other.values())
                                        .extremeCodes()
                                        .contains(code)))
                .toList();
        String spelled = DataNotes.number(code);
        return columns.size() == 1 || (coded.size() > MAX_VARIABLES_NAMED && coded.equals(having))
                ? List.of(spelled)
                : coded.stream().map(other -> other.variable() + "=" + spelled).toList();
    }

    private String option(List<String> codes) {
        return mapping.optionWith(MappingKey.MISSING, codes);
    }
}
