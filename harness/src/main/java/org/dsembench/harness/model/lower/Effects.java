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

/**
 * Builds the random effects of participants and of timepoints, η₂ and η₃ in equations 2.3 and 2.2. Each comes after the
 * effects that predict it.
 */
final class Effects {
    private record Key(Level level, String name) {}

    /**
     * An effect, its form without correlations (null if it stands in for an outcome), and the number of terms in its
     * formula when written out.
     */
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
        Declared declared = symbols.parameters().require(element);
        if (declared.deviation(level).isEmpty()) {
            throw element.scope()
                    .error("%s does not vary between %s, so it cannot be correlated there"
                            .formatted(declared.name(), Symbols.word(level)));
        } else if (blocks.put(new Key(level, declared.name()), block) != null) {
            throw element.scope().error(declared.name() + " is in two correlation blocks; join them into one");
        }
    }

    void buildAll() {
        for (Level level : Parameters.BETWEEN_LEVELS) {
            for (Declared declared : symbols.parameters().declared()) {
                declared.deviation(level).ifPresent(deviation -> build(declared, deviation, level));
            }
        }
    }

    List<Effect> at(Level level) {
        return builtAt(level).stream().map(Built::effect).toList();
    }

    /** A level's effects as the descriptor states them, without the terms that correlate them. */
    List<Effect> uncorrelatedAt(Level level) {
        return builtAt(level).stream()
                .flatMap(declared -> Stream.ofNullable(declared.uncorrelated()))
                .toList();
    }

    /**
     * A parameter's value in a formula of some level: its mean plus its deviation at that level. A within-level formula
     * adds the deviations of both participants and timepoints.
     */
    Expression value(Declared declared, Level level, SourceLine place) {
        symbols.parameters().use(declared.name());
        Optional<YamlNode.Section> person = declared.deviation(Level.PERSON);
        Optional<YamlNode.Section> time = declared.deviation(Level.TIME);
        if (level != Level.WITHIN && declared.deviation(level).isEmpty() && (person.isPresent() || time.isPresent())) {
            throw place.error(("%1$s varies, but not between %2$s, so it cannot be used here. For its population mean,"
                            + " write mean(%1$s)")
                    .formatted(declared.name(), Symbols.word(level)));
        }
        Expression value = level != Level.TIME && person.isPresent()
                ? build(declared, person.get(), Level.PERSON)
                : symbols.parameters().mean(declared.element());
        return level != Level.PERSON && time.isPresent() ? value.plus(build(declared, time.get(), Level.TIME)) : value;
    }

    private Expression build(Declared declared, YamlNode.Section deviation, Level level) {
        Key key = new Key(level, declared.name());
        Integer known = indices.get(key);
        if (known != null) {
            return new Expression.EffectValue(level, known);
        }
        begin(declared.name(), level, deviation.place());
        Scope scope = declared.element().scope();
        Expression location = level == Level.PERSON ? symbols.parameters().mean(declared.element()) : Expression.of(0);
        ModelLimit.PREDICTORS.check(deviation.list("predictors").size(), deviation.place());
        for (YamlNode predictor : deviation.list("predictors")) {
            location = location.plus(Lowering.value(symbols, level, scope.bind(predictor), "a predictor"));
        }

        CorrelationBlock block = blocks.get(key);
        if (block != null) {
            block.addRow(declared.element().flatName());
        }
        Expression sd = symbols.parameters()
                .sd(declared, level)
                .flatMap(symbols.parameters()::sampled)
                .orElseGet(() -> givenSd(deviation, scope, level));
        end(declared.name());
        int index = builtAt(level).size();
        indices.put(key, index);
        Effect uncorrelated = new Effect(declared.name(), location, sd);
        if (block == null) {
            return add(uncorrelated, uncorrelated, level, deviation.place());
        }
        Effect effect = block.correlate(uncorrelated);
        block.addDeviate(new Expression.Deviate(level, index));
        return add(effect, uncorrelated, level, deviation.place());
    }

    /** Notes that a regression is being built, until its {@link #end}, and refuses one that needs itself. */
    void begin(String name, Level level, SourceLine place) {
        if (!underway.add(name)) {
            throw place.error("the regressions between %s form a cycle (%s <- %s); remove one of these predictors"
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

    private Expression givenSd(YamlNode.Section deviation, Scope scope, Level level) {
        Scope.Bound formula = scope.bind(deviation.get("sd").orElseThrow());
        Expression sd = Lowering.value(symbols, level, formula, "an SD");
        symbols.parameters().requireSd(sd, formula);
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
