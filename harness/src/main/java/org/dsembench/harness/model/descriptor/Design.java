package org.dsembench.harness.model.descriptor;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Parser;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.harness.model.formula.SyntaxText;

/**
 * The conditions of an experiment, as the union of one or more crossed grids. Each of the {@code cells} gives every
 * factor a value. Without a design there is one empty cell.
 */
record Design(SourceLine place, List<String> factors, List<Map<String, Double>> cells) {
    private static final List<String> SIZES = List.of("N", "T");
    private static final List<String> MISSING = List.of(Condition.MISSING, Condition.MISSING_ITEMS);

    /**
     * The names that no factor may have: likely typos for N and T, the indices i and t, and the columns of the result
     * tables.
     */
    private static final Set<String> RESERVED = Set.of(
            ("n t i experiment replicate sampler status chains draws wall_seconds cpu_seconds evaluations ess_bulk "
                            + "ess_tail rhat divergences variable truth mean sd q5 q95 mcse_mean")
                    .split(" "));

    private static final int MAXIMUM_FACTORS = 20;
    private static final int MAXIMUM_CELLS = 10_000;
    private static final int MAXIMUM_ROWS = 1_000_000_000;
    private static final int MAXIMUM_SIZE = 10_000_000;
    private static final double QUICK_SIZE = 30;

    static Design read(YamlNode.Section parent) {
        SourceLine place = parent.get("design").orElse(parent).place();
        Set<Map<String, Double>> cells = new LinkedHashSet<>();
        Scope scope = Scope.of(place, Map.of());
        Set<String> given = new LinkedHashSet<>();
        for (YamlNode item : parent.list("design")) {
            List<Map<String, Double>> grid = cross(item.section(), scope);
            scope.at(item).spend(grid.size());
            if (!cells.isEmpty() && !given.equals(grid.get(0).keySet())) {
                throw item.place().error("every part of the design needs the factors " + String.join(", ", given));
            }
            given.addAll(grid.get(0).keySet());
            cells.addAll(grid);
            requireFew(cells.size(), item.place());
        }
        Set<String> factors = new LinkedHashSet<>(SIZES);
        factors.addAll(given);
        return new Design(place, List.copyOf(factors), cells.isEmpty() ? List.of(Map.of()) : List.copyOf(cells));
    }

    /**
     * The design under {@code quick}. A factor that it leaves out has its value in the first condition, with N and T at
     * most 30.
     */
    Design quick(YamlNode.Section quick) {
        Design given = read(quick);
        given.factors.forEach(factor -> requireKnown(factor, given.place::error));
        List<Map<String, Double>> small = new ArrayList<>();
        for (Map<String, Double> cell : given.cells) {
            Map<String, Double> filled = new LinkedHashMap<>(cells.get(0));
            SIZES.forEach(size -> filled.computeIfPresent(size, (name, value) -> Math.min(value, QUICK_SIZE)));
            filled.putAll(cell);
            small.add(filled);
        }
        Set<String> all = new LinkedHashSet<>(factors);
        all.addAll(given.factors);
        return new Design(place, List.copyOf(all), small);
    }

    boolean accepts(String factor) {
        return factors.contains(factor) || optionalFactors().contains(factor);
    }

    List<Condition> conditions(Map<String, Double> fixed) {
        fixed.forEach((factor, value) -> {
            requireKnown(factor, message -> new InputException(place.file() + ": " + message));
            problem(factor, value).ifPresent(message -> {
                throw new InputException(message);
            });
        });
        Set<Condition> conditions = new LinkedHashSet<>();
        for (Map<String, Double> cell : cells) {
            Map<String, Double> values = new LinkedHashMap<>();
            for (String factor : factors) {
                Double value = fixed.getOrDefault(factor, cell.get(factor));
                if (value == null) {
                    throw place.error(
                            "%1$s has no value; give it under 'design' or with --set %1$s=".formatted(factor));
                }
                values.put(factor, value + 0.0);
            }
            optionalFactors().stream()
                    .filter(fixed::containsKey)
                    .forEach(factor -> values.put(factor, fixed.get(factor)));
            Condition condition = new Condition(values);
            checkRows(condition, message -> fixed.isEmpty() ? place.error(message) : new InputException(message));
            conditions.add(condition);
        }
        return List.copyOf(conditions);
    }

    static void checkRows(Condition condition, Function<String, InputException> error) {
        long rows = (long) condition.participants() * condition.occasions();
        if (rows > MAXIMUM_ROWS) {
            throw error.apply("N x T is %s x %s = %s; the limit is %s"
                    .formatted(condition.participants(), condition.occasions(), rows, MAXIMUM_ROWS));
        }
    }

