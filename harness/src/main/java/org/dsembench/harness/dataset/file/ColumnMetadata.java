package org.dsembench.harness.dataset.file;

import java.util.Map;

/**
 * What an SPSS file states about a column besides its cells.
 *
 * @param valueLabels the text that SPSS shows in place of each number
 * @param isSeconds whether the numbers are durations in seconds
 */
public record ColumnMetadata(Map<Double, String> valueLabels, boolean isSeconds) {
    static final ColumnMetadata NONE = new ColumnMetadata(Map.of(), false);
}
