package org.dsembench.harness.catalog.stan.export;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Named numbers and arrays, as Stan takes its data and initial values. */
public final class StanValues {
    private final Map<String, Value> values = new LinkedHashMap<>();

    /** The numbers go row by row. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Value(double[] numbers, int[] sizes) {}

    /** Adds a scalar, or with sizes a vector or a matrix, whose numbers go row by row. */
    public void put(String name, double[] numbers, int... sizes) {
        values.put(name, new Value(numbers.clone(), sizes.clone()));
    }

    public void put(String name, double number) {
        put(name, new double[] {number});
    }

    /** Leaves out each variable that is not given whole, since Stan takes no part of one. */
    public StanValues withoutUnknown() {
        values.values().removeIf(value -> Arrays.stream(value.numbers).anyMatch(Double::isNaN));
        return this;
    }

    /** The values as JSON, which CmdStan reads. */
    public String toJson() {
        return values.entrySet().stream()
                .map(entry -> "  \"" + entry.getKey() + "\": " + json(entry.getValue()))
                .collect(Collectors.joining(",\n", "{\n", "\n}\n"));
    }

    /** The values as a list that R's {@code dget} reads. */
    public String toR() {
        return values.entrySet().stream()
                .map(entry -> "  `" + entry.getKey() + "` = " + r(entry.getValue()))
                .collect(Collectors.joining(",\n", "list(\n", "\n)\n"));
    }

    private static String json(Value value) {
        if (value.sizes.length < 2) {
            return value.sizes.length == 0 ? all(value) : "[" + all(value) + "]";
        }
        int width = value.sizes[1];
        return IntStream.range(0, value.sizes[0])
                .mapToObj(row -> "[" + list(Arrays.stream(value.numbers, row * width, (row + 1) * width)) + "]")
                .collect(Collectors.joining(", ", "[", "]"));
    }

    private static String r(Value value) {
        return switch (value.sizes.length) {
            case 0 -> all(value);
            case 1 -> "array(as.numeric(c(" + all(value) + ")))";
            default ->
                "matrix(as.numeric(c(" + all(value) + ")), " + value.sizes[0] + ", " + value.sizes[1]
                        + ", byrow = TRUE)";
        };
    }

    private static String all(Value value) {
        return list(Arrays.stream(value.numbers));
    }

    private static String list(DoubleStream numbers) {
        return numbers.mapToObj(StanFormulas::number).collect(Collectors.joining(", "));
    }
}
