package org.dsembench.harness.catalog.program;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The files of which a program consists. All paths are absolute.
 *
 * @param registration the YAML file that registers the program
 * @param named the files that the registration names, each under the word that names it
 * @param imported the files that its scripts load
 * @param searchPath the folders of modules that it reaches by an absolute path or through PYTHONPATH
 */
record ProgramFiles(Path registration, Map<String, Path> named, List<Path> imported, List<Path> searchPath) {
    /** The files that its author wrote, without interpreters and installed packages. */
    List<Path> own() {
        return Stream.of(
                        Stream.of(registration),
                        named.keySet().stream()
                                .filter(word -> !isInterpreter(word))
                                .map(named::get),
                        imported.stream().filter(file -> !isInstalledModule(file)))
                .flatMap(files -> files)
                .distinct()
                .toList();
    }

    /** Whether a word names an installed program, such as /usr/bin/python3 or .venv/bin/python. */
    boolean isInterpreter(String word) {
        Path file = named.getOrDefault(word, registration);
        Path folder = file.resolveSibling("");
        boolean ofEnvironment = Stream.of("pyvenv.cfg", "conda-meta")
                .map(folder::resolveSibling)
                .anyMatch(Files::exists);
        boolean isElsewhere = word.startsWith("/") && !file.startsWith(registration.resolveSibling(""));
        boolean holdsCommands =
                folder.endsWith("bin") || ProgramFolder.entries("PATH").anyMatch(folder.toString()::equals);
        return holdsCommands && Files.isExecutable(file) && (ofEnvironment || isElsewhere);
    }

    private static boolean isInstalledModule(Path file) {
        return file.toString().matches("(?s).*/(site|dist)-packages/.*");
    }
}
