package org.dsembench.harness.model.descriptor;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.RandomFunctions;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.harness.model.lower.DeclaredParameter;
import org.dsembench.harness.model.lower.ModelledCovariates;
import org.dsembench.harness.model.lower.Specification;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;

/** What a descriptor says of simulating data, beyond the model: true values, covariates, noise, gaps and redraws. */
public final class Simulation {
    private static final String SPECTRAL_RADIUS = "spectral_radius";

    private final Specification specification;
    private final List<Covariate> covariates;
    private final List<Optional<Scope.Bound>> formulas;
    private final List<Scope.Bound> rules = new ArrayList<>();
    private final Noise noise;
    private final Days days;
    private final MissingRules missingness;

    Simulation(YamlNode.Section root, Scope scope, Condition condition, Specification specification) {
        this.specification = specification;
        days = new Days(root, condition);
        noise = new Noise(root.child("noise"), scope, specification.model());
        missingness = new MissingRules(root.child("missingness"), scope, specification);
        covariates = specification.model().givenCovariates();
        formulas = specification.covariates().known().stream()
                .map(rule -> rule.formula()
                        .map(formula -> new Scope.Bound(
                                formula.syntax(), formula.scope().with(condition.factors()))))
                .toList();
        SeriesDraws trial = new SeriesDraws(new RandomFunctions(RandomSource.SPLIT_MIX_64.create(1L)), days);
        for (int c = 0; c < covariates.size(); c++) {
            if (formulas.get(c).isPresent()) {
                Scope.Bound formula = formulas.get(c).get();
                formula.scope()
                        .including(covariateNames(c, 0, 0, other -> 0.5, trial))
                        .number(formula.syntax());
            }
        }
        for (YamlNode node : root.list("redraw_until")) {
            Scope.Bound whole = scope.bind(node);
            for (Scope.Bound rule : whole.scope().expand(whole.syntax())) {
                if (!(rule.syntax() instanceof Syntax.Infix infix
                        && List.of("<", "<=", ">", ">=", "and", "or").contains(infix.operator()))) {
                    throw rule.scope().error("expected a comparison, such as 'spectral_radius < 0.95'");
                }
                rule.scope()
                        .including(participantNames(value -> 0.5, () -> 0.5))
                        .number(rule.syntax());
                rules.add(rule);
            }
        }
        if (specification.start().needsStability(specification.model())) {
            // An unstable process has no stationary distribution to start from.
            rules.add(scope.bind(
                    new YamlNode.Text(root.get("initial").orElseThrow().place(), SPECTRAL_RADIUS + " < 1")));
        }
    }

    public Days days() {
        return days;
    }

    public Noise noise() {
        return noise;
    }

    public MissingRules missingness() {
        return missingness;
    }

    /** The true value of each of the model's sampled parameters. */
    public double[] truth() {
        return specification.sampledParameters().stream()
                .mapToDouble(this::truth)
                .toArray();
    }

    private double truth(DeclaredParameter declared) {
        ModelledCovariates modelled = specification.modelledCovariates();
        String name = declared.parameter().name();
        if (!Double.isNaN(declared.truth())) {
            return declared.truth();
        } else if (modelled.relations().contains(name)) {
            return 0;
        } else if (modelled.parameters().contains(name)) {
            throw declared.place()
                    .error(("for data to be simulated, the covariate %1$s needs a formula under 'simulate', such as"
                                    + " normal(0, 1), or its model needs true values under 'parameters', where %2$s lacks one."
                                    + " An example is 'latent_mean_%1$s: {truth: 4, participants: {truth: 1}}' with"
                                    + " 'ar_%1$s, sd_%1$s: {truth: [0.3, 1]}'")
                            .formatted(
                                    modelled.names().stream()
                                            .filter(name::endsWith)
                                            .findFirst()
                                            .orElse(modelled.names().get(0)),
                                    name));
        }
        throw declared.place()
                .error(name.replaceFirst("^partial_(?=cor_)", "") + " needs a 'truth' for data to be simulated");
    }

    /**
     * Draws one value of a covariate.
     *
     * @param earlier the values, for this participant and occasion, of the covariates that are declared before it
     */
    public double covariate(int covariate, int person, int occasion, IntToDoubleFunction earlier, SeriesDraws draws) {
        Scope.Bound formula = formula(covariate);
        draws.moveTo(person, occasion);
        double value = formula.scope()
                .extended(covariateNames(covariate, person, occasion, earlier, draws))
                .number(formula.syntax());
        if (!Double.isFinite(value)) {
            throw formula.scope()
                    .error("the covariate %s is %s for participant %s on occasion %s; expected a finite number"
                            .formatted(covariates.get(covariate).name(), value, person + 1, occasion + 1));
        }
        return value;
    }

