package org.dsembench.harness.tools.fit.page;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.dsembench.harness.dataset.time.FileOrigin;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Panel;
import org.dsembench.harness.report.plot.XyPanel;
import org.dsembench.harness.tools.fit.residuals.CheckOutcome;
import org.dsembench.harness.tools.fit.residuals.ResidualChecks;
import org.dsembench.samplers.diagnostics.Quantiles;
import org.dsembench.samplers.model.Dataset;

/** The figure and the table of the checks of the one-step errors. The figure shows the response that fits worst. */
final class ResidualSection {
    static final String TITLE = "Residuals";

    private static final Color COLOUR = Color.DARK_GRAY;
    private static final int HEIGHT = 200;
    private static final int LAGS = 8;
    private static final int PARTS_OF_STUDY = 20;
    private static final int QUANTILES = 200;

    /** A mean of fewer values is left out, since its interval would hide the others. */
    private static final int MIN_VALUES = 5;

    private final ResidualChecks checks;
    private final Dataset data;
    private final FileOrigin origin;
    private final int response;

    /** The shown response's errors, by person and occasion. */
    private final double[][] errors;

    ResidualSection(ResidualChecks checks) {
        this.checks = checks;
        data = checks.input().data();
        origin = checks.input().origin();
        response = (checks.failures().isEmpty() ? checks.results() : checks.failures())
                .stream().mapToInt(CheckOutcome::response).findFirst().orElse(0);
        errors = checks.errors(response);
    }

    void addTo(Page page) {
        page.paragraph(
                ("A one-step error is a response minus its prediction from the earlier ones, over that prediction's SD."
                                + " If the model is right, these errors are independent standard normals, and the chance that any"
                                + " check fails is at most %s%%. Here %s of %s failed.")
                        .formatted(
                                Numbers.fixed(100 * ResidualChecks.FALSE_ALARM_RATE, 0),
                                Numbers.fixed(checks.failures().size(), 0),
                                Numbers.fixed(checks.results().size(), 0)));
        page.figure("residuals", figure());
        page.foldedTable("residuals", table());
    }

    private TitledTable table() {
        Table table = new Table(
                List.of("variable", "check", "with", "lag", "size", "measure", "statistic", "adjusted_p", "result"),
                List.of("Variable", "Check", "With", "Lag", "Size", "Measure", "Size / SE", "Adjusted p", "Result"));
        for (CheckOutcome result : checks.results()) {
            table.add(
                    origin.column(result.response()),
                    result.aspect().label(),
                    origin.column(result.other()),
                    result.lag() > 0 ? result.lag() : null,
                    TableCell.number(result.size(), 2),
                    result.aspect().measure(),
                    TableCell.number(result.statistic(), 1),
                    TableCell.number(result.adjustedP(), 3),
                    !result.failed() ? "passed" : result.isSlight() ? "slight" : "failed");
        }
        return new TitledTable(
                "Checks of the one-step errors",
                "The clearest misfit comes first. The p-values are adjusted for the number of checks, and the tests allow for"
                        + " the fitted parameters.",
                table);
    }

    private Figure figure() {
        int stepsPerDay = ResidualChecks.stepsPerDay(checks.input());
        int width = (data.occasions() - 1) / PARTS_OF_STUDY + 1;
        IntToDoubleFunction part = t -> t / width * width + (width + 1) / 2.0;
        IntToDoubleFunction beep = t -> data.position(t) % stepsPerDay + 1;
        DoubleUnaryOperator square = error -> error * error;
        List<Panel> panels = new ArrayList<>(List.of(
                autocorrelations(),
                quantiles(),
                means("Mean over the study", "Occasion", part, error -> error, 0),
                means("Variance over the study", "Occasion", part, square, 1)));
        if (stepsPerDay > 1) {
            panels.add(means("Mean over the day", "Beep", beep, error -> error, 0));
            panels.add(means("Variance over the day", "Beep", beep, square, 1));
        }
        return new Figure(
                "One-step errors of " + origin.column(response),
                "The errors at one posterior draw, with rough 95% intervals. Under the right model they follow the dashed lines.",
                Map.of(),
                panels);
    }

    private XyPanel autocorrelations() {
        Map<Double, Mean> byLag = new TreeMap<>();
        for (int lag = 1; lag <= LAGS; lag++) {
            Mean products = new Mean();
            for (double[] series : errors) {
                for (int t = lag; t < series.length; t++) {
                    products.add(data.position(t) >= lag ? series[t] * series[t - lag] : Double.NaN);
                }
            }
            byLag.put((double) lag, products);
        }
        return panel("Autocorrelation", "Lag", byLag, 0);
    }

    /** The means of a function of the errors, in the groups to which {@code group} assigns the occasions. */
    private XyPanel means(
            String title, String axis, IntToDoubleFunction group, DoubleUnaryOperator function, double expected) {
        Map<Double, Mean> means = new TreeMap<>();
        for (int t = 0; t < data.occasions(); t++) {
            Mean mean = means.computeIfAbsent(group.applyAsDouble(t), absent -> new Mean());
            for (double[] series : errors) {
                mean.add(t < series.length ? function.applyAsDouble(series[t]) : Double.NaN);
            }
        }
        return panel(title, axis, means, expected);
    }

    private static XyPanel panel(String title, String axis, Map<Double, Mean> means, double expected) {
        XyPanel panel = new XyPanel(title, axis, "", HEIGHT);
        means.values().removeIf(mean -> mean.count < MIN_VALUES);
        means.forEach((x, mean) -> {
            double centre = mean.sum / mean.count;
            double margin = 1.96 * Math.sqrt((mean.squares / mean.count - centre * centre) / (mean.count - 1));
            panel.mark(COLOUR, MarkStyle.SOLID, x, centre, centre - margin, centre + margin);
            panel.include(centre - margin, centre + margin);
        });
        panel.ticks(means.keySet());
        panel.guide(expected);
        return panel;
    }

    private XyPanel quantiles() {
        double[] sorted = checks.pooledErrors(response);
        Arrays.sort(sorted);
        int count = Math.min(QUANTILES, sorted.length);
        double[] probabilities =
                IntStream.range(0, count).mapToDouble(k -> (k + 0.5) / count).toArray();
        NormalDistribution normal = new NormalDistribution(null, 0, 1);
        XyPanel panel = new XyPanel("Quantiles", "Standard normal", "", HEIGHT);
        panel.line(
                COLOUR,
                Arrays.stream(probabilities)
                        .map(normal::inverseCumulativeProbability)
                        .toArray(),
                Arrays.stream(probabilities)
                        .map(p -> Quantiles.ofSorted(sorted, p))
                        .toArray());
        panel.diagonal();
        return panel;
    }

    /** The sums for a mean and its standard error. Values that are not finite are left out. */
    private static final class Mean {
        int count;
        double sum;
        double squares;

        void add(double value) {
            if (Double.isFinite(value)) {
                count++;
                sum += value;
                squares += value * value;
            }
        }
    }
}
