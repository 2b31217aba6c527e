package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.ReferenceCase;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.samplers.Start;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Quantity;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class BundledModelsTest {
    static Scenario scenario(String name, Map<String, Double> fixed) {
        Experiment experiment = Experiment.load(name);
        return experiment.scenario(experiment.conditions(fixed).get(0));
    }

    private static List<String> names(List<Quantity> quantities) {
        return quantities.stream().map(Quantity::name).toList();
    }

    @ParameterizedTest
    @MethodSource("org.dsembench.harness.ReferenceCase#names")
    void readableFilterGivesTheReferenceLikelihoodUnderTheReferenceNames(String name) {
        ReferenceCase reference = ReferenceCase.load(name);
        assertEquals(
                List.copyOf(reference.posterior().keySet()),
                names(reference.model().reported()));
        StateSpace system = new StateSpace(reference.model(), reference.data(), reference.point());
        for (int person = 0; person < reference.data().participants(); person++) {
            assertEquals(reference.logLikelihoods().get(person), system.logLikelihood(person), 1e-9);
        }
    }

    @Test
    void paperHasItsSixteenConditions() {
        List<String> cells = Experiment.loadAll(List.of("paper", "ar1")).stream()
                .map(experiment -> experiment.conditions(Map.of()).stream()
                        .map(Condition::label)
                        .collect(Collectors.joining(" ")))
                .toList();
        assertEquals(
                List.of(
                        "N=50,T=50 N=50,T=100 N=50,T=200 N=100,T=50 N=100,T=100 N=100,T=200",
                        "N=100,T=50 N=50,T=100",
                        "N=50,T=100,K=1 N=50,T=100,K=2 N=50,T=100,K=3",
                        "N=100,T=50,p=1 N=100,T=50,p=2 N=100,T=50,p=3 N=100,T=50,p=4",
                        "N=100,T=150"),
                cells);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            var1; K; 3; 2 .6 .8 2 .6 .8 2 .6 .8 1.2 .9 1.1 .8 1.3 .85 .3 .1 .05 .1 .3 .1 .05 .1 .3 .8 .5
            var1; K; 2; 2 .6 2 .6 2 .6 1.2 .9 1.1 .3
            var1; K; 1; 2 2 2 .3 .1
            arp; p; 4; 2 .4 .2 .1 .05 .8 .5 .5 .05 .05 .05 .05 .1 .1
            factor-ar1; N; 9; 2 .6 .8 1.2 .9 .6 .8 .5 .5 .1 .1 .1
            cross-classified; N; 9; 3 3.2 2.8 2.5 1 .9 1.1 .973 .1 .1 .549 .405 -1.609 .5 .5 .5 .5 .2 .2 .2 .05
            """)
    void trueValuesBeginAsInOnlineResource3(String name, String factor, double value, String expected) {
        List<Double> values =
                Stream.of(expected.split(" ")).map(Double::valueOf).toList();
        List<Double> truths =
                List.copyOf(scenario(name, Map.of(factor, value)).truths().values());
        assertEquals(values, truths.subList(0, values.size()));
    }

    @Test
    void jointSamplerIsStricterWhereThePaperSays() {
        assertEquals(0.99, setting("var1", "K", 1, "adapt_delta"));
        assertEquals(0.95, setting("var1", "K", 2, "adapt_delta"));
        assertEquals(10, setting("arp", "p", 3, "max_treedepth"));
        assertEquals(15, setting("arp", "p", 4, "max_treedepth"));
    }

    private static double setting(String name, String factor, double value, String setting) {
        return scenario(name, Map.of(factor, value))
                .sampler("nuts-joint")
                .settings()
                .get(setting);
    }

    @ParameterizedTest
    @CsvSource({"var1, K, 4, 12", "var1, K, 7, 21", "arp, p, 5, 1", "arp, p, 6, 1", "arp, p, 12, 1"})
    void ordersBeyondThePapersGiveDataWithALikelihood(String name, String factor, double value, int indicators) {
        Scenario scenario = scenario(name, Map.of(factor, value, "N", 3.0, "T", 20.0));
        var simulated = Generator.simulateWithTruth(scenario, RandomSource.XO_SHI_RO_256_PP.create(1L));
        assertEquals(indicators, simulated.data().indicators());
        assertTrue(Double.isFinite(
                new StateSpace(scenario.model(), simulated.data(), simulated.truth()).logLikelihood(2)));
    }

    @Test
    void everyBundledDescriptorCanBeSimulatedInEveryCondition() {
        for (String name : Experiment.BUNDLED) {
            for (Experiment experiment :
                    List.of(Experiment.load(name), Experiment.load(name).quick())) {
                for (Condition condition : experiment.conditions(Map.of())) {
                    Scenario scenario = experiment.scenario(condition);
                    scenario.requireSimulable();
                    assertEquals(
                            names(scenario.model().reported()),
                            List.copyOf(scenario.truths().keySet()));
                }
            }
        }
    }

    @Test
    void rowlandIsTheAffectModelOnOtherColumns() {
        assertEquals(
                scenario("affect", Map.of()).canonical(),
                scenario("rowland", Map.of()).canonical());
    }

    @Test
    void startHoldsForEverySamplerThatDoesNotOptOut() {
        ReferenceCase reference = ReferenceCase.load("arp-p3");
        double[] paper = {0, 0, 0, 0, 0, 0, 0.1, 0.05, 0.05, 0.05, 0.1, 0.1};
        assertArrayEquals(paper, start(reference, "nuts-joint").parameters());
        assertArrayEquals(paper, start(reference, "a-new-sampler").parameters());
        assertArrayEquals(new double[25], start(reference, "nuts-joint").deviates(Level.PERSON)[2]);
        assertTrue(Arrays.stream(start(reference, "gibbs").parameters()).allMatch(Double::isNaN));
    }

    @Test
    void dataInformedStartPutsEachParticipantAtTheirMean() {
        ReferenceCase reference = ReferenceCase.load("affect");
        Dataset data = reference.data();
        Point start = start(reference, "gibbs");
        List<String> names = names(reference.model().reported());
        double squares = 0;
        int count = 0;
        for (int person = 0; person < data.participants(); person++) {
            int i = person;
            double[] y = IntStream.range(0, data.occasions())
                    .mapToDouble(t -> data.response(i, t, 2))
                    .filter(Double::isFinite)
                    .toArray();
            double mean = Arrays.stream(y).average().orElseThrow();
            double tau = start.parameters()[names.indexOf("tau_nu[3]")];
            assertEquals(mean, start.parameters()[2] + tau * start.deviates(Level.PERSON)[2][person], 1e-12);
            squares += Arrays.stream(y).map(x -> (x - mean) * (x - mean)).sum();
            count += y.length;
        }
        assertEquals(0.5 * Math.log(squares / (count - 1) / 2), start.parameters()[names.indexOf("gamma[3]")], 1e-12);
    }

    private static Point start(ReferenceCase reference, String sampler) {
        Scenario scenario = reference.scenario();
        Start start = scenario.start(reference.data(), scenario.sampler(sampler).ownStart());
        return start.draw(RandomSource.XO_SHI_RO_256_PP.create(1L));
    }

    @Test
    void naturalScaleFollowsTheEquations() {
        Scenario ar1 = scenario("ar1", Map.of());
        assertEquals(List.of("tanh(phi)", "exp(log_sigma)", "exp(log_psi)"), names(ar1.naturalScale()));
        assertEquals(
                List.of("nu", "phi", "log_sigma", "log_psi", "tanh(phi)", "exp(log_sigma)", "exp(log_psi)"),
                names(ar1.perPerson()));
        assertTrue(names(scenario("affect", Map.of()).naturalScale())
                .containsAll(List.of("tanh(phi[2,1])", "exp(gamma[8])", "tanh(rho)")));
    }
}
