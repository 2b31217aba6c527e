package org.dsembench.harness.io.yaml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.dsembench.harness.io.InputException;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/** Sets values in a YAML text, and keeps the layout and comments of the top-level entries that do not change. */
public final class YamlEditor {
    private final String file;
    private final String source;
    private final YamlNode.Section root;

    /** The edited content, as maps, lists and strings. */
    private final Map<String, Object> content;

    public YamlEditor(String file, String source) {
        this.file = file;
        this.source = source;
        root = YamlReader.read(file, source);
        content = plain(root);
    }

    /** The content before any edit. */
    public YamlNode.Section original() {
        return root;
    }

    /** The string, list or map at the end of a path of keys. */
    public Optional<Object> get(List<String> path) {
        Object value = content;
        for (String key : path) {
            value = value instanceof Map<?, ?> map ? map.get(key) : null;
        }
        return Optional.ofNullable(value);
    }

    /** Puts a string or a list of strings at the end of a path of keys, and makes any maps that the path lacks. */
    @SuppressWarnings("unchecked")
    public void set(List<String> path, Object value) {
        Map<String, Object> map = content;
        for (String key : path.subList(0, path.size() - 1)) {
            map = (Map<String, Object>)
                    map.compute(key, (unused, child) -> child instanceof Map ? child : new LinkedHashMap<>());
        }
        map.put(path.get(path.size() - 1), value);
    }

    /** The edited text. It is written afresh if its entries share lines or anchors, and so cannot be replaced singly. */
    public String text() {
        Map<String, Object> before = plain(root);
        if (content.equals(before)) {
            return source;
        }
        try {
            String spliced = withEntriesReplaced(before);
            return plain(YamlReader.read(file, spliced)).equals(content) ? spliced : dump(content);
        } catch (InputException e) {
            return dump(content);
        }
    }

    private String withEntriesReplaced(Map<String, Object> before) {
        Map<Integer, String> keyOnLine = new LinkedHashMap<>();
        root.entries()
                .forEach(entry ->
                        keyOnLine.put(entry.key().place().line(), entry.key().value()));
        StringBuilder text = new StringBuilder();
        List<String> lines = source.lines().toList();
        boolean replacing = false;
        for (int i = 0; i < lines.size(); i++) {
            String key = keyOnLine.get(i + 1);
            if (key != null) {
                replacing = !Objects.equals(before.get(key), content.get(key));
                text.append(replacing ? dumpEntry(key) : "");
            }
            if (!replacing || lines.get(i).isBlank() || lines.get(i).strip().startsWith("#")) {
                text.append(lines.get(i)).append('\n');
            }
        }
        content.keySet().stream().filter(key -> !before.containsKey(key)).forEach(key -> text.append(dumpEntry(key)));
        return text.toString();
    }

    private String dumpEntry(String key) {
        return dump(Map.of(key, Objects.requireNonNull(content.get(key))));
    }

    private static String dump(Map<String, Object> map) {
        DumpSettings settings = DumpSettings.builder()
                .setSchema(new FailsafeSchema())
                .setDefaultFlowStyle(FlowStyle.BLOCK)
                .setSplitLines(false)
                .build();
        return new Dump(settings).dumpToString(map);
    }

    private static Map<String, Object> plain(YamlNode.Section section) {
        Map<String, Object> map = new LinkedHashMap<>();
        section.entries().forEach(entry -> map.put(entry.key().value(), plainValue(entry.value())));
        return map;
    }

    private static Object plainValue(YamlNode node) {
        if (node instanceof YamlNode.Section section) {
            return plain(section);
        }
        return node instanceof YamlNode.Items items
                ? new ArrayList<>(
                        items.values().stream().map(YamlEditor::plainValue).toList())
                : node.text();
    }
}
