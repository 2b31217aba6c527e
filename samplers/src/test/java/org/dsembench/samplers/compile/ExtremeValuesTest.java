package org.dsembench.samplers.compile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.recursion.FilterPath;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.statespace.PreciseFilter;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Both filters against one with 100 digits, under explosive coefficients, long gaps, steep trends and far-out values. */
class ExtremeValuesTest {
    private static final double MISSING = Double.NaN;

    /** Each person's autoregression φ, which is their deviate. */
    private static final Expression PHI = new Expression.EffectValue(Level.PERSON, 0);

    /** The models, whose largest roots are near φ. */
    private enum Form {
        OBSERVED(observed(lag(0, 1, 1))),
        LATENT(latent(lag(0, 1, 1)), observed(loading(0, 1))),
        FACTOR(latent(lag(0, 1, 1)), observed(loading(0, 1)), observed(loading(0, 0.7)), observed(loading(0, -1.3))),
        TWO_LAGS(latent(lag(0, 1, 0.9), lag(0, 2, 0.2)), observed(loading(0, 0.8))),
        OBSERVED_PAIR(observed(lag(0, 1, 0.8), lag(1, 1, 0.3)), observed(lag(0, 1, 0.4), lag(1, 1, 0.3))),
        LATENT_PAIR(
                latent(lag(0, 1, 0.8), lag(1, 1, 0.3)),
                latent(lag(0, 1, 0.4), lag(1, 1, 0.3)),
                observed(loading(0, 1)),
                observed(loading(0, 0.6)),
                observed(loading(1, 0.9))),
        TWO_EXPLOSIVE_ROOTS(
                latent(lag(0, 1, 0.9), lag(1, 1, -0.4)),
                latent(lag(0, 1, 0.4), lag(1, 1, 0.9)),
                latent(lag(0, 1, 0.2), lag(2, 1, 0.3)),
                observed(loading(0, 1), loading(2, 0.5)),
                observed(loading(1, 0.7))),
        STABLE_DRIVES_EXPLOSIVE(
                observed(lag(0, 1, 0.4)), latent(lag(0, 1, 0.5), lag(1, 1, 1)), observed(loading(1, 1.1)));

        @SuppressWarnings("ImmutableEnumChecker") // A model is never changed.
        final Model model;

        Form(Variable... variables) {
            model = model(List.of(), variables);
        }
    }

    /** The exact values come from the dense normal distribution in rational arithmetic. */
    @Test
    void aGapOfAHundredOccasionsUnderAnExplosiveCoefficientKeepsItsDigits() {
        double[] y = missing(104);
        y[0] = 0.5;
        y[1] = 1;
        y[102] = 2;
        y[103] = -1;
        Model model = model(List.of(), variable(false, 0, 1, lag(0, 1, 1)), variable(true, 0, 1, loading(0, 1)));
        Case given = new Case(model, data(new double[][][] {{y}}, new BitSet()), 1.2);
        assertEquals(-26.016, given.likelihoods()[0], 5e-4);
        assertEquals(-83.8, given.slopes()[0], 0.05);
        given.assertExact();
    }

    @Test
    void onePersonsGapLeavesAnExplosiveNeighbourAlone() {
        double[] first = missing(1004);
        first[0] = 1;
        first[1] = 0.5;
        first[1002] = -1;
        first[1003] = 0;
        Model model = model(List.of(), variable(true, 0, 1, lag(0, 1, 1)));
        Case given = new Case(model, data(new double[][][] {{first, {1, 1.5, 2.5}}}, new BitSet()), 0.5, 1.5);
        assertEquals(-3.288066, given.likelihoods()[1], 1e-6);
        given.assertExact();
    }

    /** A gap of 30 is stepped through, and one of 90 is jumped. The first person's gap opens the series. */
    @ParameterizedTest
    @EnumSource
    void explosiveGapsKeepTheirDigits(Form form) {
        Random random = new Random(form.name().hashCode());
        for (int gap : new int[] {30, 90}) {
            double[][][] y = responses(form, random, gap == 90 ? 0.1 : 0, 20 + gap, 20 + gap, 14 + gap, 20);
            for (double[][] indicator : y) {
                Arrays.fill(indicator[0], 0, gap, MISSING);
                Arrays.fill(indicator[1], 8, 8 + gap, MISSING);
                Arrays.fill(indicator[2], 3, 3 + gap, MISSING);
            }
            Dataset data = data(y, new BitSet());
            Case explosive = new Case(form.model, data, 1.25, -1.9, 2.3, 0.5);
            explosive.assertExact();
            explosive.assertSmoothedExactly(1, 7 + gap / 2);
            explosive.assertSmoothedExactly(2, 2 + gap);
            boolean oneCell = Set.of(Form.OBSERVED, Form.LATENT, Form.FACTOR).contains(form);
            assertEquals(!oneCell, explosive.paths().contains(FilterPath.REGRESSION_STEPS));

            Case stable = new Case(form.model, data, 0.8, -0.5, 0.2, 2.3);
            stable.assertExact();
            assertFalse(stable.paths().contains(FilterPath.REGRESSION_STEPS));
        }
    }

