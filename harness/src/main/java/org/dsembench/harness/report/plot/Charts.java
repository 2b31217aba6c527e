package org.dsembench.harness.report.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.font.FontRenderContext;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.io.text.Escape;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.HorizontalAlignment;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;

/** The look that all panels share. */
final class Charts {
    static final Color INK = new Color(0x222222);
    static final Color GRID = new Color(0xE4E4E4);

    private Charts() {}

    /** A chart that leaves {@code labelWidth} pixels for the labels on the left of its plot. */
    static JFreeChart frame(String title, XYPlot plot, double labelWidth) {
        plot.setBackgroundPaint(null);
        plot.setOutlinePaint(new Color(0xBBBBBB));
        plot.setDomainGridlinePaint(GRID);
        plot.setRangeGridlinePaint(GRID);
        plot.setDomainGridlineStroke(new BasicStroke(1));
        plot.setRangeGridlineStroke(new BasicStroke(1));
        plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
        plot.setInsets(new RectangleInsets(2, 4, 4, 30));
        AxisSpace space = new AxisSpace();
        space.setLeft(labelWidth);
        plot.setFixedRangeAxisSpace(space);
        JFreeChart chart = new JFreeChart(null, Typeface.PLAIN, plot, false);
        chart.setBackgroundPaint(null);
        TextTitle heading = text(fitted(title, Typeface.PLAIN, Panel.WIDTH - 24), Typeface.PLAIN);
        heading.setPadding(4, 8, 2, 4);
        chart.setTitle(heading);
        return chart;
    }

    /** Text that wraps, aligned left. */
    static TextTitle text(String text, Font font) {
        TextTitle title = new TextTitle(Escape.line(text), font);
        title.setPaint(INK);
        title.setHorizontalAlignment(HorizontalAlignment.LEFT);
        title.setTextAlignment(HorizontalAlignment.LEFT);
        return title;
    }

    /** An axis with given ticks. JFreeChart's logarithmic axis would label them as powers. */
    static NumberAxis axis(String label, double low, double high, Map<Double, String> ticks) {
        NumberAxis axis = new NumberAxis(label.isEmpty() ? null : fitted(label, Typeface.SMALL, 330)) {
            @Override
            public List<NumberTick> refreshTicks(Graphics2D g, AxisState state, Rectangle2D area, RectangleEdge edge) {
                TextAnchor anchor = RectangleEdge.isTopOrBottom(edge) ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT;
                return ticks.entrySet().stream()
                        .map(tick -> new NumberTick(tick.getKey(), tick.getValue(), anchor, anchor, 0))
                        .toList();
            }
        };
        axis.setRange(low, high);
        axis.setLabelFont(Typeface.SMALL);
        axis.setLabelPaint(INK);
        axis.setTickLabelFont(Typeface.SMALL);
        axis.setTickLabelPaint(INK);
        axis.setAxisLineVisible(false);
        axis.setTickMarksVisible(false);
        return axis;
    }

    static BasicStroke dashes() {
        return new BasicStroke(1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_MITER, 1, new float[] {4, 3}, 0);
    }

    static ValueMarker guide(double position) {
        return new ValueMarker(position, Color.DARK_GRAY, dashes());
    }

    static double width(String text, Font font) {
        return font.getStringBounds(text, new FontRenderContext(null, true, true))
                .getWidth();
    }

    /** A text broken at its blanks into lines of at most this width. What is left for the last line is {@link #fitted}. */
    static List<String> wrapped(String text, Font font, double width, int maxLines) {
        List<String> lines = new ArrayList<>();
        for (String word : Escape.line(text).split(" ", -1)) {
            int last = lines.size() - 1;
            if (last >= 0 && (lines.size() == maxLines || width(lines.get(last) + " " + word, font) <= width)) {
                lines.set(last, lines.get(last) + " " + word);
            } else {
                lines.add(word);
            }
        }
        return lines.stream().map(line -> fitted(line, font, width)).toList();
    }

    /** One printable line, cut in the middle if it is too wide: labels often differ only at their ends. */
    static String fitted(String text, Font font, double width) {
        String line = Escape.line(text);
        int[] letters = line.codePoints().toArray();
        for (int kept = Math.min(60, letters.length / 2); kept > 0 && width(line, font) > width; kept--) {
            line = new String(letters, 0, kept) + "…" + new String(letters, letters.length - kept, kept);
        }
        return line;
    }
}
