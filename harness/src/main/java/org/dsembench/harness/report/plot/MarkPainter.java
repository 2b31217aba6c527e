package org.dsembench.harness.report.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.ui.RectangleEdge;

/** Draws marks. It gathers what has one colour and width into one path, which keeps an SVG file small. */
final class MarkPainter {
    private static final float LINE = 1.1f;
    private static final float STROKE = 1.6f;
    static final float DOT = 7;

    /** A colour and a line width, where a width of 0 fills the shape. Lower layers are painted first. */
    private record Pen(int layer, Color colour, float width) {}

    private record Spot(Pen pen, double x, double y) {}

    private final Map<Pen, Path2D> paths = new LinkedHashMap<>();
    private final Set<Spot> spots = new HashSet<>();
    private final ValueAxis across;
    private final Rectangle2D area;

    MarkPainter(ValueAxis across, Rectangle2D area) {
        this.area = area;
        this.across = across;
    }

    void add(Mark mark, double y, double height) {
        Box box = mark.box();
        Color colour = mark.colour();
        switch (mark.kind()) {
            case BOX -> box(mark, y, Math.min(5.5, 0.38 * height));
            case INTERVAL -> {
                line(new Pen(1, colour, 1.5f), x(box.low()), y, x(box.high()), y);
                dot(mark, box.median(), y, DOT);
            }
            case DOTS -> box.outliers().forEach(position -> dot(mark, position, y, DOT - 1));
            case BARS -> {
                for (int bar = 0; bar < box.outliers().size(); bar++) {
                    Pen pen = new Pen(-bar, Palette.faded(colour, 255 / (1 + 2 * bar)), 0);
                    rectangle(pen, x(0), x(box.outliers().get(bar)), y, 0.36 * height);
                }
                line(new Pen(1, colour, LINE), x(0), y - 0.36 * height, x(0), y + 0.36 * height);
            }
        }
    }

    /** A vertical line, in pixels. */
    void upright(Color colour, double x, double from, double to) {
        line(new Pen(1, colour, LINE), x, from, x, to);
    }

    void paint(Graphics2D graphics) {
        paths.entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> entry.getKey().layer()))
                .forEach(entry -> {
                    Pen pen = entry.getKey();
                    graphics.setPaint(pen.colour());
                    if (pen.width() == 0) {
                        graphics.fill(entry.getValue());
                    } else {
                        graphics.setStroke(new BasicStroke(pen.width(), BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
                        graphics.draw(entry.getValue());
                    }
                });
    }

    private void box(Mark mark, double y, double half) {
        Box box = mark.box();
        Pen outline = new Pen(1, mark.colour(), LINE);
        Color fill = mark.style() == MarkStyle.SOLID ? Palette.faded(mark.colour(), 130) : Color.WHITE;
        rectangle(new Pen(0, fill, 0), x(box.first()), x(box.third()), y, half);
        rectangle(outline, x(box.first()), x(box.third()), y, half);
        line(outline, x(box.low()), y, x(box.first()), y);
        line(outline, x(box.third()), y, x(box.high()), y);
        if (mark.style() == MarkStyle.CROSSED) {
            dot(mark, box.median(), y, DOT + 2);
        } else {
            line(new Pen(2, mark.colour(), 2.4f), x(box.median()), y - half, x(box.median()), y + half);
        }
        box.outliers().forEach(position -> dot(mark, position, y, DOT - 2));
        for (double end : new double[] {box.low(), box.high()}) {
            if (isOffScale(end)) {
                dot(mark, end, y, DOT);
            }
        }
    }

    /** A point, or an arrowhead at the edge for a position off the scale. */
    private void dot(Mark mark, double position, double y, float size) {
        double x = x(position);
        if (isOffScale(position)) {
            Pen pen = new Pen(3, mark.colour(), STROKE);
            double back = x - 5 * Math.signum(position - across.getLowerBound());
            if (spots.add(new Spot(pen, x, y))) {
                line(pen, back, y - 4, x, y);
                line(pen, back, y + 4, x, y);
            }
        } else {
            point(mark.colour(), mark.style(), x, y, size);
        }
    }

    /** The colour's symbol at a pixel. */
    void point(Color colour, MarkStyle style, double x, double y, float size) {
        if (Double.isNaN(x + y) || !spots.add(new Spot(new Pen(3, colour, size), Math.rint(2 * x), y))) {
            return;
        }
        if (style == MarkStyle.CROSSED) {
            Pen pen = new Pen(3, colour, STROKE);
            line(pen, x - size / 2, y - size / 2, x + size / 2, y + size / 2);
            line(pen, x - size / 2, y + size / 2, x + size / 2, y - size / 2);
            return;
        }
        symbol(Symbol.of(colour), new Pen(3, colour, size), x, y);
        if (style == MarkStyle.HOLLOW) {
            symbol(Symbol.of(colour), new Pen(4, Color.WHITE, size - 3), x, y);
        }
    }

    /**
     * Draws a symbol as wide as the pen. A circle is drawn as a line of no length, which takes a sixth of the bytes in
     * SVG.
     */
    private void symbol(Symbol symbol, Pen pen, double x, double y) {
        if (symbol == Symbol.CIRCLE) {
            line(pen, x, y, x, y);
        } else {
            path(new Pen(pen.layer(), pen.colour(), 0)).append(symbol.at(x, y, pen.width()), false);
        }
    }

    private double x(double position) {
        return isOffScale(position)
                ? area.getCenterX() + Math.signum(position - across.getLowerBound()) * (area.getWidth() / 2 - 2)
                : across.valueToJava2D(position, area, RectangleEdge.BOTTOM);
    }

    private boolean isOffScale(double position) {
        return position < across.getLowerBound() || position > across.getUpperBound();
    }

    private void line(Pen pen, double x0, double y0, double x1, double y1) {
        if (!Double.isNaN(x0 + x1 + y0 + y1)) {
            Path2D path = path(pen);
            path.moveTo(x0, y0);
            path.lineTo(x1, y1);
        }
    }

    private void rectangle(Pen pen, double left, double right, double y, double half) {
        if (!Double.isNaN(left + right)) {
            path(pen).append(new Rectangle2D.Double(left, y - half, right - left, 2 * half), false);
        }
    }

    private Path2D path(Pen pen) {
        return paths.computeIfAbsent(pen, unused -> new Path2D.Double());
    }
}
