package org.dsembench.harness.study.plan;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.Stopping;
import org.dsembench.harness.study.run.ActiveRun;
import org.dsembench.harness.study.run.FinishedRun;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.run.Workload;
import org.dsembench.harness.study.store.StoredRun;
import org.dsembench.harness.study.store.Study;
import org.dsembench.samplers.diagnostics.Summariser;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Estimates the cost of a cell's runs from those already stored. If there are none, it times a short trial run. */
public final class Forecaster {
    private static final Logger LOG = LoggerFactory.getLogger(Forecaster.class);

    /** The shortest warm-up in which NUTS still has its usual windows, and so finds its usual step size. */
    private static final int TRIAL_WARMUP = 200;

    private static final int TRIAL_DRAWS = 200;
    private static final int STORED_RUNS_READ = 20;

    /** The time limit of a trial. A trial that reaches it gives only a lower bound on the cost. */
    private static final double TRIAL_SECONDS = 60;

    /** The bytes that HDF5's own structures take in a run file, measured on the paper's models. */
    private static final int FILE_BYTES = 8_000;

    private static final int BYTES_PER_ARRAY = 500;

    private final Study study;
    private final Workload workload;
    private final double diagnosticSecondsPerValue = timeDiagnostics();

    /**
     * A short run of one chain.
     *
     * @param sharedWarmup whether the chains share most of their warm-up. Such a warm-up ends by itself, mostly within
     *     a trial's, so a longer limit adds no cost.
     */
    private record Trial(FinishedRun finished, boolean sharedWarmup) {
        static Trial of(FinishedRun finished, ActiveRun run) {
            long shared = run.progress().map(all -> all.shared().evaluations()).orElse(0L);
            return new Trial(
                    finished, 2.0 * (double) shared > finished.run().cost().warmupEvaluations());
        }
    }

    public Forecaster(Workload workload) {
        this.study = workload.study();
        this.workload = workload;
    }

    /** A forecast for each cell, in their order. Throws an {@link InputException} if a sampler fails its trial. */
    public Map<Cell, Forecast> forecast(List<Cell> cells, int threads) {
        Map<RunKey, Forecast> known = new HashMap<>();
        cells.forEach(cell -> fromStore(cell).ifPresent(forecast -> known.put(cell.run(1), forecast)));
        List<Cell> untried =
                cells.stream().filter(cell -> !known.containsKey(cell.run(1))).toList();
        Map<RunKey, ActiveRun> active = new ConcurrentHashMap<>();
        Map<RunKey, Trial> trials = new ConcurrentHashMap<>();
        if (!untried.isEmpty()) {
            LOG.info(
                    "Timing a short trial of {} to estimate the cost.",
                    untried.size() == 1 ? "1 run" : untried.size() + " runs");
            workload.requireMemory(untried.stream().map(Forecaster::shortened).toList());
            new Scheduler(threads, TRIAL_SECONDS)
                    .run(
                            untried.stream()
                                    .map(cell -> workload.ready(new PlannedRun(shortened(cell), 1)))
                                    .iterator(),
                            started -> active.put(started.readyRun().key(), started),
                            finished -> trials.put(
                                    finished.run().key(),
                                    Trial.of(
                                            finished,
                                            Objects.requireNonNull(
                                                    active.remove(finished.run().key())))));
        }
        Map<Cell, Forecast> forecasts = new LinkedHashMap<>();
        for (Cell cell : cells) {
            Trial trial = trials.get(cell.run(1));
            forecasts.put(
                    cell, trial == null ? Objects.requireNonNull(known.get(cell.run(1))) : fromTrial(cell, trial));
        }
        return forecasts;
    }

    /** A forecast from the cell's run files. A packed summary is not used: it has no file size, and is often from another machine. */
    private Optional<Forecast> fromStore(Cell cell) {
        List<RunRecord> runs = study.storedRuns(cell)
                .filter(StoredRun::isOk)
                .map(found -> ((StoredRun.Stored) found).run())
                .filter(study::hasFile)
                .limit(STORED_RUNS_READ)
                .toList();
        if (runs.isEmpty()) {
            return Optional.empty();
        }
        double chainSeconds = runs.stream()
                        .mapToDouble(run -> run.cost().cpuSeconds() / run.chains())
                        .sum()
                / runs.size();
        double bytes = (double) study.file(runs.get(0).key()).toFile().length();
        return Optional.of(forecast(
                cell, chainSeconds, 0, bytes, runs.size() == 1 ? "1 stored run" : runs.size() + " stored runs"));
    }

