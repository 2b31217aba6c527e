package org.dsembench.harness.dataset.file;

import java.text.Normalizer;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Classifies and tidies the text of one cell of a user's table. */
public final class CellText {
    /** Stands for a workbook's formula that has no stored result, so that it passes neither for 0 nor for missing. */
    static final String UNCALCULATED = "=(not calculated)";

    private static final Set<String> MISSING = Set.of(
            "", "na", "n/a", "#n/a", "#na", "#nv", "#n/b", "#n/d", "#i/t", "<na>", "nan", "null", "#null!", "none", ".",
            "*");

    /** A spreadsheet's error value in any language, such as #VALUE!, #NAME?, #N/A or #DIV/0!, or LibreOffice's Err:502. */
    private static final Pattern SPREADSHEET_ERROR =
            Pattern.compile("#[¡¿]?+\\p{Lu}[\\p{Lu}._]*+(?:/0!|/\\p{Lu}|[!?])|Err:\\d{3}");

    private static final Pattern NUMBER = Pattern.compile("[-+\u2212]?+[.,]?+\\d[\\d.,]*+(?:[eEdD][-+]?+\\d++)?+");

    /**
     * A number as East Asian keyboards type it. Only this is folded to ASCII, since that would also turn 10² into 102.
     */
    private static final Pattern FULL_WIDTH_NUMBER = Pattern.compile("[-.\\d\\x{FF0D}\\x{FF0E}\\x{FF10}-\\x{FF19}]+");

    private CellText() {}

    /** Whether a cell is empty, or one of the words that R, pandas, Excel, SPSS, SAS and Mplus write for no value. So is #DIV/0!, the average of no answers. */
    public static boolean isMissing(String cell) {
        return (cell.length() <= 6 && MISSING.contains(cell.toLowerCase(Locale.ROOT))) || isDivisionByZero(cell);
    }

    static boolean isDivisionByZero(String cell) {
        return cell.endsWith("/0!") && isSpreadsheetError(cell);
    }

    public static boolean isSpreadsheetError(String cell) {
        return SPREADSHEET_ERROR.matcher(cell).matches();
    }

    /** A cell as it is shown in a message: quoted, on one line and not too long. */
    public static String quote(String cell) {
        String shown = cell.length() > 60 ? cell.substring(0, 57) + "..." : cell;
        return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
    }

    /** Whether a cell looks like a number, with either decimal mark. */
    static boolean isNumeric(String cell) {
        return NUMBER.matcher(cell).matches() && !cell.endsWith(",");
    }

    /** Whether a cell is neither missing nor a number. */
    public static boolean isText(String cell) {
        return !isMissing(cell) && !isNumeric(cell);
    }

    /** Drops blanks of every kind at both ends, and gives accented letters and full-width digits their usual form. */
    public static String trim(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isBlank(cell.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(cell.charAt(end - 1))) {
            end--;
        }
        String trimmed = cell.substring(start, end);
        for (int i = 0; i < trimmed.length(); i++) {
            if (trimmed.charAt(i) >= 0x300) {
                return Normalizer.normalize(
                        trimmed,
                        FULL_WIDTH_NUMBER.matcher(trimmed).matches() ? Normalizer.Form.NFKC : Normalizer.Form.NFC);
            }
        }
        return trimmed;
    }

    /** Drops the second layer of quotes that m-Path puts around answers, and that of a spreadsheet's {@code ="007"}. */
    static String unquoted(String cell) {
        int start = cell.startsWith("=\"") ? 2 : cell.startsWith("\"") ? 1 : 0;
        return start > 0 && cell.indexOf('"', start) == cell.length() - 1
                ? trim(cell.substring(start, cell.length() - 1))
                : cell;
    }

    /** A binary file's date or time stamp as a cell. */
    static String text(LocalDateTime stamp) {
        return stamp.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? stamp.toLocalDate().toString()
                : stamp.toString();
    }

    /** A time of day or a duration as a cell, such as 09:30 or 88:00:15. The hours go on past 24. */
    public static String clock(double seconds) {
        Duration time = Duration.ofMillis(Math.round(1000 * seconds));
        return String.format(Locale.ROOT, "%02d", time.toHours())
                + LocalTime.MIDNIGHT.plus(time).toString().substring(2);
    }

    /** The form in which column names are compared. */
    static String folded(String name) {
        return trim(name).toLowerCase(Locale.ROOT);
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200B';
    }
}