    /** Under φ = 30 a variance overflows within 110 occasions. */
    @ParameterizedTest
    @EnumSource
    void occasionsAfterAPersonsLastResponseOrBeforeABreakCannotOverflow(Form form) {
        Random random = new Random(form.name().hashCode());
        BitSet breaks = new BitSet();
        breaks.set(150);
        for (int gap : new int[] {5, 135}) {
            double[][][] y = responses(form, random, 0.05, 160, 6, 156);
            for (double[][] indicator : y) {
                Arrays.fill(indicator[0], 4, 4 + gap, MISSING);
                Arrays.fill(indicator[2], 5, 150, MISSING);
            }
            new Case(form.model, data(y, breaks), 0.5, 30, -30).assertExact();
        }
    }

    @Test
    void aPersonWhoseOwnVarianceOverflowsLeavesTheOthersTheirLikelihoods() {
        for (Form form : List.of(Form.OBSERVED, Form.LATENT_PAIR)) {
            double[][][] y = responses(form, new Random(1), 0, 160, 160);
            Arrays.stream(y).flatMap(Arrays::stream).forEach(series -> Arrays.fill(series, 4, 150, MISSING));
            Case given = new Case(form.model, data(y, new BitSet()), 30, 0.5);
            assertFalse(Double.isFinite(given.likelihoods()[0]));
            assertEquals(given.precise(1, 0).logLikelihood(), given.likelihoods()[1], 1e-9);
        }
    }

    /** The responses are multiples of 1/64, so that adding the trend to them rounds nothing. */
    @ParameterizedTest
    @CsvSource({"0, true", "1, false", "100, false", "10000, false"})
    void autocovariancesDeclineASteepTrend(double slope, boolean taken) {
        Random random = new Random(1);
        double[] time = IntStream.rangeClosed(1, 1024).asDoubleStream().toArray();
        double[] y = Arrays.stream(time)
                .map(t -> slope * t + Math.rint(96 * random.nextGaussian()) / 64)
                .toArray();
        Variable indicator = new Variable(
                "y",
                true,
                new Expression.CovariateValue(0).times(Expression.of(slope)),
                observed(loading(0, 1)).equation(),
                null);
        Model model = model(List.of(new Covariate("t", Level.TIME)), latent(lag(0, 1, 1)), indicator);
        Case given = new Case(
                model,
                Dataset.byPerson(y.length, new double[][][] {{y}}, new double[][][] {{time}}, new BitSet()),
                0.5);
        assertEquals(given.precise(0, 0).logLikelihood(), given.likelihoods()[0], 1e-9);
        assertEquals(taken, given.paths().contains(FilterPath.AUTOCOVARIANCES));
    }

    /** Rounding a response of a million moves the log-likelihood by 1e-10, so 600 such leave a few times 1e-9. */
    @ParameterizedTest
    @CsvSource({"LATENT, 700", "FACTOR, 200", "OBSERVED, 200"})
    void aSeriesThatWandersFarFromItsMeanKeepsItsDigits(Form form, int occasions) {
        Random random = new Random(2);
        double drift = 1e6 / occasions;
        List<Variable> variables = new ArrayList<>(form.model.variables());
        variables.set(0, variable(form == Form.OBSERVED, drift, 0.8, lag(0, 1, 1)));
        double[][][] y = responses(form, random, 0, occasions);
        double[] loadings = {1, 0.7, -1.3};
        for (int u = 0; u < y.length; u++) {
            for (int t = 0; t < occasions; t++) {
                y[u][0][t] += loadings[u] * drift * (t + 1);
            }
        }
        Case given = new Case(model(List.of(), variables.toArray(Variable[]::new)), data(y, new BitSet()), 1);
        double expected = given.precise(0, 0).logLikelihood();
        assertEquals(expected, given.likelihoods()[0], 3e-8);
        assertEquals(expected, given.readable().logLikelihood(0), 3e-8);
    }

    @ParameterizedTest
    @EnumSource
    void aFarOutResponseLeavesTheRelativeErrorSmall(Form form) {
        double[][][] y = responses(form, new Random(3), 0, 40, 40);
        y[0][0][20] = 1e9;
        y[y.length - 1][1][39] = -1e6;
        new Case(form.model, data(y, new BitSet()), 0.6, 1.1).assertExact();
    }

    /** A model on data, with a value of φ for each person. */
    private static final class Case {
        private final Model model;
        private final Dataset data;
        private final Point point;
        private final CompiledPosterior posterior;
        private final ConditionalDensity density;
        private final double[] position;

