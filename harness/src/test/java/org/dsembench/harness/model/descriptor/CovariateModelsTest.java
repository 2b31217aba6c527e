package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The model that a covariate gets when it varies within people. */
class CovariateModelsTest {
    private static final String ONE = """
            design: {N: 400, T: 10}
            covariates:
              x: {level: within}
            parameters:
              mu: {truth: 3, participants: {truth: 1}}
              phi, b, sigma: {truth: [0.5, 0.4, 1]}
            between:
              - y1 = mu
            within:
              - y1 ~ normal(phi * lag(y1) + b * x, sigma)
            """;

    private static final String TWO = """
            design: {N: 3, T: 5}
            covariates:
              x[1:2]: {level: within}
              treated: {level: participants}
            parameters:
              mu[1:2]: {participants: {predictors: a * treated}}
              a, trend, phi, b, c, sigma: {}
            between:
              - y2 = mu[2] + trend * t
              - y1 = mu[1]
            within:
              - y1 ~ normal(phi * lag(y1) + b * x[2], sigma)
              - y2 ~ normal(phi * lag(y2) + c * lag(x[1]), sigma)
            """;

    private static final String TRUE_X =
            "  latent_mean_x: {truth: 4, participants: {truth: 2}}\n" + "  ar_x, sd_x: {truth: [0, 1]}\nbetween:";

    private static List<String> lines(String descriptor, String start) {
        return Descriptors.scenario(descriptor).equations().stream()
                .filter(line -> line.startsWith(start))
                .toList();
    }

    private static void assertRefused(String descriptor, String... texts) {
        String message = assertThrows(
                        InputException.class,
                        () -> Descriptors.scenario(descriptor).requireSimulable())
                .getMessage();
        assertTrue(Arrays.stream(texts).allMatch(message::contains), message);
    }

    private static Dataset simulate(Scenario scenario) {
        return Generator.simulate(scenario.generating(), RandomSource.SPLIT_MIX_64.create(1L));
    }

    @Test
    void theCovariateGetsTheModelThatOneWouldWriteByHand() {
        String byHand = """
                design: {N: 400, T: 10}
                parameters:
                  mu: {participants: true}
                  phi, b, sigma, ar_x, x_on_lag_y1: {}
                  latent_mean_x: {participants: true}
                  sd_x: {}
                between: [y1 = mu, x = latent_mean_x]
                within:
                  - y1 ~ normal(phi * lag(y1) + b * x, sigma)
                  - x ~ normal(ar_x * lag(x) + x_on_lag_y1 * lag(y1), sd_x)
                correlations: [{participants: [mu, latent_mean_x], prior: lkj(1)}]
                """;
        assertEquals(
                Descriptors.scenario(byHand).model(), Descriptors.scenario(ONE).model());
    }

    @Test
    void aKnownOrSimulatedCovariateIsThePapersX() {
        for (String key : List.of("known: true", "simulate: \"normal(0, 1)\"")) {
            Model model = Descriptors.scenario(ONE.replace("within}", "within, " + key + "}"))
                    .model();
            assertEquals(1, model.variables().size());
            assertEquals("x", model.givenCovariates().get(0).name());
        }
    }

    @Test
    void aLaggedCovariateIsRelatedToTheResponseOfItsOwnOccasionAndHasAsManyLags() {
        String equation =
                lines(ONE.replace("b * x", "b * lag(x, 2)"), "within: x").get(0);
        List.of("x_on_y1 * y1", "x_on_lag_x_2 * lag(x, 2)", "x_on_lag_y1 * lag(y1)")
                .forEach(term -> assertTrue(equation.contains(term), equation));
    }

    @Test
    void aLatentVariableThatCompetesWithTheCovariateDoesNotPredictItAtOnce() {
        String residual = ONE.replace(
                "y1 ~ normal(phi * lag(y1) + b * x, sigma)", "y1 = b * x + e\n  - e ~ normal(phi * lag(e), sigma)");
        String equation = lines(residual, "within: x").get(0);
        assertTrue(equation.contains("x_on_lag_e") && !equation.contains("x_on_e"), equation);
    }

    @Test
    void severalCovariatesAreRelatedToEachOtherAndToWhatShapesTheResponses() {
        Scenario scenario = Descriptors.scenario(TWO);
        Model model = scenario.model();
        assertEquals(
                List.of("y1", "y2", "x1", "x2"),
                Arrays.stream(model.indicators())
                        .mapToObj(v -> model.variables().get(v).name())
                        .toList());
        List<String> reported =
                model.reported().stream().map(quantity -> quantity.name()).toList();
        List<String> expected = List.of(
                "x1_on_y1",
                "x1_on_y2",
                "x2_on_x1",
                "x2_on_y2",
                "x1_on_lag_x2",
                "x2_on_lag_y2",
                "x1_on_t",
                "latent_mean_x1_on_treated",
                "latent_mean_x2_on_mu_1",
                "cor_latent_mean_x1_latent_mean_x2");
        // On one occasion x1 predicts x2, which affects y1, so y1 cannot also predict x1.
        assertEquals(
                List.of("x1_on_y1"),
                expected.stream().filter(name -> !reported.contains(name)).toList());
        assertEquals(
                List.of("mu[1]", "mu[2]", "a", "trend", "phi", "b", "c", "sigma", "tau_mu[1]", "tau_mu[2]"),
                reported.stream()
                        .filter(name ->
                                !scenario.modelledCovariates().parameters().contains(name))
                        .toList());
    }

