package org.dsembench.harness.study.run;

import org.dsembench.harness.study.KeptDraws;

/** Follows the runs that a {@link Runner} makes. It is called on any thread. */
@FunctionalInterface
public interface RunListener {
    /** Called when a run has been stored. If another process made the run, only its record is given, and no draws. */
    void stored(FinishedRun finished);

    /** Called just before a run is prepared. */
    default void started(ActiveRun run) {}

    /** Chooses the draws for the run's file, given those that it would hold by default. */
    default KeptDraws toStore(FinishedRun finished, KeptDraws usual) {
        return usual;
    }

    /** Whether further runs should start. */
    default boolean wantsMore() {
        return true;
    }
}
