package org.dsembench.harness.report.study;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.CostClock;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.ranking.Projection;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;

/** The tables that have one row for each sampler under each condition. */
public final class CellTables {
    static final List<Double> RHAT_THRESHOLDS = List.of(1.01, 1.05, 1.10);

    private CellTables() {}

    public static TitledTable efficiency(ExperimentRuns experiment) {
        String per = experiment.clock().per();
        Columns<CellRuns> columns = ExperimentHeadings.cellColumns(experiment)
                .text("verdict", "Verdict", cell -> cell.verdict().label())
                .add(
                        "ess_bulk_" + PageConventions.columnName(per),
                        "Bulk-ESS " + per,
                        cell -> median(cell, JudgedRun::efficiency))
                .add(
                        "ess_tail_" + PageConventions.columnName(per),
                        "Tail-ESS " + per,
                        cell -> median(cell, JudgedRun::tailEfficiency));
        if (experiment.clock() != CostClock.EVALUATIONS) {
            columns.add(
                    "ess_bulk_per_1000_evaluations",
                    "Bulk-ESS per 1,000 evaluations",
                    cell -> median(cell, run -> 1000 * run.essPerEvaluation()));
        }
        columns.number(
                "microseconds_per_evaluation",
                "CPU microseconds per evaluation",
                cell -> cell.sample(JudgedRun::microsecondsPerEvaluation).median());
        return ExperimentHeadings.titledTable(
                experiment,
                "Efficiency",
                "Each run's ESS is divided by its own cost, and the table shows the medians over the finished runs. An evaluation is a gradient or a sweep, so ESS"
                        + " per evaluation depends on the algorithm alone, though evaluations differ in size. "
                        + PageConventions.UNRELIABLE_NOTE,
                columns,
                CellRuns::counts,
                experiment.cells());
    }

    public static TitledTable warmup(ExperimentRuns experiment) {
        ToDoubleFunction<JudgedRun> seconds =
                run -> run.cost().cpuSeconds() - run.cost().warmupSeconds();
        ToDoubleFunction<JudgedRun> evaluations =
                run -> run.evaluations() - run.cost().warmupEvaluations();
        Columns<CellRuns> columns = ExperimentHeadings.cellColumns(experiment)
                .number(
                        "warmup_seconds",
                        "CPU seconds, warm-up",
                        cell -> cell.sample(run -> run.cost().warmupSeconds()).median())
                .number(
                        "sampling_seconds",
                        "Sampling",
                        cell -> cell.sample(seconds).median())
                .count(
                        "warmup_evaluations",
                        "Evaluations, warm-up",
                        cell -> cell.sample(run -> run.cost().warmupEvaluations())
                                .median())
                .count(
                        "sampling_evaluations",
                        "Sampling",
                        cell -> cell.sample(evaluations).median())
                .add(
                        "ess_bulk_per_sampling_second",
                        "Bulk-ESS per CPU second of sampling",
                        cell -> median(cell, run -> run.essBulk() / seconds.applyAsDouble(run)))
                .add(
                        "ess_bulk_per_1000_sampling_evaluations",
                        "Per 1,000 evaluations of sampling",
                        cell -> median(cell, run -> 1000 * run.essBulk() / evaluations.applyAsDouble(run)));
        return titledTable(
                experiment,
                "Warm-up and sampling",
                columns,
                "Costs are summed over the chains of a run, and the table shows the medians. The rates without warm-up are those that a long run approaches. "
                        + PageConventions.UNRELIABLE_NOTE);
    }

    public static TitledTable effectiveSize(ExperimentRuns experiment) {
        Columns<CellRuns> columns = ExperimentHeadings.cellColumns(experiment)
                .add(
                        "ess_bulk_mean",
                        "Bulk-ESS, mean",
                        cell -> PageConventions.marked(
                                cell, cell.sample(JudgedRun::essBulk).mean()))
                .add("ess_bulk_median", "Median", cell -> median(cell, JudgedRun::essBulk))
                .add(
                        "ess_tail_mean",
                        "Tail-ESS, mean",
                        cell -> PageConventions.marked(
                                cell, cell.sample(JudgedRun::essTail).mean()))
                .add("ess_tail_median", "Median", cell -> median(cell, JudgedRun::essTail));
        return titledTable(
                experiment,
                "Effective sample size",
                columns,
                "A run's ESS is the smallest over the population parameters, or 0 if a chain never moved. "
                        + PageConventions.UNRELIABLE_NOTE);
    }

