package org.dsembench.harness.report.study.estimates;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.recovery.Performance;
import org.dsembench.harness.analysis.recovery.StudyEstimates;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;
import org.dsembench.harness.report.plot.XyPanel;

/** Power and coverage over a design, and each parameter's bias. */
record EstimateFigures(StudyEstimates estimates) {
    private static final int MAX_PANELS = 12;
    private static final int HEIGHT = 260;

    private static final double TWO_ERRORS = 2;
    private static final String BARS =
            " Bars are 95% Monte Carlo intervals. A mark that is white inside includes unconverged runs.";

    /** The power for the effects that the study is about, or for all if none is known. */
    Figure power(String axis) {
        List<String> focal = estimates.focal().stream()
                .filter(estimates.testable()::contains)
                .toList();
        return curves(
                "Power",
                axis,
                performance -> focal.isEmpty() || focal.contains(performance.name())
                        ? estimates.power(performance)
                        : Performance.Value.NONE,
                PowerFinding.ENOUGH_POWER,
                "The share of 95% intervals that exclude zero. Where the truth is zero it should be 5%. The dashed line is 80%.");
    }

    Figure coverage(String axis) {
        return curves(
                "Coverage",
                axis,
                Performance::coverage,
                Performance.NOMINAL,
                "The share of 95% intervals that hold the true value.");
    }

    /**
     * A panel for each parameter and each combination of the factors besides N and T. N and T, unless on the axis,
     * have a line for each value.
     */
    private Figure curves(
            String measure, String axis, Function<Performance, Performance.Value> share, double guide, String caption) {
        Predicate<String> isSize = Set.of("N", "T")::contains;
        List<String> others = estimates.varyingFactors().stream()
                .filter(factor -> !factor.equals(axis))
                .toList();
        Function<Performance, String> line = performance ->
                label(performance.cell(), others.stream().filter(isSize).toList());
        Map<String, List<Performance>> groups = groups(
                ordered()
                        .filter(performance ->
                                !Double.isNaN(share.apply(performance).value()))
                        .toList(),
                performance -> joined(
                        performance.name(),
                        values(
                                performance.cell(),
                                others.stream().filter(isSize.negate()).toList())));
        List<String> lines = estimates.all().stream()
                .sorted(EstimateTables.BY_N_AND_T)
                .map(line)
                .distinct()
                .toList();
        Palette colours = new Palette(lines);
        List<XyPanel> panels = new ArrayList<>();
        groups.entrySet().stream().limit(MAX_PANELS).forEach(group -> {
            XyPanel panel = new XyPanel(group.getKey(), axis, measure, HEIGHT).scales(Scale.LINEAR, Scale.SHARE);
            panel.ticks(estimates.levels(axis));
            panel.guide(guide);
            groups(group.getValue(), line)
                    .forEach((name, members) -> addCurve(panel, colours.colour(name), members, axis, share));
            panels.add(panel);
        });
        return new Figure(
                ExperimentHeadings.titled(estimates.experiment(), measure + " by " + axis),
                caption + BARS + cut(groups.size()),
                lines.size() > 1 ? colours.legend(lines) : Map.of(),
                panels);
    }

    private static void addCurve(
            XyPanel panel,
            Color colour,
            List<Performance> members,
            String axis,
            Function<Performance, Performance.Value> share) {
        ToDoubleFunction<Performance> position =
                performance -> performance.cell().condition().value(axis);
        List<Performance> curve =
                members.stream().sorted(Comparator.comparingDouble(position)).toList();
        panel.line(
                colour,
                curve.stream().mapToDouble(position).toArray(),
                curve.stream().map(share).mapToDouble(Performance.Value::value).toArray());
        for (Performance performance : curve) {
            Performance.Value y = share.apply(performance);
            Performance.ShareRange range = performance.range(y);
            panel.mark(
                    colour,
                    PageConventions.style(performance.cell()),
                    position.applyAsDouble(performance),
                    y.value(),
                    range.low(),
                    range.high());
        }
    }

    /** A row for each parameter, with its bias and its coverage side by side for each condition. */
    Figure recovery() {
        Map<String, List<Performance>> conditions = groups(
                estimates.all().stream()
                        .filter(performance -> !Double.isNaN(performance.truth()))
                        .toList(),
                performance -> performance.cell().condition().fitting("").toString());
        List<String> lines = estimates.all().stream()
                .map(performance -> label(performance.cell(), List.of()))
                .distinct()
                .toList();
        Palette colours = new Palette(lines);
        List<RowPanel> panels = new ArrayList<>();
        conditions.entrySet().stream().limit(MAX_PANELS / 2).forEach(condition -> {
            RowPanel bias = new RowPanel(condition.getKey(), "Bias, in empirical SEs", Scale.LINEAR).guides(0);
            RowPanel coverage = new RowPanel(condition.getKey(), "Coverage", Scale.SHARE).guides(Performance.NOMINAL);
            groups(condition.getValue(), Performance::name).forEach((name, members) -> {
                bias.row(name);
                coverage.row(name);
                for (Performance performance : members) {
                    Color colour = colours.colour(label(performance.cell(), List.of()));
                    Performance.Value off = performance.bias();
                    double unit = performance.empiricalError().value();
                    MarkStyle style = PageConventions.style(performance.cell());
                    bias.interval(colour, off.value() / unit, low(off) / unit, high(off) / unit, style);
                    Performance.Value held = performance.coverage();
                    Performance.ShareRange range = performance.range(held);
                    coverage.interval(colour, held.value(), range.low(), range.high(), style);
                }
            });
            panels.addAll(List.of(bias, coverage));
        });
        return new Figure(
                ExperimentHeadings.titled(estimates.experiment(), "Bias and coverage"),
                "The bias of the posterior mean, and the coverage of the central 95% interval." + BARS
                        + cut(2 * conditions.size()),
                lines.size() > 1 ? colours.legend(lines) : Map.of(),
                panels);
    }

    private static double low(Performance.Value measure) {
        return measure.value() - TWO_ERRORS * measure.mcse();
    }

    private static double high(Performance.Value measure) {
        return measure.value() + TWO_ERRORS * measure.mcse();
    }

    /** The effects of interest come first, and then those with a true value other than zero. */
    private Stream<Performance> ordered() {
        List<String> first = estimates.focal().isEmpty() ? estimates.varied() : estimates.focal();
        return estimates.byName().values().stream()
                .sorted(Comparator.comparingInt(named ->
                        first.contains(named.get(0).name()) ? 0 : named.get(0).truth() != 0 ? 1 : 2))
                .flatMap(List::stream);
    }

    /** What sets a cell apart within a panel: some factors, the fitted model, and the sampler if there are several. */
    String label(CellRuns cell, List<String> factors) {
        return joined(
                values(cell, factors),
                cell.condition().fitted(),
                estimates.experiment().samplers().size() > 1 ? cell.sampler() : "");
    }

    private static String values(CellRuns cell, List<String> factors) {
        return joined(factors.stream()
                .map(factor -> factor + "=" + Numbers.plain(cell.condition().value(factor)))
                .toArray(String[]::new));
    }

    private static String joined(String... parts) {
        return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(", "));
    }

    private static String cut(int panels) {
        return panels > MAX_PANELS ? " The table has what these " + MAX_PANELS + " panels leave out." : "";
    }

    private static Map<String, List<Performance>> groups(List<Performance> all, Function<Performance, String> name) {
        return all.stream().collect(Collectors.groupingBy(name, LinkedHashMap::new, Collectors.toList()));
    }
}
