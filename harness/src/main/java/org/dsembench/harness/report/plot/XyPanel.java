package org.dsembench.harness.report.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Ellipse2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYLineAnnotation;
import org.jfree.chart.annotations.XYPolygonAnnotation;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.Layer;
import org.jfree.data.xy.DefaultXYDataset;

/** Lines, points and bands on two linear axes. Points that are not finite are left out. */
public final class XyPanel extends Panel {
    private final String xLabel;
    private final String yLabel;
    private final int height;
    private final List<Series> series = new ArrayList<>();
    private final List<Series> bands = new ArrayList<>();
    private final List<Double> guides = new ArrayList<>();
    private final List<Double> included = new ArrayList<>();
    private boolean diagonal;

    private static final class Series {
        final Color colour;
        final double[] x;
        final double[] y;
        final boolean joined;

        Series(Color colour, double[] x, double[] y, boolean joined) {
            int[] finite = IntStream.range(0, x.length)
                    .filter(i -> Double.isFinite(x[i] + y[i]))
                    .toArray();
            this.colour = colour;
            this.x = Arrays.stream(finite).mapToDouble(i -> x[i]).toArray();
            this.y = Arrays.stream(finite).mapToDouble(i -> y[i]).toArray();
            this.joined = joined;
        }
    }

    public XyPanel(String title, String xLabel, String yLabel, int height) {
        super(title);
        this.xLabel = xLabel;
        this.yLabel = yLabel;
        this.height = height;
    }

    public void line(Color colour, double[] x, double[] y) {
        series.add(new Series(Palette.faded(colour, 200), x, y, x.length > 1));
    }

    public void points(Color colour, double[] x, double[] y) {
        series.add(new Series(Palette.faded(colour, 180), x, y, false));
    }

    /** Shades between two lines. */
    public void band(Color colour, double[] x, double[] low, double[] high) {
        bands.add(new Series(Palette.faded(colour, 60), thereAndBack(x, x), thereAndBack(low, high), true));
    }

    /** Adds a dashed horizontal line. */
    public void guide(double y) {
        guides.add(y);
        include(y);
    }

    /** Makes the vertical axis reach these values. */
    public void include(double... ys) {
        Arrays.stream(ys).forEach(included::add);
    }

    /** Gives both axes one range, and adds the dashed line y = x. */
    public void diagonal() {
        diagonal = true;
    }

    @Override
    public int height() {
        return height;
    }

    @Override
    JFreeChart chart() {
        double[] xs = Scale.LINEAR.range(diagonal ? DoubleStream.concat(all(s -> s.x), all(s -> s.y)) : all(s -> s.x));
        double[] ys = diagonal
                ? xs
                : Scale.LINEAR.range(
                        DoubleStream.concat(all(s -> s.y), included.stream().mapToDouble(y -> y)));
        DefaultXYDataset data = new DefaultXYDataset();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
        renderer.setDrawSeriesLineAsPath(true);
        renderer.setDrawOutlines(false);
        for (int s = 0; s < series.size(); s++) {
            Series one = series.get(s);
            data.addSeries(s, new double[][] {one.x, one.y});
            renderer.setSeriesPaint(s, one.colour);
            renderer.setSeriesLinesVisible(s, one.joined);
            renderer.setSeriesShapesVisible(s, !one.joined);
            renderer.setSeriesShape(s, new Ellipse2D.Double(-3, -3, 6, 6));
            float width = one.x.length > 100 ? 0.7f : 1.3f;
            renderer.setSeriesStroke(s, new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL));
        }
        for (Series band : bands) {
            double[] corners = IntStream.range(0, 2 * band.x.length)
                    .mapToDouble(i -> i % 2 == 0 ? band.x[i / 2] : band.y[i / 2])
                    .toArray();
            renderer.addAnnotation(new XYPolygonAnnotation(corners, null, null, band.colour), Layer.BACKGROUND);
        }
        if (diagonal) {
            renderer.addAnnotation(
                    new XYLineAnnotation(xs[0], xs[0], xs[1], xs[1], Charts.dashes(), Color.DARK_GRAY),
                    Layer.BACKGROUND);
        }
        XYPlot plot = new XYPlot(
                data,
                Charts.axis(xLabel, xs[0], xs[1], Scale.LINEAR.ticks(xs[0], xs[1])),
                Charts.axis(yLabel, ys[0], ys[1], Scale.LINEAR.ticks(ys[0], ys[1])),
                renderer);
        guides.forEach(y -> plot.addRangeMarker(Charts.guide(y)));
        return Charts.frame(title(), plot, yLabel.isEmpty() ? 54 : 70);
    }

    private DoubleStream all(Function<Series, double[]> coordinate) {
        return Stream.concat(series.stream(), bands.stream()).map(coordinate).flatMapToDouble(Arrays::stream);
    }

    private static double[] thereAndBack(double[] there, double[] back) {
        return IntStream.range(0, 2 * there.length)
                .mapToDouble(i -> i < there.length ? there[i] : back[2 * there.length - 1 - i])
                .toArray();
    }
}
