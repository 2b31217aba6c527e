package org.dsembench.harness.analysis;

import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.study.Cost;

/** What a run's cost is measured by, warm-up included. */
public enum CostClock {
    /** The paper's: minutes of the slowest chain. */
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

    /** Such as "per minute". */
    public String per() {
        return "per " + unit;
    }

    /** Such as "minutes". */
    public String units() {
        return units;
    }

    /** In this clock's units. NaN for evaluations that the sampler does not count. */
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

    /** Of {@link #read(Accuracy)}. */
    public String accuracyUnits() {
        return this == EVALUATIONS ? "evaluations" : "CPU seconds";
    }
}
