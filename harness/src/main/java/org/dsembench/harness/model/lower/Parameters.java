package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Parser;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.harness.model.prior.DefaultPriors;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;

/** Reads {@code parameters} into the sampled scalars: the means, then the SDs between participants, then timepoints. */
final class Parameters {
    static final List<Level> BETWEEN_LEVELS = List.of(Level.PERSON, Level.TIME);

    /** One element of an entry, which is number {@code ordinal} of the {@code count} that the entry declares. */
    record Declared(Scope.Element element, YamlNode.Section entry, int ordinal, int count) {
        String name() {
            return element.name();
        }

        SourceLine place() {
            return element.scope().place();
        }

        /** The entry's {@code participants} or {@code timepoints} section, if it varies at that level. */
        Optional<YamlNode.Section> deviation(Level level) {
            return entry.get(Symbols.word(level))
                    .flatMap(Parameters::sectionOrSwitch)
                    .map(section -> section.only("prior", "truth", "shared", "sd", "predictors"));
        }
    }

    private final BiConsumer<String, SourceLine> claim;
    private final Scope factors;
    private final Map<String, Declared> declared = new LinkedHashMap<>();
    private final Map<String, Expression> values = new HashMap<>();
    private final Map<Level, Map<String, String>> sds = new EnumMap<>(Level.class);
    private final List<DeclaredParameter> sampledParameters = new ArrayList<>();
    private final Set<String> used = new HashSet<>();

    /** The name under which each sampled parameter is reported. */
    private final List<String> names = new ArrayList<>();

    Parameters(BiConsumer<String, SourceLine> claim, Scope factors) {
        this.claim = claim;
        this.factors = factors;
    }

    void read(YamlNode.Section section, Scope scope) {
        Map<String, List<Declared>> families = new LinkedHashMap<>();
        int total = 0;
        for (YamlNode.Entry entry : section.entries()) {
            YamlNode.Section body =
                    entry.value().section().only("prior", "truth", "fixed", "participants", "timepoints");
            List<Scope.Element> elements = scope.elements(entry.key());
            total += elements.size();
            ModelLimit.PARAMETERS.check(total, entry.key().place());
            for (int i = 0; i < elements.size(); i++) {
                Declared parameter = new Declared(elements.get(i), body, i, elements.size());
                claim.accept(parameter.name(), parameter.place());
                families.computeIfAbsent(parameter.element().base(), base -> new ArrayList<>())
                        .add(parameter);
            }
        }
        Comparator<Declared> byIndex = Comparator.comparing(
                parameter ->
                        parameter.element().indices().stream().mapToInt(i -> i).toArray(),
                Arrays::compare);
        families.values()
                .forEach(family -> family.stream()
                        .sorted(byIndex)
                        .forEach(parameter -> declared.put(parameter.name(), parameter)));
        declared.values().forEach(this::readMean);
        for (Level level : BETWEEN_LEVELS) {
            declared.values()
                    .forEach(parameter -> parameter.deviation(level).ifPresent(part -> readSd(parameter, part, level)));
        }
    }

    Collection<Declared> declared() {
        return declared.values();
    }

    Optional<Declared> declared(String name) {
        return Optional.ofNullable(declared.get(name));
    }

    Declared require(Scope.Element element) {
        return declared(element.name())
                .orElseThrow(() -> element.scope()
                        .error("%s is not declared under 'parameters'.%s"
                                .formatted(
                                        YamlNode.quote(element.name()),
                                        Spelling.hint(element.name(), declared.keySet()))));
    }

    /** A mean or an SD by the name under which it is reported, or a fixed mean. */
    Optional<Expression> sampled(String name) {
        return Optional.ofNullable(values.get(name));
    }

    /** The population mean of a declared parameter. */
    Expression mean(Scope.Element element) {
        return sampled(require(element).name()).orElseThrow();
    }

    /** The name of the SD of an entry's deviation, unless a formula gives that. */
    Optional<String> sd(Declared parameter, Level level) {
        return Optional.ofNullable(sds.getOrDefault(level, Map.of()).get(parameter.name()));
    }

