package org.dsembench.samplers.nuts;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.Autoregression;
import org.dsembench.samplers.density.CorrelatedNormal;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.statespace.RandomDsem;
import org.junit.jupiter.api.Test;

class DenseMetricTest {
    private final RandomDsem dsem = Autoregression.of(1, 3, 10);
    private final CorrelatedNormal target = new CorrelatedNormal(0.99, 1, 10, 2);

    private Chain chain() {
        return new Chain(dsem.model(), 0, 7, 1, 0, () -> false);
    }

    /** A step of 0.8 is eight times what a diagonal metric could bear on this target. */
    @Test
    void theLearntMetricAllowsLongStepsAndKeepsTheCovariance() {
        DenseMetric metric = new DenseMetric(target);
        Nuts nuts = new Nuts(target, metric, 10, chain());
        State state = State.at(target, new double[] {0, 1, 2});
        for (int draw = 0; draw < 1000; draw++) {
            nuts.transition(state, 0.1);
            metric.observe(state.position());
        }
        metric.update();
        double[][] products = new double[3][20_000];
        double acceptance = 0;
        for (int draw = 0; draw < products[0].length; draw++) {
            acceptance += nuts.transition(state, 0.8).acceptance() / products[0].length;
            for (int k = 0; k < 3; k++) {
                products[k][draw] = state.position()[0] * (state.position()[k] - k);
            }
        }
        assertTrue(acceptance > 0.85, "acceptance " + acceptance);
        for (int k = 0; k < 3; k++) {
            Summary summary = Summary.of(new double[][] {products[k]});
            assertEquals(target.covariance(0, k), summary.mean(), 4 * summary.mcseMean());
        }
    }

    @Test
    void withAnyLeadingBlockTheUnitMetricFollowsTheDiagonalOneOnAPaddedPosterior() {
        ModelDensity density = Posterior.marginal(new Problem(dsem.model(), dsem.data(), random -> dsem.point(), 1))
                .paddedDensity();
        double[] start = density.start(chain().random());
        State expected = State.at(density, start);
        new Nuts(density, new DiagonalMetric(density), Leapfrog.Flow.FREE, 5, chain()).transition(expected, 0.02);
        for (int leading : List.of(0, 7, 100)) {
            State state = State.at(density, start);
            new Nuts(density, new DenseMetric(density, leading), 5, chain()).transition(state, 0.02);
            assertArrayEquals(expected.position(), state.position(), 1e-9);
        }
    }

    @Test
    void aCovarianceThatIsNotOneIsRefused() {
        DenseMetric metric = new DenseMetric(target, 2);
        assertThrows(IllegalArgumentException.class, () -> metric.setCovariance(new double[][] {{1, 2}, {2, 1}}));
        assertThrows(IllegalArgumentException.class, () -> metric.setCovariance(new double[][] {{1}}));
    }
}
