package org.dsembench.samplers;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** A valid value for each of a sampler's settings. */
public final class Settings {
    private final Map<String, Double> values;

    private final Map<String, Double> listed;

    private Settings(Map<String, Double> values, Map<String, Double> listed) {
        this.values = values;
        this.listed = Collections.unmodifiableMap(listed);
    }

    /**
     * The sampler's defaults, overridden by the given values.
     *
     * @throws IllegalArgumentException if a name is unknown to the sampler or a value is invalid
     */
    public static Settings of(Sampler sampler, Map<String, ? extends Number> given) {
        Map<String, Double> values = new LinkedHashMap<>();
        Map<String, Double> listed = new LinkedHashMap<>();
        for (Setting setting : sampler.settings()) {
            Number number = given.get(setting.name());
            double value = number == null ? setting.defaultValue() : number.doubleValue();
            setting.check(value);
            values.put(setting.name(), value);
            if (!setting.isOptional() || value != setting.defaultValue()) {
                listed.put(setting.name(), value);
            }
        }
        for (String name : given.keySet()) {
            if (!values.containsKey(name)) {
                throw new IllegalArgumentException("%s has no setting '%s'; its settings are %s"
                        .formatted(sampler.name(), name, String.join(", ", values.keySet())));
            }
        }
        return new Settings(values, listed);
    }

    public double get(String name) {
        Double value = values.get(name);
        if (value == null) {
            throw new IllegalArgumentException("the sampler declares no setting '" + name + "'");
        }
        return value;
    }

    /** The setting's value, or the given one if the sampler does not declare the setting. */
    public double get(String name, double otherwise) {
        return values.getOrDefault(name, otherwise);
    }

    public int warmup() {
        return (int) get("warmup");
    }

    public int draws() {
        return (int) get("draws");
    }

    /** The values by name, less the {@link Setting#isOptional optional} settings that have their defaults. */
    public Map<String, Double> asMap() {
        return listed;
    }
}
