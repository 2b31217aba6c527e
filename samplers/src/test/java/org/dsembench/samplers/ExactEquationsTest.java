package org.dsembench.samplers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.ServiceLoader;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Equations without error and without a latent parent, whose lags leave no state behind. */
class ExactEquationsTest {
    private static final Expression ZERO = Expression.of(0);
    private static final Expression ONE = Expression.of(1);
    private static final Expression THETA = new Expression.ParameterValue(0);
    private static final int OCCASIONS = 8;

    /** θ ~ N(0, 1), x follows the exact equation, and y ~ N(x + 2 lag(x), 1). */
    private static Model model(List<Effect> timeEffects, Equation exact) {
        Equation response = new Equation(
                ZERO, List.of(new Equation.Term(0, 0, ONE), new Equation.Term(0, 1, Expression.of(2))), ONE);
        Prior prior = new Prior.Normal(0, 1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        return new Model(
                List.of(new Parameter("theta", prior)),
                List.of(),
                timeEffects,
                List.of(),
                List.of(new Variable("x", false, ZERO, exact, null), new Variable("y", true, ZERO, response, null)),
                List.of(),
                List.of(new Quantity("theta", THETA)));
    }

    /** With x = θ + z for each timepoint the posterior is normal. A right sampler fails with a chance of about 1e-5. */
    @ParameterizedTest
    @MethodSource("org.dsembench.samplers.SamplerContractTest#exactSamplers")
    void aLaggedTimepointEffectEntersBothOccasions(String name) {
        Model model = model(
                List.of(new Effect("day", THETA, ONE)),
                new Equation(new Expression.EffectValue(Level.TIME, 0), List.of(), ZERO));
        double[] y = new Random(1).doubles(OCCASIONS, 0, 6).toArray();
        RealMatrix design = MatrixUtils.createRealMatrix(OCCASIONS, OCCASIONS + 1);
        for (int t = 0; t < OCCASIONS; t++) {
            design.setEntry(t, 0, t == 0 ? 1 : 3);
            design.setEntry(t, t + 1, 1);
            if (t > 0) {
                design.setEntry(t, t, 2);
            }
        }
        RealMatrix covariance = MatrixUtils.inverse(
                design.transpose().multiply(design).add(MatrixUtils.createRealIdentityMatrix(OCCASIONS + 1)));
        double mean = covariance.multiply(design.transpose()).operate(y)[0];

        Sampler sampler = ServiceLoader.load(Sampler.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow();
        Dataset data = new Dataset(1, OCCASIONS, new double[][] {y}, new double[0][], new BitSet());
        Chain chain = new Chain(model, 0, 1, 20_000, 0, () -> false);
        sampler.prepare(Problem.of(model, data), Settings.of(sampler, Map.of("warmup", 300, "draws", 20_000)))
                .run(chain);
        Summary actual = Summary.of(new double[][] {chain.draws(0)});
        // A chain that hardly moves has such large errors that it would match anything.
        assertTrue(actual.essBulk() > 400, "ESS " + actual.essBulk());
        assertEquals(mean, actual.mean(), 4.5 * actual.mcseMean());
        assertEquals(Math.sqrt(covariance.getEntry(0, 0)), actual.sd(), 4.5 * actual.mcseSd());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void aTrendByRecursionHasNoJointDensity(int lag) {
        Model model = model(List.of(), new Equation(THETA, List.of(new Equation.Term(0, lag, ONE)), ZERO));
        assertTrue(Posterior.jointRefusal(model).orElseThrow().contains("y depends on a recursive equation"));
    }
}
