package org.dsembench.harness.report.paper;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.paper.PublishedMatch;
import org.dsembench.harness.analysis.paper.PublishedRow;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;

/** An experiment's tables in the paper's layout, with each published value beside ours. */
final class PaperTables {
    private static final String LAYOUT =
            "Each column of ours is followed by the paper's. Samplers that the paper lacks come last. ";
    private static final String TIMES = "Times need not agree: the paper timed Stan and JAGS on another machine. ";

    private record Line(Condition condition, String sampler, Optional<CellRuns> ours, Optional<PublishedRow> paper) {}

    private final ExperimentRuns experiment;
    private final List<Line> simulations;
    private final List<Line> times;

    PaperTables(ExperimentRuns experiment) {
        this.experiment = experiment;
        simulations = lines("simulations.csv");
        times = lines("times.csv");
    }

    /** By the ends of their files' names. None unless the experiment has the paper's model and one of its conditions. */
    Map<String, TitledTable> all() {
        Map<String, TitledTable> tables = new LinkedHashMap<>();
        if (!times.isEmpty()) {
            tables.put("time-to-target", timeToTarget());
        }
        if (!simulations.isEmpty()) {
            tables.put("ess", effectiveSize());
            tables.put("wall-time", wallTime());
            truths().ifPresent(table -> tables.put("truths", table));
        }
        return tables;
    }

    private TitledTable timeToTarget() {
        String unit = times.get(0).paper.orElseThrow().text("unit");
        double minutes = unit.equals("hours") ? 60 : 1;
        Columns<Line> columns = named();
        for (int target : PageConventions.TARGETS) {
            beside(
                    columns,
                    unit + "_to_" + target,
                    "ESS " + TableCell.count(target).shown(),
                    "to_" + target,
                    (cell, line) -> PageConventions.doubted(
                            cell,
                            cell.sample(run -> target / run.essPerMinute() / minutes)
                                    .median()));
        }
        return exhibit(
                "Median " + unit + " to reach a target bulk-ESS",
                TIMES + PageConventions.UNRELIABLE_NOTE,
                columns,
                times);
    }

    private TitledTable effectiveSize() {
        Columns<Line> columns = named();
        addEss(columns, "ess_bulk", "Bulk-ESS", JudgedRun::essBulk);
        addEss(columns, "ess_tail", "Tail-ESS", JudgedRun::essTail);
        return exhibit(
                "Effective sample size",
                "The ESS of the paper's samplers is scaled to its number of draws. " + PageConventions.UNRELIABLE_NOTE,
                columns,
                simulations);
    }

    private static void addEss(Columns<Line> columns, String name, String title, ToDoubleFunction<JudgedRun> ess) {
        beside(
                columns,
                name + "_mean",
                title + ", mean",
                name + "_mean",
                (cell, line) -> PageConventions.doubted(cell, cell.sample(ess).mean() / drawShare(cell, line)));
        beside(
                columns,
                name + "_median",
                "Median",
                name + "_median",
                (cell, line) -> PageConventions.doubted(cell, cell.sample(ess).median() / drawShare(cell, line)));
    }

    private static double drawShare(CellRuns cell, Line line) {
        return line.paper
                .map(paper -> cell.draws() / (paper.number("chains") * paper.number("draws")))
                .orElse(1.0);
    }

    private TitledTable wallTime() {
        Columns<Line> columns = named();
        beside(
                columns,
                "minutes_mean",
                "Minutes, mean",
                "minutes_mean",
                (cell, line) -> TableCell.number(cell.sample(JudgedRun::minutes).mean()));
        beside(
                columns,
                "minutes_median",
                "Median",
                "minutes_median",
                (cell, line) -> TableCell.number(cell.sample(JudgedRun::minutes).median()));
        return exhibit("Wall time", TIMES.strip(), columns, simulations);
    }

