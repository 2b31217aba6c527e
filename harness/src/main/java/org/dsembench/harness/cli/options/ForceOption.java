package org.dsembench.harness.cli.options;

import picocli.CommandLine.Option;

/** The option {@code --force}, of every command that writes files for the user. */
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
