package org.dsembench.harness.dataset.checks;

import java.util.BitSet;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.samplers.model.Dataset;

/** Warns of what can be fitted but is probably not what the user expects. */
public record PlausibilityChecks(ModelRows modelRows, Dataset data, String adviceOnStep, DataNotes notes) {
    public void report() {
        new Redundancy(modelRows).report(notes);
        warnOfSparseResponses();
    }

    boolean isAnswered(int person, int occasion) {
        return data.responsesAt(person, occasion) > 0;
    }

    private void warnOfSparseResponses() {
        BitSet used = new BitSet();
        boolean neighbours = false;
        for (int person = 0; person < data.participants(); person++) {
            for (int t = 0; t < data.length(person); t++) {
                if (isAnswered(person, t)) {
                    used.set(t);
                    neighbours |= data.position(t) > 0 && isAnswered(person, t - 1);
                }
            }
        }
        if (!neighbours) {
            notes.warn("No two responses of one person are one step apart, so the data say little of the dynamics."
                    + adviceOnStep);
        } else if (used.cardinality() < data.occasions() / 10) {
            notes.warn("Only " + DataNotes.count(used.cardinality()) + " of the "
                    + DataNotes.count(data.occasions(), "occasion")
                    + " have a response from anyone. Look for a mistyped time." + adviceOnStep);
        }
    }
}
