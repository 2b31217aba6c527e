package org.dsembench.harness.dataset.file;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads a table's numbers. Whether 1,234 is about one or about a thousand is settled by the other cells. */
final class DecimalMarks {
    private static final Pattern PLAIN = Pattern.compile("[-+]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eEdD][-+]?+\\d++)?+");
    private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern GROUPED_BY_COMMAS = Pattern.compile("[-+]?[1-9]\\d{0,2}(?:,\\d{3})++(?:\\.\\d*+)?");
    private static final Pattern GROUPED_BY_POINTS = Pattern.compile("[-+]?[1-9]\\d{0,2}(?:\\.\\d{3})++(?:,\\d*+)?");
    private static final Pattern GROUPED_BY_BLANKS =
            Pattern.compile("[-+]?[1-9]\\d{0,2}(?:[\\h'\u2019]\\d{3})++(?:[.,]\\d*+)?");

    private final Delimiter delimiter;
    private final DelimitedTable.DecimalMark declared;
    private final boolean hasOption;
    private final BitSet points = new BitSet();
    private final BitSet commas = new BitSet();

    DecimalMarks(Delimiter delimiter, DelimitedTable.Hints hints) {
        this.delimiter = delimiter;
        declared = hints.decimal();
        hasOption = hints.origin() != DelimitedTable.Origin.PROGRAM;
    }

    /** A binary file's number as a cell that {@link #parse} gives back exactly, whatever the other cells are. */
    static String text(double value, DelimitedTable.DecimalMark declared) {
        if (value == (int) value) {
            return Integer.toString((int) value);
        }
        String text = Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
        text += AMBIGUOUS.matcher(text).matches() ? "0" : "";
        return declared == DelimitedTable.DecimalMark.COMMA ? text.replace('.', ',') : text;
    }

    /** Records which decimal mark a column uses, if this cell shows it beyond doubt. */
    void observe(int column, String cell) {
        boolean comma = cell.indexOf(',') >= 0;
        BitSet seen = comma ? commas : points;
        if (!seen.get(column)
                && (comma || cell.indexOf('.') >= 0)
                && PLAIN.matcher(cell.replace(',', '.')).matches()
                && !AMBIGUOUS.matcher(cell).matches()) {
            seen.set(column);
        }
    }

    /** Whether the commas in a column's cells, none of them missing, seem to separate choices and not decimals. */
    boolean seemsToList(int column, List<String> cells) {
        boolean onlyHere = commas.stream().allMatch(other -> other == column);
        return declared == DelimitedTable.DecimalMark.DETECT
                && ChoiceLists.areLikely(cells, onlyHere && !points.isEmpty());
    }

    /** What was assumed in giving a cell this value, if it is not plain to see. */
    Optional<String> assumption(String cell, double value) {
        if (Double.isNaN(value)) {
            if (CellText.isDivisionByZero(cell)) {
                return Optional.of("A division by zero, such as the average of no answers, is taken as missing");
            }
            return cell.equalsIgnoreCase("none")
                    ? Optional.of("The word is taken to mean that a value is missing")
                    : Optional.empty();
        } else if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
            return Optional.of("True and false are read as 1 and 0");
        } else if (declared != DelimitedTable.DecimalMark.DETECT || Double.isInfinite(value) || isPlain(cell)) {
            return Optional.empty();
        }
        String text = cell.replace('\u2212', '-');
        if (PLAIN.matcher(text).matches()) {
            return Optional.empty();
        }
        boolean decimal = PLAIN.matcher(text.replace(',', '.')).matches();
        return Optional.of(decimal ? "Commas are read as decimal marks" : "Digits are read as grouped in thousands");
    }

    /**
     * The value of a cell that is not missing.
     *
     * @throws NumberFormatException with words that continue "the cell ..."
     */
    double parse(int column, String cell) {
        if (isPlain(cell)) {
            return Double.parseDouble(cell);
        }
        String text = cell.replace('\u2212', '-');
        if (GROUPED_BY_BLANKS.matcher(text).matches()) {
            text = text.replaceAll("[^-+\\d.,]", "");
        } else if (AMBIGUOUS.matcher(text).matches()) {
            text = resolve(column, text);
        } else if (text.indexOf(',') >= 0 && GROUPED_BY_COMMAS.matcher(text).matches()) {
            text = text.replace(",", "");
        } else if (GROUPED_BY_POINTS.matcher(text).matches()) {
            text = text.replace(".", "");
        }
        text = text.replace(',', '.');
        if (PLAIN.matcher(text).matches()) {
            requireDeclaredMark(cell, text);
            return Double.parseDouble(text.replace('d', 'e').replace('D', 'e'));
        }
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "inf", "+inf", "infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            case "-nan" -> Double.NaN;
            case "true" -> 1;
            case "false" -> 0;
            default -> throw new NumberFormatException("is not a number");
        };
    }

    /**
     * Whether a cell has only digits, a minus and a point that cannot group thousands. Most cells do, and this check is
     * far faster than the patterns.
     */
    private boolean isPlain(String cell) {
        int start = cell.startsWith("-") ? 1 : 0;
        int point = cell.indexOf('.');
        for (int i = start; i < cell.length(); i++) {
            if ((i != point || i == start) && (cell.charAt(i) < '0' || cell.charAt(i) > '9')) {
                return false;
            }
        }
        return cell.length() > start
                && (point < 0 || (cell.length() - point != 4 && declared != DelimitedTable.DecimalMark.COMMA));
    }

    /** The declared mark is the only decimal one, and never groups thousands. */
    private void requireDeclaredMark(String cell, String plain) {
        if (declared == DelimitedTable.DecimalMark.DETECT) {
            return;
        }
        char mark = declared == DelimitedTable.DecimalMark.COMMA ? ',' : '.';
        int last = Math.max(cell.lastIndexOf(','), cell.lastIndexOf('.'));
        if (plain.contains(".") ? cell.charAt(last) != mark : cell.indexOf(mark) >= 0) {
            throw new NumberFormatException(
                    "is not a number with --decimal " + declared.name().toLowerCase(Locale.ROOT));
        }
    }

    /** Decides whether the mark in a number such as 1,234 is a decimal mark, and removes it if it is not. */
    private String resolve(int column, String text) {
        boolean comma = text.indexOf(',') >= 0;
        if (declared != DelimitedTable.DecimalMark.DETECT) {
            return comma == (declared == DelimitedTable.DecimalMark.COMMA) ? text : text.replaceAll("[.,]", "");
        }
        BitSet same = comma ? commas : points;
        BitSet other = comma ? points : commas;
        boolean usual = !comma || delimiter == Delimiter.SEMICOLON;
        if (same.get(column) || (!other.get(column) && (!same.isEmpty() || (usual && other.isEmpty())))) {
            return text;
        }
        throw new NumberFormatException("could be a decimal or a number in the thousands"
                + (hasOption ? "; say which mark is the decimal one with --decimal comma or --decimal point" : ""));
    }
}
