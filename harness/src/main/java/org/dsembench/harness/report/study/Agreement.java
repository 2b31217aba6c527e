package org.dsembench.harness.report.study;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.Deviation;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.page.Verdicts;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;

/** How far each sampler's posterior means and SDs lie from those of the reference or the baseline. */
public final class Agreement {
    /** With more parameters than this, the figure has a row for each group. */
    private static final int MAX_ROWS = 12;

    private static final String METHOD =
            "On each dataset, each sampler is compared with the reference, or else with the baseline. ";

    private final ExperimentRuns experiment;

    public Agreement(ExperimentRuns experiment) {
        this.experiment = experiment;
    }

    /** Whether some run was judged against another, so that the figure has something to show. */
    boolean hasValues() {
        return experiment.cells().stream()
                .anyMatch(cell -> deviations(cell, Deviation.MEAN).size() > 0);
    }

    Figure figure(Palette colours) {
        List<String> names = experiment.cells().stream()
                .flatMap(cell -> cell.parameters().stream())
                .distinct()
                .toList();
        Map<String, List<String>> rows = new LinkedHashMap<>();
        if (names.size() > MAX_ROWS) {
            rows.putAll(PageConventions.groups(names));
        } else {
            names.forEach(name -> rows.put(name, List.of(name)));
        }

        Map<Deviation, RowPanel> panels = new EnumMap<>(Map.of(
                Deviation.MEAN,
                        new RowPanel("Mean minus the reference's or baseline's", "Posterior SDs", Scale.LINEAR)
                                .guides(0),
                Deviation.SD_RATIO,
                        new RowPanel("SD divided by the reference's or baseline's", "Ratio", Scale.LINEAR).guides(1)));
        panels.forEach((measure, panel) -> rows.forEach((label, members) -> {
            panel.row(label);
            for (String sampler : experiment.samplers()) {
                double[] values = experiment.cells().stream()
                        .filter(cell -> cell.sampler().equals(sampler))
                        .flatMapToDouble(cell -> measure.values(cell, members))
                        .toArray();
                panel.box(colours.colour(sampler), values, MarkStyle.SOLID);
            }
        }));
        return new Figure(
                ExperimentHeadings.titled(experiment, "Agreement"),
                METHOD
                        + "Conditions are pooled. Boxes centred on the dashed lines mean the same posterior, and their width is Monte Carlo error.",
                colours.legend(experiment.samplers()),
                List.copyOf(panels.values()));
    }

    public TitledTable table() {
        Columns<CellRuns> columns = ExperimentHeadings.cellColumns(experiment)
                .text("verdict", "Verdict", cell -> cell.verdict().label())
                .text("against", "Against", Verdicts::against)
                .number(
                        "deviation_median",
                        "Difference of means, median",
                        3,
                        cell -> deviations(cell, Deviation.MEAN).median())
                .number(
                        "deviation_largest",
                        "Largest",
                        3,
                        cell -> new NumberSample(Deviation.MEAN
                                        .values(cell, cell.parameters())
                                        .map(Math::abs))
                                .max())
                .number(
                        "sd_ratio_median",
                        "Ratio of SDs, median",
                        3,
                        cell -> deviations(cell, Deviation.SD_RATIO).median())
                .number(
                        "sd_ratio_min",
                        "Smallest",
                        3,
                        cell -> deviations(cell, Deviation.SD_RATIO).min())
                .number(
                        "sd_ratio_max",
                        "Largest",
                        3,
                        cell -> deviations(cell, Deviation.SD_RATIO).max());
        return ExperimentHeadings.titledTable(
                experiment,
                "Agreement",
                METHOD
                        + "Differences are in posterior SDs, over all parameters and datasets. They are NA for the baseline"
                        + " itself, and where there is no reference and no built-in exact sampler has converged.",
                columns,
                CellRuns::counts,
                experiment.cells());
    }

    private static NumberSample deviations(CellRuns cell, Deviation measure) {
        return new NumberSample(measure.values(cell, cell.parameters()));
    }
}
