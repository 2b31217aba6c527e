package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.dataset.DataReader;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutcomesTest {
    private static final String MODEL = """
    design: {N: 12, T: 4}
    covariates:
      age: {level: participants, simulate: "normal(0, 1)"}
    parameters:
      mu: {prior: flat, truth: 1, participants: {sd: 0.5}}
      phi: {prior: flat, truth: 0.3, participants: {sd: 0.1}}
      a, b, c, d: {prior: flat, truth: [2, 3, -0.5, 0.7]}
      s: {prior: on_variance(flat), truth: 0.8}
    between:
      - y1 = mu
      - z ~ normal(a + b * phi + c * age, s)
      - w ~ normal(d * %s, 0.6)
    within:
      - y1 ~ normal(phi * lag(y1), 1)
    initial: zero
    correlations: [%s]
    missingness: {responses: {z: 0.4, y1: 0.2}}
    """;

    private static Simulated simulate(Scenario scenario) {
        return Generator.simulateWithTruth(scenario, RandomSource.SPLIT_MIX_64.create(1L));
    }

    /** The dense normal is written out here from the descriptor's text, and reads nothing of the model but its effects. */
    @ParameterizedTest
    @CsvSource({"mu, 0, ''", "z, 0, ''", "mu, 0.4, '{participants: [mu, z], prior: lkj(1), truth: 0.4}'"})
    void likelihoodEqualsBruteForce(String predictor, double correlation, String block) {
        Scenario scenario = Descriptors.scenario(MODEL.formatted(predictor, block));
        Model model = scenario.model();
        Simulated simulated = simulate(scenario);
        Dataset data = simulated.data();
        Evaluator values = new Evaluator(model, data, simulated.truth());
        double[] generated =
                Posterior.marginal(Problem.of(model, data)).likelihood().at(simulated.truth());
        int missing = 0;
        for (int person = 0; person < data.participants(); person++) {
            double mu = values.value(new Expression.EffectValue(Level.PERSON, 0), person, 0);
            double phi = values.value(new Expression.EffectValue(Level.PERSON, 1), person, 0);
            DenseNormal normal = new DenseNormal(6);
            for (int t = 0; t < 4; t++) {
                int now = t;
                normal.add(
                        data.response(person, t, 0) - mu,
                        IntStream.rangeClosed(0, t)
                                .mapToDouble(then -> Math.pow(phi, now - then))
                                .toArray());
            }
            double z = data.response(person, 0, 1);
            double mean = 2 + 3 * phi - 0.5 * data.covariate(person, 0, 0) + correlation * 0.8 * (mu - 1) / 0.5;
            normal.add(z - mean, 0, 0, 0, 0, 0.8 * Math.sqrt(1 - correlation * correlation));
            if (Double.isNaN(z)) {
                missing++;
                z = mean
                        + 0.8
                                * simulated.truth()
                                        .deviates(Level.PERSON)[
                                        model.personEffects().size() - 1][person];
            }
            normal.add(data.response(person, 0, 2) - 0.7 * (predictor.equals("z") ? z : mu), 0, 0, 0, 0, 0, 0.6);
            assertEquals(
                    normal.logDensity(), new StateSpace(model, data, simulated.truth()).logLikelihood(person), 1e-9);
            assertEquals(normal.logDensity(), generated[person], 1e-9);
        }
        assertTrue(missing > 0 && missing < data.participants());
    }

    /** The slope of one residual on the other is their correlation times the ratio of their SDs. */
    @Test
    void outcomesCanBeCorrelatedWithEachOther() {
        int people = 3000;
        Scenario scenario =
                Descriptors.scenario(MODEL.formatted("age", "{participants: [z, w], prior: lkj(1), truth: 0.5}")
                        .replace("N: 12, T: 4", "N: " + people + ", T: 1")
                        .replace("b * phi", "b"));
        Dataset data = simulate(scenario).data();
        SimpleRegression residuals = new SimpleRegression();
        for (int person = 0; person < people; person++) {
            double age = data.covariate(person, 0, 0);
            if (!Double.isNaN(data.response(person, 0, 1))) {
                residuals.addData(data.response(person, 0, 1) + 0.5 * age, data.response(person, 0, 2) - 0.7 * age);
            }
        }
        assertEquals(0.5 * 0.6 / 0.8, residuals.getSlope(), 4 * residuals.getSlopeStdErr());
        assertEquals(0.6 * people, (double) residuals.getN(), 4 * Math.sqrt(0.24 * people));
    }

    @Test
    void anOutcomeIsReadFromAnyOfAPersonsRows(@TempDir Path home) throws IOException {
        Model model = Descriptors.scenario(MODEL.formatted("z", "")).model();
        String rows = "id,time,y1,age,z,w\n1,1,1,30,,4\n1,2,2,30,,4\n1,3,,30,7,4\n2,1,,20,,\n2,2,3,20,,5\n";
        Mapping mapping = Mapping.of("test.yaml", List.of(), Map.of(MappingKey.SUBTRACT, List.of("1")));
        Dataset data = DataReader.read(mapping.read(Files.writeString(home.resolve("a.csv"), rows)), mapping, model)
                .data();
        assertArrayEquals(new double[] {7, Double.NaN, Double.NaN, 5, 2}, new double[] {
            data.response(0, 0, 1),
            data.response(0, 1, 1),
            data.response(1, 0, 1),
            data.response(1, 0, 2),
            data.response(1, 1, 0)
        });
        DelimitedTable conflicting = mapping.read(Files.writeString(home.resolve("b.csv"), rows + "2,3,1,20,,6\n"));
        String message = assertThrows(InputException.class, () -> DataReader.read(conflicting, mapping, model))
                .getMessage();
        assertTrue(message.contains("line 7") && message.contains("one value for each person"), message);
    }

    /** With complete responses and nothing latent, the three densities differ by no more than a constant. */
    @Test
    void everyDensityHasTheOutcomesAndTheirGradient() {
        Scenario scenario =
                Descriptors.scenario(MODEL.formatted("z", "{participants: [mu, z], prior: lkj(1), truth: 0.4}")
                        .replace(", y1: 0.2", ""));
        Problem problem = Problem.of(scenario.model(), simulate(scenario).data());
        ModelDensity marginal = Posterior.marginal(problem).density();
        double[] x = RandomSource.SPLIT_MIX_64
                .create(2L)
                .doubles(marginal.dimension(), -0.5, 0.5)
                .toArray();
        double[] differences = new double[x.length];
        Arrays.setAll(differences, k -> {
            double[] moved = x.clone();
            moved[k] += 1e-5;
            double above = marginal.evaluateWithoutGradient(moved);
            moved[k] -= 2e-5;
            return (above - marginal.evaluateWithoutGradient(moved)) / 2e-5;
        });
        for (ModelDensity density : List.of(
                marginal,
                Posterior.joint(problem).density(),
                Posterior.innovations(problem).density())) {
            double[] gradient = new double[x.length];
            density.evaluate(x, gradient);
            assertArrayEquals(differences, gradient, 1e-5);
        }
    }
}
