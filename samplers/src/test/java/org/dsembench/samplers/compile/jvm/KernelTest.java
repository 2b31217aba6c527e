package org.dsembench.samplers.compile.jvm;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.compile.graph.Derivatives;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
    private static double[] apply(int lanes, UnaryOperator<Node> function, double[] values) {
        return apply(new Graph(lanes), function, values);
    }

    private static double[] apply(Graph graph, UnaryOperator<Node> function, double[] values) {
        Region region = graph.region();
        Kernel kernel = new KernelProgram(graph)
                .store(region.at(0), function.apply(region.at(0)))
                .compile();

        double[] memory = Arrays.copyOf(values, Lanes.slotsFor(values.length) * Lanes.WIDTH);
        Frame frame = new Frame(graph);
        frame.bind(region, memory, 0, Lanes.WIDTH);
        kernel.run(frame, Lanes.slotsFor(values.length));
        return Arrays.copyOf(memory, values.length);
    }

    private static void assertMatches(
            UnaryOperator<Node> function, DoubleUnaryOperator oracle, double[] x, double floor) {
        double[] actual = apply(1, function, x);
        for (int k = 0; k < x.length; k++) {
            double expected = oracle.applyAsDouble(x[k]);
            assertEquals(expected, actual[k], 4 * Math.ulp(Math.max(floor, Math.abs(expected))), "at " + x[k]);
        }
    }

    @Test
    void elementaryFunctionsAreWithinFourUnitsInTheLastPlace() {
        Random random = new Random(1);
        for (double range : new double[] {1e-3, 3, 700}) {
            double[] x = random.doubles(5000, -range, range).toArray();
            assertMatches(Node::exp, StrictMath::exp, x, 0);
            assertMatches(Node::tanh, StrictMath::tanh, x, 1);
            assertMatches(
                    Node::log, StrictMath::log, Arrays.stream(x).map(Math::exp).toArray(), 0);
        }
    }

    @Test
    void argumentsWithoutAValueGiveNaNAndHugeOnesSaturate() {
        assertTrue(Arrays.stream(apply(1, Node::log, new double[] {0, -1, Double.NaN}))
                .allMatch(Double::isNaN));
        assertTrue(Double.isNaN(apply(1, Node::exp, new double[] {Double.NaN})[0]));
        assertArrayEquals(new double[] {-1, 1}, apply(1, Node::tanh, new double[] {-1e300, 1e300}));
    }

    /** Of the bytecode alone. {@code PosteriorTest} compares the compiled instructions. */
    @ParameterizedTest
    @ValueSource(ints = {2, 4, 8})
    void everyVectorWidthsBytecodeGivesTheBitsOfScalarCode(int lanes) {

        UnaryOperator<Node> function =
                x -> x.tanh().square().plus(x.exp().sqrt()).log().over(x.plus(7));
        double[] x = new Random(2).doubles(45, -5, 5).toArray();
        assertArrayEquals(apply(1, function, x), apply(lanes, function, x));
        assertArrayEquals(apply(1, function, x), apply(new Graph(lanes, 0), function, x), "interpreted");
    }

    @Test
    void theInterpreterKeepsTheSignOfZero() {
        double[] x = {0.0, -0.0, 1, -1, Double.POSITIVE_INFINITY};
        List<UnaryOperator<Node>> functions =
                List.of(Node::negate, v -> v.plus(v), v -> v.times(-3), v -> v.minus(v.sqrt()));
        functions.forEach(function -> assertArrayEquals(apply(1, function, x), apply(new Graph(1, 0), function, x)));
    }

    @ParameterizedTest
    @CsvSource({"7, 8, 1", "8, 8, 3", "17, 0, 1", "16, -8, 3", "8, 2147483647, 3"})
    void aRegionThatLeavesItsArrayIsRefusedBeforeAnythingIsWritten(int base, int stride, int passes) {
        Graph graph = new Graph(8);
        Region region = graph.region();
        Kernel kernel = new KernelProgram(graph)
                .store(region.at(0), region.at(-8).plus(1))
                .compile();
        double[] memory = new double[24];
        Frame frame = new Frame(graph);
        assertThrows(IndexOutOfBoundsException.class, () -> {
            frame.bind(region, memory, base, stride);
            kernel.run(frame, passes);
        });
        assertArrayEquals(new double[24], memory);
        frame.bind(region, memory, 8, 8);
        kernel.run(frame, 2);
        assertEquals(2, memory[23]);
    }

    @Test
    void whatComesTooLateForTheMemoryOrItsKernelIsRefused() {
        Graph graph = new Graph(1);
        Region source = graph.region();
        Region target = graph.region();
        LoopInvariants hoist = new LoopInvariants(target, source.bit(), 0);
        Node kept = hoist.rewrite(source.at(0).exp());
        KernelProgram program = new KernelProgram(graph);
        hoist.fill(program);
        assertEquals(kept, hoist.rewrite(source.at(0).exp()));
        assertThrows(IllegalStateException.class, () -> hoist.rewrite(source.at(0).log()));
        new Frame(graph).allocate(target, 1);
        assertThrows(IllegalStateException.class, target::allocate);
        assertThrows(IllegalStateException.class, graph::region);
        assertThrows(IllegalStateException.class, program::compile);
    }

    @Test
    void aLongProgramReadsMemoryAsItWasBeforeThePass() {
        int slots = 400;
        Graph graph = new Graph(1);
        Region region = graph.region();
        Node[] x = Stream.generate(region::allocate).limit(slots).toArray(Node[]::new);
        KernelProgram program = new KernelProgram(graph);
        Node sum = graph.zero();
        for (int k = 0; k < slots; k++) {
            sum = sum.plus(x[k].times(x[slots - 1 - k]));
            program.store(x[k], k % 3 == 0 ? x[(k + 7) % slots] : sum);
        }
        Kernel kernel = program.compile();
        Frame frame = new Frame(graph);
        double[] memory = frame.allocate(region, 1).memory;
        Arrays.setAll(memory, k -> k % 101);
        IntToDoubleFunction before = k -> (Lanes.ORIGIN + k * Lanes.WIDTH) % 101;
        kernel.run(frame, 1);
        double expected = 0;
        for (int k = 0; k < slots; k++) {
            expected += before.applyAsDouble(k) * before.applyAsDouble(slots - 1 - k);
            assertEquals(
                    k % 3 == 0 ? before.applyAsDouble((k + 7) % slots) : expected,
                    memory[Lanes.ORIGIN + k * Lanes.WIDTH]);
        }
    }

    @Test
    void theDerivativeOfEveryOperationMatchesItsClosedForm() {
        UnaryOperator<Node> function =
                x -> x.tanh().times(x.sqrt()).minus(x.log().over(x.plus(1))).negate();
        double[] x = {0.1, 0.7, 2.5};
        double[] slopes = apply(
                1,
                v -> Derivatives.backward(
                                Map.of(function.apply(v), v.graph().one()),
                                slot -> v.graph().zero())
                        .get(v),
                x);
        for (int k = 0; k < x.length; k++) {
            double v = x[k];
            double expected = 1 / (v * (v + 1))
                    - Math.log(v) / Math.pow(v + 1, 2)
                    - Math.sqrt(v) / Math.pow(Math.cosh(v), 2)
                    - Math.tanh(v) / (2 * Math.sqrt(v));
            assertEquals(expected, slopes[k], 1e-13);
        }
    }

    @Test
    void bulkNormalsAreStandardAndUncorrelated() {
        int count = 200_000;
        LaneArray memory = new LaneArray(count);
        new NormalStream(RandomSource.XO_SHI_RO_256_PP.create(3L)).fill(memory, count);
        double[] x = IntStream.range(0, count).mapToDouble(memory::get).toArray();
        assertTrue(new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(new NormalDistribution(), x)
                < 2 / Math.sqrt(count));
        assertEquals(3, Arrays.stream(x).map(v -> Math.pow(v, 4)).average().orElseThrow(), 4 * Math.sqrt(96.0 / count));
        for (double[] series : List.of(x, Arrays.stream(x).map(v -> v * v).toArray())) {
            for (int lag : new int[] {1, Lanes.WIDTH, NormalStream.BATCH}) {
                double r = new PearsonsCorrelation()
                        .correlation(Arrays.copyOf(series, count - lag), Arrays.copyOfRange(series, lag, count));
                assertEquals(0, r, 4 / Math.sqrt(count), "lag " + lag);
            }
        }
    }
}
