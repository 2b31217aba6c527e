package org.dsembench.harness.dataset.columns;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Spelling;

/**
 * One setting of a {@link Mapping}, as the user typed it in an option or in a descriptor's {@code data} section.
 *
 * @param source the option, or the descriptor's line and key, for messages
 */
public record MappingValue(String text, String source) {
    public InputException fault(String message) {
        return new InputException(source + ": " + message);
    }

    public InputException expected(String what) {
        return fault("expected " + what + ", not " + CellText.quote(text));
    }

    public boolean is(String word) {
        return text.equalsIgnoreCase(word);
    }

    /** The value as a finite number, or NaN if it is none. */
    public double numberOrNaN() {
        try {
            return new BigDecimal(text).abs().doubleValue() < 1e300 ? Double.parseDouble(text) : Double.NaN;
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    public double number() {
        double number = numberOrNaN();
        if (Double.isNaN(number)) {
            throw expected("a number");
        }
        return number;
    }

    /** The value as a count from 1 to a million. {@code what} is the error's description of a valid value. */
    public int count(String what) {
        double number = numberOrNaN();
        if (!(number >= 1 && number <= 1e6) || number != Math.rint(number)) {
            throw expected(what);
        }
        return (int) number;
    }

    public <E extends Enum<E>> E choice(Class<E> type) {
        List<String> words = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .toList();
        int index = words.indexOf(text.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw fault("expected one of " + String.join(", ", words) + ", not " + CellText.quote(text) + "."
                    + Spelling.hint(text, words));
        }
        return type.getEnumConstants()[index];
    }
}
