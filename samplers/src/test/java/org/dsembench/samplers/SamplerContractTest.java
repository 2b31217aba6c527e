package org.dsembench.samplers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.dsembench.samplers.compile.Autoregression;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.compile.jvm.VectorJvm;
import org.dsembench.samplers.diagnostics.Summariser;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.statespace.RandomDsem;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every built-in sampler must do. */
class SamplerContractTest {
    /** Comparisons are made in Monte Carlo errors, so without a floor a chain that hardly moves would pass them. */
    private static final double LEAST_ESS = 100;

    private static final Map<List<Object>, List<Summary>> REFERENCES = new HashMap<>();

    static List<String> samplers() {
        return ServiceLoader.load(Sampler.class).stream()
                .map(provider -> provider.get().name())
                .toList();
    }

    static List<String> exactSamplers() {
        return samplers().stream()
                .filter(name -> !BY_NAME.get(name).approximate())
                .toList();
    }

    static List<String> exactSamplersOtherThanNutsKalman() {
        return exactSamplers().stream()
                .filter(name -> !name.equals("nuts-kalman"))
                .toList();
    }

    private static final Map<String, Sampler> BY_NAME = ServiceLoader.load(Sampler.class).stream()
            .map(ServiceLoader.Provider::get)
            .collect(Collectors.toMap(Sampler::name, sampler -> sampler));

    private static Sampler.Prepared prepare(String name, Problem problem, int warmup, int draws) {
        return prepare(name, problem, warmup, draws, new Chain(problem.model(), -1, 0, 0, 0, () -> false));
    }

    private static Sampler.Prepared prepare(String name, Problem problem, int warmup, int draws, Chain work) {
        Sampler sampler = BY_NAME.get(name);
        Sampler.Prepared prepared =
                sampler.prepare(problem, Settings.of(sampler, Map.of("warmup", warmup, "draws", draws)));
        if (prepared instanceof Sampler.Shared shared) {
            shared.setUp(work);
        }
        return prepared;
    }

    private static Chain run(Sampler.Prepared prepared, Model model, long seed, int draws) {
        Chain chain = new Chain(model, 1, seed, draws, 5, () -> false);
        prepared.run(chain);
        return chain;
    }

    @ParameterizedTest
    @MethodSource("samplers")
    void theSeedAloneDecidesTheDrawsAndADeadlineStopsThem(String name) {
        RandomDsem dsem = Autoregression.of(1, 5, 12);
        Model model = dsem.model();
        Chain work = new Chain(model, -1, 0, 0, 0, () -> false);
        Sampler.Prepared prepared = prepare(name, Problem.of(model, dsem.data()), 60, 40, work);
        Chain first = run(prepared, model, 1, 40);
        assertEquals(40, first.size());
        assertTrue(work.evaluations() + first.evaluations() >= 100);
        assertEquals(first.draws(0)[8], first.points().get(1).parameters()[0]);
        assertFalse(Arrays.equals(first.draws(0), run(prepared, model, 2, 40).draws(0)));
        assertArrayEquals(first.draws(0), run(prepared, model, 1, 40).draws(0));
        assertThrows(CancellationException.class, () -> prepared.run(new Chain(model, 0, 1, 40, 0, () -> true)));
    }

    /** The other JVM also rehearses for longer, which must not change a draw either. */
    @Test
    void vectorCodeGivesTheDrawsOfScalarCode() {
        VectorJvm.run(
                VectorDraws.class, VectorJvm.WIDEST, "-Ddsembench.rehearsalMillis=50", "-Dexpected=" + hashesOfDraws());
    }

    static final class VectorDraws {
        public static void main(String[] arguments) {
            assertTrue(Lanes.perInstruction() > 1);
            Jit.Watched<String> actual = Jit.watch(SamplerContractTest::hashesOfDraws);
            assertFalse(actual.fellBack());
            assertEquals(System.getProperty("expected"), actual.result());
        }
    }

    /** NUTS and Gibbs, on enough people for a full and a partial vector. */
    private static String hashesOfDraws() {
        RandomDsem dsem = Autoregression.of(1, 11, 12);
        Problem problem = Problem.of(dsem.model(), dsem.data());
        return Stream.of("nuts-adaptive", "gibbs")
                .map(name -> name + ":"
                        + Arrays.hashCode(run(prepare(name, problem, 60, 40), dsem.model(), 1, 40)
                                .draws(0)))
                .collect(Collectors.joining(","));
    }

    @ParameterizedTest
    @MethodSource("samplers")
    void oneResponseWithoutWarmUpGivesFiniteDraws(String name) {
        RandomDsem dsem = Autoregression.of(1, 1, 1);
        Chain chain = run(prepare(name, Problem.of(dsem.model(), dsem.data()), 0, 5), dsem.model(), 1, 5);
        assertEquals(5, chain.size());
        assertTrue(Arrays.stream(chain.draws(0)).allMatch(Double::isFinite));
    }

