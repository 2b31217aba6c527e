package org.dsembench.harness.study.run;

import org.dsembench.harness.study.KeptDraws;

/** Follows the runs that a {@link Runner} makes. It is called on any thread. */
@FunctionalInterface
public interface RunListener {
    /** A run is in the store. If another process made it, the outcome has only its record. */
    void stored(FinishedRun outcome);

    /** A run is about to be prepared. */
    default void started(ActiveRun run) {}

    /** What the run's file should hold, given what it would hold otherwise. */
    default KeptDraws toStore(FinishedRun outcome, KeptDraws usual) {
        return usual;
    }

    /** Whether further runs should start. */
    default boolean wantsMore() {
        return true;
    }
}
