package org.dsembench.harness.report.paper;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.paper.MedianInterval;
import org.dsembench.harness.analysis.paper.PaperComparison;
import org.dsembench.harness.analysis.paper.PaperReading;
import org.dsembench.harness.analysis.paper.PublishedMatch;
import org.dsembench.harness.analysis.paper.PublishedRatio;
import org.dsembench.harness.analysis.paper.PublishedRow;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;

/** The tables that set an experiment's results beside the published ones. */
public final class PaperTables {
    static final String INTERVAL_NOTE =
            "A ratio's interval runs between two of the ordered runs and assumes no distribution."
                    + " Its confidence is at least 95% from six runs on; five give their range, with 94%. It takes the paper's"
                    + " median of 100 replicates as exact. ";

    private static final String LAYOUT =
            "Each column of ours is followed by the paper's. Samplers that the paper lacks come last. ";
    private static final String TIMES = "Times need not agree: the paper timed Stan and JAGS on another machine. ";

    /** A row of a table in the paper's layout. Either we or the paper may lack its sampler. */
    private record Line(Condition condition, String sampler, Optional<CellRuns> ours, Optional<PublishedRow> paper) {}

    private final PaperComparison comparison;
    private final ExperimentRuns experiment;

    public PaperTables(PaperComparison comparison) {
        this.comparison = comparison;
        experiment = comparison.experiment();
    }

    /** A row for each experiment, and another where a stand-in of its fixed reading was run. */
    static TitledTable readings(Collection<PaperComparison> experiments) {
        Table table = new Table(
                List.of("experiment", "reading", "within", "cells"),
                List.of("Experiment", "Reading", "Within " + PublishedMatch.TOLERANCE, "Cells"));
        for (PaperComparison comparison : experiments) {
            BiConsumer<String, List<PublishedMatch>> addRow = (reading, matches) -> table.add(
                    comparison.experiment().name(), reading, PublishedMatch.reproduced(matches), matches.size());
            addRow.accept("as described", comparison.matches(PaperReading.AS_DESCRIBED));
            List<PublishedMatch> fixed = comparison.matches(PaperReading.FIXED);
            fixed.stream()
                    .filter(match -> !match.isLiteral())
                    .findFirst()
                    .ifPresent(match -> addRow.accept(
                            "with " + match.ours().sampler() + " for "
                                    + match.paper().sampler(),
                            fixed));
        }
        return new TitledTable(
                "Cells that reproduce the published ESS, by experiment",
                "A cell is one sampler under one condition.",
                table);
    }

    /** The published rows of Table 3 alone, for a study without a fit of the application. */
    static TitledTable publishedTimes(String experiment, String note) {
        Columns<PublishedRow> columns = new Columns<PublishedRow>().text("sampler", "Sampler", PublishedRow::sampler);
        for (int target : PageConventions.TARGETS) {
            columns.add(
                    "paper_hours_to_" + target,
                    "Paper, ESS " + TableCell.count(target).shown(),
                    row -> TableCell.unrounded(row.number("to_" + target)));
        }
        return new TitledTable(
                "The paper's projected hours to reach a target bulk-ESS: " + experiment,
                note,
                columns.of(PublishedRow.in("times.csv").stream()
                        .filter(row -> row.experiment().equals(experiment))
                        .toList()));
    }

