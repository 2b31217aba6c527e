package org.dsembench.harness.cli.tools;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.Counterpart;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.SamplerSources;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code dsembench list}. */
@Command(
        name = "list",
        description = "Show the bundled experiments and the samplers.",
        footerHeading = "%nExamples:%n",
        footer = {"  dsembench list", "  dsembench list --settings"})
public final class ListCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private final SamplerSources sources = new SamplerSources();

    @Option(names = "--settings", description = "Also show each sampler's settings, with their defaults and ranges.")
    private boolean settings;

    @Override
    public Integer call() {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        Samplers all = sources.samplers(Path.of(""));
        Table experiments = new Table("Experiment", "Title");
        Experiment.BUNDLED.forEach(
                name -> experiments.add(name, Experiment.load(name).title()));
        experiments.add("paper", "The paper's whole study: " + String.join(", ", Experiment.PAPER));
        out.println(experiments.toText());

        Table samplers = new Table("Sampler", "Description");
        Table tuning = new Table("Sampler", "Setting", "Default", "From", "To");
        for (String name : all.names()) {
            Sampler sampler = all.get(name);
            samplers.add(name, sampler.description());
            for (Setting setting : sampler.settings()) {
                tuning.add(
                        name,
                        setting.name(),
                        Stream.of(setting.defaultValue(), setting.minimum(), setting.maximum())
                                .map(Numbers::plain)
                                .toList());
            }
        }
        out.print(samplers.toText() + (settings ? "\n" + tuning.toText() : ""));
        for (String name : all.names()) {
            if (all.get(name) instanceof Counterpart peer) {
                peer.missing().ifPresent(advice -> out.println("\n" + name + " is not installed: " + advice));
            }
        }
        return ExitStatus.OK;
    }
}
