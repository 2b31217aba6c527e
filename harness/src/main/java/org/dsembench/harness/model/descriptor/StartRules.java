package org.dsembench.harness.model.descriptor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Arithmetic;
import org.dsembench.harness.model.formula.RandomFunctions;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.harness.model.lower.DeclaredParameter;
import org.dsembench.harness.model.lower.Specification;
import org.dsembench.samplers.Start;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.jspecify.annotations.Nullable;

/** The {@code start} section: a formula for the initial value of some parameters and standardised deviations. */
final class StartRules {
    /**
     * Something that can be given an initial value: a parameter if the level is null, and otherwise a random effect's
     * deviates. A rule may name it in full, without its indices, or by its group.
     */
    private record Target(
            String name, String group, @Nullable Level level, int index) {
        String base() {
            return name.contains("[") ? name.substring(0, name.indexOf('[')) : name;
        }
    }

    /** The rule that names its target most closely wins. */
    private record Rule(Target target, Scope.Bound formula, int closeness) {}

    private final Model model;
    private final List<String> indicators;
    private final List<Rule> rules;

    StartRules(YamlNode.Section root, Scope scope, Specification specification) {
        model = specification.model();
        indicators = Arrays.stream(model.indicators())
                .mapToObj(v -> model.variables().get(v).name())
                .toList();
        List<Target> targets = targets(specification);
        // A family such as lambda[2:K] has no elements under some conditions.
        List<String> families = root.child("parameters").entries().stream()
                .map(entry -> entry.key().value())
                .filter(key -> key.contains("["))
                .map(key -> key.substring(0, key.indexOf('[')).strip())
                .toList();
        Map<Target, Rule> chosen = new TreeMap<>(Comparator.comparing(Target::name));
        Set<String> named = new HashSet<>();
        for (YamlNode.Entry entry : root.child("start").entries()) {
            for (Scope.Element element : scope.elements(entry.key())) {
                if (!named.add(element.name())) {
                    throw element.scope().error(element.name() + " already has an initial value");
                }
                for (Rule rule : rules(element, element.scope().bind(entry.value()), targets, families)) {
                    Rule earlier = chosen.get(rule.target());
                    if (earlier == null || earlier.closeness() < rule.closeness()) {
                        chosen.put(rule.target(), rule);
                    }
                }
            }
        }
        rules = List.copyOf(chosen.values());
        rules.forEach(this::check);
    }

    /**
     * The initial values for a dataset. If a drawn or data-based value lies outside its prior's range, the sampler
     * chooses one instead.
     */
    Start on(Dataset data) {
        List<DataStatistics> statistics = new ArrayList<>();
        for (int u = 0; u < indicators.size() && !rules.isEmpty(); u++) {
            statistics.add(DataStatistics.of(data, u));
        }
        return random -> {
            Point point = Point.filled(model, data.participants(), data.occasions(), Double.NaN);
            RandomFunctions draws = new RandomFunctions(random);
            for (Rule rule : rules) {
                Target target = rule.target();
                Level level = target.level();
                if (level == null) {
                    point.parameters()[target.index()] = value(rule, 0, statistics, draws);
                } else {
                    Arrays.setAll(point.deviates(level)[target.index()], unit -> value(rule, unit, statistics, draws));
                }
            }
            return point;
        };
    }

    List<String> lines() {
        return rules.stream()
                .map(rule -> "start: " + rule.target().name() + " = " + SyntaxText.of(rule.formula()))
                .toList();
    }

    private double value(Rule rule, int unit, List<DataStatistics> statistics, RandomFunctions draws) {
        double value = rule.formula()
                .scope()
                .extended((syntax, scope) -> syntax instanceof Syntax.Call call && usesData(call)
                        ? OptionalDouble.of(
                                statistics.get(indicator(call, rule, scope)).value(call.function(), unit))
                        : draws.value(syntax, scope))
                .number(rule.formula().syntax());
        return isPossible(rule.target(), value) ? value : Double.NaN;
    }

