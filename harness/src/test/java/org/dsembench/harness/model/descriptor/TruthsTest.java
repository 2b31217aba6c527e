package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fitted model's parameter has the generating model's true value only if it means the same in both. */
class TruthsTest {
    private static final String MODEL = """
            design: {N: 3, T: 4}
            covariates: {x: {level: within, simulate: "normal(0, 1)"}}
            parameters:
              mu: {truth: 3, participants: {truth: 0.7}}
              phi: {truth: 0.8, participants: {truth: 0.1}}
              b: {truth: 0.2}
              psi: {prior: "half_normal(0, 3)", truth: 1}
              sigma: {prior: "half_normal(0, 3)", truth: 0.5}
            between: [y1 = mu]
            within:
              - y1 ~ normal(eta, sigma)
              - eta ~ normal(phi * lag(eta) + b * x, psi)
            correlations: [{participants: [mu, phi], prior: lkj(1), truth: 0.3}]
            derived: {half: phi / 2}
            fitted:
              other:
            """;

    private static final String BOUNDED =
            "within: [\"y1 ~ normal(eta, sigma)\", \"eta ~ normal(tanh(phi) * lag(eta) + b * x, psi)\"]";

    private static Scenario fitted(String... changes) {
        Experiment experiment = Experiment.parse(
                "m", "m.yaml", MODEL + String.join("\n", changes).indent(4));
        return experiment.scenario(experiment.conditions(Map.of()).get(0).fitting("other"));
    }

    /** The reported and derived quantities that have a true value in the generating model, but not in this one. */
    private static String withoutTruth(Scenario fitted) {
        List<String> reported = fitted.model().reported().stream()
                .map(quantity -> quantity.name())
                .toList();
        return fitted.generating().truths().keySet().stream()
                .filter(name -> reported.contains(name) || name.equals("half"))
                .filter(name -> !fitted.truths().containsKey(name))
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x * b + lag(eta) * phi, psi               | ''
            phi * lag(eta) + b * (x - 4), psi         | ''
            tanh(phi) * lag(eta) + b * x, psi         | phi tau_phi cor_mu_phi half
            phi * lag(eta, 2) + b * x, psi            | phi tau_phi cor_mu_phi half
            phi * lag(eta) + b * lag(x), psi          | b
            phi * lag(eta) + b * x / 10, psi          | b
            phi * lag(eta) - b * x, psi               | b
            phi * lag(eta) + b * t, psi               | b
            phi * lag(eta) + b * x, sqrt(psi)         | psi
            phi * lag(eta) + b * x, psi * sigma       | psi
            """)
    void aTransformationOrAnotherPredictorChangesAMeaning(String arguments, String expected) {
        assertEquals(
                expected,
                withoutTruth(fitted("within: [\"y1 ~ normal(eta, sigma)\", \"eta ~ normal(" + arguments + ")\"]")));
    }

    @Test
    void aModelThatLostATermOrALatentVariableIsStillHeldAgainstTheTruth() {
        assertEquals(
                "",
                withoutTruth(
                        fitted("parameters: {sigma: null, b: null}", "within: [\"y1 ~ normal(phi * lag(y1), psi)\"]")));
        assertEquals("", withoutTruth(fitted("parameters: {phi: {}}", "correlations: null")));
    }

    @Test
    void aCovariateMayStandInForOneThatTheFittedModelLeavesOut() {
        String withProxy =
                MODEL.replace("covariates: {", "covariates: {z: {level: within, simulate: \"normal(0, 1)\"}, ");
        Experiment experiment = Experiment.parse(
                "m", "m.yaml", withProxy + BOUNDED.replace("b * x", "b * z").indent(4));
        Scenario proxy =
                experiment.scenario(experiment.conditions(Map.of()).get(0).fitting("other"));
        assertEquals(0.2, proxy.truths().get("b"));
    }

    @Test
    void anInterceptIsNotAMean() {
        assertEquals(
                "mu tau_mu cor_mu_phi",
                withoutTruth(fitted(
                        "between: null",
                        "within: [\"y1 ~ normal(eta, sigma)\", \"eta ~ normal(mu + phi * lag(eta) + b * x, psi)\"]")));
        assertEquals(
                "",
                withoutTruth(fitted(
                        "between: null",
                        "within: [\"y1 ~ normal(mu + eta, sigma)\", \"eta ~ normal(phi * lag(eta) + b * x, psi)\"]")));
    }

    @Test
    void centringACovariateKeepsItsSlopeButMovesTheMean() {
        assertEquals("mu tau_mu cor_mu_phi", withoutTruth(fitted("covariates: {x: {level: within}}")));
    }

    @Test
    void aLatentVariableInOtherUnitsKeepsOnlyItsAutoregression() {
        assertEquals(
                "b",
                withoutTruth(
                        fitted(
                                "parameters: {psi: null, loading: {prior: \"half_normal(0, 1)\"}}",
                                "within: [\"y1 ~ normal(loading * eta, sigma)\", \"eta ~ normal(phi * lag(eta) + b * x, 1)\"]")));
    }

    @Test
    void theFittedModelMayGiveItsOwnTruthOrRestateADerivedQuantity() {
        Scenario own = fitted(BOUNDED, "parameters: {phi: {truth: atanh(0.8), participants: true}}");
        assertEquals(Math.log(3), own.truths().get("phi"), 1e-12);
        assertFalse(own.truths().containsKey("tau_phi"));
        assertEquals(
                0.4, fitted(BOUNDED, "derived: {half: tanh(phi) / 2}").truths().get("half"));
    }

    @Test
    void peopleAreNotHeldAgainstAnotherScaleAndStoredStudiesKeepTheirFingerprint() {
        Scenario bounded = fitted(BOUNDED);
        assertTrue(bounded.changedMeanings().containsAll(Set.of("phi", "tau_phi")));
        assertFalse(bounded.changedMeanings().contains("mu"));
        assertTrue(bounded.canonical().lines().toList().containsAll(List.of("truth: phi = 0.8", "truth: half = 0.4")));
    }
}
