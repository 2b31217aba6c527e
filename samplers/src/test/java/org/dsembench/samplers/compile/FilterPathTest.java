package org.dsembench.samplers.compile;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.recursion.FilterPath;
import org.dsembench.samplers.density.Densities;
import org.dsembench.samplers.density.GradientCheck;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.nuts.KalmanNuts;
import org.dsembench.samplers.statespace.RandomDsem;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random models on data of the shapes that open each {@link FilterPath}, against the readable filter. */
class FilterPathTest {
    /** Which responses are there. */
    private enum Shape {
        UNEQUAL_LENGTHS(19, 60, 1, 1, true),
        MISSED_OCCASIONS(11, 30, 0.65, 1, false),
        MISSED_ITEMS(11, 30, 0.8, 0.9, true),
        MOSTLY_EMPTY(11, 50, 0.15, 0.9, true),
        LONG(3, 1203, 1, 1, false),
        ONE_LONG_AMONG_SHORT(10, 1101, 1, 1, true),
        LONG_AND_ONE_WITH_GAPS(10, 1203, 1, 1, false);

        final int participants;
        final int occasions;
        final double answered;
        final double itemsAnswered;
        final boolean ragged;

        Shape(int participants, int occasions, double answered, double itemsAnswered, boolean ragged) {
            this.participants = participants;
            this.occasions = occasions;
            this.answered = answered;
            this.itemsAnswered = itemsAnswered;
            this.ragged = ragged;
        }

        RandomDsem of(int seed) {
            RandomDsem dsem = RandomDsem.of(seed, participants, occasions);
            Dataset given = dsem.data();
            Random random = new Random(seed);
            double[][] responses = new double[given.indicators()][participants * occasions];
            double[][] covariates = new double[given.covariates()][participants * occasions];
            for (int person = 0; person < participants; person++) {
                int longest = this == ONE_LONG_AMONG_SHORT ? 130 : occasions;
                int length = !ragged || person == 4 ? occasions - seed % 2 : random.nextInt(longest);
                for (int t = 0; t < occasions; t++) {
                    boolean present = t < length && random.nextDouble() < answered;
                    present &= !(this == LONG_AND_ONE_WITH_GAPS && person == 4 && t % 25 == 20);
                    for (double[] column : responses) {
                        column[person * occasions + t] =
                                present && random.nextDouble() < itemsAnswered ? random.nextDouble(-2, 2) : Double.NaN;
                    }
                    for (int c = 0; c < covariates.length; c++) {
                        covariates[c][person * occasions + t] = given.covariate(person, t, c);
                    }
                }
            }
            BitSet breaks = new BitSet();
            IntStream.range(1, Math.min(40, occasions))
                    .filter(t -> given.position(t) == 0)
                    .forEach(breaks::set);
            return new RandomDsem(
                    dsem.model(), new Dataset(participants, occasions, responses, covariates, breaks), dsem.point());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "UNEQUAL_LENGTHS, STEADY_STATE, 3",
        "LONG_AND_ONE_WITH_GAPS, AUTOCOVARIANCES, 2",
        "UNEQUAL_LENGTHS, WINDOW_PRODUCTS, 6",
        "MISSED_OCCASIONS, GAP_PRODUCTS, 8",
        "MISSED_ITEMS, GAP_PRODUCTS, 4",
        "MISSED_ITEMS, LEFTOVER_STEPS, 8",
        "MOSTLY_EMPTY, JUMPS, 10",
        "MOSTLY_EMPTY, GAP_PRODUCTS, 3",
        "LONG, AUTOCOVARIANCES, 3",
        "ONE_LONG_AMONG_SHORT, AUTOCOVARIANCES, 4"
    })
    void aPathGivesTheReadableFiltersLikelihoodAndItsGradient(Shape shape, FilterPath path, int cases) {
        int entered = 0;
        for (int seed = 0; entered < cases; seed++) {
            assertTrue(seed < 5000, path + " was entered by only " + entered + " models");
            if (!mayTake(RandomDsem.of(seed, 1, 1).model(), path)) {
                continue;
            }
            RandomDsem dsem = shape.of(seed);
            CompiledPosterior posterior =
                    CompiledPosterior.marginal(new Problem(dsem.model(), dsem.data(), random -> dsem.point(), 1));
            ConditionalDensity conditional = posterior.conditional();
            double[] position = new double[posterior.layout().dimension()];
            posterior.layout().setDeviates(dsem.point(), position);
            conditional.value(dsem.point().parameters(), position);
            if (conditional.pathsTaken().contains(path)) {
                entered++;
                StateSpace readable = new StateSpace(dsem.model(), dsem.data(), dsem.point());
                double[] actual = Densities.likelihood(posterior).at(dsem.point());
                for (int person = 0; person < actual.length; person++) {
                    double expected = readable.logLikelihood(person);
                    assertEquals(expected, actual[person], 1e-9 + 1e-11 * Math.abs(expected), "seed " + seed);
                }
                ModelDensity density = Densities.compact(posterior);
                GradientCheck.assertGradient(
                        density, density.start(RandomSource.XO_SHI_RO_256_PP.create(1L)), new Random(seed));
            }
        }
    }

