package org.dsembench.harness.catalog.program;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.plugin.Revisions;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.text.TextFile;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.io.yaml.YamlReader;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;

/**
 * A copy of a program's own files, which runs wherever it is moved. They lie under {@code files/}, arranged as the
 * originals were. The file {@code contents.yaml} has these keys:
 *
 * <ul>
 *   <li>{@code registration}: the file that registers the program;
 *   <li>{@code digests}: the digest of each file;
 *   <li>{@code moved}: the place of each file that the registration names by a path that does not lead to it here;
 *   <li>{@code search_path}: the folders that are put in front of PYTHONPATH.
 * </ul>
 */
public record ProgramCopy(Path folder) {
    private static final String CONTENTS = "contents.yaml";
    private static final String FILES = "files";

    /** Makes the copy, or renews it. */
    public void write(Program program) {
        ProgramFiles files = program.files();
        List<Path> own = files.own();
        List<Path> searchPath = files.searchPath().stream()
                .map(Path::normalize)
                .filter(modules ->
                        files.imported().stream().anyMatch(file -> own.contains(file) && file.startsWith(modules)))
                .distinct()
                .toList();
        Path root = Stream.concat(own.stream().map(file -> file.normalize().resolveSibling("")), searchPath.stream())
                .reduce(ProgramCopy::commonFolder)
                .orElseThrow();

        Map<String, String> digests = new TreeMap<>();
        for (Path file : own) {
            AtomicFile.copy(file, folder.resolve(placeOf(file, root)));
            digests.put(placeOf(file, root), digest(file));
        }
        Map<String, String> moved = new TreeMap<>();
        files.named().forEach((word, file) -> {
            if (files.isInterpreter(word)) {
                moved.put(word, file.normalize().toString());
            } else if (word.startsWith("/")
                    || !files.registration().resolveSibling(word).equals(file)) {
                moved.put(word, placeOf(file, root));
            }
        });
        Map<String, Object> contents = new TreeMap<>(Map.of(
                "registration",
                placeOf(files.registration(), root),
                "digests",
                digests,
                "moved",
                moved,
                "search_path",
                searchPath.stream().map(modules -> placeOf(modules, root)).toList()));
        DumpSettings settings =
                DumpSettings.builder().setDefaultFlowStyle(FlowStyle.BLOCK).build();
        AtomicFile.write(folder.resolve(CONTENTS), new Dump(settings).dumpToString(contents));
    }

    /**
     * Reads the copy's registration, and starts nothing.
     *
     * @param logs where the files of a chain that fails are kept
     * @throws InputException if a file has changed since the copy was made
     */
    public Program read(Path logs) {
        Path list = folder.resolve(CONTENTS);
        YamlNode.Section contents = YamlReader.read(
                list.toString(), TextFile.read(list, YamlReader.MAXIMUM_BYTES).text());
        Set<String> digests = new HashSet<>();
        for (YamlNode.Entry entry : contents.child("digests").entries()) {
            Path file = place(entry.key());
            if (!Files.isRegularFile(file) || !digest(file).equals(entry.value().text())) {
                throw changed(file);
            }
            digests.add(entry.value().text());
        }
        Map<String, Path> moved = new HashMap<>();
        for (YamlNode.Entry entry : contents.child("moved").entries()) {
            // An interpreter that this machine does not have at its old place is looked for on the PATH.
            Path file = place(entry.value());
            moved.put(entry.key().value(), Files.exists(file) ? file : file.getName(file.getNameCount() - 1));
        }
        List<Path> searchPath =
                contents.list("search_path").stream().map(this::place).toList();
        Path registration = contents.get("registration").map(this::place).orElseThrow(() -> changed(list));

        Program program =
                new Program(new ProgramFolder(registration, moved, searchPath, environment(searchPath)), logs);
        // A script that loads a file by its absolute path gets the original, and not the copy.
        for (Path file : program.files().own()) {
            if (!digests.contains(digest(file))) {
                throw changed(file);
            }
        }
        return program;
    }

    private Path place(YamlNode path) {
        return folder.toAbsolutePath().resolve(path.text());
    }

    private static String placeOf(Path original, Path root) {
        return Path.of(FILES).resolve(root.relativize(original.normalize())).toString();
    }

    private static Path commonFolder(Path one, Path other) {
        return other.startsWith(one) ? one : commonFolder(Objects.requireNonNull(one.getParent()), other);
    }

    private static Map<String, String> environment(List<Path> searchPath) {
        String folders = Stream.concat(
                        searchPath.stream().map(Path::toString), ProgramFolder.entries(ProgramFolder.PYTHONPATH))
                .collect(Collectors.joining(File.pathSeparator));
        return searchPath.isEmpty() ? Map.of() : Map.of(ProgramFolder.PYTHONPATH, folders);
    }

    private static String digest(Path file) {
        return Revisions.of(List.of(), List.of(file));
    }

    private static InputException changed(Path file) {
        return new InputException(file + " is missing, or has changed since the study stored its program."
                + " Restore it, or name the program with --program.");
    }
}
