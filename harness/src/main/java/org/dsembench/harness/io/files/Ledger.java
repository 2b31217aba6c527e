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
import java.util.stream.Stream;

/**
 * The hidden list of what commands have written in a folder: a line of digest, owner and name for each version of each
 * file. Lines are only appended, so that several processes may write in one folder at once.
 */
final class Ledger {
    private static final String FILE = ".dsembench-files";

    private final Path file;
    private final Set<Line> lines = new LinkedHashSet<>();
    private final FormatOneFitList oldList;

    /** The lines that come from the old list. The next addition writes them to the ledger and removes that list. */
    private final List<Line> migrated;

    /**
     * One version of one file.
     *
     * @param name the file's path from the folder, with forward slashes
     */
    record Line(String digest, String owner, String name) {}

    Ledger(Path folder) throws IOException {
        file = folder.resolve(FILE);
        read();
        oldList = new FormatOneFitList(folder);
        migrated = oldList.lines(this::knows);
        lines.addAll(migrated);
    }

    /** Whether any command has written a file of this name. */
    private boolean knows(String name) {
        return lines.stream().anyMatch(line -> line.name().equals(name));
    }

    /** Whether the line is in the ledger. Another process may just have added it, so a miss reads the file again. */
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
        String text = Stream.concat(migrated.stream(), written.stream().filter(lines::add))
                .map(line -> line.digest() + " " + line.owner() + " "
                        + URLEncoder.encode(line.name(), StandardCharsets.UTF_8) + "\n")
                .collect(Collectors.joining());
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
        migrated.clear();
        oldList.delete();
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
