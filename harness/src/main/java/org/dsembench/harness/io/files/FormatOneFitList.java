package org.dsembench.harness.io.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Reads the list of its files that a fit of format 1 has in place of a {@link Ledger}. The list has no digests. */
record FormatOneFitList(Path folder) {
    /** Matches only names that stay inside the folder. */
    private static final String NAME = "\\w[\\w.,=-]*+(?:/\\w[\\w.,=-]*+)*+";

    /** A ledger's line for each listed file that the ledger does not know, with the digest that the file has now. */
    List<Ledger.Line> lines(Predicate<String> known) throws IOException {
        List<Ledger.Line> lines = new ArrayList<>();
        if (Files.isRegularFile(file())) {
            for (String name : Files.readAllLines(file())) {
                if (name.matches(NAME) && !known.test(name) && Files.isRegularFile(folder.resolve(name))) {
                    lines.add(new Ledger.Line(Digest.of(folder.resolve(name)), "fit", name));
                }
            }
        }
        return lines;
    }

    void delete() throws IOException {
        Files.deleteIfExists(file());
    }

    private Path file() {
        return folder.resolve(".fit-files");
    }
}
