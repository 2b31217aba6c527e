package org.dsembench.harness.report.plot;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The shape of a point. Each colour has its own, so that a figure can be read in black and white. */
public enum Symbol {
    CIRCLE(16, 0, 1, 1),
    TRIANGLE(3, 0, 1.35, 1.35),
    SQUARE(4, 0.5, 1.25, 1.25),
    DIAMOND(4, 0, 1.3, 1.3),
    INVERTED_TRIANGLE(3, 0.5, 1.35, 1.35),
    STAR(10, 0, 1.5, 0.7),
    ARROW(3, 0.75, 1.35, 1.35);

    private final int corners;
    private final double turn;
    private final double even;
    private final double odd;

    /**
     * A polygon whose corners go round from the top, rotated by {@code turn} of one step. They lie alternately at the
     * distances {@code even} and {@code odd} from the centre.
     */
    Symbol(int corners, double turn, double even, double odd) {
        this.corners = corners;
        this.turn = turn;
        this.even = even;
        this.odd = odd;
    }

    public static Symbol of(Color colour) {
        return values()[Palette.slot(colour) % values().length];
    }

    /** The shape as the CSS {@code clip-path} of a square element. */
    public String toCss() {
        return IntStream.range(0, corners)
                .mapToObj(corner -> Math.round(50 + 33 * x(corner)) + "% " + Math.round(50 + 33 * y(corner)) + "%")
                .collect(Collectors.joining(",", "polygon(", ")"));
    }

    /** The shape at a point, with about the area of a circle of this diameter. */
    Shape at(double x, double y, double diameter) {
        double radius = diameter / 2;
        if (this == CIRCLE) {
            return new Ellipse2D.Double(x - radius, y - radius, diameter, diameter);
        }
        Path2D outline = new Path2D.Double();
        outline.moveTo(x + radius * x(0), y + radius * y(0));
        for (int corner = 1; corner < corners; corner++) {
            outline.lineTo(x + radius * x(corner), y + radius * y(corner));
        }
        outline.closePath();
        return outline;
    }

    private double x(int corner) {
        return (corner % 2 == 0 ? even : odd) * Math.sin(2 * Math.PI * (corner + turn) / corners);
    }

    private double y(int corner) {
        return -(corner % 2 == 0 ? even : odd) * Math.cos(2 * Math.PI * (corner + turn) / corners);
    }
}
