package org.dsembench.samplers.adaptive;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SharedWarmupTest {
    private static final Expression B = new Expression.ParameterValue(0);
    private static final int DRAWS = 1000;

    static List<Sampler> samplers() {
        return List.of(new AdaptiveNuts(), new BlockedGibbs());
    }

    /** Three responses of 9 with the SD 0.1 around a function of b, whose prior is normal(0, 5). Chains start at ±2. */
    private static Problem problem(Expression mean) {
        double infinity = Double.POSITIVE_INFINITY;
        Model model = new Model(
                List.of(new Parameter("b", new Prior.Normal(0, 5, -infinity, infinity))),
                List.of(),
                List.of(),
                List.of(),
                List.of(new Variable(
                        "y1", true, mean, new Equation(Expression.of(0), List.of(), Expression.of(0.1)), null)),
                List.of(),
                List.of(new Quantity("b", B)));
        Dataset data = new Dataset(1, 3, new double[][] {{9, 9, 9}}, new double[0][], new BitSet());
        return new Problem(model, data, random -> Point.filled(model, 1, 3, random.nextBoolean() ? 2 : -2), 1);
    }

    private static Sampler.Shared setUp(Sampler sampler, Problem problem, int limit, Chain work) {
        Sampler.Shared shared = (Sampler.Shared)
                sampler.prepare(problem, Settings.of(sampler, Map.of("warmup", limit, "draws", DRAWS)));
        shared.setUp(work);
        return shared;
    }

    private static Chain chain(Problem problem, int index) {
        return new Chain(problem.model(), index, 40 + index, DRAWS, 0, () -> false);
    }

    private static double[][] draws(Sampler.Shared shared, Problem problem, IntStream indices) {
        return indices.mapToObj(index -> {
                    Chain chain = chain(problem, index);
                    shared.run(chain);
                    return chain.draws(0);
                })
                .toArray(double[][]::new);
    }

    @ParameterizedTest
    @MethodSource("samplers")
    void chainsThatJoinThePilotSampleThePosteriorWhateverTheirThreads(Sampler sampler) {
        Problem problem = problem(B);
        Sampler.Shared shared = setUp(sampler, problem, 1000, chain(problem, -1));
        double[][] draws = draws(shared, problem, IntStream.range(0, 4));
        Summary b = Summary.of(draws);
        double precision = 300 + 1 / 25.0;
        assertEquals(2700 / precision, b.mean(), 4 * b.mcseMean());
        assertEquals(1 / Math.sqrt(precision), b.sd(), 4 * b.mcseSd());
        assertArrayEquals(draws, draws(shared, problem, IntStream.range(0, 4).parallel()));
    }

    /** The mean b² has modes at ±3, and chains that all started from the pilot would show only one. */
    @ParameterizedTest
    @MethodSource("samplers")
    void rhatStillSeesASecondMode(Sampler sampler) {
        Problem problem = problem(B.times(B));
        double[][] draws = draws(setUp(sampler, problem, 1000, chain(problem, -1)), problem, IntStream.range(0, 8));
        assertTrue(Summary.of(draws).rhat() > 1.3);
        for (double[] chain : draws) {
            Summary b = Summary.of(new double[][] {chain});
            assertEquals(3, Math.abs(b.mean()), 0.01);
            assertTrue(b.essBulk() > 100, "ESS " + b.essBulk());
        }
    }

    @Test
    void warmUpEndsByItselfUnlessItsLimitComesFirst() {
        Problem problem = problem(B);
        List<Long> gradients = new ArrayList<>();
        for (int limit : new int[] {30, 1000, 100_000}) {
            Chain work = chain(problem, -1);
            setUp(new AdaptiveNuts(), problem, limit, work);
            gradients.add(work.evaluations());
        }
        assertTrue(gradients.get(0) < gradients.get(1) / 2, gradients.toString());
        assertTrue(gradients.get(1) < 1000, gradients.toString());
        assertEquals(gradients.get(1), gradients.get(2));
    }

    @Test
    void aChainThatJoinsSpendsLessThanThePilotAndDrawsByQuarterTurns() {
        Problem problem = problem(B);
        Chain work = chain(problem, -1);
        Sampler.Shared shared = setUp(new AdaptiveNuts(), problem, 1000, work);
        Chain chain = chain(problem, 1);
        shared.run(chain);
        assertTrue(chain.evaluations() < 2.1 * DRAWS + work.evaluations() / 2.0, chain.evaluations() + " gradients");
        assertTrue(Summary.of(new double[][] {chain.draws(0)}).essTail() > 0.6 * DRAWS);
    }
}
