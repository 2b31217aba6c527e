package org.dsembench.harness.model.descriptor;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.samplers.model.Quantity;

/** Checks the name of an effect that a power study is about, as the key {@code power_for} or an option gives it. */
public final class PowerParameters {
    public static final String KEY = "power_for";

    private static final int MAX_LISTED = 30;

    private PowerParameters() {}

    /**
     * The name as results spell it, such as {@code phi[2,1]}.
     *
     * @param scenarios the models of a study. One that has the name is enough, and the later ones are then not read.
     * @param error makes the exception for a name that is no population parameter or derived quantity
     */
    static String resolve(String typed, Stream<Scenario> scenarios, Function<String, InputException> error) {
        String name = typed.replaceAll("\\s", "");
        Set<String> known = new LinkedHashSet<>();
        boolean found = scenarios.anyMatch(scenario -> {
            scenario.model().reported().stream().map(Quantity::name).forEach(known::add);
            known.addAll(scenario.derived().names());
            return known.contains(name);
        });
        if (found) {
            return name;
        }
        List<String> elements =
                known.stream().filter(other -> other.startsWith(name + "[")).toList();
        if (elements.size() == 1) {
            return elements.get(0);
        } else if (!elements.isEmpty()) {
            throw error.apply("%s has %s elements; name one of %s"
                    .formatted(name, elements.size(), ShortList.of(elements, MAX_LISTED, ", ")));
        }
        throw error.apply("there is no population parameter or derived quantity %s; expected one of %s.%s"
                .formatted(
                        YamlNode.quote(typed), ShortList.of(List.copyOf(known), MAX_LISTED, ", "), hint(name, known)));
    }

    /** The distinct names that {@code --parameter} gives, as results spell them. */
    public static List<String> resolveOption(List<String> typed, Supplier<Stream<Scenario>> scenarios) {
        return typed.stream()
                .map(name -> resolve(name, scenarios.get(), message -> new InputException("--parameter: " + message)))
                .distinct()
                .toList();
    }

    private static String hint(String name, Collection<String> known) {
        return Optional.of(Spelling.hint(name, known))
                .filter(hint -> !hint.isEmpty() || !name.matches(".*[-+*/^()].*"))
                .orElse(" To study a formula of parameters, give it a name under 'derived'.");
    }
}
