package org.dsembench.harness.model.descriptor;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Parser;
import org.dsembench.harness.model.formula.Syntax;

/** Reads {@code fitted}: each entry is the descriptor with some of its sections changed. */
final class FittedModels {
    /** The sections that decide the data or the study's size, and so are the same for every fitted model. */
    private static final Set<String> COMMON = Set.of(
            "title",
            "design",
            "replicates",
            "chains",
            "redraw_until",
            "missingness",
            "noise",
            Days.SWITCH,
            PowerParameters.KEY,
            "quick",
            "data",
            "fitted");

    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
    private static final int MAXIMUM = 100;

    private FittedModels() {}

    /** The whole descriptor of each fitted model, by its label. */
    static Map<String, YamlNode.Section> read(YamlNode.Section root, List<String> sections) {
        String[] changeable =
                sections.stream().filter(name -> !COMMON.contains(name)).toArray(String[]::new);
        Map<String, YamlNode.Section> models = new LinkedHashMap<>();
        for (YamlNode.Entry entry : root.child("fitted").entries()) {
            if (entry.key().value().isEmpty() || models.size() == MAXIMUM) {
                throw entry.key().place().error("expected at most " + MAXIMUM + " fitted models, each with a label");
            }
            List<YamlNode.Entry> changes = isNull(entry.value())
                    ? List.of()
                    : entry.value().section().only(changeable).entries();
            models.put(entry.key().value(), changed(root, changes));
        }
        return models;
    }

    private static YamlNode.Section changed(YamlNode.Section root, List<YamlNode.Entry> changes) {
        List<YamlNode.Entry> sections = new ArrayList<>(root.entries());
        for (YamlNode.Entry change : changes) {
            String name = change.key().value();
            sections.removeIf(section -> section.key().value().equals(name));
            if (name.equals("parameters")) {
                sections.add(new YamlNode.Entry(
                        change.key(),
                        parameters(
                                separated(root.child(name)),
                                separated(change.value().section()))));
            } else if (!isNull(change.value())) {
                sections.add(change);
            }
        }
        return new YamlNode.Section(root.place(), sections);
    }

    /**
     * Applies changes to {@code parameters}. A change replaces the entry with the same key or, if there is none, all
     * entries for that parameter's name.
     */
    private static YamlNode.Section parameters(YamlNode.Section generating, YamlNode.Section changes) {
        List<YamlNode.Entry> entries = new ArrayList<>(generating.entries());
        for (YamlNode.Entry change : changes.entries()) {
            boolean sameKey =
                    generating.entries().stream().anyMatch(entry -> key(entry).equals(key(change)));
            Function<YamlNode.Entry, String> identity = sameKey ? FittedModels::key : FittedModels::name;
            if (!sameKey) {
                generating.entries().forEach(entry -> requireNotAmong(entry, change));
            }
            List<YamlNode.Entry> replaced = generating.entries().stream()
                    .filter(entry -> identity.apply(entry).equals(identity.apply(change)))
                    .toList();
            if (!isNull(change.value())) {
                int place = replaced.stream()
                        .mapToInt(entries::indexOf)
                        .filter(index -> index >= 0)
                        .min()
                        .orElse(entries.size());
                entries.add(place, change);
            } else if (replaced.isEmpty()) {
                List<String> names =
                        generating.entries().stream().map(FittedModels::name).toList();
                throw change.key()
                        .place()
                        .error("there is no parameter " + YamlNode.quote(name(change)) + " to remove."
                                + Spelling.hint(name(change), names));
            }
            entries.removeAll(replaced);
        }
        return new YamlNode.Section(changes.place(), entries);
    }

    /** Gives each name of an entry such as {@code a, b} an entry of its own, so that it can be changed alone. */
    private static YamlNode.Section separated(YamlNode.Section parameters) {
        List<YamlNode.Entry> entries = new ArrayList<>();
        for (YamlNode.Entry entry : parameters.entries()) {
            List<String> names = Stream.of(entry.key().value().split(",", -1))
                    .map(String::strip)
                    .toList();
            if (names.size() == 1 || !names.stream().allMatch(Parser::isName)) {
                entries.add(entry);
                continue;
            }
            for (int i = 0; i < names.size(); i++) {
                entries.add(new YamlNode.Entry(
                        new YamlNode.Text(entry.key().place(), names.get(i)), share(entry.value(), i, names.size())));
            }
        }
        return new YamlNode.Section(parameters.place(), entries);
    }

    /** The body of an entry for one of its {@code count} names: each list of values is cut down to that name's. */
    private static YamlNode share(YamlNode node, int ordinal, int count) {
        if (node instanceof YamlNode.Section section) {
            return new YamlNode.Section(
                    section.place(),
                    section.entries().stream()
                            .map(part -> new YamlNode.Entry(part.key(), share(part.value(), ordinal, count)))
                            .toList());
        } else if (!(node instanceof YamlNode.Items)) {
            return node;
        }
        List<YamlNode> values =
                node.items().stream().flatMap(row -> row.items().stream()).toList();
        if (values.size() != count) {
            throw node.place()
                    .error("expected one formula or a list of %s values, one for each name, not %s"
                            .formatted(count, values.size()));
        }
        return new YamlNode.Items(node.place(), List.of(values.get(ordinal)));
    }

    /** An entry such as {@code nu[1:K], b} cannot be separated, since the design decides which value is whose. */
    private static void requireNotAmong(YamlNode.Entry entry, YamlNode.Entry change) {
        List<String> names = Parser.parseList(entry.key()).stream()
                .map(FittedModels::base)
                .distinct()
                .toList();
        if (names.size() > 1 && names.contains(name(change))) {
            throw change.key()
                    .place()
                    .error("%s is declared with others, in %s; give it an entry of its own there"
                            .formatted(
                                    YamlNode.quote(name(change)),
                                    YamlNode.quote(entry.key().value())));
        }
    }

    private static String base(Syntax declared) {
        return declared instanceof Syntax.Loop loop
                ? base(loop.body())
                : declared instanceof Syntax.Name name ? name.base() : "";
    }

    private static String key(YamlNode.Entry parameter) {
        return parameter.key().value().replaceAll("\\s", "");
    }

    /** The name of {@code phi[1:2]} is {@code phi}. */
    private static String name(YamlNode.Entry parameter) {
        return parameter.key().value().replaceFirst("(?s)[\\[\\s].*", "");
    }

    private static boolean isNull(YamlNode node) {
        return node instanceof YamlNode.Text text && NULLS.contains(text.value());
    }
}
