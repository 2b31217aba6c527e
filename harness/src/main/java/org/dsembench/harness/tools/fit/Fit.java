package org.dsembench.harness.tools.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.dataset.DataChecksum;
import org.dsembench.harness.dataset.DataReader;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.dataset.checks.AmbiguousColumns;
import org.dsembench.harness.dataset.columns.DataWarning;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.run.DataSize;
import org.dsembench.harness.study.run.ProblemSource;
import org.dsembench.harness.study.run.Runner;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.run.Workload;
import org.dsembench.harness.study.store.Study;
import org.dsembench.harness.tools.fit.advice.FitChecks;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/** A data file that has been read and checked for a model, ready for sampling. Nothing is written until {@link #run}. */
public final class Fit {
    private static final List<String> MISSING_SHARES = List.of(Condition.MISSING, Condition.MISSING_ITEMS);

    /** The number of draws, over all chains, that are kept with each person's effects if memory allows. */
    private static final int MAX_POINTS = 2000;

    private final FitRequest request;
    private final Scenario scenario;
    private final LabelledData input;
    private final String checksum;
    private final Model model;
    private final FitChecks checks;

    /**
     * The result of sampling.
     *
     * @param text the estimates, for a terminal
     * @param warnings all warnings, those from before sampling included
     * @param complete whether every sampler reached its full length, and nothing failed or was interrupted
     * @param folder where the new results are. An incomplete fit does not replace an earlier one, so its results are
     *     then in a subfolder, or nowhere if no sampler finished.
     */
    public record Result(String text, List<Warning> warnings, boolean complete, Optional<Path> folder) {}

    /** Adds the page and the tables to a finished fit, before it replaces any earlier fit. */
    public interface Reporter {
        /** Returns the text for the terminal. */
        String write(Path folder, FitResult result);
    }

    /** Reads the data. Throws an {@link InputException} if they or the request are at fault. */
    public Fit(FitRequest request) {
        this.request = request;
        DelimitedTable table = request.mapping().read(request.file());
        int responseColumns = request.mapping().responsesIn(table);
        Scenario beforeSizing = ModelChoice.of(request.experiment(), request.fixed(), responseColumns);
        input = DataReader.read(table, request.mapping().forModelOf(beforeSizing), beforeSizing.model());
        new AmbiguousColumns(beforeSizing, input.origin().rows()).refuse();
        Dataset data = input.data();
        checksum = DataChecksum.of(data);
        scenario = beforeSizing.resized(data.participants(), data.occasions());
        request.fixed().forEach((factor, value) -> {
            if (ModelChoice.DATA_FACTORS.contains(factor)
                    && (MISSING_SHARES.contains(factor)
                            || value != scenario.condition().value(factor))) {
                throw new InputException(
                        "--set %s: a fit takes this from the file, which has N=%s and T=%s. --where selects rows."
                                .formatted(factor, data.participants(), data.occasions()));
            }
        });
        List<DataWarning> dataWarnings = new ArrayList<>(input.warnings());
        if (responseColumns > data.indicators() && request.mapping().usesOwnNames()) {
            dataWarnings.add(new DataWarning(
                    "The file has the columns y1 to y" + responseColumns + ", but the model uses only "
                            + data.indicators() + " of them.",
                    IntStream.rangeClosed(data.indicators() + 1, responseColumns)
                            .mapToObj(k -> "y" + k)
                            .toList()));
        }
        model = scenario.modelOn(data);
        checks = new FitChecks(model, scenario.statedTruth(), input, dataWarnings);
    }

    /** Sentences that say what was read. */
    public List<String> understood() {
        return input.understood();
    }

    /** The priors that were chosen where the descriptor leaves them out, as lines of text. */
    public List<String> priorsChosen() {
        return chosenPriors().lines();
    }

    ChosenPriors chosenPriors() {
        return new ChosenPriors(scenario.defaultPriors().parameters().stream()
                .sorted()
                .map(model.parameters()::get)
                .toList());
    }

    /** The warnings about the data and the model that are known before sampling. */
    public List<Warning> warnings() {
        return checks.beforeSampling();
    }

