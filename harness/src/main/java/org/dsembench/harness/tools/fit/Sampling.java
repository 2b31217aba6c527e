package org.dsembench.harness.tools.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.SummaryTable;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.run.FinishedRun;
import org.dsembench.harness.study.run.Runner;
import org.dsembench.harness.study.store.Study;
import org.dsembench.harness.tools.fit.advice.FitChecks;
import org.dsembench.harness.tools.fit.advice.Topic;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.harness.tools.fit.estimates.Standardised;
import org.dsembench.harness.tools.fit.residuals.ResidualChecks;
import org.dsembench.harness.tools.power.FitDesign;
import org.dsembench.samplers.diagnostics.Summary;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a fit's samplers one after another, and writes each one's files as soon as it has finished. */
final class Sampling {
    private static final Logger LOG = LoggerFactory.getLogger(Sampling.class);
    private static final String NO_DRAWS_YET = "was interrupted before it had draws.";
    private static final String PRIORS = "priors.csv";
    private static final String WARNINGS = "warnings.csv";
    private static final String SUMMARY = "summary.csv";
    private static final String NATURAL = "natural.csv";
    private static final String DERIVED = "derived.csv";
    private static final String STANDARDISED = "standardised.csv";
    private static final String PEOPLE = "people.csv";
    private static final String TIMEPOINTS = "timepoints.csv";
    private static final String STATES = "states.csv";

    private final Fit fit;
    private final FitFolder folder;
    private final Plan plan;
    private final List<Cell> cells;
    private final Runner runner;
    private final Legend legend;
    private final List<SamplerFit> finished = new ArrayList<>();
    private final Failures failures = new Failures();
    private final Map<Cell, RunRecord> records = new LinkedHashMap<>();
    private final List<StatePath> plottedStates = new ArrayList<>();
    private Optional<ResidualChecks> residuals = Optional.empty();
    private boolean cutShort;

    Sampling(Fit fit, FitFolder folder, Runner runner) {
        this.fit = fit;
        this.folder = folder;
        this.runner = runner;
        plan = runner.workload().study().plans().get(0);
        cells = plan.cells();
        legend = Legend.of(fit.scenario(), fit.input().origin());
    }

    Fit.Result run(Fit.Reporter reporter) {
        List<String> names = new ArrayList<>(List.of("runs.csv", "parameters.csv", "report.html", PRIORS, WARNINGS));
        cells.forEach(cell -> Stream.of(SUMMARY, NATURAL, DERIVED, STANDARDISED, PEOPLE, TIMEPOINTS, STATES)
                .forEach(name -> names.add(prefix(cell) + name)));
        folder.requireFree(names, fit.request().file());
        Path draft = folder.begin();
        try {
            cells.forEach(cell -> sampleUnlessInterrupted(draft, cell));
            if (finished.isEmpty() && runner.scheduler().isInterrupted()) {
                LOG.warn("There were no draws yet, so nothing is written.");
                throw new CancellationException("interrupted");
            }
        } catch (RuntimeException e) {
            if (finished.isEmpty()) {
                folder.discard();
            } else {
                LOG.warn("The fit did not end. What is finished lies in {}.", draft);
            }
            throw e;
        }
        if (finished.isEmpty() && folder.holdsEstimates()) {
            LOG.warn("No sampler finished, so the earlier fit in {} is kept as it was.", folder.path());
            folder.discard();
            return new Fit.Result("", result().allWarnings(), false, Optional.empty());
        }
        LOG.info("Writing the report.");
        if (!fit.priorsChosen().isEmpty()) {
            failures.succeeds(
                    "Writing " + PRIORS, () -> fit.chosenPriors().table().writeCsv(draft.resolve(PRIORS)));
        }
        String text = failures.attempt("Writing the report", () -> reporter.write(draft, result()))
                .orElseGet(this::plainEstimates);
        failures.succeeds(
                "Writing " + WARNINGS,
                () -> WarningTable.of(result(), cells.size() > 1).writeCsv(draft.resolve(WARNINGS)));
        boolean moved = failures.attempt("Moving the results into " + folder.path(), this::replaceEarlierFit)
                .orElse(false);
        return new Fit.Result(text, result().allWarnings(), isComplete(), Optional.of(moved ? folder.path() : draft));
    }