    /** From a cell that has the factors at which the published values are given. */
    private Optional<TitledTable> truths() {
        List<PublishedRow> published = published("truths.csv");
        Map<String, Double> values = new HashMap<>();
        published.forEach(row -> values.put(row.text("variable"), row.number("truth")));
        Map<String, Double> factors = published.get(0).condition().factors();
        return simulations.stream()
                .flatMap(line -> line.ours.stream())
                .filter(cell -> !cell.finished().isEmpty()
                        && cell.condition().factors().entrySet().containsAll(factors.entrySet()))
                .findFirst()
                .map(cell -> new TitledTable(
                        ExperimentHeadings.titled(experiment, "True values, beside the paper's"),
                        "At " + cell.condition() + ".",
                        new Columns<String>()
                                .text("variable", "Parameter", name -> name)
                                .add("truth", "Ours", name -> TableCell.unrounded(cell.truth(name)))
                                .add(
                                        "paper_truth",
                                        "Paper",
                                        name -> TableCell.unrounded(values.getOrDefault(
                                                name, values.getOrDefault(PageConventions.group(name), Double.NaN))))
                                .of(cell.parameters())));
    }

    private Columns<Line> named() {
        return new Columns<Line>()
                .include(ExperimentHeadings.factorColumns(experiment), Line::condition)
                .text("sampler", "Sampler", Line::sampler);
    }

    private static void beside(
            Columns<Line> columns,
            String name,
            String title,
            String published,
            BiFunction<CellRuns, Line, TableCell> ours) {
        columns.add(
                        name,
                        title,
                        line -> line.ours.map(cell -> ours.apply(cell, line)).orElse(TableCell.number(Double.NaN)))
                .add(
                        "paper_" + name,
                        "Paper",
                        line -> line.paper
                                .map(paper -> TableCell.unrounded(paper.number(published)))
                                .orElse(TableCell.EMPTY));
    }

    private TitledTable exhibit(String title, String note, Columns<Line> columns, List<Line> lines) {
        return ExperimentHeadings.exhibit(
                experiment,
                title + ", beside the paper's",
                LAYOUT + note,
                columns,
                line -> RunCounts.of(line.ours.stream().toList()),
                lines);
    }

    /** For each of the paper's conditions that was planned, its three samplers in its order and then the others. */
    private List<Line> lines(String file) {
        Map<Condition, List<PublishedRow>> published = published(file).stream()
                .collect(Collectors.groupingBy(PublishedRow::condition, LinkedHashMap::new, Collectors.toList()));
        List<Line> lines = new ArrayList<>();
        published.forEach((condition, rows) -> {
            List<CellRuns> cells = new ArrayList<>(experiment.conditions().getOrDefault(condition, List.of()));
            cells.removeIf(cell -> !hasTheDataOf(cell, rows.get(0)));
            if (cells.isEmpty() || !PublishedMatch.hasThePapersModel(experiment).test(condition)) {
                return;
            }
            for (PublishedRow row : rows) {
                String sampler = row.text("sampler");
                Optional<CellRuns> ours = cells.stream()
                        .filter(cell -> cell.sampler().equals(sampler)
                                && cell.plan().algorithm().equals(sampler))
                        .findFirst();
                ours.ifPresent(cells::remove);
                lines.add(new Line(condition, sampler, ours, Optional.of(row)));
            }
            cells.forEach(cell -> lines.add(new Line(condition, cell.sampler(), Optional.of(cell), Optional.empty())));
        });
        return lines;
    }

    /** The application's data are one file, and the others' are any that were simulated. */
    private static boolean hasTheDataOf(CellRuns cell, PublishedRow paper) {
        String checksum = paper.text("data_checksum");
        return checksum.isEmpty()
                ? !cell.isOfRealData()
                : cell.ended().stream().anyMatch(run -> run.dataChecksum().equals(checksum));
    }

    private List<PublishedRow> published(String file) {
        return PublishedRow.in(file).stream()
                .filter(row -> row.experiment().equals(experiment.name()))
                .toList();
    }
}
