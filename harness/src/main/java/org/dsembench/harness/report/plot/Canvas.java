package org.dsembench.harness.report.plot;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** Turns a drawing into SVG or PNG. */
final class Canvas {
    /** A PNG has this many pixels to the CSS pixel, unless that would make it larger than {@link #MAX_PIXELS}. */
    private static final double SHARPNESS = 2;

    private static final double MAX_PIXELS = 3e6;

    private Canvas() {}

    static String svg(int width, int height, Consumer<Graphics2D> drawing) {
        Typeface.require();
        SVGGeneratorContext context = SVGGeneratorContext.createDefault(document());
        context.setComment(null);
        context.setPrecision(1);
        SVGGraphics2D graphics = new SVGGraphics2D(context, false);
        graphics.setSVGCanvasSize(new Dimension(width, height));
        paint(graphics, width, height, drawing);
        Element root = graphics.getRoot();
        root.setAttribute("viewBox", "0 0 " + width + " " + height);
        StringWriter text = new StringWriter();
        try {
            graphics.stream(root, text, false, false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        // Batik indents deeply, names a DTD on the web, and gives the font no fallback. Verdana has DejaVu's widths.
        return text.toString()
                .replaceFirst("(?s)^.*?<svg", "<svg")
                .replaceAll("\\R\\s*(?=/?>)", "")
                .replaceAll("\\R\\s*", " ")
                .replaceAll("font-family=\"[^\"<>]*\"(?=[^<>]*>)", "font-family=\"DejaVu Sans,Verdana,sans-serif\"");
    }

    static void png(int width, int height, Consumer<Graphics2D> drawing, OutputStream out) throws IOException {
        double zoom = Math.max(1, Math.min(SHARPNESS, Math.sqrt(MAX_PIXELS / width / height)));
        BufferedImage image =
                new BufferedImage((int) (zoom * width), (int) (zoom * height), BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.scale(zoom, zoom);
        paint(graphics, width, height, drawing);
        graphics.dispose();
        try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(IndexedImage.of(image), "png", stream);
        }
    }

    static void paint(Graphics2D graphics, int width, int height, Consumer<Graphics2D> drawing) {
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        graphics.setFont(Typeface.PLAIN);
        graphics.setPaint(Color.WHITE);
        graphics.fillRect(0, 0, width, height);
        drawing.accept(graphics);
    }

    private static Document document() {
        try {
            return DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .newDocument();
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }
}
