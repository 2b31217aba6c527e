package org.dsembench.harness.descriptor;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.dsembench.harness.table.Numbers;

/** One cell of a design: a value for N, for T and for each other factor, in that order. */
public record Condition(Map<String, Double> factors) {
    /** The factor that gives the share of occasions that are missing altogether. */
    public static final String MISSING = "missing";

    /** The factor that gives the share of single responses that are missing besides. */
    public static final String MISSING_ITEMS = "missing_items";

    public Condition {
        factors = Collections.unmodifiableMap(new LinkedHashMap<>(factors));
    }

    /** N. */
    public int participants() {
        return (int) value("N");
    }

    /** T. */
    public int occasions() {
        return (int) value("T");
    }

    /** A factor's value, or zero if the design has no such factor. */
    public double value(String factor) {
        return factors.getOrDefault(factor, 0.0);
    }

    /** The condition as {@code --set} takes it, such as {@code N=50,T=100,missing=0.25}. */
    public String label() {
        return factors.entrySet().stream()
                .map(factor -> factor.getKey() + "=" + Numbers.plain(factor.getValue()))
                .collect(Collectors.joining(","));
    }
}
