package org.dsembench.harness.cli.options;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option that names the effect of a power study. */
public final class ParameterOption {
    @Option(
            names = "--parameter",
            paramLabel = "NAME",
            description =
                    "The effect that a power study is about, such as 'phi[2,1]' or a derived quantity. Repeat it for several. The study keeps the choice.")
    private List<String> names = new ArrayList<>();

    public List<String> names() {
        return names;
    }
}