    @ParameterizedTest
    @MethodSource("exactSamplersOtherThanNutsKalman")
    void agreesWithNutsKalmanOnAGeneralModel(String name) {
        assertAgreesWithNutsKalman(name, 1);
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("exactSamplersOtherThanNutsKalman")
    void agreesWithNutsKalmanOnMoreGeneralModels(String name) {
        assertAgreesWithNutsKalman(name, 4);
        assertAgreesWithNutsKalman(name, 7);
    }

    /**
     * On a model from the whole class, with priors narrow enough for one mode. A right sampler fails one comparison of
     * a mean with a chance of about 1e-5.
     */
    private static void assertAgreesWithNutsKalman(String name, long seed) {
        RandomDsem dsem = RandomDsem.of(seed, 9, 10);
        boolean centred = name.equals("gibbs-centred");
        Model model = narrowed(dsem, centred);

        Problem problem = new Problem(model, dsem.data(), random -> dsem.point(), 1);
        List<Summary> expected =
                REFERENCES.computeIfAbsent(List.of(seed, centred), unused -> summarise("nuts-kalman", problem, 1500));
        List<Summary> actual = summarise(name, problem, centred ? 20_000 : name.startsWith("gibbs") ? 4000 : 1000);

        for (int k = 0; k < expected.size(); k++) {
            Summary a = expected.get(k);
            Summary b = actual.get(k);
            assertTrue(Math.min(a.essBulk(), b.essBulk()) > LEAST_ESS, "ESS " + a.essBulk() + " and " + b.essBulk());
            assertEquals(
                    a.mean(),
                    b.mean(),
                    4.5 * Math.hypot(a.mcseMean(), b.mcseMean()),
                    model.reported().get(k).name());
            assertEquals(
                    a.sd(),
                    b.sd(),
                    6.75 * Math.hypot(a.mcseSd(), b.mcseSd()),
                    model.reported().get(k).name());
        }
    }

    private static List<Summary> summarise(String name, Problem problem, int draws) {
        Chain chain = run(prepare(name, problem, 300, draws), problem.model(), 3, draws);
        return IntStream.range(0, problem.model().reported().size())
                .mapToObj(k -> Summary.of(new double[][] {chain.draws(k)}))
                .toList();
    }

    /** @param awayFromZero for SDs, near which a centred sampler hardly moves */
    private static Model narrowed(RandomDsem dsem, boolean awayFromZero) {
        Model model = dsem.model();
        List<Parameter> parameters = new ArrayList<>();
        List<Quantity> reported = new ArrayList<>();
        for (Parameter parameter : model.parameters()) {
            int k = parameters.size();
            Prior prior = new Prior.Normal(
                    dsem.point().parameters()[k],
                    0.1,
                    awayFromZero && parameter.prior().lower() == 0
                            ? 0.8 * dsem.point().parameters()[k]
                            : parameter.prior().lower(),
                    parameter.prior().upper());
            parameters.add(new Parameter(parameter.name(), prior));
            reported.add(new Quantity(parameter.name(), new Expression.ParameterValue(k)));
        }
        return new Model(
                parameters,
                model.personEffects(),
                model.timeEffects(),
                model.covariates(),
                model.variables(),
                model.correlations(),
                reported);
    }

    /** With flat priors on a normal's mean and variance, the variance is inverse gamma, with the mean SS / (n − 5). */
    @ParameterizedTest
    @MethodSource("exactSamplers")
    void improperPriorsGiveTheClosedForm(String name) {
        int n = 20;
        int draws = 3000;
        double[] y =
                IntStream.range(0, n).mapToDouble(t -> 500 + 100 * Math.sin(t)).toArray();
        Expression mu = new Expression.ParameterValue(0);
        Expression sigma = new Expression.ParameterValue(1);
        Model model = new Model(
                List.of(
                        new Parameter("mu", new Prior.Flat(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)),
                        new Parameter("sigma", new Prior.InverseGamma(-1, 0, 2))),
                List.of(),
                List.of(),
                List.of(),
                List.of(new Variable("y", true, mu, new Equation(Expression.of(0), List.of(), sigma), null)),
                List.of(),
                List.of(new Quantity("mu", mu), new Quantity("variance", sigma.times(sigma))));
        Problem problem = Problem.of(model, new Dataset(2, n / 2, new double[][] {y}, new double[0][], new BitSet()));
        Chain chain = run(prepare(name, problem, 500, draws), model, 1, draws);
        Summary mean = new Summariser(1, draws).summarise(new double[][] {chain.draws(0)});
        Summary variance = new Summariser(1, draws).summarise(new double[][] {chain.draws(1)});
        double expected = (n - 1) * StatUtils.variance(y) / (n - 5);
        assertTrue(Math.min(mean.essBulk(), variance.essBulk()) > LEAST_ESS);
        assertEquals(StatUtils.mean(y), mean.mean(), 4 * mean.mcseMean());
        assertEquals(Math.sqrt(expected / n), mean.sd(), 4 * mean.mcseSd());
        assertEquals(expected, variance.mean(), 4 * variance.mcseMean());
    }
}
