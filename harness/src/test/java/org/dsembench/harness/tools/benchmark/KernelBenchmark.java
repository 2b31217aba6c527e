package org.dsembench.harness.tools.benchmark;

import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.CompiledPosterior;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One gradient at the true values, on each kind of code. docs/performance.md has the command. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 200, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
public class KernelBenchmark {
    /** A density of an experiment's last condition. */
    @State(Scope.Thread)
    public static class Gradient {
        @Param({"ar1", "factor-ar1", "var1", "arp", "cross-classified", "affect"})
        public String experiment;

        @Param({"kalman", "joint"})
        public String kind;

        private ModelDensity density;
        private double[] position;
        private double[] gradient;

        @Setup
        public void prepare() {
            Experiment loaded = Experiment.load(experiment);
            List<Condition> conditions = loaded.conditions(Map.of());
            Scenario scenario = loaded.scenario(conditions.get(conditions.size() - 1));
            UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
            Simulated simulated = Generator.simulateWithTruth(scenario, random);
            Problem problem = new Problem(scenario.model(), simulated.data(), unused -> simulated.truth(), 1);
            CompiledPosterior posterior =
                    kind.equals("kalman") ? CompiledPosterior.marginal(problem) : CompiledPosterior.joint(problem);
            Jit.compile(posterior.kernels());
            System.out.println("Arithmetic instructions in a pass of each kernel: "
                    + posterior.kernels().stream().map(Kernel::operations).toList());
            density = (kind.equals("kalman") ? Posterior.marginal(problem) : Posterior.joint(problem)).paddedDensity();
            position = density.start(random);
            gradient = new double[position.length];
        }

        double evaluate() {
            return density.evaluate(position, gradient);
        }
    }

    /** Independent chains of fused multiply-adds, on memory that stays in the first-level cache. */
    @State(Scope.Thread)
    public static class Peak {
        private static final int CHAINS = 10;
        private static final int LINKS = 8;
        private static final int PASSES = 16;

        private Kernel kernel;
        private Frame frame;

        @Setup
        public void prepare() {
            Graph graph = new Graph();
            Region region = graph.region();
            Node factor = region.allocate();
            Node[] slots = Stream.generate(region::allocate).limit(CHAINS).toArray(Node[]::new);
            Node[] values = slots.clone();
            for (int link = 0; link < LINKS * CHAINS; link++) {
                values[link % CHAINS] = values[link % CHAINS].times(factor).plus(values[link % CHAINS]);
            }
            KernelProgram program = new KernelProgram(graph);
            for (int chain = 0; chain < CHAINS; chain++) {
                program.store(slots[chain], values[chain]);
            }
            kernel = program.compile();
            org.dsembench.samplers.compile.jvm.Jit.compile(List.of(kernel));
            frame = new Frame(graph);
            frame.allocate(region, PASSES);
        }
    }

    @Benchmark
    public double widest(Gradient gradient) {
        return gradient.evaluate();
    }

    @Benchmark
    @Fork(value = 1, jvmArgsAppend = "-XX:UseAVX=2")
    public double avx2(Gradient gradient) {
        return gradient.evaluate();
    }

    @Benchmark
    @Fork(value = 1, jvmArgsAppend = "-Ddsembench.vector=false")
    public double scalar(Gradient gradient) {
        return gradient.evaluate();
    }

    /** The time of one fused multiply-add on eight lanes. */
    @Benchmark
    @OutputTimeUnit(TimeUnit.NANOSECONDS)
    @OperationsPerInvocation(Peak.CHAINS * Peak.LINKS * Peak.PASSES)
    public void peak(Peak peak) {
        peak.kernel.run(peak.frame, Peak.PASSES);
    }
}
