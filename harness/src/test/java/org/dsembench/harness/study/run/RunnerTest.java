package org.dsembench.harness.study.run;

import static org.dsembench.harness.study.run.Studies.TINY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Seeds;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.plan.Forecast;
import org.dsembench.harness.study.plan.Forecaster;
import org.dsembench.harness.study.plan.Shard;
import org.dsembench.harness.study.store.Merger;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunnerTest {
    private static final Shard ALL = new Shard(1, 1);
    private static final Scheduler THREE = new Scheduler(3, Double.POSITIVE_INFINITY);

    @TempDir
    static Path straight;

    @TempDir
    Path folder;

    private static List<RunRecord> inOrder;

    @BeforeAll
    static void runStraightThrough() {
        inOrder = Studies.run(straight, TINY);
    }

    @Test
    void replicateOneEndsEverywhereBeforeReplicateTwoStarts() {
        assertEquals(
                List.of(1, 1, 1, 1, 2, 2, 2, 2),
                inOrder.stream().map(run -> run.key().replicate()).toList());
    }

    @Test
    void samplersShareTheirDataAndReplicatesAndConditionsDoNot() {
        Map<String, Set<List<Object>>> datasets = inOrder.stream()
                .collect(Collectors.groupingBy(
                        RunRecord::dataChecksum,
                        Collectors.mapping(
                                run -> List.of(run.key().condition(), run.key().replicate()), Collectors.toSet())));
        assertEquals(
                List.of(1, 1, 1, 1), datasets.values().stream().map(Set::size).toList());
    }

    @Test
    void aRecordHasTheTruthAndCountsFlagsOverAllChains() {
        RunRecord run = inOrder.get(0);
        assertEquals(
                Map.of("nu", 2.0, "tau_nu", 0.5),
                run.estimates().stream().collect(Collectors.toMap(Estimate::variable, Estimate::truth)));
        assertEquals(
                List.of(8L, 4L),
                List.of(run.health().divergences(), run.health().treeDepthHits()));
    }

    @Test
    void aChainsSeedIsTheDigestOfItsCoordinates() {
        // printf '7\n3\nchain 1\nN=50,T=100\nar1' | sha256sum
        RunKey run = new RunKey("ar1", Condition.of(Map.of("T", 100, "N", 50)), 3, "any");
        assertEquals(0x09f432f04b78c3d7L, Seeds.chain(7, run, Role.COMPARED, 1));
    }

    @Test
    void growingAStudyOnMoreThreadsChangesNoResult() {
        String small = TINY.replace("T: [4, 5]", "T: 5")
                .replace("replicates: 2", "replicates: 1")
                .replaceFirst("  first.*\n", "");
        assertEquals(1, Studies.run(folder, small).size());
        assertEquals(
                7,
                Studies.run(folder, Studies.plans(folder, TINY), ALL, THREE, false)
                        .size());
        assertEquals(Studies.results(straight), Studies.results(folder));
        assertEquals(List.of(), Studies.run(folder, "# only a comment\n" + TINY.replace("Tiny", "Renamed")));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "draws: 40|draws: 41|draws was 40, is now 41",
                "chains: 2|chains: 3|chains was 2, is now 3",
                "truth: 2.0|truth: 2.5|2.5",
                "normal(0, 5)|normal(0, 6)|6"
            })
    void aChangedSettingIsRefusedWithTheDifference(String before, String after, String shown) throws IOException {
        Map<Path, String> files = Studies.snapshot(straight);
        String message = assertThrows(InputException.class, () -> Studies.run(straight, TINY.replace(before, after)))
                .getMessage();
        assertTrue(message.replace(straight.toString(), "").contains(shown), message);
        assertEquals(files, Studies.snapshot(straight));
    }

    @Test
    void aChangedSeedOrAChangedModelUnderANewConditionIsRefused() {
        assertTrue(assertThrows(InputException.class, () -> Studies.plans(straight, "tiny", TINY, 2))
                .getMessage()
                .contains("--seed was 1, is now 2"));
        assertThrows(
                InputException.class,
                () -> Studies.plans(straight, TINY.replace("T: [4, 5]", "T: 9").replace("truth: 2.0", "truth: 3")));
    }

    @Test
    void failuresAreKeptUntilTheyAreRetried() {
        String faulty = TINY.replace("replicates: 2", "replicates: 1")
                .replace("draws: 40", "crash: 1")
                .replace("draws: 60", "pause_ms: 30");
        List<Plan> plans = Studies.plans(folder, faulty);
        Studies.run(folder, plans, ALL, new Scheduler(3, 0.01), false);
        assertTrue(Studies.records(folder).stream()
                .filter(run -> run.key().sampler().equals("second"))
                .allMatch(run -> run.status() == Status.TIMEOUT));
        assertEquals(List.of(), Studies.run(folder, plans, ALL, THREE, false));

        assertEquals(4, Studies.run(folder, plans, ALL, THREE, true).size());
        assertEquals(
                List.of(Status.FAILED, Status.OK, Status.FAILED, Status.OK),
                Studies.records(folder).stream().map(RunRecord::status).toList());
        assertEquals(2, Studies.run(folder, plans, ALL, THREE, true).size());
    }

    @Test
    void cutChangedMisplacedAndForeignFilesAreSetAsideAndRedone(@TempDir Path other) throws IOException {
        Studies.run(other, Studies.plans(other, "tiny", TINY, 2), ALL, THREE, false);
        List<RunKey> keys =
                Studies.run(folder, TINY).stream().map(RunRecord::key).toList();
        List<Path> files = keys.stream().map(Study.open(folder)::file).toList();
        byte[] whole = Files.readAllBytes(files.get(0));
        Files.write(files.get(0), Arrays.copyOf(whole, whole.length - 1));
        Files.write(files.get(1), new byte[0]);
        Files.writeString(files.get(2), "my notes, which are not a run file at all");
        Files.write(files.get(3), whole);
        Files.write(files.get(4), Files.readAllBytes(Study.open(other).file(keys.get(4))));
        byte[] flipped = Files.readAllBytes(files.get(5));
        flipped[flipped.length / 2] ^= 1;
        Files.write(files.get(5), flipped);

        assertEquals(
                keys.subList(0, 6),
                Studies.run(folder, TINY).stream().map(RunRecord::key).toList());
        assertEquals(Studies.results(straight), Studies.results(folder));
        assertEquals(6, Studies.snapshot(folder.resolve("set-aside")).size());
    }

    @Test
    void twoWritersOfTheSameRunsDoNoHarm() throws IOException {
        List<Plan> plans = Studies.plans(folder, TINY);
        Stream.generate(() -> CompletableFuture.runAsync(
                        () -> Studies.run(folder, plans, ALL, THREE, false), task -> new Thread(task).start()))
                .limit(3)
                .toList()
                .forEach(future -> future.join());
        assertEquals(Studies.results(straight), Studies.results(folder));
        assertEquals(8, Studies.snapshot(folder.resolve("runs")).size());
        assertFalse(Files.exists(folder.resolve("set-aside")));
    }

    @Test
    void shardsInSeparateFoldersMergeIntoTheWholeStudy() {
        List<Path> parts = List.of(folder.resolve("a"), folder.resolve("b"), folder.resolve("c"));
        List<Integer> sizes = IntStream.range(0, 3)
                .mapToObj(i -> Studies.run(
                                parts.get(i), Studies.plans(parts.get(i), TINY), new Shard(i + 1, 3), THREE, false)
                        .size())
                .toList();
        assertEquals(List.of(3, 3, 2), sizes);
        assertEquals(8, Merger.of(parts, folder.resolve("all")).merge().copied());
        assertEquals(Studies.results(straight), Studies.results(folder.resolve("all")));
        assertEquals(0, Merger.of(parts, folder.resolve("all")).merge().copied());
    }

    @Test
    void studiesOfDifferentDesignsDoNotMerge() {
        Path seed = folder.resolve("seed");
        Study.extend(seed, Studies.plans(seed, "tiny", TINY, 2));
        Path model = folder.resolve("model");
        Study.extend(
                model, Studies.plans(model, TINY.replace("T: [4, 5]", "T: 9").replace("truth: 2.0", "truth: 3")));
        for (Path other : List.of(seed, model)) {
            assertThrows(InputException.class, () -> Merger.of(List.of(straight, other), folder.resolve("all")));
            assertFalse(Files.exists(folder.resolve("all")));
        }
    }

    @Test
    void awkwardNamesAndLabelsStayInsideTheFolderAndReadBack() throws IOException {
        Path study = folder.resolve("a/b/c/study");
        for (String text : Studies.AWKWARD) {
            String descriptor = TINY.replace("Tiny", Studies.yaml(text)).replace("first", Studies.yaml(text));
            Studies.run(study, Studies.plans(study, text, descriptor, 1), new Shard(1, 8), THREE, false);
        }
        assertEquals(
                Studies.AWKWARD,
                Study.open(study).plans().stream().map(Plan::title).toList());
        assertEquals(
                Studies.AWKWARD,
                Studies.records(study).stream().map(run -> run.key().sampler()).toList());
        Studies.snapshot(folder)
                .keySet()
                .forEach(file ->
                        assertTrue(file.toString().matches("a/b/c/study(/\\w[\\w=,.-]*){2,5}"), file.toString()));
    }

    @Test
    void theDiskForecastIsNearTheRealSize() {
        List<Plan> plans = Studies.plans(folder, TINY.replace("draws: 40", "draws: 3000"));
        Study study = Study.preview(folder, plans);
        Cell cell = plans.get(0).cells().get(0);
        Forecast forecast = new Forecaster(new Workload(study, Samplers.installed(), Memory.KEPT_DRAWS, 1))
                .forecast(List.of(cell), 1)
                .get(cell);
        Studies.run(folder, plans, new Shard(1, 8), THREE, false);
        assertEquals(1, forecast.diskBytes() / study.file(cell.run(1)).toFile().length(), 0.5);
    }
}
