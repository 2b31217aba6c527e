package org.dsembench.samplers.adaptive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.nuts.DiagonalMetric;
import org.dsembench.samplers.nuts.Nuts;
import org.dsembench.samplers.nuts.State;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefiningIntegratorTest {
    private static final int V = Lanes.ORIGIN;

    /** A funnel: v is standard normal, and x is normal with the SD exp(v). */
    private static final Density FUNNEL = new Density() {
        @Override
        public int dimension() {
            return Layout.padded(2);
        }

        @Override
        public boolean isIdle(int coordinate) {
            return coordinate != V && coordinate != V + 1;
        }

        @Override
        public double evaluate(double[] position, double[] gradient) {
            double v = position[V];
            double z = position[V + 1] * Math.exp(-v);
            gradient[V] = z * z - v - 1;
            gradient[V + 1] = -z * Math.exp(-v);
            return -(v * v + z * z) / 2 - v;
        }
    };

    /** The cases are NUTS with the plain leapfrog, and quarter turns. */
    @ParameterizedTest
    @CsvSource({"1, 10, 0.8", "3, 1, 1.8"})
    void aStepFarTooLongForAFunnelsNeckStillSamplesItWithoutDiverging(int gradients, int depth, double step) {
        Model none = new Model(List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), List.of());
        DiagonalMetric unit = new DiagonalMetric(FUNNEL);
        Nuts nuts = new Nuts(
                FUNNEL,
                unit,
                () -> new RefiningIntegrator(FUNNEL, unit, () -> gradients, () -> {}, () -> {}),
                depth,
                new Chain(none, 0, 1, 1, 0, () -> false));
        State state = State.at(FUNNEL, new double[FUNNEL.dimension()]);
        double[] draws = new double[150_000];
        for (int k = 0; k < draws.length; k++) {
            assertFalse(nuts.transition(state, step).divergent());
            draws[k] = state.position()[V];
        }
        Summary v = Summary.of(new double[][] {draws});
        assertTrue(v.essBulk() > 5000, "ESS " + v.essBulk());
        assertEquals(0, v.mean(), 4 * v.mcseMean());
        assertEquals(1, v.sd(), 4 * v.mcseSd());
        Summary neck = Summary.of(
                new double[][] {Arrays.stream(draws).map(x -> x < -2 ? 1 : 0).toArray()});
        assertEquals(0.02275, neck.mean(), 4 * neck.mcseMean());
    }
}
