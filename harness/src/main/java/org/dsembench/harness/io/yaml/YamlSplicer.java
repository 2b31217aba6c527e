package org.dsembench.harness.io.yaml;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/**
 * Changes a YAML text from one content to another by replacing as few characters as it can. Positions count code
 * points, as the parser's do.
 */
final class YamlSplicer {
    /**
     * Where a value stands in the text.
     *
     * @param children a list's items, or a map's keys and values in turn; none for a scalar or an alias
     */
    private record Span(Event event, int start, int end, List<Span> children) {
        boolean isBlock() {
            return event instanceof CollectionStartEvent collection && !collection.isFlow();
        }
    }

    private record Member(Span key, Span value) {}

    private record Edit(int start, int end, String text) {}

    private final int[] text;
    private final List<Edit> edits = new ArrayList<>();

    private YamlSplicer(String text) {
        this.text = text.codePoints().toArray();
    }

    /** The caller must read the result back, because an edit may reach further than meant, through an alias. */
    static String change(String file, String source, Map<String, Object> present, Map<String, Object> wanted) {
        String masked = YamlTypos.prepare(file, source);
        YamlSplicer splicer = new YamlSplicer(masked);
        Iterator<Event> events = YamlReader.events(masked);
        events.next();
        events.next();
        splicer.change(splicer.span(events.next(), events), present, wanted);
        return YamlTypos.restore(splicer.edited(), false);
    }

    /** A key and its value, with a line for each of the value's own entries or maps. */
    static String topLevelEntry(String key, Object value) {
        List<String> lines = List.of();
        if (value instanceof Map<?, ?> map) {
            lines = map.entrySet().stream()
                    .map(entry -> entry(entry.getKey(), entry.getValue()))
                    .toList();
        } else if (value instanceof List<?> list) {
            lines = list.stream().map(item -> "- " + flow(item)).toList();
        }
        return lines.isEmpty() ? entry(key, value) : flow(key) + ":\n  " + String.join("\n  ", lines);
    }

    private Span span(Event event, Iterator<Event> events) {
        int start = event.getStartMark().orElseThrow().getIndex();
        int end = event.getEndMark().orElseThrow().getIndex();
        List<Span> children = new ArrayList<>();
        if (event instanceof CollectionStartEvent collection) {
            Event next = events.next();
            for (; !(next instanceof CollectionEndEvent); next = events.next()) {
                children.add(span(next, events));
            }
            end = collection.isFlow()
                    ? next.getEndMark().orElseThrow().getIndex()
                    : children.get(children.size() - 1).end();
        }
        while (end > start && Character.isWhitespace(text[end - 1])) {
            end--;
        }
        return new Span(event, start, end, children);
    }

    private void change(Span span, @Nullable Object present, Object wanted) {
        boolean writtenOut = !span.children().isEmpty();
        if (wanted.equals(present)) {
            return;
        } else if (writtenOut
                && present instanceof Map<?, ?> before
                && wanted instanceof Map<?, ?> after
                && (span.isBlock() ? !after.isEmpty() : after.keySet().containsAll(before.keySet()))) {
            changeMap(span, before, after);
        } else if (writtenOut
                && present instanceof List<?> before
                && wanted instanceof List<?> after
                && after.size() >= before.size()) {
            changeList(span, before, after);
        } else {
            String anchor = span.event() instanceof AliasEvent
                    ? ""
                    : ((NodeEvent) span.event())
                            .getAnchor()
                            .map(name -> "&" + name.getValue() + " ")
                            .orElse("");
            // An empty value begins right after its colon, and a list may begin in its key's own column.
            boolean needsBlank = span.start() == span.end() || (span.isBlock() && present instanceof List);
            edits.add(new Edit(span.start(), span.end(), (needsBlank ? " " : "") + anchor + flow(wanted)));
        }
    }

