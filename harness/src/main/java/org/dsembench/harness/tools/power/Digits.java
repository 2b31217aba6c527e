package org.dsembench.harness.tools.power;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.dsembench.harness.model.formula.SyntaxText;

/** Rounds the numbers that go into a descriptor. */
final class Digits {
    private static final int SIGNIFICANT = 3;

    private Digits() {}

    /** The number with three significant digits. */
    static String of(double value) {
        return of(value, Double.NaN);
    }

    /** The number with three significant digits, or with more if it takes those to show two digits of its spread. */
    static String of(double value, double spread) {
        int decimals = value == 0 ? 0 : SIGNIFICANT - 1 - exponent(value);
        if (spread > 0 && Double.isFinite(spread)) {
            decimals = Math.max(decimals, 1 - exponent(spread));
        }
        return SyntaxText.number(BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_EVEN)
                .doubleValue());
    }

    /** A share or a probability, to three decimals. Only 0 and 1 themselves come out as 0 and 1. */
    static String share(double value) {
        double bounded = Math.max(0, Math.min(1, value));
        return bounded > 0.99
                ? of(bounded, 1 - bounded)
                : bounded < 0.01 ? of(bounded) : of(Math.rint(1000 * bounded) / 1000);
    }

    private static int exponent(double value) {
        return (int) Math.floor(Math.log10(Math.abs(value)));
    }
}
