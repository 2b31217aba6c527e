package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Variable;

/**
 * The structure of the equations that the user wrote, from which {@link CovariateModels} decides what each modelled
 * covariate depends on. In this model such a covariate is only white noise around a latent mean.
 */
final class StatedModel {
    private final Symbols symbols;
    private final List<Variable> variables;
    private final List<Effect> effects;
    private final List<Correlations.Group> groups;
    private final List<String> latentMeans;

    /** The variables that are measured or latent on every occasion, without the modelled covariates. */
    private final List<Variable> own;

    StatedModel(YamlNode.Section root, Scope scope, CovariateSection covariates) {
        symbols = new Symbols(scope, SeriesStart.read(root));
        symbols.parameters().read(root.child("parameters"), scope);
        covariates.declareIn(symbols);
        Equations equations = new Equations(root, scope, symbols);
        groups = new Correlations(root.list("correlations"), scope, symbols, equations).groups();
        symbols.effects().buildAll();
        variables = equations.variables();
        effects = symbols.effects().at(Level.PERSON);
        latentMeans = covariates.modelled().stream()
                .map(CovariateSection.Declaration::latentMean)
                .toList();
        own = variables.stream()
                .filter(variable -> !variable.outcome() && !isModelledCovariate(variable))
                .toList();
        own.forEach(variable -> refuseCentring(variable, equations));
    }

    Parameters parameters() {
        return symbols.parameters();
    }

    List<Correlations.Group> groups() {
        return groups;
    }

    /**
     * The variables whose past may affect a covariate: those that an equation lags, and those that a covariate
     * predicts, unless they measure a latent variable.
     */
    List<Variable> dynamicVariables() {
        return own.stream()
                .filter(variable -> maximumLag(variable.name()) > 0
                        || (hasTerm(variable, term -> isModelledCovariate(predictor(term)))
                                && !hasTerm(
                                        variable,
                                        term -> term.lag() == 0
                                                && !predictor(term).observed())))
                .toList();
    }

    /** The longest lag at which an equation uses the variable. */
    int maximumLag(String name) {
        return own.stream()
                .flatMap(variable -> variable.equation().terms().stream())
                .filter(term -> predictor(term).name().equals(name))
                .mapToInt(Equation.Term::lag)
                .max()
                .orElse(0);
    }

    /** The variable's name, and those of all variables that it affects on the same occasion. */
    Set<String> affectedAtOnce(String name) {
        List<String> found = new ArrayList<>(List.of(name));
        for (int next = 0; next < found.size(); next++) {
            String cause = found.get(next);
            own.stream()
                    .filter(variable -> !found.contains(variable.name())
                            && hasTerm(
                                    variable,
                                    term -> term.lag() == 0
                                            && predictor(term).name().equals(cause)))
                    .forEachOrdered(variable -> found.add(variable.name()));
        }
        return new LinkedHashSet<>(found);
    }

    /** Whether one entry of {@code correlations}, of a kind such as "within", lists all these names. */
    boolean correlates(String kind, String... names) {
        return groups.stream()
                .filter(group -> group.kind().equals(kind))
                .anyMatch(group -> Stream.of(names)
                        .allMatch(name -> group.members().stream()
                                .anyMatch(member -> member.name().equals(name)
                                        || member.flatName().equals(name))));
    }

    boolean variesBetweenPeople(String parameter) {
        return effects.stream().anyMatch(effect -> effect.name().equals(parameter));
    }

    /**
     * The random effects that set people's levels of the responses, except where the descriptor already relates a level
     * to a covariate's latent mean. The data identify no more relations than there are indicators, so the effects that
     * several of them share come first.
     */
    List<String> levelEffects() {
        List<Integer> uses = levels().flatMap(level -> IntStream.range(0, effects.size())
                        .filter(e -> shifts(level, new Expression.EffectValue(Level.PERSON, e)))
                        .boxed())
                .toList();
        return uses.stream()
                .distinct()
                .sorted(Comparator.comparingLong(
                        e -> -uses.stream().filter(e::equals).count()))
                .map(e -> effects.get(e).name())
                .filter(name -> symbols.parameters().declared(name).isPresent())
                .limit(own.stream().filter(Variable::observed).count())
                .toList();
    }

