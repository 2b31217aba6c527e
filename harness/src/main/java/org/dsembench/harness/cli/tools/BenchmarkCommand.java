package org.dsembench.harness.cli.tools;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.catalog.peer.Peers;
import org.dsembench.harness.catalog.program.Peer;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.FactorOptions;
import org.dsembench.harness.cli.options.SeedOption;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.study.Seeds;
import org.dsembench.harness.tools.benchmark.EvaluationCost;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.Sampler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench benchmark}. */
@Command(
        name = "benchmark",
        description =
                "Measure what a gradient or a sweep costs, beside Stan's or JAGS's on the same data. Keep the machine quiet.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  dsembench benchmark paper affect",
            "  dsembench benchmark ar1 --set N=1000,T=200 --sampler nuts-kalman --no-peers"
        })
public final class BenchmarkCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(BenchmarkCommand.class);
    private static final double SECONDS = 4;

    @Spec
    private @Nullable CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "EXPERIMENT",
            description = "The experiments to measure, each under the last condition of its design.")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--sampler",
            split = ",",
            paramLabel = "NAME",
            description = "The built-in samplers to measure. Default: the paper's three.")
    private List<String> chosen = new ArrayList<>();

    @Option(names = "--no-peers", description = "Leave out Stan and JAGS, which take most of the time.")
    private boolean withoutPeers;

    @Mixin
    private final FactorOptions factors = new FactorOptions();

    @Mixin
    private final SeedOption seed = new SeedOption();

    @Override
    public Integer call() {
        Samplers builtIn = Samplers.installed();
        List<Peer> peers = Peers.all(builtIn, Path.of("results", "benchmark-logs"));
        List<Sampler> samplers = (chosen.isEmpty() ? BuiltInSamplers.fromThePaper().stream() : chosen.stream())
                .map(builtIn::get)
                .toList();
        List<Scenario> scenarios =
                Experiment.loadAll(names).stream().map(this::scenario).toList();
        for (Scenario scenario : scenarios) {
            samplers.forEach(sampler -> builtIn.refusal(sampler, scenario.model())
                    .ifPresent(reason -> {
                        throw new InputException(sampler.name() + " cannot fit "
                                + scenario.experiment().name() + ": " + reason);
                    }));
        }
        Table table =
                new Table("experiment", "condition", "sampler", "microseconds", "peer", "its microseconds", "ratio");
        for (Scenario scenario : scenarios) {
            String name = scenario.experiment().name();
            UniformRandomProvider random = Seeds.data(seed.seed(), name, scenario.condition(), 1);
            EvaluationCost cost = new EvaluationCost(scenario, Generator.simulateWithTruth(scenario, random), SECONDS);
            for (Sampler sampler : samplers) {
                LOG.info("Measuring {} on {}", sampler.name(), name);
                double ours = cost.measureBuiltIn(sampler);
                Optional<Peer> peer = peers.stream()
                        .filter(candidate -> !withoutPeers
                                && candidate.original().equals(sampler.name())
                                && supports(candidate, scenario))
                        .findFirst();
                Optional<Double> theirs = peer.map(cost::measurePeer);
                table.add(
                        name,
                        scenario.condition().label(),
                        sampler.name(),
                        ours,
                        peer.map(Peer::name).orElse(""),
                        theirs.orElse(null),
                        theirs.map(time -> time / ours).orElse(null));
            }
        }
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        out.println(table.toText());
        out.println(
                ThisMachine.describe().jvm() + " on " + ThisMachine.describe().cpu() + ", " + ThisMachine.kernels());
        return ExitStatus.OK;
    }

    private Scenario scenario(Experiment experiment) {
        List<Condition> conditions = experiment.conditions(factors.fixed());
        Scenario scenario = experiment.scenario(conditions.get(conditions.size() - 1));
        scenario.requireSimulableAsFitted();
        return scenario;
    }

    private static boolean supports(Peer peer, Scenario scenario) {
        Optional<String> refusal = peer.refusal(scenario.model());
        refusal.ifPresent(reason -> LOG.warn("Leaving out {}: {}", peer.name(), reason));
        return refusal.isEmpty();
    }
}
