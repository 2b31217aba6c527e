package org.dsembench.harness.report.paper;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.paper.MedianInterval;
import org.dsembench.harness.analysis.paper.PaperComparison;
import org.dsembench.harness.analysis.paper.PaperReading;
import org.dsembench.harness.analysis.paper.PublishedMatch;
import org.dsembench.harness.analysis.paper.PublishedRow;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;
import org.dsembench.samplers.diagnostics.Convergence;

/** The figures of the cells that the paper also has. Each has a row for a condition, with a mark for each sampler. */
record PaperFigures(Palette colours) {
    private static final String HIGHER_IS_BETTER = "Log scale; higher is better";
    private static final String RATIO_AXIS = "Ours divided by the paper's, log scale";

    /** The experiments whose figure in the paper has R-hat beside the bulk-ESS per minute. */
    private static final List<String> WITH_RHAT = List.of("var1", "arp");

    /** The experiments whose figure in the paper has the tail-ESS per minute there. */
    private static final List<String> WITH_TAIL_ESS = List.of("factor-ar1", "cross-classified");

    /** Each cell's ratio of bulk-ESS with its interval, as described and, if a stand-in was run, with the fixed readings. */
    Figure reproduction(List<PaperComparison> experiments) {
        List<PublishedMatch> described = PaperComparison.matches(experiments, PaperReading.AS_DESCRIBED);
        List<PublishedMatch> fixed = PaperComparison.matches(experiments, PaperReading.FIXED);
        List<RowPanel> panels = new ArrayList<>(List.of(intervals("As described", described)));
        if (!fixed.stream().allMatch(PublishedMatch::isLiteral)) {
            panels.add(intervals("With the fixed readings", fixed));
        }
        RowPanel.shareAxis(panels);
        return figure(
                "Bulk-ESS of each cell, divided by the paper's",
                "Medians over the runs. The outer dashed lines are a factor of " + PublishedMatch.TOLERANCE + " away. "
                        + PaperTables.INTERVAL_NOTE,
                matches(experiments, match -> true),
                panels);
    }

    /** The paper's three samplers in one panel, in the experiments that give its Tables 1 and 2. */
    Figure samplers(List<PaperComparison> experiments) {
        List<PublishedMatch> matches = matches(
                experiments.stream()
                        .filter(comparison -> !comparison.published("times.csv").isEmpty())
                        .toList(),
                PublishedMatch::isLiteral);
        RowPanel panel = new RowPanel("Smallest bulk-ESS per minute of each run", HIGHER_IS_BETTER, Scale.LOG);
        return figure(
                "The paper's three samplers", "", matches, List.of(boxes(panel, matches, JudgedRun::essPerMinute)));
    }

    /** An experiment's box plots in the paper, each beside a panel of the published values where there are any. */
    Figure efficiency(PaperComparison comparison) {
        List<PublishedMatch> matches = matches(List.of(comparison), match -> true);
        List<RowPanel> panels =
                new ArrayList<>(perMinute("Bulk-ESS", matches, JudgedRun::essBulk, PublishedRow::essBulk));
        if (WITH_TAIL_ESS.contains(comparison.experiment().name())) {
            panels.addAll(perMinute("Tail-ESS", matches, JudgedRun::essTail, PublishedRow::essTail));
        }
        if (WITH_RHAT.contains(comparison.experiment().name())) {
            RowPanel rhat =
                    new RowPanel("Largest R-hat, ours", "Distance from 1 on a log scale; lower is better", Scale.RHAT);
            panels.add(boxes(rhat.guides(Convergence.RHAT_LIMIT), matches, JudgedRun::rhat));
        }
        return figure(
                PaperIndex.numbered(
                        "figures/" + comparison.experiment().name() + "-paper-efficiency",
                        ExperimentHeadings.titled(comparison.experiment(), "Efficiency, beside the paper's")),
                "Boxes span the quartiles of our runs. A published value is the paper's median ESS divided by its median"
                        + " minutes. The axes differ, because the paper timed Stan and JAGS on another machine. ",
                matches,
                panels);
    }

    /** Box plots of each run's bulk- and tail-ESS divided by the paper's. */
    Figure effectiveSize(PaperComparison comparison) {
        List<PublishedMatch> matches = matches(List.of(comparison), match -> true);
        List<RowPanel> panels = List.of(
                ratioBoxes("Bulk-ESS", matches, JudgedRun::essBulk, PublishedRow::essBulk),
                ratioBoxes("Tail-ESS", matches, JudgedRun::essTail, PublishedRow::essTail));
        RowPanel.shareAxis(panels);
        return figure(
                ExperimentHeadings.titled(comparison.experiment(), "ESS divided by the paper's"),
                "Each run's smallest ESS, scaled to the paper's number of draws and divided by the paper's median. The"
                        + " outer dashed lines are a factor of " + PublishedMatch.TOLERANCE + " away. ",
                matches,
                panels);
    }

