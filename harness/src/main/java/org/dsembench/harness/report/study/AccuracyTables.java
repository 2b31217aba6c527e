package org.dsembench.harness.report.study;

import java.util.List;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.analysis.verdict.Comparison;
import org.dsembench.harness.analysis.verdict.ReferenceRuns;
import org.dsembench.harness.analysis.verdict.RunVerdict;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.page.Verdicts;
import org.dsembench.harness.study.Role;

/** The verdicts, the costs to accuracy, and the references that they rest on. */
final class AccuracyTables {
    private AccuracyTables() {}

    static TitledTable verdicts(ExperimentRuns experiment) {
        Columns<CellRuns> columns = ExperimentHeadings.cellColumns(experiment)
                .text("verdict", "Verdict", cell -> cell.verdict().label())
                .text("against", "Against", Verdicts::against)
                .count("agrees", "Runs that agree", cell -> (double) cell.count(Verdict.AGREES))
                .count("disagrees", "Disagree", cell -> (double) cell.count(Verdict.DISAGREES))
                .count("unknown", "Unknown", cell -> (double) cell.count(Verdict.UNKNOWN))
                .text("not_compared", "Not compared", cell -> Verdicts.notCompared(List.of(cell)))
                .text(
                        "fault",
                        "Clearest discrepancy",
                        cell -> cell.verdicts()
                                .worst()
                                .filter(worst -> cell.disagrees())
                                .map(Comparison::describe)
                                .orElse(""));
        return ExperimentHeadings.titledTable(
                experiment,
                "Verdicts",
                "Each run's posterior means, SDs, 95% intervals, correlations and values for participants and timepoints are compared with those of the reference posterior (a long, confirmed run on the same data), or else"
                        + " of the baseline (the most trusted built-in sampler that converged). Its chains are compared with each other, to find copies and an overstated ESS. Differences are in units of the Monte Carlo standard error. What a sampler or an older version did not record is not compared."
                        + " An exact run disagrees by chance at most " + Numbers.fixed(100 * RunVerdict.FALSE_ALARMS, 0)
                        + "% of the time. The verdict is 'unknown' if a run has not converged or has nothing to be compared with. A sampler also"
                        + " disagrees if a small shift recurs in its runs. The size of a discrepancy is averaged over the runs.",
                columns,
                CellRuns::counts,
                experiment.cells());
    }

    static TitledTable costs(ExperimentRuns experiment) {
        String per = experiment.clock().per();
        Columns<CellRuns> columns = ExperimentHeadings.cellColumns(experiment)
                .text("verdict", "Verdict", cell -> cell.verdict().label())
                .number(
                        "seconds_to_accuracy",
                        "CPU seconds to accuracy",
                        cell -> cell.scores(Accuracy::seconds).median())
                .count(
                        "evaluations_to_accuracy",
                        "Evaluations",
                        cell -> cell.scores(Accuracy::evaluations).median())
                .number(
                        "error",
                        "Error at the end",
                        cell -> cell.scores(Accuracy::error).median())
                .count("scored", "Runs scored", AccuracyTables::scored)
                .count("never", "Never accurate", cell ->
                        (double) cell.scores(Accuracy::seconds).infiniteCount())
                .count("unscored", "Unscored", cell -> (double) cell.counts().ended() - scored(cell))
                .add(
                        "ess_bulk_" + PageConventions.columnName(per),
                        "Bulk-ESS " + per,
                        cell -> PageConventions.marked(
                                cell, cell.sample(JudgedRun::efficiency).median()));
        return ExperimentHeadings.titledTable(
                experiment,
                "Cost to accuracy",
                "Medians of the cost of all chains, warm-up included, after which the error stays under "
                        + Accuracy.TARGET
                        + ". The cost is Inf for a run that ends with a larger error, fails or times out. Runs on a dataset without a valid reference are not scored. "
                        + PageConventions.UNRELIABLE_NOTE,
                columns,
                CellRuns::counts,
                experiment.cells());
    }

    static TitledTable references(ExperimentRuns experiment) {
        Columns<ReferenceRuns> columns = new Columns<ReferenceRuns>()
                .include(
                        ExperimentHeadings.factorColumns(experiment),
                        runs -> runs.reference().key().condition())
                .count("replicate", "Replicate", ReferenceRuns::replicate)
                .text("valid", "Valid", runs -> runs.fault().isEmpty() ? "yes" : "no")
                .text("fault", "Why not", runs -> runs.fault().orElse(""))
                .text(
                        "confirmation",
                        "Second algorithm",
                        runs -> runs.confirmed().label())
                .count("ess_bulk", "Bulk-ESS", runs -> runs.reference().health().essBulk())
                .count("ess_tail", "Tail-ESS", runs -> runs.reference().health().essTail())
                .number("rhat", "R-hat", 3, runs -> runs.reference().health().rhat())
                .count("divergences", "Divergences", runs ->
                        (double) runs.reference().health().divergences())
                .number("ebfmi", "E-BFMI", 2, runs -> runs.reference().health().ebfmi())
                .number(
                        "cpu_seconds",
                        "CPU seconds, both runs",
                        runs -> runs.reference().cost().cpuSeconds()
                                + runs.confirmation()
                                        .map(run -> run.cost().cpuSeconds())
                                        .orElse(0.0));
        return new TitledTable(
                ExperimentHeadings.titled(experiment, "Reference posteriors"),
                "A reference is valid with a bulk- and tail-ESS of " + Numbers.fixed(Role.REFERENCE_ESS, 0)
                        + ", an R-hat under 1.01, an E-BFMI of at least " + ReferenceRuns.MIN_EBFMI
                        + " and no divergence, unless a second algorithm disagrees with it.",
                ExperimentHeadings.table(experiment, columns, experiment.references()));
    }

    private static int scored(CellRuns cell) {
        return (int)
                cell.ended().stream().filter(run -> run.accuracy().isPresent()).count();
    }
}
