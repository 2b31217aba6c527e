package org.dsembench.samplers.gibbs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.gibbs.update.MetropolisUpdate;
import org.dsembench.samplers.gibbs.update.ScalarFamily;
import org.dsembench.samplers.gibbs.update.Update;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each scheme's blocks are for, on normal posteriors whose moments are known in closed form. */
class SchemeTest {
    private static final int PEOPLE = 5;
    private static final int OCCASIONS = 6;
    private static final int DRAWS = 4000;
    private static final Expression ZERO = Expression.of(0);
    private static final Expression ONE = Expression.of(1);
    private static final Expression MEAN = new Expression.ParameterValue(0);
    private static final double PRIOR_SD = 2;

    private static double[] responses() {
        return new Random(1).doubles(PEOPLE * OCCASIONS, 0, 3).toArray();
    }

    private static Chain sample(
            Sampler sampler, List<Effect> ofPeople, List<Effect> ofTimepoints, List<Variable> variables) {
        Prior prior = new Prior.Normal(0, PRIOR_SD, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        Model model = new Model(
                List.of(new Parameter("mean", prior)),
                ofPeople,
                ofTimepoints,
                List.of(),
                variables,
                List.of(),
                List.of(new Quantity("mean", MEAN)));
        Dataset data = new Dataset(PEOPLE, OCCASIONS, new double[][] {responses()}, new double[0][], new BitSet());
        Chain chain = new Chain(model, 0, 1, DRAWS, DRAWS, () -> false);
        sampler.prepare(Problem.of(model, data), Settings.of(sampler, Map.of("draws", DRAWS)))
                .run(chain);
        return chain;
    }

    /** y ~ N(mean + the person's effect + the timepoint's, 0.1²). A single-site sampler's ESS is a few in 4,000. */
    private static Chain crossed(Sampler sampler, double personSd, double timeSd) {
        Expression level = new Expression.EffectValue(Level.PERSON, 0).plus(new Expression.EffectValue(Level.TIME, 0));
        return sample(
                sampler,
                List.of(new Effect("a", MEAN, Expression.of(personSd))),
                List.of(new Effect("b", ZERO, Expression.of(timeSd))),
                List.of(new Variable("y", true, level, new Equation(ZERO, List.of(), Expression.of(0.1)), null)));
    }

    /** The average of all responses is normal around the mean. A right sampler fails with a chance of about 1e-5. */
    private static void assertPosterior(Chain chain, double varianceOfAverage, double leastEss) {
        double precision = 1 / varianceOfAverage + 1 / (PRIOR_SD * PRIOR_SD);
        Summary actual = Summary.of(new double[][] {chain.draws(0)});
        assertEquals(
                Arrays.stream(responses()).average().orElseThrow() / varianceOfAverage / precision,
                actual.mean(),
                4.5 * actual.mcseMean());
        assertEquals(1 / Math.sqrt(precision), actual.sd(), 4.5 * actual.mcseSd());
        assertTrue(actual.essBulk() > leastEss, "ESS " + actual.essBulk());
    }

    @ParameterizedTest
    @CsvSource({"1, 0.01", "0.01, 1", "1, 1"})
    void glmFreesAMeanFromTheDeviationsOfPeopleAndOfTimepoints(double personSd, double timeSd) {
        double variance = personSd * personSd / PEOPLE + timeSd * timeSd / OCCASIONS + 0.01 / (PEOPLE * OCCASIONS);
        assertPosterior(crossed(new GlmGibbs(), personSd, timeSd), variance, DRAWS / 2.0);
    }

    @Test
    void centringFreesAMeanFromWellMeasuredPeopleAndStillRecordsDeviates() {
        Chain chain = crossed(new CentredGibbs(), 2, 0);
        assertPosterior(chain, 4.0 / PEOPLE + 0.01 / (PEOPLE * OCCASIONS), DRAWS / 2.0);
        double firstPerson = chain.points().stream()
                        .mapToDouble(point -> point.parameters()[0] + 2 * point.deviates(Level.PERSON)[0][0])
                        .sum()
                / DRAWS;
        assertEquals(Arrays.stream(responses(), 0, OCCASIONS).sum() / OCCASIONS, firstPerson, 0.01);
    }

    /** Two states that are nearly equal, of which y sees one through noise. One by one they hardly move. */
    @Test
    void anOccasionsStatesAreDrawnTogether() {
        Variable first = new Variable("first", false, ZERO, new Equation(ZERO, List.of(), ONE), null);
        Variable second = new Variable(
                "second",
                false,
                ZERO,
                new Equation(ZERO, List.of(new Equation.Term(0, 0, ONE)), Expression.of(0.01)),
                null);
        Variable y =
                new Variable("y", true, MEAN, new Equation(ZERO, List.of(new Equation.Term(1, 0, ONE)), ONE), null);
        assertPosterior(
                sample(new CentredGibbs(), List.of(), List.of(), List.of(first, second, y)),
                2.0001 / (PEOPLE * OCCASIONS),
                DRAWS / 5.0);
    }

    @Test
    void theRandomWalkTunesItselfToAnAcceptanceBetweenAQuarterAndAHalf() {
        for (double sd : new double[] {1e-3, 1e3}) {
            double[] value = {0};
            ScalarFamily scalars = new ScalarFamily(
                    new Prior.Normal(0, sd, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
                    value,
                    new int[1],
                    () -> {},
                    new LaneArray(1));
            Update update = new MetropolisUpdate(
                    scalars, () -> Double.POSITIVE_INFINITY, 1, RandomSource.XO_SHI_RO_256_PP.create(1L));
            IntStream.range(0, 2000).forEach(sweep -> update.run(true));
            assertEquals(0.375, acceptance(update, value), 0.125);
        }
    }

    @Test
    void itKeepsThatAcceptanceWhenAnEffectsSdShrinksAfterTuning() {
        double[] value = {0};
        double[] sd = {1};
        LaneArray deviance = new LaneArray(1);
        ScalarFamily scalars = new ScalarFamily(
                ScalarFamily.FLAT, value, new int[1], () -> deviance.set(0, Math.pow(value[0] / sd[0], 2)), deviance);
        Update update = new MetropolisUpdate(scalars, () -> sd[0], 1, RandomSource.XO_SHI_RO_256_PP.create(1L));
        IntStream.range(0, 2000).forEach(sweep -> update.run(true));
        sd[0] = 1e-3;
        value[0] = 0;
        assertEquals(0.375, acceptance(update, value), 0.125);
    }

    private static double acceptance(Update update, double[] value) {
        int moves = 0;
        for (int sweep = 0; sweep < DRAWS; sweep++) {
            double before = value[0];
            update.run(false);
            moves += value[0] == before ? 0 : 1;
        }
        return (double) moves / DRAWS;
    }
}
