package org.dsembench.samplers.gibbs.update;

import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.model.Prior;

/**
 * Unknowns that are independent given all others and share a prior, such as one effect's deviates. One evaluation
 * gives the conditional density of each, so they are updated side by side.
 */
public final class ScalarFamily {
    public static final Prior.Normal STANDARD =
            new Prior.Normal(0, 1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** The prior for centred effects, whose actual prior is part of their deviance. */
    public static final Prior FLAT = new Prior.Flat(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    final Prior prior;
    private final boolean standard;
    private final double[] memory;
    private final int[] indices;
    private final Runnable evaluation;
    private final LaneArray deviances;

    /**
     * Creates the family of the unknowns at the given indices of {@code memory}.
     *
     * @param evaluation fills {@code deviances} with −2 log L at the current values
     */
    public ScalarFamily(Prior prior, double[] memory, int[] indices, Runnable evaluation, LaneArray deviances) {
        this.prior = prior;
        standard = prior.equals(STANDARD);
        this.memory = memory;
        this.indices = indices;
        this.evaluation = evaluation;
        this.deviances = deviances;
    }

    int count() {
        return indices.length;
    }

    double get(int k) {
        return memory[indices[k]];
    }

    void set(int k, double value) {
        memory[indices[k]] = value;
    }

    void evaluate() {
        evaluation.run();
    }

    double deviance(int k) {
        return deviances.get(k);
    }

    double logDensity(int k) {
        double x = get(k);
        return (standard ? -0.5 * x * x : prior.logDensity(x)) - 0.5 * deviance(k);
    }
}
