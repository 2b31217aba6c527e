package org.dsembench.harness.tools.fit.estimates;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dsembench.harness.model.lower.Quantities;
import org.dsembench.harness.model.lower.Specification;
import org.dsembench.harness.tools.fit.estimates.FormulaRoles.Use;
import org.dsembench.harness.tools.fit.estimates.ModelRole.Kind;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * Finds the role of each parameter, random effect and transformed parameter. {@link VariableRoles} names the parts of
 * the equations, and {@link FormulaRoles} passes those names down, first to the random effects and from them to their
 * means, predictors and SDs.
 */
final class ParameterMeanings {
    private final Model model;
    private final VariableRoles variables;
    private final Summands summands;
    private final Predictors predictors;
    private final FormulaRoles formulas;

    /** Each random effect as it is stated, by the leaf that stands for it. */
    private final Map<Expression, Effect> effects = new LinkedHashMap<>();

    /** The random effects whose means or SDs read each leaf. */
    private final Map<Expression, List<Expression>> dependants = new HashMap<>();

    /** The quantity whose spread each random effect gives, such as "mean of joy". */
    private final Map<Expression, ModelRole> spreads = new HashMap<>();

    /** The random effects that are the whole of a quantity, and can go by its name where they are predictors. */
    private final Map<Expression, ModelRole> wholeEffects = new HashMap<>();

    /** The places of the function calls, by their values for the typical person and for each person. */
    private final Map<Expression, List<Use>> typicalCalls = new HashMap<>();

    private final Map<Expression, List<Use>> personalCalls = new HashMap<>();

    private ParameterMeanings(
            Model model, Specification.Uncorrelated stated, VariableRoles variables, Predictors predictors) {
        this.model = model;
        this.variables = variables;
        this.predictors = predictors;
        summands = new Summands(model);
        stated.participants().forEach(effect -> effects.put(leaf(Level.PERSON, effect.name()), effect));
        stated.timepoints().forEach(effect -> effects.put(leaf(Level.TIME, effect.name()), effect));
        formulas = new FormulaRoles(summands, predictors, effects);
        addEquations();
        stated.outcomes().forEach(this::addOutcome);
        effects.forEach((leaf, effect) -> effect.location()
                .plus(effect.scale())
                .leaves()
                .forEach(used -> dependants
                        .computeIfAbsent(used, first -> new ArrayList<>())
                        .add(leaf)));
        effects.keySet().forEach(this::addAfterDependants);
    }

    /** Goes through the model twice, since a random effect's role must be known before it is named as a predictor. */
    static ParameterMeanings of(
            Model model, Specification.Uncorrelated stated, VariableRoles variables, UnaryOperator<String> column) {
        ParameterMeanings first =
                new ParameterMeanings(model, stated, variables, new Predictors(model, column, Map.of()));
        ParameterMeanings second = first.effects.keySet().stream().anyMatch(first.formulas::isPredictor)
                ? new ParameterMeanings(model, stated, variables, new Predictors(model, column, first.wholeEffects))
                : first;
        second.formulas.uses().forEach((unknown, uses) -> {
            if (unknown instanceof Expression.Call) {
                second.addCall(unknown, uses, false);
                second.addCall(unknown, uses, true);
            }
        });
        return second;
    }

    /** The role of a sampled parameter, or of a formula of {@link Quantities#naturalScale}. */
    Optional<ModelRole> role(Expression quantity) {
        return ModelRole.merged(uses(quantity).stream().map(Use::ofMean).toList());
    }

    /** Whether such a quantity is the centre of one that varies between people or timepoints. */
    boolean varies(Expression quantity) {
        return uses(quantity).stream().anyMatch(Use::varies);
    }

    /** The role of a random effect, or of a formula of {@link Quantities#perPerson}. */
    Optional<ModelRole> individualRole(Expression quantity) {
        if (quantity instanceof Expression.Call) {
            return ModelRole.merged(personalCalls.getOrDefault(quantity, List.of()).stream()
                    .map(Use::ofMean)
                    .toList());
        }
        List<Use> uses = formulas.uses().getOrDefault(quantity, List.of());
        ModelRole role = spreads.get(quantity);
        if (role == null || role.rank() == ModelRole.Rank.PART || !wholeEffects.containsKey(quantity)) {
            return Optional.ofNullable(role);
        } else if (uses.stream().allMatch(use -> use.ofMean().rank() == ModelRole.Rank.PART)) {
            return Optional.of(role.part());
        }
        return Optional.of(
                uses.stream().anyMatch(Use::addedToMean) ? role.precededBy("deviation in the ", Kind.OTHER) : role);
    }