    /** A row for each cell that the paper also has, which says whether it reproduces the paper's ESS. */
    public TitledTable cells() {
        Columns<PublishedMatch> columns = new Columns<PublishedMatch>()
                .include(ExperimentHeadings.cellColumns(experiment), PublishedMatch::ours)
                .text(
                        "paper_sampler",
                        "The paper's sampler",
                        match -> match.paper().sampler())
                .add(
                        "ess_bulk_scaled",
                        "Bulk-ESS",
                        match -> PageConventions.marked(
                                match.ours(),
                                match.ours().sample(JudgedRun::essBulk).median() / match.drawShare()))
                .count("paper_ess_bulk", "Paper", match -> match.paper().essBulk())
                .number("ess_bulk_ratio", "Ratio", 2, PublishedMatch::bulkRatio)
                .include(
                        new Columns<MedianInterval>()
                                .number("ratio_low", "From", 2, MedianInterval::low)
                                .number("ratio_high", "To", 2, MedianInterval::high)
                                .number("confidence", "Confidence", 2, MedianInterval::confidence),
                        match -> MedianInterval.of(match.bulkRatios()))
                .text(
                        "reproduces",
                        "Within " + PublishedMatch.TOLERANCE,
                        match -> match.ours().counts().ended() == 0 ? "" : match.reproduces() ? "yes" : "no")
                .add(
                        "ess_tail_scaled",
                        "Tail-ESS",
                        match -> PageConventions.marked(
                                match.ours(),
                                match.ours().sample(JudgedRun::essTail).median() / match.drawShare()))
                .count("paper_ess_tail", "Paper", match -> match.paper().essTail())
                .number(
                        "minutes",
                        "Minutes",
                        match -> match.ours().sample(JudgedRun::minutes).median())
                .number("paper_minutes", "Paper", 1, match -> match.paper().minutes())
                .number("draws_share", "Share of its draws", PublishedMatch::drawShare);
        return ExperimentHeadings.titledTable(
                experiment,
                "Beside the paper, cell by cell",
                "Medians. Our ESS is scaled to the paper's number of draws, which overstates it for a run that is short"
                        + " or stuck. Minutes are as measured, and need not agree: the paper timed Stan and JAGS on"
                        + " another machine. " + INTERVAL_NOTE + PageConventions.UNRELIABLE_NOTE,
                columns,
                match -> match.ours().counts(),
                comparison.matches());
    }

    /** The efficiency ratios, each split into the part that is due to the algorithm and the part that is due to its implementation. */
    public TitledTable ratios() {
        Columns<PublishedRatio> columns = new Columns<PublishedRatio>()
                .include(ExperimentHeadings.pairColumns(experiment), PublishedRatio::pairing)
                .number("paper_ratio", "Paper's ratio", PublishedRatio::paperPerMinute)
                .number("paper_algorithm", "Algorithm", PublishedRatio::paperPerEvaluation)
                .number(
                        "paper_implementation",
                        "Implementation",
                        ratio -> ratio.paperPerMinute() / ratio.paperPerEvaluation())
                .add("ratio", "Our ratio", ratio -> PageConventions.marked(ratio.pairing(), ratio.oursPerMinute()))
                .add(
                        "algorithm",
                        "Algorithm",
                        ratio -> PageConventions.marked(ratio.pairing(), ratio.oursPerEvaluation()))
                .number("implementation", "Implementation", ratio -> ratio.oursPerMinute() / ratio.oursPerEvaluation());
        return ExperimentHeadings.titledTable(
                experiment,
                "The paper's efficiency ratios, split",
                "A ratio of bulk-ESS per minute is the algorithm's part (the ratio of ESS per evaluation) times the"
                        + " implementation's (the ratio of evaluations per minute). The paper's ratios are of its"
                        + " published medians, so they differ a little from those in its text. It does not count"
                        + " gradients, so we assume as many per iteration as our runs took. With fewer draws than the paper's, warm-up weighs"
                        + " more in our ratios. " + PageConventions.UNRELIABLE_NOTE,
                columns,
                ratio -> ratio.pairing().counts(),
                comparison.ratios());
    }

    /** The tables in the paper's own layout, by the last part of their file names. Empty if no cell has a counterpart. */
    Map<String, TitledTable> inThePapersLayout() {
        Map<String, TitledTable> tables = new LinkedHashMap<>();
        List<Line> times = lines("times.csv");
        if (!times.isEmpty()) {
            tables.put("time-to-target", timeToTarget(times));
        }
        List<Line> simulations = lines("simulations.csv");
        if (!simulations.isEmpty()) {
            tables.put("ess", effectiveSize(simulations));
            tables.put("wall-time", wallTime(simulations));
            truths(simulations).ifPresent(table -> tables.put("truths", table));
        }
        return tables;
    }

