package org.dsembench.harness.report.page;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.analysis.verdict.ReferenceRuns;
import org.dsembench.harness.io.table.Csv;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;

/** Writes {@code runs.csv}, {@code parameters.csv} and {@code references.csv}, which have a row for each run or estimate. */
public final class RunTables {
    /** Outside scripts expect these columns whether or not the study has such factors. */
    private static final List<String> USUAL_FACTORS = List.of("N", "T", "K", "p");

    private static final List<String> ESTIMATE_COLUMNS = Stream.of(
                    List.of("variable", "truth"), SummaryTable.STATISTICS, List.of("converged", "quick", "fitted"))
            .flatMap(List::stream)
            .toList();

    private final List<String> factors;

    private RunTables(List<ExperimentRuns> experiments) {
        factors = Stream.concat(
                        USUAL_FACTORS.stream(),
                        experiments.stream()
                                .flatMap(experiment -> experiment.plan().cells().stream())
                                .flatMap(cell -> cell.condition().factors().keySet().stream()))
                .distinct()
                .toList();
    }

    /** Writes the files into a folder. */
    public static void write(List<ExperimentRuns> experiments, Path folder) {
        RunTables tables = new RunTables(experiments);
        Csv.write(
                folder.resolve("runs.csv"),
                tables.header(runColumns(false).names()),
                csv -> experiments.forEach(experiment -> tables.addRuns(experiment, csv)));
        Csv.write(
                folder.resolve("parameters.csv"),
                tables.header(ESTIMATE_COLUMNS),
                csv -> experiments.forEach(experiment -> tables.addParameters(experiment, csv)));
        if (experiments.stream().anyMatch(ExperimentRuns::plansReferences)) {
            Csv.write(
                    folder.resolve("references.csv"),
                    tables.header(ESTIMATE_COLUMNS),
                    csv -> experiments.forEach(experiment -> tables.addReferences(experiment, csv)));
        }
    }

    private void addRuns(ExperimentRuns experiment, Csv csv) {
        Columns<JudgedRun> columns = runColumns(experiment.plan().quick());
        inPlannedOrder(experiment).forEach(run -> csv.add(key(run.stored().key()), columns.row(run)));
    }

    private void addParameters(ExperimentRuns experiment, Csv csv) {
        inPlannedOrder(experiment)
                .forEach(run -> addEstimates(
                        run.stored(), run.allEstimates(), experiment.plan().quick(), csv));
    }

    private void addReferences(ExperimentRuns experiment, Csv csv) {
        experiment.references().stream()
                .filter(runs -> runs.fault().isEmpty())
                .map(ReferenceRuns::reference)
                .forEach(run ->
                        addEstimates(run, run.allEstimates(), experiment.plan().quick(), csv));
    }

    private static Stream<JudgedRun> inPlannedOrder(ExperimentRuns experiment) {
        List<Cell> planned = experiment.plan().cells();
        return experiment.cells().stream()
                .sorted(Comparator.comparingInt(cell -> planned.indexOf(cell.plan())))
                .flatMap(cell -> cell.ended().stream());
    }

    private List<TableCell> key(RunKey run) {
        List<TableCell> key = new ArrayList<>(List.of(TableCell.text(run.experiment())));
        factors.forEach(name -> key.add(ExperimentHeadings.factorCell(run.condition(), name)));
        key.addAll(List.of(TableCell.count(run.replicate()), TableCell.text(run.sampler())));
        return key;
    }

    private void addEstimates(RunRecord run, List<Estimate> estimates, boolean quick, Csv csv) {
        List<TableCell> key = key(run.key());
        for (Estimate estimate : estimates) {
            csv.add(
                    key,
                    estimate.variable(),
                    estimate.truth(),
                    SummaryTable.cells(estimate.summary()),
                    run.health().converged(),
                    quick,
                    run.key().condition().fitted());
        }
    }

    private List<String> header(List<String> rest) {
        List<String> header = new ArrayList<>(List.of("experiment", "replicate", "sampler"));
        header.addAll(rest);
        header.addAll(1, factors);
        return ExperimentHeadings.header(header, factors);
    }

    private static Columns<JudgedRun> runColumns(boolean quick) {
        Map<String, Function<JudgedRun, Object>> values = new LinkedHashMap<>();
        values.put("status", run -> run.status().label());
        values.put("chains", run -> run.stored().chains());
        values.put("draws", run -> run.stored().draws());
        values.put("wall_seconds", run -> run.cost().wallSeconds());
        values.put("cpu_seconds", run -> run.cost().cpuSeconds());
        values.put("evaluations", JudgedRun::evaluations);
        values.put("ess_bulk", run -> run.health().essBulk());
        values.put("ess_tail", run -> run.health().essTail());
        values.put("rhat", run -> run.health().rhat());
        values.put("divergences", run -> counted(run, run.health().divergences()));
        values.put("tree_depth_hits", run -> counted(run, run.health().treeDepthHits()));
        values.put("stuck_chains", run -> counted(run, run.health().stuckChains()));
        values.put("converged", run -> run.health().converged());
        values.put("disturbed", run -> run.cost().disturbed());
        values.put("reason", run -> Escape.line(run.reason()));
        values.put("data_checksum", JudgedRun::dataChecksum);
        values.put("cpu", run -> run.stored().machine().cpu());
        values.put("jvm", run -> run.stored().machine().jvm());
        values.put("vector_bits", run -> run.stored().machine().vectorBits());
        values.put("version", run -> run.stored().machine().version());
        values.put("quick", run -> quick);
        values.put("verdict", run -> run.verdict().label());
        values.put("error", run -> score(run, Accuracy::error));
        values.put("seconds_to_accuracy", run -> score(run, Accuracy::seconds));
        values.put("evaluations_to_accuracy", run -> score(run, Accuracy::evaluations));
        values.put("warmup_seconds", run -> run.cost().warmupSeconds());
        values.put("warmup_evaluations", run -> run.cost().warmupEvaluations());
        values.put("revision", run -> run.stored().revision());
        values.put("fitted", run -> run.stored().key().condition().fitted());
        values.put(
                "judged_against",
                run -> run.judgedAgainst().map(JudgedRun::sampler).orElse(""));
        values.put("scalar_fallback", run -> run.stored().scalarFallback());
        values.put("ebfmi", run -> run.health().ebfmi());
        values.put("pareto_k", run -> run.health().paretoK());
        values.put("engine", run -> run.stored().engine());
        Columns<JudgedRun> columns = new Columns<>();
        values.forEach((name, value) -> columns.add(name, name, value.andThen(TableCell::of)));
        return columns;
    }

    /** A count of events in a run's draws. It is NaN, and not zero, for a run that has no draws. */
    private static double counted(JudgedRun run, long count) {
        return run.status() == Status.OK ? (double) count : Double.NaN;
    }

    private static double score(JudgedRun run, ToDoubleFunction<Accuracy> value) {
        return run.accuracy().map(value::applyAsDouble).orElse(Double.NaN);
    }
}
