package org.dsembench.harness.report.plot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Color;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jfree.data.xy.XYDataset;
import org.junit.jupiter.api.Test;

class PlotTest {
    @Test
    void boxHasType7QuartilesTukeysWhiskersAndEveryOutlier() {
        // In R, quantile(x) gives 2.25, 4.5 and 6.75, so the fences are at -4.5 and 13.5.
        Box box = Box.of(new double[] {1e6, 1, 2, 3, 4, 5, 6, 7, 13.5, -4.6});
        assertEquals(new Box(1, 2.25, 4.5, 6.75, 13.5, List.of(-4.6, 1e6)), box);
    }

    @Test
    void zeroOnALogScaleIsAnOutlierOffTheScale() {
        double[] positions =
                DoubleStream.of(0, 10, 10, 100, 100).map(Scale.LOG::position).toArray();
        assertEquals(new Box(1, 1, 1, 2, 2, List.of(Double.NEGATIVE_INFINITY)), Box.of(positions));
    }

    @Test
    void aLineIsNotDrawnAcrossAnInfiniteValue() {
        XyPanel panel = new XyPanel("Cost", "p", "Seconds", 100);
        panel.line(Color.BLUE, new double[] {1, 2, 3, 4}, new double[] {7, Double.POSITIVE_INFINITY, 6, 10});
        XYDataset pieces = panel.chart().getXYPlot().getDataset();
        assertEquals(2, pieces.getSeriesCount());
        assertEquals(List.of(1, 2), List.of(pieces.getItemCount(0), pieces.getItemCount(1)));
        assertEquals(3, pieces.getXValue(1, 0));
    }

    @Test
    void aLongLineKeepsItsEndsAndItsSpikesButFewOtherPoints() {
        double[] y = new double[100_000];
        y[1234] = 5;
        y[1235] = -5;
        List<Integer> shown =
                IntStream.of(XyPanel.extremes(y, 0, y.length, -1, 1)).boxed().toList();
        assertTrue(shown.containsAll(List.of(0, 1234, 1235, y.length - 1)));
        assertTrue(shown.size() < 3 * Panel.WIDTH);
        assertEquals(1000, XyPanel.extremes(y, 0, 1000, -1, 1).length);
    }

    @Test
    void ticksArePlainNumbers() {
        assertEquals(List.of("200", "500", "1,000", "2,000", "5,000"), labels(Scale.LOG, 150, 7000));
        assertEquals(List.of("1.001", "1.01", "1.1", "2"), labels(Scale.RHAT, 1.0009, 2));
        assertEquals(List.of("0", "1", "3", "10"), labels(Scale.COUNT, 0, 10));
        assertEquals(List.of("-0.2", "-0.1", "0", "0.1", "0.2"), labels(Scale.LINEAR, -0.2, 0.2));
    }

    @Test
    void everyRangeGetsAFewTicksInsideIt() {
        Random random = new Random(1);
        for (int trial = 0; trial < 2000; trial++) {
            Scale scale = List.of(Scale.values()).get(trial % Scale.values().length);
            double low = Math.exp(8 * random.nextGaussian()) + (scale == Scale.RHAT ? 1 : 0);
            double high = trial % 7 == 0 ? low : low + Math.exp(8 * random.nextGaussian());
            double[] range = scale.range(DoubleStream.of(low, high).map(scale::position));
            Map<Double, String> ticks = scale.ticks(range[0], range[1]);
            String where = scale + " from " + low + " to " + high + ": " + ticks;
            assertTrue(!ticks.isEmpty() && ticks.size() <= 6, where);
            assertTrue(ticks.keySet().stream().allMatch(at -> at >= range[0] && at <= range[1]), where);
        }
    }

    @Test
    void usualNameKeepsItsColourAndNoOtherTakesIt() {
        List<String> usual = List.of("a", "b", "c");
        Palette mixed = new Palette(List.of("x", "c", "y", "a"), usual);
        assertEquals(new Palette(usual, usual).colour("c"), mixed.colour("c"));
        assertEquals(
                4, Stream.of("x", "c", "y", "a").map(mixed::colour).distinct().count());
    }

    private static List<String> labels(Scale scale, double low, double high) {
        double[] range = scale.range(DoubleStream.of(low, high).map(scale::position));
        return List.copyOf(scale.ticks(range[0], range[1]).values());
    }
}
