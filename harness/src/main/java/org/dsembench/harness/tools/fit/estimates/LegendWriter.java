package org.dsembench.harness.tools.fit.estimates;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.lower.Outcomes;
import org.dsembench.harness.model.lower.Quantities;
import org.dsembench.harness.model.lower.Specification.CorrelatedPair;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;

/** Writes the {@link Legend} of a model, with a meaning for each row that a fit of it can have. */
final class LegendWriter {
    /** The words that {@link ParameterMeanings#randomEffects} gives, which a section's title makes needless. */
    private static final Pattern RANDOM_EFFECTS = Pattern.compile("^random-effect (residual )?\\w+ between \\w+: (.*)");

    private static final Pattern SQUARE = Pattern.compile("(\\S+) (?:\\^ 2|\\* \\1)");

    private final Scenario scenario;
    private final Model model;
    private final UnaryOperator<String> column;
    private final VariableRoles variables;
    private final ParameterMeanings parameters;
    private final Map<String, ModelRole> roles = new HashMap<>();
    private final Map<String, Meaning> meanings = new LinkedHashMap<>();
    private final Map<String, String> transformed = new LinkedHashMap<>();
    private final Map<String, Legend.Matrix> matrices = new LinkedHashMap<>();

    /** @param column gives the name of a variable's or a covariate's column, and returns any other name as it is */
    LegendWriter(Scenario scenario, UnaryOperator<String> column) {
        this.scenario = scenario;
        model = scenario.model();
        this.column = column;
        variables =
                new VariableRoles(model, column, scenario.modelledCovariates().names());
        parameters = ParameterMeanings.of(model, scenario.uncorrelated(), variables, column);
    }

    Legend legend() {
        for (int p = 0; p < model.parameters().size(); p++) {
            addParameter(model.reported().get(p).name(), new Expression.ParameterValue(p));
        }
        scenario.correlatedPairs().forEach(this::addCorrelation);
        model.variables().forEach(this::addThresholds);
        scenario.naturalScale().forEach(this::addTransformed);
        transformed.putAll(Quantities.centredNames(model, false));
        scenario.derived().names().forEach(this::addDerived);
        IntStream.range(0, model.variables().size())
                .filter(v -> !model.variables().get(v).outcome())
                .forEach(this::addStandardised);
        return new Legend(
                distinct(meanings),
                Map.of(Level.PERSON, distinct(ofPeople()), Level.TIME, distinct(ofTimepoints())),
                transformed,
                List.copyOf(matrices.values()));
    }

    /** A function of one parameter takes that parameter's place for the reader, if it has a name in the field. */
    private void addTransformed(Quantity quantity) {
        ModelRole role = addParameter(quantity.name(), quantity.value());
        List<Expression> leaves = List.copyOf(quantity.value().leaves());
        if (leaves.size() == 1 && role.rank() != ModelRole.Rank.PART) {
            int parameter = ((Expression.ParameterValue) leaves.get(0)).index();
            transformed.putIfAbsent(model.reported().get(parameter).name(), quantity.name());
        }
    }

    private ModelRole addParameter(String name, Expression value) {
        ModelRole role = parameters
                .role(value)
                .orElse(new ModelRole(Section.FIXED_EFFECTS, ModelRole.Kind.OTHER, "", "parameter"));
        roles.put(name, role);
        String text = role.text();
        if (parameters.varies(value)) {
            text = text.endsWith(" scale)")
                    ? text.substring(0, text.length() - 1) + ", fixed effect)"
                    : text + " (fixed effect)";
        }
        add(name, role.section(), text, role.text());
        return role;
    }

    private void add(String name, Section section, String text, String label) {
        boolean ofCovariate = scenario.modelledCovariates().parameters().contains(name);
        Matcher spread = RANDOM_EFFECTS.matcher(label);
        meanings.put(
                name,
                new Meaning(
                        ofCovariate ? Section.COVARIATES : section,
                        text,
                        !ofCovariate && spread.matches()
                                ? spread.group(2) + (spread.group(1) == null ? "" : ", residual")
                                : label));
    }

    private void addCorrelation(CorrelatedPair pair) {
        if (pair.level() == Level.WITHIN) {
            List<String> all = model.variables().stream().map(Variable::name).toList();
            ModelRole role =
                    variables.correlation(all.indexOf(pair.first()), all.indexOf(pair.second()), pair.initial());
            add(pair.parameter(), role.section(), role.text(), role.text());
            addEntry(
                    pair.initial() ? "of initial values" : "of residuals",
                    pair.initial()
                            ? "Correlations at the start of a series"
                            : "Correlations of residuals within people",
                    pair,
                    member -> "");
            return;
        }
        Function<String, String> describe = member -> isOutcome(member)
                ? column.apply(member)
                : parameters.spread(pair.level(), member).text();
        boolean residual = Stream.concat(
                        (pair.level() == Level.PERSON
                                        ? scenario.uncorrelated().participants()
                                        : scenario.uncorrelated().timepoints())
                                .stream(),
                        scenario.uncorrelated().outcomes().stream())
                .anyMatch(effect -> List.of(pair.first(), pair.second()).contains(effect.name())
                        && ParameterMeanings.isPredicted(effect));
        Section section = pair.level() == Level.PERSON ? Section.PERSON_CORRELATIONS : Section.TIME_CORRELATIONS;
        String text = ParameterMeanings.randomEffects("correlation", pair.level(), residual)
                + describe.apply(pair.first()) + " with " + describe.apply(pair.second());
        add(pair.parameter(), section, text, text);
        addEntry(
                ParameterMeanings.between(pair.level()),
                section.title(),
                pair,
                member -> isOutcome(member) ? "" : describe.apply(member));
    }

