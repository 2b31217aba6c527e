package org.dsembench.harness.report.page;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.Panel;
import org.dsembench.harness.report.plot.Symbol;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Builds {@code report.html}, which needs no other file, and writes each figure and table beside it. Every method
 * takes plain text and escapes it.
 */
public final class Page {
    private static final Logger LOG = LoggerFactory.getLogger(Page.class);
    private static final int MAX_ROWS = 1500;
    private static final int MAX_ROWS_TO_SHARE = 60;
    private static final Pattern MENTION = Pattern.compile("(?<=[> ])(?:figures|tables)/[a-z0-9_-]+");

    private final Path folder;
    private final String title;
    private final FigureStyle figures;
    private final boolean toShare;
    private final StringBuilder body = new StringBuilder();
    private final Set<String> stems = new LinkedHashSet<>();
    private final Optional<String> obstacle = Figure.obstacle();

    public Page(Path folder, String title) {
        this(folder, title, FigureStyle.REPORT, false);
    }

    /**
     * Starts a page.
     *
     * @param toShare whether the page will travel without the files beside it, as a packed study's does. It then names
     *     them without linking to them, and shows less of its long tables.
     */
    public Page(Path folder, String title, FigureStyle figures, boolean toShare) {
        this.toShare = toShare;
        this.figures = figures;
        this.folder = folder;
        this.title = title;
        element("h1", "", title);
        obstacle.ifPresent(reason -> {
            String warning = "There are no figures, because this Java cannot draw text (" + reason
                    + "). Write the report again with a full JDK and a writable temporary folder.";
            LOG.warn(warning);
            warnings(List.of(warning));
        });
    }

    /** Links to the sections, which must follow in this order and be numbered from 0. */
    public void contents(List<String> sections) {
        body.append("<nav>");
        for (int i = 0; i < sections.size(); i++) {
            element("a", " href=\"#section-" + i + "\"", sections.get(i));
        }
        body.append("</nav>\n");
    }

    public void section(int number, String text) {
        element("h2", " id=\"section-" + number + "\"", text);
    }

    public void heading(String text) {
        element("h3", "", text);
    }

    public void finding(String text) {
        element("p", " class=\"finding\"", text);
    }

    public void paragraph(String text) {
        element("p", "", text);
    }

    public void code(String text) {
        element("pre", "", text);
    }

    public void warnings(List<String> sentences) {
        if (!sentences.isEmpty()) {
            body.append("<ul class=\"warnings\">\n");
            sentences.forEach(sentence -> element("li", "", sentence));
            body.append("</ul>\n");
        }
    }

    public void facts(Map<String, String> facts) {
        body.append("<dl>\n");
        facts.forEach((label, value) -> {
            element("dt", "", label);
            element("dd", "", value);
        });
        body.append("</dl>\n");
    }

    /** What {@code content} adds stays folded until the reader opens it. */
    public void folded(String summary, Runnable content) {
        body.append("<details>");
        element("summary", "", summary);
        content.run();
        body.append("</details>\n");
    }

    /**
     * Adds a figure and writes its files. The page holds each panel as its own image, so that a narrow screen can
     * stack them.
     */
    public void figure(String name, Figure figure) {
        if (obstacle.isPresent() || figure.panels().isEmpty()) {
            return;
        }
        String stem = stem("figures", name);
        Figure filed = figures == FigureStyle.PAPER ? figure.bare() : figure;
        List<String> formats = new ArrayList<>(List.of("png", "svg"));
        AtomicFile.write(folder.resolve(stem + ".png"), filed::writePng);
        AtomicFile.write(folder.resolve(stem + ".svg"), filed.toSvg());
        if (figures == FigureStyle.PAPER) {
            AtomicFile.write(folder.resolve(stem + ".pdf"), filed::writePdf);
            formats.add("pdf");
        }
        body.append("<figure id=\"").append(stem).append("\">");
        element("figcaption", "", figure.title());
        body.append("<div class=\"legend\">");
        figure.legend()
                .forEach((label, colour) -> body.append("<span><i style=\"background:#%06x;clip-path:%s\"></i>%s</span>"
                        .formatted(colour.getRGB() & 0xFFFFFF, Symbol.of(colour).toCss(), Escape.html(label))));
        body.append("</div><div class=\"panels\">\n");
        for (Panel panel : figure.panels()) {
            body.append("<img alt=\"%s\" width=\"%s\" height=\"%s\" src=\"data:image/svg+xml;base64,%s\">\n"
                    .formatted(
                            Escape.html(figure.title() + ": " + panel.title()),
                            Panel.WIDTH,
                            panel.height(),
                            Base64.getEncoder().encodeToString(panel.toSvg().getBytes(StandardCharsets.UTF_8))));
        }
        body.append("</div>");
        note(figure.caption(), stem, formats);
        body.append("</figure>\n");
    }

