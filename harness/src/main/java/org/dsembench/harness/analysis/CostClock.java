package org.dsembench.harness.analysis;

import org.dsembench.harness.study.Cost;

/** The cost by which a report divides a run's ESS. It includes warm-up, and does not affect the ranking. */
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

    /** Warm-up's part of a run's cost, or NaN if it is unknown. Its share of the wall time is that of the CPU time. */
    public double warmup(Cost cost) {
        return this == EVALUATIONS
                ? cost.warmupEvaluations() / 1000
                : read(cost) * cost.warmupSeconds() / cost.cpuSeconds();
    }
}
