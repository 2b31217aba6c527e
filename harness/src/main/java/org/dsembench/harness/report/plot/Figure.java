package org.dsembench.harness.report.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.block.RectangleConstraint;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.title.Title;
import org.jfree.chart.ui.HorizontalAlignment;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.Size2D;
import org.jfree.data.Range;

/**
 * Panels in a grid, under a title and a legend and above a caption.
 *
 * @param legend empty where the rows name their colours
 */
public record Figure(String title, String caption, Map<String, Color> legend, List<? extends Panel> panels) {
    private static final int MARGIN = 8;

    /**
     * Why this Java cannot draw, if it cannot: a minimal one may lack the libraries for text.
     */
    public static Optional<String> obstacle() {
        try {
            Charts.width("x", Typeface.PLAIN);
            return Optional.empty();
        } catch (LinkageError | InternalError e) {
            return Optional.of(String.valueOf(
                    e.getCause() == null ? e.getMessage() : e.getCause().getMessage()));
        }
    }

    /** A copy without the title and caption, which a manuscript sets in its own type. */
    public Figure bare() {
        return new Figure("", "", legend, panels);
    }

    public void writePdf(OutputStream out) throws IOException {
        PdfCanvas.write(width(), height(), graphics -> Canvas.paint(graphics, width(), height(), this::draw), out);
    }

    public String toSvg() {
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + Canvas.svg(width(), height(), this::draw) + "\n";
    }

    public void writePng(OutputStream out) throws IOException {
        Canvas.png(width(), height(), this::draw, out);
    }

    private int columns() {
        return panels.size() <= 1 ? 1 : panels.size() == 3 ? 3 : 2;
    }

    private int width() {
        return columns() * Panel.WIDTH;
    }

    private int height() {
        Typeface.require();
        return layOut(new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics(), false);
    }

    private void draw(Graphics2D graphics) {
        layOut(graphics, true);
    }

    /** Goes down the figure, drawing it if asked, and returns its height. */
    private int layOut(Graphics2D graphics, boolean draw) {
        graphics.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        int top = title.isEmpty()
                ? 0
                : place(
                        Charts.text(Charts.fitted(title, Typeface.TITLE, 2 * width()), Typeface.TITLE),
                        graphics,
                        MARGIN,
                        draw);
        if (!legend.isEmpty()) {
            top = place(legendTitle(), graphics, top, draw);
        }
        for (int first = 0; first < panels.size(); first += columns()) {
            List<? extends Panel> row = panels.subList(first, Math.min(panels.size(), first + columns()));
            for (int column = 0; draw && column < row.size(); column++) {
                row.get(column).draw(graphics, column * Panel.WIDTH, top);
            }
            top += row.stream().mapToInt(Panel::height).max().orElse(0);
        }
        return caption.isEmpty() ? top : place(Charts.text(caption, Typeface.SMALL), graphics, top, draw) + MARGIN;
    }

    private int place(Title block, Graphics2D graphics, int top, boolean draw) {
        Size2D size = block.arrange(
                graphics, new RectangleConstraint(new Range(0, width() - 2 * MARGIN), new Range(0, Short.MAX_VALUE)));
        if (draw) {
            block.draw(graphics, new Rectangle2D.Double(MARGIN, top, size.width, size.height));
        }
        return top + (int) Math.ceil(size.height) + 4;
    }

    private LegendTitle legendTitle() {
        LegendItemCollection items = new LegendItemCollection();
        legend.forEach((name, colour) -> items.add(new LegendItem(
                Charts.fitted(name, Typeface.PLAIN, 300),
                null,
                null,
                null,
                Symbol.of(colour).at(0, 0, 8),
                colour)));
        LegendTitle block = new LegendTitle(() -> items);
        block.setItemFont(Typeface.PLAIN);
        block.setItemPaint(Charts.INK);
        block.setItemLabelPadding(new RectangleInsets(2, 2, 2, 12));
        block.setHorizontalAlignment(HorizontalAlignment.LEFT);
        return block;
    }
}
