package org.dsembench.harness.analysis;

import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.study.Cost;

/** The unit in which a report measures the cost of a run. Warm-up is always included. */
public enum CostClock {
    /** The minutes of wall time that the slowest chain took, which is the paper's measure. */
    WALL("minute", "minutes"),
    /** CPU minutes of all chains. */
    CPU("CPU minute", "CPU minutes"),
    /** Thousands of gradients or sweeps of all chains. */
    EVALUATIONS("1,000 evaluations", "thousands of evaluations");

    private final String unit;
    private final String units;

    CostClock(String unit, String units) {
        this.unit = unit;
        this.units = units;
    }

    /** The unit of a rate, such as "per minute". */
    public String per() {
        return "per " + unit;
    }

    /** The unit of a cost, such as "minutes". */
    public String units() {
        return units;
    }

    /** A run's cost in this clock's units. It is NaN for evaluations if the sampler does not count them. */
    public double read(Cost cost) {
        return switch (this) {
            case WALL -> cost.wallSeconds() / 60;
            case CPU -> cost.cpuSeconds() / 60;
            case EVALUATIONS -> Efficiency.evaluations(cost.evaluations()) / 1000;
        };
    }

    /** The cost to accuracy. Checkpoints have no wall time, so both clocks of time give CPU seconds. */
    public double read(Accuracy accuracy) {
        return this == EVALUATIONS ? accuracy.evaluations() : accuracy.seconds();
    }

    /** The unit of the cost to accuracy. */
    public String accuracyUnits() {
        return this == EVALUATIONS ? "evaluations" : "CPU seconds";
    }
}
