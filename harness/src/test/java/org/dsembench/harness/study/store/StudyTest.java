package org.dsembench.harness.study.store;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.FitData;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.PersonDraws;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.Stopping;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.harness.study.store.hdf5.Hdf5Writer;
import org.dsembench.harness.study.store.hdf5.InferenceData;
import org.dsembench.harness.study.store.hdf5.JavaHdf5Writer;
import org.dsembench.harness.study.store.hdf5.NativeHdf5Writer;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.predictive.IntegratedLikelihood;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StudyTest {
    static final Cell CELL = new Cell(
            "e",
            Condition.of(Map.of("N", 5)),
            "s",
            "s",
            Map.of("draws", 3.0),
            false,
            2,
            1,
            Role.COMPARED,
            Stopping.FIXED,
            "s");
    static final Plan PLAN = plan("title: e\n");
    static final List<String> VARIABLES = List.of(
            "nu",
            "phi[1,1]",
            "phi[2,1]",
            "phi[1,2]",
            "phi[2,2]",
            "lambda[2]",
            "lambda[3]",
            "rho[1,2]",
            "rho[1,3]",
            "rho[2,3]",
            "draw",
            "psi",
            "psi[1]",
            "a/b");

    /** Two chains of three draws of two people. */
    private static final double[][] BY_PERSON = {{1, 2, 3, 4, 5, 6}, {7, 8, 9, 10, 11, 12}};

    @TempDir
    Path folder;

    static Plan plan(String text) {
        return new Plan(
                "e",
                text,
                text,
                Map.of(CELL.condition().canonical(), text),
                Long.MIN_VALUE,
                false,
                0.05,
                List.of(text),
                List.of(CELL),
                false,
                List.of());
    }

    static RunRecord run(Status status) {
        List<Estimate> estimates = VARIABLES.stream()
                .map(name ->
                        new Estimate(name, Double.NaN, new Summary(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, true)))
                .toList();
        return RecordParts.run(
                CELL.run(1),
                status,
                "ø 😀\n",
                2,
                30,
                RecordParts.cost(1, 2, 3, 4),
                new Health(5, 6, 7, 8, 9, 10, Health.Kind.WEIGHTED, 11, 12),
                new Machine("cpu", "jvm", 256, "1"),
                "abc",
                estimates);
    }

    /** The value of variable v in chain c at kept draw d is 100 v + 10 c + d. */
    static KeptDraws draws() {
        Map<String, double[][]> posterior = new LinkedHashMap<>();
        for (String name : VARIABLES) {
            double v = 100 * posterior.size();
            posterior.put(name, new double[][] {{v, v + 1, v + 2}, {v + 10, v + 11, v + 12}});
        }
        return new KeptDraws(
                10,
                posterior,
                new TreeMap<>(Map.of(
                        "diverging",
                        new double[][] {{0, 1, 0}, {0, 0, 1}},
                        "accept[1]",
                        new double[][] {{1, 2, 3}, {4, 5, 6}},
                        "accept[3]",
                        new double[][] {{2, 3, 4}, {5, 6, 7}},
                        "jump[1,2]",
                        new double[][] {{3, 4, 5}, {6, 7, 8}},
                        "jump[2,1]",
                        new double[][] {{4, 5, 6}, {7, 8, 9}},
                        "chain",
                        new double[][] {{5, 6, 7}, {8, 9, 1}},
                        "größe in %[2]",
                        new double[][] {{6, 7, 8}, {9, 1, 2}},
                        "lp",
                        new double[][] {{-1.5, -2, -3}, {-4, -5, -6}},
                        "n_steps",
                        new double[][] {{1, 3, 7}, {15, 31, 1023}})),
                Optional.of(new PersonDraws(
                        List.of("ø 😀", "7"), new KeptDraws(10, posterior, Map.of()), Map.of("person", BY_PERSON))),
                Optional.of(new FitData(
                        List.of("ø 😀", "7"),
                        Map.of("time", new double[][] {{1, 2, 3}, {4, Double.NaN, 6}}),
                        List.of(new FitData.Source("größe", 3, 0.1)),
                        Map.of("id", new double[][] {{30}, {40}}, "x", new double[][] {{7, 8, 9}, {1, 2, 3}}),
                        BitSet.valueOf(new long[] {0b100}),
                        Optional.of(new IntegratedLikelihood(BY_PERSON, 0.25)))));
    }

    static Study store(Path folder, Hdf5Writer writer) {
        return store(folder, writer, draws());
    }

    private static Study store(Path folder, Hdf5Writer writer, KeptDraws draws) {
        Study study = Study.extend(folder, List.of(PLAN));
        RunFile.write(
                study.file(CELL.run(1)),
                writer.image(InferenceData.groups(run(Status.OK), draws)),
                run(Status.OK),
                PLAN.fingerprint(CELL));
        return study;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRunReadsBackAsItWasWrittenByEitherLibrary(boolean pureJava) {
        Study study = store(folder, pureJava ? new JavaHdf5Writer() : Hdf5Writer.forThisMachine());
        assertEquals(List.of(run(Status.OK)), study.records(CELL).toList());
        KeptDraws read = study.draws(run(Status.OK));
        assertEquals(10, read.thinning());
        assertEquals(VARIABLES, List.copyOf(read.posterior().keySet()));
        assertEquals(draws().statistics().keySet(), read.statistics().keySet());
        assertArrayEquals(
                draws().posterior().values().toArray(),
                read.posterior().values().toArray());
        assertArrayEquals(
                draws().statistics().values().toArray(),
                read.statistics().values().toArray());
        PersonDraws people = read.people().orElseThrow();
        assertEquals(List.of("ø 😀", "7"), people.ids());
        assertArrayEquals(BY_PERSON, people.effects().get("person"));
        FitData written = draws().data().orElseThrow();
        FitData data = read.data().orElseThrow();
        assertArrayEquals(written.responses().get("time"), data.responses().get("time"));
        assertArrayEquals(written.covariates().get("id"), data.covariates().get("id"));
        assertArrayEquals(written.covariates().get("x"), data.covariates().get("x"));
        assertEquals(written.sources(), data.sources());
        assertEquals(written.breaks(), data.breaks());
        assertArrayEquals(BY_PERSON, data.likelihood().orElseThrow().logValues());
        assertEquals(0.25, data.likelihood().orElseThrow().variance());
    }

    @Test
    void aFitsFileMayLackTheResponses() {
        FitData ids = new FitData(List.of("a", "b"), Map.of(), List.of(), Map.of(), new BitSet(), Optional.empty());
        Study study = store(folder, new JavaHdf5Writer(), draws().withData(ids));
        assertEquals(Optional.of(ids), study.draws(run(Status.OK)).data());
    }

    @Test
    void linuxOnX86UsesTheHdfGroupsLibrary() {
        assumeTrue(System.getProperty("os.name").equals("Linux")
                && System.getProperty("os.arch").equals("amd64"));
        assertTrue(NativeHdf5Writer.available());
    }

    @Test
    void aFileCutAnywhereIsDamaged() throws IOException {
        Study study = store(folder, Hdf5Writer.forThisMachine());
        try (RandomAccessFile file =
                new RandomAccessFile(study.file(CELL.run(1)).toFile(), "rw")) {
            for (long length = file.length() - 1; length >= 0; length -= length < 40 || length % 512 < 40 ? 1 : 97) {
                file.setLength(length);
                assertTrue(study.find(CELL.run(1)) instanceof StoredRun.Damaged, "at " + length);
            }
        }
    }

    @Test
    void aLateFailureDoesNotReplaceASuccess() {
        Study study = store(folder, Hdf5Writer.forThisMachine());
        study.write(run(Status.TIMEOUT), KeptDraws.NONE);
        assertTrue(study.find(CELL.run(1)).isOk());
    }

    @Test
    void aNewerFormatIsRefusedAndLeftAlone() throws IOException {
        Study study = store(folder, Hdf5Writer.forThisMachine());
        byte[] bytes = Files.readAllBytes(study.file(CELL.run(1)));
        bytes[bytes.length - 9] = StudyPaths.FORMAT + 1;
        Files.write(study.file(CELL.run(1)), bytes);
        assertTrue(assertThrows(InputException.class, () -> study.find(CELL.run(1)))
                .getMessage()
                .contains("newer"));

        Files.writeString(folder.resolve("study/format"), "dsembench study, format 4\n");
        Map<Path, String> before = Studies.snapshot(folder);
        assertTrue(assertThrows(InputException.class, () -> Study.extend(folder, List.of(PLAN)))
                .getMessage()
                .contains("format 4"));
        assertEquals(before, Studies.snapshot(folder));
    }

    @Test
    void rivalPlansMadeAtOnceNeverLeaveAStudyThatCannotBeOpened() {
        for (int round = 0; round < 20; round++) {
            Path study = folder.resolve("round" + round);
            long accepted = Stream.of("one model", "another")
                    .map(text -> CompletableFuture.supplyAsync(
                            () -> Study.extend(study, List.of(plan(text))), task -> new Thread(task).start()))
                    .toList()
                    .stream()
                    .filter(attempt ->
                            attempt.handle((made, refusal) -> refusal == null).join())
                    .count();
            assertTrue(accepted <= 1);
            assertEquals(accepted, Study.preview(study, List.of()).plans().size());
        }
    }

    @Test
    void anEditedPlanIsRefused() throws IOException {
        Study.extend(folder, List.of(PLAN));
        Path file = new StudyPaths(folder).planFiles().get(0);
        Files.writeString(file, Files.readString(file).replace("chains: 2", "chains: 3"));
        assertTrue(assertThrows(InputException.class, () -> Study.open(folder))
                .getMessage()
                .contains(file.toString()));
    }

    @Test
    void aPlanKeepsAnyText() {
        List<String> pieces = List.of(
                "a", " ", "\n", "\r", "\r\n", "\t", "#", ": ", "- ", "'", "\"", "\\", "---", "1", "null", "${HOME}",
                "\u0085", "\u2028", "\ufeff", "\0", "😀", "|");
        Random random = new Random(1);
        for (int i = 0; i < 150; i++) {
            Plan plan = plan(random.ints(random.nextInt(i < 140 ? 6 : 3000), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining()));
            assertEquals(
                    List.of(plan),
                    Study.extend(folder.resolve("p" + i), List.of(plan)).plans());
        }
    }

    @Property(seed = "1", tries = 300)
    void aFileNameIsPlainAndDiffersForTextsThatDifferInCase(@ForAll String text) {
        assertTrue(FileNames.of(text).matches("[\\w-][\\w.-]{0,59}"), FileNames.of(text));
        assertFalse(FileNames.of(text + "a").equalsIgnoreCase(FileNames.of(text + "A")));
    }
}