    private void addEntry(String level, String title, CorrelatedPair pair, Function<String, String> describe) {
        Legend.Matrix matrix = matrices.computeIfAbsent(level, first -> {
            List<String> order = Stream.concat(
                            model.effects(pair.level()).stream().map(Effect::name),
                            model.variables().stream().map(Variable::name))
                    .map(column)
                    .toList();
            return new Legend.Matrix(
                    level, title, new TreeMap<>(Comparator.comparing(order::indexOf)), new ArrayList<>());
        });
        Stream.of(pair.first(), pair.second())
                .forEach(member -> matrix.members().put(column.apply(member), describe.apply(member)));
        List<String> ends = matrix.members().keySet().stream()
                .filter(List.of(column.apply(pair.first()), column.apply(pair.second()))::contains)
                .toList();
        matrix.entries().add(new Legend.Entry(ends.get(ends.size() - 1), ends.get(0), pair.parameter()));
    }

    private boolean isOutcome(String name) {
        return scenario.uncorrelated().outcomes().stream()
                .anyMatch(outcome -> outcome.name().equals(name));
    }

    private void addThresholds(Variable variable) {
        if (variable.response() instanceof Response.Ordinal ordinal) {
            List<Integer> sampled = ordinal.parameters();
            for (int k = 0; k < sampled.size(); k++) {
                meanings.put(
                        model.reported().get(sampled.get(k)).name(),
                        new Meaning(
                                Section.THRESHOLDS,
                                "threshold of %s between the answers %s and %s"
                                        .formatted(
                                                column.apply(variable.name()),
                                                Numbers.exact(
                                                        ordinal.categories().get(k)),
                                                Numbers.exact(
                                                        ordinal.categories().get(k + 1)))));
            }
        }
    }

    /** The square of an SD is named as the variance that it is, and anything else by its formula. */
    private void addDerived(String name) {
        String formula = scenario.derived().formula(name);
        Matcher square = SQUARE.matcher(formula);
        ModelRole sd = square.matches() ? roles.get(square.group(1)) : null;
        meanings.put(
                name,
                sd != null && sd.kind() == ModelRole.Kind.SD
                        ? new Meaning(
                                Section.DERIVED, sd.insteadOfSd("variance").text())
                        : new Meaning(Section.DERIVED, "derived as " + formula, name));
    }

    /** Adds every row that {@link Standardiser} may have for a variable, under the names that it gives them. */
    private void addStandardised(int v) {
        Variable variable = model.variables().get(v);
        Map<String, String> paths = new LinkedHashMap<>();
        for (Equation.Term term : variable.equation().terms()) {
            paths.put(
                    FormulaShapes.lagged(model.variables().get(term.variable()).name(), term.lag()),
                    variables.coefficient(v, term).text());
        }
        for (Expression leaf :
                variable.equation().intercept().plus(variable.between()).leaves()) {
            if (leaf instanceof Expression.CovariateValue x) {
                paths.put(
                        model.covariates().get(x.index()).name(),
                        "effect of " + parameters.predictorLabel(x) + " on " + variables.label(v));
            }
        }
        paths.forEach((predictor, text) -> meanings.put(
                variable.name() + "~" + predictor, new Meaning(Section.STANDARDISED, "standardised " + text, text)));
        String explained = "R-squared of " + variables.label(v);
        if (!variable.equation().isExact()) {
            meanings.put(
                    "r2(" + variable.name() + ")",
                    new Meaning(Section.STANDARDISED, "within-person " + explained, explained));
        }
    }

    private Map<String, Meaning> ofPeople() {
        Map<String, Meaning> rows = new LinkedHashMap<>();
        for (Effect outcome : scenario.uncorrelated().outcomes()) {
            String text = "imputed value of " + column.apply(outcome.name()) + ", used where it is missing";
            rows.put(Outcomes.effectName(outcome.name()), new Meaning(Section.OUTCOMES, text));
        }
        scenario.perPerson()
                .forEach(quantity -> individual("person's ", quantity.value())
                        .ifPresent(meaning -> rows.put(quantity.name(), meaning)));
        return rows;
    }

    private Map<String, Meaning> ofTimepoints() {
        Map<String, Meaning> rows = new LinkedHashMap<>();
        for (int e = 0; e < model.timeEffects().size(); e++) {
            String name = model.timeEffects().get(e).name();
            individual("timepoint's ", new Expression.EffectValue(Level.TIME, e))
                    .ifPresent(meaning -> rows.put(name, meaning));
        }
        return rows;
    }

    private Optional<Meaning> individual(String owner, Expression value) {
        return parameters
                .individualRole(value)
                .map(role -> new Meaning(role.section(), owner + role.text(), role.text()));
    }

    /** Adds their names to rows that the model's structure does not tell apart, such as two parts of one formula. */
    private static Map<String, Meaning> distinct(Map<String, Meaning> rows) {
        Map<String, Long> counts =
                rows.values().stream().collect(Collectors.groupingBy(Meaning::text, Collectors.counting()));
        rows.replaceAll((name, meaning) -> counts.getOrDefault(meaning.text(), 0L) == 1
                ? meaning
                : new Meaning(meaning.section(), meaning.text() + ": " + name, meaning.label() + ": " + name));
        return rows;
    }
}
