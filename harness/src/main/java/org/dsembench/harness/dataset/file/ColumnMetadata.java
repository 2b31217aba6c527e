package org.dsembench.harness.dataset.file;

import java.util.Map;

/**
 * What an SPSS file or a data frame states about a column besides its cells.
 *
 * @param valueLabels the text that is shown in place of each number
 * @param isSeconds whether the numbers are durations in seconds
 * @param ranks the number that each of a factor's words counts as; empty for any other column
 */
public record ColumnMetadata(Map<Double, String> valueLabels, boolean isSeconds, Map<String, Integer> ranks) {
    static final ColumnMetadata NONE = new ColumnMetadata(Map.of(), false, Map.of());
}
