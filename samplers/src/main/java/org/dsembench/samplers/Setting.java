package org.dsembench.samplers;

/** A number that tunes a sampler, with its default and its valid range, ends included. */
public record Setting(String name, double defaultValue, double minimum, double maximum, boolean whole) {
    /** The degree to which random effects are centred: 0 samples their standardised deviations, and 1 the effects. */
    public static final Setting CENTRING = new Setting("centring", 0, 0, 1, false);

    /** The same degree, for a sampler that by default chooses it from the data, which −1 stands for. */
    public static final Setting CHOSEN_CENTRING = new Setting("centring", -1, -1, 1, false);

    /** Whether the metric is dense in the population parameters. */
    public static final Setting DENSE = new Setting("dense", 0, 0, 1, true);

    /** The iterations in which a sampler adapts. Every sampler has this setting. */
    public static Setting warmup(int defaultValue) {
        return new Setting("warmup", defaultValue, 0, 1e8, true);
    }

    /** The draws per chain after warm-up. Every sampler has this setting. */
    public static Setting draws(int defaultValue) {
        return new Setting("draws", defaultValue, 1, 1e8, true);
    }

    /** The target acceptance of a sampler that adapts its step size. */
    public static Setting adaptDelta(double defaultValue) {
        return new Setting("adapt_delta", defaultValue, 0.05, 0.9999, false);
    }

    /** The most doublings of a NUTS trajectory. */
    public static Setting maxTreedepth(int defaultValue) {
        return new Setting("max_treedepth", defaultValue, 1, 20, true);
    }

    /** Whether this is one of the constants above, which a study's plan lists only where they differ from their defaults. */
    @SuppressWarnings("ReferenceEquality")
    public boolean isOptional() {
        return this == CENTRING || this == CHOSEN_CENTRING || this == DENSE;
    }

    /** Throws an {@link IllegalArgumentException} that says what was expected, unless the value is valid. */
    public void check(double value) {
        if (!(value >= minimum && value <= maximum) || (whole && value != Math.rint(value))) {
            throw new IllegalArgumentException("%s must be a %snumber from %s to %s, not %s"
                    .formatted(name, whole ? "whole " : "", plain(minimum), plain(maximum), plain(value)));
        }
    }

    private static String plain(double value) {
        return value == (long) value ? Long.toString((long) value) : Double.toString(value);
    }
}
