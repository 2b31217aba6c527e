package org.dsembench.harness.dataset.columns;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.model.descriptor.DataEntry;
import org.dsembench.harness.model.descriptor.Scenario;

/** How a file's columns become a model's data: the descriptor's {@code data} section, overridden by options. */
public final class Mapping {
    private static final Set<MappingKey> BY_TIME = EnumSet.of(MappingKey.TIME, MappingKey.STEP);
    private static final Set<MappingKey> BY_DAY =
            EnumSet.of(MappingKey.DAY, MappingKey.BEEP, MappingKey.BEEPS, MappingKey.NIGHT);

    /** The sign between a variable and its value. After a backslash it is part of a name. */
    private static final Pattern EQUALS = Pattern.compile("(?<!\\\\)=");

    /** Values that name no variable. */
    private final Map<MappingKey, List<MappingValue>> withoutVariable = new EnumMap<>(MappingKey.class);

    private final Map<MappingKey, Map<String, List<MappingValue>>> byVariable = new EnumMap<>(MappingKey.class);

    private boolean isForFolder;

    private List<String> modelledCovariates = List.of();

    private Mapping() {}

    /**
     * Merges a descriptor's entries with the command line's options.
     *
     * @param descriptor what messages call the file that the entries come from
     * @param options the values of each option that was given
     */
    public static Mapping of(String descriptor, List<DataEntry> entries, Map<MappingKey, List<String>> options) {
        Mapping mapping = new Mapping();
        entries.forEach(entry -> mapping.add(descriptor, entry));
        // Stating time in one way on the command line replaces the descriptor's other way.
        if (options.containsKey(MappingKey.TIME)) {
            mapping.withoutVariable.keySet().removeAll(BY_DAY);
        }
        if (options.containsKey(MappingKey.DAY) || options.containsKey(MappingKey.BEEP)) {
            mapping.withoutVariable.keySet().removeAll(BY_TIME);
        }
        options.forEach(mapping::override);
        return mapping;
    }

    /** The mapping for a study's folder of files. A value in {@code where} then need not occur in each of them. */
    public static Mapping forFolder(String descriptor, List<DataEntry> entries) {
        Mapping mapping = of(descriptor, entries, Map.of());
        mapping.isForFolder = true;
        return mapping;
    }

    boolean isForFolder() {
        return isForFolder;
    }

    /**
     * This mapping, told which of a model's indicators are covariates. A list of columns and a divisor that names no
     * variable are for the responses alone.
     */
    public Mapping forModelOf(Scenario scenario) {
        Mapping mapping = new Mapping();
        mapping.withoutVariable.putAll(withoutVariable);
        mapping.byVariable.putAll(byVariable);
        mapping.isForFolder = isForFolder;
        mapping.modelledCovariates = scenario.modelledCovariates().names();
        return mapping;
    }

    List<String> modelledCovariates() {
        return modelledCovariates;
    }

    /** Reads a file, with what this mapping knows of its header. */
    public DelimitedTable read(Path file) {
        return DelimitedTable.read(file, hints());
    }

    /**
     * The number of responses that the mapping lists, or else the number of columns y1, y2 and so on. It may be zero.
     */
    public int responsesIn(DelimitedTable table) {
        int count = list(MappingKey.COLUMNS).size();
        if (count > 0) {
            return count;
        }
        while (forVariable(MappingKey.COLUMNS, "y" + (count + 1)).isPresent()
                || !table.columnsNamed("y" + (count + 1)).isEmpty()) {
            count++;
        }
        return count;
    }

    /** Whether the model's variables are looked for under their own names. */
    public boolean usesOwnNames() {
        return list(MappingKey.COLUMNS).isEmpty() && pairs(MappingKey.COLUMNS).isEmpty();
    }

    public DelimitedTable.Hints hints() {
        List<String> expected = new ArrayList<>(List.of("id", "time", "y1", "day", "beep"));
        Stream.of(
                        MappingKey.ID,
                        MappingKey.TIME,
                        MappingKey.DAY,
                        MappingKey.BEEP,
                        MappingKey.PERIOD,
                        MappingKey.COLUMNS)
                .flatMap(key -> Stream.concat(
                        list(key).stream(), pairs(key).values().stream().flatMap(List::stream)))
                .forEach(setting -> expected.add(Header.unescaped(setting.text())));
        list(MappingKey.TIME)
                .forEach(setting -> Stream.of(setting.text().split(Header.COMMA))
                        .map(Header::unescaped)
                        .forEach(expected::add));
        return new DelimitedTable.Hints(
                DelimitedTable.Origin.DATA,
                expected,
                list(MappingKey.NAMES).stream()
                        .flatMap(setting -> list(MappingKey.NAMES).size() == 1
                                ? Arrays.stream(setting.text().split("\\s+"))
                                : Stream.of(setting.text()))
                        .toList(),
                choice(MappingKey.DECIMAL, DelimitedTable.DecimalMark.DETECT),
                get(MappingKey.SHEET).map(MappingValue::text).orElse(""));
    }

    public Optional<MappingValue> get(MappingKey key) {
        return list(key).stream().findFirst();
    }

    public boolean hasAny(MappingKey... keys) {
        return Arrays.stream(keys).anyMatch(key -> get(key).isPresent());
    }

