package org.dsembench.harness.dataset;

import java.util.List;
import org.dsembench.harness.dataset.columns.DataWarning;
import org.dsembench.harness.dataset.time.FileOrigin;
import org.dsembench.samplers.model.Dataset;

/**
 * A dataset with the file's own names for its people and occasions.
 *
 * @param understood sentences that say what was read, and how
 */
public record LabelledData(
        Dataset data,
        List<String> ids,
        Times times,
        FileOrigin origin,
        List<String> understood,
        List<DataWarning> warnings) {

    /** Names occasions, which need not be the same time for everyone. */
    @FunctionalInterface
    public interface Times {
        String label(int person, int occasion);
    }
}
