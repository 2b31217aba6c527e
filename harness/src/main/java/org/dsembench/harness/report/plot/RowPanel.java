package org.dsembench.harness.report.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.AbstractXYAnnotation;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.PlotRenderingInfo;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jspecify.annotations.Nullable;

/** Labelled rows of boxes, intervals, dots or bars on one horizontal axis. Several marks in a row are staggered. */
public final class RowPanel extends Panel {
    /** Rows beyond this many pixels are left out, and the panel says so. */
    private static final int TALLEST = 2400;

    private static final int MARGINS = 68;
    private static final int WIDEST_LABEL = 165;

    private static final int LABEL_LINES = 4;
    private static final int LINE_HEIGHT = 12;

    private record Row(String label, boolean heading, List<Mark> marks, String remark) {
        static Row heading(String text) {
            return new Row(text, true, List.of(), "");
        }

        /** The label, wrapped to its column. This waits for drawing, since panels are also built where no font can be loaded. */
        List<String> lines() {
            return Charts.wrapped(label, Typeface.SMALL, WIDEST_LABEL, LABEL_LINES);
        }

        int height() {
            return markHeight() + (remark.isEmpty() ? 0 : 13);
        }

        int markHeight() {
            boolean tall =
                    marks.stream().anyMatch(mark -> mark.kind() == Mark.Kind.BOX || mark.kind() == Mark.Kind.DOTS);
            int lines = heading ? 1 : lines().size();
            return Math.max(
                    heading ? 18 : lines == 1 ? 16 : 8 + lines * LINE_HEIGHT, 6 + marks.size() * (tall ? 7 : 5));
        }

        boolean staggered() {
            return marks.size() > 1;
        }
    }

    private final String axisLabel;
    private final Scale scale;
    private final List<Row> rows = new ArrayList<>();
    private final List<Double> guides = new ArrayList<>();
    private String heading = "";
    private List<RowPanel> sharingAxis = List.of(this);

    public RowPanel(String title, String axisLabel, Scale scale) {
        super(title);
        this.axisLabel = axisLabel;
        this.scale = scale;
    }

    /** Gives the panels one range. */
    public static void shareAxis(List<RowPanel> panels) {
        panels.forEach(panel -> panel.sharingAxis = panels);
    }

    /** Adds a dashed line at each value. */
    public RowPanel guides(double... values) {
        Arrays.stream(values).map(scale::position).forEach(guides::add);
        return this;
    }

    /** Starts a group of rows, unless the current group has this heading. */
    public void heading(String text) {
        if (!text.equals(heading)) {
            rows.add(Row.heading(text));
        }
        heading = text;
    }

    /** Starts a row, to which the following marks belong. */
    public RowPanel row(String label) {
        rows.add(new Row(label, false, new ArrayList<>(), ""));
        return this;
    }

    /** Adds a line of text under the current row's marks, unless it is empty. */
    public RowPanel remark(String text) {
        Row row = rows.remove(rows.size() - 1);
        rows.add(new Row(row.label(), false, row.marks(), text));
        return this;
    }

    /** A box plot, computed on the panel's scale. Here and below, NaN is left out. */
    public void box(Color colour, double[] values, MarkStyle style) {
        double[] positions = positions(values);
        Mark.Kind kind = positions.length > 1 ? Mark.Kind.BOX : Mark.Kind.DOTS;
        add(kind, colour, positions.length > 1 ? Box.of(positions) : points(positions), style);
    }

    public void interval(Color colour, double centre, double from, double to, MarkStyle style) {
        double low = scale.position(from);
        double high = scale.position(to);
        add(Mark.Kind.INTERVAL, colour, new Box(low, low, scale.position(centre), high, high, List.of()), style);
    }

    public void dots(Color colour, double[] values, MarkStyle style) {
        add(Mark.Kind.DOTS, colour, points(positions(values)), style);
    }

    /** Bars from zero on top of one another, each lighter than the one before. */
    public void bars(Color colour, double... values) {
        add(Mark.Kind.BARS, colour, points(positions(values)), MarkStyle.SOLID);
    }

    @Override
    public int height() {
        return MARGINS + shown().stream().mapToInt(Row::height).sum();
    }