    private Forecast fromTrial(Cell cell, Trial trial) {
        RunRecord run = trial.finished.run();
        if (run.status() == Status.FAILED) {
            throw new InputException("the trial of " + run.key() + " failed: " + run.reason());
        }
        Map<String, double[]> statistics = trial.finished.chains().isEmpty()
                ? Map.of()
                : trial.finished.chains().get(0).statistics();
        double seconds = run.cost().cpuSeconds();
        double trialIterations = iterations(shortened(cell));
        double sharedSeconds = trial.sharedWarmup ? run.cost().warmupSeconds() : 0;
        double perIteration = trial.sharedWarmup ? (seconds - sharedSeconds) / run.draws() : seconds / trialIterations;
        // NUTS's first iterations are much longer than its later ones, so count the later ones' own gradients.
        double[] steps = statistics.get("n_steps");
        if (steps != null && run.cost().evaluations() > 0) {
            perIteration = seconds
                    / (double) run.cost().evaluations()
                    * Arrays.stream(steps).average().orElse(0);
        }
        double moreIterations = trial.sharedWarmup ? cell.draws() - run.draws() : iterations(cell) - trialIterations;
        double planned = seconds + perIteration * moreIterations;
        Stopping rule = cell.stopping();
        double chainSeconds = switch (rule.measure()) {
            case DRAWS -> planned;
            case CPU_SECONDS -> rule.amount() / cell.chains();
            case EVALUATIONS ->
                rule.amount()
                        / cell.chains()
                        * seconds
                        / (double) Math.max(1, run.cost().evaluations());
            case ESS, RELIABLE_ESS -> {
                // An ESS from so short a chain is rough, and one that is undefined counts as a single draw.
                double ess = Math.min(run.health().essBulk(), run.health().essTail());
                double draws = run.draws() * rule.amount() / cell.chains() / (ess > 1 ? ess : 1);
                yield planned + perIteration * Math.max(0, draws - cell.draws());
            }
        };
        String basis = rule.measure() == Stopping.Measure.ESS ? "trial; its ESS is rough" : "trial";
        return forecast(
                cell,
                chainSeconds,
                rule.isBudget() ? 0 : sharedSeconds,
                fileBytes(cell, statistics.size()),
                run.status() == Status.OK ? basis : "at least; the trial was cut short");
    }

    private double fileBytes(Cell cell, int statistics) {
        int arrays = workload.source().model(cell).reported().size() + statistics;
        int draws = (int) cell.setting("draws");
        int kept = workload.limits().keptDraws() == 0
                ? 0
                : (draws - 1) / KeptDraws.thinningFor(draws, workload.limits().keptDraws()) + 1;
        return FILE_BYTES + arrays * (BYTES_PER_ARRAY + 8.0 * cell.chains() * kept) + 16.0 * kept;
    }

    /** A run's cost, given that of one chain. Of that, {@code sharedSeconds} are spent only once for all chains. */
    private Forecast forecast(Cell cell, double chainSeconds, double sharedSeconds, double bytes, String basis) {
        double values =
                cell.setting("draws") * workload.source().model(cell).reported().size();
        double ownSeconds = chainSeconds - sharedSeconds + values * diagnosticSecondsPerValue;
        return new Forecast(chainSeconds, sharedSeconds + cell.chains() * ownSeconds, bytes, basis);
    }

    private static Cell shortened(Cell cell) {
        Map<String, Double> settings = new LinkedHashMap<>(cell.settings());
        settings.computeIfPresent("warmup", (name, value) -> Math.min(value, TRIAL_WARMUP));
        settings.computeIfPresent("burnin", (name, value) -> 0.0);
        settings.computeIfPresent(
                "draws",
                (name, value) -> Math.min(value, Math.max(TRIAL_DRAWS, Math.min(2000, Math.rint(value / 100)))));
        return new Cell(
                cell.experiment(),
                cell.condition(),
                cell.sampler(),
                cell.algorithm(),
                settings,
                cell.ownStart(),
                1,
                1,
                Role.COMPARED,
                Stopping.FIXED,
                cell.family());
    }

    private static double iterations(Cell cell) {
        return cell.setting("warmup") + cell.setting("burnin") + cell.setting("draws");
    }

    /** The seconds that the diagnostics take per value. It is the best of ten tries, since the first are not yet compiled. */
    private static double timeDiagnostics() {
        UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
        double[][] draws =
                Stream.generate(() -> random.doubles(5000).toArray()).limit(4).toArray(double[][]::new);
        Summariser summariser = new Summariser(draws.length, draws[0].length);
        long best = Long.MAX_VALUE;
        for (int i = 0; i < 10; i++) {
            long start = System.nanoTime();
            summariser.summarise(draws);
            best = Math.min(best, System.nanoTime() - start);
        }
        return best / 1e9 / (draws.length * draws[0].length);
    }
}
