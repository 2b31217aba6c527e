package org.dsembench.harness.model.prior;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Variable;

/**
 * Finds the factors whose sign is open, because all their loadings can change sign together. A factor is a latent
 * variable, or a random effect with a mean of zero.
 */
public final class FactorSigns {
    private final Model model;
    private final Map<Expression, List<Expression>> loadingsByEffect = new LinkedHashMap<>();

    private FactorSigns(Model model) {
        this.model = model;
    }

    /** For each factor with an open sign, its first loading among the candidate parameters. One sign for it settles the factor's. */
    public static List<Integer> loadingsToRestrict(Model model, Set<Integer> candidates) {
        FactorSigns signs = new FactorSigns(model);
        return signs.loadingsByFactor()
                .filter(loadings -> loadings.stream().noneMatch(signs::fixesSign))
                .flatMap(loadings -> loadings.stream()
                        .flatMap(loading -> signs.populationMean(loading).stream())
                        .filter(candidates::contains)
                        .limit(1))
                .toList();
    }

    /** The names of the parameters that are loadings, whether or not their factors' signs are open. */
    public static Set<String> loadings(Model model) {
        FactorSigns signs = new FactorSigns(model);
        return signs.loadingsByFactor()
                .flatMap(List::stream)
                .flatMap(loading -> signs.populationMean(loading).stream())
                .map(parameter -> model.reported().get(parameter).name())
                .collect(Collectors.toSet());
    }

    private Stream<List<Expression>> loadingsByFactor() {
        return Stream.concat(ofLatentVariables().stream(), ofEffects().stream());
    }

    /** Each latent variable's coefficients in other variables' equations, those of the same occasion first. */
    private List<List<Expression>> ofLatentVariables() {
        List<Variable> variables = model.variables();
        List<List<Expression>> all = new ArrayList<>();
        for (Variable latent : variables) {
            if (!latent.observed()) {
                int index = variables.indexOf(latent);
                all.add(variables.stream()
                        .filter(other -> !other.name().equals(latent.name()))
                        .flatMap(other -> other.equation().terms().stream())
                        .filter(term ->
                                term.variable() == index && !term.coefficient().is(0))
                        .sorted(Comparator.comparingInt(Equation.Term::lag))
                        .map(Equation.Term::coefficient)
                        .toList());
            }
        }
        return all;
    }

    private List<List<Expression>> ofEffects() {
        for (Variable variable : model.variables()) {
            collect(variable.between());
            collect(variable.equation().intercept());
            collect(variable.equation().sd());
            variable.equation().terms().forEach(term -> collect(term.coefficient()));
        }
        Stream.of(Level.PERSON, Level.TIME)
                .flatMap(level -> model.effects(level).stream())
                .forEach(effect -> collect(effect.location()));
        return List.copyOf(loadingsByEffect.values());
    }

    private void collect(Expression formula) {
        for (Term term : Term.of(formula)) {
            if (term.formula() instanceof Expression.Binary product) {
                collectFactor(product.left(), product.right());
                collectFactor(product.right(), product.left());
            } else {
                collectFactor(term.formula(), Expression.of(1));
            }
        }
    }

    private void collectFactor(Expression factor, Expression loading) {
        if (factor instanceof Expression.EffectValue effect
                && populationMean(effect).isEmpty()) {
            loadingsByEffect.computeIfAbsent(effect, key -> new ArrayList<>()).add(loading);
        } else if (factor instanceof Expression.Call call) {
            collect(call.argument());
        } else if (factor instanceof Expression.Binary) {
            collect(factor);
        }
    }

    /** Whether a loading cannot simply change its sign: it is a number or a formula, or its prior is not symmetric. */
    private boolean fixesSign(Expression loading) {
        return populationMean(loading)
                .map(k -> model.parameters().get(k).prior())
                .map(FactorSigns::favoursOneSign)
                .orElse(true);
    }

    private static boolean favoursOneSign(Prior prior) {
        return prior.lower() != -prior.upper() || prior.slope(0) != 0;
    }

    /** The parameter that a formula is, or that is its mean if it is a random effect. */
    private Optional<Integer> populationMean(Expression formula) {
        if (formula instanceof Expression.EffectValue reference) {
            Effect effect = model.effects(reference.level()).get(reference.index());
            return Term.of(effect.location()).stream().findFirst().flatMap(term -> populationMean(term.formula()));
        }
        return formula instanceof Expression.ParameterValue parameter
                ? Optional.of(parameter.index())
                : Optional.empty();
    }
}
