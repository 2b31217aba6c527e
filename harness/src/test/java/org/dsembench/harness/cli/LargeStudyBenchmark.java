package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.plan.Request;
import org.dsembench.harness.study.store.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Times {@code status} and {@code report} on the paper's 48 cells with about 5,000 and 50,000 made-up runs, in a 1 GB heap.
 * It is no part of the tests: {@code mvn -Dquick test -Dtest=LargeStudyBenchmark}.
 */
class LargeStudyBenchmark {
    @TempDir
    Path folder;

    @Test
    void statusAndReportGrowInProportion() throws IOException {
        Path study = folder.resolve("study");
        int stored = 0;
        for (int replicates : List.of(105, 1042)) {
            Request request = new Request(
                    Experiment.loadAll(List.of("paper")),
                    Map.of(),
                    List.of(),
                    replicates,
                    Overrides.NONE,
                    false,
                    1,
                    "made up",
                    false,
                    false,
                    List.of(),
                    null);
            fill(Study.extend(study, request.plans(study, Samplers.installed())), stored + 1);
            stored = replicates;
            for (String command : List.of("status", "report")) {
                long start = System.nanoTime();
                Result result = Child.run(
                                folder,
                                "bash",
                                "-c",
                                "TIMEFORMAT='%U s user, %S s system'; time \"$@\"",
                                "-",
                                ThisMachine.java(),
                                "-Xmx1g",
                                "-XX:+UseSerialGC",
                                "-jar",
                                Child.jar(folder),
                                command,
                                study)
                        .expect(0);
                System.out.printf(
                        "%s, %d runs: %.1f s (%s)%n",
                        command,
                        48 * replicates,
                        (System.nanoTime() - start) / 1e9,
                        result.err().strip());
            }
            assertEquals(
                    48 * replicates + 1,
                    Files.readAllLines(study.resolve("runs.csv")).size());
        }
    }

    /** The files hold no draws, which neither command reads. */
    private static void fill(Study study, int firstReplicate) {
        Random random = new Random(firstReplicate);
        Machine machine = ThisMachine.describe();
        for (Plan plan : study.plans()) {
            for (Cell cell : plan.cells()) {
                Map<String, Double> truths = Experiment.load(plan.experiment())
                        .scenario(new Condition(cell.condition().factors()))
                        .truths();
                for (int replicate = firstReplicate; replicate <= cell.replicates(); replicate++) {
                    double ess = 1000 * Math.exp(random.nextGaussian());
                    double rhat = 1 + random.nextDouble() / 50;
                    List<Estimate> estimates = new ArrayList<>();
                    truths.forEach((name, truth) -> {
                        double mean = truth + random.nextGaussian() / 10;
                        estimates.add(new Estimate(
                                name,
                                truth,
                                RecordParts.summary(
                                        mean,
                                        random.nextDouble(),
                                        mean - 0.16,
                                        mean + 0.16,
                                        random.nextDouble() / 100,
                                        Double.NaN,
                                        rhat,
                                        ess * (1 + random.nextDouble()),
                                        ess * (1 + random.nextDouble()))));
                    });
                    double seconds = 5 + random.nextDouble();
                    Cost cost = RecordParts.cost(seconds, 4 * seconds, 4 * seconds, 100_000);
                    study.write(
                            RecordParts.run(
                                    cell.run(replicate),
                                    Status.OK,
                                    "",
                                    4,
                                    10_000,
                                    cost,
                                    RecordParts.health(ess, ess, rhat, 0, 0, 0),
                                    machine,
                                    "data" + replicate,
                                    estimates),
                            KeptDraws.NONE);
                }
            }
        }
    }
}
