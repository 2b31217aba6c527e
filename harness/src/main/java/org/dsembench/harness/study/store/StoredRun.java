package org.dsembench.harness.study.store;

import java.nio.file.Path;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;

/** What a study holds for one planned run. */
public sealed interface StoredRun {
    RunKey key();

    /** Whether the run is stored and ended well. */
    default boolean isOk() {
        return this instanceof Stored stored && stored.run().status() == Status.OK;
    }

    /** The run ended, well or not. */
    record Stored(RunRecord run) implements StoredRun {
        @Override
        public RunKey key() {
            return run.key();
        }
    }

    /** There is no file yet. */
    record Missing(RunKey key) implements StoredRun {}

    /** The file is cut short, changed or comes from another study. The run counts as missing. */
    record Damaged(RunKey key, Path file, String reason) implements StoredRun {}
}
