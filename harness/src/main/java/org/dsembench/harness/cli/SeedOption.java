package org.dsembench.harness.cli;

import picocli.CommandLine.Option;

/** {@code --seed}. */
final class SeedOption {
    @Option(names = "--seed", paramLabel = "N", description = "The master seed. Default: 1.")
    private long seed = 1;

    long seed() {
        return seed;
    }
}
