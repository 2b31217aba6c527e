package org.dsembench.harness.catalog.program;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Where the files that a program's registration names are found.
 *
 * @param registration the absolute path of the YAML file that registers the program
 * @param moved the present places of files that the registration names by a path that no longer leads to them
 * @param searchPath the further folders in which Python looks for modules
 * @param environment the variables that the program needs in order to find its files
 */
record ProgramFolder(
        Path registration, Map<String, Path> moved, List<Path> searchPath, Map<String, String> environment) {
    static final String PYTHONPATH = "PYTHONPATH";

    /** The folder of a registration that lies where its author wrote it. */
    static ProgramFolder of(Path registration) {
        Path absolute = registration.toAbsolutePath();
        List<Path> searchPath =
                entries(PYTHONPATH).map(absolute::resolveSibling).toList();
        return new ProgramFolder(absolute, Map.of(), searchPath, Map.of());
    }

    /** The folder in which the command starts, and from which relative paths count. */
    Path directory() {
        return Objects.requireNonNull(registration.getParent());
    }

    /** The file that a word of the registration names, if it names one. */
    Optional<Path> file(String word) {
        return existing(directory(), argument(word));
    }

    /** A word of the registration as the program must be given it. */
    String argument(String word) {
        return moved.containsKey(word) ? moved.get(word).toString() : word;
    }

    /** The file that the first word of a command starts. A word without a slash is looked for on the PATH. */
    Optional<Path> executable(String word) {
        return (word.contains("/") ? Stream.of(".") : entries("PATH"))
                .flatMap(folder -> existing(directory().resolve(folder), word).stream())
                .filter(Files::isExecutable)
                .findFirst();
    }

    /** The folders in an environment variable such as PATH. */
    static Stream<String> entries(String variable) {
        return Stream.of(System.getenv().getOrDefault(variable, "").split(File.pathSeparator))
                .filter(entry -> !entry.isEmpty());
    }

    private static Optional<Path> existing(Path directory, String word) {
        try {
            return Optional.of(directory.resolve(word)).filter(Files::isRegularFile);
        } catch (InvalidPathException notAPath) {
            return Optional.empty();
        }
    }
}
