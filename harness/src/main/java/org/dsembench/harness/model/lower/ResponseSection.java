package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Parser;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.harness.model.prior.DefaultPriors;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;

/** Reads {@code responses}: which indicators are ordinal, binary or censored, and the parameters of their thresholds. */
final class ResponseSection {
    private static final List<String> TYPES = List.of("ordinal", "binary", "censored", "normal");
    private static final int MAXIMUM_CATEGORIES = 101;

    private final Symbols symbols;
    private final List<DeclaredParameter> sampledParameters;
    private final List<Quantity> reported;
    private final Map<String, Response> responses = new LinkedHashMap<>();
    private final Map<String, SourceLine> places = new HashMap<>();

    /** Reads the section, and adds the thresholds to {@code sampledParameters} and {@code reported}. */
    ResponseSection(
            YamlNode.Section section,
            Scope scope,
            Symbols symbols,
            List<Variable> variables,
            List<DeclaredParameter> sampledParameters,
            List<Quantity> reported) {
        this.symbols = symbols;
        this.sampledParameters = sampledParameters;
        this.reported = reported;
        List<String> indicators = variables.stream()
                .filter(v -> v.observed() && !v.outcome())
                .map(Variable::name)
                .toList();
        for (YamlNode.Entry entry : section.entries()) {
            SourceLine place = entry.key().place();
            for (Scope.Element element : scope.elements(entry.key())) {
                String name = element.flatName();
                if (!indicators.contains(name)) {
                    throw place.error("%s is not an indicator that is measured over time; expected one of %s.%s"
                            .formatted(
                                    YamlNode.quote(name),
                                    String.join(", ", indicators),
                                    Spelling.hint(name, indicators)));
                } else if (places.put(name, place) != null) {
                    throw place.error(name + " has two entries under 'responses'");
                }
                responses.put(
                        name,
                        read(
                                variables.get(symbols.variables().indexOf(name)),
                                entry.value().section(),
                                element.scope()));
            }
        }
    }

    /** The model with these responses. Throws if nothing fixes the scale or the location of one. */
    Model applyTo(Model model) {
        Model limited = model.withVariables(model.variables().stream()
                .map(variable -> variable.withResponse(responses.getOrDefault(variable.name(), new Response.Normal())))
                .toList());
        LatentUnits.requireFixed(limited, name -> Objects.requireNonNull(places.get(name)));
        return limited;
    }

    /**
     * A line of text for each ordinal, binary or censored response, like those that {@link ModelText} writes for the
     * equations.
     */
    static List<String> lines(Model model) {
        List<String> lines = new ArrayList<>();
        for (Variable variable : model.variables()) {
            String start = "response: " + variable.name();
            if (variable.response() instanceof Response.Censored censored) {
                lines.add(start + " is censored"
                        + (Double.isFinite(censored.lower()) ? ", lower " + SyntaxText.number(censored.lower()) : "")
                        + (Double.isFinite(censored.upper()) ? ", upper " + SyntaxText.number(censored.upper()) : ""));
            } else if (variable.response() instanceof Response.Ordinal ordinal) {
                Prior prior = ordinal.prior();
                lines.add(start + " has the categories "
                        + ordinal.categories().stream().map(SyntaxText::number).collect(Collectors.joining(", "))
                        + (prior == null
                                ? ", divided at "
                                        + ordinal.thresholds().stream()
                                                .map(new ModelText(model, false)::write)
                                                .collect(Collectors.joining(", "))
                                : ", divided at increasing threshold_" + variable.name() + "[k] ~ "
                                        + PriorSyntax.write(prior)));
            }
        }
        return lines;
    }

    private Response read(Variable variable, YamlNode.Section body, Scope scope) {
        String expected = "expected the 'type' ordinal, binary, censored or normal";
        body.only("type", "categories", "thresholds", "lower", "upper");
        YamlNode type = body.get("type").orElseThrow(() -> body.place().error(expected));
        return switch (type.text()) {
            case "ordinal" -> ordinal(variable, body.only("type", "categories", "thresholds"), scope);
            case "binary" -> binary(body.only("type", "categories"), scope);
            case "censored" -> censored(body.only("type", "lower", "upper"), scope);
            case "normal" -> {
                body.only("type");
                yield new Response.Normal();
            }
            default ->
                throw type.place()
                        .error(expected + ", not " + YamlNode.quote(type.text()) + "."
                                + Spelling.hint(type.text(), TYPES));
        };
    }

    private static Response binary(YamlNode.Section body, Scope scope) {
        Response.Ordinal plain = Response.Ordinal.binary();
        List<Double> categories =
                body.get("categories").map(node -> categories(node, scope)).orElse(plain.categories());
        if (categories.size() != 2) {
            throw body.place()
                    .error("a binary response has two categories, not " + categories.size() + "; use the type ordinal");
        }
        return new Response.Ordinal(categories, plain.thresholds(), null);
    }