    private boolean isComplete() {
        return failures.warnings().isEmpty() && !cutShort && !runner.scheduler().isInterrupted();
    }

    /** Moves the new fit into the folder, unless it is incomplete and an earlier one is there. Says whether it moved. */
    private boolean replaceEarlierFit() {
        if (!isComplete() && folder.holdsEstimates()) {
            LOG.warn(
                    "The fit is incomplete or was interrupted, so the earlier fit in {} is kept as it was.",
                    folder.path());
            return false;
        }
        folder.finish();
        return true;
    }

    private FitResult result() {
        List<Warning> modelWarnings =
                residuals.map(checks -> checks.addTo(fit.warnings())).orElse(fit.warnings());
        return new FitResult(
                plan.title() + (plan.quick() ? " (quick)" : ""),
                facts(),
                plan.descriptor(),
                legend,
                Stream.concat(modelWarnings.stream(), failures.warnings().stream())
                        .toList(),
                finished,
                plottedStates,
                residuals);
    }

    /** The estimates for the terminal, where the report cannot give them. */
    private String plainEstimates() {
        return finished.stream()
                .map(own ->
                        own.sampler() + "\n" + SummaryTable.of(own.summaries()).toText())
                .collect(Collectors.joining("\n"));
    }

    /** Once a sampler has finished, neither an error nor an interruption in a later one may cost its results. */
    private void sampleUnlessInterrupted(Path draft, Cell cell) {
        try {
            if (runner.scheduler().isInterrupted()) {
                failures.addUnfinished(cell.sampler(), "did not start, because the fit was interrupted.");
            } else if (finished.isEmpty()) {
                sample(draft, cell);
            } else {
                failures.succeeds(cell.sampler(), () -> sample(draft, cell));
            }
        } catch (CancellationException stopped) {
            if (!runner.scheduler().isInterrupted()) {
                throw stopped;
            }
            failures.addUnfinished(cell.sampler(), NO_DRAWS_YET);
        }
    }

    private void sample(Path draft, Cell cell) {
        FinishedRun ended = FitProgress.run(
                runner, new PlannedRun(cell, 1), new FitContents(fit, failures), fit.warnings(), failures);
        RunRecord run = ended.run();
        failures.succeeds("Storing the plan", () -> Study.extend(draft, List.of(plan)));
        if (finished.isEmpty()) {
            failures.succeeds(
                    "Storing the design",
                    () -> FitDesign.of(fit.model(), fit.input()).write(draft));
        }
        records.put(cell, run);
        if (run.status() == Status.OK) {
            cutShort |= ended.cutShort();
            LOG.info("Sampling {}. Summarising the draws.", ended.cutShort() ? "was stopped early" : "is done");
            summarise(draft, cell, ended);
        } else {
            String outcome = run.status() == Status.TIMEOUT ? "timed out: " : "failed: ";
            failures.addUnfinished(
                    cell.sampler(), runner.scheduler().isInterrupted() ? NO_DRAWS_YET : outcome + run.reason());
        }
    }

    private String prefix(Cell cell) {
        return cells.size() == 1 ? "" : FileNames.of(cell.sampler()) + "/";
    }

