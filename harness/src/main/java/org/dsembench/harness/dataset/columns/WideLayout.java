package org.dsembench.harness.dataset.columns;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;

/** Recognises a file with a column for each occasion, where a row for each is expected. */
final class WideLayout {
    private static final String REMEDY =
            "Reshape it to one row per person and occasion, with pivot_longer in R, melt in"
                    + " pandas, VARSTOCASES in SPSS or reshape long in Stata.";

    private WideLayout() {}

    /** Throws an {@link InputException} if no id has a second row. */
    static void refuse(DelimitedTable table, int idColumn) {
        Set<String> ids = new HashSet<>();
        if (table.rows() > 1 && IntStream.range(0, table.rows()).allMatch(row -> ids.add(table.cell(row, idColumn)))) {
            throw new InputException(
                    ("%s: each of the %s in column %s has one row, but the model has lags. The file looks wide. %s"
                                    + " If that column counts rows and not people, give another --id, or --id none for one person.")
                            .formatted(table.file(), DataNotes.count(ids.size(), "id"), table.title(idColumn), REMEDY));
        }
    }

    /** Advice for a column that was not found, if the file has numbered ones such as mood1 and mood2; otherwise "". */
    static String hint(String sought, List<String> names) {
        Pattern numbered = Pattern.compile(
                "(?i)" + Pattern.quote(sought) + "[-_. ]+[a-z]{0,4}\\d+|" + Pattern.quote(sought) + "\\d+");
        List<String> family =
                names.stream().filter(name -> numbered.matcher(name).matches()).toList();
        return family.size() < 3
                ? ""
                : " If " + CellText.quote(family.get(0)) + " to " + CellText.quote(family.get(family.size() - 1))
                        + " are occasions, the file is wide. " + REMEDY;
    }
}
