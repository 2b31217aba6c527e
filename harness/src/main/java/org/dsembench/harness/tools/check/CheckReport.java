package org.dsembench.harness.tools.check;

import java.awt.Color;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.verdict.Comparison;
import org.dsembench.harness.analysis.verdict.Statistic;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;
import org.dsembench.harness.report.plot.XyPanel;

/** The page and the terminal's text for a check of one sampler. */
public final class CheckReport {
    private static final int PER_FIGURE = 12;
    private static final int HEIGHT = 170;
    private static final Palette COLOURS = new Palette(List.of("passes", "fails"));

    private CheckReport() {}

    /** Writes {@code report.html}, {@code figures/} and {@code tables/}, and returns the text for the terminal. */
    public static String write(Path folder, boolean force, CheckResult result) {
        return new OutputFolder(folder, "check", force).renew(draft -> write(folder, draft, result));
    }

    private static String write(Path folder, Path draft, CheckResult result) {
        String verdict = result.sampler() + (result.passed() ? " passes" : " FAILS") + " the check on "
                + result.experiment() + ".";
        String rate = "False-alarm rate: an exact sampler that mixes fails at most about "
                + Numbers.fixed(100 * Check.FALSE_ALARMS, 0) + "% of checks, over all quantities together.";
        Page page = new Page(draft, "Check of " + result.sampler() + " on " + result.experiment());
        page.finding(verdict);
        page.warnings(Stream.concat(result.failures().stream(), result.notes().stream())
                .toList());
        page.paragraph(rate);
        page.facts(result.facts());
        List<String> lines = new ArrayList<>();
        result.facts().forEach((label, fact) -> lines.add(label + ": " + fact));
        if (!result.comparisons().isEmpty()) {
            lines.add(agreement(page, result));
        }
        result.calibration().ifPresent(ranks -> lines.add(calibration(page, ranks)));
        page.write();
        lines.addAll(result.notes());
        lines.addAll(List.of(rate, "Report: " + folder.resolve("report.html"), "", verdict));
        lines.addAll(result.failures());
        return lines.stream().map(line -> Escape.line(line) + "\n").collect(Collectors.joining());
    }

    private static String agreement(Page page, CheckResult result) {
        double limit = result.limit();
        Table table = new Table("quantity", "statistic", "sampler", "reference", "z", "result");
        Map<Statistic, RowPanel> panels = new EnumMap<>(Statistic.class);
        for (Comparison comparison : result.comparisons()) {
            Statistic statistic = comparison.statistic();
            String outcome = word(comparison.passes(limit));
            panels.computeIfAbsent(
                            statistic,
                            absent -> new RowPanel(
                                            "The " + statistic.label(), "Difference in standard errors", Scale.LINEAR)
                                    .guides(-limit, limit))
                    .row(comparison.quantity())
                    .dots(COLOURS.colour(outcome), new double[] {comparison.z()}, MarkStyle.SOLID);
            table.add(
                    comparison.quantity(),
                    statistic.label(),
                    comparison.value(),
                    comparison.reference(),
                    TableCell.number(comparison.z(), 2),
                    outcome);
        }
        double largest = result.comparisons().stream()
                .mapToDouble(Comparison::severity)
                .max()
                .orElse(0);
        String sentence = "Agreement: the largest |z| of %s comparisons is %s; the limit is %s."
                .formatted(result.comparisons().size(), Numbers.fixed(largest, 2), Numbers.fixed(limit, 2));
        String title = "Agreement with " + Check.REFERENCE + " on fixed data";
        page.section(0, title);
        page.paragraph(sentence);
        page.figure(
                "agreement",
                new Figure(
                        title,
                        "The sampler minus the reference, in Monte Carlo standard errors. The dashed lines are the limits.",
                        Map.of(),
                        List.copyOf(panels.values())));
        page.foldedTable(
                "agreement",
                new TitledTable(
                        title,
                        "z is the difference in Monte Carlo standard errors. For the means of participants or timepoints, the two values are"
                                + " their root mean square difference and what chance gives. For the spread between chains, they are its ratio to what the ESS implies, and 1.",
                        table));
        return sentence;
    }

    private static String calibration(Page page, CheckResult.Ranks ranks) {
        double[][] band = ranks.test().band(ranks.level());
        double[] x = IntStream.range(0, band[0].length)
                .mapToDouble(i -> i / (band[0].length - 1.0))
                .toArray();
        Table table = new Table("quantity", "p_value", "result");
        List<XyPanel> panels = new ArrayList<>();
        ranks.byQuantity().forEach((quantity, values) -> {
            String result = word(ranks.passes(quantity));
            XyPanel panel = new XyPanel(
                    quantity + ": p = " + probability(ranks.pValue(quantity)),
                    "Fractional rank",
                    "ECDF difference",
                    HEIGHT);
            panel.band(Color.GRAY, x, band[0], band[1]);
            panel.guide(0);
            panel.line(COLOURS.colour(result), x, ranks.test().difference(values));
            panels.add(panel);
            table.add(quantity, ranks.pValue(quantity), result);
        });
        double smallest = ranks.byQuantity().keySet().stream()
                .mapToDouble(ranks::pValue)
                .min()
                .orElse(1);
        String sentence = "Ranks: the smallest p-value of %s quantities is %s; the limit is %s."
                .formatted(panels.size(), probability(smallest), probability(ranks.level()));
        page.section(1, "Simulation-based calibration");
        page.paragraph(sentence);
        for (int first = 0; first < panels.size(); first += PER_FIGURE) {
            page.figure(
                    "ranks-" + (first / PER_FIGURE + 1),
                    new Figure(
                            "Ranks of the true values among the posterior draws",
                            "The ranks' ECDF minus the uniform one. The band is simultaneous over ranks and quantities, so a"
                                    + " line that leaves it anywhere fails. A hump means that the draws are too high, and a dip too"
                                    + " low. Up and then down means that the posterior is too narrow, and the reverse too wide.",
                            COLOURS.legend(List.of("passes", "fails")),
                            panels.subList(first, Math.min(panels.size(), first + PER_FIGURE))));
        }
        page.foldedTable(
                "calibration",
                new TitledTable(
                        "Uniformity of the ranks",
                        "A quantity fails with a p-value up to " + probability(ranks.level()) + ".",
                        table));
        return sentence;
    }

    private static String word(boolean passes) {
        return passes ? "passes" : "fails";
    }

    private static String probability(double value) {
        return String.format(Locale.ROOT, "%.2g", value);
    }
}
