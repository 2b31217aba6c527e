package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;

/** The names of one model while it is being built, and what each stands for. */
final class Symbols {
    private final Map<String, SourceLine> taken = new HashMap<>();
    private final List<Covariate> covariates = new ArrayList<>();
    private final List<String> variables = new ArrayList<>();
    private final Map<String, String> modelledCovariates = new LinkedHashMap<>();
    private final Parameters parameters;
    private final Effects effects;
    private final Outcomes outcomes;
    private final Scope factors;
    private final SeriesStart start;

    Symbols(Scope factors, SeriesStart start) {
        this.start = start;
        this.factors = factors;
        parameters = new Parameters(this::claim, factors);
        effects = new Effects(this);
        outcomes = new Outcomes(this);
    }

    /** The word that descriptors use for a level. */
    static String word(Level level) {
        return switch (level) {
            case PERSON -> "participants";
            case TIME -> "timepoints";
            case WITHIN -> "within";
        };
    }

    /** A parameter's name as it stands in that of a correlation, where phi[1,2] is phi1_2. */
    static String flatName(String parameter) {
        return parameter.replaceAll("[\\[\\]]", "").replace(',', '_');
    }

    Parameters parameters() {
        return parameters;
    }

    Effects effects() {
        return effects;
    }

    Outcomes outcomes() {
        return outcomes;
    }

    List<Covariate> covariates() {
        return covariates;
    }

    /** The covariates that are the model's last indicators, each with the name of its latent mean. */
    Map<String, String> modelledCovariates() {
        return modelledCovariates;
    }

    /** Throws if the name is that of a modelled covariate, in a formula that can hold no within-level variable. */
    void refuseModelledCovariate(String name, String formula, Scope scope) {
        if (modelledCovariates.containsKey(name)) {
            throw scope.error(("%1$s cannot use %2$s in this way. %2$s varies within people, so it is modelled, and can"
                            + " only be in a term such as b * %2$s or c * lag(%2$s) under 'within'. For each person's mean"
                            + " of it, write %3$s. To put it in a product with a variable, a function or an SD, give it"
                            + " 'known: true', and centre it on each person's mean in the data")
                    .formatted(formula, name, modelledCovariates.get(name)));
        }
    }

    SeriesStart start() {
        return start;
    }

    List<String> variables() {
        return variables;
    }

    /** Reserves a name, which nothing else may have. */
    void claim(String name, SourceLine place) {
        if (factors.names().contains(name)) {
            throw place.error("'" + name + "' is a design factor; choose another name");
        }
        SourceLine earlier = taken.putIfAbsent(name, place);
        if (earlier != null) {
            throw place.error("'" + name + "' is already defined on line " + earlier.line());
        }
    }

    /** The meaning of a name in a formula that varies over the units of a level. */
    Optional<Affine<Expression>> find(Scope.Element element, Level level) {
        Optional<Expression> parameter = parameters
                .declared(element.name())
                .map(declared -> effects.value(declared, level, element.scope().place()))
                .or(() -> parameters.sampled(element.name()));
        if (parameter.isPresent()) {
            return parameter.map(Affine::of);
        }
        String name = element.flatName();
        if (outcomes.has(name)) {
            return Optional.of(
                    Affine.of(outcomes.value(name, level, element.scope().place())));
        }
        for (Covariate covariate : covariates) {
            if (covariate.name().equals(name)) {
                return Optional.of(
                        Affine.of(covariate(covariate, level, element.scope().place())));
            }
        }
        int variable = variables.indexOf(name);
        return variable < 0 ? Optional.empty() : Optional.of(Affine.variable(variable, 0));
    }

    /** A covariate in a formula of some level. A computed one joins the model when it is first used. */
    Expression covariate(Covariate covariate, Level level, SourceLine place) {
        if (level != Level.WITHIN && covariate.level() != level) {
            throw place.error("expected a covariate of the level '%s', but %s has the level '%s'"
                    .formatted(word(level), covariate.name(), word(covariate.level())));
        } else if (!covariates.contains(covariate)) {
            covariates.add(covariate);
            ModelLimit.COVARIATES.check(covariates.size(), place);
        }
        return new Expression.CovariateValue(covariates.indexOf(covariate));
    }

    /** Whether the name is that of a parameter, a covariate, a variable or an outcome. */
    boolean isTaken(Scope.Element element) {
        return taken.containsKey(element.name()) || taken.containsKey(element.flatName());
    }

    InputException unknown(Scope.Element element) {
        String name = element.name();
        if (name.equals("N") || name.equals("T")) {
            return element.scope().error("the model's equations cannot depend on N or T");
        }
        List<String> known = new ArrayList<>(taken.keySet());
        known.addAll(element.scope().names());
        known.sort(null);
        List<String> relatives = known.stream()
                .filter(other -> other.startsWith(element.base() + "["))
                .toList();
        String hint = relatives.isEmpty()
                ? Spelling.hint(name, known) + " If it is a new parameter, declare it under 'parameters'."
                : " The declared elements are " + YamlNode.quote(String.join(" ", relatives)) + ".";
        return element.scope()
                .error(YamlNode.quote(name)
                        + " is not a parameter, a covariate, an index or a variable with an equation"
                        + " under 'within'." + hint);
    }
}
