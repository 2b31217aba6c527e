package org.dsembench.harness.dataset.columns;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.dsembench.harness.dataset.file.DelimitedTable;

/** Compares a column's dates or times with the one in a condition of {@code where}. */
@FunctionalInterface
public interface TimeComparison {
    /**
     * For each row, its time minus the value's, or NaN if its cell holds no such time. This is empty if the value is not
     * a date or a time.
     */
    Optional<IntToDoubleFunction> differences(DelimitedTable table, int column, MappingValue value, Mapping mapping);
}
