package org.dsembench.harness.cli.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.FactorOptions;
import org.dsembench.harness.cli.options.ForceOption;
import org.dsembench.harness.cli.options.OptionParsers;
import org.dsembench.harness.cli.options.SeedOption;
import org.dsembench.harness.dataset.DataChecksum;
import org.dsembench.harness.dataset.DataWriter;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.harness.model.generate.TrueValues;
import org.dsembench.harness.study.Seeds;
import org.dsembench.samplers.model.Dataset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench simulate}. */
@Command(
        name = "simulate",
        description = "Simulate one dataset and write it as CSV. With the same seed, 'run' fits exactly these data.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dsembench simulate ar1 --set N=50,T=100 --out data.csv",
            "  dsembench simulate var1 --set K=2,missing=0.2 --seed 7 --replicate 12 --out data.csv"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class SimulateCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "EXPERIMENT",
            description =
                    "The name of a built-in experiment (see 'dsembench list'), or the path of a YAML descriptor. Factors that --set does not fix take the values of the first condition.")
    String name;

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The CSV file to write.")
    Path out;

    @Option(names = "--people", paramLabel = "FILE", description = "Also write each participant's true parameters.")
    @Nullable
    Path people;

    @Option(
            names = "--states",
            paramLabel = "FILE",
            description = "Also write the true within-level variables on each occasion.")
    @Nullable
    Path states;

    @Option(
            names = "--replicate",
            paramLabel = "N",
            converter = OptionParsers.Count.class,
            description = "The replicate whose dataset to write. Default: 1.")
    int replicate = 1;

    @Option(names = "--quick", description = "Take the conditions of the experiment's small version.")
    boolean quick;

    @Mixin
    private final FactorOptions factors = new FactorOptions();

    @Mixin
    private final SeedOption seed = new SeedOption();

    @Mixin
    private final ForceOption force = new ForceOption();

    @Override
    public Integer call() {
        Experiment experiment = quick ? Experiment.load(name).quick() : Experiment.load(name);
        Set<Path> files = new HashSet<>();
        requireOwnFile("--out", out, files);
        requireOwnFile("--people", people, files);
        requireOwnFile("--states", states, files);
        Condition condition = experiment.conditions(factors.fixed()).get(0);
        Scenario scenario = experiment.scenario(condition).generating();
        scenario.requireSimulable();
        Simulated simulated =
                Generator.simulateWithTruth(scenario, Seeds.data(seed.seed(), experiment.name(), condition, replicate));
        Dataset data = simulated.data();
        write(
                out,
                file -> AtomicFile.write(file, stream -> {
                    Writer writer = new OutputStreamWriter(stream, UTF_8);
                    DataWriter.write(
                            scenario.model(), data, scenario.simulation().days(), writer);
                    writer.flush();
                }));
        TrueValues truth = new TrueValues(scenario, simulated);
        write(people, truth::writePeople);
        write(states, truth::writeStates);
        spec.commandLine()
                .getErr()
                .println("Wrote " + out + ": " + condition.label() + ", checksum " + DataChecksum.of(data) + ".");
        return ExitStatus.OK;
    }

    private static void requireOwnFile(String option, @Nullable Path file, Set<Path> others) {
        if (file == null) {
            return;
        } else if (Files.isDirectory(file)) {
            throw new InputException(
                    option + ": " + file + " is a folder; expected a file, such as " + file.resolve("data.csv"));
        } else if (!others.add(file.toAbsolutePath().normalize())) {
            throw new InputException(option + ": " + file + " is given for another option too; give each its own file");
        }
    }

    private void write(@Nullable Path file, Consumer<Path> writer) {
        if (file != null) {
            // A dataset's contents cannot show that it was simulated, so none is recognised by them.
            OutputFolder.writeFile(file, "simulate", force.given(), writer);
        }
    }
}
