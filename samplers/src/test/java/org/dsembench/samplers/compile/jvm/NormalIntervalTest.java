package org.dsembench.samplers.compile.jvm;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.dsembench.samplers.compile.graph.Derivatives;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.NormalInterval;
import org.dsembench.samplers.compile.graph.Region;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class NormalIntervalTest {
    private static final double OPEN = NormalInterval.OPEN;

    private final Graph graph = new Graph(1, 0);
    private final Region slots = graph.region();
    private final Kernel kernel = compile();

    /** From a, b and w: the log mass and the quantile, and then the derivatives of each in all three. */
    private Kernel compile() {
        List<Node> inputs = List.of(slots.allocate(), slots.allocate(), slots.allocate());
        NormalInterval interval = NormalInterval.of(inputs.get(0), inputs.get(1), graph.zero(), graph.one());
        List<Node> values = List.of(interval.logMass(), interval.quantile(inputs.get(2)));
        KernelProgram program = new KernelProgram(graph);
        values.forEach(value -> program.store(slots.allocate(), value));
        for (Node value : values) {
            Map<Node, Node> slopes = Derivatives.backward(Map.of(value, graph.one()), slot -> graph.zero());
            inputs.forEach(input -> program.store(slots.allocate(), slopes.getOrDefault(input, graph.zero())));
        }
        return program.compile();
    }

    private double[] at(double... inputs) {
        Frame frame = new Frame(graph);
        LaneArray memory = frame.allocate(slots, 1);
        for (int k = 0; k < inputs.length; k++) {
            memory.set(k * Lanes.WIDTH, inputs[k]);
        }
        kernel.run(frame, 1);
        return IntStream.range(3, 11)
                .mapToDouble(k -> memory.get(k * Lanes.WIDTH))
                .toArray();
    }

    private static double mass(double a, double b) {
        return a + b > 0 ? mass(-b, -a) : below(b) - below(a);
    }

    private static double below(double x) {
        return Erf.erfc(-x / Math.sqrt(2)) / 2;
    }

    static Stream<Arguments> intervals() {
        return Stream.of(0.0, 0.4, -1.0, 3.0, -8.0, 8.0, 30.0, -30.0)
                .flatMap(x -> Stream.of(
                        Arguments.of(-OPEN, x),
                        Arguments.of(x, OPEN),
                        Arguments.of(x, x + 0.05),
                        Arguments.of(x - 2, x)));
    }

    @ParameterizedTest
    @MethodSource("intervals")
    void massAndQuantilesAgreeWithTheErrorFunction(double a, double b) {
        assertEquals(Math.log(mass(a, b)), at(a, b, 0)[0], 1e-11);
        for (double w : new double[] {-9, -2, 0, 0.3, 4, 9}) {
            double z = at(a, b, w)[1];
            // The share on the nearer side of z, of which an error of 1e-11 in z can move so much.
            double share = (w < 0 ? mass(a, z) : mass(z, b)) / mass(a, b);
            double density = Math.exp(-z * z / 2) / mass(a, b);
            assertEquals(below(-Math.abs(w)), share, 1e-11 * density, "w = " + w);
        }
    }

    @ParameterizedTest
    @MethodSource("intervals")
    void derivativesMatchFiniteDifferences(double a, double b) {
        double step = 1e-5;
        for (double w : new double[] {-3, 0.5}) {
            for (int input = 0; input < 3; input++) {
                double[] up = {a, b, w};
                double[] down = up.clone();
                up[input] += step;
                down[input] -= step;
                for (int value = 0; value < 2; value++) {
                    double slope = (at(up)[value] - at(down)[value]) / (2 * step);
                    assertEquals(slope, at(a, b, w)[2 + 3 * value + input], 1e-6 * (1 + Math.abs(slope)));
                }
            }
        }
    }

    /** Far out, the tail beyond t is φ(t)/t, and the excess over t is exponential with the rate t. */
    @Test
    void aTailThatWouldUnderflowStaysFinite() {
        double t = 1000;
        double[] far = at(t, OPEN, 0);
        assertEquals(-t * t / 2 - Math.log(t * Math.sqrt(2 * Math.PI)), far[0], 1e-5);
        assertEquals(t + Math.log(2) / t, far[1], 1e-3);
        assertEquals(-t, far[2], 0.01);
        assertEquals(1, far[5], 1e-4);
    }
}
