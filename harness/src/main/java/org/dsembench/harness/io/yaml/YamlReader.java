package org.dsembench.harness.io.yaml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.io.InputException;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Builds the tree from the YAML parser's events, so that its limits hold before anything grows. */
public final class YamlReader {
    public static final int MAXIMUM_BYTES = 256 * 1024;
    private static final int MAXIMUM_DEPTH = 20;
    private static final int MAXIMUM_ALIASES = 1000;
    private static final int MAXIMUM_VALUES = 50_000;

    private record Anchored(YamlNode node, int values, int height) {}

    private final String file;
    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private int aliases;
    private int values;
    private int deepest;
    private int line = 1;

    private YamlReader(String file, String text) {
        this.file = file;
        this.events = events(text);
    }

    static Iterator<Event> events(String text) {
        // One buffer for all the text: the parser cannot join a surrogate pair that straddles two.
        LoadSettings settings =
                LoadSettings.builder().setBufferSize(text.length() + 1).build();
        return new Parse(settings).parseString(text).iterator();
    }

    /** The one map that a descriptor consists of. */
    public static YamlNode.Section read(String file, String source) {
        if (source.length() > MAXIMUM_BYTES) {
            throw new InputException(
                    "%s has %s characters; the limit is %s".formatted(file, source.length(), MAXIMUM_BYTES));
        }
        String text = YamlTypos.prepare(file, source);
        YamlReader reader = new YamlReader(file, text);
        try {
            return reader.document();
        } catch (MarkedYamlEngineException e) {
            int line = e.getProblemMark().map(Mark::getLine).orElse(0) + 1;
            int begun = e.getContextMark().map(Mark::getLine).orElse(line - 1) + 1;
            throw new SourceLine(file, (int) Math.min(line, text.lines().count()))
                    .error(
                            "this is not valid YAML: %s%s. Check the indentation and the brackets, and quote text that holds ': '"
                                    .formatted(
                                            YamlTypos.restore(e.getProblem(), false),
                                            begun == line ? "" : ", " + e.getContext() + " from line " + begun));
        } catch (ReaderException e) {
            long line = text.codePoints()
                    .takeWhile(c -> c != e.getCodePoint())
                    .filter(c -> c == '\n')
                    .count();
            throw InputException.at(file, line + 1, "remove the control character U+%04X".formatted(e.getCodePoint()));
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw new SourceLine(file, reader.line).error("this is not valid YAML: " + e.getMessage());
        }
    }

    private YamlNode.Section document() {
        events.next();
        if (events.next().getEventId() == Event.ID.StreamEnd) {
            throw new SourceLine(file, 1).error("the descriptor is empty; expected at least 'parameters' and 'within'");
        }
        YamlNode root = node(events.next(), 1, false);
        events.next();
        Event after = events.next();
        if (after.getEventId() != Event.ID.StreamEnd) {
            throw place(after).error("a second YAML document begins here; expected one experiment in a file");
        }
        return root.section();
    }

    private YamlNode node(Event event, int depth, boolean inFlow) {
        SourceLine place = place(event);
        if (event instanceof AliasEvent alias) {
            return resolve(alias.getAlias().getValue(), place, depth);
        }
        int valuesBefore = values;
        int deepestBefore = deepest;
        deepest = 0;
        count(place, 1, depth);
        YamlNode node;
        if (event instanceof ScalarEvent scalar) {
            String value = YamlTypos.restore(scalar.getValue(), scalar.isPlain());
            if (inFlow && scalar.isPlain() && value.lastIndexOf('(') > value.lastIndexOf(')')) {
                throw place.error("a '(' is not closed in " + YamlNode.quote(value));
            }
            node = new YamlNode.Text(place, value.strip());
        } else {
            boolean flow = ((CollectionStartEvent) event).isFlow();
            node = event.getEventId() == Event.ID.SequenceStart ? items(place, depth, flow) : map(place, depth, flow);
        }
        Anchored anchored = new Anchored(node, values - valuesBefore, deepest - depth);
        ((NodeEvent) event).getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), anchored));
        deepest = Math.max(deepest, deepestBefore);
        return node;
    }

    private YamlNode resolve(String alias, SourceLine place, int depth) {
        Anchored anchored = anchors.get(alias);
        if (anchored == null) {
            throw place.error("the alias *" + alias + " needs a complete value marked &" + alias + " before it");
        } else if (++aliases > MAXIMUM_ALIASES) {
            throw place.error("this is alias number %s; the limit is %s".formatted(aliases, MAXIMUM_ALIASES));
        }
        count(place, anchored.values(), depth + anchored.height());
        return anchored.node();
    }

    private YamlNode items(SourceLine place, int depth, boolean flow) {
        List<YamlNode> items = new ArrayList<>();
        for (Event next = events.next(); next.getEventId() != Event.ID.SequenceEnd; next = events.next()) {
            items.add(node(next, depth + 1, flow));
        }
        return new YamlNode.Items(place, List.copyOf(items));
    }

    private YamlNode map(SourceLine place, int depth, boolean flow) {
        Map<String, YamlNode.Entry> entries = new LinkedHashMap<>();
        for (Event next = events.next(); next.getEventId() != Event.ID.MappingEnd; next = events.next()) {
            YamlNode.Text key =
                    new YamlNode.Text(place(next), node(next, depth + 1, flow).text());
            YamlNode.Entry earlier =
                    entries.put(key.value(), new YamlNode.Entry(key, node(events.next(), depth + 1, flow)));
            if (earlier != null) {
                throw key.place()
                        .error("%s is already given on line %s"
                                .formatted(
                                        YamlNode.quote(key.value()),
                                        earlier.key().place().line()));
            }
        }
        YamlNode.Entry merge = entries.remove("<<");
        if (merge != null) {
            for (YamlNode merged : merge.value().items()) {
                merged.section()
                        .entries()
                        .forEach(entry -> entries.putIfAbsent(entry.key().value(), entry));
            }
        }
        return new YamlNode.Section(place, List.copyOf(entries.values()));
    }

    private void count(SourceLine place, int more, int depth) {
        values += more;
        deepest = Math.max(deepest, depth);
        if (depth > MAXIMUM_DEPTH) {
            throw place.error("values are nested %s deep; the limit is %s".formatted(depth, MAXIMUM_DEPTH));
        } else if (values > MAXIMUM_VALUES) {
            throw place.error("with its aliases written out the descriptor has %s values by here; the limit is %s"
                    .formatted(values, MAXIMUM_VALUES));
        }
    }

    private SourceLine place(Event event) {
        line = event.getStartMark().map(Mark::getLine).orElse(0) + 1;
        return new SourceLine(file, line);
    }
}