    /** The quantity whose spread the random effect of this name gives. */
    ModelRole spread(Level level, String effect) {
        return Objects.requireNonNull(spreads.get(leaf(level, effect)));
    }

    /** Whether a random effect or an outcome has predictors, so that its spread is a residual one. */
    static boolean isPredicted(Effect effect) {
        return effect.location().leaves().stream().anyMatch(leaf -> !(leaf instanceof Expression.ParameterValue));
    }

    /** The words before the members of a statistic of random effects, which is "SD" or "correlation". */
    static String randomEffects(String statistic, Level level, boolean residual) {
        return "random-effect " + (residual ? "residual " : "") + statistic + " " + between(level) + ": ";
    }

    static String between(Level level) {
        return level == Level.PERSON ? "between people" : "between timepoints";
    }

    String predictorLabel(Expression predictor) {
        return predictors.label(predictor);
    }

    private List<Use> uses(Expression quantity) {
        return (quantity instanceof Expression.Call ? typicalCalls : formulas.uses()).getOrDefault(quantity, List.of());
    }

    private void addEquations() {
        Optional<List<Expression>> centres = explicitCentres();
        for (int v = 0; v < model.variables().size(); v++) {
            Variable variable = model.variables().get(v);
            if (variable.outcome()) {
                continue;
            }
            formulas.add(variable.between(), variables.between(v), false);
            if (centres.isPresent()) {
                formulas.add(centres.get().get(v), variables.mean(v), false);
            } else {
                formulas.add(variable.equation().intercept(), variables.intercept(v), false);
            }
            for (Equation.Term term : variable.equation().terms()) {
                formulas.add(term.coefficient(), variables.coefficient(v, term), false);
            }
            formulas.add(variable.equation().sd(), variables.sd(v), false);
            Equation initial = variable.initial();
            if (initial != null) {
                formulas.add(initial.intercept(), variables.initialIntercept(v), false);
                for (Equation.Term term : initial.terms()) {
                    formulas.add(
                            term.coefficient(), variables.coefficient(v, term).atStart(), false);
                }
                formulas.add(initial.sd(), variables.initialSd(v, initial), false);
            }
        }
        for (Correlation pair : model.correlations()) {
            if (!Quantities.isFromBlock(pair.value(), model)) {
                formulas.add(pair.value(), variables.correlation(pair.first(), pair.second(), pair.initial()), false);
            }
        }
    }

    /**
     * Each variable's mean, if the equations are centred by hand, as in {@code mu + phi * (lag(y) - mu)}. Then the
     * first terms of the intercepts are a fixed point of the equations, which is tested at arbitrary values.
     */
    private Optional<List<Expression>> explicitCentres() {
        List<Equation> equations =
                model.variables().stream().map(Variable::equation).toList();
        List<Expression> centres = equations.stream()
                .map(equation -> summands.of(equation.intercept()).stream()
                        .filter(term ->
                                term.unknowns().size() == 1 && term.predictors().isEmpty())
                        .map(term -> term.unknowns().get(0))
                        .findFirst()
                        .orElse(Expression.of(0)))
                .toList();
        Map<Expression, Double> values = new HashMap<>();
        ToDoubleFunction<Expression> arbitrary =
                leaf -> values.computeIfAbsent(leaf, first -> 1 / Math.sqrt(values.size() + 2));
        boolean fixedPoint = IntStream.range(0, equations.size()).allMatch(v -> {
            double mean = equations.get(v).intercept().evaluate(arbitrary);
            for (Equation.Term term : equations.get(v).terms()) {
                mean += term.coefficient().times(centres.get(term.variable())).evaluate(arbitrary);
            }
            return Math.abs(mean - centres.get(v).evaluate(arbitrary)) < 1e-12;
        });
        return fixedPoint
                        && !centres.equals(
                                equations.stream().map(Equation::intercept).toList())
                ? Optional.of(centres)
                : Optional.empty();
    }

