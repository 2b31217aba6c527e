package org.dsembench.samplers.compile;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.Formulas.EffectForm;
import org.dsembench.samplers.compile.filter.KalmanRecursion;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.joint.JointRecursion;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.compile.jvm.VectorJvm;
import org.dsembench.samplers.compile.recursion.FilterPath;
import org.dsembench.samplers.compile.recursion.Recursion;
import org.dsembench.samplers.density.Densities;
import org.dsembench.samplers.density.GradientCheck;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.statespace.BruteForce;
import org.dsembench.samplers.statespace.RandomDsem;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompiledPosteriorTest {
    private static Problem problem(RandomDsem dsem, int threads) {
        return new Problem(dsem.model(), dsem.data(), random -> dsem.point(), threads);
    }

    private static double[] start(ModelDensity density) {
        return density.start(RandomSource.XO_SHI_RO_256_PP.create(1L));
    }

    private static double[] logLikelihoods(RandomDsem dsem) {
        return Posterior.marginal(problem(dsem, 1)).likelihood().at(dsem.point());
    }

    /** Adds the paths that the evaluation takes to {@code paths}. */
    private static double[] logLikelihoods(RandomDsem dsem, Set<FilterPath> paths) {
        CompiledPosterior posterior = CompiledPosterior.marginal(problem(dsem, 1));
        ConditionalDensity conditional = posterior.conditional();
        double[] position = new double[posterior.layout().dimension()];
        posterior.layout().setDeviates(dsem.point(), position);
        conditional.value(dsem.point().parameters(), position);
        paths.addAll(conditional.pathsTaken());
        return IntStream.range(0, dsem.data().participants())
                .mapToDouble(i -> conditional.participantLogDensity(i)
                        + Arrays.stream(dsem.point().deviates(Level.PERSON))
                                .mapToDouble(z -> z[i] * z[i] / 2)
                                .sum())
                .toArray();
    }

    private static void assertClose(double expected, double actual, String message) {
        assertEquals(expected, actual, 1e-9 * Math.max(1, Math.abs(expected)), message);
    }

    @Test
    void generatedFilterEqualsTheoremOneAndBruteForce() {
        assertFilterIsRight(0, 60);
    }

    @Tag("slow")
    @Test
    void generatedFilterEqualsTheoremOneAndBruteForceOnMoreModels() {
        assertFilterIsRight(60, 200);
    }

    private static void assertFilterIsRight(int fromSeed, int toSeed) {
        for (int seed = fromSeed; seed < toSeed; seed++) {
            RandomDsem dsem = RandomDsem.of(seed);
            double[] actual = logLikelihoods(dsem);
            StateSpace readable = new StateSpace(dsem.model(), dsem.data(), dsem.point());
            for (int i = 0; i < actual.length; i++) {
                assertClose(
                        new BruteForce(dsem.model(), dsem.data(), dsem.point(), i).logLikelihood(),
                        actual[i],
                        "seed " + seed);
                assertClose(readable.logLikelihood(i), actual[i], "seed " + seed);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 11, 61", "2, 9, 150", "3, 1, 94", "1, 137, 33"})
    void theConvergedCovarianceChangesNeitherLikelihoodNorGradient(int lags, int participants, int occasions) {
        RandomDsem dsem = Autoregression.of(lags, participants, occasions);
        Set<FilterPath> paths = new HashSet<>();
        double[] actual = logLikelihoods(dsem, paths);
        assertTrue(paths.contains(FilterPath.STEADY_STATE));
        StateSpace readable = new StateSpace(dsem.model(), dsem.data(), dsem.point());
        for (int i = 0; i < participants; i++) {
            assertEquals(readable.logLikelihood(i), actual[i], 1e-9);
        }
        ModelDensity density = Posterior.marginal(problem(dsem, 1)).density();
        GradientCheck.assertGradient(density, start(density), new Random(1));
    }

    @Property(tries = 60, seed = "11", shrinking = ShrinkingMode.OFF)
    void marginalGradientMatchesFiniteDifferences(
            @ForAll int seed,
            @ForAll @IntRange(min = 1, max = 19) int participants,
            @ForAll @IntRange(min = 1, max = 23) int occasions) {
        ModelDensity density = Posterior.marginal(problem(RandomDsem.of(seed, participants, occasions), 1))
                .density();
        GradientCheck.assertGradient(density, start(density), new Random(seed));
    }

    @Property(tries = 60, seed = "12", shrinking = ShrinkingMode.OFF)
    void jointGradientMatchesFiniteDifferences(
            @ForAll int seed,
            @ForAll @IntRange(min = 1, max = 19) int participants,
            @ForAll @IntRange(min = 1, max = 23) int occasions) {
        RandomDsem dsem = RandomDsem.of(seed, participants, occasions);
        Assume.that(Posterior.jointRefusal(dsem.model()).isEmpty());
        for (Posterior posterior :
                List.of(Posterior.joint(problem(dsem, 1)), Posterior.innovations(problem(dsem, 1)))) {
            ModelDensity density = posterior.density();
            GradientCheck.assertGradient(density, start(density), new Random(seed));
        }
    }

    /** The joint density is normal in the states or their innovations, so its integral over them has a closed form. */
    @Test
    void jointDensityIntegratesToTheMarginal() {
        assertJointIntegratesToMarginal(0, 30);
    }

    @Tag("slow")
    @Test
    void jointDensityIntegratesToTheMarginalOnMoreModels() {
        assertJointIntegratesToMarginal(30, 100);
    }

    private static void assertJointIntegratesToMarginal(int fromSeed, int toSeed) {
        int compared = 0;
        for (int seed = fromSeed; seed < toSeed; seed++) {
            RandomDsem dsem = RandomDsem.of(seed, 2, 11);
            if (Posterior.jointRefusal(dsem.model()).isEmpty()) {
                ModelDensity marginal = Posterior.marginal(problem(dsem, 1)).density();
                double expected = marginal.evaluate(start(marginal), new double[marginal.dimension()]);
                long responses = IntStream.range(0, 22 * dsem.data().indicators())
                        .filter(k -> !Double.isNaN(dsem.data().response(k % 2, k / 2 % 11, k / 22)))
                        .count();
                for (Posterior joint :
                        List.of(Posterior.joint(problem(dsem, 1)), Posterior.innovations(problem(dsem, 1)))) {
                    double actual =
                            integrate(joint.density(), marginal.dimension()) - responses * Math.log(2 * Math.PI) / 2;
                    assertEquals(expected, actual, 1e-6 * (1 + Math.abs(expected)), "seed " + seed);
                }
                compared++;
            }
        }
        assertTrue(compared > 0.6 * (toSeed - fromSeed), compared + " models");
    }

    /** The two densities differ by a Jacobian that the states do not enter. */
    @Test
    void innovationsStartFromTheStatesThatAreGiven() {
        int compared = 0;
        for (int seed = 0; seed < 40; seed++) {
            RandomDsem dsem = RandomDsem.of(seed, 3, 9);
            if (Posterior.jointRefusal(dsem.model()).isEmpty()) {
                StateSpace smoother = new StateSpace(dsem.model(), dsem.data(), dsem.point());
                Problem problem = new Problem(dsem.model(), dsem.data(), smoother::drawStates, 1);
                double expected =
                        changeBetweenTwoStarts(Posterior.joint(problem).density());
                double actual =
                        changeBetweenTwoStarts(Posterior.innovations(problem).density());
                assertEquals(expected, actual, 1e-6 * (1 + Math.abs(expected)), "seed " + seed);
                compared += expected == 0 ? 0 : 1;
            }
        }
        assertTrue(compared > 15, compared + " models");
    }

    private static double changeBetweenTwoStarts(ModelDensity density) {
        double[] gradient = new double[density.dimension()];
        return density.evaluate(density.start(RandomSource.SPLIT_MIX_64.create(1L)), gradient)
                - density.evaluate(density.start(RandomSource.SPLIT_MIX_64.create(2L)), gradient);
    }

    private static double integrate(ModelDensity joint, int firstState) {
        double[] position = start(joint);
        int states = position.length - firstState;
        double[] gradient = new double[position.length];
        double value = joint.evaluate(position, gradient);
        if (states == 0) {
            return value;
        }
        double[][] precision = new double[states][states];
        for (int j = 0; j < states; j++) {
            double[] moved = position.clone();
            double[] other = new double[position.length];
            moved[firstState + j]++;
            joint.evaluate(moved, other);
            Arrays.setAll(precision[j], k -> gradient[firstState + k] - other[firstState + k]);
        }
        Array2DRowRealMatrix matrix = new Array2DRowRealMatrix(precision);
        CholeskyDecomposition cholesky =
                new CholeskyDecomposition(matrix.add(matrix.transpose()).scalarMultiply(0.5), 1, 0);
        ArrayRealVector slope = new ArrayRealVector(gradient, firstState, states);
        return value
                + slope.dotProduct(cholesky.getSolver().solve(slope)) / 2
                - IntStream.range(0, states)
                        .mapToDouble(k -> Math.log(cholesky.getL().getEntry(k, k)))
                        .sum();
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(ints = {2, 4, 8})
    void compiledVectorCodeGivesTheBitsOfScalarCode(int lanes) {
        VectorJvm.run(CompiledVectors.class, lanes);
    }

    /** Until HotSpot has compiled a kernel, it runs the Vector API's plain Java and no vector instruction. */
    static final class CompiledVectors {
        public static void main(String[] arguments) {
            assertTrue(Lanes.perInstruction() > 1);
            compare(Autoregression.of(1, 11, 61), KalmanRecursion::new);
            compare(Autoregression.of(1, 11, 5), JointRecursion::new);
        }

        private static void compare(RandomDsem dsem, Function<Formulas, Recursion> recursion) {
            Function<Graph, CompiledPosterior> in =
                    graph -> new CompiledPosterior(problem(dsem, 1), graph, recursion, EffectForm.NON_CENTRED);
            CompiledPosterior vector = in.apply(new Graph());
            assertFalse(Jit.watch(() -> Jit.compile(vector.kernels())).fellBack());
            assertSameBits(in.apply(new Graph(1)), vector);
            CompiledPosterior interpreted = in.apply(new Graph(Lanes.perInstruction(), 0));
            assertFalse(Jit.watch(() -> Jit.compile(interpreted.kernels())).fellBack());
            assertSameBits(interpreted, vector);
        }
    }

    @Test
    void interpretedKernelsGiveTheBitsOfBytecode() {
        for (int seed = 0; seed < 15; seed++) {
            Problem problem = problem(RandomDsem.of(seed, 11, 13), 1);
            boolean joint =
                    seed % 2 == 0 && Posterior.jointRefusal(problem.model()).isEmpty();
            Function<Graph, CompiledPosterior> in = graph -> new CompiledPosterior(
                    problem, graph, joint ? JointRecursion::new : KalmanRecursion::new, EffectForm.NON_CENTRED);
            assertSameBits(in.apply(new Graph(1)), in.apply(new Graph(1, 0)));
        }
    }

    /** As under a stationary start near a unit root. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 1.7e5, 3.1e10, 7.3e15})
    void aVagueStateFarFromPreciseItemsKeepsItsLikelihood(double far) {
        assertClose(ofTwoPreciseItems(far), filterOfTwoPreciseItems(far, false), "one occasion");
    }

    /** Items with a covariate have their squares summed on each occasion, where rounding must not flatter. */
    @Test
    void aVagueStateFarFromItemsThatVaryNeverLooksLikeABetterFit() {
        for (double far = 1; far < 1e15; far *= 7.3) {
            assertTrue(filterOfTwoPreciseItems(far, true) < ofTwoPreciseItems(far) + 1e-9, "at " + far);
        }
    }

    /** The items' difference and their mean are independent normals. */
    private static double ofTwoPreciseItems(double far) {
        return new NormalDistribution(0, Math.sqrt(2e-4)).logDensity(0.02)
                + new NormalDistribution(far, Math.sqrt(far * far + 5e-5)).logDensity(0.3);
    }

    /** One occasion of two items with the SD 0.01, on a state whose mean and SD are both {@code far}. */
    private static double filterOfTwoPreciseItems(double far, boolean varying) {
        Expression zero = Expression.of(0);
        Expression meanAndSd = new Expression.ParameterValue(0);
        Equation item = new Equation(
                varying ? new Expression.CovariateValue(0) : zero,
                List.of(new Equation.Term(2, 0, Expression.of(1))),
                Expression.of(0.01));
        Model model = new Model(
                List.of(new Parameter("far", new Prior.Gamma(1, 1))),
                List.of(),
                List.of(),
                List.of(new Covariate("x", Level.WITHIN)),
                List.of(
                        new Variable("y1", true, zero, item, null),
                        new Variable("y2", true, zero, item, null),
                        new Variable("eta", false, zero, new Equation(meanAndSd, List.of(), meanAndSd), null)),
                List.of(),
                List.of());
        Dataset data = new Dataset(1, 1, new double[][] {{0.31}, {0.29}}, new double[1][1], new BitSet());
        return logLikelihoods(new RandomDsem(model, data, Point.filled(model, 1, 1, far)))[0];
    }

    /** Four variances of 1e100 overflow, and four of 1e-80 leave a number with few digits. */
    @ParameterizedTest
    @ValueSource(doubles = {1e50, 1e-40})
    void aProductOfVariancesThatLeavesTheNormalNumbersGivesNoFiniteDensity(double extremeSd) {
        Expression zero = Expression.of(0);
        Expression one = Expression.of(1);
        Equation noise = new Equation(zero, List.of(), new Expression.ParameterValue(0));
        // The latent state, whose indicator has the variance 2, keeps the model from the cross-products.
        Model model = new Model(
                List.of(new Parameter("sd", new Prior.Gamma(1, 1))),
                List.of(),
                List.of(),
                List.of(),
                Stream.concat(
                                IntStream.range(0, 4).mapToObj(u -> new Variable("y" + u, true, zero, noise, null)),
                                Stream.of(
                                        new Variable(
                                                "y4",
                                                true,
                                                zero,
                                                new Equation(zero, List.of(new Equation.Term(5, 0, one)), one),
                                                null),
                                        new Variable(
                                                "eta",
                                                false,
                                                zero,
                                                new Equation(
                                                        zero,
                                                        List.of(new Equation.Term(5, 1, Expression.of(0.5))),
                                                        one),
                                                new Equation(zero, List.of(), one))))
                        .toList(),
                List.of(),
                List.of());
        Dataset data = new Dataset(1, 1, new double[5][1], new double[0][], new BitSet());
        DoubleUnaryOperator atSd = sd -> logLikelihoods(new RandomDsem(model, data, Point.filled(model, 1, 1, sd)))[0];
        assertClose(
                -2 * Math.log(2 * Math.PI * 1e60) - Math.log(2 * Math.PI * 2) / 2,
                atSd.applyAsDouble(1e30),
                "within range");
        assertEquals(Double.NaN, atSd.applyAsDouble(extremeSd));
    }

    @Test
    void splittingParticipantsOverThreadsChangesNoBit() {
        RandomDsem dsem = Autoregression.of(1, 1003, 140);
        assertSameBits(CompiledPosterior.marginal(problem(dsem, 1)), CompiledPosterior.marginal(problem(dsem, 3)));
        assertSameBits(CompiledPosterior.joint(problem(dsem, 1)), CompiledPosterior.joint(problem(dsem, 3)));
        assertSameBits(
                CompiledPosterior.innovations(problem(dsem, 1)), CompiledPosterior.innovations(problem(dsem, 3)));
        ModelDensity density = Posterior.marginal(problem(dsem, 3)).density();
        GradientCheck.assertGradient(density, start(density), new Random(1));
    }

    private static void assertSameBits(CompiledPosterior first, CompiledPosterior second) {
        double[] position = start(Densities.compact(first));
        double[] expected = new double[position.length];
        double[] actual = new double[position.length];
        assertEquals(
                Densities.compact(first).evaluate(position, expected),
                Densities.compact(second).evaluate(position, actual));
        assertArrayEquals(expected, actual);
    }

    @Test
    void aMovingAverageWithoutErrorHasNoJointDensityButHasAFilter() {
        Expression one = Expression.of(1);
        Expression zero = Expression.of(0);
        Expression theta = new Expression.ParameterValue(0);
        List<Variable> variables = List.of(
                new Variable("e", false, zero, new Equation(zero, List.of(), one), null),
                new Variable(
                        "y",
                        true,
                        zero,
                        new Equation(zero, List.of(new Equation.Term(0, 0, one), new Equation.Term(0, 1, theta)), zero),
                        null));
        Model model = new Model(
                List.of(new Parameter("theta", new Prior.Beta(1, 1, -1, 1))),
                List.of(),
                List.of(),
                List.of(),
                variables,
                List.of(),
                List.of());
        assertTrue(Posterior.jointRefusal(model).orElseThrow().contains("y depends on a recursive equation"));
        Dataset data = new Dataset(1, 2, new double[][] {{1, 2}}, new double[0][], new BitSet());
        Point point = Point.filled(model, 1, 2, 0.5);
        // e₁ = 1 and e₂ = 2 − 0.5.
        assertEquals(
                -Math.log(2 * Math.PI) - (1 + 2.25) / 2, logLikelihoods(new RandomDsem(model, data, point))[0], 1e-12);
    }
}