        Case(Model model, Dataset data, double... phi) {
            this.model = model;
            this.data = data;
            point = new Point(new double[] {0}, new double[][] {phi}, new double[0][]);
            posterior = CompiledPosterior.likelihoodOfEffects(new Problem(model, data, random -> point, 1));
            density = posterior.conditional();
            position = new double[posterior.layout().dimension()];
            posterior.layout().setDeviates(point, position);
        }

        double[] likelihoods() {
            density.value(point.parameters(), position);
            return IntStream.range(0, data.participants())
                    .mapToDouble(density::participantLogDensity)
                    .toArray();
        }

        /** Each person's derivative with respect to φ. */
        double[] slopes() {
            double[] gradient = new double[position.length];
            density.evaluate(point.parameters(), position, gradient);
            assertTrue(Arrays.stream(gradient).allMatch(Double::isFinite));
            return IntStream.range(0, data.participants())
                    .mapToDouble(person -> gradient[posterior.layout().deviate(Level.PERSON, 0, person)])
                    .toArray();
        }

        Set<FilterPath> paths() {
            return density.pathsTaken();
        }

        StateSpace readable() {
            return new StateSpace(model, data, point);
        }

        PreciseFilter precise(int person, int watched) {
            return new PreciseFilter(model, data, point, person, watched);
        }

        void assertExact() {
            double[] likelihoods = likelihoods();
            double[] slopes = slopes();
            for (int person = 0; person < likelihoods.length; person++) {
                double expected = precise(person, -1).logLikelihood();
                double tolerance = 1e-9 + 1e-12 * Math.abs(expected);
                assertEquals(expected, likelihoods[person], tolerance, "generated, person " + person);
                assertEquals(expected, readable().logLikelihood(person), tolerance, "readable, person " + person);
                double slope = (moved(person, 1e-5) - moved(person, -1e-5)) / 2e-5;
                assertEquals(slope, slopes[person], 1e-6 * Math.abs(slope) + 1e-9 * Math.abs(expected));
            }
        }

        void assertSmoothedExactly(int person, int occasion) {
            PreciseFilter expected = precise(person, occasion);
            StateSpace.Moments moments = readable().smooth(person);
            for (int v = 0; v < model.variables().size(); v++) {
                double variance = expected.variance(v);
                assertEquals(expected.mean(v), moments.mean(v, occasion), 1e-9 * (1 + Math.sqrt(Math.abs(variance))));
                assertEquals(variance, moments.variance(v, occasion), 1e-9 * (1 + variance));
            }
        }

        /** The readable likelihood at another φ. The check of its value makes it a yardstick for the slope. */
        private double moved(int person, double step) {
            double[] phi = point.deviates(Level.PERSON)[0].clone();
            phi[person] += step;
            return new StateSpace(model, data, new Point(point.parameters(), new double[][] {phi}, new double[0][]))
                    .logLikelihood(person);
        }
    }

    /** Standard normal responses by indicator and person, of which a share is missing. */
    private static double[][][] responses(Form form, Random random, double missing, int... lengths) {
        double[][][] y = new double[form.model.indicators().length][lengths.length][];
        for (double[][] indicator : y) {
            Arrays.setAll(
                    indicator,
                    person -> random.doubles(lengths[person])
                            .map(chance -> chance < missing ? MISSING : random.nextGaussian())
                            .toArray());
        }
        return y;
    }

    private static double[] missing(int occasions) {
        double[] series = new double[occasions];
        Arrays.fill(series, MISSING);
        return series;
    }

    private static Dataset data(double[][][] responses, BitSet breaks) {
        return Dataset.byPerson(responses[0][0].length, responses, new double[0][][], breaks);
    }

    private static Model model(List<Covariate> covariates, Variable... variables) {
        Prior prior = new Prior.Normal(0, 1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        return new Model(
                List.of(new Parameter("phi", prior)),
                List.of(new Effect("phi", new Expression.ParameterValue(0), Expression.of(1))),
                List.of(),
                covariates,
                List.of(variables),
                List.of(),
                List.of());
    }

    private static Variable latent(Equation.Term... terms) {
        return variable(false, 0.3, 0.8, terms);
    }

    private static Variable observed(Equation.Term... terms) {
        return variable(true, -0.25, 0.6, terms);
    }

    private static Variable variable(boolean observed, double intercept, double sd, Equation.Term... terms) {
        Equation equation = new Equation(Expression.of(intercept), List.of(terms), Expression.of(sd));
        return new Variable("v", observed, Expression.of(0), equation, null);
    }

    /** A lagged term whose coefficient is a multiple of φ. */
    private static Equation.Term lag(int variable, int lag, double multiple) {
        return new Equation.Term(variable, lag, PHI.times(Expression.of(multiple)));
    }

    private static Equation.Term loading(int variable, double loading) {
        return new Equation.Term(variable, 0, Expression.of(loading));
    }
}
