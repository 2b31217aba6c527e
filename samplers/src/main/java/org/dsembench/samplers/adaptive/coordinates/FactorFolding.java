package org.dsembench.samplers.adaptive.coordinates;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * Restates y = ν + λ · trait, where ν is an effect too, as y = ν with λ · trait in ν's location.
 *
 * <p>The posterior and the deviates are the same. But the likelihood is then nearly normal in the effects. As stated,
 * it holds the product of a parameter and an effect, which a {@link Standardisation} cannot represent.
 */
final class FactorFolding {
    private final Model model;
    private final Map<Level, List<Effect>> effects = new EnumMap<>(Level.class);

    /** The number of formulas in which each parameter, effect or covariate appears. */
    private final Map<Expression, Integer> uses = new HashMap<>();

    private FactorFolding(Model model) {
        this.model = model;
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            effects.put(level, new ArrayList<>(model.effects(level)));
            model.effects(level).forEach(effect -> countUses(effect.location().plus(effect.scale())));
        }
        model.correlations().forEach(correlation -> countUses(correlation.value()));
        for (Variable variable : model.variables()) {
            terms(variable.between()).forEach(this::countUses);
            Stream.concat(Stream.of(variable.equation()), Stream.ofNullable(variable.initial()))
                    .forEach(equation -> {
                        countUses(equation.intercept().plus(equation.sd()));
                        equation.terms().forEach(term -> countUses(term.coefficient()));
                    });
        }
    }

    /** The model with every such term moved. An effect's location may then use later effects. */
    static Model apply(Model model) {
        FactorFolding folding = new FactorFolding(model);
        List<Variable> variables = model.variables().stream().map(folding::fold).toList();
        return new Model(
                model.parameters(),
                folding.effectsOf(Level.PERSON),
                folding.effectsOf(Level.TIME),
                model.covariates(),
                variables,
                model.correlations(),
                model.reported());
    }

    private Variable fold(Variable variable) {
        List<Expression> terms = terms(variable.between());
        List<Expression> kept = new ArrayList<>(terms);
        for (Expression term : terms) {
            if (term instanceof Expression.EffectValue host && uses.getOrDefault(host, 0) == 1) {
                List<Expression> moved = kept.stream()
                        .filter(other -> isLoadingTerm(other, host.level()))
                        .toList();
                kept.removeAll(moved);
                Effect effect = effectsOf(host.level()).get(host.index());
                effectsOf(host.level())
                        .set(
                                host.index(),
                                new Effect(
                                        effect.name(),
                                        moved.stream().reduce(effect.location(), Expression::plus),
                                        effect.scale()));
            }
        }
        return kept.size() == terms.size()
                ? variable
                : new Variable(
                        variable.name(),
                        variable.observed(),
                        kept.stream().reduce(Expression.of(0), Expression::plus),
                        variable.equation(),
                        variable.initial(),
                        variable.opening(),
                        variable.restart(),
                        variable.outcome(),
                        variable.response());
    }

    /**
     * Whether a term combines parameters with effects, as λ · trait does, and varies only over the units of one level.
     */
    private boolean isLoadingTerm(Expression term, Level level) {
        Set<Expression> leaves = term.leaves();
        return leaves.stream().anyMatch(Expression.ParameterValue.class::isInstance)
                && leaves.stream().anyMatch(Expression.EffectValue.class::isInstance)
                && leaves.stream()
                        .allMatch(leaf -> leaf instanceof Expression.ParameterValue
                                || (leaf instanceof Expression.EffectValue effect && effect.level() == level)
                                || (leaf instanceof Expression.CovariateValue covariate
                                        && model.covariates()
                                                        .get(covariate.index())
                                                        .level()
                                                == level));
    }

    private static List<Expression> terms(Expression formula) {
        if (formula instanceof Expression.Binary binary && binary.operator() == Expression.Operator.ADD) {
            return Stream.concat(terms(binary.left()).stream(), terms(binary.right()).stream())
                    .toList();
        } else if (formula instanceof Expression.Binary binary && binary.operator() == Expression.Operator.SUBTRACT) {
            return Stream.concat(
                            terms(binary.left()).stream(),
                            terms(binary.right()).stream().map(Expression.of(-1)::times))
                    .toList();
        }
        return List.of(formula);
    }

    private void countUses(Expression formula) {
        formula.leaves().forEach(leaf -> uses.merge(leaf, 1, Integer::sum));
    }

    private List<Effect> effectsOf(Level level) {
        return Objects.requireNonNull(effects.get(level));
    }
}
