package org.dsembench.harness.tools.fit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.study.store.Study;

/**
 * A fit's folder. A fit is written aside and then replaces the files of the one before, which a list names. So old and
 * new results never mix, an interrupted fit leaves the old one whole, and no file of anyone else's is lost.
 */
public final class FitFolder {
    private static final String LIST = ".fit-files";

    private final Path folder;
    private final Path draft;
    private final boolean force;

    /** With {@code force}, files that no fit wrote are replaced. */
    public FitFolder(Path folder, boolean force) {
        this.force = force;
        this.folder = folder;
        draft = folder.resolve("unfinished-" + UUID.randomUUID().toString().substring(0, 8));
    }

    /** Whether a fit wrote this folder, and nothing has made a larger study of it since. */
    public static boolean holdsFit(Path folder) {
        FitFolder fit = new FitFolder(folder, false);
        return !fit.listed().isEmpty() && !fit.holdsStudy();
    }

    /** Where the fit's files go. */
    public OutputFolder output() {
        return new OutputFolder(folder, "fit", force, listed());
    }

    /** Refuses a folder in which writing the named files would destroy something. Nothing is written. */
    void requireFree(List<String> names, Path dataFile) {
        String advice = "; choose another folder with --out";
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InputException(folder + " is a file" + advice);
        }
        if (holdsStudy()) {
            throw new InputException(folder + " holds a study, whose results a fit would overwrite" + advice);
        }
        Set<String> ours = listed();
        if (ours.stream().anyMatch(name -> isSameFile(folder.resolve(name), dataFile))) {
            throw new InputException(dataFile + " is a result of the fit that this one would replace" + advice);
        }
        for (String name : names) {
            Path file = folder.resolve(name).normalize();
            if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)
                    && !ours.contains(name)
                    && (!force || isSameFile(file, dataFile))) {
                throw new InputException(file + " exists, and no fit wrote it" + advice);
            }
        }
    }

    /** Where the new fit is put together. */
    Path draft() {
        return draft;
    }

    /** Creates the folder in which the new fit is put together. */
    Path begin() {
        try {
            // After Ctrl-C, this removes the folder if no sampler has finished, since it is then empty.
            draft.toFile().deleteOnExit();
            return Files.createDirectories(draft);
        } catch (IOException e) {
            throw new InputException("cannot write to the folder " + folder + "; choose another with --out", e);
        }
    }

    /** Puts the new fit in the old one's place. */
    void finish() {
        OutputFolder output = output();
        List<String> fresh = OutputFolder.namesIn(draft);
        // Listed first, so that after a crash the next fit still knows every file to be a fit's.
        list(Stream.concat(listed().stream(), fresh.stream()));
        output.renewFrom(draft);
        list(fresh.stream());
        discard();
    }

    /** Removes the unfinished fit. */
    void discard() {
        OutputFolder.discard(draft);
    }

    private boolean holdsStudy() {
        Set<String> ours = listed();
        return Files.isDirectory(folder)
                && !Study.preview(folder, List.of()).plans().isEmpty()
                && !OutputFolder.namesIn(folder.resolve("study")).stream()
                        .allMatch(name -> ours.contains("study/" + name));
    }

    /** The names of the files that the last fit wrote. A name that leads out of the folder is none of them. */
    private Set<String> listed() {
        Path list = folder.resolve(LIST);
        try {
            return !Files.isRegularFile(list)
                    ? Set.of()
                    : Files.readAllLines(list).stream()
                            .filter(name -> name.matches("\\w[\\w.,=-]*+(?:/\\w[\\w.,=-]*+)*+"))
                            .collect(Collectors.toSet());
        } catch (IOException e) {
            throw new InputException("cannot read " + list + ": " + e.getMessage(), e);
        }
    }

    private void list(Stream<String> names) {
        AtomicFile.write(
                folder.resolve(LIST),
                names.distinct().sorted().map(name -> name + "\n").collect(Collectors.joining()));
    }

    private static boolean isSameFile(Path first, Path second) {
        try {
            return Files.isSameFile(first, second);
        } catch (IOException absent) {
            return false;
        }
    }
}
