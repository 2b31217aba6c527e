package org.dsembench.harness.model.descriptor;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A sampler as a descriptor lists it, under one condition. Neither its name nor its settings have been checked.
 *
 * @param label its name in the results, which is {@code sampler} unless the descriptor gives another
 * @param ownStart whether it ignores the descriptor's initial values
 * @param line the line on which the descriptor lists it, or 0 if it does not
 * @param settingLines the line on which the descriptor gives each setting
 */
public record SamplerEntry(
        String label,
        String sampler,
        Map<String, Double> settings,
        boolean ownStart,
        int line,
        Map<String, Integer> settingLines) {

    public SamplerEntry {
        settings = Collections.unmodifiableMap(new LinkedHashMap<>(settings));
        settingLines = Map.copyOf(settingLines);
    }

    /** A sampler that the descriptor does not list: default settings, and the descriptor's initial values. */
    public static SamplerEntry unlisted(String sampler) {
        return new SamplerEntry(sampler, sampler, Map.of(), false, 0, Map.of());
    }
}
