package org.dsembench.harness.report.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.AbstractXYAnnotation;
import org.jfree.chart.annotations.XYLineAnnotation;
import org.jfree.chart.annotations.XYPolygonAnnotation;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.PlotRenderingInfo;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.xy.DefaultXYDataset;
import org.jspecify.annotations.Nullable;

/** Lines, points and bands on two axes. Points that are not finite are left out. */
public final class XyPanel extends Panel {
    /** A line with more points than this for each pixel of the panel's width is drawn by its extremes. */
    private static final int MAX_POINTS_PER_PIXEL = 4;

    private final String xLabel;
    private final String yLabel;
    private final int height;
    private final List<Series> series = new ArrayList<>();
    private final List<Series> bands = new ArrayList<>();
    private final List<Double> guides = new ArrayList<>();
    private final List<Double> included = new ArrayList<>();
    private final List<Point> marks = new ArrayList<>();
    private Scale xScale = Scale.LINEAR;
    private Scale yScale = Scale.LINEAR;
    private List<XyPanel> sharingAxes = List.of(this);
    private final Map<Double, String> xTicks = new TreeMap<>();
    private boolean diagonal;

    /** A point with a vertical interval, in positions on the axes. */
    private record Point(Color colour, MarkStyle style, double x, double y, double low, double high) {}

    private final class Series {
        final Color colour;
        final double[] x;
        final double[] y;
        final boolean joined;

        Series(Color colour, double[] x, double[] y, boolean joined) {
            int[] finite = IntStream.range(0, x.length)
                    .filter(i -> isFinite(x[i], y[i]))
                    .toArray();
            this.colour = colour;
            this.x = Arrays.stream(finite)
                    .mapToDouble(i -> xScale.position(x[i]))
                    .toArray();
            this.y = Arrays.stream(finite)
                    .mapToDouble(i -> yScale.position(y[i]))
                    .toArray();
            this.joined = joined;
        }
    }

    public XyPanel(String title, String xLabel, String yLabel, int height) {
        super(title);
        this.xLabel = xLabel;
        this.yLabel = yLabel;
        this.height = height;
    }

    /** Sets the scales of the axes, which are otherwise linear. Call this before adding anything. */
    public XyPanel scales(Scale across, Scale up) {
        if (!series.isEmpty() || !bands.isEmpty() || !marks.isEmpty() || !included.isEmpty()) {
            throw new IllegalStateException("the scales must be set before anything is drawn on them");
        }
        xScale = across;
        yScale = up;
        return this;
    }

    /** Gives the panels the same ranges. */
    public static void shareAxes(List<XyPanel> panels) {
        panels.forEach(panel -> panel.sharingAxes = panels);
    }

    /** A point on a vertical line from low to high, which may be NaN.  */
    public void mark(Color colour, MarkStyle style, double x, double y, double low, double high) {
        if (isFinite(x, y)) {
            marks.add(new Point(
                    colour,
                    style,
                    xScale.position(x),
                    yScale.position(y),
                    yScale.position(low),
                    yScale.position(high)));
        }
    }

    /** Puts the horizontal axis's ticks at these values, such as a factor's levels, if they are few. */
    public void ticks(Collection<Double> values) {
        if (values.size() <= Scale.MAX_TICKS) {
            values.forEach(value -> xTicks.put(xScale.position(value), Scale.label(BigDecimal.valueOf(value))));
        }
    }

    /**
     * Adds a line. It breaks at a point that is not finite, since joining the neighbours would suggest a value there.
     */
    public void line(Color colour, double[] x, double[] y) {
        int start = 0;
        for (int end = 0; end <= x.length; end++) {
            if (end == x.length || !isFinite(x[end], y[end])) {
                if (end > start) {
                    int[] shown = extremes(y, start, end, -1, 1);
                    series.add(new Series(Palette.faded(colour, 200), at(x, shown), at(y, shown), end - start > 1));
                }
                start = end + 1;
            }
        }
    }

    public void points(Color colour, double[] x, double[] y) {
        series.add(new Series(Palette.faded(colour, 180), x, y, false));
    }

    /** Shades between two lines. */
    public void band(Color colour, double[] x, double[] low, double[] high) {
        int[] lowest = extremes(low, 0, x.length, -1);
        int[] highest = extremes(high, 0, x.length, 1);
        bands.add(new Series(
                Palette.faded(colour, 60),
                thereAndBack(at(x, lowest), at(x, highest)),
                thereAndBack(at(low, lowest), at(high, highest)),
                true));
    }

    /** Adds a dashed horizontal line. */
    public void guide(double y) {
        guides.add(yScale.position(y));
        include(y);
    }