    private void addOutcome(Effect outcome) {
        String label = predictors.column().apply(outcome.name());
        formulas.add(outcome.location(), new ModelRole(Section.OUTCOMES, Kind.EQUATION, "mean of ", label), false);
        String head = isPredicted(outcome) ? "residual SD of " : "SD of ";
        formulas.add(outcome.scale(), new ModelRole(Section.OUTCOMES, Kind.SD, head, label), false);
    }

    /** A random effect's role is known only when all formulas that read it have been added. */
    private void addAfterDependants(Expression effect) {
        if (!spreads.containsKey(effect)) {
            dependants.getOrDefault(effect, List.of()).forEach(this::addAfterDependants);
            addEffect((Expression.EffectValue) effect);
        }
    }

    private void addEffect(Expression.EffectValue leaf) {
        Effect effect = Objects.requireNonNull(effects.get(leaf));
        List<Use> uses = formulas.uses().getOrDefault(leaf, List.of());
        Optional<ModelRole> named = ModelRole.merged(
                        uses.stream().map(Use::ofDeviation).toList())
                .filter(role -> role.rank() != ModelRole.Rank.PART || !formulas.isPredictor(leaf));
        String latent = predictors.latentVariable(leaf);
        ModelRole spread = named.orElse(new ModelRole(Section.FIXED_EFFECTS, Kind.OTHER, "", latent));
        spreads.put(leaf, spread);
        named.ifPresent(role -> wholeEffects.put(leaf, role));
        ModelRole mean = named.flatMap(unused ->
                        ModelRole.merged(uses.stream().map(Use::ofMean).toList()))
                .orElse(new ModelRole(Section.FIXED_EFFECTS, Kind.MEAN, "mean of ", latent));
        formulas.add(effect.location(), mean, true);
        Section section = leaf.level() == Level.PERSON ? Section.PERSON_SDS : Section.TIME_SDS;
        formulas.add(effect.scale(), spread.sd(randomEffects("SD", leaf.level(), isPredicted(effect)), section), false);
    }

    /** Files a call under each value that is reported for it: with its covariates at their centres, and at zero. */
    private void addCall(Expression call, List<Use> uses, boolean personal) {
        Map<Expression, Expression> centres = Quantities.centres(model, call);
        addCall(call, uses, personal, centres);
        if (!Quantities.typical(model, call, personal, centres)
                .equals(Quantities.typical(model, call, personal, Map.of()))) {
            addCall(call, uses, personal, Map.of());
        }
    }

    private void addCall(Expression call, List<Use> uses, boolean personal, Map<Expression, Expression> centres) {
        List<String> conditions =
                predictors.zeros((personal ? List.copyOf(call.leaves()) : formulas.covariatesBehind(call))
                        .stream()
                                .filter(leaf -> leaf instanceof Expression.CovariateValue
                                        && (!personal || model.variesWithTime(leaf)))
                                .map(leaf -> leaf.minus(centres.getOrDefault(leaf, Expression.of(0))))
                                .toList());
        List<Level> levels = call.leaves().stream()
                .filter(effects::containsKey)
                .map(leaf -> ((Expression.EffectValue) leaf).level())
                .toList();
        String typical = levels.contains(Level.PERSON) && !personal
                ? " for the typical person"
                : levels.contains(Level.TIME) ? " at the typical timepoint" : "";
        List<Use> filed = (personal ? personalCalls : typicalCalls)
                .computeIfAbsent(Quantities.typical(model, call, personal, centres), first -> new ArrayList<>());
        for (Use use : uses) {
            ModelRole role = use.ofMean().followedBy(typical).at(conditions);
            filed.add(new Use(role, role, use.varies() && typical.isEmpty(), false));
        }
    }

    private Expression leaf(Level level, String effect) {
        List<Effect> all = model.effects(level);
        return new Expression.EffectValue(
                level,
                IntStream.range(0, all.size())
                        .filter(e -> all.get(e).name().equals(effect))
                        .findFirst()
                        .orElseThrow());
    }
}