    /** The means and SDs under their names. */
    List<Quantity> reported() {
        return names.stream()
                .map(name -> new Quantity(name, sampled(name).orElseThrow()))
                .toList();
    }

    Map<String, Double> fixed() {
        Map<String, Double> fixed = new HashMap<>();
        values.forEach((name, value) -> {
            if (value instanceof Expression.Constant constant) {
                fixed.put(name, constant.value());
            }
        });
        return Map.copyOf(fixed);
    }

    /**
     * Lets a correlation block supply the prior of an SD that has none, and returns its index. Formulas cannot use the
     * SD until {@link #define} is called.
     */
    int handOver(String name, SourceLine place) {
        int index = names.indexOf(name);
        if (index < 0
                || !values.containsKey(name)
                || !sampledParameters.get(index).priorLeftOut()) {
            throw place.error(("inverse_wishart is the prior of the SD %s too, so that SD must have no 'prior' or"
                            + " 'fixed' of its own, and must belong to only one member of the block")
                    .formatted(name));
        }
        if (sampledParameters.get(index).truth() <= 0) {
            throw sampledParameters.get(index).place().error("the true value of the SD " + name + " must be positive");
        }
        values.remove(name);
        return index;
    }

    /**
     * Defines an SD that was {@link #handOver handed over} as a formula, and samples the given parameter in its place.
     */
    void define(int index, Parameter parameter, double truth, Expression value) {
        sampledParameters.set(
                index,
                new DeclaredParameter(
                        parameter,
                        DeclaredParameter.Kind.SD,
                        truth,
                        sampledParameters.get(index).place()));
        values.put(names.get(index), value);
    }

    List<DeclaredParameter> sampledParameters() {
        return sampledParameters;
    }

    /** Throws unless the formula of an SD is positive. Its parameters without priors are first made so. */
    void requireSd(Expression sd, Scope.Bound formula) {
        Supports.restrictToSd(sd, sampledParameters);
        Interval.requireSd(sd, sampledParameters, formula);
    }

    /** Like {@link #requireSd}, for a correlation. */
    void requireCorrelation(Expression correlation, Scope.Bound formula) {
        Supports.restrictToCorrelation(correlation, sampledParameters);
        Interval.requireCorrelation(correlation, sampledParameters, formula);
    }

    /** Notes that a formula mentions the parameter. */
    void use(String name) {
        used.add(name);
    }

    void requireAllUsed() {

        for (Declared parameter : declared.values()) {
            if (!used.contains(parameter.name())) {
                throw parameter.place().error("'" + parameter.name() + "' is declared, but no equation uses it");
            }
        }
    }

    private void readMean(Declared parameter) {
        Optional<YamlNode> fixed = parameter.entry().get("fixed");
        if (fixed.isEmpty()) {
            values.put(
                    parameter.name(), add(parameter.name(), DeclaredParameter.Kind.MEAN, parameter, parameter.entry()));
        } else {
            forbid(parameter.entry(), "fixed", "prior", "truth");
            values.put(
                    parameter.name(),
                    Expression.of(
                            valueFor(fixed.get(), parameter, parameter.element().scope())));
        }
    }

    private void readSd(Declared parameter, YamlNode.Section part, Level level) {
        if (part.get("sd").isPresent()) {
            forbid(part, "sd", "prior", "truth", "shared");
            return;
        }
        boolean shared = part.get("shared").map(Parameters::yesOrNo).orElse(false);
        Map<String, String> atLevel = sds.computeIfAbsent(level, key -> new HashMap<>());
        String name = (level == Level.TIME ? "tau_time_" : "tau_")
                + (shared ? parameter.element().base() : parameter.name());
        boolean known = shared
                && declared.values().stream()
                        .anyMatch(other -> other.place().equals(parameter.place())
                                && other.element()
                                        .base()
                                        .equals(parameter.element().base())
                                && atLevel.containsKey(other.name()));
        if (!known) {
            claim.accept(name, part.place());
            Declared owner = shared ? sharedSd(name, parameter, part) : parameter;
            values.put(name, add(name, DeclaredParameter.Kind.SD, owner, part));
        }
        atLevel.put(parameter.name(), name);
    }

