package org.dsembench.harness.study.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.text.TextFile;
import org.dsembench.harness.study.Cell;

/** A study's folder {@code samplers}: the revision of each added sampler that the study uses, and a copy of each jar. */
public record FrozenSamplers(Study study) {
    private static final String FOLDER = "samplers";

    /**
     * The code of a sampler that the user added with --plugin or --program.
     *
     * @param file the jar, or the file that registers the program
     * @param revision a digest of the jar, or of the program's command and the files that it names
     * @param imports a digest of the other files that the program loads
     */
    public record SamplerCode(String name, Path file, String revision, String imports) {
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
        Optional<String> other =
                digestsOfFinishedRuns(name).filter(added.digests()::differsFrom).map(Digests::revision);
        if (other.isPresent()) {
            Path kept = study.folder().resolve(jar(other.get()));
            throw new InputException(("the code of %s (%s) has changed since it made runs in %s, and results of two"
                            + " versions must not be mixed. Make all its runs again with --replace (and without --set), choose"
                            + " another folder with --out, give the new version another name, or go back to the old one%s.")
                    .formatted(name, added.file(), study.folder(), Files.exists(kept) ? " with --plugin " + kept : ""));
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

    /** Copies the revisions and jars that made another study's finished runs. Call {@link #requireAlike} first. */
    public void adopt(FrozenSamplers source) {
        for (String name : source.samplerNames()) {
            source.digestsOfFinishedRuns(name).ifPresent(code -> {
                record(name, code);
                Path kept = source.study.folder().resolve(jar(code.revision()));
                if (Files.exists(kept)) {
                    keep(kept, code.revision());
                }
            });
        }
    }

    /** Whether the study plans runs of the sampler. */
    public boolean uses(SamplerCode added) {
        return cells(added.name()).findAny().isPresent();
    }

    public void recordRevision(SamplerCode added) {
        record(added.name(), added.digests());
    }

    private void record(String name, Digests code) {
        AtomicFile.write(file(name, "revision"), code.revision() + "\n");
        if (!code.imports().isEmpty()) {
            AtomicFile.write(file(name, "imports"), code.imports() + "\n");
        }
    }

    /** Keeps a copy of a plug-in's jar, and returns its path within the study's folder. */
    public Path keepJar(SamplerCode plugin) {
        return keep(plugin.file(), plugin.revision());
    }

    private Path keep(Path original, String revision) {
        Path copy = study.folder().resolve(jar(revision));
        if (!Files.exists(copy)) {
            AtomicFile.write(copy, out -> Files.copy(original, out));
        }
        return jar(revision);
    }

    /** The digests of the code that made a sampler's finished runs. Empty if all its runs failed: it may then be mended. */
    private Optional<Digests> digestsOfFinishedRuns(String name) {
        return Files.isRegularFile(file(name, "revision"))
                        && cells(name).flatMap(study::storedRuns).anyMatch(StoredRun::isOk)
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

    private static Path jar(String revision) {
        return Path.of(FOLDER, FileNames.of(revision) + ".jar");
    }
}
