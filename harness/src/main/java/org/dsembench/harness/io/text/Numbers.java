package org.dsembench.harness.io.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as text, in every locale alike, with R's spellings {@code NA} and {@code Inf}. */
public final class Numbers {
    private Numbers() {}

    /** Text that reads back as the same double. A whole number has no decimals. Jackson writes digits several times faster than Java 17. */
    public static String exact(double value) {
        if (Double.isNaN(value)) {
            return "NA";
        } else if (Double.isInfinite(value)) {
            return value > 0 ? "Inf" : "-Inf";
        }
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : NumberOutput.toString(value, true).replace('E', 'e');
    }

    /**
     * The number without an exponent or needless zeros. Seeds and stored plans are made from it, so it must never
     * change.
     */
    public static String plain(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : Double.toString(value);
    }

    /** The number with {@code decimals} decimals, and with commas between thousands. */
    public static String fixed(double value, int decimals) {
        if (!Double.isFinite(value)) {
            return exact(value);
        }
        boolean roundsToZero = Math.abs(value) < 0.5 * Math.pow(10, -decimals);
        return String.format(Locale.ROOT, "%,." + decimals + "f", roundsToZero ? 0 : value);
    }

    /** The number rounded to three significant digits or to the unit, whichever is finer. */
    public static String rounded(double value) {
        if (!Double.isFinite(value) || value == 0) {
            return exact(value);
        } else if (Math.abs(value) < 1e-5 || Math.abs(value) >= 1e12) {
            return String.format(Locale.ROOT, "%.2e", value);
        }
        BigDecimal digits = BigDecimal.valueOf(value).round(new MathContext(3));
        return fixed(value, Math.max(0, 3 - digits.precision() + digits.scale()));
    }
}