    /** Only with several variables are a few gaps kept as they are, and many as a triangle. */
    @Test
    void aNetworkWithMissedOccasionsNeedsNoStepOfTheFilter() {
        RandomDsem dsem = Network.of(6, 11, 40);
        CompiledPosterior posterior = CompiledPosterior.marginal(Problem.of(dsem.model(), dsem.data()));
        StateSpace readable = new StateSpace(dsem.model(), dsem.data(), dsem.point());
        assertArrayEquals(
                IntStream.range(0, 11).mapToDouble(readable::logLikelihood).toArray(),
                Densities.likelihood(posterior).at(dsem.point()),
                1e-9);
        assertEquals(
                Set.of(FilterPath.WINDOW_PRODUCTS, FilterPath.GAP_PRODUCTS),
                posterior.conditional().pathsTaken());
    }

    @Test
    void aFilterTooLargeToGenerateIsRefusedWithItsSize() {
        assertEquals(
                Optional.empty(), Posterior.marginalRefusal(Network.of(3, 1, 1).model()));
        Expression one = Expression.of(1);
        Equation onAll = new Equation(
                one,
                IntStream.range(0, 40)
                        .mapToObj(other -> new Equation.Term(other, 1, one))
                        .toList(),
                one);
        List<Variable> variables = IntStream.range(0, 40)
                .mapToObj(v -> new Variable("y" + v, true, one, onAll, null))
                .toList();
        Model model = new Model(List.of(), List.of(), List.of(), List.of(), variables, List.of(), List.of());
        assertTrue(
                new KalmanNuts().refusal(model).orElseThrow().contains("768,000 operations, and the limit is 500,000"));
    }

    /** Skips, for speed, most models that cannot take the path, and those without dynamics. */
    private static boolean mayTake(Model model, FilterPath path) {
        boolean observed = model.variables().stream().filter(v -> !v.observed()).count()
                <= model.variables().stream()
                        .filter(v -> v.equation().isExact())
                        .count();
        return model.maximumLag() > 0
                && model.timeEffects().isEmpty()
                && switch (path) {
                    case GAP_PRODUCTS -> observed && model.maximumLag() == 1;
                    case WINDOW_PRODUCTS, LEFTOVER_STEPS -> observed;
                    case AUTOCOVARIANCES -> !observed && model.variables().size() <= 3;
                    default -> true;
                };
    }

    @Test
    void orderingPeopleByLengthLeavesEachTheirOwnStatesAndDeviates() {
        RandomDsem given = Autoregression.of(1, 19, 12);
        double[][][] responses = new double[2][19][];
        for (int person = 0; person < 19; person++) {
            for (int u = 0; u < 2; u++) {
                responses[u][person] = new Random(person + 19L * u)
                        .doubles(1 + person * 7 % 12)
                        .toArray();
            }
        }
        Dataset data = Dataset.byPerson(12, responses, new double[0][][], new BitSet());
        double[][] states = new double[3][];
        Arrays.setAll(states, variable -> new Random(variable).doubles(19 * 12).toArray());
        Point point = given.point().withStates(states);
        double expected = 0;
        for (int person = 0; person < 19; person++) {
            int only = person;
            Point own = new Point(
                            point.parameters(),
                            Arrays.stream(point.deviates(Level.PERSON))
                                    .map(z -> new double[] {z[only]})
                                    .toArray(double[][]::new),
                            new double[0][])
                    .withStates(Arrays.stream(states)
                            .map(all -> Arrays.copyOfRange(all, 12 * only, 12 * only + 12))
                            .toArray(double[][]::new));
            expected += jointGivenParameters(given.model(), data.ofPeople(person), own);
        }
        assertEquals(expected, jointGivenParameters(given.model(), data, point), 1e-9);
    }

    private static double jointGivenParameters(Model model, Dataset data, Point point) {
        CompiledPosterior posterior = CompiledPosterior.joint(new Problem(model, data, random -> point, 1));
        double[] position = Densities.padded(posterior).start(RandomSource.XO_SHI_RO_256_PP.create(1L));
        return posterior.conditional().evaluate(point.parameters(), position, new double[position.length]);
    }
}
