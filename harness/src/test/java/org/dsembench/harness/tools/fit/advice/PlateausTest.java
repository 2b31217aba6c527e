package org.dsembench.harness.tools.fit.advice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dsembench.harness.model.descriptor.Experiment;
import org.junit.jupiter.api.Test;

class PlateausTest {
    @Test
    void drawsOnAPlateauBlameTheWidePriorAndNameANarrowOne() {
        List<Warning> warnings = warnings("normal(0, 10)", "exp(log_sigma)", 200);
        assertEquals(
                List.of(Set.of("log_sigma")),
                warnings.stream().map(Warning::parameters).toList());
        assertEquals(Warning.Severity.DOUBT, warnings.get(0).severity());
        String text = warnings.get(0).text();
        assertTrue(
                text.contains("prior normal(0, 10) is so wide that 20.0%")
                        && text.contains("such as normal(2.0, 1.0)."),
                text);
    }

    @Test
    void aLogVarianceIsGivenAPriorInItsOwnUnits() {
        String text =
                warnings("normal(0, 10)", "exp(log_sigma / 2)", 200).get(0).text();
        assertTrue(text.contains("such as normal(2.0, 2.0)."), text);
    }

    @Test
    void aFlatPriorMakesThePlateauImproper() {
        assertEquals(
                Warning.Severity.GRAVE,
                warnings("flat", "exp(log_sigma)", 200).get(0).severity());
    }

    @Test
    void aPeakAloneOrANarrowPriorGetsNoWarning() {
        assertEquals(List.of(), warnings("normal(0, 10)", "exp(log_sigma)", 0));
        assertEquals(List.of(), warnings("normal(2, 1)", "exp(log_sigma)", 5));
    }

    /** The warnings for 1,000 draws, of which some are −12 and the rest are 2. The mean, which is no log SD, has the same. */
    private static List<Warning> warnings(String prior, String sd, int onThePlateau) {
        Experiment experiment = Experiment.parse("noisy", "noisy.yaml", """
                design: {N: 10, T: 10}
                parameters:
                  mu, phi, log_psi: {prior: "normal(0, 10)"}
                  log_sigma: {prior: "%s", participants: {prior: "half_normal(0, 1)"}}
                between: [y1 = mu]
                within:
                  - y1 ~ normal(eta, %s)
                  - eta ~ normal(tanh(phi) * lag(eta), exp(log_psi))
                """.formatted(prior, sd));
        double[][] draws = {
            IntStream.range(0, 1000)
                    .mapToDouble(i -> i < onThePlateau ? -12 : 2)
                    .toArray()
        };
        return Plateaus.warnings(
                experiment.scenario(experiment.conditions(Map.of()).get(0)).model(),
                Map.of("log_sigma", draws, "mu", draws));
    }
}
