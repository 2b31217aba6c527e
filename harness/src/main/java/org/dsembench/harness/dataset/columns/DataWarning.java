package org.dsembench.harness.dataset.columns;

import java.util.List;

/**
 * A warning about data that can be fitted but may be mistaken.
 *
 * @param columns the names of the file's columns that it concerns; empty if it concerns the whole file
 */
public record DataWarning(String text, List<String> columns) {
    public DataWarning(String text, String... columns) {
        this(text, List.of(columns));
    }
}
