package org.dsembench.harness.study.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.io.text.TextFile;
import org.dsembench.harness.study.Cell;

/** A study's folder {@code samplers}: the revision of each added sampler that the study uses, and a copy of its code. */
public record FrozenSamplers(Study study) {
    private static final String FOLDER = "samplers";

    /**
     * The code of a sampler that the user added with --plugin or --program.
     *
     * @param file the jar, the file that registers the program, or the folder with a study's copy of the program
     * @param revision a digest of the jar, or of the program's command and the files that it names
     * @param imports a digest of the other files that the program loads
     */
    public record SamplerCode(String name, Path file, boolean isJar, String revision, String imports) {
        private Digests digests() {
            return new Digests(revision, imports);
        }
    }

    private record Digests(String revision, String imports) {
        /** An empty digest of imports matches any other, because a study of format 1 has none. */
        boolean differsFrom(Digests other) {
            return !revision.equals(other.revision)
                    || (!imports.isEmpty() && !other.imports.isEmpty() && !imports.equals(other.imports));
        }
    }

    /** Throws an {@link InputException} if the study has finished runs by another revision of the sampler. */
    public void requireUnchanged(SamplerCode added) {
        String name = added.name();
        if (digestsOfFinishedRuns(name).filter(added.digests()::differsFrom).isPresent()) {
            throw new InputException(("the code of %s (%s) has changed since it made runs in %s, and results of two"
                            + " versions must not be mixed. Make all its runs again by naming it too in --replace (without --set), choose"
                            + " another folder with --out, compare the versions by giving the new one a label (LABEL=FILE), or go back to the old one%s.")
                    .formatted(
                            name,
                            added.file(),
                            study.folder(),
                            copyOf(name)
                                    .map(old -> ", which is kept as " + old.file())
                                    .orElse("")));
        }
    }

    /** Throws an {@link InputException} if both studies have finished runs of a sampler, by different revisions. */
    public void requireAlike(FrozenSamplers other) {
        for (String name : samplerNames()) {
            if (digestsOfFinishedRuns(name)
                    .flatMap(code -> other.digestsOfFinishedRuns(name).filter(code::differsFrom))
                    .isPresent()) {
                throw new InputException(
                        ("%s and %s were run with different versions of %s, whose results must not be mixed."
                                        + " Make its runs again in one of them with --replace, and then merge.")
                                .formatted(study.folder(), other.study.folder(), name));
            }
        }
    }

    /**
     * Copies the revisions and the code that made another study's finished runs, and those of its other samplers if this
     * study has none. Call {@link #requireAlike} first.
     */
    public void adopt(FrozenSamplers source) {
        for (String name : source.samplerNames()) {
            source.digestsOfFinishedRuns(name)
                    .or(() -> source.recorded(name)
                            .filter(digests -> recorded(name).isEmpty()))
                    .ifPresent(digests -> {
                        // Format 1 has no digest of imports, and must not erase the one that is known here.
                        record(
                                name,
                                recorded(name)
                                        .filter(known -> digests.imports.isEmpty() && !known.differsFrom(digests))
                                        .orElse(digests));
                        source.copyOf(name).ifPresent(this::adoptCopy);
                    });
        }
    }

    /** Whether the study plans runs of the sampler with this name. */
    public boolean uses(String name) {
        return cells(name).findAny().isPresent();
    }

    /**
     * Keeps a copy of a sampler's code, and records its revision.
     *
     * @param copier is given the path of the jar or the folder to write
     */
    public void keep(SamplerCode added, Consumer<Path> copier) {
        protectFromGit();
        copier.accept(study.folder().resolve(placeOfCopy(added)));
        record(added.name(), added.digests());
    }

    /** The study's copy of a sampler's code. Throws an {@link InputException} if it has none. */
    public SamplerCode keptCode(String name) {
        return copyOf(name)
                .orElseThrow(() -> new InputException(("%s has no copy of the sampler %s. Name its jar with --plugin or"
                                + " its program with --program, or choose the other samplers with --sampler.")
                        .formatted(study.folder(), name)));
    }

    /** Where the copy of a sampler's code lies within a study's folder. */
    public static Path placeOfCopy(SamplerCode code) {
        return Path.of(
                FOLDER,
                code.isJar()
                        ? FileNames.of(code.revision()) + ".jar"
                        : FileNames.of(code.name()) + "-" + Digest.of(code.revision() + code.imports()));
    }

    private Optional<SamplerCode> copyOf(String name) {
        return recorded(name).stream()
                .flatMap(digests -> Stream.of(true, false).map(isJar -> {
                    Path place = placeOfCopy(
                            new SamplerCode(name, study.folder(), isJar, digests.revision, digests.imports));
                    return new SamplerCode(
                            name, study.folder().resolve(place), isJar, digests.revision, digests.imports);
                }))
                .filter(code -> Files.exists(code.file()))
                .findFirst();
    }

    /** A copy that this study already has stays, so a merge never changes the code behind an allowed path. */
    private void adoptCopy(SamplerCode code) {
        Path copy = study.folder().resolve(placeOfCopy(code));
        if (!Files.exists(copy)) {
            protectFromGit();
            OutputFolder.namesIn(code.file())
                    .forEach(file -> AtomicFile.copy(code.file().resolve(file), copy.resolve(file)));
        }
    }

    /** Git would otherwise change the line ends of scripts, and skip the jars and folders that a project ignores. */
    private void protectFromGit() {
        Path folder = study.folder().resolve(FOLDER);
        AtomicFile.write(folder.resolve(".gitattributes"), "* -text\n");
        AtomicFile.write(folder.resolve(".gitignore"), "!*\n__pycache__/\n");
    }

    private void record(String name, Digests code) {
        AtomicFile.write(file(name, "revision"), code.revision() + "\n");
        if (code.imports().isEmpty()) {
            FileUtils.deleteQuietly(file(name, "imports").toFile());
        } else {
            AtomicFile.write(file(name, "imports"), code.imports() + "\n");
        }
    }

    /** The digests of the code that made a sampler's finished runs. Empty if all its runs failed: it may then be mended. */
    private Optional<Digests> digestsOfFinishedRuns(String name) {
        return recorded(name)
                .filter(digests -> cells(name).flatMap(study::storedRuns).anyMatch(StoredRun::isOk));
    }

    private Optional<Digests> recorded(String name) {
        return Files.isRegularFile(file(name, "revision"))
                ? Optional.of(new Digests(digest(file(name, "revision")), digest(file(name, "imports"))))
                : Optional.empty();
    }

    private static String digest(Path file) {
        return Files.isRegularFile(file) ? TextFile.read(file, 1024).text().strip() : "";
    }

    private List<String> samplerNames() {
        return cells().map(Cell::algorithm).distinct().toList();
    }

    private Stream<Cell> cells() {
        return study.cells().stream();
    }

    private Stream<Cell> cells(String name) {
        return cells().filter(cell -> cell.algorithm().equals(name));
    }

    private Path file(String name, String ending) {
        return study.folder().resolve(FOLDER).resolve(FileNames.of(name) + "." + ending);
    }
}