    public void table(String name, TitledTable titled) {
        body.append("<figure>");
        element("figcaption", "", titled.title());
        rows(name, titled);
        body.append("</figure>\n");
    }

    public void foldedTable(String name, TitledTable titled) {
        folded("Table: " + titled.title(), () -> rows(name, titled));
    }

    /**
     * The paths of the figures and tables added so far that match a path, in which a final {@code *} stands for any
     * ending.
     */
    public List<String> matchingPaths(String path) {
        String start = path.replaceFirst("\\*$", "");
        return stems.stream()
                .filter(stem -> start.equals(path) ? stem.equals(path) : stem.startsWith(start))
                .toList();
    }

    /** A table in which the paths of this page's figures and tables become links to them. */
    public void index(String name, TitledTable titled) {
        int start = body.length();
        table(name, titled);
        String linked = MENTION.matcher(body.substring(start))
                .replaceAll(path -> stems.contains(path.group()) ? "<a href=\"#$0\">$0</a>" : "$0");
        body.replace(start, body.length(), linked);
    }

    public void write() {
        Path file = folder.resolve("report.html");
        try (InputStream style = Objects.requireNonNull(Page.class.getResourceAsStream("page.css"))) {

            AtomicFile.write(file, """
                    <!DOCTYPE html>
                    <html lang="en">
                    <head>
                    <meta charset="utf-8">
                    <meta name="viewport" content="width=device-width, initial-scale=1">
                    <link rel="icon" href="data:,">
                    <title>%s</title>
                    <style>
                    %s</style>
                    </head>
                    <body>
                    %s</body>
                    </html>
                    """.formatted(
                            Escape.html(title), new String(style.readAllBytes(), StandardCharsets.UTF_8), body));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the report in " + folder + ": " + e.getMessage(), e);
        }
    }

    private void rows(String name, TitledTable titled) {
        String stem = stem("tables", name);
        Table table = titled.table();
        table.writeCsv(folder.resolve(stem + ".csv"));
        AtomicFile.write(
                folder.resolve(stem + ".md"),
                "### %s\n\n%s\n%s\n"
                        .formatted(
                                Escape.markdown(titled.title()), table.toMarkdown(), Escape.markdown(titled.note())));
        AtomicFile.write(folder.resolve(stem + ".tex"), latex(titled));
        int maxRows = toShare ? MAX_ROWS_TO_SHARE : MAX_ROWS;
        body.append("<div class=\"scroll\" tabindex=\"0\" id=\"" + stem + "\">")
                .append(table.head(maxRows).toHtml())
                .append("</div>");
        String cut = table.rows().size() > maxRows
                ? " The first " + maxRows + " of " + table.rows().size() + " rows are shown; the files have all."
                : "";
        note(titled.note() + cut, stem, List.of("csv", "md", "tex"));
    }

    /** A manuscript has no room for columns of zeros, so a comment names them instead. */
    private static String latex(TitledTable titled) {
        List<String> zeros = titled.table().columnsOfZeros();
        String omitted =
                zeros.isEmpty() ? "" : " Left out, since they are 0 in every row: " + String.join("; ", zeros) + ".";
        return "%% %s\n%% %s\n%s"
                .formatted(
                        Escape.latex(titled.title()),
                        Escape.latex(titled.note() + omitted),
                        titled.table().withoutColumnsOfZeros().toLatex());
    }

    private void note(String text, String stem, List<String> extensions) {
        body.append("<p class=\"note\">").append(Escape.html(text)).append('\n');
        if (toShare) {
            body.append("'dsembench report' writes this as %s.%s.".formatted(stem, String.join(", .", extensions)));
        } else {
            extensions.forEach(extension -> element("a", " href=\"" + stem + "." + extension + "\"", extension));
        }
        body.append("</p>\n");
    }

    /** A path without extension that is safe on any file system and that no other name on this page has. */
    private String stem(String subfolder, String name) {
        String plain =
                name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_]+", "-").replaceAll("^-|-$", "");
        String base = subfolder + "/" + plain.substring(Math.max(0, plain.length() - 100));
        String stem = base;
        for (int copy = 2; !stems.add(stem); copy++) {
            stem = base + "-" + copy;
        }
        return stem;
    }

    private void element(String tag, String attributes, String text) {
        body.append('<').append(tag).append(attributes).append('>');
        body.append(Escape.html(text)).append("</").append(tag).append(">\n");
    }
}
