package org.dsembench.harness.report.study;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.ranking.Pairing;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;

/** Paired ratios of efficiency, with bootstrap intervals over the replicates. */
final class Ratios {
    private static final String METHOD =
            "One sampler's efficiency is divided by the other's on each dataset. These are the medians, with 95% percentile bootstrap"
                    + " intervals. With fewer than 6 pairs an interval is the range of the ratios, and too narrow. ";

    private record Row(
            Pairing pairing,
            NumberSample.Interval bulk,
            NumberSample.Interval tail,
            NumberSample.Interval perEvaluation) {}

    private final ExperimentRuns experiment;
    private final List<Row> rows;

    Ratios(ExperimentRuns experiment) {
        this.experiment = experiment;
        rows = experiment.conditions().values().stream()
                .flatMap(cells -> Pairing.among(cells).stream())
                .map(pairing -> new Row(
                        pairing,
                        pairing.ratios(JudgedRun::efficiency).bootstrappedMedian(),
                        pairing.ratios(JudgedRun::tailEfficiency).bootstrappedMedian(),
                        pairing.ratios(JudgedRun::essPerEvaluation).bootstrappedMedian()))
                .toList();
    }

    boolean isEmpty() {
        return rows.isEmpty();
    }

    TitledTable table() {
        Columns<Row> columns = new Columns<Row>().include(ExperimentHeadings.pairColumns(experiment), Row::pairing);
        addInterval(columns, "bulk_ratio", "Bulk-ESS " + experiment.clock().per(), Row::bulk);
        addInterval(columns, "tail_ratio", "Tail-ESS " + experiment.clock().per(), Row::tail);
        addInterval(columns, "per_evaluation_ratio", "Bulk-ESS per evaluation", Row::perEvaluation);
        columns.count(
                        "pairs",
                        "Pairs",
                        row -> row.pairing.ratios(JudgedRun::efficiency).size())
                .count("pairs_across_machines", "Pairs across machines", row -> (double) row.pairing.acrossMachines())
                .count("other_data", "Unpaired: other data", row -> (double) row.pairing.withOtherData());

        return ExperimentHeadings.titledTable(
                experiment,
                "Paired efficiency ratios",
                METHOD + "Above 1, the first sampler is ahead. Counts are of both samplers' runs. "
                        + PageConventions.UNRELIABLE_NOTE,
                columns,
                row -> row.pairing.counts(),
                rows);
    }

    /** The first sampler against each other one. */
    Figure figure(Palette colours) {
        String first = rows.get(0).pairing.first().sampler();
        List<RowPanel> panels = List.of(
                panel("Bulk-ESS " + experiment.clock().per(), Row::bulk, first, colours),
                panel("Bulk-ESS per evaluation", Row::perEvaluation, first, colours));
        RowPanel.shareAxis(panels);
        return new Figure(
                ExperimentHeadings.titled(experiment, first + " divided by each other sampler"),
                METHOD + PageConventions.marksNote(experiment.cells()),
                Map.of(),
                panels);
    }

    private RowPanel panel(String title, Function<Row, NumberSample.Interval> ratio, String first, Palette colours) {
        RowPanel panel = new RowPanel(title, "Above 1, " + first + " is ahead", Scale.LOG).guides(1);

        for (Row row : rows) {
            if (row.pairing.first().sampler().equals(first)) {
                CellRuns other = row.pairing.second();
                panel.heading(other.condition().toString());
                NumberSample.Interval interval = ratio.apply(row);
                panel.row(other.sampler())
                        .remark(PageConventions.remark(other))
                        .interval(
                                colours.colour(other.sampler()),
                                interval.value(),
                                interval.low(),
                                interval.high(),
                                row.pairing.disagrees()
                                        ? MarkStyle.CROSSED
                                        : MarkStyle.hollowIf(row.pairing.unreliable()));
            }
        }
        return panel;
    }

    private static void addInterval(
            Columns<Row> columns, String name, String title, Function<Row, NumberSample.Interval> ratio) {
        columns.add(
                        name,
                        title,
                        row -> PageConventions.marked(
                                row.pairing, ratio.apply(row).value()))
                .number(name + "_low", "From", row -> ratio.apply(row).low())
                .number(name + "_high", "To", row -> ratio.apply(row).high());
    }
}
