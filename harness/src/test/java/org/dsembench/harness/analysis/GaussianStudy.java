package org.dsembench.harness.analysis;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Checkpoint;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.JointSummary;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.Stopping;
import org.dsembench.samplers.diagnostics.Summary;

/** A study whose runs are independent draws of two parameters with standard normal posteriors, perhaps distorted. */
public final class GaussianStudy {
    /** Each draw costs one evaluation and this long, though samplers not called nuts end ten times as soon. */
    private static final double SECONDS_PER_DRAW = 1e-3;

    private static final List<String> NAMES = List.of("a", "b");

    private final Map<Cell, List<RunRecord>> runs = new LinkedHashMap<>();
    private final Random random = new Random(1);
    private final int replicates;
    private Condition condition = MadeUpRuns.SMALL;

    public GaussianStudy(int replicates) {
        this.replicates = replicates;
    }

    public GaussianStudy exact(String sampler, int draws) {
        return add(sampler, draws, 0, 1, health(draws));
    }

    /** What is added from here on has this condition. */
    public GaussianStudy at(Condition next) {
        condition = next;
        return this;
    }

    public GaussianStudy scaled(String sampler, int draws, double scale) {
        return add(sampler, draws, 0, scale, health(draws));
    }

    /** The first parameter's draws are shifted and scaled. */
    public GaussianStudy add(String sampler, int draws, double shift, double scale, Health health) {
        return add(cell(sampler, Role.COMPARED), draws, shift, scale, health);
    }

    public GaussianStudy reference(Role role, double shift, Health health) {
        return add(cell(role.label(), role), (int) health.essBulk(), shift, 1, health);
    }

    public GaussianStudy withReferences() {
        return reference(Role.REFERENCE, 0, health(20_000)).reference(Role.CONFIRMATION, 0, health(1000));
    }

    public static Health health(int draws) {
        return RecordParts.health(draws, draws, 1, 0, 0, 0);
    }

    public ExperimentRuns read(ReportSettings settings) {
        Plan plan = MadeUpRuns.plan("Toy", "", false, List.copyOf(runs.keySet()));
        return ExperimentRuns.read(plan, cell -> runs.get(cell).stream(), settings);
    }

    public ExperimentRuns read() {
        return read(ReportSettings.DEFAULT);
    }

    public static CellRuns cell(ExperimentRuns experiment, String sampler) {
        return experiment.cells().stream()
                .filter(cell -> cell.sampler().equals(sampler))
                .findFirst()
                .orElseThrow();
    }

    private Cell cell(String sampler, Role role) {
        return new Cell(
                "toy",
                condition,
                sampler,
                sampler,
                Map.of("warmup", 0.0, "draws", 1000.0),
                false,
                4,
                replicates,
                role,
                Stopping.FIXED,
                sampler);
    }

    private GaussianStudy add(Cell cell, int draws, double shift, double scale, Health health) {
        runs.put(
                cell,
                IntStream.rangeClosed(1, replicates)
                        .mapToObj(replicate -> {
                            double[][] values = new double[2][draws];
                            Arrays.setAll(values[0], i -> shift + scale * random.nextGaussian());
                            Arrays.setAll(values[1], i -> random.nextGaussian());
                            return run(cell.run(replicate), values, health);
                        })
                        .toList());
        return this;
    }

    private static RunRecord run(RunKey key, double[][] values, Health health) {
        int draws = values[0].length;
        List<Estimate> estimates = IntStream.range(0, 2)
                .mapToObj(q -> {
                    double sd = Math.sqrt(StatUtils.variance(values[q]));
                    double na = Double.NaN;
                    return new Estimate(
                            NAMES.get(q),
                            0,
                            new Summary(
                                    StatUtils.mean(values[q]),
                                    sd,
                                    3,
                                    na,
                                    na,
                                    na,
                                    na,
                                    na,
                                    sd / Math.sqrt(draws),
                                    sd / Math.sqrt(2 * draws),
                                    1.001,
                                    draws,
                                    2 * draws,
                                    false));
                })
                .toList();
        List<Checkpoint> checkpoints = IntStream.concat(
                        IntStream.iterate(4, n -> n < draws, n -> 2 * n), IntStream.of(draws))
                .mapToObj(n -> new Checkpoint(
                        n,
                        n * SECONDS_PER_DRAW,
                        n,
                        IntStream.range(0, 2)
                                .mapToObj(q -> Checkpoint.Moments.of(
                                        StatUtils.mean(values[q], 0, n),
                                        Math.sqrt(StatUtils.populationVariance(values[q], 0, n)),
                                        estimates.get(q).summary()))
                                .toList()))
                .toList();
        double seconds = draws * SECONDS_PER_DRAW / (key.sampler().startsWith("nuts") ? 1 : 10);
        return new RunRecord(
                key,
                Status.OK,
                "",
                1,
                draws,
                new Cost(seconds, seconds, seconds, draws, 0, 0),
                health,
                MadeUpRuns.MACHINE,
                "data",
                estimates,
                "",
                false,
                checkpoints,
                List.of(),
                List.of(),
                "",
                JointSummary.NONE);
    }
}