    private RowPanel intervals(String title, List<PublishedMatch> matches) {
        return rows(ratioPanel(title), matches, (panel, match) -> {
            MedianInterval interval = MedianInterval.of(match.bulkRatios());
            panel.interval(
                    colours.colour(match.ours().sampler()),
                    match.bulkRatio(),
                    interval.low(),
                    interval.high(),
                    PageConventions.style(match.ours()));
        });
    }

    private RowPanel ratioBoxes(
            String title,
            List<PublishedMatch> matches,
            ToDoubleFunction<JudgedRun> ours,
            ToDoubleFunction<PublishedRow> paper) {
        return rows(ratioPanel(title), matches, (panel, match) -> {
            double expected = match.drawShare() * paper.applyAsDouble(match.paper());
            box(panel, match.ours(), run -> ours.applyAsDouble(run) / expected);
        });
    }

    private static RowPanel ratioPanel(String title) {
        return new RowPanel(title, RATIO_AXIS, Scale.LOG)
                .guides(1 / PublishedMatch.TOLERANCE, 1, PublishedMatch.TOLERANCE);
    }

    private List<RowPanel> perMinute(
            String ess,
            List<PublishedMatch> matches,
            ToDoubleFunction<JudgedRun> ours,
            ToDoubleFunction<PublishedRow> paper) {
        return List.of(
                boxes(
                        new RowPanel(ess + " per minute, ours", HIGHER_IS_BETTER, Scale.LOG),
                        matches,
                        run -> ours.applyAsDouble(run) / run.minutes()),
                rows(
                        new RowPanel(ess + " per minute, published", HIGHER_IS_BETTER, Scale.LOG),
                        matches,
                        (panel, match) -> panel.dots(
                                colours.colour(match.paper().sampler()),
                                match.isLiteral()
                                        ? new double[] {
                                            paper.applyAsDouble(match.paper())
                                                    / match.paper().minutes()
                                        }
                                        : new double[0],
                                MarkStyle.SOLID)));
    }

    private RowPanel boxes(RowPanel empty, List<PublishedMatch> matches, ToDoubleFunction<JudgedRun> value) {
        return rows(empty, matches, (panel, match) -> box(panel, match.ours(), value));
    }

    private void box(RowPanel panel, CellRuns cell, ToDoubleFunction<JudgedRun> value) {
        panel.box(colours.colour(cell.sampler()), cell.sample(value).values(), PageConventions.style(cell));
    }

    /** Gives the panel a row for each condition, and has each match marked in its row. */
    private static RowPanel rows(
            RowPanel panel, List<PublishedMatch> matches, BiConsumer<RowPanel, PublishedMatch> mark) {
        Map<List<?>, List<PublishedMatch>> byCondition = matches.stream()
                .collect(Collectors.groupingBy(
                        match ->
                                List.of(match.paper().experiment(), match.ours().condition()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        boolean severalExperiments = matches.stream()
                        .map(match -> match.paper().experiment())
                        .distinct()
                        .count()
                > 1;
        for (List<PublishedMatch> row : byCondition.values()) {
            panel.heading(severalExperiments ? row.get(0).paper().experiment() : "");
            panel.row(row.get(0).ours().condition().toString())
                    .remark(PageConventions.losses(RunCounts.of(cells(row))));
            row.forEach(match -> mark.accept(panel, match));
        }
        return panel;
    }

    private Figure figure(String title, String caption, List<PublishedMatch> matches, List<RowPanel> panels) {
        List<CellRuns> cells = cells(matches);
        return new Figure(
                title,
                caption + PageConventions.marksNote(cells),
                colours.legend(cells.stream().map(CellRuns::sampler).toList()),
                matches.isEmpty() ? List.of() : panels);
    }

    private static List<CellRuns> cells(List<PublishedMatch> matches) {
        return matches.stream().map(PublishedMatch::ours).toList();
    }

    private static List<PublishedMatch> matches(List<PaperComparison> experiments, Predicate<PublishedMatch> isShown) {
        return experiments.stream()
                .flatMap(comparison -> comparison.matches().stream())
                .filter(isShown)
                .toList();
    }
}
