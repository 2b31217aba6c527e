package org.dsembench.samplers.adaptive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.distribution.TDistribution;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeavyTailTest {
    private static final double DEGREES = 4;

    /**
     * With one response that says nothing, the posterior is the prior, here Student's t. Keeping every iteration would put too much mass
     * in its tail.
     */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTailThatGetsMoreIterationsKeepsItsMass(boolean nuts) {
        double infinity = Double.POSITIVE_INFINITY;
        Expression mean = new Expression.ParameterValue(0);
        Model model = new Model(
                List.of(new Parameter("mu", new Prior.StudentT(DEGREES, 0, 1, -infinity, infinity))),
                List.of(),
                List.of(),
                List.of(),
                List.of(new Variable(
                        "y1", true, mean, new Equation(Expression.of(0), List.of(), Expression.of(1e6)), null)),
                List.of(),
                List.of(new Quantity("mu", mean)));
        Problem problem = Problem.of(model, new Dataset(1, 1, new double[][] {{0}}, new double[0][], new BitSet()));
        LearningSampler sampler = nuts ? new AdaptiveNuts() : new BlockedGibbs();
        Chain chain = new Chain(model, 0, 1, nuts ? 60_000 : 400_000, 0, () -> false);
        sampler.sample(new LearntPosterior(problem).learn(1000, chain), Settings.of(sampler, Map.of()), chain);
        for (double edge : new double[] {1, 3, 6}) {
            Summary beyond = Summary.of(new double[][] {
                Arrays.stream(chain.draws(0))
                        .map(x -> Math.abs(x) > edge ? 1 : 0)
                        .toArray()
            });
            double expected = 2 * new TDistribution(null, DEGREES).cumulativeProbability(-edge);
            assertEquals(expected, beyond.mean(), 4 * beyond.mcseMean(), "beyond " + edge);
            assertTrue(beyond.mcseMean() < expected / 8, "error " + beyond.mcseMean());
        }
    }
}