    /** What the elements share cannot depend on their indices. A longer list under 'truth' has a value for each name. */
    private Declared sharedSd(String name, Declared parameter, YamlNode.Section part) {
        List<String> bases = declared.values().stream()
                .filter(other -> other.place().equals(parameter.place()))
                .sorted(Comparator.comparingInt(Declared::ordinal))
                .map(other -> other.element().base())
                .distinct()
                .toList();
        Scope.Element element = new Scope.Element(name, List.of(), factors.at(part));
        return part.list("truth").size() > 1
                ? new Declared(element, part, bases.indexOf(parameter.element().base()), bases.size())
                : new Declared(element, part, 0, 1);
    }

    private Expression add(String name, DeclaredParameter.Kind kind, Declared parameter, YamlNode.Section part) {
        Scope scope = parameter.element().scope();
        SourceLine place = kind == DeclaredParameter.Kind.SD ? part.place() : parameter.place();
        Optional<YamlNode> stated = part.get("prior");
        Prior prior = stated.isPresent()
                ? prior(name, kind, scope.bind(stated.get()))
                : DefaultPriors.placeholder(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        double truth = Double.NaN;
        for (YamlNode node : part.get("truth").stream().toList()) {
            truth = valueFor(node, parameter, scope);
            if (truth < prior.lower() || truth > prior.upper()) {
                throw node.place()
                        .error("the true value %s of %s is impossible under its prior, %s"
                                .formatted(SyntaxText.number(truth), name, PriorSyntax.write(prior)));
            }
        }
        sampledParameters.add(new DeclaredParameter(new Parameter(name, prior), kind, truth, place, stated.isEmpty()));
        names.add(name);
        ModelLimit.PARAMETERS.check(sampledParameters.size(), place);
        return new Expression.ParameterValue(sampledParameters.size() - 1);
    }

    private static Prior prior(String name, DeclaredParameter.Kind kind, Scope.Bound formula) {
        Prior prior = PriorSyntax.read(formula.syntax(), formula.scope());
        if (kind != DeclaredParameter.Kind.SD || prior.lower() >= 0) {
            return prior;
        } else if (prior instanceof Prior.Flat && prior.upper() > 0) {
            return new Prior.Flat(0, prior.upper());
        }
        throw formula.scope()
                .error(name + " is an SD, so its prior must exclude negative values, as half_normal(0, 1) does");
    }

    /** One formula for all of an entry's elements, or a list with a value for each. Matrices go row by row. */
    private static double valueFor(YamlNode node, Declared parameter, Scope scope) {
        if (!(node instanceof YamlNode.Items)) {
            return scope.number(node);
        }
        List<YamlNode> items =
                node.items().stream().flatMap(row -> row.items().stream()).toList();
        if (items.size() != parameter.count()) {
            throw node.place()
                    .error("expected one formula or a list of %s values, one for each element of %s, not %s"
                            .formatted(parameter.count(), parameter.element().base(), items.size()));
        }
        return scope.number(items.get(parameter.ordinal()));
    }

    static void forbid(YamlNode.Section section, String given, String... keys) {
        for (String key : keys) {
            section.get(key).ifPresent(node -> {
                throw node.place().error("'%s' cannot go with '%s'; give one of them".formatted(key, given));
            });
        }
    }

    /** Reads {@code participants: true} as a section without entries, and {@code false} as no section. */
    private static Optional<YamlNode.Section> sectionOrSwitch(YamlNode node) {
        if (node instanceof YamlNode.Text text && Parser.isName(text.value())) {
            return yesOrNo(text) ? Optional.of(new YamlNode.Section(node.place(), List.of())) : Optional.empty();
        }
        return Optional.of(node.section());
    }

    static boolean yesOrNo(YamlNode node) {
        return switch (node.text().toLowerCase(Locale.ROOT)) {
            case "true", "yes" -> true;
            case "false", "no" -> false;
            default -> throw node.place().error("expected true or false, not " + YamlNode.quote(node.text()));
        };
    }
}
