package org.dsembench.harness.study.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.plan.Request;
import org.dsembench.harness.study.plan.Shard;
import org.dsembench.harness.study.store.Study;
import org.dsembench.samplers.diagnostics.Summary;

/** A tiny study for tests, and ways to run it without a report. */
public final class Studies {
    /** Two conditions, two samplers and two replicates. */
    public static final String TINY = """
            title: Tiny
            design: {N: 3, T: [4, 5]}
            replicates: 2
            chains: 2
            parameters:
              nu: {prior: "normal(0, 5)", truth: 2.0, participants: {prior: "half_cauchy(0, 2)", truth: 0.5}}
            indicators: [y1]
            between:
              - y1 = nu
            within:
              - y1 ~ normal(0, 1)
            samplers:
              first: {sampler: test-noise, draws: 40}
              second: {sampler: test-noise, draws: 60}
            """;

    /** Texts that mean something to a shell, a path, a spreadsheet, a page or a batch system. */
    public static final List<String> AWKWARD = List.of(
            "it's \"quoted\"",
            "two words",
            "$(touch planted)`touch planted`",
            "<script>alert(1)</script>",
            "=1+1",
            "../../up",
            "100%j %s \\n",
            "line\n#SBATCH --qos=x\n#$ -q x\r\nbreak",
            "Sørensen 😀");

    private Studies() {}

    public static List<Plan> plans(Path folder, String descriptor) {
        return plans(folder, "tiny", descriptor, 1);
    }

    public static List<Plan> plans(Path folder, String name, String descriptor, long seed) {
        Experiment experiment = Experiment.parse(name, "tiny.yaml", descriptor);
        return new Request(
                        List.of(experiment),
                        Map.of(),
                        List.of(),
                        null,
                        Overrides.NONE,
                        false,
                        seed,
                        "dsembench run",
                        false,
                        false,
                        List.of(),
                        null)
                .plans(folder, Samplers.installed());
    }

    /** Does what is missing on one thread, and returns the runs that it made. */
    public static List<RunRecord> run(Path folder, String descriptor) {
        return run(
                folder, plans(folder, descriptor), new Shard(1, 1), new Scheduler(1, Double.POSITIVE_INFINITY), false);
    }

    public static List<RunRecord> run(Path folder, List<Plan> plans, Shard shard, Scheduler scheduler, boolean retry) {
        Study study = Study.extend(folder, plans);
        List<RunRecord> made = Collections.synchronizedList(new ArrayList<>());
        new Runner(new Workload(study, Samplers.installed(), Memory.KEPT_DRAWS, scheduler.threads()), scheduler)
                .run(
                        MissingRuns.of(study, shard.of(PlannedRun.of(plans)), retry, true),
                        finishedRun -> made.add(finishedRun.run()));
        return made;
    }

    /** Makes one run, which is not stored. */
    public static FinishedRun run(Scheduler scheduler, ReadyRun readyRun) {
        List<FinishedRun> finishedRuns = new ArrayList<>();
        scheduler.run(List.of(readyRun).iterator(), started -> {}, finishedRuns::add);
        return finishedRuns.get(0);
    }

    public static List<RunRecord> records(Path folder) {
        Study study = Study.open(folder);
        return study.plans().stream()
                .flatMap(plan -> plan.cells().stream())
                .flatMap(study::records)
                .toList();
    }

    /** All of each stored run that does not depend on the clock, its kept draws included. */
    public static Map<RunKey, List<Object>> results(Path folder) {
        Study study = Study.open(folder);
        return records(folder).stream()
                .collect(Collectors.toMap(
                        RunRecord::key,
                        run -> List.of(
                                run.status(),
                                run.dataChecksum(),
                                run.cost().evaluations(),
                                run.health(),
                                run.estimates(),
                                Arrays.deepHashCode(
                                        study.draws(run).posterior().values().toArray()))));
    }

    /** Every file under a folder with its size and date, to show that nothing changed. */
    public static Map<Path, String> snapshot(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile)
                    .collect(Collectors.toMap(
                            folder::relativize,
                            file -> file.toFile().length() + " " + file.toFile().lastModified()));
        }
    }

    /** A YAML scalar that holds the text. */
    public static String yaml(String text) {
        return '"'
                + text.replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                + '"';
    }

    /** Fails unless the runs saw one dataset, mixed, and have the baseline's means within 4.5 standard errors. */
    public static void assertAgree(List<RunRecord> runs, String baseline) {
        RunRecord ours = runs.stream()
                .filter(run -> run.key().sampler().equals(baseline))
                .findFirst()
                .orElseThrow();
        for (RunRecord run : runs) {
            assertEquals(ours.dataChecksum(), run.dataChecksum());
            assertTrue(run.health().essBulk() > 30, run.key() + " " + run.health());
            for (int q = 0; q < ours.estimates().size(); q++) {
                Summary expected = ours.estimates().get(q).summary();
                Summary found = run.estimates().get(q).summary();
                assertEquals(
                        expected.mean(),
                        found.mean(),
                        4.5 * Math.hypot(expected.mcseMean(), found.mcseMean()),
                        run.key() + " " + run.estimates().get(q));
            }
        }
    }
}