    /** A new key goes after the one that precedes it in the wanted map. */
    private void changeMap(Span span, Map<?, ?> present, Map<?, ?> wanted) {
        Map<String, Member> members = new LinkedHashMap<>();
        for (int k = 0; k < span.children().size(); k += 2) {
            Span key = span.children().get(k);
            if (key.event() instanceof ScalarEvent name) {
                members.put(
                        YamlTypos.restore(name.getValue(), name.isPlain()).strip(),
                        new Member(key, span.children().get(k + 1)));
            }
        }
        int first = span.children().get(0).start();
        String indent = " ".repeat(first - lineStart(first));
        Member previous = null;
        for (Map.Entry<?, ?> entry : wanted.entrySet()) {
            String key = (String) entry.getKey();
            Member member = members.get(key);
            if (member != null) {
                change(member.value(), present.get(key), entry.getValue());
                previous = member;
            } else if (!entry.getValue().equals(present.get(key))) {
                String line = span.isBlock() && indent.isEmpty()
                        ? topLevelEntry(key, entry.getValue())
                        : entry(key, entry.getValue());
                if (previous == null) {
                    insert(first, line + (span.isBlock() ? "\n" + indent : ", "));
                } else {
                    append(span, previous.value(), indent, line);
                }
            }
        }
        members.forEach((key, member) -> {
            if (present.containsKey(key) && !wanted.containsKey(key)) {
                int start = member.key().start();
                int end = lineEnd(member.value().end());
                edits.add(
                        new Edit(start, end, "# " + between(start, end).replace("\n" + indent, "\n" + indent + "# ")));
            }
        });
    }

    private void changeList(Span span, List<?> present, List<?> wanted) {
        Span last = span.children().get(present.size() - 1);
        String indent = between(lineStart(last.start()), last.start()).replaceFirst("\\S.*", "");
        for (int k = 0; k < wanted.size(); k++) {
            if (k < present.size()) {
                change(span.children().get(k), present.get(k), Objects.requireNonNull(wanted.get(k)));
            } else {
                append(span, last, indent, (span.isBlock() ? "- " : "") + flow(wanted.get(k)));
            }
        }
    }

    private void append(Span collection, Span after, String indent, String addition) {
        if (collection.isBlock()) {
            insert(lineEnd(after.end()), "\n" + indent + addition);
        } else {
            insert(after.end(), ", " + addition);
        }
    }

    private void insert(int position, String addition) {
        edits.add(new Edit(position, position, addition));
    }

    private String edited() {
        edits.sort(Comparator.comparingInt(Edit::start).thenComparingInt(Edit::end));
        StringBuilder result = new StringBuilder();
        int copied = 0;
        for (Edit edit : edits) {
            result.append(between(copied, edit.start())).append(edit.text());
            copied = edit.end();
        }
        return result + between(copied, text.length);
    }

    private String between(int start, int end) {
        return new String(text, start, end - start);
    }

    private int lineStart(int position) {
        int start = position;
        while (start > 0 && text[start - 1] != '\n') {
            start--;
        }
        return start;
    }

    private int lineEnd(int position) {
        int end = position;
        while (text[end] != '\n') {
            end++;
        }
        return end;
    }

    private static String entry(Object key, Object value) {
        return flow(key) + ": " + flow(value);
    }

    /** A value on one line, in a form that is valid inside brackets and outside them. */
    private static String flow(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> entry(entry.getKey(), entry.getValue()))
                    .collect(Collectors.joining(", ", "{", "}"));
        } else if (value instanceof Collection<?> items) {
            return items.stream().map(YamlSplicer::flow).collect(Collectors.joining(", ", "[", "]"));
        }
        String text = String.valueOf(value);
        return scalar(text, ScalarStyle.PLAIN).equals(text) ? text : scalar(text, ScalarStyle.DOUBLE_QUOTED);
    }

    /** The library quotes a text that cannot stand plain inside brackets, whatever style is asked for. */
    private static String scalar(String text, ScalarStyle style) {
        DumpSettings settings = DumpSettings.builder()
                .setSchema(new FailsafeSchema())
                .setDefaultFlowStyle(FlowStyle.FLOW)
                .setDefaultScalarStyle(style)
                .setSplitLines(false)
                .build();
        String inBrackets = new Dump(settings).dumpToString(List.of(text)).strip();
        return inBrackets.substring(1, inBrackets.length() - 1);
    }
}
