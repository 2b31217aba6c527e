package org.dsembench.harness.tools.power;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.harness.model.descriptor.Descriptors;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Quantity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each estimate of a fit becomes the true value of the same parameter, in the same model. */
class PowerDescriptorTest {
    private static final FitDesign SMALL = new FitDesign(Map.of("N", "12", "T", "10"), Map.of(), Map.of(), List.of());

    private static final String AR = """
            design: {N: 2, T: 2}
            parameters:
              mu: {participants: true}
              phi: {participants: true}
              sigma: {}
            between: y1 = mu
            within: y1 ~ normal(phi * lag(y1), sigma)
            """;

    static Stream<String> descriptors() {
        return Stream.concat(
                Experiment.BUNDLED.stream().map(name -> Experiment.load(name).source()), Stream.of("""
                # Inverse-Wishart priors, shared SDs, an anchor, and a block for each pass of a loop.
                design: {N: 2, T: 2}
                parameters:
                  mu[1:2], c[1:2]: {participants: true}
                  a[1:2], b[1:2]: {participants: {shared: true}}   # tau_a and tau_b
                  sigma[1]: &plain {}
                  sigma[2]: *plain
                between:
                  - y[u] = mu[u] + c[u] * t for u in 1:2
                within:
                  - y[u] ~ normal(a[u] * lag(y[u]) + b[u] * lag(y[3 - u]), sigma[u]) for u in 1:2
                correlations:
                  - participants: ["mu[u]", "c[u]"]   # one block for each item
                    prior: inverse_wishart(u, 3)
                    for: u in 1:2
                  - {within: y, prior: "inverse_wishart(0, -3)"}
                """, """
                # Modelled covariates, whose latent means join the correlations.
                design: {N: 2, T: 2}
                covariates:
                  x[1:2]: {level: within}
                  z: {level: within, known: false, simulate: "normal(0, 1)"}
                parameters:
                  mu: {participants: true}
                  phi, b[1:3], sigma:
                between: y1 = mu
                within: y1 ~ normal(phi * lag(y1) + b[1] * x1 + b[2] * lag(x2) + b[3] * z, sigma)
                """, """
                # A modelled covariate whose latent mean is predicted by several levels, and an outcome.
                design: {N: 2, T: 2}
                covariates:
                  x: {level: within}
                  g: {level: participants, simulate: "bernoulli(0.5)"}
                parameters:
                  mu[1:2]: {participants: {predictors: d * g}}
                  phi, b, d, e, sigma, sd_z: {}
                between:
                  - y[u] = mu[u] for u in 1:2
                  - z ~ normal(e * mu[1], sd_z)
                within:
                  - y[u] ~ normal(phi * lag(y[u]) + b * x, sigma) for u in 1:2
                correlations: {participants: mu}
                """, """
                # Ordinal items that share an entry.
                design: {N: 2, T: 2}
                parameters:
                  nu[1:2]: {fixed: 0, participants: true}
                  phi: {}
                between:
                  - y[u] = nu[u] for u in 1:2
                within:
                  - y[u] ~ normal(tanh(phi) * lag(y[u]), 1) for u in 1:2
                responses:
                  y[u] for u in 1:2: {type: ordinal, categories: 2 * u}   # two and four
                """));
    }

    /** Small values that differ and increase, so that they suit any parameter, and no two can be mixed up unnoticed. */
    private static Map<String, Double> estimates(Scenario fitted) {
        Map<String, Double> estimates = new LinkedHashMap<>();
        for (Quantity quantity : fitted.model().reported()) {
            estimates.put(quantity.name(), (50 + estimates.size()) / 1000.0);
        }
        return estimates;
    }

