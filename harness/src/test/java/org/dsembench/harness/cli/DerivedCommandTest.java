package org.dsembench.harness.cli;

import static org.dsembench.harness.cli.tools.FitCommandTest.call;
import static org.dsembench.harness.cli.tools.FitCommandTest.column;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.samplers.model.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DerivedCommandTest {
    private static final String MODEL = """
    design: {N: 8, T: 6}
    replicates: 1
    chains: 2
    parameters:
      mu: {prior: "normal(0, 2)", truth: 2, participants: {prior: "half_normal(0, 1)", truth: 0.5}}
      b: {prior: "normal(0, 1)", truth: 0.3}
      two: {fixed: 2}
    between: ["y1 = mu", "z ~ normal(b * mu, two)"]
    within: ["y1 ~ normal(0, 1)"]
    derived:
      doubled: two * mu
      product: doubled * b
    samplers: {gibbs: {warmup: 50, draws: 100}}
    """;

    @TempDir
    Path home;

    private static double number(Path file, String variable, String column) {
        return Double.parseDouble(column(file, "variable", column).get(variable));
    }

    @Test
    void aFitSummarisesEachDrawsFormula() throws IOException {
        Path model = Files.writeString(home.resolve("model.yaml"), MODEL);
        Path data = home.resolve("data.csv");
        Path out = home.resolve("fit");
        call(0, "simulate @ --out @", model, data);
        call(0, "fit @ @ --sampler gibbs --out @", model, data, out);
        assertEquals(
                Files.readAllLines(out.resolve("summary.csv")).get(0),
                Files.readAllLines(out.resolve("derived.csv")).get(0));
        for (String statistic : List.of("mean", "sd", "q97.5")) {
            assertEquals(
                    2 * number(out.resolve("summary.csv"), "mu", statistic),
                    number(out.resolve("derived.csv"), "doubled", statistic),
                    1e-12);
        }
    }

    @Test
    void aStudyStoresThemWithTheirTrueValues() throws IOException {
        Path model = Files.writeString(home.resolve("model.yaml"), MODEL);
        Path out = home.resolve("study");
        call(0, "run @ --out @", model, out);
        Path table = out.resolve("parameters.csv");
        assertEquals(1.2, number(table, "product", "truth"), 1e-12);
        assertEquals(2 * number(table, "mu", "median"), number(table, "doubled", "median"), 1e-12);
    }

    @Test
    void aFittedModelComputesItsOwnCovariatesAndKeepsTheFormulasThatItCan() {
        Experiment experiment = Experiment.parse(
                "test", "test.yaml", MODEL + "fitted: {trend: {parameters: {b: null}, between: [y1 = mu + two * t]}}");
        Scenario fitted =
                experiment.scenario(experiment.conditions(Map.of()).get(0).fitting("trend"));
        assertEquals(List.of("doubled"), fitted.derived().names());
        Dataset data = fitted.select(
                fitted.generating().model(),
                Generator.simulate(fitted.generating(), RandomSource.SPLIT_MIX_64.create(1L)));
        assertEquals(List.of(1.0, 6.0), List.of((double) data.indicators(), data.covariate(3, 5, 0)));
    }
}