    private void summarise(Path draft, Cell cell, FinishedRun ended) {
        Function<String, Path> file = name -> draft.resolve(prefix(cell) + name);
        write(file.apply(SUMMARY), ended.summaries());
        write(file.apply(DERIVED), ended.derived());
        DerivedValues derived = new DerivedValues(fit.scenario(), fit.input(), legend, ended.chains());
        Map<String, Summary> natural = failures.attempt("Transforming the estimates", derived::naturalScale)
                .orElse(Map.of());
        write(file.apply(NATURAL), natural);
        Standardised standardised = failures.attempt("Standardising the estimates", derived::standardised)
                .orElse(Standardised.NONE);
        write(file.apply(STANDARDISED), standardised.summaries());
        Map<String, List<Summary>> people = derived.hasPoints()
                ? failures.attempt("Writing " + PEOPLE, () -> derived.writePeople(file.apply(PEOPLE)))
                        .orElse(Map.of())
                : Map.of();
        finished.add(new SamplerFit(
                cell.sampler(),
                ended.draws(),
                ended.summaries(),
                natural,
                ended.derived(),
                standardised,
                people,
                ended.run().cost().wallSeconds(),
                ended.run().health().divergences(),
                failures.attempt("Checking the draws", () -> warnings(ended, derived, standardised))
                        .orElse(List.of())));
        residuals = residuals.or(() -> failures.attempt(
                        "Checking the residuals", () -> ResidualChecks.of(fit.scenario(), fit.input(), ended))
                .orElse(Optional.empty()));
        if (derived.hasPoints()) {
            failures.succeeds("Writing " + TIMEPOINTS, () -> derived.writeTimepoints(file.apply(TIMEPOINTS)));
        }
        if (derived.hasPoints() && fit.request().states()) {
            LOG.info("Smoothing the states.");
            failures.attempt(
                            "Smoothing the states",
                            () -> SmoothedStates.write(file.apply(STATES), fit.model(), fit.input(), ended.chains()))
                    .filter(paths -> plottedStates.isEmpty())
                    .ifPresent(plottedStates::addAll);
        }
    }

    private void write(Path file, Map<String, Summary> summaries) {
        if (!summaries.isEmpty()) {
            failures.succeeds(
                    "Writing " + file.getFileName(),
                    () -> SummaryTable.of(summaries, legend::meaning).writeCsv(file));
        }
    }

    private List<Warning> warnings(FinishedRun ended, DerivedValues derived, Standardised standardised) {
        List<Warning> warnings = new ArrayList<>(fit.checks().afterSampling(ended));
        if (cells.size() > 1 && ended.run().cost().disturbed()) {
            warnings.add(Warning.note(
                    Topic.CLOCK,
                    "The chains had to wait for a core, so the wall time overstates this sampler's cost."));
        }
        if (!derived.hasPoints()) {
            warnings.add(
                    Warning.note(
                            Topic.PEOPLE,
                            "This sampler reports population parameters only, so there are no estimates of each person's parameters or of the latent states."));
        }
        FitChecks.nonStationarityNote(standardised).ifPresent(warnings::add);
        fit.checks().explosionNote(standardised, warnings).ifPresent(warnings::add);
        return warnings;
    }

    /** A sampler's settings, with the number and length of the chains on which its estimates rest. */
    private String settingsOf(Cell cell) {
        Optional<RunRecord> run = Optional.ofNullable(records.get(cell));
        Map<String, Double> settings = new LinkedHashMap<>(cell.settings());
        run.ifPresent(ended -> settings.put("draws", (double) ended.draws()));
        return run.map(RunRecord::chains).orElse(cell.chains()) + " chains; "
                + (cell.stopping().isFixed() ? "" : cell.stopping() + "; ")
                + settings.entrySet().stream()
                        .map(setting -> setting.getKey() + " " + Numbers.exact(setting.getValue()))
                        .collect(Collectors.joining(", "));
    }

    private Map<String, String> facts() {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Data", String.join(" ", fit.understood()));
        facts.put("Checksum", fit.checksum());
        facts.put("Model", plan.experiment() + " with " + plan.cells().get(0).condition());
        if (!fit.priorsChosen().isEmpty()) {
            facts.put("Priors chosen for these data", String.join("\n", fit.priorsChosen()));
        }
        cells.forEach(cell -> facts.put("Sampler " + cell.sampler(), settingsOf(cell)));
        facts.put("Seed", Long.toString(plan.seed()));
        facts.put(
                "Machine",
                records.values().stream()
                        .map(run -> run.machine().toString())
                        .distinct()
                        .collect(Collectors.joining("\n")));
        facts.put("Command", fit.request().command());
        return facts;
    }
}
