package org.dsembench.samplers.adaptive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.Autoregression;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.start.MomentStart;
import org.dsembench.samplers.statespace.RandomDsem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RestartsTest {
    private final RandomDsem dsem = Autoregression.of(1, 6, 15);
    private final Model model = dsem.model();
    private final Chain chain = new Chain(model, 0, 1, 200, 0, () -> false);

    private static void sample(Problem problem, Chain chain) {
        AdaptiveChain sampler = new LearntPosterior(problem).learn(200, chain);
        chain.sample(sampler::draw);
    }

    /** The parameters are nu, tau_nu, phi, tau_phi, log_sigma, tau_log_sigma and lambda. */
    @ParameterizedTest
    @CsvSource({"4, -800", "4, -30", "0, 1e12", "1, 1e-200", "6, 1e-200", "5, 1e6"})
    void aHopelessInitialValueStillLeadsToThePosterior(int parameter, double value) {
        sample(Problem.of(model, dsem.data()), chain);
        dsem.point().parameters()[parameter] = value;
        Chain misled = new Chain(model, 0, 2, 200, 0, () -> false);
        sample(new Problem(model, dsem.data(), random -> dsem.point(), 1), misled);
        for (int k = 0; k < model.reported().size(); k++) {
            Summary expected = Summary.of(new double[][] {chain.draws(k)});
            assertEquals(
                    expected.mean(),
                    Summary.of(new double[][] {misled.draws(k)}).mean(),
                    expected.sd());
        }
    }

    @Test
    void theLastFailureIsReported() {
        List<Boolean> lasts = new ArrayList<>();
        IllegalStateException e = assertThrows(
                IllegalStateException.class,
                () -> Restarts.run(Problem.of(model, dsem.data()), chain, (start, last) -> {
                    lasts.add(last);
                    throw new IllegalStateException("cause " + lasts.size());
                }));
        assertEquals(List.of(false, false, true), lasts);
        assertEquals("warm-up failed from 3 starts: cause 3", e.getMessage());
    }

    @Test
    void anSdAtZeroInEveryDrawHasCollapsed() {
        MomentStart start = Restarts.run(Problem.of(model, dsem.data()), chain, (moments, last) -> moments);
        Point collapsed = Point.filled(model, 6, 15, 0.3);
        collapsed.parameters()[3] = 1e-9;
        start.requireNoCollapse(List.of(collapsed, dsem.point()));
        assertEquals(
                "tau_phi collapsed to zero",
                assertThrows(IllegalStateException.class, () -> start.requireNoCollapse(List.of(collapsed, collapsed)))
                        .getMessage());
    }

    @Test
    void warmUpLooksAtTheDeadlineEveryFewGradients() {
        List<Chain> watched = new ArrayList<>();
        long[] latestAndLongest = new long[2];
        watched.add(new Chain(model, 0, 1, 1, 0, () -> {
            long now = watched.get(0).evaluations();
            latestAndLongest[1] = Math.max(latestAndLongest[1], now - latestAndLongest[0]);
            latestAndLongest[0] = now;
            return false;
        }));
        sample(Problem.of(model, dsem.data()), watched.get(0));
        assertTrue(latestAndLongest[1] < 100, latestAndLongest[1] + " gradients");
    }

    /** The harmonic flow is then exact, so no step is too long. */
    @Test
    void aPosteriorThatIsExactlyNormalIsSampled() {
        double infinity = Double.POSITIVE_INFINITY;
        Expression mean = new Expression.ParameterValue(0);
        Model normal = new Model(
                List.of(new Parameter("mu", new Prior.Normal(0, 1, -infinity, infinity))),
                List.of(),
                List.of(),
                List.of(),
                List.of(new Variable(
                        "y1", true, mean, new Equation(Expression.of(0), List.of(), Expression.of(1)), null)),
                List.of(),
                List.of(new Quantity("mu", mean)));
        Chain draws = new Chain(normal, 0, 1, 2000, 0, () -> false);
        sample(Problem.of(normal, new Dataset(1, 3, new double[][] {{1, 2, 5}}, new double[0][], new BitSet())), draws);
        Summary mu = Summary.of(new double[][] {draws.draws(0)});
        assertEquals(2, mu.mean(), 4 * mu.mcseMean());
        assertEquals(0.5, mu.sd(), 4 * mu.mcseSd());
    }
}
