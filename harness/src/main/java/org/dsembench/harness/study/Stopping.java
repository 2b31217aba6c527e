package org.dsembench.harness.study;

import org.dsembench.harness.io.text.Numbers;

/**
 * When a run has enough draws. Under any rule but {@link #FIXED}, the setting {@code draws} is the length at which the
 * rule is first tested.
 */
public record Stopping(Measure measure, double amount) {
    /** The rule that stops a run after the number of draws in its settings. */
    public static final Stopping FIXED = new Stopping(Measure.DRAWS, 0);

    /** The rule of a fit for which nobody has stated a length. */
    public static final Stopping UNTIL_RELIABLE = new Stopping(Measure.RELIABLE_ESS, 1000);

    /** What the amount measures. Costs are those of all chains, warm-up included. */
    public enum Measure {
        DRAWS,
        /** The smallest bulk- and tail-ESS, with R-hat under its limit. */
        ESS,
        /** As {@link #ESS}, but the sampler may raise the target, and the run's evaluations are limited. */
        RELIABLE_ESS,
        CPU_SECONDS,
        EVALUATIONS
    }

    public boolean isFixed() {
        return measure == Measure.DRAWS;
    }

    public boolean isBudget() {
        return measure == Measure.CPU_SECONDS || measure == Measure.EVALUATIONS;
    }

    /** The rule as an option of the command line if it has one, and nothing for a fixed length. It goes into the fingerprint of stored runs. */
    @Override
    public String toString() {
        return switch (measure) {
            case DRAWS -> "";
            case ESS -> "--until-ess " + Numbers.plain(amount);
            case RELIABLE_ESS -> "until an ESS of " + Numbers.fixed(amount, 0);
            case CPU_SECONDS -> "--budget " + Numbers.plain(amount) + "s";
            case EVALUATIONS -> "--budget " + Numbers.plain(amount);
        };
    }
}