    public List<MappingValue> list(MappingKey key) {
        return withoutVariable.getOrDefault(key, List.of());
    }

    public <E extends Enum<E>> E choice(MappingKey key, E fallback) {
        return get(key).map(setting -> setting.choice(fallback.getDeclaringClass()))
                .orElse(fallback);
    }

    public Optional<MappingValue> forVariable(MappingKey key, String variable) {
        return listFor(key, variable).stream().reduce((earlier, later) -> later);
    }

    /** All the values that are given for a variable. */
    List<MappingValue> listFor(MappingKey key, String variable) {
        return pairs(key).getOrDefault(plainName(variable), List.of());
    }

    /**
     * An option that the user can paste. It repeats the present values before the new ones, because an option replaces
     * the descriptor's values.
     */
    String optionWith(MappingKey key, List<String> more) {
        List<String> values = new ArrayList<>();
        list(key).forEach(setting -> values.add(setting.text()));
        pairs(key).forEach((name, settings) -> settings.forEach(setting -> values.add(name + "=" + setting.text())));
        values.addAll(more);
        return "--" + key.word() + " " + Shell.quote(String.join(",", values));
    }

    /** Refuses a key that would be ignored, since whoever gave it expects an effect. */
    public void forbid(String reason, MappingKey... keys) {
        for (MappingKey key : keys) {
            if (get(key).isPresent()) {
                throw get(key).get().fault(reason);
            }
        }
    }

    /**
     * Refuses a {@code variable=value} pair whose variable the model does not have. A missing code may name the
     * variable's column instead.
     */
    void requireKnown(List<String> variables, Header header) {
        byVariable.forEach((key, pairs) -> pairs.forEach((name, settings) -> {
            Stream<String> columns = key == MappingKey.MISSING ? header.table().names().stream() : Stream.empty();
            if (Stream.concat(variables.stream(), columns)
                    .map(Mapping::plainName)
                    .noneMatch(name::equals)) {
                throw settings.get(0)
                        .fault("the model has no variable " + CellText.quote(name) + "; it has "
                                + String.join(", ", variables) + "." + Spelling.hint(name, variables));
            }
        }));
    }

    /** A name in lower case and without brackets, so that {@code y[1]} is {@code y1}. */
    private static String plainName(String variable) {
        return variable.toLowerCase(Locale.ROOT).replace("[", "").replace("]", "");
    }

    private Map<String, List<MappingValue>> pairs(MappingKey key) {
        return byVariable.getOrDefault(key, Map.of());
    }

    private void add(String descriptor, DataEntry entry) {
        String[] path = entry.key().split("\\.", 2);
        List<String> words =
                Arrays.stream(MappingKey.values()).map(MappingKey::word).toList();
        if (!words.contains(path[0])) {
            throw InputException.at(
                    descriptor,
                    entry.line(),
                    "the data section has no key " + CellText.quote(path[0]) + "; its keys are "
                            + String.join(", ", words) + "." + Spelling.hint(path[0], words));
        }
        MappingKey key = MappingKey.valueOf(path[0].toUpperCase(Locale.ROOT));
        String source = descriptor + ", line " + entry.line() + ": " + entry.key();
        boolean pair = path.length == 2;
        boolean takesList = pair ? key == MappingKey.MISSING : key.takesList();
        if ((pair && !key.isPerVariable()) || (entry.values().size() != 1 && !takesList)) {
            throw new InputException(source + ": expected a single value for " + key.word());
        }
        for (String value : entry.values()) {
            if (pair) {
                put(key, path[1], new MappingValue(value, source));
            } else if (key.isPerVariable() && value.contains("=")) {
                Arrays.stream(value.split(",", -1)).forEach(part -> putPair(key, part, source));
            } else {
                put(key, "", new MappingValue(value, source));
            }
        }
    }

    private void override(MappingKey key, List<String> values) {
        if (!key.isPerVariable()
                || values.stream().anyMatch(value -> !EQUALS.matcher(value).find())) {
            withoutVariable.remove(key);
            byVariable.remove(key);
        }
        Mapping given = new Mapping();
        values.forEach(value -> given.putPair(key, value, "--" + key.word()));
        withoutVariable.putAll(given.withoutVariable);
        byVariable.computeIfAbsent(key, unused -> new LinkedHashMap<>()).putAll(given.pairs(key));
    }

    /** Takes {@code variable=value}, or a value alone. */
    private void putPair(MappingKey key, String text, String source) {
        Matcher sign = EQUALS.matcher(text);
        int equals = key.isPerVariable() && sign.find() ? sign.start() : -1;
        put(
                key,
                Header.unescaped(text.substring(0, Math.max(0, equals)).strip()),
                new MappingValue(text.substring(equals + 1).strip(), source));
    }

    private void put(MappingKey key, String variable, MappingValue setting) {
        if (variable.isEmpty()) {
            withoutVariable.computeIfAbsent(key, unused -> new ArrayList<>()).add(setting);
        } else {
            byVariable
                    .computeIfAbsent(key, unused -> new LinkedHashMap<>())
                    .computeIfAbsent(plainName(variable), unused -> new ArrayList<>())
                    .add(setting);
        }
    }
}
