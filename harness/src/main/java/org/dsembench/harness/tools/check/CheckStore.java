package org.dsembench.harness.tools.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.Stopping;
import org.dsembench.harness.study.run.FinishedRun;
import org.dsembench.harness.study.run.MissingRuns;
import org.dsembench.harness.study.run.ProblemSource;
import org.dsembench.harness.study.run.RunListener;
import org.dsembench.harness.study.run.Runner;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.run.Workload;
import org.dsembench.harness.study.store.Study;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.statespace.StateSpace;

/**
 * A check's runs, in an ordinary study. A cell's label ends in a digest of its settings and code, so a check that is
 * repeated with either changed makes new runs, and one that is resumed makes only those that are missing.
 */
final class CheckStore {
    /** The statistic that holds the log-likelihood of all the data, given the effects. */
    private static final String LOG_LIKELIHOOD = "conditional_log_likelihood";

    /** Its name in format 2. ArviZ takes a statistic of this name for one that suits leave-one-out. */
    private static final String FORMAT_2_LOG_LIKELIHOOD = "log_likelihood";

    private final Path folder;
    private final CheckRequest request;
    private final Scenario scenario;
    private final Samplers samplers;
    private final Scheduler scheduler;

    /** One part of the check, with the priors that it fits and each replicate's data. */
    record Part(String name, Model model, IntFunction<Dataset> data) {}

    /**
     * A stored run.
     *
     * @param draws the kept draws of each reported quantity, and of the log-likelihood if the sampler gives person-level values
     */
    record Run(RunRecord record, Map<String, double[][]> draws) {
        boolean isOk() {
            return record.status() == Status.OK;
        }

        /** The record, with the log-likelihood as a last estimate if it was kept. */
        RunRecord withLikelihood() {
            List<Estimate> estimates = new ArrayList<>(record.estimates());
            Optional.ofNullable(draws.get(Check.LOG_LIKELIHOOD))
                    .ifPresent(values ->
                            estimates.add(new Estimate(Check.LOG_LIKELIHOOD, Double.NaN, Summary.of(values))));
            return record.abridged(record.machine(), estimates, record.joint());
        }

        String fault() {
            return (record.status() == Status.TIMEOUT ? "timed out: " : "failed: ") + record.reason();
        }
    }

    CheckStore(Path folder, CheckRequest request, Scenario scenario, Samplers samplers, Scheduler scheduler) {
        this.folder = folder;
        this.request = request;
        this.scenario = scenario;
        this.samplers = samplers;
        this.scheduler = scheduler;
    }

    /** The log-likelihood from the plain Kalman filter, which shares no code with the samplers' generated kernels. */
    static double logLikelihood(Model model, Dataset data, Point point) {
        StateSpace system = new StateSpace(model, data, point);
        return IntStream.range(0, data.participants())
                .mapToDouble(system::logLikelihood)
                .sum();
    }

    /**
     * The cell that runs a sampler in one part of the check. Its label depends on the role, so that the reference sampler
     * can itself be checked.
     */
    Cell cell(Part part, Cell base, int chains, int draws, Stopping stopping, int replicates) {
        Map<String, Double> settings = new LinkedHashMap<>(base.settings());
        settings.put("draws", (double) draws);
        String digest = Digest.of(base.role().label()
                + chains
                + settings
                + stopping
                + base.ownStart()
                + samplers.revision(base.algorithm()));
        String label = base.sampler() + "-" + digest.substring(0, 8);
        return new Cell(
                base.experiment() + "-" + part.name(),
                base.condition(),
                label,
                base.algorithm(),
                settings,
                base.ownStart(),
                chains,
                replicates,
                base.role(),
                stopping,
                label);
    }

    /**
     * The cell's runs by replicate, first making those that have not ended well. No new run starts once one has failed,
     * so the list may be short.
     *
     * @param kept the largest number of draws to store for each chain
     */
    List<Run> runs(Part part, Cell cell, int kept, IntFunction<Consumer<RunRecord>> progress) {
        List<Plan> plans = List.of(plan(part, cell));
        MissingRuns missing = MissingRuns.of(Study.preview(folder, plans), PlannedRun.of(plans), true, true);
        Study study = Study.extend(folder, plans);
        Workload workload = new Workload(
                study,
                new ProblemSource.Given(scenario, part.model(), part.data()),
                samplers,
                new Workload.Limits(kept, kept * cell.chains(), scheduler.threads(), 1));
        workload.requireMemory(List.of(cell));
        Consumer<RunRecord> shown = progress.apply(missing.pending().size());
        AtomicBoolean failed = new AtomicBoolean();
        new Runner(workload, scheduler).run(missing, new RunListener() {
            @Override
            public KeptDraws toStore(FinishedRun outcome, KeptDraws usual) {
                return withLikelihood(outcome, usual, part);
            }

            @Override
            public void stored(FinishedRun outcome) {
                failed.compareAndSet(false, outcome.run().status() != Status.OK);
                shown.accept(outcome.run());
            }

            @Override
            public boolean wantsMore() {
                return !failed.get();
            }
        });
        return study.records(cell).map(record -> read(study, record)).toList();
    }

    private Plan plan(Part part, Cell cell) {
        Experiment experiment = request.experiment();
        return new Plan(
                cell.experiment(),
                experiment.title() + ": " + part.name(),
                experiment.source(),
                Map.of(
                        cell.condition().canonical(),
                        scenario.canonical() + "fitted with "
                                + Digest.of(part.model().parameters().toString())),
                request.seed(),
                false,
                1,
                List.of(request.command()),
                List.of(cell),
                false,
                List.of());
    }

    /** The draws at which the chains kept all their unknowns, with the log-likelihood at each, if it can be computed. */
    private static KeptDraws withLikelihood(FinishedRun outcome, KeptDraws usual, Part part) {
        if (outcome.chains().isEmpty() || part.model().hasLimitedResponses()) {
            return usual;
        }
        KeptDraws draws = outcome.thinned(outcome.chains().get(0).pointInterval());
        if (outcome.chains().stream().anyMatch(chain -> chain.points().size() != draws.length())) {
            return usual;
        }
        Dataset data = part.data().apply(outcome.run().key().replicate());
        Map<String, double[][]> statistics = new LinkedHashMap<>(draws.statistics());
        statistics.put(
                LOG_LIKELIHOOD,
                outcome.chains().stream()
                        .map(chain -> chain.points().stream()
                                .mapToDouble(point -> logLikelihood(part.model(), data, point))
                                .toArray())
                        .toArray(double[][]::new));
        return new KeptDraws(draws.thinning(), draws.posterior(), statistics);
    }

    private static Run read(Study study, RunRecord record) {
        KeptDraws kept = study.draws(record);
        Map<String, double[][]> draws = new LinkedHashMap<>(kept.posterior());
        Optional.ofNullable(kept.statistics().get(LOG_LIKELIHOOD))
                .or(() -> Optional.ofNullable(kept.statistics().get(FORMAT_2_LOG_LIKELIHOOD)))
                .ifPresent(values -> draws.put(Check.LOG_LIKELIHOOD, values));
        return new Run(record, draws);
    }
}