    /** Whether a participant, whose parameters and largest eigenvalue are as given, meets every rule. */
    public boolean accepts(ToDoubleFunction<Expression> value, DoubleSupplier spectralRadius) {
        return rules.stream()
                .allMatch(rule -> rule.scope()
                                .extended(participantNames(value, spectralRadius))
                                .number(rule.syntax())
                        != 0);
    }

    /** The error for rules that no participant met. */
    public InputException neverAccepted(int attempts, Condition condition) {
        List<String> texts = rules.stream().map(SyntaxText::of).toList();
        return rules.get(0)
                .scope()
                .error("with %s, none of %s draws of a participant met %s. Change the true values or the rule"
                        .formatted(condition.label(), attempts, YamlNode.quote(String.join(" and ", texts))));
    }

    void requireComplete() {
        double[] unused = truth();
        days.requireComplete();
        missingness.tryFormulas(new RandomFunctions(RandomSource.SPLIT_MIX_64.create(1L)));
        for (int c = 0; c < covariates.size(); c++) {
            formula(c);
        }
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        for (int c = 0; c < covariates.size(); c++) {
            String name = covariates.get(c).name();
            formulas.get(c).ifPresent(formula -> lines.add("simulate: " + name + " = " + SyntaxText.of(formula)));
        }
        rules.forEach(rule -> lines.add("redraw_until: " + SyntaxText.of(rule)));
        days.line().ifPresent(lines::add);
        lines.addAll(noise.lines());
        lines.addAll(missingness.lines());
        return lines;
    }

    private Scope.Bound formula(int covariate) {
        return formulas.get(covariate)
                .orElseThrow(() -> specification
                        .covariates()
                        .known()
                        .get(covariate)
                        .place()
                        .error(covariates.get(covariate).name()
                                + " needs a formula under 'simulate', such as normal(0, 1), for data to be simulated"));
    }

    /** What a covariate's formula may use: i, t and earlier covariates as far as its level allows, and random draws. */
    private Scope.Extension covariateNames(
            int covariate, int person, int occasion, IntToDoubleFunction earlier, SeriesDraws draws) {
        Level level = covariates.get(covariate).level();
        return (syntax, scope) -> {
            if (!(syntax instanceof Syntax.Name reference)) {
                return draws.value(syntax, scope);
            }
            String name = scope.element(reference).flatName();
            for (int c = 0; c < covariate; c++) {
                if (covariates.get(c).name().equals(name)) {
                    requireLevel(name, covariates.get(c).level(), level, scope);
                    return OptionalDouble.of(earlier.applyAsDouble(c));
                }
            }
            if (name.equals("i") || name.equals("t")) {
                requireLevel(name, name.equals("i") ? Level.PERSON : Level.TIME, level, scope);
                return OptionalDouble.of(1 + (name.equals("i") ? person : occasion));
            }
            return OptionalDouble.empty();
        };
    }

    private static void requireLevel(String name, Level actual, Level allowed, Scope scope) {
        if (allowed != Level.WITHIN && actual != allowed) {
            throw scope.error(name + " varies at another level than this covariate, so this formula cannot use it");
        }
    }

    private Scope.Extension participantNames(ToDoubleFunction<Expression> value, DoubleSupplier spectralRadius) {
        Map<String, Expression> parameters = specification.participantValues();
        return (syntax, scope) -> {
            if (!(syntax instanceof Syntax.Name reference)) {
                return OptionalDouble.empty();
            }
            String name = scope.element(reference).name();
            Expression parameter = parameters.get(name);
            if (parameter != null) {
                return OptionalDouble.of(value.applyAsDouble(parameter));
            } else if (name.equals(SPECTRAL_RADIUS)) {
                return OptionalDouble.of(spectralRadius.getAsDouble());
            }
            List<String> valid = new ArrayList<>(parameters.keySet());
            valid.add(SPECTRAL_RADIUS);
            valid.sort(null);
            throw scope.error("expected a parameter or %s, not %s.%s"
                    .formatted(SPECTRAL_RADIUS, YamlNode.quote(name), Spelling.hint(name, valid)));
        };
    }
}
