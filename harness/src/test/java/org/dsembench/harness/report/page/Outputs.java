package org.dsembench.harness.report.page;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import java.awt.Color;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Document;

/** Reads back what a report wrote, as its users' programs would. */
public final class Outputs {
    private Outputs() {}

    public static List<Map<String, String>> csv(Path file) {
        try (var reader = CsvReader.builder().ofNamedCsvRecord(file)) {
            return reader.stream().map(row -> row.getFieldsAsMap()).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The first row with this sampler. */
    public static Map<String, String> row(Path file, String sampler) {
        return csv(file).stream()
                .filter(row -> row.get("sampler").equals(sampler))
                .findFirst()
                .orElseThrow();
    }

    public static void assertNumbers(Map<String, String> row, Map<String, Double> expected) {
        expected.forEach((column, value) ->
                assertEquals(value, Double.parseDouble(row.get(column)), 1e-9 * (1 + Math.abs(value)), column));
    }

    public static List<Path> files(Path folder, String extension) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(extension))
                    .sorted()
                    .toList();
        }
    }

    /** Checks that each figure is well-formed SVG without a script and has its PNG, and returns all their text. */
    public static String figureText(Path folder) throws Exception {
        StringBuilder text = new StringBuilder();
        for (Path file : files(folder.resolve("figures"), ".svg")) {
            Document svg = DocumentBuilderFactory.newDefaultInstance()
                    .newDocumentBuilder()
                    .parse(file.toFile());
            assertEquals(0, svg.getElementsByTagName("script").getLength(), file.toString());
            assertFalse(Files.readString(file).contains("NaN"), file.toString());
            assertTrue(Files.size(Path.of(file.toString().replaceFirst("svg$", "png"))) > 0);
            text.append(svg.getDocumentElement().getTextContent());
        }
        return text.toString();
    }

    public static boolean hasColour(Path png, Color colour) throws IOException {
        var image = ImageIO.read(png.toFile());
        return Arrays.stream(image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
                .anyMatch(pixel -> pixel == colour.getRGB());
    }
}