    @Override
    JFreeChart chart() {
        List<Row> shown = shown();
        Map<Double, String> labels = new LinkedHashMap<>();
        double depth = 0;
        for (Row row : shown) {
            List<String> lines = row.heading() ? List.of() : row.lines();
            for (int line = 0; line < lines.size(); line++) {
                double fromMiddle = (line - (lines.size() - 1) / 2.0) * LINE_HEIGHT;
                labels.put(depth + row.markHeight() / 2.0 + fromMiddle, lines.get(line));
            }
            depth += row.height();
        }
        double[] range = scale.range(
                positions(Mark::centres), positions(mark -> mark.box().positions()));
        NumberAxis down = Charts.axis("", 0, Math.max(1, depth), labels);
        down.setInverted(true);
        NumberAxis across = Charts.axis(axisLabel, range[0], range[1], scale.ticks(range[0], range[1]));
        XYPlot plot = new XYPlot(null, across, down, new XYLineAndShapeRenderer());
        plot.setRangeGridlinesVisible(false);
        guides.forEach(position -> plot.addDomainMarker(Charts.guide(position)));
        plot.addAnnotation(new Rows(shown));
        double widest = labels.values().stream()
                .mapToDouble(label -> Charts.width(label, Typeface.SMALL))
                .max()
                .orElse(0);
        return Charts.frame(title(), plot, Math.max(60, widest + 10));
    }

    private void add(Mark.Kind kind, Color colour, Box box, MarkStyle style) {
        rows.get(rows.size() - 1).marks().add(new Mark(kind, colour, box, style));
    }

    private double[] positions(double[] values) {
        return Arrays.stream(values)
                .map(scale::position)
                .filter(x -> !Double.isNaN(x))
                .toArray();
    }

    private static Box points(double[] positions) {
        double none = Double.NaN;
        return new Box(
                none, none, none, none, none, Arrays.stream(positions).boxed().toList());
    }

    /** The positions of the guides and of a part of each mark, in all the panels that share the axis. */
    private DoubleStream positions(Function<Mark, DoubleStream> part) {
        return sharingAxis.stream()
                .flatMapToDouble(panel -> DoubleStream.concat(
                        panel.guides.stream().mapToDouble(Double::doubleValue),
                        panel.rows.stream().flatMap(row -> row.marks().stream()).flatMapToDouble(part)));
    }

    private List<Row> shown() {
        List<Row> shown = new ArrayList<>();
        int depth = 0;
        for (Row row : rows) {
            depth += row.height();
            if (depth > TALLEST) {
                shown.add(Row.heading((rows.size() - shown.size()) + " more rows are in the tables"));
                break;
            }
            shown.add(row);
        }
        return shown;
    }

    /** Paints the rows into the plot's area. */
    private static final class Rows extends AbstractXYAnnotation {
        private final transient List<Row> rows;

        Rows(List<Row> rows) {
            this.rows = rows;
        }

        @Override
        public void draw(
                Graphics2D graphics,
                XYPlot plot,
                Rectangle2D area,
                ValueAxis across,
                ValueAxis down,
                int rendererIndex,
                @Nullable PlotRenderingInfo info) {
            MarkPainter painter = new MarkPainter(across, area);
            double stretch = area.getHeight() / down.getUpperBound();
            double top = area.getMinY();
            for (Row row : rows) {
                double height = row.height() * stretch;
                if (row.heading()) {
                    graphics.setPaint(new Color(0xEEEEEE));
                    graphics.fill(new Rectangle2D.Double(area.getMinX(), top, area.getWidth(), height - 1));
                    graphics.setPaint(Charts.INK);
                    graphics.setFont(Typeface.SMALL);
                    String text = Charts.fitted(row.label(), Typeface.SMALL, area.getWidth() - 10);
                    graphics.drawString(text, (float) area.getMinX() + 5, (float) top + 13);
                } else if (row.staggered()) {
                    graphics.setPaint(Charts.GRID);
                    graphics.fill(new Rectangle2D.Double(area.getMinX(), top + height - 0.5, area.getWidth(), 1));
                }
                double padding = row.staggered() ? 3 : 0;
                if (!row.remark().isEmpty()) {
                    graphics.setPaint(
                            row.marks().isEmpty()
                                    ? Charts.INK
                                    : row.marks().get(0).colour().darker());
                    graphics.setFont(Typeface.SMALL);
                    graphics.drawString(
                            Charts.fitted(row.remark(), Typeface.SMALL, area.getWidth() - 10),
                            (float) area.getMinX() + 5,
                            (float) (top + height - 4));
                }
                double each = (row.markHeight() * stretch - 2 * padding)
                        / Math.max(1, row.marks().size());
                for (int m = 0; m < row.marks().size(); m++) {
                    painter.add(row.marks().get(m), top + padding + (m + 0.5) * each, each);
                }
                top += height;
            }
            painter.paint(graphics);
        }
    }
}