    /** Makes the vertical axis reach these values. */
    public void include(double... ys) {
        Arrays.stream(ys).map(yScale::position).forEach(included::add);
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
        double[] xs = xScale.range(diagonal ? DoubleStream.concat(across(), up()) : across());
        double[] ys = diagonal
                ? xs
                : yScale.range(
                        up(),
                        DoubleStream.concat(
                                up(),
                                all(panel -> panel.marks.stream()
                                        .flatMapToDouble(mark -> DoubleStream.of(mark.low, mark.high)))));
        DefaultXYDataset data = new DefaultXYDataset();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
        renderer.setDrawSeriesLineAsPath(true);
        renderer.setDrawOutlines(false);
        for (int s = 0; s < series.size(); s++) {
            Series plotted = series.get(s);
            data.addSeries(s, new double[][] {plotted.x, plotted.y});
            renderer.setSeriesPaint(s, plotted.colour);
            renderer.setSeriesLinesVisible(s, plotted.joined);
            renderer.setSeriesShapesVisible(s, !plotted.joined);
            renderer.setSeriesShape(s, Symbol.of(plotted.colour).at(0, 0, 6));
            float width = plotted.x.length > 100 ? 0.7f : 1.3f;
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
                Charts.axis(xLabel, xs[0], xs[1], xTicks.isEmpty() ? xScale.ticks(xs[0], xs[1]) : xTicks),
                Charts.axis(yLabel, ys[0], ys[1], yScale.ticks(ys[0], ys[1])),
                renderer);
        guides.forEach(y -> plot.addRangeMarker(Charts.guide(y)));
        plot.addAnnotation(new Marks(marks));
        return Charts.frame(title(), plot, (yLabel.isEmpty() ? 54 : 70) + (yScale == Scale.LOG ? 14 : 0));
    }

    private boolean isFinite(double x, double y) {
        return Double.isFinite(xScale.position(x) + yScale.position(y));
    }

    private DoubleStream across() {
        return all(panel -> DoubleStream.concat(
                panel.drawn(plotted -> plotted.x), panel.marks.stream().mapToDouble(Point::x)));
    }

    private DoubleStream up() {
        return all(panel -> Stream.of(
                        panel.drawn(plotted -> plotted.y),
                        panel.marks.stream().mapToDouble(Point::y),
                        panel.included.stream().mapToDouble(y -> y))
                .flatMapToDouble(part -> part));
    }

    private DoubleStream all(Function<XyPanel, DoubleStream> positions) {
        return sharingAxes.stream().flatMapToDouble(positions);
    }

    private DoubleStream drawn(Function<Series, double[]> coordinate) {
        return Stream.concat(series.stream(), bands.stream()).map(coordinate).flatMapToDouble(Arrays::stream);
    }

    /**
     * The indices from {@code from} up to {@code to} that are worth drawing. Where many points share each pixel's width,
     * only their extremes can be seen.
     *
     * @param directions −1 to keep the lowest value of each pixel's width, and 1 to keep the highest
     */
    static int[] extremes(double[] y, int from, int to, int... directions) {
        if (to - from <= MAX_POINTS_PER_PIXEL * WIDTH) {
            return IntStream.range(from, to).toArray();
        }
        BitSet kept = new BitSet();
        kept.set(from);
        kept.set(to - 1);
        int step = (to - from) / WIDTH;
        for (int direction : directions) {
            for (int start = from; start < to; start += step) {
                int extreme = start;
                for (int i = start + 1; i < Math.min(to, start + step); i++) {
                    extreme = direction * y[i] > direction * y[extreme] ? i : extreme;
                }
                kept.set(extreme);
            }
        }
        return kept.stream().toArray();
    }

    private static double[] at(double[] values, int[] indices) {
        return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
    }

    private static double[] thereAndBack(double[] there, double[] back) {
        int length = there.length + back.length;
        return IntStream.range(0, length)
                .mapToDouble(i -> i < there.length ? there[i] : back[length - 1 - i])
                .toArray();
    }

    /** Paints the marks into the plot's area. */
    private static final class Marks extends AbstractXYAnnotation {
        private final transient List<Point> marks;

        Marks(List<Point> marks) {
            this.marks = marks;
        }

        @Override
        public void draw(
                Graphics2D graphics,
                XYPlot plot,
                Rectangle2D area,
                ValueAxis across,
                ValueAxis up,
                int rendererIndex,
                @Nullable PlotRenderingInfo info) {
            MarkPainter painter = new MarkPainter(across, area);
            DoubleUnaryOperator pixel = y -> up.valueToJava2D(
                    Math.max(up.getLowerBound(), Math.min(up.getUpperBound(), y)), area, RectangleEdge.LEFT);
            for (Point mark : marks) {
                double x = across.valueToJava2D(mark.x, area, RectangleEdge.BOTTOM);
                painter.upright(mark.colour, x, pixel.applyAsDouble(mark.low), pixel.applyAsDouble(mark.high));
                painter.point(mark.colour, mark.style, x, pixel.applyAsDouble(mark.y), MarkPainter.DOT);
            }
            painter.paint(graphics);
        }
    }
}
