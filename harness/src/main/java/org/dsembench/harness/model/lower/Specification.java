package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.prior.DefaultPriors;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;

/**
 * A descriptor's model under one condition.
 *
 * @param sampledParameters what the descriptor says of each parameter, in the order of {@link Model#parameters()}
 * @param participantValues the formula of each parameter's value for a participant, by name, leaving out deviations by
 *     timepoint
 * @param fixed the means that are constants, by name
 * @param correlations the entries under {@code correlations}
 * @param lines the model as text
 */
public record Specification(
        Model model,
        List<DeclaredParameter> sampledParameters,
        CovariateSection covariates,
        ModelledCovariates modelledCovariates,
        Uncorrelated uncorrelated,
        Map<String, Expression> participantValues,
        Map<String, Double> fixed,
        SeriesStart start,
        Correlations correlations,
        List<String> lines) {

    /** The random effects and the outcomes as the descriptor states them, without the terms that correlate them. */
    public record Uncorrelated(List<Effect> participants, List<Effect> timepoints, List<Effect> outcomes) {}

    /**
     * A reported correlation and the names of its two members: random effects or outcomes, or at the level
     * {@link Level#WITHIN} the variables whose residuals it relates.
     *
     * @param initial whether the residuals are those of the equations under {@code initial}
     */
    public record CorrelatedPair(String parameter, Level level, boolean initial, String first, String second) {}

    /** Lowers the sections of a descriptor that state the model. The scope holds the factors that it may use. */
    public static Specification read(YamlNode.Section descriptor, Scope scope, int occasions) {
        CovariateSection covariates = CovariateSection.read(descriptor, scope);
        CovariateModels.Rewritten rewritten = CovariateModels.rewrite(descriptor, scope, covariates);
        YamlNode.Section root = rewritten.root();
        Symbols symbols = new Symbols(scope, SeriesStart.read(root));
        Parameters parameters = symbols.parameters();
        parameters.read(root.child("parameters"), scope);
        covariates.declareIn(symbols);
        Equations equations = new Equations(root, scope, symbols);
        Correlations correlations = new Correlations(root.list("correlations"), scope, symbols, equations);
        symbols.effects().buildAll();
        List<Variable> variables = equations.variables();
        List<Correlation> residuals = correlations.residuals(variables);
        parameters.requireAllUsed();
        Supports.restrictDeviationSds(parameters.sampledParameters());

        List<DeclaredParameter> sampledParameters = new ArrayList<>(parameters.sampledParameters());
        List<Quantity> reported = new ArrayList<>(parameters.reported());
        for (Correlations.Group group : correlations.groups()) {
            group.block().ifPresent(block -> {
                block.reported()
                        .forEach(quantity ->
                                symbols.claim(quantity.name(), group.entry().place()));
                reported.addAll(block.reported());
                sampledParameters.addAll(block.sampledParameters());
            });
        }
        ResponseSection responses =
                new ResponseSection(root.child("responses"), scope, symbols, variables, sampledParameters, reported);
        if (sampledParameters.isEmpty()) {
            throw root.get("parameters").orElse(root).place().error("expected a parameter to estimate");
        }
        Model model = new Model(
                sampledParameters.stream().map(DeclaredParameter::parameter).toList(),
                symbols.effects().at(Level.PERSON),
                symbols.effects().at(Level.TIME),
                symbols.covariates(),
                variables,
                residuals,
                reported);
        Structure.check(model, equations::place);
        model = Supports.fixFactorSigns(
                responses.applyTo(symbols.start().applyTo(model, occasions)), sampledParameters);
        Supports.requireUnits(model, sampledParameters);
        return new Specification(
                model,
                List.copyOf(sampledParameters),
                covariates,
                rewritten.modelled(),
                new Uncorrelated(
                        symbols.effects().uncorrelatedAt(Level.PERSON),
                        symbols.effects().uncorrelatedAt(Level.TIME),
                        symbols.outcomes().asStated()),
                participantValues(model, parameters),
                parameters.fixed(),
                symbols.start(),
                correlations,
                ModelText.lines(
                        model,
                        symbols,
                        correlations,
                        sampledParameters.subList(
                                0, parameters.sampledParameters().size())));
    }

    /** The priors that the descriptor leaves out. */
    public DefaultPriors defaultPriors() {
        return Supports.defaultPriors(model, sampledParameters);
    }

    /** The correlations that the descriptor's blocks estimate. */
    public List<CorrelatedPair> correlatedPairs() {
        return correlations.pairs();
    }

    /** The values of the model's parameters at which it reports the given values. All responses must be normal. */
    public double[] sampledValues(double[] reported) {
        model.requireNormalResponses("a draw of the sampled parameters");
        double[] values = reported.clone();
        correlations.groups().forEach(group -> group.block().ifPresent(block -> block.toSampled(values)));
        return values;
    }

    private static Map<String, Expression> participantValues(Model model, Parameters parameters) {
        Map<String, Expression> values = new HashMap<>();
        model.reported().forEach(quantity -> values.put(quantity.name(), quantity.value()));
        parameters.declared().forEach(declared -> values.put(declared.name(), parameters.mean(declared.element())));
        for (int e = 0; e < model.personEffects().size(); e++) {
            values.put(model.personEffects().get(e).name(), new Expression.EffectValue(Level.PERSON, e));
        }
        return Map.copyOf(values);
    }
}
