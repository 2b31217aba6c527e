package org.dsembench.harness.cli.options;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.dsembench.harness.io.InputException;
import picocli.CommandLine.Option;

/** The option {@code --set}, which fixes design factors. */
public final class FactorOptions {
    @Option(
            names = "--set",
            split = ",",
            paramLabel = "FACTOR=VALUE",
            description = "Fix design factors, as in N=50,T=50. The values need not be among the experiment's own.")
    private List<String> assignments = new ArrayList<>();

    public Map<String, Double> fixed() {
        Map<String, Double> fixed = new LinkedHashMap<>();
        for (String assignment : assignments) {
            String[] parts = assignment.split("=", 2);
            OptionalDouble value = parts.length == 2 ? OptionParsers.number(parts[1]) : OptionalDouble.empty();
            if (value.isEmpty() || parts[0].isBlank()) {
                throw new InputException("--set: expected FACTOR=NUMBER, such as N=50, not '" + assignment + "'");
            }
            if (fixed.put(parts[0].strip(), value.getAsDouble()) != null) {
                throw new InputException(
                        "--set gives " + parts[0].strip() + " twice; run the command once for each value");
            }
        }
        return fixed;
    }
}
