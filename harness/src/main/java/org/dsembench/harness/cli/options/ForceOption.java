package org.dsembench.harness.cli.options;

import picocli.CommandLine.Option;

/** Every command that writes for the user mixes this in. */
public final class ForceOption {
    @Option(
            names = "--force",
            order = 900,
            description = "Replace files that the command did not write. Otherwise they are kept as NAME.bak.")
    private boolean force;

    public boolean given() {
        return force;
    }
}
