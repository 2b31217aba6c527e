package org.dsembench.samplers.nuts;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NutsTest {
    private static final double[] SDS = {0.01, 1, 30, 2, 0.5};
    private static final Model MODEL =
            new Model(List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), List.of());

    /** Independent normal coordinates. */
    private static Density normal(double... sds) {
        return new Density() {
            @Override
            public int dimension() {
                return Layout.padded(sds.length);
            }

            @Override
            public boolean isIdle(int coordinate) {
                return coordinate < Lanes.ORIGIN || coordinate >= Lanes.ORIGIN + sds.length;
            }

            @Override
            public double evaluate(double[] position, double[] gradient) {
                double sum = 0;
                for (int k = Lanes.ORIGIN; k < Lanes.ORIGIN + sds.length; k++) {
                    gradient[k] = -position[k] / Math.pow(sds[k - Lanes.ORIGIN], 2);
                    sum += gradient[k] * position[k] / 2;
                }
                return sum;
            }
        };
    }

    private static double[] vector(Density density, double value) {
        return IntStream.range(0, density.dimension())
                .mapToDouble(k -> density.isIdle(k) ? 0 : value)
                .toArray();
    }

    private static Nuts nuts(Density density, DiagonalMetric metric, Leapfrog.Flow flow, int depth) {
        return new Nuts(density, metric, flow, depth, new Chain(MODEL, 0, 7, 1, 0, () -> false));
    }

    @Test
    void metricWindowsAreStans() {
        assertEquals(new MetricWindows(75, List.of(100, 150, 250, 450, 950)), MetricWindows.of(1000));
        assertEquals(new MetricWindows(75, List.of(100)), MetricWindows.of(150));
        assertEquals(new MetricWindows(15, List.of(90)), MetricWindows.of(100));
        assertEquals(List.of(), MetricWindows.of(19).ends());
    }

    @Test
    void theMetricIsTheShrunkVariance() {
        Density density = normal(1);
        DiagonalMetric metric = new DiagonalMetric(density);
        Stream.of(1.0, 2.0, 6.0).forEach(x -> metric.observe(vector(density, x)));
        metric.update();
        assertEquals(3.0 / 8 * 7 + 0.001 * 5 / 8, Math.pow(metric.scale[Lanes.ORIGIN], 2), 1e-14);
        assertEquals(0, metric.scale[0]);
    }

    @ParameterizedTest
    @EnumSource(Leapfrog.Flow.class)
    void theIntegratorIsReversibleAndOfSecondOrder(Leapfrog.Flow flow) {
        Density density = normal(0.5, 2);
        double[] errors = new double[2];
        for (int halvings = 0; halvings < 2; halvings++) {
            Integrator leapfrog = new Leapfrog(density, new DiagonalMetric(density), flow);
            State state = State.at(density, vector(density, 1));
            double[] momentum = vector(density, 0.5);
            double initial = 0.25 - state.logDensity();
            int steps = 20 << halvings;
            for (int sign : new int[] {1, -1}) {
                leapfrog.launch(state, momentum, (double) sign / steps);
                for (int step = 0; step < steps; step++) {
                    double error = leapfrog.step(state, momentum) - initial;
                    errors[halvings] = Math.max(errors[halvings], Math.abs(error));
                }
            }
            assertArrayEquals(vector(density, 1), state.position(), 1e-12);
            assertArrayEquals(vector(density, 0.5), momentum, 1e-12);
        }
        assertEquals(4, errors[0] / errors[1], 0.1);
    }

    @Test
    void theHarmonicFlowIsExactForAStandardNormal() {
        Density density = normal(1, 1, 1);
        Nuts nuts = nuts(density, new DiagonalMetric(density), Leapfrog.Flow.HARMONIC, 10);
        assertEquals(
                1, nuts.transition(State.at(density, vector(density, 1)), 1.1).acceptance(), 1e-12);
    }

    @Test
    void aChainStoppedInsideATreeCountsThatTreesGradients() {
        Density normal = normal(1);
        AtomicInteger calls = new AtomicInteger();
        Density counted = new Density() {
            @Override
            public int dimension() {
                return normal.dimension();
            }

            @Override
            public boolean isIdle(int coordinate) {
                return normal.isIdle(coordinate);
            }

            @Override
            public double evaluate(double[] position, double[] gradient) {
                calls.incrementAndGet();
                return normal.evaluate(position, gradient);
            }
        };
        Chain chain = new Chain(MODEL, 0, 7, 1, 0, () -> calls.get() >= 100);
        Nuts nuts = new Nuts(counted, new DiagonalMetric(normal), Leapfrog.Flow.FREE, 10, chain);
        State state = State.at(normal, vector(normal, 1));
        assertThrows(CancellationException.class, () -> nuts.transition(state, 1e-6));
        assertEquals(calls.get(), chain.evaluations());
    }

    /** A long step makes the weights matter, so that a wrong choice among the states would show in the variance. */
    @ParameterizedTest
    @EnumSource(Leapfrog.Flow.class)
    void aNormalTargetKeepsItsVariancesUnderCoarseSteps(Leapfrog.Flow flow) {
        double[] sds = {0.5, 1, 3};
        Density density = normal(sds);
        Nuts nuts = nuts(density, new DiagonalMetric(density), flow, 10);
        State state = State.at(density, vector(density, 0.1));
        double[][] squares = new double[sds.length][60_000];
        for (int draw = 0; draw < squares[0].length; draw++) {
            nuts.transition(state, 0.8);
            for (int k = 0; k < sds.length; k++) {
                squares[k][draw] = Math.pow(state.position()[Lanes.ORIGIN + k] / sds[k], 2);
            }
        }
        for (double[] draws : squares) {
            Summary summary = Summary.of(new double[][] {draws});
            assertTrue(summary.essBulk() > 5000, "ESS " + summary.essBulk());
            assertEquals(1, summary.mean(), 4 * summary.mcseMean());
        }
    }

    /** Shorter than a block, exactly one, as long as a padded vector without being one, and more than two. */
    @ParameterizedTest
    @ValueSource(ints = {1, 5, 32, 38, 70})
    void aPlainDensityGivesTheDrawsOfItsPaddedForm(int dimension) {
        double[] sds =
                IntStream.range(0, dimension).mapToDouble(k -> 1 + k / 10.0).toArray();
        Density padded = normal(sds);
        Density plain = new Density() {
            @Override
            public int dimension() {
                return dimension;
            }

            @Override
            public double evaluate(double[] position, double[] gradient) {
                Arrays.setAll(gradient, k -> -position[k] / (sds[k] * sds[k]));
                return IntStream.range(0, dimension)
                        .mapToDouble(k -> gradient[k] * position[k] / 2)
                        .sum();
            }
        };
        List<double[]> ends = Stream.of(padded, plain)
                .map(density -> {
                    Nuts nuts = nuts(density, new DiagonalMetric(density), Leapfrog.Flow.FREE, 8);
                    State state = State.at(density, vector(density, 0.3));
                    IntStream.range(0, 20).forEach(draw -> nuts.transition(state, 0.4));
                    return state.position();
                })
                .toList();
        assertArrayEquals(Arrays.copyOfRange(ends.get(0), Lanes.ORIGIN, Lanes.ORIGIN + dimension), ends.get(1), 1e-9);
    }

    @Test
    void adaptationRecoversTheScalesAndReachesItsTarget() {
        Density density = normal(SDS);
        DiagonalMetric metric = new DiagonalMetric(density);
        Nuts nuts = nuts(density, metric, Leapfrog.Flow.FREE, 14);
        State state = State.at(density, vector(density, 0.01));
        double stepSize = nuts.findStepSize(state, 1);
        double acceptance = 0;
        for (int iterations : new int[] {100, 4000}) {
            StepSizeAdaptation adaptation = new StepSizeAdaptation(0.8, stepSize);
            acceptance = 0;
            for (int k = 0; k < iterations; k++) {
                Transition transition = nuts.transition(state, stepSize);
                acceptance += transition.acceptance() / iterations;
                stepSize = adaptation.learn(transition.acceptance());
                metric.observe(state.position());
            }
            metric.update();
        }
        assertEquals(0.8, acceptance, 0.01);
        for (int k = 0; k < SDS.length; k++) {
            assertEquals(1, metric.scale[Lanes.ORIGIN + k] / SDS[k], 0.08);
        }
    }

    @Test
    void aHugeStepDivergesAndATinyOneHitsTheDepthLimit() {
        Density density = normal(SDS);
        Nuts nuts = nuts(density, new DiagonalMetric(density), Leapfrog.Flow.FREE, 6);
        State state = State.at(density, vector(density, 0.01));
        Transition huge = nuts.transition(state, 10);
        assertTrue(huge.divergent());
        assertArrayEquals(vector(density, 0.01), state.position());
        Transition tiny = nuts.transition(state, 1e-7);
        assertEquals(
                List.of(6, 63, true, false), List.of(tiny.depth(), tiny.steps(), tiny.atLimit(), tiny.divergent()));
    }
}
