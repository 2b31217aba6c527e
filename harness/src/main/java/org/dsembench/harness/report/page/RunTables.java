package org.dsembench.harness.report.page;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.io.table.Csv;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.store.Study;

/** {@code runs.csv}, {@code parameters.csv} and {@code references.csv}, written in the one pass that reads a study's runs. */
public final class RunTables {
    /** Outside scripts expect these columns whether or not the study has such factors. */
    private static final List<String> USUAL_FACTORS = List.of("N", "T", "K", "p");

    private static final List<String> ESTIMATE_COLUMNS = Stream.of(
                    List.of("variable", "truth"),
                    SummaryTable.FIRST_STATISTICS,
                    List.of("converged", "quick"),
                    SummaryTable.LATER_STATISTICS,
                    List.of("fitted"))
            .flatMap(List::stream)
            .toList();

    private final Study study;
    private final List<String> factors;

    private RunTables(Study study) {
        this.study = study;
        factors = Stream.concat(
                        USUAL_FACTORS.stream(),
                        study.plans().stream()
                                .flatMap(plan -> plan.cells().stream())
                                .flatMap(cell -> cell.condition().factors().keySet().stream()))
                .distinct()
                .toList();
    }

    /** Writes the files into a folder, as a report does by default. */
    public static List<ExperimentRuns> write(Study study, Path folder) {
        return write(study, folder, ReportSettings.DEFAULT);
    }

    /** The files have every sampler, whichever the viewpoint shows, and so has the result. */
    public static List<ExperimentRuns> write(Study study, Path folder, ReportSettings viewpoint) {
        RunTables tables = new RunTables(study);
        List<ExperimentRuns> experiments = new ArrayList<>();
        tables.write(
                folder.resolve("parameters.csv"),
                ESTIMATE_COLUMNS,
                parameters -> study.plans().forEach(plan -> experiments.add(tables.read(plan, viewpoint, parameters))));
        tables.write(
                folder.resolve("runs.csv"),
                runColumns(false).names(),
                runs -> experiments.forEach(experiment -> tables.addRuns(experiment, runs)));
        if (experiments.stream().anyMatch(ExperimentRuns::plansReferences)) {
            tables.write(
                    folder.resolve("references.csv"),
                    ESTIMATE_COLUMNS,
                    references -> experiments.forEach(experiment -> experiment.references().stream()
                            .filter(runs -> runs.fault().isEmpty())
                            .forEach(runs -> tables.addEstimates(
                                    runs.reference(), experiment.plan().quick(), references))));
        }
        return experiments;
    }

    private void write(Path file, List<String> columns, Consumer<Csv> rows) {
        Csv.write(file, header(columns), rows);
    }

    private ExperimentRuns read(Plan plan, ReportSettings viewpoint, Csv parameters) {
        return ExperimentRuns.read(
                plan,
                cell -> cell.role() == Role.COMPARED
                        ? study.records(cell).peek(run -> addEstimates(run, plan.quick(), parameters))
                        : study.records(cell),
                viewpoint);
    }

    private void addRuns(ExperimentRuns experiment, Csv runs) {
        Columns<JudgedRun> columns = runColumns(experiment.plan().quick());
        List<Cell> planned = experiment.plan().cells();
        experiment.cells().stream()
                .sorted(Comparator.comparingInt(cell -> planned.indexOf(cell.plan())))
                .flatMap(cell -> cell.ended().stream())
                .forEach(run -> runs.add(key(run.stored().key()), columns.row(run)));
    }

    private List<TableCell> key(RunKey run) {
        List<TableCell> key = new ArrayList<>(List.of(TableCell.text(run.experiment())));
        factors.forEach(name -> key.add(ExperimentHeadings.factorCell(run.condition(), name)));
        key.addAll(List.of(TableCell.count(run.replicate()), TableCell.text(run.sampler())));
        return key;
    }

    private void addEstimates(RunRecord run, boolean quick, Csv parameters) {
        List<TableCell> key = key(run.key());
        for (Estimate e : run.allEstimates()) {
            parameters.add(
                    key,
                    e.variable(),
                    e.truth(),
                    e.mean(),
                    e.sd(),
                    e.q5(),
                    e.q95(),
                    e.mcseMean(),
                    e.rhat(),
                    e.essBulk(),
                    e.essTail(),
                    run.health().converged(),
                    quick,
                    e.median(),
                    e.lower95(),
                    e.upper95(),
                    e.mcseSd(),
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
                "judged_against", run -> run.yardstick().map(JudgedRun::sampler).orElse(""));
        values.put("scalar_fallback", run -> run.stored().scalarFallback());
        values.put("ebfmi", run -> run.health().ebfmi());
        values.put("pareto_k", run -> run.health().paretoK());
        values.put("engine", run -> run.stored().engine());
        Columns<JudgedRun> columns = new Columns<>();
        values.forEach((name, value) -> columns.add(name, name, value.andThen(TableCell::of)));
        return columns;
    }

    /** A run without draws has no count, which is not a count of zero. */
    private static double counted(JudgedRun run, long count) {
        return run.status() == Status.OK ? (double) count : Double.NaN;
    }

    private static double score(JudgedRun run, ToDoubleFunction<Accuracy> value) {
        return run.accuracy().map(value::applyAsDouble).orElse(Double.NaN);
    }
}
