package org.dsembench.harness.plugin;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.dsembench.harness.input.InputException;
import org.dsembench.harness.input.TextFile;
import org.dsembench.harness.store.Cell;
import org.dsembench.harness.store.Entry;
import org.dsembench.harness.store.FileNames;
import org.dsembench.harness.store.Study;
import org.dsembench.harness.table.AtomicFile;

/** A study's folder {@code samplers}: the revision of each added sampler that the study uses, and a copy of each jar. */
public record FrozenSamplers(Study study) {
    private static final String FOLDER = "samplers";

    /** Throws an {@link InputException} if the study has finished runs by another revision of the sampler. */
    public void requireUnchanged(Addition addition) {
        Path record = record(addition);
        if (!Files.isRegularFile(record)
                || TextFile.read(record, 1024).text().strip().equals(addition.revision())) {
            return;
        }
        // A sampler that has only ever failed may be mended.
        if (cells(addition).flatMap(study::entries).anyMatch(Entry::isOk)) {
            Path old = jar(TextFile.read(record, 1024).text().strip());
            Path kept = study.folder().resolve(old);
            throw new InputException(("the code of %s (%s) has changed since it made runs in %s, and results of two"
                            + " versions must not be mixed. Choose another folder with --out, give the new version"
                            + " another name, or go back to the old one%s.")
                    .formatted(
                            addition.sampler().name(),
                            addition.file(),
                            study.folder(),
                            Files.exists(kept) ? " with --plugin " + kept : ""));
        }
    }

    /** Whether the study plans runs of the sampler. */
    public boolean uses(Addition addition) {
        return cells(addition).findAny().isPresent();
    }

    public void recordRevision(Addition addition) {
        AtomicFile.write(record(addition), addition.revision() + "\n");
    }

    /** Keeps a copy of a plug-in's jar, and returns its path within the study's folder. */
    public Path keepJar(Addition plugin) {
        Path copy = study.folder().resolve(jar(plugin.revision()));
        if (!Files.exists(copy)) {
            AtomicFile.write(copy, out -> Files.copy(plugin.file(), out));
        }
        return jar(plugin.revision());
    }

    private Stream<Cell> cells(Addition addition) {
        return study.plans().stream()
                .flatMap(plan -> plan.cells().stream())
                .filter(cell -> cell.algorithm().equals(addition.sampler().name()));
    }

    private Path record(Addition addition) {
        return study.folder()
                .resolve(FOLDER)
                .resolve(FileNames.of(addition.sampler().name()) + ".revision");
    }

    private static Path jar(String revision) {
        return Path.of(FOLDER, FileNames.of(revision) + ".jar");
    }
}
