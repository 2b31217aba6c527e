package org.dsembench.harness.model.descriptor;

import java.util.List;

/**
 * One key of a descriptor's {@code data} section, not interpreted.
 *
 * @param key with dots between the keys of nested maps, as in {@code columns.y1}
 * @param values the items of a list, or else the one value; as typed, without quotes
 */
public record DataEntry(String key, List<String> values, int line) {
    public DataEntry {
        values = List.copyOf(values);
    }
}
