package org.dsembench.harness.catalog.program.bridge;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dsembench.harness.io.files.AtomicFile;

/** The Python and R files that fit data frames, and implement the client's side of the {@link BridgeProtocol}. */
public final class Clients {
    public static final String PYTHON = "dsembench.py";
    public static final String R = "dsembench.R";

    /** The empty text that each file assigns to its variable for the program that wrote it. */
    private static final Pattern WRITTEN_BY = Pattern.compile("(?<=_WRITTEN_BY = |written_by <- )\"\"");

    private Clients() {}

    /** Writes both clients. They use {@code program}, which may be empty, if they find no other start script. */
    public static void writeTo(Path folder, String program) {
        // Python and R escape text alike.
        String literal = '"' + program.replaceAll("[\\\\\"]", "\\\\$0") + '"';
        for (String name : List.of(PYTHON, R)) {
            try (InputStream in = Objects.requireNonNull(Clients.class.getResourceAsStream("/clients/" + name), name)) {
                String code = new String(in.readAllBytes(), StandardCharsets.UTF_8);
                Files.writeString(
                        folder.resolve(name), WRITTEN_BY.matcher(code).replaceFirst(Matcher.quoteReplacement(literal)));
            } catch (IOException e) {
                throw AtomicFile.refused("write", folder.resolve(name), e);
            }
        }
    }
}
