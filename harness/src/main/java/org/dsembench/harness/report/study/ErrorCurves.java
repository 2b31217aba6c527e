package org.dsembench.harness.report.study;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.Scale;
import org.dsembench.harness.report.plot.XyPanel;

/** How each sampler's error against the reference falls as its cost grows. */
final class ErrorCurves {
    private static final int MAX_PANELS = 12;
    private static final int HEIGHT = 280;

    private ErrorCurves() {}

    /** A panel for each condition, over the cost that {@code units} names. */
    static Figure figure(
            ExperimentRuns experiment, Palette colours, String units, ToDoubleFunction<Accuracy.Step> cost) {
        List<XyPanel> panels = new ArrayList<>();
        experiment.conditions().forEach((condition, cells) -> {
            if (panels.size() < MAX_PANELS
                    && cells.stream().anyMatch(cell -> !stages(cell).isEmpty())) {
                XyPanel panel = new XyPanel(
                                condition.toString(),
                                PageConventions.capitalised(units) + " of all chains, log scale",
                                "Error, log scale",
                                HEIGHT)
                        .scales(Scale.LOG, Scale.LOG);
                panel.guide(Accuracy.TARGET);
                cells.forEach(cell -> draw(panel, cell, colours.colour(cell.sampler()), cost));
                panels.add(panel);
            }
        });
        XyPanel.shareAxes(panels);
        return new Figure(
                ExperimentHeadings.titled(experiment, "Error against " + units),
                "The error is the largest squared difference from the reference posterior in any standardised mean or variance. The cost includes warm-up."
                        + " Lines are medians over the runs at"
                        + " equal numbers of draws, and bands their quartiles. An exact sampler's error keeps falling, and a biased one's levels off."
                        + " Under the dashed line a run is accurate. " + PageConventions.crossNote(experiment.cells()),
                colours.legend(experiment.samplers()),
                panels);
    }

    private static void draw(XyPanel panel, CellRuns cell, Color colour, ToDoubleFunction<Accuracy.Step> cost) {
        List<List<Accuracy.Step>> stages = stages(cell);
        if (stages.isEmpty()) {
            return;
        }
        double[] costs = quantiles(stages, cost, 0.5);
        double[] errors = quantiles(stages, Accuracy.Step::error, 0.5);
        panel.band(
                colour,
                costs,
                quantiles(stages, Accuracy.Step::error, 0.25),
                quantiles(stages, Accuracy.Step::error, 0.75));
        panel.line(colour, costs, errors);
        int last = costs.length - 1;
        panel.mark(
                colour,
                cell.disagrees() ? MarkStyle.CROSSED : MarkStyle.SOLID,
                costs[last],
                errors[last],
                Double.NaN,
                Double.NaN);
    }

    /**
     * The runs' errors at each checkpoint that at least half of them reached. Under a stopping rule, runs differ in
     * length.
     */
    private static List<List<Accuracy.Step>> stages(CellRuns cell) {
        List<List<Accuracy.Step>> curves = cell.finished().stream()
                .flatMap(run -> run.accuracy().stream())
                .map(Accuracy::curve)
                .filter(curve -> !curve.isEmpty())
                .toList();
        return IntStream.iterate(0, k -> k + 1)
                .mapToObj(k -> curves.stream()
                        .filter(curve -> k < curve.size())
                        .map(curve -> curve.get(k))
                        .toList())
                .takeWhile(steps -> !steps.isEmpty() && 2 * steps.size() >= curves.size())
                .toList();
    }

    private static double[] quantiles(
            List<List<Accuracy.Step>> stages, ToDoubleFunction<Accuracy.Step> value, double probability) {
        return stages.stream()
                .mapToDouble(steps -> NumberSample.of(steps, value).quantile(probability))
                .toArray();
    }
}
