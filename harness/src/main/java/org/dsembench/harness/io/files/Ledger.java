package org.dsembench.harness.io.files;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The hidden list of what commands have written in a folder: a line of digest, owner and name for each version of each
 * file. Lines are only appended, so several processes may write in one folder at once.
 */
final class Ledger {
    private static final String FILE = ".dsembench-files";

    private final Path file;
    private final Set<Line> lines = new LinkedHashSet<>();

    /** @param name from the folder, with forward slashes */
    record Line(String digest, String owner, String name) {}

    Ledger(Path folder) throws IOException {
        file = folder.resolve(FILE);
        read();
    }

    /** Whether any command has written a file of this name. */
    boolean knows(String name) {
        return lines.stream().anyMatch(line -> line.name().equals(name));
    }

    /** Reads the list again before it says no, since another process may just have added the line. */
    boolean holds(Line line) throws IOException {
        if (!lines.contains(line)) {
            read();
        }
        return lines.contains(line);
    }

    List<String> namesOf(String owner) {
        return lines.stream()
                .filter(line -> line.owner().equals(owner))
                .map(Line::name)
                .distinct()
                .toList();
    }

    void add(Collection<Line> written) throws IOException {
        String text = written.stream()
                .filter(lines::add)
                .map(line -> line.digest() + " " + line.owner() + " "
                        + URLEncoder.encode(line.name(), StandardCharsets.UTF_8) + "\n")
                .collect(Collectors.joining());
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
    }

    /** A line that a crash has cut short is skipped. Its file then counts as somebody else's, which loses nothing. */
    private void read() throws IOException {
        if (Files.exists(file)) {
            for (String text : Files.readAllLines(file, StandardCharsets.ISO_8859_1)) {
                if (text.matches("\\w+ \\S+ (?:[^% ]|%\\p{XDigit}{2})++")) {
                    String[] words = text.split(" ", -1);
                    lines.add(new Line(words[0], words[1], URLDecoder.decode(words[2], StandardCharsets.UTF_8)));
                }
            }
        }
    }
}
