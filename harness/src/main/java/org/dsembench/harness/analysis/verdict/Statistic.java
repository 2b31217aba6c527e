package org.dsembench.harness.analysis.verdict;

/** What a {@link Comparison} is about, and the scale of its shift. */
public enum Statistic {
    /** A parameter's mean. The shift is in the reference's posterior SDs. */
    MEAN("mean", 0.03),
    /** A parameter's SD. The shift is relative to the reference's. */
    SD("SD", 0.03),
    /** The lower limit of a parameter's 95% interval. The shift is in normal scores of the probability below it. */
    LOWER_LIMIT("2.5% quantile", 0.1),
    /** The upper limit of a parameter's 95% interval, likewise. */
    UPPER_LIMIT("97.5% quantile", 0.1),
    /** The correlation of two parameters. The shift is that of its Fisher transform. */
    CORRELATION("correlation", 0.1),
    /** The means of all values of one effect. The shift is their root mean square error in posterior SDs. */
    EFFECT_MEANS("means", 0.15),
    /** The SDs of all values of one effect. The shift is the mean logarithm of their ratios. */
    EFFECT_SDS("SDs", 0.05),
    /** The variance of one parameter's chain means over what the run's smallest ESS implies. The shift is this ratio. */
    CHAIN_SPREAD("spread between chains", 2.5),
    /** Draws that copy each other. The shift is 1. */
    COPIES("copying", 0);

    private final String label;
    private final double negligibleShift;

    Statistic(String label, double negligibleShift) {
        this.label = label;
        this.negligibleShift = negligibleShift;
    }

    public String label() {
        return label;
    }

    /**
     * The largest shift that may recur in a sampler's runs. Finite chains have such biases, and enough replicates would
     * always find them.
     */
    double negligibleShift() {
        return negligibleShift;
    }
}
