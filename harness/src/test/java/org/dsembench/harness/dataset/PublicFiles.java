package org.dsembench.harness.dataset;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The public datasets of docs/fitting.md, in the folder that DSEMBENCH_DATA names. */
public final class PublicFiles {
    private PublicFiles() {}

    /** The file, or else the test is skipped and says why. */
    public static Path require(String name) {
        Path file = Path.of(System.getenv().getOrDefault("DSEMBENCH_DATA", ""), name);
        if (!Files.isRegularFile(file)) {
            String reason = "Skipped: set DSEMBENCH_DATA to a folder that holds " + name;
            System.err.println(reason);
            assumeTrue(false, reason);
        }
        return file;
    }
}