    private TitledTable timeToTarget(List<Line> times) {
        String unit = times.get(0).paper.orElseThrow().text("unit");
        double minutes = unit.equals("hours") ? 60 : 1;
        Columns<Line> columns = named();
        for (int target : PageConventions.TARGETS) {
            beside(
                    columns,
                    unit + "_to_" + target,
                    "ESS " + TableCell.count(target).shown(),
                    "to_" + target,
                    (cell, line) -> PageConventions.marked(
                            cell,
                            cell.sample(run -> target / run.essPerMinute() / minutes)
                                    .median()));
        }
        columns.add(
                "draws",
                "Our draws",
                line -> line.ours
                        .map(cell -> TableCell.number(
                                cell.sample(run -> (double) run.stored().chains()
                                                * run.stored().draws())
                                        .median(),
                                0))
                        .orElse(TableCell.EMPTY));
        return titledTable(
                "Median projected " + unit + " to reach a target bulk-ESS",
                "As in the paper, the target is divided by the ESS per minute, so a time can be shorter than warm-up. "
                        + TIMES + PageConventions.UNRELIABLE_NOTE,
                columns,
                times);
    }

    private TitledTable effectiveSize(List<Line> simulations) {
        Columns<Line> columns = named();
        addEss(columns, "ess_bulk", "Bulk-ESS", JudgedRun::essBulk);
        addEss(columns, "ess_tail", "Tail-ESS", JudgedRun::essTail);
        return titledTable(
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
                (cell, line) -> PageConventions.marked(cell, cell.sample(ess).mean() / drawShare(cell, line)));
        beside(
                columns,
                name + "_median",
                "Median",
                name + "_median",
                (cell, line) -> PageConventions.marked(cell, cell.sample(ess).median() / drawShare(cell, line)));
    }

    private static double drawShare(CellRuns cell, Line line) {
        return line.paper
                .map(paper -> new PublishedMatch(cell, paper).drawShare())
                .orElse(1.0);
    }

    private TitledTable wallTime(List<Line> simulations) {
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
        return titledTable("Wall time", TIMES.strip(), columns, simulations);
    }

    /** The paper gives its true values at the largest K and p, so ours are taken from a cell with those factors. */
    private Optional<TitledTable> truths(List<Line> simulations) {
        List<PublishedRow> published = comparison.published("truths.csv");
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

    private TitledTable titledTable(String title, String note, Columns<Line> columns, List<Line> lines) {
        return ExperimentHeadings.titledTable(
                experiment,
                title + ", beside the paper's",
                LAYOUT + note,
                columns,
                line -> RunCounts.of(line.ours.stream().toList()),
                lines);
    }

    /** The rows under each planned condition of the paper: its three samplers in its order, and then our others. */
    private List<Line> lines(String file) {
        Map<Condition, List<PublishedRow>> published = comparison.published(file).stream()
                .collect(Collectors.groupingBy(PublishedRow::condition, LinkedHashMap::new, Collectors.toList()));
        List<Line> lines = new ArrayList<>();
        published.forEach((condition, rows) -> {
            List<CellRuns> cells = new ArrayList<>(comparison.cellsBeside(rows.get(0)));
            if (cells.isEmpty()) {
                return;
            }
            for (PublishedRow row : rows) {
                String sampler = row.sampler();
                Optional<CellRuns> ours = cells.stream()
                        .filter(cell -> PaperComparison.isOf(cell, sampler))
                        .findFirst();
                ours.ifPresent(cells::remove);
                lines.add(new Line(condition, sampler, ours, Optional.of(row)));
            }
            cells.forEach(cell -> lines.add(new Line(condition, cell.sampler(), Optional.of(cell), Optional.empty())));
        });
        return lines;
    }
}
