package org.dsembench.samplers.compile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.filter.KalmanRecursion;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.joint.JointRecursion;
import org.dsembench.samplers.compile.layout.Bounds;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.recursion.FilterPath;
import org.dsembench.samplers.compile.recursion.Recursion;
import org.dsembench.samplers.density.Densities;
import org.dsembench.samplers.density.GradientCheck;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Response;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.statespace.RandomDsem;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The densities of limited responses against the readable filter, which is integrated over the latent responses. */
class LimitedResponsesTest {
    private static final GaussIntegratorFactory RULES = new GaussIntegratorFactory();
    private static final List<Response> KINDS = List.of(
            new Response.Ordinal(List.of(1.0, 2.0, 3.0), List.of(Expression.of(-0.6), Expression.of(0.7)), null),
            Response.Ordinal.binary(),
            new Response.Censored(-0.8, 1));

    /** A model from the whole class, with limited indicators, and its data as they are then seen. */
    private static RandomDsem limited(long seed, int participants, int occasions, IntFunction<Response> kinds) {
        RandomDsem normal = RandomDsem.of(seed, participants, occasions);
        List<Variable> variables = new ArrayList<>(normal.model().variables());
        double[][][] responses = normal.data().copyOfResponses();
        for (int u = 0; u < responses.length; u++) {
            int v = normal.model().indicators()[u];
            Response response = kinds.apply(u);
            variables.set(v, variables.get(v).withResponse(response));
            for (double[] series : responses[u]) {
                Arrays.setAll(
                        series,
                        t -> Double.isNaN(series[t])
                                ? Double.NaN
                                : response.seen(series[t], threshold -> threshold.evaluate(leaf -> 0)));
            }
        }
        return new RandomDsem(
                normal.model().withVariables(variables), normal.data().withResponses(responses), normal.point());
    }

    /** The kernels are interpreted, which spares the compiler. */
    private static CompiledPosterior compiled(Model model, Dataset data, Function<Formulas, Recursion> recursion) {
        return new CompiledPosterior(
                Problem.of(model, data), new Graph(1, 0), recursion, Formulas.EffectForm.NON_CENTRED);
    }

    /** An indicator and an occasion of the only participant. */
    private record Bounded(int indicator, int occasion, double lower, double upper) {}

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void likelihoodAveragedOverTheScoresEqualsNumericalIntegration(long seed) {
        RandomDsem dsem = limited(
                seed, 1, 4, u -> u == 1 && seed % 2 == 0 ? new Response.Normal() : KINDS.get((int) ((seed + u) % 3)));
        Model model = dsem.model();
        double[][][] responses = dsem.data().copyOfResponses();
        List<Bounded> bounded = new ArrayList<>();
        for (int t = responses[0][0].length - 1; t >= 0; t--) {
            for (int u = 0; u < responses.length; u++) {
                Response response = model.responses().get(u);
                int seen = response.intervalOf(responses[u][0][t]);
                if (seen != Response.NO_INTERVAL && bounded.size() < 2) {
                    Response.Interval interval = response.intervals().get(seen);
                    bounded.add(new Bounded(
                            u,
                            t,
                            Math.max(-14, interval.lower().evaluate(leaf -> 0)),
                            Math.min(14, interval.upper().evaluate(leaf -> 0))));
                } else if (seen != Response.NO_INTERVAL) {
                    responses[u][0][t] = Double.NaN;
                }
            }
        }
        Dataset data = dsem.data().withResponses(responses);
        CompiledPosterior posterior = compiled(model, data, KalmanRecursion::new);
        ConditionalDensity conditional = posterior.conditional();
        Layout layout = posterior.layout();
        double[] position = new double[layout.dimension()];
        layout.setDeviates(dsem.point(), position);
        int[] scores = posterior
                .activeCoordinates()
                .filter(k -> k >= layout.stateBase())
                .toArray();
        assertEquals(bounded.size(), scores.length);
        double deviates = Arrays.stream(position).map(z -> z * z / 2).sum();
        double overScores =
                integral(bounded.stream().map(cell -> new double[] {-7, 7}).toList(), w -> {
                    IntStream.range(0, w.length).forEach(k -> position[scores[k]] = w[k]);
                    return Math.exp(conditional.value(dsem.point().parameters(), position) + deviates);
                });

        double[][][] latent = data.copyOfResponses();
        StateSpace readable = new StateSpace(model.ofLatentResponses(), data.withResponses(latent), dsem.point());
        double overResponses = integral(
                bounded.stream()
                        .map(cell -> new double[] {cell.lower(), cell.upper()})
                        .toList(),
                y -> {
                    IntStream.range(0, y.length)
                            .forEach(k -> latent[bounded.get(k).indicator()][0][
                                    bounded.get(k).occasion()] = y[k]);
                    return Math.exp(readable.logLikelihood(0));
                });
        assertEquals(Math.log(overResponses), Math.log(overScores), 1e-6);
    }

