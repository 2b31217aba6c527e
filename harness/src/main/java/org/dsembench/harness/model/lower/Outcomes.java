package org.dsembench.harness.model.lower;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.model.formula.Arithmetic;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;

/**
 * Builds the variables that have one value per participant: the lines with {@code ~} under {@code between}.
 *
 * <p>Each outcome is an indicator that is observed once. An outcome that predicts something needs a value where it is
 * missing too. So it also gets a random effect with the same distribution, and formulas use the observed value where
 * there is one and that effect elsewhere.
 */
public final class Outcomes {
    /**
     * A covariate made from an outcome: either one where it is missing and zero elsewhere, or its observed value with
     * zero for a missing one.
     */
    private record OutcomeValue(int indicator, boolean whetherMissing) implements Covariate.Formula {
        @Override
        public Covariate.Values on(Dataset data) {
            return (person, occasion) -> {
                double value = data.response(person, 0, indicator);
                return Double.isNaN(value) ? (whetherMissing ? 1 : 0) : (whetherMissing ? 0 : value);
            };
        }

        @Override
        public Set<Covariate.Input> inputs() {
            return Set.of();
        }
    }

    private record Stated(int indicator, Scope.Bound mean, Scope.Bound sd) {}

    private final Symbols symbols;
    private final Map<String, Stated> stated = new LinkedHashMap<>();
    private final Map<String, CorrelationBlock> blocks = new HashMap<>();
    private final Map<String, Effect> uncorrelated = new HashMap<>();
    private final Map<String, Effect> distributions = new HashMap<>();
    private final Map<String, Expression> values = new HashMap<>();

    Outcomes(Symbols symbols) {
        this.symbols = symbols;
    }

    /** The name of the effect that stands in for an outcome. */
    public static String effectName(String outcome) {
        return "predicted_" + outcome;
    }

    /** The outcome that a covariate was made from, if it was. */
    public static Optional<Variable> source(Model model, Covariate covariate) {
        return covariate.formula() instanceof OutcomeValue value
                ? Optional.of(model.variables().get(model.indicators()[value.indicator()]))
                : Optional.empty();
    }

    /** @param indicator the outcome's index among the data's responses */
    void declare(String name, int indicator, Scope.Bound distribution) {
        Scope scope = distribution.scope();
        if (!(distribution.syntax() instanceof Syntax.Call call
                && call.function().equals("normal"))) {
            throw scope.error("expected 'outcome ~ normal(mean, sd)'");
        }
        List<Syntax> arguments = Arithmetic.arguments(call, "normal(mean, sd)", scope);
        symbols.claim(name, scope.place());
        symbols.claim(effectName(name), scope.place());
        stated.put(
                name,
                new Stated(
                        indicator, new Scope.Bound(arguments.get(0), scope), new Scope.Bound(arguments.get(1), scope)));
    }

    boolean has(String name) {
        return stated.containsKey(name);
    }

    /** Makes an outcome's residual a member of a block. */
    void correlate(Scope.Element element, CorrelationBlock block) {
        if (blocks.put(element.flatName(), block) != null) {
            throw element.scope().error(element.flatName() + " is in two correlation blocks; join them into one");
        }
    }

    /** The outcome as a predictor in a formula of some level. */
    Expression value(String name, Level level, SourceLine place) {
        if (level == Level.TIME) {
            throw place.error(
                    name + " has one value per participant, so it cannot be used in a formula for timepoints");
        }
        Effect distribution = distribution(name);
        Expression value = values.get(name);
        return value == null ? addEffect(name, distribution) : value;
    }

    List<Variable> variables() {
        return stated.keySet().stream()
                .map(name -> {
                    Effect distribution = distribution(name);
                    Equation residual = new Equation(Expression.of(0), List.of(), distribution.scale());
                    return new Variable(
                            name,
                            true,
                            symbols.effects().withoutDeviates(distribution.location()),
                            residual,
                            null,
                            List.of(),
                            null,
                            true,
                            new Response.Normal());
                })
                .toList();
    }

    /** Each outcome's distribution as it is stated, without its correlations. */
    List<Effect> asStated() {
        return stated.keySet().stream().map(uncorrelated::get).toList();
    }

    /** The formula for each outcome that is used as a predictor. */
    Map<String, Expression> asPredictors() {
        return values;
    }

    private Effect distribution(String name) {
        Effect known = distributions.get(name);
        if (known != null) {
            return known;
        }
        Stated line = Objects.requireNonNull(stated.get(name));
        symbols.effects().begin(name, Level.PERSON, line.mean().scope().place());
        Expression mean = Lowering.value(symbols, Level.PERSON, line.mean(), "an outcome");
        CorrelationBlock block = blocks.get(name);
        if (block != null) {
            block.addRow(name);
        }
        Expression sd = Lowering.value(symbols, Level.PERSON, line.sd(), "an SD");
        symbols.parameters().requireSd(sd, line.sd());
        if (sd.is(0)) {
            throw line.sd().scope().error("the outcome " + name + " needs a residual; its SD cannot be zero");
        }
        symbols.effects().end(name);
        Effect plain = new Effect(name, mean, sd);
        uncorrelated.put(name, plain);
        Effect distribution = block == null ? plain : block.correlate(plain);
        distributions.put(name, distribution);
        if (block != null && !block.isComplete()) {
            block.addDeviate(
                    addEffect(name, distribution).minus(distribution.location()).over(distribution.scale()));
        }
        return distribution;
    }

    private Expression addEffect(String name, Effect distribution) {
        Stated line = Objects.requireNonNull(stated.get(name));
        SourceLine place = line.mean().scope().place();
        Expression effect = symbols.effects()
                .add(
                        new Effect(effectName(name), distribution.location(), distribution.scale()),
                        null,
                        Level.PERSON,
                        place);
        Covariate observed =
                new Covariate("observed(" + name + ")", Level.PERSON, new OutcomeValue(line.indicator(), false));
        Covariate missing =
                new Covariate("missing(" + name + ")", Level.PERSON, new OutcomeValue(line.indicator(), true));
        Expression value = symbols.covariate(observed, Level.PERSON, place)
                .plus(symbols.covariate(missing, Level.PERSON, place).times(effect));
        values.put(name, value);
        return value;
    }
}
