package org.dsembench.harness.cli.options;

import java.nio.file.Path;
import java.util.List;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.tools.fit.Fit;
import org.dsembench.harness.tools.fit.FitRequest;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A descriptor and a data file, read as {@code fit} reads them, for commands that do not sample. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ModelOnData {
    @Parameters(
            index = "0",
            paramLabel = "EXPERIMENT",
            description = "The name of a built-in experiment (see 'dsembench list'), or the path of a YAML descriptor.")
    private String name;

    @Parameters(index = "1", paramLabel = "DATA", description = "A data file, as for fit.")
    private Path file;

    @Mixin
    private final FactorOptions factors = new FactorOptions();

    @Mixin
    private final DataOptions data = new DataOptions();

    public Fit read() {
        Experiment experiment = Experiment.load(name);
        Mapping mapping = Mapping.of(experiment.file(), experiment.data(), data.given());
        return new Fit(
                new FitRequest(experiment, factors.fixed(), file, mapping, List.of(), Overrides.NONE, 0, false, 0, ""));
    }
}