    public static TitledTable wallTime(ExperimentRuns experiment) {
        Columns<CellRuns> columns = ExperimentHeadings.cellColumns(experiment)
                .number(
                        "minutes_mean",
                        "Minutes, mean",
                        cell -> cell.sample(JudgedRun::minutes).mean())
                .number(
                        "minutes_median",
                        "Median",
                        cell -> cell.sample(JudgedRun::minutes).median())
                .number(
                        "cpu_minutes_median",
                        "CPU minutes, median",
                        cell -> cell.sample(run -> run.cost().cpuSeconds() / 60).median())
                .count(
                        "disturbed",
                        "Disturbed",
                        cell -> howMany(cell, run -> run.cost().disturbed()));
        return titledTable(
                experiment,
                "Wall time",
                columns,
                "A run's time is its slowest chain's, warm-up included; CPU time is all chains'. A disturbed run waited"
                        + " for a core for much of its time.");
    }

    public static TitledTable timeToTarget(ExperimentRuns experiment) {
        Columns<CellRuns> columns = ExperimentHeadings.cellColumns(experiment);
        for (int target : PageConventions.TARGETS) {
            columns.add(
                    PageConventions.columnName(experiment.clock().units()) + "_to_" + target,
                    "ESS " + TableCell.count(target).shown(),
                    cell -> median(
                            cell,
                            run -> Projection.ofBulkEss(run, experiment.clock(), target)
                                    .cost()));
        }
        return titledTable(
                experiment,
                "Projected " + experiment.clock().units() + " to reach a target bulk-ESS",
                columns,
                "A run's projected cost is its warm-up plus the target divided by its rate after warm-up, or an upper bound if the"
                        + " run does not show that rate. The table has the medians. "
                        + PageConventions.UNRELIABLE_NOTE);
    }

    public static TitledTable convergence(ExperimentRuns experiment) {
        Columns<CellRuns> columns = ExperimentHeadings.cellColumns(experiment)
                .number(
                        "rhat_median",
                        "R-hat, median",
                        3,
                        cell -> cell.sample(JudgedRun::rhat).median())
                .number(
                        "rhat_max",
                        "Largest",
                        3,
                        cell -> cell.sample(JudgedRun::rhat).max());
        for (double threshold : RHAT_THRESHOLDS) {
            String text = Numbers.fixed(threshold, 2);
            columns.number("share_under_" + text, "Share under " + text, 2, cell -> cell.shareUnder(threshold));
        }
        columns.number(
                        "divergences_mean",
                        "Divergences, mean",
                        1,
                        cell -> cell.sample(run -> (double) run.health().divergences())
                                .mean())
                .count(
                        "runs_with_divergences",
                        "Runs with any",
                        cell -> howMany(cell, run -> run.health().divergences() > 0))
                .number(
                        "tree_depth_hits_mean",
                        "Tree-depth hits, mean",
                        1,
                        cell -> cell.sample(run -> (double) run.health().treeDepthHits())
                                .mean())
                .count(
                        "stuck",
                        "Runs with a stuck chain",
                        cell -> howMany(cell, run -> run.health().stuckChains() > 0))
                .number(
                        "ebfmi_min",
                        "E-BFMI, smallest",
                        2,
                        cell -> cell.sample(run -> run.health().ebfmi()).min())
                .number(
                        "pareto_k_median",
                        "Pareto k, median",
                        2,
                        cell -> cell.sample(run -> run.health().paretoK()).median());
        return titledTable(
                experiment,
                "Convergence",
                columns,
                "A run's R-hat is the largest over the population parameters. In the shares, runs that failed or timed out count as not converged.");
    }

    private static TableCell median(CellRuns cell, ToDoubleFunction<JudgedRun> value) {
        return PageConventions.marked(cell, cell.sample(value).median());
    }

    private static double howMany(CellRuns cell, Predicate<JudgedRun> test) {
        return (double) cell.finished().stream().filter(test).count();
    }

    private static TitledTable titledTable(
            ExperimentRuns experiment, String title, Columns<CellRuns> columns, String note) {
        return ExperimentHeadings.titledTable(experiment, title, note, columns, CellRuns::counts, experiment.cells());
    }
}
