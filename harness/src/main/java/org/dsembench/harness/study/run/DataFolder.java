package org.dsembench.harness.study.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.DataChecksum;
import org.dsembench.harness.dataset.DataReader;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.dataset.checks.AmbiguousColumns;
import org.dsembench.harness.dataset.columns.DataSectionAdvice;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.columns.RowFilter;
import org.dsembench.harness.dataset.time.FilterTimes;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.NaturalOrder;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.DataFile;
import org.dsembench.samplers.model.Dataset;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A folder of the user's datasets, each of which is one replicate. They are read as the descriptor's {@code data} section
 * says, when the study is planned and again for each run. A study is made to be shared, so it keeps no copy of them.
 *
 * @param files the datasets in the order of their names, with 2 before 10
 * @param condition the design condition, with the largest N and the largest T among the files
 */
public record DataFolder(List<DataFile> files, Condition condition) {
    private static final Logger LOG = LoggerFactory.getLogger(DataFolder.class);

    private static final int WARNINGS_SHOWN = 10;

    /** Reads every file but hidden ones. Throws an {@link InputException} for the first that gives no dataset. */
    public static DataFolder of(Path folder, Experiment experiment, Map<String, Double> fixed) {
        Scenario scenario = onlyScenario(experiment, fixed);
        List<DataFile> files = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        int participants = 0;
        int occasions = 0;
        List<Path> paths = list(folder);
        requireFilterValues(experiment, paths);
        for (Path file : paths) {
            LabelledData input = read(scenario, file);
            new AmbiguousColumns(scenario, input.origin().rows()).refuseColumnsOfLatentVariables();
            files.add(new DataFile(file.toAbsolutePath().normalize().toString(), DataChecksum.of(input.data())));
            input.warnings().forEach(warning -> warnings.add(file + ": " + DataSectionAdvice.reword(warning.text())));
            participants = Math.max(participants, input.data().participants());
            occasions = Math.max(occasions, input.data().occasions());
            if (files.size() == 1) {
                input.understood().forEach(sentence -> LOG.info("{}", Escape.line(DataSectionAdvice.reword(sentence))));
            }
        }
        if (!warnings.isEmpty()) {
            LOG.warn("{}", ShortList.of(warnings.stream().map(Escape::line).toList(), WARNINGS_SHOWN, "\n  "));
        }
        return new DataFolder(files, scenario.resized(participants, occasions).condition());
    }

    /**
     * The part of a file's dataset that a scenario's model is fitted to. Throws an {@link InputException} unless the
     * file still gives the dataset that was planned for the descriptor's top-level model.
     */
    public static Dataset dataset(Scenario scenario, DataFile file) {
        Scenario topLevel = scenario.experiment().scenario(scenario.condition().fitting(""));
        return scenario.select(topLevel.model(), original(topLevel, file));
    }

    private static Dataset original(Scenario scenario, DataFile file) {
        if (!Files.exists(Path.of(file.path()))) {
            throw new InputException(file.path() + " does not exist, and a study keeps no copy of its users' data."
                    + " Give the folder that now holds the data files as --data.");
        }
        Dataset data = read(scenario, Path.of(file.path())).data();
        if (!DataChecksum.of(data).equals(file.checksum())) {
            throw new InputException(
                    file.path()
                            + " has changed since the study was planned, or an earlier version misread it. Restore it, or start a new study with --out.");
        }
        return data;
    }

    private static LabelledData read(Scenario scenario, Path file) {
        Experiment experiment = scenario.experiment();
        Mapping mapping = Mapping.forFolder(experiment.file(), experiment.data());
        return withRewordedErrors(
                () -> DataReader.read(mapping.read(file), mapping.forModelOf(scenario), scenario.model()));
    }

    /** Refuses a value in {@code where} that none of the files has. */
    private static void requireFilterValues(Experiment experiment, List<Path> files) {
        Mapping mapping = Mapping.forFolder(experiment.file(), experiment.data());
        if (!mapping.hasAny(MappingKey.WHERE)) {
            return;
        }
        Map<String, InputException> absent = absentFilterValues(mapping, files.get(0));
        for (int i = 1; i < files.size() && !absent.isEmpty(); i++) {
            absent.keySet().retainAll(absentFilterValues(mapping, files.get(i)).keySet());
        }
        if (!absent.isEmpty()) {
            throw new InputException(absent.values().iterator().next().getMessage() + " No other file has it either.");
        }
    }

    private static Map<String, InputException> absentFilterValues(Mapping mapping, Path file) {
        return withRewordedErrors(() -> {
            Map<String, InputException> absent = new LinkedHashMap<>();
            RowFilter.allOf(mapping.read(file), mapping, new FilterTimes())
                    .forEach(filter -> absent.putAll(filter.absentValues()));
            return absent;
        });
    }

    private static <T> T withRewordedErrors(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (InputException e) {
            throw new InputException(DataSectionAdvice.reword(String.valueOf(e.getMessage())), e);
        }
    }

    /** The design's other factors may decide the model or the true values, so each needs one value. */
    private static Scenario onlyScenario(Experiment experiment, Map<String, Double> fixed) {
        if (fixed.containsKey("N") || fixed.containsKey("T")) {
            throw new InputException("with --data, N and T come from the files; leave them out of --set");
        }
        Map<String, Double> sized = new HashMap<>(fixed);
        sized.putAll(Map.of("N", 2.0, "T", 2.0));
        List<Condition> conditions = experiment.conditions(sized);
        List<String> varying = experiment.factors().stream()
                .filter(factor -> conditions.stream()
                        .anyMatch(other ->
                                other.value(factor) != conditions.get(0).value(factor)))
                .toList();
        if (conditions.size() > 1) {
            throw new InputException(
                    "--data: all the files belong to one design condition, so give %s a value with --set"
                            .formatted(String.join(" and ", varying)));
        }
        return experiment.scenario(conditions.get(0));
    }

    private static List<Path> list(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new InputException("--data " + folder + (Files.exists(folder) ? " is a file" : " does not exist")
                    + "; expected a folder of datasets. 'fit' takes one file.");
        }
        try (Stream<Path> all = Files.list(folder)) {
            List<Path> files = NaturalOrder.sorted(all.filter(Files::isRegularFile)
                            .map(file -> String.valueOf(file.getFileName()))
                            .toList())
                    .stream()
                    .filter(name -> !name.startsWith("."))
                    .map(folder::resolve)
                    .toList();
            if (files.isEmpty()) {
                throw new InputException("--data " + folder + " holds no file");
            }
            return files;
        } catch (IOException e) {
            throw new InputException("cannot read the folder " + folder + ": " + e.getMessage(), e);
        }
    }
}
