package org.dsembench.harness.report.page;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.XyPanel;
import org.dsembench.harness.study.KeptDraws;

/** Draws the chains of a run, each in its own colour. */
public final class Traces {
    private final List<String> names;
    private final Palette colours;
    private final int maxPoints;

    public Traces(int chains, int maxPoints) {
        names = IntStream.rangeClosed(1, chains)
                .mapToObj(chain -> "chain " + chain)
                .toList();
        colours = new Palette(names);
        this.maxPoints = maxPoints;
    }

    public Color colour(int chain) {
        return colours.colour(names.get(chain));
    }

    public Map<String, Color> legend() {
        return colours.legend(names);
    }

    /** Adds evenly spaced points of {@code draws[chain][draw]}, which lie {@code thinning} iterations apart. */
    public XyPanel draw(XyPanel panel, double[][] draws, int thinning) {
        int step = KeptDraws.thinningFor(draws[0].length, maxPoints);
        int[] shownDraws = IntStream.iterate(0, draw -> draw < draws[0].length, draw -> draw + step)
                .toArray();
        for (int chain = 0; chain < draws.length; chain++) {
            double[] chainDraws = draws[chain];
            panel.line(
                    colour(chain),
                    Arrays.stream(shownDraws)
                            .mapToDouble(draw -> 1.0 + (double) draw * thinning)
                            .toArray(),
                    Arrays.stream(shownDraws)
                            .mapToDouble(draw -> chainDraws[draw])
                            .toArray());
        }
        return panel;
    }
}
