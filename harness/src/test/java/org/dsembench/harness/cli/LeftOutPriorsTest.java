package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.report.page.Outputs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands give left-out priors the data's scale. The placeholders would hold a mean of 5,000 near zero. */
class LeftOutPriorsTest {
    private static final String DESCRIPTOR = """
            design: {N: 4, T: 10}
            replicates: 2
            chains: 1
            parameters: {mu: {truth: 5000}, sigma: {truth: 100}}
            between: [y1 = mu]
            within: ["y1 ~ normal(0, sigma)"]
            samplers: {nuts-adaptive: {warmup: 100, draws: 100}}
            """;

    /** The mean is 5,000, and the SD is 100 both within people and in all. */
    private static final String DATA = "id,time,y1\n1,1,4900\n1,2,5000\n1,3,5100\n";

    @TempDir
    Path home;

    private Path model;
    private Path data;
    private Path out;

    @BeforeEach
    void writeInputs() throws IOException {
        model = Files.writeString(home.resolve("model.yaml"), DESCRIPTOR);
        data = Files.writeString(home.resolve("data.csv"), DATA);
        out = home.resolve("out");
    }

    @Test
    void aDryRunPrintsThePriors() {
        Result.of("fit", model, data, "--dry-run").expect(0, "mu ~ normal(5000, 500)", "sigma ~ half_normal(0, 250)");
    }

    @Test
    void anExportedProgramHasThem() throws IOException {
        Result.of("export", model, data, "--to", "stan-kalman", "--out", out).expect(0);

        String program = Files.readString(out.resolve("model.stan"));
        assertTrue(program.matches("(?s).*normal\\(5000(\\.0)?, 500.*"), program);
        assertFalse(program.contains("normal(0, 1)"), program);
    }

    @Test
    @Tag("slow")
    void aFitKeepsThem() {
        Result.of("fit", model, data, "--out", out).expect(0);

        assertEquals(
                List.of("normal(5000, 500)", "half_normal(0, 250)"),
                Outputs.csv(out.resolve("priors.csv")).stream()
                        .map(row -> row.get("prior"))
                        .toList());
        assertMeansNear5000(1);
    }

    @Test
    @Tag("slow")
    void everyFittedModelOfAStudyGetsThem() throws IOException {
        Files.writeString(model, DESCRIPTOR + "fitted: {same: {}, varying: {parameters: {mu: {participants: true}}}}");

        Result.of("run", model, "--out", out).expect(0);

        assertMeansNear5000(4);
    }

    @Test
    @Tag("slow")
    void aStudyOfFilesGetsThem() throws IOException {
        Path files = Files.createDirectory(home.resolve("files"));
        Files.copy(data, files.resolve("1.csv"));

        Result.of("run", model, "--data", files, "--out", out).expect(0);

        assertMeansNear5000(1);
    }

    private void assertMeansNear5000(int runs) {
        List<Map<String, String>> rows = Outputs.csv(out.resolve("parameters.csv")).stream()
                .filter(row -> "mu".equals(row.get("variable")))
                .toList();
        assertEquals(runs, rows.size());
        rows.forEach(row -> assertEquals(5000, Double.parseDouble(row.get("mean")), 100));
    }
}
