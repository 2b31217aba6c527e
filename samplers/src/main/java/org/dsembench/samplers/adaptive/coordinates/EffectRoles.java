package org.dsembench.samplers.adaptive.coordinates;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Variable;

/** How the within-level model uses each parameter and effect. */
final class EffectRoles {
    /** The largest number of effects that are standardised together. The cost grows with its cube. */
    private static final int MAX_BLOCK_SIZE = 12;

    /** Up to this number, all effects form one block, whatever their roles. */
    private static final int LARGEST_UNSPLIT = 6;

    /** The part of the model that an effect enters. An effect has the role of a mean only if it has no other. */
    enum Role {
        MEAN,
        COEFFICIENT,
        SPREAD
    }

    private final Model model;
    private final Set<Expression> inMeans = new HashSet<>();
    private final Set<Expression> inCoefficients = new HashSet<>();
    private final Set<Expression> inSpreads = new HashSet<>();

    EffectRoles(Model model) {
        this.model = model;
        for (Variable variable : model.variables()) {
            inMeans.addAll(variable.between().leaves());
            variable.response()
                    .intervals()
                    .forEach(interval -> inMeans.addAll(interval.upper().leaves()));
            for (Equation equation : Stream.concat(
                            Stream.of(variable.equation()), Stream.ofNullable(variable.initial()))
                    .toList()) {
                inMeans.addAll(equation.intercept().leaves());
                inSpreads.addAll(equation.sd().leaves());
                equation.terms()
                        .forEach(
                                term -> inCoefficients.addAll(term.coefficient().leaves()));
            }
        }
        model.correlations()
                .forEach(correlation -> inSpreads.addAll(correlation.value().leaves()));
    }

    /**
     * The inputs of a level's {@link Standardisation} that the likelihood uses directly, and not only through effects.
     * For participants they include each timepoint effect's mean, since their own effects can offset such a shift.
     */
    List<Integer> directInputs(Level level) {
        int parameters = model.parameters().size();
        int timeMeans = level == Level.PERSON ? model.timeEffects().size() : 0;
        return IntStream.range(0, parameters + timeMeans)
                .filter(k -> k >= parameters
                        || Stream.of(inMeans, inCoefficients, inSpreads)
                                .anyMatch(uses -> uses.contains(new Expression.ParameterValue(k))))
                .boxed()
                .toList();
    }

    List<Integer> effects(Level level, Role role) {
        return IntStream.range(0, model.effects(level).size())
                .filter(effect -> role(level, effect) == role)
                .boxed()
                .toList();
    }

    Role role(Level level, int index) {
        Expression effect = new Expression.EffectValue(level, index);
        return inCoefficients.contains(effect)
                ? Role.COEFFICIENT
                : inSpreads.contains(effect) ? Role.SPREAD : Role.MEAN;
    }

    /**
     * A level's effects in blocks that are standardised together. Many effects are split between means and the rest,
     * which loses little: a normal likelihood's information on its mean is orthogonal to that on its covariance.
     *
     * <p>Within a block the order is means, coefficients, SDs. The standardisation is triangular, so a coordinate moves
     * only its own deviate and earlier ones. Changing a mean's coordinate therefore leaves the coefficients as they are.
     */
    List<List<Integer>> blocks(Level level) {
        List<Integer> means = effects(level, Role.MEAN);
        List<Integer> rest = Stream.concat(
                        effects(level, Role.COEFFICIENT).stream(), effects(level, Role.SPREAD).stream())
                .toList();
        List<List<Integer>> blocks = new ArrayList<>();
        List<List<Integer>> kinds = means.size() + rest.size() <= LARGEST_UNSPLIT
                ? List.of(Stream.concat(means.stream(), rest.stream()).toList())
                : rest.size() <= MAX_BLOCK_SIZE
                        ? List.of(means, rest)
                        : Stream.concat(Stream.of(means), byEquation(level, rest).stream())
                                .toList();
        for (List<Integer> kind : kinds) {
            int parts = (kind.size() + MAX_BLOCK_SIZE - 1) / MAX_BLOCK_SIZE;
            for (int part = 0; part < parts; part++) {
                blocks.add(kind.subList(part * kind.size() / parts, (part + 1) * kind.size() / parts));
            }
        }
        return blocks;
    }

    /**
     * Groups coefficients by the first equation that they enter, since those of one equation are collinear. The other
     * effects form the last group.
     */
    private Collection<List<Integer>> byEquation(Level level, List<Integer> effects) {
        List<Set<Expression>> uses = model.variables().stream()
                .map(variable -> variable.equation().terms().stream()
                        .flatMap(term -> term.coefficient().leaves().stream())
                        .collect(Collectors.toSet()))
                .toList();
        return effects.stream()
                .collect(Collectors.groupingBy(
                        effect -> IntStream.range(0, uses.size())
                                .filter(k -> uses.get(k).contains(new Expression.EffectValue(level, effect)))
                                .findFirst()
                                .orElse(uses.size()),
                        TreeMap::new,
                        Collectors.toList()))
                .values();
    }

    /** The effects of a level whose scale is a positive parameter, alone or times something else. */
    List<Integer> scaledBy(int parameter, Level level) {
        Prior prior = model.parameters().get(parameter).prior();
        List<Effect> effects = model.effects(level);
        return IntStream.range(0, effects.size())
                .filter(effect -> prior.lower() == 0
                        && prior.upper() == Double.POSITIVE_INFINITY
                        && effects.get(effect).scale().leaves().contains(new Expression.ParameterValue(parameter)))
                .boxed()
                .toList();
    }
}