    /** Holds a grid that the steps of nights have lengthened to the limits on T and on N × T. */
    static void checkGrid(int participants, long occasions, Function<String, InputException> error) {
        long limit = Math.min(MAXIMUM_SIZE, MAXIMUM_ROWS / participants);
        if (occasions > limit) {
            throw error.apply("with its nights, a series has %s occasions; the limit for N=%s is %s"
                    .formatted(occasions, participants, limit));
        }
    }

    /** The factors that {@code --set} can give although the design lacks them. */
    private List<String> optionalFactors() {
        return Stream.concat(MISSING.stream(), Stream.of(Days.NIGHT).filter(night -> factors.contains(Days.BEEPS)))
                .toList();
    }

    private void requireKnown(String factor, Function<String, InputException> error) {
        if (!accepts(factor)) {
            Set<String> valid = new LinkedHashSet<>(factors);
            valid.addAll(optionalFactors());
            throw error.apply("there is no design factor %s; expected one of %s.%s"
                    .formatted(YamlNode.quote(factor), String.join(", ", valid), Spelling.hint(factor, valid)));
        }
    }

    private static List<Map<String, Double>> cross(YamlNode.Section grid, Scope scope) {
        if (grid.entries().size() > MAXIMUM_FACTORS) {
            throw grid.place()
                    .error("the design has %s factors; the limit is %s"
                            .formatted(grid.entries().size(), MAXIMUM_FACTORS));
        }
        Map<String, Set<Double>> levels = new LinkedHashMap<>();
        grid.entries().forEach(entry -> levels.put(entry.key().value(), levels(entry, scope)));
        requireFew(levels.values().stream().mapToDouble(Set::size).reduce(1, (a, b) -> a * b), grid.place());
        List<Map<String, Double>> cells = List.of(Map.of());
        for (Map.Entry<String, Set<Double>> factor : levels.entrySet()) {
            List<Map<String, Double>> longer = new ArrayList<>();
            for (Map<String, Double> cell : cells) {
                for (double value : factor.getValue()) {
                    Map<String, Double> copy = new LinkedHashMap<>(cell);
                    copy.put(factor.getKey(), value);
                    longer.add(copy);
                }
            }
            cells = longer;
        }
        return cells;
    }

    private static Set<Double> levels(YamlNode.Entry entry, Scope scope) {
        String factor = entry.key().value();
        SourceLine place = entry.key().place();
        if (!Parser.isName(factor) || RESERVED.contains(factor)) {
            throw place.error(
                    YamlNode.quote(factor) + " cannot name a design factor; expected N, T or a word such as K."
                            + (factor.contains(":") ? " A colon needs a blank after it." : ""));
        }
        Set<Double> values = new LinkedHashSet<>();
        for (YamlNode item : entry.value().items()) {
            if (factor.equals(Days.NIGHT) && item.text().equals("break")) {
                values.add(Days.BREAK);
                continue;
            }
            Scope.Bound formula = scope.bind(item);
            List<Double> some = formula.syntax() instanceof Syntax.Infix infix
                            && infix.operator().equals(":")
                    ? formula.scope().range(infix).stream()
                            .map(Integer::doubleValue)
                            .toList()
                    : List.of(formula.number());
            formula.scope().spend(some.size());
            for (double value : some) {
                problem(factor, value).ifPresent(message -> {
                    throw item.place().error(message);
                });
                values.add(value);
            }
            requireFew(values.size(), place);
        }
        if (values.isEmpty()) {
            throw place.error("expected at least one value for " + factor);
        }
        return values;
    }

    private static Optional<String> problem(String factor, double value) {
        String expected = "";
        if (SIZES.contains(factor) && !(value >= 1 && value <= MAXIMUM_SIZE && value == Math.rint(value))) {
            expected = "a whole number from 1 to " + MAXIMUM_SIZE;
        } else if (MISSING.contains(factor) && !(value >= 0 && value < 1)) {
            expected = "a share from 0 to below 1";
        } else if (!Double.isFinite(value)) {
            expected = "a finite number";
        }
        return expected.isEmpty()
                ? Optional.empty()
                : Optional.of(factor + " must be " + expected + ", not " + SyntaxText.number(value));
    }

    private static void requireFew(double cells, SourceLine place) {
        if (cells > MAXIMUM_CELLS) {
            throw place.error("the design has at least %s conditions; the limit is %s"
                    .formatted(SyntaxText.number(cells), MAXIMUM_CELLS));
        }
    }
}