    @Test
    void aLatentMeanThatPredictsTheResponsesMeanIsNotAlsoCorrelatedWithIt() {
        String contextual =
                ONE.replace("y1 = mu", "y1 = mu + g * latent_mean_x").replace("between:", "  g: {}\nbetween:");
        assertTrue(lines(contextual, "participants: cor").isEmpty());
        String moderated = ONE.replace(
                "  phi, b, sigma: {truth: [0.5, 0.4, 1]}", """
                  phi, g, sigma: {}
                  b: {participants: {predictors: g * latent_mean_x}}""".indent(2).stripTrailing());
        assertEquals(List.of("participants: cor(mu, latent_mean_x) ~ lkj(1)"), lines(moderated, "participants: cor"));
    }

    @Test
    void aStatedCorrelationTakesThePlaceOfTheAddedOne() {
        String stated = ONE.replace("b * x", "b * lag(x)")
                + "correlations: [{participants: [mu, latent_mean_x], prior: lkj(3)}, {within: [y1, x], prior: lkj(1)}]";
        assertEquals(List.of("participants: cor(mu, latent_mean_x) ~ lkj(3)"), lines(stated, "participants: cor"));
        assertFalse(lines(stated, "within: x").get(0).contains("x_on_y1"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            b * x,  | b * x * lag(y1),       | 10 | 'known: true'
            b * x,  | b * x^2,               | 10 | 'known: true'
            b * x,  | b * (x > 0),           | 10 | 'known: true'
            b * x,  | if(lag(x), b, 0),      | 10 | 'known: true'
            sigma)  | sigma * exp(b * x))    | 10 | 'known: true'
            y1 = mu | y1 = mu + b * x        | 8  | write latent_mean_x
            b * x,  | b * (x - 4),           | 10 | already centred
            """)
    void aUseThatTheLinearModelCannotHoldNamesTheChoice(String piece, String replacement, int line, String advice) {
        assertRefused(ONE.replace(piece, replacement), "line " + line, advice.replace("'", ""));
    }

    @Test
    void aParameterOfTheUserIsNotTiedToTheCovariatesModelByItsName() {
        assertRefused(ONE.replace("b, sigma", "ar_x, sigma").replace("b * x", "ar_x * x"), "ar_x", "another name");
    }

    @Test
    void aModelledCovariateIsSimulatedFromItsTrueValues() {
        assertRefused(ONE, "line 3", "'simulate'", "latent_mean_x: {truth");
        Dataset data = simulate(Descriptors.scenario(ONE.replace("between:", TRUE_X)));
        for (int u = 0; u < 2; u++) {
            int indicator = u;
            double[] last = IntStream.range(0, 400)
                    .mapToDouble(person -> data.response(person, 9, indicator))
                    .toArray();
            // The mean of y1 is mu, since x is centred. Neither variance exceeds 5.
            assertEquals(3 + u, StatUtils.mean(last), 4 * Math.sqrt(5.0 / 400));
        }
    }

    @Test
    void aFormulaDrawsACovariateThatOnlyTheFitModels() {
        String drawn = ONE.replace("within}", "within, simulate: \"100 * i + t\", known: false}");
        Scenario scenario = Descriptors.scenario(drawn);
        Dataset data = scenario.select(scenario.generating().model(), simulate(scenario));
        assertEquals(0, data.covariates());
        assertEquals(304, data.response(2, 3, 1));
        // The generator's mu is an intercept, and the fit's is a mean.
        assertEquals(Map.of("phi", 0.5, "b", 0.4, "sigma", 1.0), scenario.truths());
    }

    @Test
    void aFittedModelMayTakeACompleteModelledCovariateAsKnown() {
        Experiment experiment = Experiment.parse("m", "m.yaml", ONE.replace("between:", TRUE_X) + """
                fitted:
                  uncentred:
                    covariates: {x: {level: within, known: true}}
                    parameters: {"latent_mean_x, ar_x, sd_x": null}
                """);
        Scenario complete =
                experiment.scenario(experiment.conditions(Map.of()).get(0).fitting("uncentred"));
        Model source = complete.generating().model();
        Dataset generated = simulate(complete);
        assertEquals(
                generated.response(5, 2, 1), complete.select(source, generated).covariate(5, 2, 0));
        Dataset withGaps = simulate(experiment.scenario(
                experiment.conditions(Map.of("missing", 0.2)).get(0)));
        String message = assertThrows(InputException.class, () -> complete.select(source, withGaps))
                .getMessage();
        assertTrue(message.contains("'known: false'"), message);
    }
}