    /** The participants' covariates that predict people's levels of the responses, as formulas. */
    List<String> levelPredictors() {
        return formulas(levels().flatMap(level -> sources(level).stream()), true);
    }

    /** The trends and other known covariates that move the responses' means over time, as formulas. */
    List<String> timePredictors() {
        return formulas(
                Stream.concat(
                                own.stream().map(Variable::between),
                                dynamicVariables().stream()
                                        .map(variable -> variable.equation().intercept()))
                        .flatMap(mean -> mean.leaves().stream()),
                false);
    }

    private List<String> formulas(Stream<Expression> leaves, boolean ofPeople) {
        return leaves.filter(Expression.CovariateValue.class::isInstance)
                .map(this::covariate)
                .filter(covariate -> ofPeople == (covariate.level() == Level.PERSON))
                .map(Covariate::name)
                // One branch of each if() or cycle() is the reference, and an outcome stands for its two columns.
                .filter(name -> !name.endsWith("== 0") && !name.startsWith("missing("))
                .map(name -> name.replaceFirst("^observed\\((.*)\\)$", "$1"))
                .distinct()
                .toList();
    }

    /** The between parts and intercepts that do not depend on a covariate's latent mean. */
    private Stream<Expression> levels() {
        return own.stream()
                .flatMap(variable ->
                        Stream.of(variable.between(), variable.equation().intercept()))
                .filter(level -> sources(level).stream()
                        .noneMatch(leaf -> leaf instanceof Expression.EffectValue effect
                                && effect.level() == Level.PERSON
                                && latentMeans.contains(
                                        effects.get(effect.index()).name())));
    }

    /** A formula's leaves, together with those of the participants' effects that it depends on. */
    private List<Expression> sources(Expression formula) {
        List<Expression> found = new ArrayList<>(formula.leaves());
        for (int next = 0; next < found.size(); next++) {
            if (found.get(next) instanceof Expression.EffectValue value && value.level() == Level.PERSON) {
                Effect effect = effects.get(value.index());
                effect.location().plus(effect.scale()).leaves().stream()
                        .filter(leaf -> !found.contains(leaf))
                        .forEachOrdered(found::add);
            }
        }
        return found;
    }

    /** Refuses a term such as {@code b * (x - 4)}, which would centre x twice and so shift the response's mean. */
    private void refuseCentring(Variable variable, Equations equations) {
        for (Equation.Term term : variable.equation().terms()) {
            List<Expression> slopes = term.coefficient().leaves().stream()
                    .filter(leaf -> !(leaf instanceof Expression.CovariateValue))
                    .toList();
            if (isModelledCovariate(predictor(term))
                    && !slopes.isEmpty()
                    && slopes.stream()
                            .allMatch(slope -> shifts(variable.equation().intercept(), slope))) {
                throw equations
                        .place(variable, Integer.MAX_VALUE)
                        .error(("%1$s is modelled, and so is already centred on each person's latent mean. Subtract"
                                        + " nothing from it here, or give it 'known: true' to take it as it is")
                                .formatted(predictor(term).name()));
            }
        }
    }

    /** Whether a formula changes with one of its leaves, while the covariates that vary over time are zero. */
    private boolean shifts(Expression formula, Expression leaf) {
        Expression steady = formula.replace(other ->
                other instanceof Expression.CovariateValue && covariate(other).level() != Level.PERSON
                        ? Expression.of(0)
                        : other);
        return steady.leaves().contains(leaf);
    }

    private Covariate covariate(Expression leaf) {
        return symbols.covariates().get(((Expression.CovariateValue) leaf).index());
    }

    private Variable predictor(Equation.Term term) {
        return variables.get(term.variable());
    }

    private boolean isModelledCovariate(Variable variable) {
        return symbols.modelledCovariates().containsKey(variable.name());
    }

    private static boolean hasTerm(Variable variable, Predicate<Equation.Term> test) {
        return variable.equation().terms().stream().anyMatch(test);
    }
}
