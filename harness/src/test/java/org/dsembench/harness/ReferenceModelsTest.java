package org.dsembench.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.CompiledPosterior;
import org.dsembench.samplers.compile.ConditionalDensity;
import org.dsembench.samplers.gibbs.conditional.Conjugacy;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The generated code on the bundled models, against values made without this project. */
class ReferenceModelsTest {
    @ParameterizedTest
    @MethodSource("org.dsembench.harness.ReferenceCase#names")
    void generatedFilterMatchesEachParticipantsLikelihood(String name) {
        ReferenceCase reference = ReferenceCase.load(name);
        CompiledPosterior posterior = CompiledPosterior.marginal(Problem.of(reference.model(), reference.data()));
        double[] position = new double[posterior.layout().dimension()];
        posterior.layout().setDeviates(reference.point(), position);
        ConditionalDensity conditional = posterior.conditional();
        conditional.value(reference.point().parameters(), position);
        for (int person = 0; person < reference.data().participants(); person++) {
            double logLikelihood = conditional.participantLogDensity(person);
            for (double[] z : reference.point().deviates(Level.PERSON)) {
                logLikelihood += z[person] * z[person] / 2;
            }
            assertEquals(reference.logLikelihoods().get(person), logLikelihood, 1e-9);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "ar1, N, 100, 200, 20101, 307",
        "factor-ar1, N, 100, 50, 5305, 307",
        "var1, K, 3, 100, 15465, 581",
        "arp, p, 4, 50, 5505, 209",
        "cross-classified, N, 100, 150, 16620, 612"
    })
    void gibbsSplitsItsUpdatesAsJagsDoesInThePaper(
            String name, String factor, double value, double occasions, long exact, long slice) {
        Experiment experiment = Experiment.load(name);
        Scenario scenario = experiment.scenario(
                experiment.conditions(Map.of(factor, value, "T", occasions)).get(0));
        Dataset data = Generator.simulate(scenario, RandomSource.XO_SHI_RO_256_PP.create(1L));
        assertEquals(new Conjugacy.Counts(exact, slice), Conjugacy.count(scenario.model(), data));
    }
}
