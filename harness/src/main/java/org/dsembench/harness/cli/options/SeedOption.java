package org.dsembench.harness.cli.options;

import picocli.CommandLine.Option;

/** The option {@code --seed}. */
public final class SeedOption {
    @Option(names = "--seed", paramLabel = "N", description = "The master seed. Default: 1.")
    private long seed = 1;

    public long seed() {
        return seed;
    }
}
