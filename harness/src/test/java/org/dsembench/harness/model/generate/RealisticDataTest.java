package org.dsembench.harness.model.generate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.model.descriptor.Descriptors;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Tolerances are four standard errors. */
class RealisticDataTest {
    private static final String MODEL = """
    design: {N: %d, T: %d}
    parameters:
      mu: {prior: flat, truth: 0, participants: {sd: 1}}
    between: [y2 = mu]
    within: ["y[1:2] ~ normal(0, 1)"]
    %s
    """;

    private static Simulated simulate(int people, int occasions, String section) {
        return Generator.simulateWithTruth(
                Descriptors.scenario(MODEL.formatted(people, occasions, section)),
                RandomSource.SPLIT_MIX_64.create(1L));
    }

    private static boolean isMissing(Dataset data, int person, int occasion, int indicator) {
        return Double.isNaN(data.response(person, occasion, indicator));
    }

    @Test
    void rulesSeeTimeParametersAndCurrentAndEarlierValues() {
        Simulated simulated = simulate(
                20,
                10,
                "missingness: {responses: {y1: y1 > 1 or lag(y1) < -1, y2: mu > 0 and t > 7 or last(y1) > 0.5}}");
        Dataset data = simulated.data();
        for (int person = 0; person < 20; person++) {
            double last = 0;
            for (int t = 0; t < 10; t++) {
                double y = simulated.truth().states()[0][person * 10 + t];
                double before = t == 0 ? 0 : simulated.truth().states()[0][person * 10 + t - 1];
                assertEquals(y > 1 || before < -1, isMissing(data, person, t, 0));
                assertEquals(
                        (simulated.truth().deviates(Level.PERSON)[0][person] > 0 && t >= 7) || last > 0.5,
                        isMissing(data, person, t, 1));
                last = isMissing(data, person, t, 0) ? last : y;
            }
        }
    }

    @Test
    void skippingCanComeInBursts() {
        Dataset data = simulate(1, 20_000, "missingness: {occasions: 'if(lag(skipped), 0.7, logistic(-2))'}")
                .data();
        for (boolean after : new boolean[] {false, true}) {
            DoubleSummaryStatistics skipped = IntStream.range(1, 20_000)
                    .filter(t -> isMissing(data, 0, t - 1, 0) == after)
                    .mapToDouble(t -> isMissing(data, 0, t, 1) ? 1 : 0)
                    .summaryStatistics();
            double chance = after ? 0.7 : 1 / (1 + Math.exp(2));
            assertEquals(chance, skipped.getAverage(), 4 * Math.sqrt(chance * (1 - chance) / skipped.getCount()));
        }
    }

    @Test
    void dropoutIsAHazardAndLengthsAreAsStated() {
        Dataset data = simulate(
                        2000, 10, "missingness: {dropout: 0.1, length: 'if(i <= N / 2, uniform(3.6, 0.44 * T), T)'}")
                .data();
        for (int half = 0; half < 2; half++) {
            int length = half == 0 ? 4 : 10;
            int[] lengths = IntStream.range(1000 * half, 1000 * half + 1000)
                    .map(data::length)
                    .toArray();
            assertTrue(Arrays.stream(lengths).allMatch(own -> own >= 1 && own <= length));
            assertEquals(
                    Math.pow(0.9, length - 1),
                    Arrays.stream(lengths).filter(own -> own == length).count() / 1000.0,
                    4 * Math.sqrt(0.25 / 1000));
        }
    }

    @Test
    void calibrationGetsGapsThatSayNothingOfItsData() {
        Scenario scenario = Descriptors.scenario(MODEL.formatted(1, 2000, "missingness: {occasions: y1 > 0}"));
        Dataset data = Generator.simulateAt(scenario, new double[] {0}, RandomSource.SPLIT_MIX_64.create(1L))
                .data();
        DoubleSummaryStatistics seen = IntStream.range(0, 2000)
                .mapToDouble(t -> data.response(0, t, 0))
                .filter(Double::isFinite)
                .summaryStatistics();
        assertEquals(1000, (double) seen.getCount(), 4 * Math.sqrt(500));
        assertEquals(0, seen.getAverage(), 4 / Math.sqrt(1000));
    }

    static Stream<Arguments> shapes() {
        NormalDistribution normal = new NormalDistribution();
        double logSd = Math.sqrt(Math.exp(0.25) * Math.expm1(0.25));
        return Stream.of(
                shape("student_t(4)", x -> new TDistribution(4).cumulativeProbability(x * Math.sqrt(2))),
                shape("gamma(0.5)", x -> new GammaDistribution(0.5, 1).cumulativeProbability(0.5 + x * Math.sqrt(0.5))),
                shape("-gamma(3)", x -> 1 - new GammaDistribution(3, 1).cumulativeProbability(3 - x * Math.sqrt(3))),
                shape(
                        "lognormal(0.5)",
                        x -> new LogNormalDistribution(0, 0.5).cumulativeProbability(Math.exp(0.125) + x * logSd)),
                shape(
                        "contaminated(0.1, 5)",
                        x -> 0.9 * normal.cumulativeProbability(x * Math.sqrt(3.4))
                                + 0.1 * normal.cumulativeProbability(x * Math.sqrt(3.4) / 5)));
    }

    private static Arguments shape(String text, DoubleUnaryOperator distribution) {
        return Arguments.of(text, distribution);
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void residualsAndDeviationsHaveTheStandardisedShape(String shape, DoubleUnaryOperator distribution) {
        int count = 10_000;
        Point truth = simulate(count, 1, "noise: {y: '%1$s', mu: '%1$s'}".formatted(shape))
                .truth();
        for (double[] draws : List.of(truth.states()[1], truth.deviates(Level.PERSON)[0])) {
            for (double x : new double[] {-1.5, -0.5, 0, 0.5, 2}) {
                double chance = distribution.applyAsDouble(x);
                assertEquals(
                        chance,
                        Arrays.stream(draws).filter(draw -> draw < x).count() / (double) count,
                        4 * Math.sqrt(chance * (1 - chance) / count));
            }
        }
    }

    @Test
    void theTrueValuesAddUpToTheResponses(@TempDir Path home) throws IOException {
        Simulated simulated = simulate(2, 3, "");
        TrueValues truth = new TrueValues(Descriptors.scenario(MODEL.formatted(2, 3, "")), simulated);
        truth.writePeople(home.resolve("people.csv"));
        truth.writeStates(home.resolve("states.csv"));
        List<String> people = Files.readAllLines(home.resolve("people.csv"));
        List<String> states = Files.readAllLines(home.resolve("states.csv"));
        assertEquals(List.of("id,mu", "id,time,y1,y2"), List.of(people.get(0), states.get(0)));
        assertTrue(states.get(5).startsWith("2,2,"));
        assertEquals(
                simulated.data().response(1, 1, 1),
                Double.parseDouble(people.get(2).split(",", -1)[1])
                        + Double.parseDouble(states.get(5).split(",", -1)[3]),
                1e-12);
    }
}
