package org.dsembench.harness.report.study;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.Deviation;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;

/** Whether the samplers found the same posterior: parameter by parameter and dataset by dataset. */
final class Agreement {
    /** With more parameters than this, the figure has a row for each group. */
    private static final int MOST_ROWS = 12;

    private static final String AGAINST_AVERAGE =
            "On each dataset, each sampler is compared with the average of all that finished, so one that is far off moves the others too. ";

    private static final String AGAINST_YARDSTICK =
            "On each dataset, each sampler is compared with the reference, or else with the baseline. ";

    private final ExperimentRuns experiment;
    private final Map<Condition, List<CellRuns>> conditions;

    Agreement(ExperimentRuns experiment) {
        this.experiment = experiment;
        conditions = experiment.conditions();
    }

    Figure figure(Palette colours) {
        List<String> names = experiment.cells().stream()
                .flatMap(cell -> cell.parameters().stream())
                .distinct()
                .toList();
        Map<String, List<String>> rows = new LinkedHashMap<>();
        if (names.size() > MOST_ROWS) {
            rows.putAll(PageConventions.groups(names));
        } else {
            names.forEach(name -> rows.put(name, List.of(name)));
        }
        boolean judged = experiment.cells().stream()
                .anyMatch(cell -> offYardstick(cell, Deviation.MEAN).size() > 0);
        String other = judged ? "the reference's or baseline's" : "the average";
        Map<Deviation, RowPanel> panels = new EnumMap<>(Map.of(
                Deviation.MEAN, new RowPanel("Mean less " + other, "Posterior SDs", Scale.LINEAR).guides(0),
                Deviation.SD_RATIO, new RowPanel("SD over " + other, "Ratio", Scale.LINEAR).guides(1)));
        panels.forEach((measure, panel) -> rows.forEach((label, members) -> {
            panel.row(label);
            for (String sampler : experiment.samplers()) {
                double[] values = experiment.cells().stream()
                        .filter(cell -> cell.sampler().equals(sampler))
                        .flatMapToDouble(
                                cell -> judged ? measure.fromYardstick(cell, members) : values(cell, members, measure))
                        .toArray();
                panel.box(colours.colour(sampler), values, MarkStyle.SOLID);
            }
        }));
        return new Figure(
                ExperimentHeadings.titled(experiment, "Agreement"),
                (judged ? AGAINST_YARDSTICK : AGAINST_AVERAGE)
                        + "Conditions are pooled. Boxes centred on the dashed lines mean the same posterior, and their width is Monte Carlo error.",
                colours.legend(experiment.samplers()),
                List.copyOf(panels.values()));
    }

    TitledTable table() {
        Columns<CellRuns> columns = ExperimentHeadings.cellColumns(experiment)
                .number(
                        "deviation_median",
                        "Deviation of the mean, median",
                        3,
                        cell -> new NumberSample(values(cell, Deviation.MEAN)).median())
                .number(
                        "deviation_largest",
                        "Largest",
                        3,
                        cell -> new NumberSample(values(cell, Deviation.MEAN).map(Math::abs)).max())
                .number(
                        "sd_ratio_median",
                        "Ratio of SDs, median",
                        3,
                        cell -> new NumberSample(values(cell, Deviation.SD_RATIO)).median());
        return ExperimentHeadings.exhibit(
                experiment,
                "Agreement",
                AGAINST_AVERAGE
                        + "The last three columns compare it with the reference or the baseline instead. Deviations are in posterior SDs, over all parameters and datasets.",
                columns,
                CellRuns::tally,
                new Columns<CellRuns>()
                        .text("verdict", "Verdict", cell -> cell.verdict().label())
                        .number(
                                "judged_deviation_largest",
                                "Largest deviation",
                                3,
                                cell -> new NumberSample(Arrays.stream(offYardstick(cell, Deviation.MEAN)
                                                        .values())
                                                .map(Math::abs))
                                        .max())
                        .number(
                                "judged_sd_ratio_median",
                                "Ratio of SDs, median",
                                3,
                                cell -> offYardstick(cell, Deviation.SD_RATIO).median()),
                experiment.cells());
    }

    private DoubleStream values(CellRuns cell, Deviation measure) {
        return values(cell, cell.parameters(), measure);
    }

    private DoubleStream values(CellRuns cell, List<String> names, Deviation measure) {
        return measure.fromAverage(cell, Objects.requireNonNull(conditions.get(cell.condition())), names);
    }

    private static NumberSample offYardstick(CellRuns cell, Deviation measure) {
        return new NumberSample(measure.fromYardstick(cell, cell.parameters()));
    }
}
