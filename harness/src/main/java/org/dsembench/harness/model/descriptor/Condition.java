package org.dsembench.harness.model.descriptor;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.text.Numbers;

/**
 * One point of a design: a value for N, for T and for each other factor. Their order is kept for display, and does not
 * affect equality.
 *
 * @param fitted the label of the model that is fitted to the data, or empty for the one that generates them
 */
public record Condition(Map<String, Double> factors, String fitted) {
    /** The factor that gives the share of occasions that are missing altogether. */
    public static final String MISSING = "missing";

    /** The factor that gives the share of single responses that are missing besides. */
    public static final String MISSING_ITEMS = "missing_items";

    public Condition {
        factors = Collections.unmodifiableMap(new LinkedHashMap<>(factors));
    }

    public Condition(Map<String, Double> factors) {
        this(factors, "");
    }

    /** This condition with another model fitted to the same data. */
    public Condition fitting(String label) {
        return new Condition(factors, label);
    }

    public static Condition of(Map<String, ? extends Number> numbers) {
        Map<String, Double> factors = new LinkedHashMap<>();
        numbers.forEach((name, number) -> factors.put(name, number.doubleValue()));
        return new Condition(factors);
    }

    /** The number of participants, N. */
    public int participants() {
        return (int) value("N");
    }

    /** The number of occasions, T. */
    public int occasions() {
        return (int) value("T");
    }

    /** A factor's value, or zero if the design has no such factor. */
    public double value(String factor) {
        return factors.getOrDefault(factor, 0.0);
    }

    /** The condition as {@code --set} takes it, such as {@code N=50,T=100,missing=0.25}. */
    public String label() {
        return join(factors.keySet().stream(), ",");
    }

    /**
     * A text that is the same for equal conditions, whatever the order of their factors. Seeds and folder names are
     * made from it, so stored studies depend on every byte of it.
     */
    public String canonical() {
        return join(factors.keySet().stream().sorted(), ",") + (fitted.isEmpty() ? "" : ",fitted=" + fitted);
    }

    /** The name of the folder that holds this condition's runs. */
    public String fileName() {
        String text = canonical();
        boolean plain =
                (fitted.isEmpty() || FileNames.isPlain(fitted)) && text.matches("[A-Za-z][A-Za-z0-9._=,-]{0,119}");
        return plain ? text : FileNames.of("at " + text);
    }

    /** The condition for a reader, such as {@code N=50, T=100}. */
    @Override
    public String toString() {
        return join(factors.keySet().stream(), ", ") + (fitted.isEmpty() || factors.isEmpty() ? "" : ", ") + fitted;
    }

    private String join(Stream<String> names, String separator) {
        return names.map(name -> name + "=" + Numbers.plain(value(name))).collect(Collectors.joining(separator));
    }
}
