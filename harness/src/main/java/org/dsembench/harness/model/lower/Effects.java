package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.lower.Parameters.Declared;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.jspecify.annotations.Nullable;

/** Builds η₂ and η₃ (equations 2.3 and 2.2), each element after those that predict it. */
final class Effects {
    private record Key(Level level, String name) {}

    /** An effect, the same without its correlations unless it stands in for an outcome, and the size of its formula. */
    private record Built(Effect effect, @Nullable Effect uncorrelated, long size) {}

    private final Symbols symbols;
    private final Map<Level, List<Built>> built = new EnumMap<>(Level.class);
    private final Map<Key, Integer> indices = new HashMap<>();
    private final Map<Key, CorrelationBlock> blocks = new HashMap<>();
    private final Set<String> underway = new LinkedHashSet<>();

    Effects(Symbols symbols) {
        this.symbols = symbols;
    }

    /** Makes a parameter's deviation a member of a block. It must precede {@link #buildAll}. */
    void correlate(Scope.Element element, Level level, CorrelationBlock block) {
        Declared one = symbols.parameters().require(element);
        if (one.deviation(level).isEmpty()) {
            throw element.scope()
                    .error("%s does not vary between %s, so it cannot be correlated there"
                            .formatted(one.name(), Symbols.word(level)));
        } else if (blocks.put(new Key(level, one.name()), block) != null) {
            throw element.scope().error(one.name() + " is in two correlation blocks; join them into one");
        }
    }

    void buildAll() {
        for (Level level : Parameters.BETWEEN_LEVELS) {
            for (Declared one : symbols.parameters().declared()) {
                one.deviation(level).ifPresent(part -> build(one, part, level));
            }
        }
    }

    List<Effect> at(Level level) {
        return builtAt(level).stream().map(Built::effect).toList();
    }

    /** The effects as a reader thinks of them, where the correlations belong to the deviates. */
    List<Effect> uncorrelatedAt(Level level) {
        return builtAt(level).stream()
                .flatMap(one -> Stream.ofNullable(one.uncorrelated()))
                .toList();
    }

    /** A parameter in a formula of some level: its mean, plus its deviations at that level or, within, at both. */
    Expression value(Declared one, Level level, SourceLine place) {
        symbols.parameters().use(one.name());
        Optional<YamlNode.Section> person = one.deviation(Level.PERSON);
        Optional<YamlNode.Section> time = one.deviation(Level.TIME);
        if (level != Level.WITHIN && one.deviation(level).isEmpty() && (person.isPresent() || time.isPresent())) {
            throw place.error("%1$s varies, but not between %2$s, so it cannot stand here. mean(%1$s) is its mean"
                    .formatted(one.name(), Symbols.word(level)));
        }
        Expression value = level != Level.TIME && person.isPresent()
                ? build(one, person.get(), Level.PERSON)
                : symbols.parameters().mean(one.element());
        return level != Level.PERSON && time.isPresent() ? value.plus(build(one, time.get(), Level.TIME)) : value;
    }

    private Expression build(Declared one, YamlNode.Section part, Level level) {
        Key key = new Key(level, one.name());
        Integer known = indices.get(key);
        if (known != null) {
            return new Expression.EffectValue(level, known);
        }
        begin(one.name(), level, part.place());
        Scope scope = one.element().scope();
        Expression location = level == Level.PERSON ? symbols.parameters().mean(one.element()) : Expression.of(0);
        ModelLimit.PREDICTORS.check(part.list("predictors").size(), part.place());
        for (YamlNode predictor : part.list("predictors")) {
            location = location.plus(Lowering.value(symbols, level, scope.bind(predictor), "a predictor"));
        }

        CorrelationBlock block = blocks.get(key);
        if (block != null) {
            block.addRow(one.element().flatName());
        }
        Expression sd = symbols.parameters()
                .sd(one, level)
                .flatMap(symbols.parameters()::sampled)
                .orElseGet(() -> givenSd(part, scope, level));
        end(one.name());
        int index = builtAt(level).size();
        indices.put(key, index);
        Effect uncorrelated = new Effect(one.name(), location, sd);
        if (block == null) {
            return add(uncorrelated, uncorrelated, level, part.place());
        }
        Effect effect = block.correlate(uncorrelated);
        block.addDeviate(new Expression.Deviate(level, index));
        return add(effect, uncorrelated, level, part.place());
    }

    /** Notes that a regression is being built, until its {@link #end}, and refuses one that needs itself. */
    void begin(String name, Level level, SourceLine place) {
        if (!underway.add(name)) {
            throw place.error("the regressions between %s form a cycle (%s <- %s); they must be recursive"
                    .formatted(Symbols.word(level), String.join(" <- ", underway), name));
        }
        ModelLimit.CHAIN.check(underway.size() - 1, place);
    }

    void end(String name) {
        underway.remove(name);
    }

    Expression add(Effect effect, @Nullable Effect uncorrelated, Level level, SourceLine place) {
        List<Built> all = builtAt(level);
        long size = size(effect.location(), all) + size(effect.scale(), all);
        ModelLimit.EFFECT_TERMS.check(size, place);
        ModelLimit.EFFECTS.check(all.size() + 1, place);
        all.add(new Built(effect, uncorrelated, size));
        return new Expression.EffectValue(level, all.size() - 1);
    }

    /** The formula with each deviate written in terms of its effect, since only other effects may use deviates. */
    Expression withoutDeviates(Expression formula) {
        return formula.replace(leaf -> {
            if (!(leaf instanceof Expression.Deviate z)) {
                return leaf;
            }
            Effect effect = builtAt(z.level()).get(z.index()).effect();
            return new Expression.EffectValue(z.level(), z.index())
                    .minus(withoutDeviates(effect.location()))
                    .over(effect.scale());
        });
    }

    private Expression givenSd(YamlNode.Section part, Scope scope, Level level) {
        Scope.Bound formula = scope.bind(part.get("sd").orElseThrow());
        Expression sd = Lowering.value(symbols, level, formula, "an SD");
        Interval.requireSd(sd, symbols.parameters().unknowns(), formula);
        return sd;
    }

    private static long size(Expression expression, List<Built> earlier) {
        long[] size = {1};
        expression.evaluate(leaf -> {
            size[0] += leaf instanceof Expression.EffectValue effect
                    ? earlier.get(effect.index()).size()
                    : 1;
            return 1;
        });
        return size[0];
    }

    private List<Built> builtAt(Level level) {
        return built.computeIfAbsent(level, key -> new ArrayList<>());
    }
}