    private static PowerDescriptor.Written study(String descriptor, Map<String, Double> changes) {
        Scenario fitted = Descriptors.scenario(descriptor);
        Map<String, Double> estimates = estimates(fitted);
        estimates.putAll(changes);
        return Pilots.study(fitted, estimates, SMALL);
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("descriptors")
    void theEstimatesAreTheTruthOfTheSameModelAndTheCommentsStay(String descriptor) {
        Scenario fitted = Descriptors.scenario(descriptor).resized(12, 10);
        PowerDescriptor.Written written = Pilots.study(fitted, estimates(fitted), SMALL);
        assertEquals(Optional.empty(), written.obstacle(), written.text());
        Scenario study = Descriptors.scenario(written.text());
        assertEquals(study, study.generating());
        assertEquals(
                fitted.equations().stream().sorted().toList(),
                study.equations().stream().sorted().toList());
        estimates(fitted)
                .forEach((name, value) ->
                        assertEquals(value, study.truths().getOrDefault(name, Double.NaN), 1e-12, name));
        descriptor
                .lines()
                .filter(line -> line.contains("#"))
                .forEach(line -> assertTrue(written.text().contains(line.substring(line.indexOf('#'))), line));
        assertFalse(written.text().contains("# parameters:"), written.text());
    }

    @Test
    void theGridSurroundsTheDataInWholeDaysAndKeepsOnlyTheFactorsThatTheModelUses() {
        Scenario fitted = Descriptors.scenario(AR.replace("T: 2}", "T: 2, effect: [0, 1], p: [2, 3]}")
                .replace("sigma: {}", "sigma: {truth: 1 + effect}")
                .replace("lag(y1)", "lag(y1, p)"));
        FitDesign days = new FitDesign(Map.of("N", "30", "T", "35", "beeps", "5"), Map.of(), Map.of(), List.of());
        Experiment study = Experiment.parse(
                "test", "test", Pilots.study(fitted, estimates(fitted), days).text());
        assertEquals(
                Stream.of(30, 15, 60)
                        .flatMap(n -> Stream.of(35, 20, 70).map(t -> "N=" + n + ",T=" + t + ",beeps=5,p=2"))
                        .sorted()
                        .toList(),
                study.conditions(Map.of()).stream()
                        .map(condition -> condition.canonical())
                        .sorted()
                        .toList());
    }

    /** With phi ~ N(0.7, 0.3²), 15.9% of people have a phi above 1. */
    @Test
    void explosivePeopleAreDrawnAgainAndCounted() {
        PowerDescriptor.Written written = study(AR, Map.of("phi", 0.7, "tau_phi", 0.3, "sigma", 1.0));
        double percent = Double.parseDouble(written.warnings().get(0).replaceAll("\\D", ""));
        assertEquals(15.9, percent, 3 * 100 * Math.sqrt(0.159 * 0.841 / 1000));
        Dataset data = Pilots.simulate(written.text().replace("[12, 6, 24]", "300"), 1);
        for (int person = 0; person < 300; person++) {
            assertTrue(Math.abs(data.response(person, 9, 0)) < 100);
        }
    }

    @Test
    void aKnownCovariateThatTheFitDidNotDescribeIsAnObstacle() {
        PowerDescriptor.Written written = study(
                AR.replace("lag(y1),", "lag(y1) + x,") + "covariates: {x: {level: within, known: true}}\n", Map.of());
        assertTrue(written.obstacle().orElseThrow().startsWith("x needs a formula under 'simulate'"));
        assertTrue(written.text().contains("# Mend this before you run it: x needs"));
    }

    @Test
    void aModelThatUsesTheFactorBeepsKeepsItsValue() {
        String descriptor = AR.replace("T: 2}", "T: 2, beeps: 7}").replace("= mu", "= mu + sigma * sin(t / beeps)");
        Scenario fitted = Descriptors.scenario(descriptor);
        FitDesign days = new FitDesign(Map.of("N", "30", "T", "35", "beeps", "5"), Map.of(), Map.of(), List.of());
        PowerDescriptor.Written written = Pilots.study(fitted, estimates(fitted), days);
        assertTrue(written.warnings().get(0).contains("days and nights are not simulated"));
        assertEquals(7, Descriptors.scenario(written.text()).condition().value("beeps"));
        assertFalse(Pilots.simulate(written.text(), 1).hasBreaks());
    }

    @Test
    void aRandomWalkIsNotRedrawn() {
        PowerDescriptor.Written written = study(AR.replace("phi: {participants: true}", "phi: {fixed: 1}"), Map.of());
        assertEquals(Optional.empty(), written.obstacle());
        assertFalse(written.text().contains("redraw_until"));
    }

    /** Rounded to three digits, these would be a correlation of 1. */
    @Test
    void roundingLeavesTheCorrelationMatrixPositiveDefinite() {
        String text = study(AR + "correlations: {participants: [mu, phi]}\n", Map.of("cor_mu_phi", 0.99996))
                .text();
        assertEquals(0.99996, Descriptors.scenario(text).truths().getOrDefault("cor_mu_phi", 0.0), 1e-12);
    }

    @Test
    void aLargeMeanKeepsTheDigitsThatItsErrorAllows() {
        assertTrue(study(AR, Map.of("mu", 12345.678)).text().contains("mu: {truth: 12345.68, "));
    }
}
