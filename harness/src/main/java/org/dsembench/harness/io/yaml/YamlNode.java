package org.dsembench.harness.io.yaml;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dsembench.harness.io.text.Spelling;

/**
 * A value in a descriptor. Asking for it as text, a list or a map when it is something else throws an error that names
 * its line.
 */
public sealed interface YamlNode {
    SourceLine place();

    /** A single value. A key without a value has empty text. */
    record Text(SourceLine place, String value) implements YamlNode {}

    /** A list. */
    record Items(SourceLine place, List<YamlNode> values) implements YamlNode {}

    /** A key and its value. */
    record Entry(Text key, YamlNode value) {}

    /** A map with distinct keys, in the order written. */
    record Section(SourceLine place, List<Entry> entries) implements YamlNode {
        public Optional<YamlNode> get(String key) {
            return entries.stream()
                    .filter(entry -> entry.key().value().equals(key))
                    .map(Entry::value)
                    .findFirst();
        }

        /** The items of the list under a key; none if the key is absent. */
        public List<YamlNode> list(String key) {
            return get(key).map(YamlNode::items).orElse(List.of());
        }

        /** The map under a key; an empty one if the key is absent. */
        public Section child(String key) {
            return get(key).map(YamlNode::section).orElse(new Section(place, List.of()));
        }

        /** This map with a value under a key, in place of any that it had there. */
        public Section with(String key, YamlNode value) {
            List<Entry> changed = new ArrayList<>(entries);
            changed.removeIf(entry -> entry.key().value().equals(key));
            changed.add(new Entry(new Text(value.place(), key), value));
            return new Section(place, changed);
        }

        /** This map, if it has no other keys. */
        public Section only(String... keys) {
            List<String> valid = List.of(keys);
            for (Entry entry : entries) {
                String key = entry.key().value();
                if (!valid.contains(key)) {
                    String hint = key.contains(":")
                            ? " A colon needs a blank after it."
                            : key.matches("\\d+")
                                    ? " A number has a decimal point and no comma."
                                    : Spelling.hint(key, valid);
                    throw entry.key()
                            .place()
                            .error("unknown key %s; expected one of %s.%s"
                                    .formatted(quote(key), String.join(", ", valid), hint));
                }
            }
            return this;
        }
    }

    default String text() {
        if (this instanceof Text text) {
            return text.value();
        }
        throw place().error(
                        this instanceof Items
                                ? "expected a single value, not a list"
                                : "expected a single value, not 'key: value'. Text with a colon and a blank in it"
                                        + " needs quotes, and a range has no blank, as in 1:3");
    }

    /** The items of a list. Anything else is a list of one, and no value is a list of none. */
    default List<YamlNode> items() {
        return this instanceof Items items ? items.values() : isEmpty() ? List.of() : List.of(this);
    }

    default Section section() {
        if (this instanceof Section section) {
            return section;
        } else if (isEmpty()) {
            return new Section(place(), List.of());
        }
        throw place().error("expected entries of the form 'key: value', not "
                + (this instanceof Text text ? quote(text.value()) : "a list"));
    }

    private boolean isEmpty() {
        return this instanceof Text text && text.value().isEmpty();
    }

    /** Users' text as a message shows it: in quotes, on one line, and cut if it is long. */
    static String quote(String text) {
        String line = text.replaceAll("\\p{Cntrl}", " ");
        return "'" + (line.length() > 100 ? line.substring(0, 100) + "..." : line) + "'";
    }
}
