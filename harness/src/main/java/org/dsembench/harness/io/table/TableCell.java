package org.dsembench.harness.io.table;

import java.util.function.Supplier;
import org.dsembench.harness.io.text.Numbers;
import org.jspecify.annotations.Nullable;

/** One entry of a table: rounded for people, exact for programs. */
public final class TableCell {
    /** A cell that does not apply. */
    public static final TableCell EMPTY = new TableCell(() -> "", "", true);

    /** Rounding is put off, because the millions of cells in a large study's CSV files never need it. */
    private final Supplier<String> shown;

    private final String exact;
    private final boolean numeric;

    private TableCell(Supplier<String> shown, String exact, boolean numeric) {
        this.shown = shown;
        this.exact = exact;
        this.numeric = numeric;
    }

    public static TableCell text(String text) {
        return new TableCell(() -> text, text, false);
    }

    /** A number shown to three significant digits or to the unit, whichever is finer. */
    public static TableCell number(double value) {
        return new TableCell(() -> Numbers.rounded(value), Numbers.exact(value), true);
    }

    /** A number shown with {@code decimals} decimals. */
    public static TableCell number(double value, int decimals) {
        return new TableCell(() -> Numbers.fixed(value, decimals), Numbers.exact(value), true);
    }

    /** A number shown in full, such as the level of a design factor. */
    public static TableCell unrounded(double value) {
        return new TableCell(() -> Numbers.exact(value), Numbers.exact(value), true);
    }

    public static TableCell count(long value) {
        return new TableCell(() -> Numbers.fixed((double) value, 0), Long.toString(value), true);
    }

    /**
     * The cell for any value. A cell stays as it is, a number becomes a numeric cell, null an empty one, and the rest
     * text.
     */
    public static TableCell of(@Nullable Object value) {
        if (value == null) {
            return EMPTY;
        } else if (value instanceof TableCell cell) {
            return cell;
        } else if (value instanceof Integer || value instanceof Long) {
            return count(((Number) value).longValue());
        } else if (value instanceof Number number) {
            return number(number.doubleValue());
        }
        return text(value.toString());
    }

    /** The same value, with a footnote's mark for people. */
    public TableCell marked(String mark) {
        return new TableCell(() -> shown() + mark, exact, numeric);
    }

    public String shown() {
        return shown.get();
    }

    public String exact() {
        return exact;
    }

    boolean numeric() {
        return numeric;
    }
}
