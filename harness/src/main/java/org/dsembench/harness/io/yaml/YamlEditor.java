package org.dsembench.harness.io.yaml;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.dsembench.harness.io.InputException;

/** Sets values in a YAML text, and keeps the layout and comments of whatever does not change. */
public final class YamlEditor {
    /** Changing an anchored value changes its aliases too, which a further pass then writes out. */
    private static final int MAXIMUM_PASSES = 4;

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

    /** Puts a string, a list or a map at the end of a path of keys, and makes any maps that the path lacks. */
    @SuppressWarnings("unchecked")
    public void set(List<String> path, Object value) {
        Map<String, Object> map = content;
        for (String key : path.subList(0, path.size() - 1)) {
            map = (Map<String, Object>)
                    map.compute(key, (unused, child) -> child instanceof Map ? child : new LinkedHashMap<>());
        }
        map.put(path.get(path.size() - 1), value);
    }

    /** Removes a top-level entry, whose lines stay in the text as comments. Returns whether there was one. */
    public boolean remove(String key) {
        return content.remove(key) != null;
    }

    /** Those of these top-level entries that are new will follow the one before them here, and not stand at the end. */
    public void placeTogether(List<String> keys) {
        Map<String, Object> all = new LinkedHashMap<>(content);
        content.clear();
        keys.stream().filter(all::containsKey).forEach(key -> content.put(key, Objects.requireNonNull(all.get(key))));
        content.putAll(all);
    }

    /** The edited text. If it cannot be changed in place, it is written afresh below the source's lines as comments. */
    public String text() {
        try {
            String text = source;
            for (int pass = 0; pass < MAXIMUM_PASSES; pass++) {
                Map<String, Object> present = plain(YamlReader.read(file, text));
                if (present.equals(content)) {
                    return text;
                }
                text = YamlSplicer.change(file, text, present, content);
            }
            return afresh();
        } catch (InputException brokenByAnEdit) {
            return afresh();
        }
    }

    private String afresh() {
        return source.lines().map(line -> "# " + line + "\n").collect(Collectors.joining()) + textOf(content);
    }

    /** A YAML document with the given strings, lists and maps. */
    public static String textOf(Map<String, Object> content) {
        return content.entrySet().stream()
                .map(entry -> YamlSplicer.topLevelEntry(entry.getKey(), entry.getValue()) + "\n")
                .collect(Collectors.joining());
    }

    /** A copy as a map of strings, lists and maps, which may be changed. */
    public static Map<String, Object> plain(YamlNode.Section section) {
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
