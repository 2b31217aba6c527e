package org.dsembench.harness.tools.fit.page;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;
import org.dsembench.harness.tools.fit.SamplerFit;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.harness.tools.fit.estimates.Section;
import org.dsembench.samplers.diagnostics.Convergence;
import org.dsembench.samplers.diagnostics.Summary;

/** Plots medians and 95% intervals, with as many axes as it takes for each interval to be seen. */
record IntervalFigures(List<SamplerFit> fits, Palette colours, Legend legend) {
    /** The least share of its axis that an interval takes. */
    private static final double VISIBLE = 0.07;

    /** At least this many rows of one kind, such as cross-lagged effects, have panels of their own. */
    private static final int FAMILY = 4;

    private static final String OF = " of ";

    /**
     * The rows that can share a panel.
     *
     * @param kind the words with which all their labels begin, before "of"; empty for the rest of a section
     */
    private record Group(Section section, String kind) {
        String title() {
            return section.title() + (kind.isEmpty() ? "" : ": " + kind + " of");
        }

        String shortened(String label) {
            return kind.isEmpty() ? label : label.substring(kind.length() + OF.length());
        }
    }

    /** The ends of some intervals, and the width of the narrowest. */
    record Extent(double low, double high, double narrowest) {
        static final Extent ZERO = new Extent(0, 0, Double.POSITIVE_INFINITY);

        static Extent of(Summary summary) {
            double width = summary.upper95() - summary.lower95();
            return new Extent(summary.lower95(), summary.upper95(), width > 0 ? width : Double.POSITIVE_INFINITY);
        }

        Extent with(Extent other) {
            return new Extent(
                    Math.min(low, other.low), Math.max(high, other.high), Math.min(narrowest, other.narrowest));
        }

        boolean showsAll() {
            return narrowest >= VISIBLE * (high - low);
        }
    }

    /**
     * A figure of the intervals of each sampler, with panels for each section.
     *
     * @param summaries selects the summaries to plot from a sampler's fit
     */
    Figure of(String title, Function<SamplerFit, Map<String, Summary>> summaries) {
        Map<String, Extent> extents = new LinkedHashMap<>();
        fits.forEach(fit ->
                summaries.apply(fit).forEach((name, summary) -> extents.merge(name, Extent.of(summary), Extent::with)));
        Map<Group, Long> sizes =
                extents.keySet().stream().collect(Collectors.groupingBy(this::family, Collectors.counting()));
        Map<Group, Map<String, Extent>> groups = new LinkedHashMap<>();
        extents.forEach((name, extent) -> groups.computeIfAbsent(
                        sizes.getOrDefault(family(name), 0L) >= FAMILY
                                ? family(name)
                                : new Group(legend.section(name), ""),
                        first -> new LinkedHashMap<>())
                .put(name, extent));

        List<RowPanel> panels = new ArrayList<>();
        groups.forEach((group, rows) -> axes(rows).forEach((names, extent) -> {
            RowPanel panel = new RowPanel(group.title(), "Posterior median and 95% interval", Scale.LINEAR);
            if (extent.with(Extent.ZERO).showsAll()) {
                panel.guides(0);
            }
            names.forEach(name -> addRow(panel.row(group.shortened(legend.label(name))), name, summaries));
            panels.add(panel);
        }));
        return new Figure(
                title,
                fits.stream()
                                .allMatch(fit -> Convergence.of(
                                                summaries.apply(fit).values())
                                        .converged())
                        ? ""
                        : "A hollow dot marks a parameter whose R-hat is not under 1.01.",
                fits.size() > 1
                        ? colours.legend(fits.stream().map(SamplerFit::sampler).toList())
                        : Map.of(),
                panels);
    }

    /** The label of a correlation between random effects names two of them, so its first words are not its kind. */
    private Group family(String name) {
        Section section = legend.section(name);
        String label = legend.label(name);
        return new Group(
                section, section.holdsRandomCorrelations() ? "" : label.substring(0, Math.max(0, label.indexOf(OF))));
    }

    /** Puts each row on the first axis that then still shows all its intervals. */
    static Map<List<String>, Extent> axes(Map<String, Extent> rows) {
        List<List<String>> names = new ArrayList<>();
        List<Extent> extents = new ArrayList<>();
        rows.forEach((name, extent) -> {
            int axis = IntStream.range(0, extents.size())
                    .filter(i -> extents.get(i).with(extent).showsAll())
                    .findFirst()
                    .orElse(extents.size());
            if (axis == extents.size()) {
                names.add(new ArrayList<>());
                extents.add(extent);
            }
            names.get(axis).add(name);
            extents.set(axis, extents.get(axis).with(extent));
        });
        Map<List<String>, Extent> axes = new LinkedHashMap<>();
        IntStream.range(0, names.size()).forEach(axis -> axes.put(names.get(axis), extents.get(axis)));
        return axes;
    }

    private void addRow(RowPanel panel, String name, Function<SamplerFit, Map<String, Summary>> summaries) {
        for (SamplerFit fit : fits) {
            Summary summary = summaries.apply(fit).get(name);
            if (summary != null) {
                panel.interval(
                        colours.colour(fit.sampler()),
                        summary.median(),
                        summary.lower95(),
                        summary.upper95(),
                        MarkStyle.hollowIf(!PageConventions.convergence(summary).converged()));
            }
        }
    }
}
