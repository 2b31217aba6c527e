package org.dsembench.harness.report.study;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.ranking.ChangeOfOrder;
import org.dsembench.harness.analysis.ranking.Contender;
import org.dsembench.harness.analysis.ranking.CostRatio;
import org.dsembench.harness.analysis.ranking.Ranking;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.Scale;
import org.dsembench.harness.report.plot.XyPanel;

/** The ranking as figures: each sampler's cost against the ESS, and a performance profile over the conditions. */
public final class RankingFigures {
    private static final String COST_TITLE = "Projected cost against ESS";
    private static final int MAX_PANELS = 12;
    private static final int HEIGHT = 300;
    private static final int LINE_POINTS = 25;

    private RankingFigures() {}

    /** The cost against the ESS, pooled over the experiments. */
    public static Figure pooledCosts(List<ExperimentRuns> experiments, Palette colours) {
        Ranking ranking = Ranking.pooled(experiments);
        List<Contender> drawn = ranking.complete();
        int conditions = drawn.isEmpty() ? 0 : drawn.get(0).cells().size();
        String heading = conditions > 1 ? "Over " + conditions + " conditions" : "Warm-up included";
        return new Figure(
                title(COST_TITLE, experiments),
                costCaption(drawn)
                        + (ranking.contenders().stream()
                                        .anyMatch(one -> one.cells().size() < conditions)
                                ? " Samplers that ran under fewer conditions are left out."
                                : ""),
                legend(drawn, colours),
                drawn.isEmpty() ? List.of() : List.of(costPanel(heading, drawn, ranking.target(), colours)));
    }

    /** The cost against the ESS, with a panel for each condition. */
    static Figure costs(ExperimentRuns experiment, Palette colours) {
        List<XyPanel> panels = new ArrayList<>();
        List<Contender> drawn = new ArrayList<>();
        Ranking.byCondition(experiment).stream()
                .map(Ranking::ranked)
                .filter(ranked -> !ranked.isEmpty())
                .limit(MAX_PANELS)
                .forEach(ranked -> {
                    String condition = ranked.get(0).cells().get(0).condition().toString();
                    panels.add(costPanel(condition, ranked, experiment.target(), colours));
                    drawn.addAll(ranked);
                });
        XyPanel.shareAxes(panels);
        return new Figure(
                ExperimentHeadings.titled(experiment, COST_TITLE), costCaption(drawn), legend(drawn, colours), panels);
    }

    /**
     * The share of conditions in which each sampler is within a given factor of the first (Dolan and Moré 2002). It has
     * no panel unless at least two conditions have rivals.
     */
    static Figure profile(List<ExperimentRuns> experiments, Palette colours) {
        List<Ranking> contests = experiments.stream()
                .flatMap(experiment -> Ranking.byCondition(experiment).stream())
                .filter(ranking ->
                        !ranking.ranked().isEmpty() && ranking.contenders().size() > 1)
                .toList();
        List<RankingTables.Row> rows = RankingTables.Row.of(contests).stream()
                .filter(row -> !Double.isNaN(factor(row)))
                .toList();
        Map<String, List<RankingTables.Row>> bySampler = rows.stream()
                .collect(Collectors.groupingBy(row -> row.contender().sampler()));
        List<Contender> drawn = Ranking.pooled(experiments).contenders().stream()
                .filter(one -> bySampler.containsKey(one.sampler()))
                .toList();
        double end = 1.5 * NumberSample.of(rows, RankingFigures::factor).max();
        XyPanel panel = new XyPanel(
                        "Higher and further left is better",
                        "Time divided by the first sampler's, log scale",
                        "Share of the " + contests.size() + " conditions",
                        HEIGHT)
                .scales(Scale.LOG, Scale.SHARE);
        for (Contender one : drawn) {
            NumberSample factors =
                    NumberSample.of(bySampler.getOrDefault(one.sampler(), List.of()), RankingFigures::factor);
            drawSteps(panel, colours.colour(one.sampler()), style(one), factors, contests.size(), end);
        }
        return new Figure(
                title("Performance profile", experiments),
                "Each line shows in how many conditions a sampler's projected CPU time to an ESS of "
                        + Numbers.fixed(experiments.get(0).target(), 0)
                        + " is within a given factor of that of the condition's first sampler, and its mark is at the"
                        + " median factor. A line stays under 100% if the sampler was not run or not ranked in some"
                        + " conditions." + doubtsNote(drawn),
                legend(drawn, colours),
                contests.size() > 1 ? List.of(panel) : List.of());
    }

