package org.dsembench.harness.store;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.table.Numbers;

/** The values of a condition's design factors, such as N and T. Their order is kept but does not affect equality. */
public record Factors(Map<String, Double> values) {
    public Factors {
        values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    }

    public static Factors of(Map<String, ? extends Number> numbers) {
        Map<String, Double> values = new LinkedHashMap<>();
        numbers.forEach((name, number) -> values.put(name, number.doubleValue()));
        return new Factors(values);
    }

    /** One factor's value as users write it, or the empty string if there is no such factor. */
    public String text(String name) {
        Double value = values.get(name);
        return value == null ? "" : Numbers.plain(value);
    }

    /** The same for equal factors, whatever their order. Seeds and folder names are made from it. */
    public String canonical() {
        return join(values.keySet().stream().sorted(), ",");
    }

    /** For example {@code N=50, T=100}. */
    @Override
    public String toString() {
        return join(values.keySet().stream(), ", ");
    }

    private String join(Stream<String> names, String separator) {
        return names.map(name -> name + "=" + text(name)).collect(Collectors.joining(separator));
    }
}
