package org.dsembench.harness.study.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.study.Definitions;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.RunRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The folders under {@code earlier-defaults} hold the plans that commit dcdfac2 stored for the descriptors beside them,
 * each of which leans on defaults that have changed. Never make them again. The checksums here are those of that commit's
 * runs.
 */
class EarlierDefaultsTest {
    @TempDir
    Path home;

    @BeforeEach
    void copyTheStoredPlans() throws IOException {
        FileUtils.copyDirectory(Path.of("src/test/resources/earlier-defaults").toFile(), home.toFile());
    }

    @ParameterizedTest
    @CsvSource({"simulated, stationary", "simulated, factor", "files-study, files"})
    void aStoredDescriptorStillStatesItsStoredModel(String study, String experiment) {
        Plan plan = plan(study, experiment);
        assertEquals(plan.definitions(), Definitions.under(Definitions.experiment(plan), plan.conditions()));
    }

    @Test
    void storedDescriptorsSimulateTheSameData() throws IOException {
        for (String experiment : List.of("stationary", "factor")) {
            Files.writeString(
                    descriptor(experiment), plan("simulated", experiment).descriptor());
        }
        run("simulated", descriptor("stationary"), descriptor("factor")).expect(0);
        assertEquals(
                List.of(
                        "7c11b5ff0584a49d",
                        "fe0baedb4dbf4389",
                        "fe0baedb4dbf4389",
                        "176dd754818d9464",
                        "46bb1e99da4c3cb9"),
                checksums("simulated"));
    }

    @Test
    void aStoredDescriptorReadsTheSameDataFromItsFiles() throws IOException {
        Files.writeString(descriptor("files"), plan("files-study", "files").descriptor());
        run("files-study", descriptor("files"), "--data", home.resolve("files")).expect(0);
        assertEquals(List.of("9f2cb4ec141c4f4d"), checksums("files-study"));
    }

    @Test
    void anUneditedDescriptorIsToldWhatToAdd() throws IOException {
        run("simulated", descriptor("factor")).expect(2, "'simulate_nights: false'");
        edit("factor", "{design", "{simulate_nights: false, design");
        run("simulated", descriptor("factor")).expect(2, "- zero    # under initial\n  restart: initial\n");
        edit("factor", " initial: [", " restart: initial, initial: [zero, ");
        run("simulated", descriptor("factor")).expect(0);
    }

    @Test
    void anUneditedDescriptorOfFilesIsToldWhatToAdd() throws IOException {
        Object[] words = {descriptor("files"), "--data", home.resolve("files")};
        run("files-study", words).expect(2, "align");
        edit("files", "fill: 0", "fill: 0, align: common");
        edit("files", "{level: within}", "{level: within, known: true}");
        run("files-study", words).expect(2, "initial: zero\n  restart: initial\n  night: none    # under data\n");
        edit("files", "data: {", "initial: zero\nrestart: initial\ndata: {night: none, ");
        run("files-study", words).expect(0);
    }

    @Test
    void commentsAndUnchangedSectionsStayAsTheyWereWritten() {
        String text = "# A comment.\nwithin: [y1 = 1]   # Another.\ninitial:\n  # A third.\n  - y1 = 0\n";
        String upgraded = Format2Descriptor.upgrade(text, false);
        assertTrue(upgraded.startsWith("# A comment.\nwithin: [y1 = 1]   # Another.\ninitial:"), upgraded);
        assertTrue(upgraded.contains("# A third."), upgraded);
        assertEquals(upgraded, Format2Descriptor.upgrade(upgraded, false));
    }

    private Plan plan(String study, String experiment) {
        return Study.open(home.resolve(study)).plans().stream()
                .filter(plan -> plan.experiment().equals(experiment))
                .findFirst()
                .orElseThrow();
    }

    private Path descriptor(String experiment) {
        return home.resolve(experiment + ".yaml");
    }

    private void edit(String experiment, String text, String replacement) throws IOException {
        Files.writeString(
                descriptor(experiment), Files.readString(descriptor(experiment)).replace(text, replacement));
    }

    private Result run(String study, Object... words) {
        String options = "--sampler gibbs --chains 1 --warmup 20 --draws 20 --replicates 1 --no-report --out";
        return Result.of(Stream.of(
                        Stream.of("run"),
                        Stream.of(words),
                        Stream.of(options.split(" ")),
                        Stream.of(home.resolve(study)))
                .flatMap(part -> part)
                .toArray());
    }

    private List<String> checksums(String name) {
        Study study = Study.open(home.resolve(name));
        return study.cells().stream()
                .flatMap(study::records)
                .map(RunRecord::dataChecksum)
                .toList();
    }
}
