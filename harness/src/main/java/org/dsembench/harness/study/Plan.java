package org.dsembench.harness.study;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.Condition;

/**
 * One experiment of a study.
 *
 * @param descriptor the descriptor's text
 * @param definitions by each condition's canonical text, the lines that state whatever decides the data and the
 *     posterior; a resumed study must repeat them
 * @param quick whether this is the small version, which every output must say
 * @param scale the factor by which the descriptor's draws were multiplied
 * @param commands the command lines that planned it, oldest first
 * @param pilot whether its cells are the paper's pilot
 * @param files each replicate's data; none if they are simulated
 */
public record Plan(
        String experiment,
        String title,
        String descriptor,
        Map<String, String> definitions,
        long seed,
        boolean quick,
        double scale,
        List<String> commands,
        List<Cell> cells,
        boolean pilot,
        List<DataFile> files) {
    /** The words with which a fit's definition begins. Its data's checksum follows. */
    public static final String FIT_DEFINITION = "a fit to data with the checksum ";

    public Plan {
        definitions = Collections.unmodifiableMap(new LinkedHashMap<>(definitions));
        commands = List.copyOf(commands);
        cells = List.copyOf(cells);
        files = List.copyOf(files);
    }

    public Plan withCells(List<Cell> others) {
        return new Plan(experiment, title, descriptor, definitions, seed, quick, scale, commands, others, pilot, files);
    }

    public Plan withSeed(long other) {
        return new Plan(experiment, title, descriptor, definitions, other, quick, scale, commands, cells, pilot, files);
    }

    /** Whether run or submit planned it. A fit and a check are stored like studies, but on data that no plan describes. */
    public boolean isOfAStudy() {
        return commands.stream().allMatch(command -> command.startsWith("dsembench run"));
    }

    public boolean isOfAFit() {
        return definitions.values().stream().anyMatch(definition -> definition.startsWith(FIT_DEFINITION));
    }

    public List<Condition> conditions() {
        return cells.stream().map(Cell::condition).distinct().toList();
    }

    /** The number of planned runs. */
    public long runs() {
        return cells.stream().mapToLong(Cell::replicates).sum();
    }

    /**
     * Why runs of a later plan for the same experiment cannot be stored with this one's. Empty if they can.
     *
     * @param superseded selects the cells of this plan that give way to the later one
     */
    public List<String> conflicts(Plan later, Predicate<Cell> superseded) {
        List<String> lines = new ArrayList<>();
        compare("", unchangeable(), later.unchangeable(), lines);
        definitions.forEach((condition, stored) -> {
            String asked = later.definitions.getOrDefault(condition, stored);
            if (!asked.equals(stored)) {
                List<String> changes = Stream.concat(onlyIn(stored, asked, "was: "), onlyIn(asked, stored, "now: "))
                        .toList();
                lines.addAll(changes.isEmpty() ? List.of("the model's parts are in another order") : changes);
            }
        });
        IntStream.range(0, Math.min(files.size(), later.files.size()))
                .filter(i -> !files.get(i).checksum().equals(later.files.get(i).checksum()))
                .forEach(i -> lines.add("replicate %s had other data (%s) than %s has now"
                        .formatted(
                                i + 1, files.get(i).path(), later.files.get(i).path())));
        Map<RunKey, Cell> known = byFirstRun();
        for (Cell cell : later.cells) {
            Cell old = known.get(cell.run(1));
            if (old != null && !superseded.test(old)) {
                compare(
                        cell.sampler() + " at " + cell.condition() + ": ",
                        old.unchangeable(),
                        cell.unchangeable(),
                        lines);
            }
        }
        return lines.stream().distinct().toList();
    }

    /** The union with a later plan that does not conflict. A superseded cell becomes the later plan's, or is dropped. */
    public Plan with(Plan later, Predicate<Cell> superseded) {
        Map<RunKey, Cell> union = byFirstRun();
        Map<RunKey, Cell> added = later.byFirstRun();
        union.values().removeIf(cell -> superseded.test(cell) && !added.containsKey(cell.run(1)));
        added.forEach((key, cell) -> union.merge(
                key,
                cell,
                (old, asked) -> superseded.test(old)
                        ? asked
                        : old.withReplicates(Math.max(old.replicates(), asked.replicates()))));
        Map<String, String> defined = new LinkedHashMap<>(definitions);
        defined.putAll(later.definitions);
        List<String> all = Stream.concat(commands.stream(), later.commands.stream())
                .distinct()
                .toList();
        return new Plan(
                experiment,
                later.title,
                later.descriptor,
                defined,
                seed,
                quick,
                scale,
                all,
                List.copyOf(union.values()),
                pilot,
                Stream.concat(later.files.stream(), files.stream().skip(later.files.size()))
                        .toList());
    }

    /** Whether the two have the same cells, descriptor and data files. */
    public boolean asksTheSameAs(Plan other) {
        return cells.equals(other.cells) && descriptor.equals(other.descriptor) && files.equals(other.files);
    }

    /**
     * A digest of all that decides a cell's results. A run file with another digest counts as damaged, so stored studies
     * depend on every byte that goes into it: a new option may add to the text only when it is used.
     */
    public String fingerprint(Cell cell) {
        return Digest.of(unchangeable() + "\n" + cell.unchangeable() + "\n"
                + definitions.get(cell.condition().canonical()));
    }

    private Map<RunKey, Cell> byFirstRun() {
        Map<RunKey, Cell> map = new LinkedHashMap<>();
        cells.forEach(cell -> map.put(cell.run(1), cell));
        return map;
    }

    private Map<String, String> unchangeable() {
        Map<String, String> unchangeable = new TreeMap<>();
        unchangeable.put("--seed", Long.toString(seed));
        unchangeable.put("--quick", quick ? "on" : "off");
        unchangeable.put("--scale", Numbers.plain(scale));
        if (!files.isEmpty()) {
            unchangeable.put("--data", "given");
        }
        return unchangeable;
    }

    private static Stream<String> onlyIn(String text, String other, String prefix) {
        Set<String> others = other.lines().collect(Collectors.toSet());
        return text.lines().filter(line -> !others.contains(line)).map(line -> prefix + line);
    }

    private static void compare(
            String prefix, Map<String, String> stored, Map<String, String> asked, List<String> lines) {
        Set<String> names = new TreeSet<>(stored.keySet());
        names.addAll(asked.keySet());
        for (String name : names) {
            if (!Objects.equals(stored.get(name), asked.get(name))) {
                lines.add("%s%s was %s, is now %s"
                        .formatted(
                                prefix, name, stored.getOrDefault(name, "absent"), asked.getOrDefault(name, "absent")));
            }
        }
    }
}
