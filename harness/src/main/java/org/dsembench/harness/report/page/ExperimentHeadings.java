package org.dsembench.harness.report.page;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.ranking.Pairing;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;

/** What every table and figure of an experiment shares: its title, and the columns that name and count its runs. */
public final class ExperimentHeadings {
    private ExperimentHeadings() {}

    /** The experiment's name, with a remark if it is quick or its draws were scaled. */
    public static String label(ExperimentRuns experiment) {
        return experiment.name() + (experiment.plan().quick() ? " (quick)" : "") + scaling(experiment);
    }

    /** The remark on {@code --scale}, which does not apply under a stopping rule or to draws that {@code --tune} sets. */
    private static String scaling(ExperimentRuns experiment) {
        Plan plan = experiment.plan();
        long scaled = experiment.cells().stream()
                .map(CellRuns::plan)
                .filter(cell -> cell.stopping().isFixed() && !hasTunedDraws(cell, plan))
                .count();
        if (plan.scale() == 1 || scaled == 0) {
            return "";
        }
        String format = scaled < experiment.cells().size() ? " (some samplers' draws × %s)" : " (draws scaled by %s)";
        return format.formatted(Numbers.exact(plan.scale()));
    }

    /** A plan stores only the final settings, so their origin is read from its commands. */
    private static boolean hasTunedDraws(Cell cell, Plan plan) {
        Pattern tuning = Pattern.compile("[ ='\"]" + Pattern.quote(cell.family() + ".draws="));
        return plan.commands().stream().anyMatch(tuning.asPredicate());
    }

    public static String titled(ExperimentRuns experiment, String title) {
        return title + ": " + label(experiment);
    }

    /** The columns that name a condition. */
    public static Columns<Condition> factorColumns(ExperimentRuns experiment) {
        Columns<Condition> columns = new Columns<>();
        experiment.factors().forEach(name -> columns.add(name, name, condition -> factorCell(condition, name)));
        if (experiment.cells().stream()
                .anyMatch(cell -> !cell.condition().fitted().isEmpty())) {
            columns.text("fitted", "Fitted", Condition::fitted);
        }
        return columns;
    }

    /** The columns that name a cell. */
    public static Columns<CellRuns> cellColumns(ExperimentRuns experiment) {
        return new Columns<CellRuns>()
                .include(factorColumns(experiment), CellRuns::condition)
                .text("sampler", "Sampler", CellRuns::sampler);
    }

    /** The columns that name a pairing. */
    public static Columns<Pairing> pairColumns(ExperimentRuns experiment) {
        return new Columns<Pairing>()
                .include(cellColumns(experiment), Pairing::first)
                .text("versus", "Versus", pairing -> pairing.second().sampler());
    }

    /** The columns that count how the runs ended, which every table of summaries has. */
    public static Columns<RunCounts> countColumns() {
        return new Columns<RunCounts>()
                .add("ok", "OK", counts -> TableCell.count(counts.ok()))
                .add("failed", "Failed", counts -> TableCell.count(counts.failed()))
                .add("timeout", "Timed out", counts -> TableCell.count(counts.timeout()))
                .add("not_run", "Not run", counts -> TableCell.count(counts.missing()))
                .add("unconverged", "Unconverged", counts -> TableCell.count(counts.unconverged()));
    }

    /** A table of the columns, followed by the counts of runs and, for a quick study, by a column that says so. */
    public static <T> TitledTable titledTable(
            ExperimentRuns experiment,
            String title,
            String note,
            Columns<T> columns,
            Function<T, RunCounts> counts,
            Collection<T> rows) {
        columns.include(countColumns(), counts);
        if (experiment.plan().quick()) {
            columns.text("quick", "Quick", row -> "true");
        }

        Table table = table(experiment, columns, rows);
        boolean marked = experiment.cells().stream().anyMatch(CellRuns::disagrees)
                && note.contains(PageConventions.UNRELIABLE_NOTE);
        return new TitledTable(
                titled(experiment, title), marked ? note + " " + PageConventions.WRONG_NOTE : note, table);
    }

    public static <T> Table table(ExperimentRuns experiment, Columns<T> columns, Collection<T> rows) {
        return columns.of(header(columns.names(), experiment.factors()), rows);
    }

    /** The column names, in which a design factor gets the prefix {@code factor_} if a later column has its name. */
    static List<String> header(List<String> names, List<String> factors) {
        List<String> header = new ArrayList<>(names);
        for (String factor : factors) {
            if (names.indexOf(factor) < names.lastIndexOf(factor)) {
                header.set(names.indexOf(factor), "factor_" + factor);
            }
        }
        return header;
    }

    static TableCell factorCell(Condition condition, String name) {
        Double value = condition.factors().get(name);
        return value == null ? TableCell.EMPTY : TableCell.unrounded(value);
    }
}
