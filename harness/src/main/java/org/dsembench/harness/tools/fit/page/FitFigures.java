package org.dsembench.harness.tools.fit.page;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.XyPanel;
import org.dsembench.harness.tools.fit.SamplerFit;
import org.dsembench.harness.tools.fit.StatePath;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Level;

/** The plots of single people: their estimates and their states. */
final class FitFigures {
    private static final int MAX_PATHS = 12;
    private static final int MAX_QUANTITIES = 24;

    /** The most people in one panel. The marks of more would overlap. */
    private static final int MAX_PEOPLE = 150;

    private FitFigures() {}

    /** Each person's estimate of each quantity, in rising order. */
    static Figure people(SamplerFit fit, Legend legend, Color colour) {
        List<XyPanel> panels = new ArrayList<>();
        fit.people().entrySet().stream().limit(MAX_QUANTITIES).forEachOrdered(quantity -> {
            List<Summary> sorted = quantity.getValue().stream()
                    .sorted(Comparator.comparingDouble(Summary::median))
                    .toList();
            XyPanel panel = new XyPanel(
                    legend.label(Level.PERSON, quantity.getKey()),
                    "People, in order of their medians",
                    quantity.getKey(),
                    200);
            int shown = Math.min(MAX_PEOPLE, sorted.size());
            for (int k = 0; k < shown; k++) {
                int rank = k * (sorted.size() - 1) / Math.max(1, shown - 1);
                Summary person = sorted.get(rank);
                panel.mark(colour, MarkStyle.SOLID, rank + 1, person.median(), person.lower95(), person.upper95());
            }
            if (sorted.stream().anyMatch(person -> person.lower95() < 0)
                    && sorted.stream().anyMatch(person -> person.upper95() > 0)) {
                panel.guide(0);
            }
            panels.add(panel);
        });
        boolean thinned = fit.people().values().stream().anyMatch(people -> people.size() > MAX_PEOPLE);
        return new Figure(
                "Each person's estimates, by " + fit.sampler(),
                "Posterior medians with 95% intervals."
                        + (thinned
                                ? " " + MAX_PEOPLE + " people are shown, at even steps from the lowest to the highest."
                                : "")
                        + (fit.people().size() > MAX_QUANTITIES
                                ? " These are the first " + MAX_QUANTITIES + " quantities."
                                : "")
                        + " people.csv has all, by id.",
                Map.of(),
                panels);
    }

    static Figure states(List<StatePath> paths) {
        Color colour = Color.DARK_GRAY;
        List<XyPanel> panels = new ArrayList<>();
        for (StatePath path : paths.subList(0, Math.min(MAX_PATHS, paths.size()))) {
            XyPanel panel = new XyPanel(path.state() + ", participant " + path.participant(), "Time", "", 190);
            panel.band(colour, path.time(), path.q5(), path.q95());
            panel.line(colour, path.time(), path.mean());
            panels.add(panel);
        }
        String cut = paths.size() > MAX_PATHS ? " These are the first " + MAX_PATHS + " series." : "";
        return new Figure("Smoothed latent states", "Posterior means with 90% intervals." + cut, Map.of(), panels);
    }
}
