package org.dsembench.harness.cli.options;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.OptionalDouble;
import org.dsembench.harness.io.text.Durations;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Readers of option values that say what they expected. */
public final class OptionParsers {
    private OptionParsers() {}

    /** A finite number in plain or exponent notation. */
    static OptionalDouble number(String text) {
        try {
            double value = new BigDecimal(text.strip()).doubleValue();
            return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
        } catch (NumberFormatException e) {
            return OptionalDouble.empty();
        }
    }

    static int wholeNumber(String text, int minimum, int maximum) {
        double value = number(text).orElse(Double.NaN);
        if (!(value >= minimum && value <= maximum) || value != Math.rint(value)) {
            throw new TypeConversionException(String.format(
                    Locale.ROOT, "expected a whole number from %,d to %,d, not '%s'", minimum, maximum, text));
        }
        return (int) value;
    }

    /** Parses a number of chains or threads. */
    static final class Few implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return wholeNumber(text, 1, 1000);
        }
    }

    /** Parses a number of draws, replicates or tasks. */
    public static final class Count implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return wholeNumber(text, 1, 100_000_000);
        }
    }

    public static final class CountOrZero implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return wholeNumber(text, 0, 100_000_000);
        }
    }

    static final class Positive implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return number(text).stream()
                    .filter(value -> value > 0)
                    .findAny()
                    .orElseThrow(() -> new TypeConversionException("expected a number above 0, not '" + text + "'"));
        }
    }

    /** Parses a duration into seconds. A number without a unit is taken as seconds. */
    public static final class Seconds implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return (number(text).isPresent() ? number(text) : Durations.parse(text))
                    .stream()
                            .filter(value -> value > 0)
                            .findAny()
                            .orElseThrow(() -> new TypeConversionException(
                                    "expected a time such as 90s, 30m, 2h or 01:30:00, not '" + text + "'"));
        }
    }
}
