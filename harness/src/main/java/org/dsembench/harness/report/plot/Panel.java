package org.dsembench.harness.report.plot;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import org.jfree.chart.JFreeChart;

/** One plot of a figure. All are equally wide, so that a page can set them side by side or one below another. */
public abstract sealed class Panel permits RowPanel, XyPanel {
    /** The width of every panel, in CSS pixels. */
    public static final int WIDTH = 440;

    private final String title;

    Panel(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }

    public abstract int height();

    abstract JFreeChart chart();

    /** This panel alone, as an SVG document. */
    public String toSvg() {
        return Canvas.svg(WIDTH, height(), graphics -> draw(graphics, 0, 0));
    }

    void draw(Graphics2D graphics, int left, int top) {
        chart().draw(graphics, new Rectangle2D.Double(left, top, WIDTH, height()));
    }
}
