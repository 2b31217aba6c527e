package org.dsembench.harness.tools.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.io.text.Escape;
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
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.harness.tools.fit.estimates.Standardised;
import org.dsembench.samplers.diagnostics.Summary;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a fit's samplers one after another, and writes each one's files as soon as it has finished. */
final class Sampling {
    private static final Logger LOG = LoggerFactory.getLogger(Sampling.class);
    private static final String PRIORS = "priors.csv";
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
    private final List<SamplerFit> finished = new ArrayList<>();
    private final List<Warning> failures = new ArrayList<>();
    private final Set<Machine> machines = new LinkedHashSet<>();
    private final List<StatePath> plottedStates = new ArrayList<>();

    Sampling(Fit fit, FitFolder folder, Runner runner) {
        this.fit = fit;
        this.folder = folder;
        this.runner = runner;
        plan = runner.workload().study().plans().get(0);
        cells = plan.cells();
    }

    Fit.Result run(Fit.Reporter reporter) {
        List<String> names = new ArrayList<>(List.of("runs.csv", "parameters.csv", "report.html", PRIORS));
        cells.forEach(cell -> Stream.of(SUMMARY, NATURAL, DERIVED, PEOPLE, TIMEPOINTS, STATES)
                .forEach(name -> names.add(prefix(cell) + name)));
        folder.requireFree(names, fit.request().file());
        Path draft = folder.begin();
        try {
            for (Cell cell : cells) {
                LOG.info(
                        "Sampling with {}: {} chains of {} warm-up iterations{}.",
                        cell.sampler(),
                        cell.chains(),
                        Numbers.fixed(cell.setting("warmup"), 0),
                        cell.stopping().isFixed()
                                ? " and " + Numbers.fixed(cell.draws(), 0) + " draws"
                                : ", with " + cell.stopping());
                store(
                        draft,
                        cell,
                        FitProgress.run(
                                runner,
                                new PlannedRun(cell, 1),
                                new PersonValues(fit.model(), fit.input()),
                                fit.warnings()));
            }
        } catch (RuntimeException e) {
            if (finished.isEmpty()) {
                folder.discard();
            } else {
                LOG.warn("The fit did not end. What is finished lies in {}.", draft);
            }
            throw e;
        }
        FitResult result = new FitResult(
                plan.title() + (plan.quick() ? " (quick)" : ""),
                facts(),
                plan.descriptor(),
                Legend.of(fit.scenario(), fit.input().origin()),
                Stream.concat(fit.warnings().stream(), failures.stream()).toList(),
                finished,
                plottedStates);
        boolean complete = failures.isEmpty();
        boolean earlierFitStays = !complete && folder.holdsEstimates();
        if (earlierFitStays) {
            LOG.warn("Not every sampler finished, so the earlier fit in {} is kept as it was.", folder.path());
        }
        if (earlierFitStays && finished.isEmpty()) {
            folder.discard();
            return new Fit.Result("", result.allWarnings(), false, Optional.empty());
        }
        LOG.info("Writing the report.");
        if (!fit.priorsChosen().isEmpty()) {
            fit.chosenPriors().table().writeCsv(draft.resolve(PRIORS));
        }
        String text = reporter.write(draft, result);
        if (!earlierFitStays) {
            folder.finish();
        }
        return new Fit.Result(
                text, result.allWarnings(), complete, Optional.of(earlierFitStays ? draft : folder.path()));
    }

    private String prefix(Cell cell) {
        return cells.size() == 1 ? "" : FileNames.of(cell.sampler()) + "/";
    }

    private void store(Path draft, Cell cell, FinishedRun finishedRun) {
        RunRecord run = finishedRun.run();
        Study.extend(draft, List.of(plan));
        machines.add(run.machine());
        if (run.status() != Status.OK) {
            failures.add(Warning.doubt(
                    FitResult.FAILURE,
                    cell.sampler()
                            + (run.status() == Status.TIMEOUT ? " timed out: " : " failed: ")
                            + Escape.line(run.reason())));
            return;
        }
        LOG.info("Sampling is done. Summarising the draws.");
        Path samplerFolder = draft.resolve(prefix(cell));
        SummaryTable.of(finishedRun.summaries()).writeCsv(samplerFolder.resolve(SUMMARY));
        DerivedValues derived = new DerivedValues(fit.scenario(), fit.input(), finishedRun.chains());
        Map<String, Summary> natural = derived.naturalScale();
        if (!natural.isEmpty()) {
            SummaryTable.of(natural).writeCsv(samplerFolder.resolve(NATURAL));
        }
        if (!finishedRun.derived().isEmpty()) {
            SummaryTable.of(finishedRun.derived()).writeCsv(samplerFolder.resolve(DERIVED));
        }
        List<Warning> warnings = new ArrayList<>(fit.checks().afterSampling(finishedRun));
        if (cells.size() > 1 && run.cost().disturbed()) {
            warnings.add(Warning.note(
                    "clock", "The chains had to wait for a core, so the wall time overstates this sampler's cost."));
        }
        if (!derived.hasPoints()) {
            warnings.add(
                    Warning.note(
                            "people",
                            "This sampler reports population parameters only, so there are no estimates of each person's parameters or of the latent states."));
        }
        Standardised standardised = derived.standardised();
        if (!standardised.summaries().isEmpty()) {
            SummaryTable.of(standardised.summaries()).writeCsv(samplerFolder.resolve(STANDARDISED));
        }
        FitChecks.nonStationarityNote(standardised).ifPresent(warnings::add);
        fit.checks().explosionNote(standardised, warnings).ifPresent(warnings::add);
        finished.add(new SamplerFit(
                cell.sampler(),
                finishedRun.draws(),
                finishedRun.summaries(),
                natural,
                finishedRun.derived(),
                standardised,
                derived.hasPoints() ? derived.writePeople(samplerFolder.resolve(PEOPLE)) : Map.of(),
                run.cost().wallSeconds(),
                run.health().divergences(),
                warnings));
        if (derived.hasPoints()) {
            derived.writeTimepoints(samplerFolder.resolve(TIMEPOINTS));
            if (fit.request().states()) {
                LOG.info("Smoothing the states.");
                List<StatePath> paths = SmoothedStates.write(
                        samplerFolder.resolve(STATES), fit.model(), fit.input(), finishedRun.chains());
                if (plottedStates.isEmpty()) {
                    plottedStates.addAll(paths);
                }
            }
        }
    }

    private Map<String, String> facts() {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Data", String.join(" ", fit.understood()));
        facts.put("Checksum", fit.checksum());
        facts.put("Model", plan.experiment() + " with " + plan.cells().get(0).condition());
        if (!fit.priorsChosen().isEmpty()) {
            facts.put("Priors chosen for these data", String.join("\n", fit.priorsChosen()));
        }
        cells.forEach(cell -> facts.put(
                "Sampler " + cell.sampler(),
                cell.chains() + " chains; " + (cell.stopping().isFixed() ? "" : cell.stopping() + "; ")
                        + cell.settings().entrySet().stream()
                                .map(setting -> setting.getKey() + " " + Numbers.exact(setting.getValue()))
                                .collect(Collectors.joining(", "))));
        facts.put("Seed", Long.toString(plan.seed()));
        facts.put("Machine", machines.stream().map(Machine::toString).collect(Collectors.joining("\n")));
        facts.put("Command", fit.request().command());
        return facts;
    }
}
