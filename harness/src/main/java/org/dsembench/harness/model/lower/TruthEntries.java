package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.io.yaml.YamlEditor;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Quantity;

/**
 * Writes given values into a descriptor as the {@code truth} of its parameters, correlations and thresholds. The
 * parameters and correlations of modelled covariates, which a descriptor may leave implicit, get entries of their own.
 */
public final class TruthEntries {
    private static final String TRUTH = "truth";

    private final Scope factors;
    private final YamlNode.Section root;
    private final StatedModel stated;
    private final Map<String, String> values;

    /**
     * @param factors the design factors that decide the model
     * @param values the text of each population parameter's value, under the name by which it is reported
     */
    public TruthEntries(YamlNode.Section descriptor, Scope factors, Map<String, String> values) {
        this.factors = factors;
        this.values = values;
        CovariateSection covariates = CovariateSection.read(descriptor, factors);
        root = CovariateModels.rewrite(descriptor, factors, covariates).root();
        stated = new StatedModel(root, factors, covariates);
    }

    public void writeTo(YamlEditor descriptor) {
        descriptor.set(List.of("parameters"), parameters());
        if (!root.list("correlations").isEmpty()) {
            descriptor.set(List.of("correlations"), correlations());
        }
        if (root.get("responses").isPresent()) {
            descriptor.set(List.of("responses"), responses());
        }
    }

    /** A key that declares just this element of an entry, with the indices that the entry's formulas may use. */
    private String keyOf(Scope.Element element) {
        String loops = onePass(element.scope());
        return element.name() + (loops.isEmpty() ? "" : " for " + loops);
    }

    /** Loops that make only the given pass, such as {@code u in 2:2}. */
    private String onePass(Scope pass) {
        return pass.names().stream()
                .filter(name -> !factors.names().contains(name))
                .sorted()
                .map(index -> "%1$s in %2$s:%2$s"
                        .formatted(index, SyntaxText.number(pass.number(new Syntax.Name(index, List.of())))))
                .collect(Collectors.joining(", "));
    }

    private Map<String, Object> parameters() {
        Map<String, Object> entries = new LinkedHashMap<>();
        for (YamlNode.Entry entry : root.child("parameters").entries()) {
            List<Parameters.Declared> elements = factors.elements(entry.key()).stream()
                    .map(stated.parameters()::require)
                    .toList();
            Map<String, Object> body = YamlEditor.plain(entry.value().section());
            if (elements.isEmpty()) {
                entries.put(entry.key().value(), body);
                continue;
            }
            if (!body.containsKey("fixed")) {
                body = withTruth(body, shaped(elements, Parameters.Declared::name));
            }
            for (Level level : Parameters.BETWEEN_LEVELS) {
                Function<Parameters.Declared, String> sd =
                        element -> stated.parameters().sd(element, level).orElse("");
                if (!sd.apply(elements.get(0)).isEmpty()) {
                    Map<String, Object> deviation =
                            YamlEditor.plain(elements.get(0).deviation(level).orElseThrow());
                    deviation.remove("predictors", List.of());
                    body.put(Symbols.word(level), withTruth(deviation, shaped(elements, sd)));
                }
            }
            entries.put(entry.key().value(), body);
        }
        return entries;
    }

    /** One value, or a list with one for each name, or for a matrix a list of rows. */
    private Object shaped(List<Parameters.Declared> elements, Function<Parameters.Declared, String> name) {
        List<String> names = elements.stream().map(name).distinct().toList();
        if (names.size() < elements.size()
                || elements.stream()
                        .anyMatch(element -> element.element().indices().size() != 2)) {
            return listed(names);
        }
        List<List<String>> rows = new ArrayList<>();
        for (int k = 0; k < elements.size(); k++) {
            if (k == 0 || row(elements.get(k)) != row(elements.get(k - 1))) {
                rows.add(new ArrayList<>());
            }
            rows.get(rows.size() - 1).add(value(names.get(k)));
        }
        return rows;
    }

    private static int row(Parameters.Declared element) {
        return element.element().indices().get(0);
    }

    /** An entry with a loop stands for several blocks, which each need their own values and so their own entry. */
    private List<Object> correlations() {
        List<Object> entries = new ArrayList<>();
        List<Object> laterPasses = new ArrayList<>();
        for (YamlNode entry : root.list("correlations")) {
            List<Object> passes = new ArrayList<>();
            for (Correlations.Group group : stated.groups()) {
                if (group.entry().equals(entry) && group.block().isPresent()) {
                    Map<String, Object> body = YamlEditor.plain(group.entry());
                    body.replace("for", onePass(group.scope()));
                    body.put(
                            TRUTH,
                            listed(group.block().get().reported().stream()
                                    .map(Quantity::name)
                                    .toList()));
                    passes.add(body);
                }
            }
            entries.add(passes.isEmpty() ? YamlEditor.plain(entry.section()) : passes.remove(0));
            laterPasses.addAll(passes);
        }
        entries.addAll(laterPasses);
        return entries;
    }

    /** Each item whose thresholds are estimated needs an entry of its own. */
    private Map<String, Object> responses() {
        Map<String, Object> entries = new LinkedHashMap<>();
        for (YamlNode.Entry entry : root.child("responses").entries()) {
            YamlNode.Section response = entry.value().section();
            List<Scope.Element> items = factors.elements(entry.key());
            if (items.stream().allMatch(item -> thresholds(item).isEmpty())) {
                entries.put(entry.key().value(), YamlEditor.plain(response));
                continue;
            }
            for (Scope.Element item : items) {
                Map<String, Object> body = YamlEditor.plain(response);
                body.put(
                        "thresholds",
                        withTruth(YamlEditor.plain(response.child("thresholds")), listed(thresholds(item))));
                entries.put(items.size() == 1 ? entry.key().value() : keyOf(item), body);
            }
        }
        return entries;
    }

    private List<String> thresholds(Scope.Element item) {
        return IntStream.iterate(1, k -> k + 1)
                .mapToObj(k -> "threshold_" + item.flatName() + "[" + k + "]")
                .takeWhile(values::containsKey)
                .toList();
    }

    private Object listed(List<String> names) {
        return names.size() == 1
                ? value(names.get(0))
                : names.stream().map(this::value).toList();
    }

    private String value(String name) {
        String value = values.get(name);
        if (value == null) {
            throw root.place().error("there is no estimate of " + name + " to take as its true value");
        }
        return value;
    }

    /** The entry with the true value right after its prior, where a reader looks for it. */
    private static Map<String, Object> withTruth(Map<String, Object> body, Object truth) {
        Map<String, Object> ordered = new LinkedHashMap<>();
        body.forEach((key, value) -> {
            if (!key.equals("prior")) {
                ordered.putIfAbsent(TRUTH, truth);
            }
            ordered.put(key, value);
        });
        ordered.put(TRUTH, truth);
        return ordered;
    }
}