    /** Gauss–Legendre in each coordinate. */
    private static double integral(List<double[]> ranges, ToDoubleFunction<double[]> function) {
        return integral(ranges, new double[ranges.size()], 0, function);
    }

    private static double integral(List<double[]> ranges, double[] x, int k, ToDoubleFunction<double[]> function) {
        if (k == x.length) {
            return function.applyAsDouble(x);
        }
        return RULES.legendre(40, ranges.get(k)[0], ranges.get(k)[1]).integrate(value -> {
            x[k] = value;
            return integral(ranges, x, k + 1, function);
        });
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void gradientsMatchFiniteDifferences(long seed) {
        RandomDsem dsem = limited(seed, 11, 7, u -> KINDS.get((int) ((seed + u) % 3)));
        assertGradient(compiled(dsem.model(), dsem.data(), KalmanRecursion::new), dsem.point());
        if (Posterior.jointRefusal(dsem.model()).isEmpty()) {
            assertGradient(compiled(dsem.model(), dsem.data(), JointRecursion::new), dsem.point());
        }
    }

    /** A sparse grid, which the filter jumps over, with estimated thresholds that lie eight and more SDs from the mean. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 12, -14})
    void gradientsMatchFiniteDifferencesFarIntoATail(double mean) {
        double open = Double.POSITIVE_INFINITY;
        Prior wide = new Prior.Normal(0, 3, -open, open);
        Expression first = new Expression.ParameterValue(1);
        Equation autoregression = new Equation(
                Expression.of(0), List.of(new Equation.Term(0, 1, new Expression.ParameterValue(0))), Expression.of(1));
        Variable item = new Variable("y", true, Expression.of(mean), autoregression, null)
                .withResponse(new Response.Ordinal(
                        List.of(1.0, 2.0, 3.0), List.of(first, first.plus(new Expression.ParameterValue(2))), wide));
        Model model = new Model(
                List.of(
                        new Parameter("phi", wide),
                        new Parameter("first", wide),
                        new Parameter("step", new Prior.Flat(0, open))),
                List.of(),
                List.of(),
                List.of(),
                List.of(item),
                List.of(),
                List.of());
        Random random = new Random(1);
        double[] values = random.doubles(5 * 40)
                .map(x -> x < 0.2 ? 1 + random.nextInt(3) : Double.NaN)
                .toArray();
        Dataset data = new Dataset(5, 40, new double[][] {values}, new double[0][], new BitSet());
        Point point = new Point(new double[] {0.4, -0.5, 1}, new double[0][], new double[0][]);
        CompiledPosterior marginal = compiled(model, data, KalmanRecursion::new);
        assertGradient(marginal, point);
        assertGradient(compiled(model, data, JointRecursion::new), point);
        ConditionalDensity conditional = marginal.conditional();
        conditional.value(point.parameters(), new double[marginal.layout().dimension()]);
        assertTrue(conditional.pathsTaken().contains(FilterPath.JUMPS));

        Dataset latent = LatentResponses.complete(model, data, List.of(point)).get(0);
        for (int cell = 0; cell < values.length; cell++) {
            double drawn = latent.response(cell / 40, cell % 40, 0);
            assertEquals(values[cell], Double.isNaN(drawn) ? drawn : drawn < -0.5 ? 1 : drawn < 0.5 ? 2 : 3);
        }
    }

    private static void assertGradient(CompiledPosterior posterior, Point point) {
        Random random = new Random(2);
        Layout layout = posterior.layout();
        double[] position = new double[layout.dimension()];
        posterior.activeCoordinates().forEach(k -> position[k] = random.nextGaussian());
        layout.setDeviates(point, position);
        List<Parameter> parameters = posterior.problem().model().parameters();
        for (int k = 0; k < parameters.size(); k++) {
            position[layout.parameter(k)] = Bounds.unconstrain(parameters.get(k).prior(), point.parameters()[k]);
        }
        GradientCheck.assertGradient(Densities.padded(posterior), position, random);
    }

    @Test
    void whatNeedsNormalResponsesRefusesOthers() {
        RandomDsem dsem = limited(1, 2, 3, u -> KINDS.get(0));
        Problem problem = Problem.of(dsem.model(), dsem.data());
        assertThrows(
                IllegalArgumentException.class,
                () -> new StateSpace(dsem.model(), dsem.data(), dsem.point()).smooth(0));
        assertThrows(
                IllegalArgumentException.class,
                () -> Posterior.marginal(problem).likelihood());
        assertThrows(IllegalArgumentException.class, () -> Posterior.innovations(problem));
        assertThrows(
                IllegalArgumentException.class,
                () -> Posterior.marginal(
                        Problem.of(dsem.model(), RandomDsem.of(1, 2, 3).data())));
    }
}
