package org.dsembench.harness.report.plot;

import java.awt.Font;
import java.awt.FontFormatException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Properties;

/** The bundled DejaVu Sans, so that figures are alike everywhere and can be drawn on a node without fonts. */
final class Typeface {
    private static final String CONFIGURATION = "sun.awt.fontconfig";

    static final Font PLAIN = load().deriveFont(12f);
    static final Font SMALL = PLAIN.deriveFont(11f);
    static final Font TITLE = PLAIN.deriveFont(15f);

    private Typeface() {}

    /** Loads the font. This must precede any other use of AWT's fonts, which JFreeChart makes as its classes load. */
    static void require() {
        Objects.requireNonNull(PLAIN);
    }

    private static Font load() {
        System.getProperties().putIfAbsent("java.awt.headless", "true");
        try (InputStream in = Objects.requireNonNull(Typeface.class.getResourceAsStream("DejaVuSans.ttf"))) {
            Path font = temporary(".ttf");
            Files.write(font, in.readAllBytes());
            if ("Linux".equals(System.getProperty("os.name")) && System.getProperty(CONFIGURATION) == null) {
                System.setProperty(CONFIGURATION, configuration(font).toString());
            }
            return Font.createFont(Font.TRUETYPE_FONT, font.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException("cannot unpack the font into " + System.getProperty("java.io.tmpdir"), e);
        } catch (FontFormatException e) {
            throw new IllegalStateException("the bundled font is damaged", e);
        }
    }

    /**
     * Writes a font configuration. Without one, AWT asks fontconfig, fails if that finds no font, and writes a cache
     * into the home folder.
     */
    private static Path configuration(Path font) throws IOException {
        Properties properties = new Properties();
        properties.setProperty("version", "1");
        properties.setProperty("sequence.allfonts", "default");
        properties.setProperty("allfonts.default", "bundled");
        properties.setProperty("filename.bundled", font.toString());
        Path file = temporary(".properties");
        try (var out = Files.newOutputStream(file)) {
            properties.store(out, null);
        }
        return file;
    }

    private static Path temporary(String suffix) throws IOException {
        Path file = Files.createTempFile("dsembench-font", suffix);
        file.toFile().deleteOnExit();
        return file;
    }
}
