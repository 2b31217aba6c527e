package org.dsembench.harness.report.page;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.Stopping;
import org.dsembench.harness.study.store.Study;

/** Stored studies with chosen results, made without sampling. */
public final class MadeUpRuns {
    public static final String HOSTILE = "=1+1 \"q\" <script>alert(1)</script> $(x) ../50% \\input{a}|\nnext";
    public static final Condition SMALL = new Condition(new TreeMap<>(Map.of("N", 50.0, "T", 50.0)));
    public static final Machine MACHINE = new Machine("Some CPU", "Some JVM 17", 256, "1.0");

    private MadeUpRuns() {}

    public static Cell cell(
            String experiment, Condition factors, String sampler, double warmup, double draws, int replicates) {
        return new Cell(
                experiment,
                factors,
                sampler,
                sampler,
                Map.of("warmup", warmup, "draws", draws),
                false,
                4,
                replicates,
                Role.COMPARED,
                Stopping.FIXED,
                sampler);
    }

    public static Plan plan(String title, String descriptor, boolean quick, List<Cell> cells) {
        String name = cells.get(0).experiment();
        return new Plan(
                name,
                title,
                descriptor,
                Map.of(),
                1,
                quick,
                1,
                List.of("dsembench run " + name),
                cells,
                false,
                List.of());
    }

    /** A finished run, whose tail-ESS is twice its bulk-ESS. A tenth of its cost is warm-up. */
    public static RunRecord ok(
            RunKey key, double ess, double minutes, long evaluations, double rhat, List<Estimate> estimates) {
        Cost cost = new Cost(60 * minutes, 240 * minutes, 240 * minutes, evaluations, 24 * minutes, evaluations / 10.0);
        return RecordParts.run(
                key,
                Status.OK,
                "",
                4,
                1000,
                cost,
                RecordParts.health(ess, 2 * ess, rhat, 0, 0, 0),
                MACHINE,
                "data",
                estimates);
    }

    public static RunRecord with(RunRecord run, Status status, String reason, Health health, Machine machine) {
        List<Estimate> estimates = status == Status.OK ? run.estimates() : List.of();
        return RecordParts.run(run.key(), status, reason, 4, 1000, run.cost(), health, machine, "data", estimates);
    }

    /** Its 90% interval reaches one SD each way. */
    public static Estimate estimate(String name, double truth, double mean, double sd, double ess) {
        return new Estimate(
                name,
                truth,
                RecordParts.summary(
                        mean, sd, mean - sd, mean + sd, sd / Math.sqrt(ess), Double.NaN, 1.001, ess, 2 * ess));
    }

    /** Judges the runs of some cells as one experiment, without storing them. */
    public static ExperimentRuns read(String descriptor, Map<Cell, List<RunRecord>> runs) {
        return ExperimentRuns.read(
                plan("", descriptor, false, List.copyOf(runs.keySet())),
                cell -> runs.get(cell).stream(),
                ReportSettings.DEFAULT);
    }

    /** Stores plausible results for every planned run, a few of them unconverged, stuck, failed or timed out. */
    public static void fill(Path folder, List<Plan> plans, Function<Cell, List<String>> parameters) {
        Study study = Study.extend(folder, plans);
        Random random = new Random(1);
        for (Plan plan : plans) {
            for (Cell cell : plan.cells()) {
                List<String> names = parameters.apply(cell);
                double typical =
                        300 * Math.pow(2.2, Math.floorMod(cell.sampler().hashCode(), 5));
                for (int replicate = 1; replicate <= cell.replicates(); replicate++) {
                    study.write(plausible(cell.run(replicate), names, typical, random), KeptDraws.NONE);
                }
            }
        }
    }

    private static RunRecord plausible(RunKey key, List<String> names, double typical, Random random) {
        double ess = typical * Math.exp(0.3 * random.nextGaussian());
        Random data = new Random(7919L * key.replicate() + key.condition().hashCode());
        List<Estimate> estimates = names.stream()
                .map(name -> estimate(
                        name,
                        0.5,
                        0.5 + 0.06 * data.nextGaussian() + 0.1 * random.nextGaussian() / Math.sqrt(ess),
                        0.1 * (1 + random.nextGaussian() / Math.sqrt(2 * ess)),
                        ess * (1 + Math.floorMod(name.hashCode(), 7))))
                .toList();
        double minutes = 2e-5
                * key.condition().factors().get("N")
                * key.condition().factors().get("T")
                * (1 + random.nextDouble());
        RunRecord run = ok(key, ess, minutes, 700_000, 1 + 3 * Math.exp(0.5 * random.nextGaussian()) / ess, estimates);
        return switch (random.nextInt(100)) {
            case 0 -> with(run, Status.FAILED, "no finite density in 100 tries", Health.UNKNOWN, MACHINE);
            case 1 -> with(run, Status.TIMEOUT, "over the limit of 10 minutes", Health.UNKNOWN, MACHINE);
            case 2 ->
                with(run, Status.OK, "", RecordParts.health(Double.NaN, Double.NaN, Double.NaN, 900, 0, 1), MACHINE);
            case 3, 4, 5, 6 -> with(run, Status.OK, "", RecordParts.health(ess, ess, 1.002, 7, 40, 0), MACHINE);
            default -> run;
        };
    }
}
