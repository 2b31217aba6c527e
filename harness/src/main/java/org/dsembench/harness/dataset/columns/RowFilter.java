package org.dsembench.harness.dataset.columns;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;

/**
 * One condition of {@code where}, such as {@code wave=1}, {@code id!=12|40} or {@code day<=6}. A backslash makes a bar
 * or a comma part of a value.
 */
record RowFilter(DelimitedTable table, int column, String operator, List<MappingValue> values) {
    private static final Pattern CONDITION = Pattern.compile("(?s)([^=!<>]+)(==?|!=|<=?|>=?)(.*)");

    static RowFilter parse(MappingValue setting, Header header) {
        Matcher parts = CONDITION.matcher(setting.text());
        if (!parts.matches()) {
            throw setting.expected("a condition such as wave=1, id!=12|40 or day<=6");
        }
        return new RowFilter(
                header.table(),
                header.find(new MappingValue(parts.group(1).strip(), setting.source())),
                parts.group(2),
                Arrays.stream(parts.group(3).split("(?<!\\\\)\\|", -1))
                        .map(value -> new MappingValue(value.strip().replaceAll("\\\\([|,])", "$1"), setting.source()))
                        .toList());
    }

    /** The condition that a column has none of these values. */
    static String excluding(String column, List<String> values) {
        return values.stream()
                .map(value -> value.replaceAll("[|,]", "\\\\$0"))
                .collect(Collectors.joining("|", column + "!=", ""));
    }

    boolean keeps(int row) {
        if (operator.startsWith("=") || operator.equals("!=")) {
            return values.stream().anyMatch(value -> isEqual(row, value)) != operator.equals("!=");
        }
        double cell = table.number(row, column);
        double bound = values.get(0).number();
        return (operator.startsWith("<") ? cell < bound : cell > bound) || (operator.endsWith("=") && cell == bound);
    }

    private boolean isEqual(int row, MappingValue value) {
        String cell = table.cell(row, column);
        return cell.equals(value.text())
                || (CellText.isMissing(cell) && CellText.isMissing(value.text()))
                || (cell.matches("[-+]?\\d{1,15}([.,]\\d++)?") && table.number(row, column) == value.numberOrNaN());
    }
}
