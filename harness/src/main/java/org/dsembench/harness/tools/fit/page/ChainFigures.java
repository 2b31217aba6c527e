package org.dsembench.harness.tools.fit.page;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.analysis.Efficiency;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.Traces;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.XyPanel;
import org.dsembench.harness.tools.fit.SamplerFit;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.samplers.diagnostics.Summary;

/** Trace plots and rank plots (Vehtari et al. 2021) of a fit's chains. */
final class ChainFigures {
    /** The most parameters that are plotted, over all samplers together, which bounds the size of the page. */
    private static final int MAX_PARAMETERS = 60;

    private static final int PER_FIGURE = 12;
    private static final int TRACE_POINTS = 250;
    private static final int BINS = 20;
    private static final int HEIGHT = 165;

    private ChainFigures() {}

    static void addTo(Page page, SamplerFit fit, Legend legend, int samplers) {
        List<String> names = slowest(fit, Math.max(PER_FIGURE, MAX_PARAMETERS / samplers));
        if (names.size() < fit.draws().size()) {
            page.paragraph("These are the " + names.size() + " of "
                    + fit.draws().size() + " parameters that have the smallest bulk-ESS.");
        }
        for (int first = 0; first < names.size(); first += PER_FIGURE) {
            List<String> part = names.subList(first, Math.min(names.size(), first + PER_FIGURE));
            page.figure("chains-" + fit.sampler() + "-" + (first / PER_FIGURE + 1), figure(fit, legend, part));
        }
    }

    /** The parameters with the smallest bulk-ESS, in the model's order. */
    private static List<String> slowest(SamplerFit fit, int count) {
        Set<String> slowest = fit.summaries().entrySet().stream()
                .filter(entry -> fit.draws().containsKey(entry.getKey()))
                .sorted(Comparator.comparingDouble(entry -> Efficiency.usable(
                        PageConventions.convergence(entry.getValue()).essBulk())))
                .limit(count)
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        return fit.summaries().keySet().stream().filter(slowest::contains).toList();
    }

    private static Figure figure(SamplerFit fit, Legend legend, List<String> names) {
        int count = fit.draws().values().iterator().next().length;
        Traces traces = new Traces(count, TRACE_POINTS);
        List<XyPanel> panels = new ArrayList<>();
        for (String name : names) {
            double[][] draws = Objects.requireNonNull(fit.draws().get(name));
            Summary summary = Objects.requireNonNull(fit.summaries().get(name));
            String meaning = legend.meaning(name);
            XyPanel trace =
                    traces.draw(new XyPanel(meaning.isEmpty() ? name : meaning, "Draw", name, HEIGHT), draws, 1);
            XyPanel ranks = new XyPanel(
                    "%s: R-hat %s, bulk-ESS %s"
                            .formatted(name, Numbers.fixed(summary.rhat(), 3), Numbers.fixed(summary.essBulk(), 0)),
                    "Rank among all draws (%)",
                    "% of chain",
                    HEIGHT);
            ranks.guide(100.0 / BINS);
            ranks.include(0, 200.0 / BINS);
            double[][] shares = rankShares(draws, BINS);
            for (int chain = 0; chain < count; chain++) {
                addSteps(ranks, traces.colour(chain), shares[chain]);
            }
            panels.addAll(List.of(trace, ranks));
        }
        return new Figure(
                "Trace and rank plots of " + fit.sampler(),
                "Traces show at most " + TRACE_POINTS + " evenly spaced draws of each chain. Rank plots use all draws:"
                        + " chains that have mixed follow the dashed line.",
                traces.legend(),
                panels);
    }

    private static void addSteps(XyPanel panel, Color colour, double[] shares) {
        panel.line(
                colour,
                IntStream.range(0, 2 * BINS)
                        .map(i -> (i + 1) / 2)
                        .mapToDouble(edge -> edge * 100.0 / BINS)
                        .toArray(),
                IntStream.range(0, 2 * BINS)
                        .mapToDouble(i -> 100 * shares[i / 2])
                        .toArray());
    }

    /** The share of each chain's draws in each of {@code bins} equal ranges of the pooled ranks. */
    static double[][] rankShares(double[][] draws, int bins) {
        NumberSample pooled = new NumberSample(Arrays.stream(draws).flatMapToDouble(Arrays::stream));
        double[] edges = IntStream.range(1, bins)
                .mapToDouble(bin -> pooled.quantile(bin / (double) bins))
                .toArray();
        double[][] shares = new double[draws.length][bins];
        for (int chain = 0; chain < draws.length; chain++) {
            for (double draw : draws[chain]) {
                int found = Arrays.binarySearch(edges, draw);
                shares[chain][found < 0 ? -found - 1 : found] += 1.0 / draws[chain].length;
            }
        }
        return shares;
    }
}
