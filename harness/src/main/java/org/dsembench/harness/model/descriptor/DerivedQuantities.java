package org.dsembench.harness.model.descriptor;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Arithmetic;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.harness.model.lower.Specification;

/** The {@code derived} section: formulas of the population parameters, under the names by which those are reported. */
public final class DerivedQuantities {
    public static final DerivedQuantities NONE = new DerivedQuantities();

    /** The index of each name among a draw's values: the reported parameters come first, and then the derived ones. */
    private final Map<String, Integer> indices = new HashMap<>();

    private final Map<String, Double> constants = new HashMap<>();
    private final Map<String, Scope.Bound> formulas = new LinkedHashMap<>();

    private DerivedQuantities() {}

    /**
     * @param generating the derived quantities of the generating model. One that is inherited from there is left out if
     *     this model lacks its parameters.
     */
    DerivedQuantities(
            YamlNode.Section section, Scope scope, Specification specification, DerivedQuantities generating) {
        specification.model().reported().forEach(quantity -> indices.put(quantity.name(), indices.size()));
        constants.putAll(specification.fixed());
        for (YamlNode.Entry entry : section.entries()) {
            for (Scope.Element element : scope.elements(entry.key())) {
                String name = element.name();
                if (indices.containsKey(name)
                        || constants.containsKey(name)
                        || scope.names().contains(name)) {
                    throw element.scope().error("'" + name + "' is already defined; choose another name");
                }
                Scope.Bound formula = element.scope().bind(entry.value());
                Scope.Bound same = generating.formulas.get(name);
                try {
                    check(formula);
                    formulas.put(name, formula);
                    indices.put(name, indices.size());
                } catch (InputException lacking) {
                    if (same == null || !same.syntax().equals(formula.syntax())) {
                        throw lacking;
                    }
                }
            }
        }
    }

    public List<String> names() {
        return List.copyOf(formulas.keySet());
    }

    /** The formula of one of {@link #names()}, as text. */
    public String formula(String name) {
        return SyntaxText.of(Objects.requireNonNull(formulas.get(name)));
    }

    /** The value of each of {@link #names()}, given that of each of {@link Model#reported()}. */
    public double[] values(double[] reported) {
        double[] all = Arrays.copyOf(reported, reported.length + formulas.size());
        int next = reported.length;
        for (Scope.Bound formula : formulas.values()) {
            // A comparison would turn an unknown value into a number.
            boolean[] unknown = {false};
            double value = formula.scope()
                    .extended((syntax, scope) -> lookUp(syntax, scope, index -> {
                        unknown[0] |= Double.isNaN(all[index]);
                        return all[index];
                    }))
                    .number(formula.syntax());
            all[next++] = unknown[0] ? Double.NaN : value;
        }
        return Arrays.copyOfRange(all, reported.length, all.length);
    }

    /** Whether another model has the same formula under this name. */
    boolean hasFormulaOf(DerivedQuantities other, String name) {
        Scope.Bound own = formulas.get(name);
        Scope.Bound others = other.formulas.get(name);
        return own != null && others != null && own.syntax().equals(others.syntax());
    }

    List<String> lines() {
        return formulas.entrySet().stream()
                .map(entry -> "derived: " + entry.getKey() + " = " + SyntaxText.of(entry.getValue()))
                .toList();
    }

    /**
     * Tries a formula, in both branches of each {@code if} that depends on the parameters, so that its errors show
     * before any sampling.
     */
    private void check(Scope.Bound formula) {
        int[] reads = {0};
        formula.scope()
                .including((syntax, scope) -> {
                    if (syntax instanceof Syntax.Call call && call.function().equals("if")) {
                        int before = reads[0];
                        Syntax chosen = Arithmetic.choice(call, scope);
                        List<Syntax> sides =
                                reads[0] > before ? call.arguments().subList(1, 3) : List.of(chosen);
                        return sides.stream().mapToDouble(scope::number).max();
                    }
                    return lookUp(syntax, scope, index -> {
                        reads[0]++;
                        return 0.5;
                    });
                })
                .number(formula.syntax());
    }

    private OptionalDouble lookUp(Syntax syntax, Scope scope, IntToDoubleFunction draw) {
        if (syntax instanceof Syntax.Call call && call.function().equals("mean")) {
            return OptionalDouble.of(scope.number(
                    Arithmetic.arguments(call, "mean(parameter)", scope).get(0)));
        }
        if (!(syntax instanceof Syntax.Name reference)) {
            return OptionalDouble.empty();
        }
        String name = scope.element(reference).name();
        Integer index = indices.get(name);
        Double constant = constants.get(name);
        if (index != null) {
            return OptionalDouble.of(draw.applyAsDouble(index));
        } else if (constant != null) {
            return OptionalDouble.of(constant);
        } else if (name.equals("pi") || name.equals("inf")) {
            return OptionalDouble.empty();
        }
        throw scope.error("expected a population parameter or an earlier derived quantity, not %s.%s"
                .formatted(YamlNode.quote(name), Spelling.hint(name, new TreeSet<>(indices.keySet()))));
    }
}
