package org.dsembench.harness.study.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.study.RunKey;

/** Where things lie in a study's folder, and the version of that arrangement. */
record StudyPaths(Path root) {
    /** The format that this version writes, in a study's mark and in each run file's footer. It reads all earlier ones. */
    static final int FORMAT = 3;

    private static final Pattern MARK = Pattern.compile("dsembench study, format (\\d{1,9})");

    Path plans() {
        return root.resolve("study");
    }

    Path mark() {
        return plans().resolve("format");
    }

    Path runs() {
        return root.resolve("runs");
    }

    Path setAside() {
        return root.resolve("set-aside");
    }

    Path folder(RunKey key) {
        return runs().resolve(FileNames.of(key.experiment()))
                .resolve(key.condition().fileName())
                .resolve(FileNames.of(key.sampler()));
    }

    Path summaries(RunKey key) {
        Path cell = root.resolve("summaries").resolve(runs().relativize(folder(key)));
        return cell.resolveSibling(cell.getFileName() + ".zip");
    }

    Path file(RunKey key) {
        return folder(key).resolve(fileName(key.replicate()));
    }

    static String fileName(int replicate) {
        String digits = Integer.toString(replicate);
        return "0".repeat(Math.max(0, 4 - digits.length())) + digits + ".h5";
    }

    /** The format of the study in the folder, or 0 if there is none. One of a newer format is refused. */
    int format() {
        Path file = mark();
        if (!names(plans()).contains("format")) {
            return 0;
        }
        try {
            Matcher mark = MARK.matcher(Files.readString(file).strip());
            if (!mark.lookingAt()) {
                throw new InputException(file + ": expected the line 'dsembench study, format N'");
            }
            int format = Integer.parseInt(mark.group(1));
            if (format > FORMAT) {
                throw newer(root, format);
            }
            return format;
        } catch (IOException e) {
            throw AtomicFile.refused("read", file, e);
        }
    }

    void markAsStudy() {
        AtomicFile.write(mark(), "dsembench study, format " + FORMAT + "\n");
    }

    List<Path> planFiles() {
        return names(plans()).stream()
                .filter(name -> name.startsWith("plan-") && name.endsWith(".yaml"))
                .sorted()
                .map(plans()::resolve)
                .toList();
    }

    static InputException newer(Path path, int format) {
        return new InputException(path + " was written by a newer dsembench, in format " + format
                + "; this one reads up to format " + FORMAT + ". Use the newer version.");
    }

    /** The names in a folder, or none if it is absent. On NFS a listing sees new files sooner than a look-up. */
    static Set<String> names(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> String.valueOf(file.getFileName())).collect(Collectors.toSet());
        } catch (NoSuchFileException e) {
            return Set.of();
        } catch (IOException e) {
            throw new InputException(
                    String.valueOf(
                            AtomicFile.refused("read the folder", folder, e).getMessage()),
                    e);
        }
    }
}
