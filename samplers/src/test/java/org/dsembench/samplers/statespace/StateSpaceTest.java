package org.dsembench.samplers.statespace;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StateSpaceTest {
    private static final int SEEDS = 300;

    @Test
    void filterAndSmootherEqualBruteForceOnRandomModels() {
        for (long seed = 0; seed < SEEDS; seed++) {
            RandomDsem dsem = RandomDsem.of(seed);
            StateSpace system = new StateSpace(dsem.model(), dsem.data(), dsem.point());
            for (int person = 0; person < dsem.data().participants(); person++) {
                BruteForce exact = new BruteForce(dsem.model(), dsem.data(), dsem.point(), person);
                String where = "seed " + seed + ", person " + person;
                assertEquals(exact.logLikelihood(), system.logLikelihood(person), 1e-9, where);
                StateSpace.Moments moments = system.smooth(person);
                for (int v = 0; v < dsem.model().variables().size(); v++) {
                    for (int t = 0; t < dsem.data().occasions(); t++) {
                        assertEquals(exact.mean(v, t), moments.mean(v, t), 1e-9, where);
                        assertEquals(exact.covariance(v, t, v, t), moments.variance(v, t), 1e-9, where);
                    }
                }
            }
        }
    }

    @Test
    void oneStepErrorsEqualBruteForceOnTheResponsesBeforeThem() {
        int compared = 0;
        for (long seed = 0; seed < 60; seed++) {
            RandomDsem dsem = RandomDsem.of(seed);
            int count = 1 + (int) seed % dsem.data().indicators();
            IntFunction<OneStepErrors> filter = new StateSpace(dsem.model(), dsem.data(), dsem.point()).errors(count);
            for (int person = 0; person < dsem.data().participants(); person++) {
                OneStepErrors errors = filter.apply(person);
                for (int t = 0; t < dsem.data().length(person); t++) {
                    for (int u = 0; u < count; u++) {
                        String where = "seed " + seed;
                        assertEquals(error(dsem, person, t, u, 0, count), errors.standardised()[u][t], 1e-7, where);
                        assertEquals(error(dsem, person, t, u, u, count), errors.sequential()[u][t], 1e-7, where);
                        compared += Double.isNaN(errors.standardised()[u][t]) ? 0 : 1;
                    }
                }
            }
        }
        assertTrue(compared > 500, "compared " + compared);
    }

    /** A standardised error given all earlier occasions, and this one's indicators outside {@code from} up to {@code to}. */
    private static double error(RandomDsem dsem, int person, int occasion, int indicator, int from, int to) {
        double[][][] known = dsem.data().copyOfResponses();
        for (int u = 0; u < known.length; u++) {
            double[] series = known[u][person];
            Arrays.fill(series, u >= from && u < to ? occasion : occasion + 1, series.length, Double.NaN);
        }
        BruteForce exact = new BruteForce(dsem.model(), dsem.data().withResponses(known), dsem.point(), person);
        int v = dsem.model().indicators()[indicator];
        double between = new Evaluator(dsem.model(), dsem.data(), dsem.point())
                .value(dsem.model().variables().get(v).between(), person, occasion);
        return (dsem.data().response(person, occasion, indicator) - between - exact.mean(v, occasion))
                / Math.sqrt(exact.covariance(v, occasion, v, occasion));
    }

    @Test
    void smoothingInPartsGivesTheSameMomentsFromTheLastPartToTheFirst() {
        for (long seed = 0; seed < 30; seed++) {
            RandomDsem dsem = RandomDsem.of(seed, 1, 11);
            StateSpace system = new StateSpace(dsem.model(), dsem.data(), dsem.point());
            StateSpace.Moments whole = system.smooth(0);
            int t = 11;
            for (var parts = system.smoothInParts(0, 1 + (int) seed % 4); parts.hasNext(); ) {
                StateSpace.Moments part = parts.next();
                assertEquals(t, part.to());
                for (; t > part.from(); t--) {
                    assertEquals(whole.mean(0, t - 1), part.mean(0, t - 1));
                    assertEquals(whole.variance(0, t - 1), part.variance(0, t - 1));
                }
            }
            assertEquals(0, t);
        }
    }

    @Test
    void randomModelsCoverEveryBlockOfEquation24AtEveryLag() {
        Set<String> found = new TreeSet<>();
        LongStream.range(0, SEEDS).mapToObj(RandomDsem::of).forEach(dsem -> {
            List<Variable> variables = dsem.model().variables();
            for (Variable variable : variables) {
                for (Equation.Term term : variable.equation().terms()) {
                    found.add(variable.observed() + " on "
                            + variables.get(term.variable()).observed() + term.lag());
                }
                found.add("exact " + variable.equation().isExact() + variable.observed());
            }
            dsem.model().correlations().forEach(c -> found.add("correlation " + c.initial()));
            found.add("L " + dsem.model().maximumLag());
            found.add("latent " + (variables.size() > dsem.model().indicators().length));
            found.add("time " + dsem.model().timeEffects().isEmpty());
            found.add("break " + (dsem.data().position(8) < 8));
        });
        assertEquals(4 * 4 + 4 + 2 + 4 + 2 + 2 + 2, found.size(), found::toString);
    }

    /** About 600 comparisons at 5 standard errors would fail by chance once in 3,000 seeds. */
    @ParameterizedTest
    @ValueSource(longs = {2, 3, 5, 7, 11, 13})
    void drawnStatesHaveTheMeansAndCovariancesOfBruteForce(long seed) {
        int occasions = 6;
        int draws = 1000;
        RandomDsem dsem = RandomDsem.of(seed, 2, occasions);
        StateSpace system = new StateSpace(dsem.model(), dsem.data(), dsem.point());
        BruteForce exact = new BruteForce(dsem.model(), dsem.data(), dsem.point(), 1);
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        List<double[][]> sample = Stream.generate(
                        () -> system.drawStates(random).states())
                .limit(draws)
                .toList();
        int count = dsem.model().variables().size();
        for (int v = 0; v < count; v++) {
            for (int t = 1; t < occasions; t++) {
                int other = (v + 1) % count;
                SummaryStatistics[] moments =
                        Stream.generate(SummaryStatistics::new).limit(4).toArray(SummaryStatistics[]::new);
                for (double[][] states : sample) {
                    double x = states[v][occasions + t] - exact.mean(v, t);
                    moments[0].addValue(x);
                    moments[1].addValue(x * x - exact.covariance(v, t, v, t));
                    moments[2].addValue(x * (states[v][occasions + t - 1] - exact.mean(v, t - 1))
                            - exact.covariance(v, t, v, t - 1));
                    moments[3].addValue(x * (states[other][occasions + t] - exact.mean(other, t))
                            - exact.covariance(v, t, other, t));
                }
                for (SummaryStatistics moment : moments) {
                    assertEquals(0, moment.getMean(), 1e-9 + 5 * moment.getStandardDeviation() / Math.sqrt(draws));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"0.5, 0.24, 0.8", "0.6, -0.25, 0.5", "1.5, -0.5, 1", "0, 0, 0"})
    void spectralRadiusOfAnAr2IsItsLargestRoot(double first, double second, double radius) {
        Variable state = variable(false, term(0, 1, first), term(0, 2, second));
        assertEquals(
                radius,
                system(List.of(state, variable(true, term(0, 0, 3))), List.of()).spectralRadius(0),
                1e-12);
    }

    @Test
    void correlationsThatAreNotPositiveDefiniteHaveNoDensity() {
        List<Correlation> impossible = List.of(
                new Correlation(0, 1, Expression.of(0.9), false), new Correlation(0, 2, Expression.of(0.9), false));
        StateSpace system = system(List.of(variable(false), variable(false), variable(true)), impossible);
        assertEquals(Double.NEGATIVE_INFINITY, system.logLikelihood(0));
    }

    @Test
    void sameOccasionCycleIsRefused() {
        List<Variable> cycle = List.of(variable(false, term(1, 0, 1)), variable(true, term(0, 0, 1)));
        assertThrows(IllegalArgumentException.class, () -> system(cycle, List.of()));
    }

    private static Equation.Term term(int variable, int lag, double coefficient) {
        return new Equation.Term(variable, lag, Expression.of(coefficient));
    }

    private static Variable variable(boolean observed, Equation.Term... terms) {
        return new Variable(
                "v",
                observed,
                Expression.of(0),
                new Equation(Expression.of(0), List.of(terms), Expression.of(1)),
                null);
    }

    private static StateSpace system(List<Variable> variables, List<Correlation> correlations) {
        Model model = new Model(List.of(), List.of(), List.of(), List.of(), variables, correlations, List.of());
        Dataset data = new Dataset(1, 2, new double[][] {{0.3, 0.1}}, new double[0][], new BitSet());
        return new StateSpace(model, data, Point.filled(model, 1, 2, 0));
    }
}
