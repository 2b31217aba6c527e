package org.dsembench.harness.study.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.DataFile;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.Stopping;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** A {@link Plan} as YAML. The file's name ends in a digest of its text, so damage and edits are noticed. */
final class PlanFile {
    private PlanFile() {}

    /**
     * What one file holds.
     *
     * @param superseded the families whose cells in earlier files give way to this file's
     */
    record Contents(Plan plan, List<String> superseded) {}

    static Path write(Path folder, int number, Contents contents) {
        Plan plan = contents.plan();
        Map<String, Object> root = new LinkedHashMap<>();
        root.put("experiment", plan.experiment());
        root.put("title", plan.title());
        root.put("commands", new ArrayList<>(plan.commands()));
        root.put("seed", plan.seed());
        root.put("quick", plan.quick());
        root.put("scale", plan.scale());
        root.put("pilot", plan.pilot());
        if (!contents.superseded().isEmpty()) {
            root.put("replaces", new ArrayList<>(contents.superseded()));
        }
        root.put("cells", plan.cells().stream().map(PlanFile::toYaml).toList());
        root.put(
                "definitions",
                plan.definitions().entrySet().stream()
                        .map(entry -> definition(entry.getKey(), entry.getValue()))
                        .toList());
        if (!plan.files().isEmpty()) {
            root.put(
                    "files",
                    plan.files().stream()
                            .map(file -> new TreeMap<>(Map.of("path", file.path(), "checksum", file.checksum())))
                            .toList());
        }
        root.put("descriptor", plan.descriptor());
        String text = new Dump(DumpSettings.builder().setSplitLines(false).build()).dumpToString(root);
        Path file = folder.resolve(String.format(Locale.ROOT, "plan-%04d-%s.yaml", number, digest(text)));
        AtomicFile.write(file, text);
        return file;
    }

    /** Empty if the file has been withdrawn since its folder was listed. */
    static Optional<Contents> read(Path file) {
        try {
            String text = Files.readString(file);
            if (!file.toString().endsWith(digest(text) + ".yaml")) {
                throw new InputException(file + " was edited or damaged. Restore it, or remove it and repeat"
                        + " the command that started the study; the stored runs are kept.");
            }
            LoadSettings settings =
                    LoadSettings.builder().setCodePointLimit(Integer.MAX_VALUE).build();
            Map<?, ?> root = (Map<?, ?>) new Load(settings).loadFromString(text);
            String experiment = field(root, "experiment", String.class);
            Map<Condition, String> definitions = new LinkedHashMap<>();
            for (Object item : field(root, "definitions", List.class)) {
                definitions.put(factors((Map<?, ?>) item), field((Map<?, ?>) item, "text", String.class));
            }
            List<?> commands = field(root, "commands", List.class);
            List<?> replaced = optional(root, "replaces", List.class).orElse(List.of());
            List<?> files = optional(root, "files", List.class).orElse(List.of());
            List<?> cells = field(root, "cells", List.class);
            Plan plan = new Plan(
                    experiment,
                    field(root, "title", String.class),
                    field(root, "descriptor", String.class),
                    definitions,
                    field(root, "seed", Number.class).longValue(),
                    field(root, "quick", Boolean.class),
                    field(root, "scale", Number.class).doubleValue(),
                    commands.stream().map(String::valueOf).toList(),
                    cells.stream()
                            .map(cell -> toCell(experiment, (Map<?, ?>) cell))
                            .toList(),
                    // The first release kept the option only among the commands.
                    optional(root, "pilot", Boolean.class)
                            .orElseGet(
                                    () -> commands.stream().anyMatch(command -> (command + " ").contains(" --pilot "))),
                    files.stream()
                            .map(item -> (Map<?, ?>) item)
                            .map(item -> new DataFile(
                                    field(item, "path", String.class), field(item, "checksum", String.class)))
                            .toList());
            return Optional.of(
                    new Contents(plan, replaced.stream().map(String::valueOf).toList()));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw AtomicFile.refused("read", file, e);
        } catch (YamlEngineException | ClassCastException e) {
            throw new InputException(file + " is not a study's plan: " + e.getMessage(), e);
        }
    }

    /** Blind to line ends, which Git and editors on Windows change. */
    private static String digest(String text) {
        return Digest.of(text.replace("\r\n", "\n"));
    }

    private static Map<String, Object> toYaml(Condition condition) {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("factors", new LinkedHashMap<>(condition.factors()));
        if (!condition.fitted().isEmpty()) {
            map.put("fitted", condition.fitted());
        }
        return map;
    }

    private static Map<String, Object> toYaml(Cell cell) {
        Map<String, Object> map = toYaml(cell.condition());
        map.put("sampler", cell.sampler());
        map.put("algorithm", cell.algorithm());
        map.put("settings", new LinkedHashMap<>(cell.settings()));
        map.put("own_start", cell.ownStart());
        map.put("chains", cell.chains());
        map.put("replicates", cell.replicates());
        if (cell.role() != Role.COMPARED) {
            map.put("role", cell.role().name());
        }
        if (!cell.stopping().isFixed()) {
            map.put("stop_by", cell.stopping().measure().name());
            map.put("stop_at", cell.stopping().amount());
        }
        if (!cell.family().equals(cell.sampler())) {
            map.put("family", cell.family());
        }
        return map;
    }

    private static Map<String, Object> definition(Condition condition, String text) {
        Map<String, Object> map = toYaml(condition);
        map.put("text", text);
        return map;
    }

    private static Cell toCell(String experiment, Map<?, ?> map) {
        return new Cell(
                experiment,
                factors(map),
                field(map, "sampler", String.class),
                field(map, "algorithm", String.class),
                numbers(field(map, "settings", Map.class)),
                field(map, "own_start", Boolean.class),
                field(map, "chains", Integer.class),
                field(map, "replicates", Integer.class),
                optional(map, "role", String.class).map(Role::valueOf).orElse(Role.COMPARED),
                optional(map, "stop_by", String.class)
                        .map(measure -> new Stopping(
                                Stopping.Measure.valueOf(measure),
                                field(map, "stop_at", Number.class).doubleValue()))
                        .orElse(Stopping.FIXED),
                optional(map, "family", String.class).orElse(field(map, "sampler", String.class)));
    }

    private static Condition factors(Map<?, ?> map) {
        return new Condition(
                numbers(field(map, "factors", Map.class)),
                optional(map, "fitted", String.class).orElse(""));
    }

    private static Map<String, Double> numbers(Map<?, ?> map) {
        Map<String, Double> numbers = new LinkedHashMap<>();
        map.forEach((name, value) -> numbers.put((String) name, ((Number) value).doubleValue()));
        return numbers;
    }

    private static <T> T field(Map<?, ?> map, String name, Class<T> type) {
        return optional(map, name, type).orElseThrow(() -> new YamlEngineException("it has no " + name));
    }

    private static <T> Optional<T> optional(Map<?, ?> map, String name, Class<T> type) {
        return Optional.ofNullable(map.get(name)).map(type::cast);
    }
}