    /** Tries the formula once, so that its errors show before any sampling. */
    private void check(Rule rule) {
        RandomFunctions draws = new RandomFunctions(RandomSource.SPLIT_MIX_64.create(1L));
        boolean[] varies = {false};
        Scope trial = rule.formula().scope().including((syntax, scope) -> {
            OptionalDouble value = draws.value(syntax, scope);
            if (syntax instanceof Syntax.Call call && usesData(call)) {
                value = OptionalDouble.of(1 + indicator(call, rule, scope));
            }
            varies[0] |= value.isPresent();
            return value;
        });
        double value = trial.number(rule.formula().syntax());
        if (!varies[0] && !isPossible(rule.target(), value)) {
            throw trial.error("%s cannot start at %s; expected a value strictly inside the range of its prior"
                    .formatted(rule.target().name(), SyntaxText.number(value)));
        }
    }

    private boolean isPossible(Target target, double value) {
        if (target.level() != null) {
            return Double.isFinite(value);
        }
        Prior prior = model.parameters().get(target.index()).prior();
        return value > prior.lower() && value < prior.upper();
    }

    private static boolean usesData(Syntax.Call call) {
        return DataStatistics.FUNCTIONS.contains(call.function());
    }

    private int indicator(Syntax.Call call, Rule rule, Scope scope) {
        Syntax argument = Arithmetic.arguments(call, call.function() + "(indicator)", scope)
                .get(0);
        int index = argument instanceof Syntax.Name name
                ? indicators.indexOf(scope.element(name).flatName())
                : -1;
        if (index < 0) {
            throw scope.error(call.function() + "() takes one of the indicators " + String.join(", ", indicators));
        } else if (call.function().equals("data_z") && rule.target().level() != Level.PERSON) {
            throw scope.error("data_z() has a value for each participant, so it can give initial values only to"
                    + " participants' deviations");
        }
        return index;
    }

    private static List<Rule> rules(
            Scope.Element element, Scope.Bound formula, List<Target> targets, List<String> families) {
        String name = element.name();
        List<Rule> rules = new ArrayList<>();
        Set<String> valid = new LinkedHashSet<>(List.of("means", "sds", "correlations", "deviations"));
        for (Target target : targets) {
            // Thresholds must increase, so no one formula suits a family of them.
            List<String> names = target.group().equals("thresholds")
                    ? List.of(target.name())
                    : List.of(target.group(), target.base(), target.name());
            if (names.contains(name)) {
                rules.add(new Rule(target, formula, names.lastIndexOf(name)));
            }
        }
        String family = name.replaceFirst("^(tau|z)_(time_)?", "");
        boolean isEmptyFamily = families.contains(family)
                && targets.stream().noneMatch(target -> target.base().equals(family));
        if (rules.isEmpty() && !valid.contains(name) && !isEmptyFamily) {
            targets.forEach(target -> valid.addAll(List.of(target.base(), target.name())));
            throw element.scope()
                    .error(YamlNode.quote(name)
                            + " cannot be given an initial value; expected a parameter, z_ followed by a parameter's name,"
                            + " means, sds, correlations or deviations." + Spelling.hint(name, valid));
        }
        return rules;
    }

    private static List<Target> targets(Specification specification) {
        List<Target> targets = new ArrayList<>();
        for (DeclaredParameter declared : specification.sampledParameters()) {
            String group = switch (declared.kind()) {
                case MEAN -> "means";
                case SD -> "sds";
                case THRESHOLD -> "thresholds";
                case PARTIAL_CORRELATION -> "correlations";
            };
            targets.add(new Target(declared.parameter().name(), group, null, targets.size()));
        }
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            var effects = specification.model().effects(level);
            for (int e = 0; e < effects.size(); e++) {
                String name = (level == Level.TIME ? "z_time_" : "z_")
                        + effects.get(e).name();
                targets.add(new Target(name, "deviations", level, e));
            }
        }
        return targets;
    }
}
