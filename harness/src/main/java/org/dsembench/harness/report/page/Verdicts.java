package org.dsembench.harness.report.page;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.verdict.Comparison;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.io.text.ShortList;

/** Verdicts in words, for a study and a fit alike. */
public final class Verdicts {
    private static final int MAX_NAMED = 8;

    private Verdicts() {}

    /** A cell's verdict as one word for the terminal. */
    public static String word(CellRuns cell) {
        return cell.finished().isEmpty() ? "" : cell.verdict().label();
    }

    /**
     * A sentence on whether the leading sampler agrees, in the cells where it leads.
     */
    public static String ofLeader(List<CellRuns> cells) {
        List<JudgedRun> runs =
                cells.stream().flatMap(cell -> cell.finished().stream()).toList();
        List<JudgedRun> agreeing =
                runs.stream().filter(run -> run.verdict() == Verdict.AGREES).toList();
        if (cells.stream().noneMatch(cell -> cell.verdict() == Verdict.AGREES)) {
            return "The accuracy of " + cells.get(0).sampler() + " is unknown, since " + whyUnknown(runs) + ".";
        }
        long wrong =
                runs.stream().filter(run -> run.verdict() == Verdict.DISAGREES).count();
        long unknown = runs.size() - agreeing.size() - wrong;
        String notCompared = notCompared(cells);
        String share = wrong + unknown > 0
                ? " in " + PageConventions.counted(agreeing.size(), "run")
                : runs.size() > 1 ? " in every run" : "";
        return cells.get(0).sampler() + " agrees with " + judgedAgainst(agreeing) + share
                + (wrong > 0 ? " and disagrees in " + wrong : "")
                + (unknown > 0 ? "; " + unknown + " could not be judged." : ".")
                + (notCompared.isEmpty() ? "" : " Its " + notCompared + " could not be compared.");
    }

    /** A sentence for each experiment in which samplers disagree, with the clearest discrepancy of each. */
    public static List<String> disagreements(List<ExperimentRuns> experiments) {
        return experiments.stream()
                .filter(experiment -> experiment.cells().stream().anyMatch(CellRuns::disagrees))
                .map(experiment ->
                        disagreement(experiment, experiments.size() > 1 ? "In " + experiment.name() + ", " : ""))
                .toList();
    }

    /** The parts of the posterior that these cells' runs, or those that judged them, have not recorded. */
    public static String notCompared(List<CellRuns> cells) {
        return cells.stream()
                .flatMap(cell -> cell.verdicts().notCompared().stream())
                .distinct()
                .collect(Collectors.joining(", "))
                .replaceFirst(", ([^,]*)$", " and $1");
    }

    /** What a cell was judged against, for a table. */
    public static String against(CellRuns cell) {
        return cell.verdict() == Verdict.UNKNOWN
                ? ""
                : judgedAgainst(cell.finished().stream()
                        .filter(run -> !run.isBaseline() || run.verdict() == Verdict.AGREES)
                        .toList());
    }

    /** What these runs were judged against, such as "the reference" or "nuts-kalman". */
    private static String judgedAgainst(Collection<JudgedRun> runs) {
        List<String> names = runs.stream()
                .filter(run -> !run.isBaseline())
                .flatMap(run -> run.judgedAgainst().stream())
                .map(other -> other.isReference() ? "the reference" : other.sampler())
                .distinct()
                .toList();
        if (names.contains("the reference")) {
            return names.size() == 1 && runs.stream().noneMatch(JudgedRun::isBaseline)
                    ? "the reference"
                    : "the reference or the baseline";
        } else if (runs.stream().anyMatch(JudgedRun::isBaseline)) {
            return "another exact sampler";
        }
        return names.size() == 1 ? names.get(0) : names.isEmpty() ? "independent chains" : "the baseline";
    }

    private static String disagreement(ExperimentRuns experiment, String opening) {
        List<CellRuns> wrong =
                experiment.cells().stream().filter(CellRuns::disagrees).toList();
        Map<String, List<CellRuns>> bySampler = wrong.stream()
                .collect(Collectors.groupingBy(CellRuns::sampler, LinkedHashMap::new, Collectors.toList()));
        String against = judgedAgainst(wrong.stream()
                .flatMap(cell -> cell.finished().stream())
                .filter(run -> !run.isBaseline())
                .toList());
        int conditions = experiment.conditions().size();
        if (bySampler.size() == 1) {
            return opening + wrong.get(0).sampler() + " disagrees with " + against + " and is not ranked: "
                    + fault(wrong, conditions) + ".";
        }
        List<String> faults = bySampler.values().stream()
                .map(cells -> cells.get(0).sampler() + " (" + fault(cells, conditions) + ")")
                .toList();
        return opening + bySampler.size() + " samplers disagree with " + against + " and are not ranked: "
                + ShortList.of(faults, MAX_NAMED, "; ") + ".";
    }

    /** The clearest discrepancy among one sampler's cells that disagree, and the condition under which it was found. */
    private static String fault(List<CellRuns> wrong, int conditions) {
        CellRuns clearest = Collections.max(
                wrong,
                Comparator.comparingDouble(cell ->
                        cell.verdicts().worst().map(Comparison::severity).orElse(0.0)));
        return clearest.verdicts().worst().map(Comparison::describe).orElse("its estimates differ")
                + (conditions > 1 ? " at " + clearest.condition() : "")
                + (wrong.size() > 1
                        ? ", the clearest discrepancy in " + wrong.size() + " of " + conditions + " conditions"
                        : "");
    }

    private static String whyUnknown(List<JudgedRun> runs) {
        if (runs.stream().allMatch(JudgedRun::unconverged)) {
            return "it has not converged";
        }
        if (runs.stream().anyMatch(run -> run.verdict() == Verdict.DISAGREES)) {
            return "too few of its runs could be judged, and some of those disagree";
        }
        return runs.stream().anyMatch(JudgedRun::isBaseline)
                ? "no other exact sampler confirms it"
                : "there is no reference or converged baseline to compare it with";
    }
}
