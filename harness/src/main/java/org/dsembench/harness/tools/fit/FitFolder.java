package org.dsembench.harness.tools.fit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.store.FinishedFit;
import org.dsembench.harness.study.store.Study;

/**
 * A fit's folder. A new fit is written to a draft folder inside it, and takes the earlier fit's place only when it is
 * finished. So old and new results never mix, an interrupted fit leaves the earlier one whole, and the user's own files
 * are kept.
 */
public final class FitFolder {
    private final Path folder;
    private final Path draft;
    private final boolean force;

    /** With {@code force}, files that dsembench did not write are replaced too. */
    public FitFolder(Path folder, boolean force) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InputException(folder + " is not a folder; choose another with --out");
        }
        this.force = force;
        this.folder = folder;
        draft = folder.resolve(
                FinishedFit.DRAFT_PREFIX + UUID.randomUUID().toString().substring(0, 8));
    }

    /** Creates a folder with this name, or else with the first of NAME-2, NAME-3 and so on that is free. */
    public static Path unused(Path usual) {
        for (int number = 1; ; number++) {
            Path folder = number == 1 ? usual : usual.resolveSibling(usual.getFileName() + "-" + number);
            // Creating the folder claims it, even against a fit that starts at the same moment.
            if (folder.toFile().mkdirs()) {
                // This removes the folder only if it is still empty.
                folder.toFile().deleteOnExit();
                return folder;
            } else if (!Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
                throw new InputException("cannot write to the folder " + folder + "; choose another with --out");
            }
        }
    }

    /** Whether a fit wrote this folder, and no command has added a study to it since. */
    public static boolean holdsFit(Path folder) {
        if (!Files.isDirectory(folder)) {
            return false;
        }
        FitFolder fit = new FitFolder(folder, false);
        return !fit.output().written().isEmpty() && !fit.holdsStudy();
    }

    /** Where the fit's files go. */
    public OutputFolder output() {
        return new OutputFolder(folder, "fit", force);
    }

    /** Refuses a folder in which writing the named files would destroy something. Nothing is written. */
    void requireFree(List<String> names, Path dataFile) {
        String advice = "; choose another folder with --out";
        if (holdsStudy()) {
            throw new InputException(folder + " holds a study, whose results a fit would overwrite" + advice);
        }
        Set<String> earlierFiles = output().written();
        if (earlierFiles.stream().anyMatch(name -> isSameFile(folder.resolve(name), dataFile))) {
            throw new InputException("the data file " + dataFile
                    + " belongs to the earlier fit in this folder, so the new fit would replace it" + advice);
        }
        for (String name : names) {
            Path file = folder.resolve(name).normalize();
            if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)
                    && !earlierFiles.contains(name)
                    && (!force || isSameFile(file, dataFile))) {
                throw new InputException(file + " exists and is not from an earlier fit" + advice);
            }
        }
    }

    /** Whether the folder holds an earlier fit in which at least one sampler finished. */
    boolean holdsEstimates() {
        Study earlier = Study.preview(folder, List.of());
        return earlier.cells().stream().flatMap(earlier::records).anyMatch(run -> run.status() == Status.OK);
    }

    Path path() {
        return folder;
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

    /** Puts the new fit in the earlier one's place. */
    void finish() {
        Study earlier = Study.preview(folder, List.of());
        output().renewFrom(draft);
        earlier.unpack();
        discard();
    }

    /** Removes the unfinished fit. */
    void discard() {
        OutputFolder.discard(draft);
    }

    private boolean holdsStudy() {
        Set<String> fitFiles = output().written();
        return Files.isDirectory(folder)
                && !Study.preview(folder, List.of()).plans().isEmpty()
                && !OutputFolder.namesIn(folder.resolve("study")).stream()
                        .allMatch(name -> fitFiles.contains("study/" + name));
    }

    private static boolean isSameFile(Path first, Path second) {
        try {
            return Files.isSameFile(first, second);
        } catch (IOException absent) {
            return false;
        }
    }
}