    private static String title(String subject, List<ExperimentRuns> experiments) {
        return experiments.size() == 1 ? ExperimentHeadings.titled(experiments.get(0), subject) : subject;
    }

    private static double factor(RankingTables.Row row) {
        return Math.max(1, row.ratio(CostRatio::value));
    }

    /** Draws the empirical distribution of the factors, from 1 to {@code end}, with a mark at its median. */
    static void drawSteps(
            XyPanel panel, Color colour, MarkStyle style, NumberSample sample, int conditions, double end) {
        double[] factors = sample.values();
        double[] x = new double[2 * factors.length + 2];
        double[] y = new double[x.length];
        Arrays.setAll(x, i -> i == 0 ? 1 : i == x.length - 1 ? end : factors[(i - 1) / 2]);
        Arrays.setAll(y, i -> Math.floorDiv(i, 2) / (double) conditions);
        panel.line(colour, x, y);
        double shareAtMedian = Math.floorDiv(factors.length + 1, 2) / (double) conditions;
        panel.mark(colour, style, sample.median(), shareAtMedian, Double.NaN, Double.NaN);
    }

    private static XyPanel costPanel(String heading, List<Contender> contenders, double target, Palette colours) {
        XyPanel panel = new XyPanel(heading, "Smallest bulk- or tail-ESS, log scale", "CPU seconds, log scale", HEIGHT)
                .scales(Scale.LOG, Scale.LOG);
        double from = Math.min(target, Collections.min(ChangeOfOrder.TARGETS));
        double to = Math.max(target, Collections.max(ChangeOfOrder.TARGETS));
        double[] ess = IntStream.range(0, LINE_POINTS)
                .mapToDouble(i -> from * Math.pow(to / from, i / (LINE_POINTS - 1.0)))
                .toArray();
        for (Contender one : contenders) {
            Color colour = colours.colour(one.sampler());
            panel.line(
                    colour,
                    ess,
                    Arrays.stream(ess).map(size -> one.at(size).seconds()).toArray());
            panel.mark(colour, style(one), target, one.seconds(), Double.NaN, Double.NaN);
        }
        return panel;
    }

    private static String costCaption(List<Contender> drawn) {
        return "Each line is a ranked sampler's warm-up plus the time to sample to that ESS at its measured rate, as a"
                + " geometric mean with the same weight for each condition. Lower is better. The marks are at the"
                + " ranking's target, and the order changes where lines cross." + doubtsNote(drawn);
    }

    private static MarkStyle style(Contender one) {
        return MarkStyle.hollowIf(hasUnconvergedRuns(one));
    }

    private static boolean hasUnconvergedRuns(Contender one) {
        return one.counts().unconverged() > 0;
    }

    private static String doubtsNote(List<Contender> drawn) {
        String bounded = drawn.stream()
                .filter(Contender::isBounded)
                .map(Contender::sampler)
                .distinct()
                .collect(Collectors.joining(", "));
        return (drawn.stream().anyMatch(RankingFigures::hasUnconvergedRuns) ? " " + PageConventions.HOLLOW_NOTE : "")
                + (bounded.isEmpty() ? "" : " The times of " + bounded + " include upper bounds.");
    }

    private static Map<String, Color> legend(List<Contender> drawn, Palette colours) {
        return colours.legend(drawn.stream().map(Contender::sampler).toList());
    }
}
