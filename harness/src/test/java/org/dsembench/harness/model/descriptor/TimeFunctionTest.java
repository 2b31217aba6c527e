package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.dataset.DataChecksum;
import org.dsembench.harness.dataset.DataReader;
import org.dsembench.harness.dataset.DataWriter;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TimeFunctionTest {
    private static final String MODEL = """
    design: {N: 2, T: 8}
    covariates:
      x: {level: within, simulate: "normal(0, 1)"}
    parameters:
      b: {prior: flat, truth: 0.5}
    between: ["y1 = b * t + cos(2 * pi * t / 7)"]
    within: ["y1 ~ normal(b * lag(x) + sin(t) * lag(x, 2) + if(x > 0, b, 3) + cycle(t, 1, b, 0), 1e-12)"]
    initial: zero
    restart: initial
    """;

    @Test
    void equationsSeeTheOccasionAndEarlierCovariates() {
        Dataset data = Generator.simulate(Descriptors.scenario(MODEL), RandomSource.SPLIT_MIX_64.create(1L));
        for (int person = 0; person < 2; person++) {
            int own = person;
            IntToDoubleFunction x = t -> t < 1 ? 0 : data.covariate(own, t - 1, 0);
            for (int t = 1; t <= 8; t++) {
                double expected = 0.5 * t
                        + Math.cos(2 * Math.PI * t / 7)
                        + 0.5 * x.applyAsDouble(t - 1)
                        + Math.sin(t) * x.applyAsDouble(t - 2)
                        + (x.applyAsDouble(t) > 0 ? 0.5 : 3)
                        + new double[] {1, 0.5, 0}[(t - 1) % 3];
                assertEquals(expected, data.response(person, t - 1, 0), 1e-9);
            }
        }
    }

    @Test
    void aSimulatedFileHoldsOnlyGivenColumnsAndReadsBackTheSame(@TempDir Path home) throws IOException {
        Scenario scenario = Descriptors.scenario(MODEL.replace("initial: zero", ""));
        Dataset data = Generator.simulate(scenario, RandomSource.SPLIT_MIX_64.create(1L));
        StringWriter text = new StringWriter();
        DataWriter.write(scenario.model(), data, text);
        assertTrue(text.toString().startsWith("id,time,y1,x\n"));
        assertEquals(DataChecksum.of(data), DataChecksum.of(read(home, text.toString(), scenario.model(), Map.of())));
    }

    @Test
    void aLaggedCovariateIsNeededWhereItIsReadAndNotAcrossABreak(@TempDir Path home) throws IOException {
        Model model = Descriptors.scenario(MODEL.replaceFirst("normal\\(b .*", "normal(b * lag(x), 1)\"]"))
                .model();
        Map<MappingKey, List<String>> days = Map.of(
                MappingKey.DAY, List.of("day"), MappingKey.BEEP, List.of("beep"), MappingKey.NIGHT, List.of("break"));
        String rows = "id,day,beep,y1,x\n1,1,1,1,5\n1,1,2,2,\n1,2,1,3,6\n1,2,2,4,\n";
        Dataset data = read(home, rows, model, days);
        int lagged = model.covariates().stream().map(Covariate::name).toList().indexOf("lag(x)");
        assertArrayEquals(
                new double[] {0, 5, 0, 6},
                IntStream.range(0, 4)
                        .mapToDouble(t -> data.covariate(0, t, lagged))
                        .toArray());
        String message = assertThrows(InputException.class, () -> read(home, rows.replace("3,6", "3,"), model, days))
                .getMessage();
        assertTrue(message.contains("line 4") && message.contains("covariate 'x' is missing"), message);
    }

    private static Dataset read(Path home, String text, Model model, Map<MappingKey, List<String>> options)
            throws IOException {
        Mapping mapping = Mapping.of("test.yaml", List.of(), options);
        return DataReader.read(mapping.read(Files.writeString(home.resolve("data.csv"), text)), mapping, model)
                .data();
    }

    /** A regression with autoregressive residuals can be written with a lagged covariate, or with a latent residual. */
    @Test
    void bothFormsOfResidualDsemHaveOneLikelihood() {
        List<Double> likelihoods = new ArrayList<>();
        for (String within : List.of(
                "y1 ~ normal(b * x + 0.6 * (lag(y1) - b * lag(x)), 1)",
                "y1 = b * x + e, e ~ normal(0.6 * lag(e), 1)")) {
            Model model = Descriptors.scenario(MODEL.replaceFirst("(?s)within: \\[.*", "within: [" + within + "]"))
                    .model();
            Dataset given = new Dataset(1, 3, new double[][] {{2, 1, 4}}, new double[][] {{5, 3, 8}}, new BitSet());
            likelihoods.add(
                    new StateSpace(model, ComputedCovariates.addTo(given, model), Point.filled(model, 1, 3, 0.5))
                            .logLikelihood(0));
        }
        assertEquals(likelihoods.get(0), likelihoods.get(1), 1e-12);
    }
}
