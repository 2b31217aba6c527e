package org.dsembench.harness.catalog.program;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dsembench.harness.io.files.AtomicFile;

/**
 * Finds the user's own files that a Python or R program loads, by reading its text. Installed packages are not among
 * them, and nor is a file whose name is computed. A file too many does little harm, so the search errs that way.
 */
final class Imports {
    private static final Pattern IMPORT = Pattern.compile("(?m)(?:^|[;:])[ \\t]*import[ \\t]+([^#;\\n]+)");
    private static final Pattern FROM = Pattern.compile(
            "\\bfrom[ \\t]+([\\w.]+)[ \\t]+import[ \\t]*(\\([^)]*\\)|[^#;\\n]+)", Pattern.UNICODE_CHARACTER_CLASS);
    private static final Pattern BY_NAME = Pattern.compile("(?:import_module|__import__)\\(\\s*['\"]([\\w.]+)['\"]");
    private static final Pattern SEARCH_PATH = Pattern.compile("sys\\.path\\b(.*)");
    private static final Pattern SOURCE = Pattern.compile("\\b(?:source|sourceCpp)\\(([^)]*)");
    private static final Pattern LITERAL = Pattern.compile("['\"]([^'\"\\n]+)['\"]");

    /** A larger file is data or a binary. */
    private static final int MAX_SCRIPT_BYTES = 1 << 22;

    private final Path directory;
    private final Set<Path> roots = new LinkedHashSet<>();
    private final Set<Path> found = new LinkedHashSet<>();
    private final List<Path> searchPath;

    private Imports(ProgramFolder folder) {
        directory = folder.directory();
        searchPath = new ArrayList<>(folder.searchPath());
        roots.add(directory);
        roots.addAll(searchPath);
    }

    /** Searches a command and the files that it names. */
    static Imports of(List<String> command, List<Path> named, ProgramFolder folder) {
        Imports imports = new Imports(folder);
        named.forEach(file -> imports.roots.add(file.resolveSibling("")));
        named.forEach(imports::visit);
        int option = command.indexOf("-m");
        if (option >= 0 && option + 1 < command.size()) {
            imports.module(command.get(option + 1) + ".__main__", folder.directory());
        }
        named.forEach(file -> imports.found.remove(file.normalize()));
        return imports;
    }

    /** The files that the command loads, besides those that it names. */
    List<Path> files() {
        return List.copyOf(found);
    }

    /** The folders of modules that come from PYTHONPATH, or that a script gives by their absolute paths. */
    List<Path> searchPath() {
        return List.copyOf(searchPath);
    }

    private void visit(Path file) {
        if (!Files.isRegularFile(file) || !found.add(file.normalize())) {
            return;
        }
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        String text = text(file);
        String firstLine = text.lines().findFirst().orElse("");
        Path folder = file.resolveSibling("");
        if (name.endsWith(".py") || firstLine.matches("#!.*python.*")) {
            python(text.replaceAll("\\\\\\R", " "), folder);
        } else if (name.endsWith(".r") || firstLine.matches("#!.*Rscript.*")) {
            SOURCE.matcher(text)
                    .results()
                    .flatMap(call -> paths(call.group(1), folder))
                    .forEach(this::visit);
        }
    }

    private void python(String text, Path folder) {
        SEARCH_PATH.matcher(text).results().forEach(line -> {
            paths(line.group(1), folder).forEach(roots::add);
            paths(line.group(1), folder)
                    .filter(root -> line.group(1).contains(root.toString()))
                    .forEach(searchPath::add);
            // As in Path(__file__).parent.parent / "lib".
            if (line.group(1).contains("__file__")) {
                paths(line.group(1), folder.resolve("..")).forEach(roots::add);
            }
        });
        Stream.concat(IMPORT.matcher(text).results(), BY_NAME.matcher(text).results())
                .flatMap(statement -> names(statement.group(1)))
                .forEach(name -> module(name, folder));
        FROM.matcher(text).results().forEach(statement -> {
            String parent = statement.group(1);
            names(statement.group(2))
                    .forEach(name -> module(parent + (parent.endsWith(".") ? "" : ".") + name, folder));
        });
    }

    /** The first word of each item in "a as b, c". */
    private static Stream<String> names(String list) {
        return Stream.of(list.replaceAll("#.*|[()]", "").split(",", -1))
                .map(item -> item.strip().split("\\s", -1)[0]);
    }

    /** Visits each package on the way to a module, and the module. Leading dots climb from the importing folder. */
    private void module(String dotted, Path folder) {
        String name = dotted.replaceFirst("^\\.+", "");
        int dots = dotted.length() - name.length();
        for (Path root : dots > 0 ? List.of(folder.resolve("../".repeat(dots - 1))) : List.copyOf(roots)) {
            Path path = root;
            for (String part : name.split("\\.", -1)) {
                if (!part.matches("(?U)\\w+")) {
                    break;
                }
                visit(path.resolve(part + ".py"));
                path = path.resolve(part);
                visit(path.resolve("__init__.py"));
            }
        }
    }

    /** What some arguments may name, from the script's folder or the command's: each string, and all of them joined. */
    private Stream<Path> paths(String arguments, Path folder) {
        List<String> strings = LITERAL.matcher(arguments)
                .results()
                .map(string -> string.group(1))
                .toList();
        return Stream.concat(strings.stream(), Stream.of(String.join("/", strings)))
                .filter(name -> name.matches("[^\\x00*?<>|]*"))
                .flatMap(name -> Stream.of(directory.resolve(name), folder.resolve(name)));
    }

    private static String text(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(MAX_SCRIPT_BYTES), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw AtomicFile.refused("read", file, e);
        }
    }
}
