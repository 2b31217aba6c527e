package org.dsembench.harness.cli;

import java.util.List;
import org.dsembench.harness.schedule.Samplers;
import picocli.CommandLine.Command;

/** Where a command's samplers come from. Every command that names samplers mixes this in. */
@Command
final class SamplerSources {
    Samplers samplers() {
        return Samplers.installed();
    }

    /** The options that give a cluster's task the same samplers. */
    List<String> arguments() {
        return List.of();
    }
}
