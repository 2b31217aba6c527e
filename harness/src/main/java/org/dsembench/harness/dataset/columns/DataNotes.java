package org.dsembench.harness.dataset.columns;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.io.text.ShortList;

/** Collects notes on how a data file was read, and warnings about it, as sentences for the user. */
public final class DataNotes {
    static final int MAX_LISTED = 50;

    private final List<String> sentences = new ArrayList<>();
    private final List<DataWarning> warnings = new ArrayList<>();

    public void note(String sentence) {
        sentences.add(sentence);
    }

    public void warn(String sentence, String... columns) {
        warnings.add(new DataWarning(sentence, columns));
    }

    public List<String> sentences() {
        return List.copyOf(sentences);
    }

    public List<DataWarning> warnings() {
        return List.copyOf(warnings);
    }

    public static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    /** A count with its noun, which takes an s in the plural. */
    public static String count(long number, String noun) {
        return count(number) + " " + (number == 1 ? noun : noun.equals("person") ? "people" : noun + "s");
    }

    public static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * share);
    }

    /** A finite number without the noise of binary fractions. */
    public static String number(double value) {
        return value == (int) value
                ? Integer.toString((int) value)
                : new BigDecimal(value, new MathContext(15))
                        .stripTrailingZeros()
                        .toPlainString();
    }

    public static String names(List<String> names) {
        return ShortList.of(names.stream().map(CellText::quote).toList(), MAX_LISTED, ", ");
    }
}
