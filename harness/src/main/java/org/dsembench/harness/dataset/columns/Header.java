package org.dsembench.harness.dataset.columns;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.io.text.Spelling;

/** Finds columns by the names that users type. {@code ID#2} is the second column called ID, and 5 the fifth of all. */
public record Header(DelimitedTable table) {
    /** The pattern of a comma between names. After a backslash, a comma is part of a name. */
    public static final String COMMA = "(?<!\\\\),";

    private static final Pattern NTH = Pattern.compile("(.*)#([1-9]\\d{0,5})");

    public boolean has(String name) {
        return !table.columnsNamed(name).isEmpty();
    }

    /** The column that was given, or else the one with the usual name. {@code option} shows how to give another. */
    public int find(Optional<MappingValue> setting, String defaultName, String option) {
        return setting.isPresent()
                ? find(setting.get())
                : find(defaultName, "Name the right one, as in " + option + ".");
    }

    public int find(MappingValue setting) {
        return find(setting.text(), "It is asked for by " + setting.source() + ".");
    }

    public String name(int column) {
        return table.title(column);
    }

    /** A name or number by which a user can refer to this column, also in a condition of {@code --where}. */
    public String reference(int column) {
        String name = table.names().get(column);
        List<Integer> sameName = table.columnsNamed(name);
        if (!name.matches("[^=!<>,]+")) {
            return String.valueOf(column + 1);
        }
        return sameName.size() == 1 ? name : name + "#" + (sameName.indexOf(column) + 1);
    }

    private int find(String name, String advice) {
        int column = position(has(name) ? name : unescaped(name), advice);
        table.requireCalculated(column);
        return column;
    }

    /** A backslash makes a comma or an equals sign part of a name. */
    static String unescaped(String name) {
        return name.replaceAll("\\\\([,=])", "$1");
    }

    private int position(String name, String advice) {
        List<Integer> found = table.columnsNamed(name);
        Matcher nth = NTH.matcher(name);
        if (found.isEmpty() && nth.matches()) {
            found = table.columnsNamed(nth.group(1)).stream()
                    .skip(Integer.parseInt(nth.group(2)) - 1L)
                    .limit(1)
                    .toList();
        }
        if (found.isEmpty()
                && name.matches("[1-9]\\d{0,5}")
                && Integer.parseInt(name) <= table.names().size()) {
            return Integer.parseInt(name) - 1;
        } else if (found.isEmpty()) {
            throw InputException.at(
                    table.file(),
                    table.headerLine(),
                    "there is no column " + CellText.quote(name) + "; the columns are "
                            + ShortList.of(
                                    IntStream.range(0, table.names().size())
                                            .mapToObj(this::name)
                                            .toList(),
                                    DataNotes.MAX_LISTED,
                                    ", ")
                            + "." + Spelling.hint(name, table.names()) + " " + advice
                            + WideLayout.hint(name, table.names()));
        }
        if (found.size() > 1) {
            throw InputException.at(
                    table.file(),
                    table.headerLine(),
                    "columns %s and %s are both called %s. Choose one as %s or %s. %s"
                            .formatted(
                                    found.get(0) + 1,
                                    found.get(1) + 1,
                                    CellText.quote(name),
                                    CellText.quote(name + "#1"),
                                    CellText.quote(name + "#2"),
                                    advice));
        }
        return found.get(0);
    }
}