    private static Response censored(YamlNode.Section body, Scope scope) {
        double lower = body.get("lower").map(scope::number).orElse(Double.NEGATIVE_INFINITY);
        double upper = body.get("upper").map(scope::number).orElse(Double.POSITIVE_INFINITY);
        if (Double.isInfinite(lower) && Double.isInfinite(upper)) {
            throw body.place().error("a censored response needs a 'lower' limit, an 'upper' one or both");
        } else if (lower >= upper) {
            throw body.place().error("expected 'lower' to be less than 'upper'");
        }
        return new Response.Censored(lower, upper);
    }

    private static List<Double> categories(YamlNode node, Scope scope) {
        if (!(node instanceof YamlNode.Items)) {
            int count = scope.at(node).whole(Parser.parse(node), "categories", 2, MAXIMUM_CATEGORIES);
            return IntStream.rangeClosed(1, count).mapToObj(k -> (double) k).toList();
        }
        List<Double> listed =
                node.items().stream().map(item -> scope.number(item) + 0.0).toList();
        if (listed.size() < 2
                || listed.size() > MAXIMUM_CATEGORIES
                || listed.stream().distinct().count() < listed.size()) {
            throw node.place()
                    .error("expected 2 to " + MAXIMUM_CATEGORIES
                            + " different numbers, from the lowest category to the highest");
        }
        return listed;
    }

    private Response ordinal(Variable variable, YamlNode.Section body, Scope scope) {
        String name = variable.name();
        List<Double> categories = categories(
                body.get("categories")
                        .orElseThrow(
                                () -> body.place()
                                        .error(
                                                "an ordinal response needs 'categories': their number, or a list of their values")),
                scope);
        int count = categories.size() - 1;
        YamlNode.Section part = body.child("thresholds").only("prior", "truth", "fixed");
        Optional<YamlNode> fixed = part.get("fixed");
        if (fixed.isPresent()) {
            Parameters.forbid(part, "fixed", "prior", "truth");
            return new Response.Ordinal(
                    categories,
                    Arrays.stream(increasing(fixed.get(), count, scope))
                            .mapToObj(Expression::of)
                            .toList(),
                    null);
        }
        Prior prior = part.get("prior")
                .map(scope::bind)
                .map(stated -> PriorSyntax.read(stated.syntax(), stated.scope()))
                .orElseGet(() -> DefaultPriors.ofThresholds(variable));
        double[] truths = part.get("truth")
                .map(node -> increasing(node, count, scope))
                .orElse(DoubleStream.generate(() -> Double.NaN).limit(count).toArray());
        if (truths[0] < prior.lower() || truths[count - 1] > prior.upper()) {
            throw part.place()
                    .error("the true thresholds of " + name + " are impossible under their prior, "
                            + PriorSyntax.write(prior));
        }
        List<Expression> thresholds = new ArrayList<>();
        Expression sum = Expression.of(0);
        for (int k = 0; k < count; k++) {
            String threshold = "threshold_" + name + "[" + (k + 1) + "]";
            symbols.claim(threshold, part.place());
            Parameter parameter = k == 0
                    ? new Parameter(threshold, prior)
                    : new Parameter(
                            "threshold_step_" + name + "[" + (k + 1) + "]",
                            new Prior.Flat(0, Double.POSITIVE_INFINITY));
            sum = sum.plus(new Expression.ParameterValue(sampledParameters.size()));
            sampledParameters.add(new DeclaredParameter(
                    parameter,
                    DeclaredParameter.Kind.THRESHOLD,
                    truths[k] - (k == 0 ? 0 : truths[k - 1]),
                    part.place()));
            reported.add(new Quantity(threshold, sum));
            thresholds.add(sum);
        }
        ModelLimit.PARAMETERS.check(sampledParameters.size(), part.place());
        return new Response.Ordinal(categories, thresholds, prior);
    }

    /** Reads increasing thresholds from a list, or from one formula of the threshold's number k. */
    private static double[] increasing(YamlNode node, int count, Scope scope) {
        double[] values = node instanceof YamlNode.Items
                ? node.items().stream().mapToDouble(scope::number).toArray()
                : IntStream.rangeClosed(1, count)
                        .mapToDouble(k -> scope.with(Map.of("k", (double) k)).number(node))
                        .toArray();
        if (values.length != count || IntStream.range(1, count).anyMatch(k -> values[k] <= values[k - 1])) {
            throw node.place()
                    .error("%s categories need %s in increasing order, as a list or a formula of k, but these are %s"
                            .formatted(
                                    count + 1,
                                    count == 1 ? "1 threshold" : count + " thresholds",
                                    Arrays.stream(values)
                                            .mapToObj(SyntaxText::number)
                                            .collect(Collectors.joining(", "))));
        }
        return values;
    }
}
