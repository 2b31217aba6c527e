package org.dsembench.harness.tools.fit.estimates;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.dataset.DataReader;
import org.dsembench.harness.dataset.DataWriter;
import org.dsembench.harness.dataset.LabelledData;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StandardiserTest {
    private static final int OCCASIONS = 30_000;

    /** A path of every kind: lags of 0 to 2, latent and observed, correlated residuals, and slow and fast covariates. */
    private static final String RICH = """
            covariates:
              season: {level: timepoints, simulate: "sin(t / 20)"}
              stress: {level: within, simulate: "normal(3, i)"}
            parameters:
              nu: {prior: "normal(0, 5)", truth: 2, participants: {sd: 1}}
              phi: {prior: "normal(0, 1)", truth: 0.5, participants: {sd: 0.2}}
              log_psi: {prior: "normal(0, 1)", truth: 0, participants: {sd: 0.5}}
              b[1:6]: {prior: "normal(0, 1)", truth: [0.2, 0.8, 0.4, -0.3, 0.6, 0.7]}
              rho: {prior: "normal(0, 1)", truth: 0.6}
            between:
              - y1 = nu
              - y2 = b[6] * season
            within:
              - y1 ~ normal(eta, 0.7)
              - y2 ~ normal(b[3] * y1 + b[4] * lag(y2, 2), 1.5)
              - eta ~ normal(tanh(phi) * lag(eta) + b[1] * lag(y2) + b[2] * season + b[5] * stress, exp(log_psi))
            correlations:
              - {within: [y2, eta], value: tanh(rho)}
            """;

    @TempDir
    Path home;

    private LabelledData read(Model model, String text, Map<MappingKey, List<String>> options) throws IOException {
        Mapping mapping = Mapping.of("", List.of(), options);
        return DataReader.read(mapping.read(Files.writeString(home.resolve("data.csv"), text)), mapping, model);
    }

    private static Scenario scenario(String yaml) {
        return Experiment.parse("m", "m.yaml", yaml).candidates(Map.of()).get(0);
    }

    private static double sd(IntToDoubleFunction series) {
        return Math.sqrt(StatUtils.variance(
                IntStream.range(0, OCCASIONS).mapToDouble(series).toArray()));
    }

    /** An SD of such a series has a relative error of under 1%, so each figure is good to about 0.005. */
    @Tag("slow")
    @Test
    void pathsEqualThoseOfALongSimulatedSeries() throws IOException {
        Scenario scenario = scenario(RICH).resized(2, OCCASIONS);
        Model model = scenario.model();
        Simulated simulated = Generator.simulateWithTruth(scenario, RandomSource.XO_SHI_RO_256_PP.create(1L));
        Dataset data = simulated.data();
        Point truth = simulated.truth();
        Map<String, Double> expected = new HashMap<>();
        for (int person = 0; person < 2; person++) {
            int i = person;
            double y1 = sd(t -> truth.states()[0][i * OCCASIONS + t]);
            double y2 = sd(t -> truth.states()[1][i * OCCASIONS + t]);
            double eta = sd(t -> truth.states()[2][i * OCCASIONS + t]);
            double stress = sd(t -> data.covariate(i, t, 1));
            double psi = Math.exp(0.5 * truth.deviates(Level.PERSON)[2][i]);
            Map.ofEntries(
                            Map.entry("y1~eta", eta / y1),
                            Map.entry("y2~y1", 0.4 * y1 / y2),
                            Map.entry("y2~lag(y2,2)", -0.3),
                            Map.entry("y2~season", 0.7 * Math.sqrt(0.5) / sd(t -> data.response(i, t, 1))),
                            Map.entry("eta~lag(eta)", Math.tanh(0.5 + 0.2 * truth.deviates(Level.PERSON)[1][i])),
                            Map.entry("eta~lag(y2)", 0.2 * y2 / eta),
                            Map.entry("eta~season", 0.8 * Math.sqrt(0.5) / eta),
                            Map.entry("eta~stress", 0.6 * stress / eta),
                            Map.entry("r2(y1)", 1 - Math.pow(0.7 / y1, 2)),
                            Map.entry("r2(y2)", 1 - Math.pow(1.5 / y2, 2)),
                            Map.entry("r2(eta)", 1 - Math.pow(psi / eta, 2)))
                    .forEach((name, value) -> expected.merge(name, value / 2, Double::sum));
        }
        StringWriter text = new StringWriter();
        DataWriter.write(model, data, text);

        Standardised paths = Standardiser.of(model, read(model, text.toString(), Map.of()), List.of(List.of(truth)));

        assertEquals(expected.keySet(), paths.summaries().keySet());
        expected.forEach(
                (name, value) -> assertEquals(value, paths.summaries().get(name).mean(), 0.01, name));
    }

    @Test
    void peopleWhoAreNotStationaryAreCountedAndLeftOut() throws IOException {
        Model model = scenario("""
                parameters:
                  phi: {prior: "normal(0, 1)", participants: {sd: 0.5}}
                within:
                  - y1 ~ normal(phi * lag(y1), 1)
                """).model();
        LabelledData input = read(model, "id,time,y1\n1,1,0\n1,2,1\n2,1,1\n2,2,0\n", Map.of());
        // The two people have phi and phi + 0.5: both stationary, one on a unit root, and neither.
        List<Point> points = DoubleStream.of(0.2, 0.5, 1.1)
                .mapToObj(phi -> new Point(new double[] {phi}, new double[][] {{0, 1}}, new double[0][]))
                .toList();

        Standardised paths = Standardiser.of(model, input, List.of(points));

        assertEquals((0.45 + 0.5) / 2, paths.summaries().get("y1~lag(y1)").mean(), 1e-9);
        assertEquals(
                ((0.04 + 0.49) / 2 + 0.25) / 2, paths.summaries().get("r2(y1)").mean(), 1e-9);
        assertTrue(paths.count().contains("3 of 6 draws"), paths.count());
        assertEquals(
                Map.of(),
                Standardiser.of(model, input, List.of(points.subList(2, 3))).summaries());
    }
}
