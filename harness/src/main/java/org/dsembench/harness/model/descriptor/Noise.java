package org.dsembench.harness.model.descriptor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.RandomFunctions;
import org.dsembench.harness.model.formula.RandomShapes;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.harness.model.lower.Outcomes;
import org.dsembench.samplers.model.Model;

/** The {@code noise} section: the shapes of the residuals and deviations that the generator does not draw as normal. */
public final class Noise {
    /** Every residual and deviation is normal. */
    public static final Noise NORMAL = new Noise();

    private final Map<String, ToDoubleFunction<RandomFunctions>> shapes = new HashMap<>();
    private final Set<String> lines = new TreeSet<>();

    private Noise() {}

    Noise(YamlNode.Section section, Scope scope, Model model) {
        List<String> names = new ArrayList<>();
        model.variables().stream()
                .filter(variable -> !variable.equation().isExact())
                .forEach(variable -> names.add(variable.name()));
        Stream.concat(model.personEffects().stream(), model.timeEffects().stream())
                .forEach(effect -> names.add(effect.name()));
        for (YamlNode.Entry entry : section.entries()) {
            for (Scope.Element element : scope.elements(entry.key())) {
                Scope.Bound shape = element.scope().bind(entry.value());
                for (String name : Families.members(
                        element, names, "a variable with a residual, an outcome or a parameter that varies")) {
                    if (shapes.put(name, RandomShapes.read(shape.syntax(), shape.scope())) != null) {
                        throw element.scope().error("the noise of " + name + " is given twice");
                    }
                    lines.add("noise: " + name + " ~ " + SyntaxText.of(shape));
                }
            }
        }
        for (String name : List.copyOf(shapes.keySet())) {
            shapes.putIfAbsent(Outcomes.effectName(name), shapes.get(name));
        }
    }

    /** One standardised residual of a variable, or one deviate of an effect. */
    public double draw(String name, RandomFunctions draws) {
        return shapes.getOrDefault(name, RandomFunctions::normal).applyAsDouble(draws);
    }

    List<String> lines() {
        return List.copyOf(lines);
    }
}
