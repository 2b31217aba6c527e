package org.dsembench.harness.dataset.columns;

import java.util.HashMap;
import java.util.Map;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;

/** A column of times, days or beeps that are numbers. */
public final class IndexColumn {
    /** Arithmetic in a spreadsheet leaves whole numbers a hair off. In a count of days, this is about a second. */
    private static final double ROUNDING_ERROR = 1.2e-5;

    private final DelimitedTable table;
    private final int column;
    private final Map<Double, Boolean> codes = new HashMap<>();
    private final ModelRows modelRows;

    public IndexColumn(ModelRows modelRows, int column) {
        this.modelRows = modelRows;
        this.table = modelRows.table();
        this.column = column;
    }

    /** The row's number, or NaN if it is missing. */
    public double real(int row) {
        double value = number(row);
        if (Math.abs(value) > 1e15) {
            throw table.fault(row, column, "is too large to be a time");
        }
        return modelRows.codes().isDeclared(value) && codes.computeIfAbsent(value, this::standsAlone)
                ? Double.NaN
                : value;
    }

    public double whole(int row, String advice) {
        double value = real(row);
        if (Math.abs(value - Math.rint(value)) > ROUNDING_ERROR) {
            throw table.fault(row, column, "is not a whole number" + advice);
        }
        return Math.rint(value) + 0.0;
    }

    private double number(int row) {
        String cell = table.cell(row, column);
        MissingCodes declared = modelRows.codes();
        return declared.isDeclared(row, column) || (CellText.isText(cell) && declared.isDeclared(cell))
                ? Double.NaN
                : table.number(row, column);
    }

    /**
     * Whether no other value lies near a missing code. With 99 as the code, occasion 99 is still an occasion if the
     * index runs up to it or past it.
     */
    private boolean standsAlone(double code) {
        return modelRows
                .answered()
                .mapToDouble(this::number)
                .noneMatch(value -> value != code && Math.abs(value - code) <= Math.max(1, code / 10));
    }
}
