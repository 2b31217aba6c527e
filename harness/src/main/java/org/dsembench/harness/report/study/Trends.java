package org.dsembench.harness.report.study;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.Scale;
import org.dsembench.harness.report.plot.XyPanel;

/** Efficiency along a numeric axis: a design factor, or the setting of a sweep. */
final class Trends {
    private static final int MAX_PANELS = 12;
    private static final int HEIGHT = 320;

    /** An axis whose ends are at least this factor apart is logarithmic. */
    private static final double WIDE = 4;

    private final ExperimentRuns experiment;
    private final Palette colours;

    /** What runs along a figure's horizontal axis, and which cells share a panel and a line. */
    private record Axis(
            String name,
            ToDoubleFunction<CellRuns> position,
            Function<CellRuns, String> panel,
            Function<CellRuns, String> line) {}

    Trends(ExperimentRuns experiment, Palette colours) {
        this.experiment = experiment;
        this.colours = colours;
    }

    /**
     * A figure of efficiency against each design factor, by the factor's name. It has no panels if the factor does not
     * vary.
     */
    Map<String, Figure> scaling() {
        Map<String, Figure> figures = new LinkedHashMap<>();
        for (String factor : experiment.factors()) {
            Axis axis = new Axis(
                    factor,
                    cell -> cell.condition().factors().getOrDefault(factor, Double.NaN),
                    cell -> others(cell.condition(), factor),
                    CellRuns::sampler);
            figures.put(factor, figure("Scaling with " + factor, axis, experiment.cells(), List.of(), colours));
        }
        return figures;
    }

    /** A figure for each setting that {@code --tune} varied, by the sampler's label and the setting's name. */
    Map<String, Figure> sweeps() {
        Map<String, Figure> figures = new LinkedHashMap<>();
        List<CellRuns> unswept = experiment.cells().stream()
                .filter(cell -> cell.plan().family().equals(cell.sampler()))
                .toList();
        groups(
                        experiment.cells().stream()
                                .filter(cell -> !cell.plan().family().equals(cell.sampler()))
                                .toList(),
                        cell -> cell.plan().family())
                .forEach((family, cells) -> {
                    List<String> swept = swept(cells);
                    for (String setting : swept) {
                        Function<CellRuns, String> line = cell -> family
                                + swept.stream()
                                        .filter(other -> !other.equals(setting))
                                        .map(other -> ", " + other + " " + Numbers.exact(cell.setting(other)))
                                        .collect(Collectors.joining());
                        Axis axis = new Axis(
                                setting,
                                cell -> cell.setting(setting),
                                cell -> cell.condition().toString(),
                                line);
                        figures.put(
                                family + "-" + setting,
                                figure(
                                        family + " by its setting " + setting,
                                        axis,
                                        cells,
                                        unswept,
                                        PageConventions.colours(Stream.concat(
                                                        cells.stream().map(line),
                                                        unswept.stream().map(CellRuns::sampler))
                                                .toList())));
                    }
                });
        return figures;
    }

    /** The settings that differ between the members of a sweep under one condition. */
    private static List<String> swept(List<CellRuns> cells) {
        Collection<List<CellRuns>> conditions =
                groups(cells, cell -> cell.condition().toString()).values();
        return cells.get(0).plan().settings().keySet().stream()
                .filter(name -> conditions.stream()
                        .anyMatch(group ->
                                levels(group, cell -> cell.setting(name)).size() > 1))
                .toList();
    }

    /** Each row has the efficiency beside the ranking's measure. The {@code rivals} are drawn as level lines. */
    private Figure figure(String title, Axis axis, List<CellRuns> cells, List<CellRuns> rivals, Palette palette) {
        Measure efficiency = Measure.rate("Bulk-ESS " + experiment.clock().per(), JudgedRun::efficiency);
        Measure seconds = Measure.secondsToTarget(experiment.target());
        List<XyPanel> left = new ArrayList<>();
        List<XyPanel> right = new ArrayList<>();
        List<XyPanel> panels = new ArrayList<>();
        groups(cells, axis.panel).forEach((heading, group) -> {
            if (panels.size() < MAX_PANELS && levels(group, axis.position).size() > 1) {
                List<CellRuns> beside = rivals.stream()
                        .filter(cell -> axis.panel.apply(cell).equals(heading))
                        .toList();
                left.add(panel(heading, axis, group, beside, efficiency, palette));
                right.add(panel(heading, axis, group, beside, seconds, palette));
                panels.addAll(List.of(left.get(left.size() - 1), right.get(right.size() - 1)));
            }
        });
        XyPanel.shareAxes(left);
        XyPanel.shareAxes(right);
        return new Figure(
                ExperimentHeadings.titled(experiment, title),
                "Medians and quartiles over the runs. "
                        + (rivals.isEmpty() ? "" : "A level line is another sampler's median. ")
                        + PageConventions.marksNote(cells),
                palette.legend(Stream.concat(
                                cells.stream().map(axis.line), rivals.stream().map(CellRuns::sampler))
                        .toList()),
                panels);
    }

    private static XyPanel panel(
            String heading, Axis axis, List<CellRuns> cells, List<CellRuns> rivals, Measure measure, Palette palette) {
        List<Double> levels = levels(cells, axis.position);
        boolean wide = levels.get(0) > 0 && levels.get(levels.size() - 1) >= WIDE * levels.get(0);
        XyPanel panel = new XyPanel(heading.isEmpty() ? measure.title() : heading, axis.name, measure.title(), HEIGHT)
                .scales(wide ? Scale.LOG : Scale.LINEAR, Scale.LOG);
        panel.ticks(levels);
        for (CellRuns rival : rivals) {
            double median = measure.values().apply(rival).median();
            panel.line(
                    palette.colour(rival.sampler()),
                    new double[] {levels.get(0), levels.get(levels.size() - 1)},
                    new double[] {median, median});
        }
        groups(cells, axis.line).forEach((name, members) -> {
            List<CellRuns> line = members.stream()
                    .sorted(Comparator.comparingDouble(axis.position))
                    .toList();
            Color colour = palette.colour(name);
            panel.line(
                    colour,
                    line.stream().mapToDouble(axis.position).toArray(),
                    line.stream()
                            .map(measure.values())
                            .mapToDouble(NumberSample::median)
                            .toArray());
            for (CellRuns cell : line) {
                NumberSample values = measure.values().apply(cell);
                panel.mark(
                        colour,
                        measure.style(cell),
                        axis.position.applyAsDouble(cell),
                        values.median(),
                        values.quantile(0.25),
                        values.quantile(0.75));
            }
        });
        return panel;
    }

    private static String others(Condition condition, String factor) {
        Map<String, Double> others = new LinkedHashMap<>(condition.factors());
        others.remove(factor);
        return new Condition(others, condition.fitted()).toString();
    }

    private static List<Double> levels(List<CellRuns> cells, ToDoubleFunction<CellRuns> position) {
        return cells.stream()
                .mapToDouble(position)
                .filter(Double::isFinite)
                .distinct()
                .sorted()
                .boxed()
                .toList();
    }

    private static Map<String, List<CellRuns>> groups(List<CellRuns> cells, Function<CellRuns, String> name) {
        return cells.stream().collect(Collectors.groupingBy(name, LinkedHashMap::new, Collectors.toList()));
    }
}
