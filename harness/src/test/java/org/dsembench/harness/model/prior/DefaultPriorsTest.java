package org.dsembench.harness.model.prior;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Descriptors;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Prior;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefaultPriorsTest {
    /** Two people with two occasions each. The mean is 3, the variance 20/3, and the variance within people 2. */
    private static final double[] RESPONSES = {0, 2, 4, 6};

    private static final double TOTAL_SD = Math.sqrt(20.0 / 3);
    private static final double WITHIN_SD = Math.sqrt(2);

    /** A covariate with the mean 40 and the variance 400/3. */
    private static final double[] AGES = {30, 30, 50, 50};

    private static final double AGE_SD = Math.sqrt(400.0 / 3);

    private static final String AUTOREGRESSION = """
            parameters:
              mu: {participants: true}
              phi, sigma: {}
            between: [y1 = mu]
            within:
              - y1 ~ normal(phi * lag(y1), sigma)
            """;

    private static final String TWO_INDICATORS = """
            parameters:
              mu[1:2], log_psi, phi: {participants: true}
              trait: {fixed: 0, participants: true}
              lambda, lambda_between, cross, sigma[1:2]: {}
            between:
              - y1 = mu[1] + trait
              - y2 = mu[2] + lambda_between * trait
            within:
              - y1 ~ normal(eta + cross * lag(y2), sigma[1])
              - y2 ~ normal(lambda * eta, sigma[2])
              - eta ~ normal(tanh(phi) * lag(eta), exp(log_psi))
            correlations:
              - participants: [mu, log_psi, phi]
            """;

    @Test
    void priorsFollowFromEachParametersRole() {
        Model model = on(AUTOREGRESSION, RESPONSES);
        assertNormal(3, 5 * TOTAL_SD, model, "mu");
        assertNormal(0, 1, model, "phi");
        assertHalfNormal(2.5 * WITHIN_SD, model, "sigma");
        assertHalfNormal(5 * TOTAL_SD, model, "tau_mu");
    }

    @ParameterizedTest
    @CsvSource({"1000, 50, 0.001, -7", "0.01, -3, 25, 1e4", "-10, 100, 1, 0"})
    void rescalingColumnsOnlyRescalesThePriors(double factor1, double shift1, double factor2, double shift2) {
        double[] second = {1, 7, 2, 3};
        Model before = on(TWO_INDICATORS, RESPONSES, second);
        Model after = on(TWO_INDICATORS, rescaled(RESPONSES, factor1, shift1), rescaled(second, factor2, shift2));
        double size1 = Math.abs(factor1);
        assertRescaled(before, after, "mu[1]", factor1, shift1);
        assertRescaled(before, after, "mu[2]", factor2, shift2);
        assertRescaled(before, after, "tau_mu[2]", factor2, 0);
        assertRescaled(before, after, "tau_trait", size1, 0);
        assertRescaled(before, after, "lambda", factor2 / factor1, 0);
        assertRescaled(before, after, "lambda_between", factor2 / factor1, 0);
        assertRescaled(before, after, "cross", factor1 / factor2, 0);
        assertRescaled(before, after, "sigma[2]", factor2, 0);
        assertRescaled(before, after, "log_psi", 1, Math.log(size1));
        assertRescaled(before, after, "tau_log_psi", 1, 0);
        assertRescaled(before, after, "phi", 1, 0);
    }

    @Test
    void interceptsCanMakeUpForAnUncentredCovariate() {
        Scenario scenario = scenario("""
                covariates: {age: {level: participants}}
                parameters:
                  mu: {participants: {predictors: a * age}}
                  a, log_sigma, c: {}
                between: [y1 = mu]
                within:
                  - y1 ~ normal(0, exp(log_sigma + c * age))
                """);
        Model model =
                scenario.modelOn(new Dataset(2, 2, new double[][] {RESPONSES}, new double[][] {AGES}, new BitSet()));
        assertNormal(0, 5 * TOTAL_SD / AGE_SD, model, "a");
        assertNormal(3, 5 * TOTAL_SD * Math.hypot(1, 40 / AGE_SD), model, "mu");
        assertNormal(0, 1 / AGE_SD, model, "c");
        assertNormal(Math.log(0.6 * WITHIN_SD), Math.hypot(1, 40 / AGE_SD), model, "log_sigma");
    }

    @Test
    void aRandomEffectAsPredictorHasItsOwnUnits() {
        String source = """
                parameters:
                  mu: {participants: true}
                  nu: {participants: {predictors: slope * (mu - mean(mu))}}
                  slope, sigma[1:2]: {}
                between: [y1 = mu, y2 = nu]
                within:
                  - y[u] ~ normal(0, sigma[u]) for u in 1:2
                """;
        Model model = on(source, rescaled(RESPONSES, 1, 1000), rescaled(RESPONSES, 10, 0));
        assertNormal(0, 5 * 10, model, "slope");
        assertNormal(30, 5 * 10 * TOTAL_SD, model, "nu");
    }

    @Test
    void oneLoadingIsPositiveWhereNothingElseFixesAFactorsSign() {
        Model model = on("""
                parameters:
                  mu[1:2], lambda[1:2], lambda_between[1:2], sigma[1:2], phi: {}
                  trait: {fixed: 0, participants: {sd: 1}}
                between:
                  - y[u] = mu[u] + lambda_between[u] * trait for u in 1:2
                within:
                  - y[u] ~ normal(lambda[u] * eta, sigma[u]) for u in 1:2
                  - eta ~ normal(phi * lag(eta), 1)
                """, RESPONSES, RESPONSES);
        assertHalfNormal(2.5 * WITHIN_SD / 1.5, model, "lambda[1]");
        assertNormal(0, 2.5 * WITHIN_SD / 1.5, model, "lambda[2]");
        assertHalfNormal(5 * TOTAL_SD, model, "lambda_between[1]");
        assertNormal(0, 5 * TOTAL_SD, model, "lambda_between[2]");
        assertEquals(
                Double.NEGATIVE_INFINITY,
                prior(on(TWO_INDICATORS, RESPONSES, RESPONSES), "lambda").lower());
    }

    @Test
    void correlationsAreUniformAndStatedPriorsStay() {
        Model model = on("""
                parameters:
                  mu[1:2]: {prior: "normal(1, 2)", participants: true}
                  r, sigma: {}
                between: ['y1 = mu[1]', 'y2 = mu[2]']
                within:
                  - y[1:2] ~ normal(0, sigma)
                correlations: [{within: y, value: r}, {participants: mu}]
                """, RESPONSES, rescaled(RESPONSES, 10, 0));
        assertNormal(1, 2, model, "mu[2]");
        assertEquals(new Prior.Beta(1, 1, -1, 1), prior(model, "r"));
        assertEquals(new Prior.Beta(1, 1, -1, 1), prior(model, "partial_cor_mu1_mu2"));
        assertHalfNormal(2.5 * 10 * WITHIN_SD, model, "sigma");
    }

    @Test
    void theCanonicalTextHoldsNoPlaceholder() {
        String text = scenario(AUTOREGRESSION).canonical();
        assertTrue(text.contains("prior: sigma ~ half_normal on the scale of the data"), text);
        assertFalse(text.contains("normal(0, 1)"), text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            phi * lag      | exp(-1 / phi) * lag           | 'phi' needs a 'prior'
            phi, sigma: {} | phi, sigma: {truth: -0.5}     | the true value -0.5 of sigma is impossible for an SD
            true           | {truth: -1}                   | the true value -1 of tau_mu is impossible for an SD
            true           | ture                          | expected true or false
            phi, sigma: {} | phi, sigma: {participants: true} | can be negative
            """)
    void aParameterThatCanHaveNoDefaultIsRefused(String piece, String replacement, String expected) {
        String message = assertThrows(InputException.class, () -> scenario(AUTOREGRESSION.replace(piece, replacement)))
                .getMessage();
        assertTrue(message != null && message.contains(expected), message);
    }

    private static Scenario scenario(String descriptor) {
        return Descriptors.scenario(descriptor + "design: {N: 2, T: 2}");
    }

    private static Model on(String descriptor, double[]... responses) {
        return scenario(descriptor).modelOn(new Dataset(2, 2, responses, new double[0][], new BitSet()));
    }

    private static double[] rescaled(double[] values, double factor, double shift) {
        return Arrays.stream(values).map(value -> factor * value + shift).toArray();
    }

    private static Prior prior(Model model, String name) {
        return model.parameters().stream()
                .filter(parameter -> parameter.name().equals(name))
                .findFirst()
                .orElseThrow()
                .prior();
    }

    private static void assertRescaled(Model before, Model after, String name, double factor, double shift) {
        Prior.Normal old = (Prior.Normal) prior(before, name);
        assertPrior(factor * old.mean() + shift, Math.abs(factor) * old.sd(), old.lower(), after, name);
    }

    private static void assertNormal(double mean, double sd, Model model, String name) {
        assertPrior(mean, sd, Double.NEGATIVE_INFINITY, model, name);
    }

    private static void assertHalfNormal(double sd, Model model, String name) {
        assertPrior(0, sd, 0, model, name);
    }

    private static void assertPrior(double mean, double sd, double lower, Model model, String name) {
        Prior.Normal actual = (Prior.Normal) prior(model, name);
        assertEquals(sd, actual.sd(), 1e-9 * sd, name);
        assertEquals(mean, actual.mean(), 1e-9 * sd, name);
        assertEquals(lower, actual.lower(), name);
    }
}
