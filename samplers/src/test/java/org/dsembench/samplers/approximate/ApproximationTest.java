package org.dsembench.samplers.approximate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.density.CorrelatedNormal;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both methods on normal targets, whose best approximations are known in closed form. */
class ApproximationTest {
    private static final double CORRELATION = 0.8;
    private static final CorrelatedNormal TARGET = new CorrelatedNormal(CORRELATION, 0.1, 1, 3, 0.5);

    /** The Monte Carlo error of a standardised second moment is 0.01 from these, and about 0.025 from Pathfinder's pool. */
    private static final int DRAWS = 20_000;

    private static final double TOLERANCE = 0.1;

    private final UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(5L);

    private MultiPath pathfinder(CorrelatedNormal target, int pathDraws) {
        return MultiPath.fit(
                target,
                () -> random.doubles(target.dimension(), -2, 2).toArray(),
                new MultiPath.Tuning(4, 1000, 5, 25, pathDraws),
                random);
    }

    private VariationalFit advi(boolean fullRank, int iterations) {
        return VariationalFit.of(
                TARGET, new double[4], new VariationalFit.Tuning(iterations, 0.05, fullRank, 0, 1), random);
    }

    private void assertMoments(Approximation approximation, DoubleBinaryOperator standardisedCovariance) {
        double[] means = new double[4];
        double[][] products = new double[4][4];
        double[] position = new double[4];
        for (int draw = 0; draw < DRAWS; draw++) {
            approximation.draw(random, position);
            Arrays.setAll(position, k -> TARGET.standardise(position, k));
            Vectors.add(means, 1.0 / DRAWS, position);
            for (int i = 0; i < 4; i++) {
                Vectors.add(products[i], position[i] / DRAWS, position);
            }
        }
        for (int i = 0; i < 4; i++) {
            assertEquals(0, means[i], TOLERANCE);
            for (int j = 0; j < 4; j++) {
                assertEquals(standardisedCovariance.applyAsDouble(i, j), products[i][j], TOLERANCE, i + ", " + j);
            }
        }
    }

    private void assertRecovers(Approximation approximation) {
        assertMoments(approximation, (i, j) -> Math.pow(CORRELATION, Math.abs(i - j)));
    }

    @Test
    void pathfinderRecoversANormalTargetWhereItsWeightsAreUsable() {
        assertRecovers(Stream.generate(() -> pathfinder(TARGET, 1000))
                .limit(5)
                .filter(fit -> fit.paretoK() <= 0.7)
                .findFirst()
                .orElseThrow());
    }

    @Test
    void fullRankAdviRecoversANormalTarget() {
        VariationalFit fit = advi(true, 10_000);
        assertRecovers(fit);
        assertTrue(fit.paretoK() < 0.7, "k = " + fit.paretoK());
    }

    @Test
    void meanFieldAdviFindsTheConditionalVariancesAndItsKSaysThatTheyAreTooSmall() {
        VariationalFit fit = advi(false, 10_000);
        double square = CORRELATION * CORRELATION;
        assertMoments(fit, (i, j) -> i != j ? 0 : (1 - square) / (i == 0 || i == 3 ? 1 : 1 + square));
        assertTrue(fit.paretoK() > 0.7, "k = " + fit.paretoK());
    }

    @Test
    void adviSaysWhetherItSettled() {
        assertFalse(advi(false, 200).settled());
        assertTrue(advi(false, 100_000).settled());
    }

    /** One dense matrix would take 20 GB. */
    @Test
    void pathfinderFitsFiftyThousandUnknowns() {
        double[] sds = new double[50_000];
        Arrays.fill(sds, 0.01);
        CorrelatedNormal target = new CorrelatedNormal(0, sds);
        double[] position = new double[sds.length];
        pathfinder(target, 10).draw(random, position);
        Arrays.setAll(position, k -> target.standardise(position, k));
        assertEquals(1, Vectors.dot(position, position) / sds.length, 0.03);
    }

    /** The mean of 25 responses with a known SD and a flat prior, far from zero and in large or small units. */
    @ParameterizedTest
    @CsvSource({"1e-4, -1", "1e4, -1", "1e-4, 0", "1e4, 0"})
    void bothSamplersFindANormalPosteriorWhateverTheUnits(double sd, double centring) {
        Expression zero = Expression.of(0);
        Expression mean = new Expression.ParameterValue(0);
        Model model = new Model(
                List.of(new Parameter(
                        "mean", new Prior.Normal(0, 1e4 * sd, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY))),
                List.of(),
                List.of(),
                List.of(),
                List.of(new Variable("y", true, mean, new Equation(zero, List.of(), Expression.of(sd)), null)),
                List.of(),
                List.of(new Quantity("mean", mean)));
        double[] y = random.doubles(25, 500 * sd, 503 * sd).toArray();
        Problem problem = Problem.of(model, new Dataset(5, 5, new double[][] {y}, new double[0][], new BitSet()));
        for (Sampler sampler : List.of(new Pathfinder(), new Advi())) {
            Chain chain = new Chain(model, 0, 1, DRAWS, 0, () -> false);
            // By default ADVI stops at a change of 0.1 SDs, which is as much as this test allows.
            Map<String, Double> settings = sampler instanceof Advi
                    ? Map.of("centring", centring, "tolerance", 0.02)
                    : Map.of("centring", centring);
            sampler.prepare(problem, Settings.of(sampler, settings)).run(chain);
            Summary actual = Summary.of(new double[][] {chain.draws(0)});
            assertEquals(Arrays.stream(y).sum() / 25, actual.mean(), TOLERANCE * sd / 5, sampler.name());
            assertEquals(sd / 5, actual.sd(), TOLERANCE * sd / 5, sampler.name());
        }
    }
}
