package org.dsembench.harness.report.plot;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** How values map to positions on an axis, and where its ticks go. */
public enum Scale {
    LINEAR,
    LOG,
    /** log(1 + x), for counts that are often 0. */
    COUNT,
    /** log(x − 1), which spreads out the values near 1. Those under 1.0001 are drawn there. */
    RHAT,
    /** From 0 to 1, labelled in per cent. */
    SHARE;

    static final int MAX_TICKS = 6;

    /**
     * The most decades by which a logarithmic axis reaches beyond the medians. Without a limit, one stuck run would
     * stretch it.
     */
    private static final double FURTHEST_OUTLIER = 1.5;

    /** Multiples of a power of ten to label, from dense to sparse. */
    private static final double[][] MANTISSAS = {{1, 1.5, 2, 3, 5, 7}, {1, 2, 5}, {1, 3}, {1}};

    /** A value's position on the axis. It is infinite for a value off the scale, such as 0 on a logarithmic one. */
    double position(double value) {
        return switch (this) {
            case LINEAR, SHARE -> value;
            case LOG -> Math.log10(value);
            case COUNT -> Math.log10(1 + value);
            case RHAT -> Math.log10(Math.max(1e-4, value - 1));
        };
    }

    /** The ends of an axis that shows the finite ones of these positions with some room. */
    double[] range(DoubleStream positions) {
        DoubleSummaryStatistics seen = positions.filter(Double::isFinite).summaryStatistics();
        double low = seen.getCount() == 0 || this == COUNT || this == SHARE ? 0 : seen.getMin();
        double high = seen.getCount() == 0 || this == SHARE ? 1 : Math.max(seen.getMax(), this == COUNT ? 1 : low);
        double least = this == LINEAR ? Math.max(1e-9 * Math.abs(high), high == low ? 1 : 0) : 0.6;
        double room = Math.max(0.06 * (high - low), (least - (high - low)) / 2);
        return new double[] {low - room, high + room};
    }

    /** The ends of an axis that, if it is logarithmic, leaves off the positions that lie far beyond all the centres. */
    double[] range(DoubleStream centres, DoubleStream positions) {
        DoubleSummaryStatistics core = centres.filter(Double::isFinite).summaryStatistics();
        return range(positions.filter(position -> this != LOG
                || core.getCount() == 0
                || (position >= core.getMin() - FURTHEST_OUTLIER && position <= core.getMax() + FURTHEST_OUTLIER)));
    }

    /** The label at each tick's position between the ends. */
    Map<Double, String> ticks(double low, double high) {
        if (this == LINEAR || this == SHARE) {
            return evenTicks(low, high);
        }
        Map<Double, String> ticks = Map.of();
        for (int attempt = this == LOG ? 0 : 2; attempt < 200; attempt++) {
            int decades = Math.max(1, attempt - MANTISSAS.length + 2);
            ticks = decadeTicks(low, high, MANTISSAS[Math.min(attempt, MANTISSAS.length - 1)], decades);
            if (ticks.size() <= MAX_TICKS && fits(ticks)) {
                break;
            }
        }
        return ticks;
    }

    /** Whether labels as long as the longest can stand side by side in a panel. */
    private static boolean fits(Map<Double, String> ticks) {
        int longest = ticks.values().stream().mapToInt(String::length).max().orElse(0);
        return ticks.size() <= 2 || ticks.size() * (longest + 1) <= 42;
    }

    private Map<Double, String> decadeTicks(double low, double high, double[] mantissas, int decades) {
        Map<Double, String> ticks = new TreeMap<>();
        if (this == COUNT) {
            ticks.put(0.0, "0");
        }
        for (int power = Math.floorDiv((int) Math.floor(low), decades) * decades; power <= high; power += decades) {
            for (double mantissa : mantissas) {
                BigDecimal value = BigDecimal.valueOf(mantissa).scaleByPowerOfTen(power);
                value = this == RHAT ? value.add(BigDecimal.ONE) : value;
                double position = position(value.doubleValue());
                boolean exists = this == LOG || power >= (this == COUNT ? 0 : -4);
                if (exists && position >= low && position <= high) {
                    ticks.put(position, label(value));
                }
            }
        }
        return ticks;
    }

    private Map<Double, String> evenTicks(double low, double high) {
        BigDecimal unit = BigDecimal.ONE.scaleByPowerOfTen((int) Math.floor(Math.log10((high - low) / MAX_TICKS)));
        Map<Double, String> ticks = new TreeMap<>();
        for (int multiple : new int[] {1, 2, 5, 10, 20, 50}) {
            BigDecimal step = unit.multiply(BigDecimal.valueOf(multiple));
            ticks.clear();
            for (long k = (long) Math.ceil(low / step.doubleValue()); k * step.doubleValue() <= high; k++) {
                BigDecimal value = step.multiply(BigDecimal.valueOf(k));
                ticks.put(value.doubleValue(), this == SHARE ? label(value.movePointRight(2)) + "%" : label(value));
            }
            if (ticks.size() <= MAX_TICKS && fits(ticks)) {
                break;
            }
        }
        return ticks;
    }

    static String label(BigDecimal value) {
        BigDecimal bare = value.stripTrailingZeros();
        return Math.abs(bare.precision() - bare.scale()) > 9
                ? bare.toString().toLowerCase(Locale.ROOT)
                : String.format(Locale.ROOT, "%,." + Math.max(0, bare.scale()) + "f", bare);
    }
}