    /** Throws an {@link InputException} if the model has no posterior on these data. */
    public void requirePosterior() {
        String causes = warnings().stream()
                .filter(warning -> warning.severity() == Warning.Severity.GRAVE)
                .map(Warning::text)
                .collect(Collectors.joining(" "));
        if (!causes.isEmpty()) {
            throw new InputException(Escape.line(causes));
        }
    }

    /** Throws an {@link InputException} if the data plainly contradict the priors' scale or the stated start. */
    public void requireNoContradiction() {
        if (!checks.contradictions().isEmpty()) {
            throw new InputException(Escape.line(
                    checks.contradictions().stream().map(Warning::text).collect(Collectors.joining(" "))
                            + " To fit the descriptor as it is, give --as-stated."));
        }
    }

    /** The dataset's checksum. It is equal for files that give the same dataset, whatever their format. */
    public String checksum() {
        return checksum;
    }

    /** A cell for each sampler to run. Throws an {@link InputException} for an unknown sampler, a bad setting or a model
     * that a sampler cannot fit. */
    public List<Cell> cells(Samplers samplers) {
        List<String> labels = request.labels().isEmpty() ? List.of(BuiltInSamplers.recommended()) : request.labels();
        List<Cell> cells = request.overrides().cells(scenario, labels, samplers, 1).stream()
                .map(Fit::withoutMissingShares)
                .toList();
        request.overrides().requireTuned(cells);
        // Several samplers keep the lengths that they have in a study, since short runs are poor ground for a verdict.
        return cells.size() > 1
                ? cells
                : List.of(request.overrides().withDefaultLength(cells.get(0), scenario, samplers));
    }

    /** Samples and writes the results. If every sampler finishes, they replace any earlier fit in the folder. */
    public Result run(FitFolder target, Samplers samplers, Scheduler scheduler, Reporter reporter) {
        List<Cell> cells = cells(samplers);
        // A comparison gives each chain one thread, since not every sampler can use more.
        int threads = cells.size() > 1
                ? 1
                : Math.max(1, scheduler.threads() / cells.get(0).chains());

        Workload workload = new Workload(
                Study.preview(target.draft(), List.of(plan(cells))),
                new ProblemSource.Given(scenario, model, replicate -> input.data(), DataSize.of(input.data())),
                samplers,
                new Workload.Limits(
                        request.keptDraws(), keptPoints(cells.get(0).chains()), scheduler.threads(), threads));
        workload.requireMemory(cells);
        return new Sampling(this, target, new Runner(workload, scheduler)).run(reporter);
    }

    FitChecks checks() {
        return checks;
    }

    FitRequest request() {
        return request;
    }

    public Scenario scenario() {
        return scenario;
    }

    /** The model, with the priors that these data set where the descriptor leaves them out. */
    public Model model() {
        return model;
    }

    public LabelledData input() {
        return input;
    }

    /** A design's share of missing data says nothing of a file, so it is left out of the results. */
    private static Cell withoutMissingShares(Cell cell) {
        Map<String, Double> factors = new LinkedHashMap<>(cell.condition().factors());
        factors.keySet().removeAll(MISSING_SHARES);
        return cell.withCondition(new Condition(factors));
    }

    private int keptPoints(int chains) {

        Dataset data = input.data();
        double pointBytes = 100
                + 8.0
                        * (model.parameters().size()
                                + (double) model.personEffects().size() * data.participants()
                                + (double) model.timeEffects().size() * data.occasions());
        double points = Math.min(MAX_POINTS, Runtime.getRuntime().maxMemory() / 5.0 / pointBytes);
        return chains * Math.max(4, (int) points / chains);
    }

    private Plan plan(List<Cell> cells) {
        Experiment experiment = request.experiment();
        return new Plan(
                experiment.name(),
                experiment.title(),
                experiment.source(),
                Map.of(
                        cells.get(0).condition().canonical(),
                        Plan.FIT_DEFINITION + checksum() + "\n" + scenario.canonical()),
                request.seed(),
                experiment.isQuick(),
                request.overrides().scale(),
                List.of(request.command()),
                cells,
                false,
                List.of());
    }
}
