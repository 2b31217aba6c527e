package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dsembench.harness.io.machine.JavaFlags;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs on Debian's JDK for arm64 under QEMU, which {@code .ci/arm64-java} fetches. */
@Tag("external")
class Arm64Test {
    private static final String MODEL = """
            design: {N: 12, T: 30}
            parameters:
              mu: {prior: "normal(0, 5)", truth: 2, participants: {prior: "half_normal(0, 2)", truth: 1}}
              phi: {prior: "normal(0, 0.5)", truth: 0.4}
            between: [y1 = mu]
            within: ["y1 ~ normal(phi * lag(y1), 1)"]
            initial: ["y1 ~ normal(0, 1)"]
            """;

    @Test
    void aFitRunsInVectorCodeAndAgreesWithThisMachines(@TempDir Path folder) throws IOException {
        Path model = Files.writeString(folder.resolve("model.yaml"), MODEL);
        Path data = folder.resolve("data.csv");
        Result.of("simulate", model, "--out", data).expect(0);
        List<Object> fit =
                List.of("fit", model, data, "--sampler", "nuts-kalman", "--threads", 1, "--draws", 500, "--out");
        Result.of(List.of(fit, List.of(folder.resolve("here"))).stream()
                        .flatMap(List::stream)
                        .toArray())
                .expect(0);

        Result emulated = Child.run(
                        folder,
                        Child.ROOT.resolve(".ci/arm64-java"),
                        JavaFlags.of(JavaFlags.COMMON, JavaFlags.COLLECTOR, JavaFlags.SAMPLING, JavaFlags.SHORT),
                        List.of("-Xmx512m", "-jar", Child.jar(folder)),
                        fit,
                        folder.resolve("arm64"))
                .expect(0);
        assertFalse(emulated.err().contains("scalar code"), emulated.err());
        assertEquals("128", rows(folder.resolve("arm64/runs.csv")).get(0).getField("vector_bits"));
        Result.of("draws", folder.resolve("arm64"), "--out", folder.resolve("draws.csv"))
                .expect(0, "4 chains, 500 draws");

        List<NamedCsvRecord> here = rows(folder.resolve("here/summary.csv"));
        List<NamedCsvRecord> there = rows(folder.resolve("arm64/summary.csv"));
        assertEquals(3, there.size());
        for (int i = 0; i < there.size(); i++) {
            double error = Math.hypot(number(here.get(i), "mcse_mean"), number(there.get(i), "mcse_mean"));
            assertTrue(
                    Math.abs(number(here.get(i), "mean") - number(there.get(i), "mean")) < 5 * error,
                    there.get(i).toString());
        }
    }

    private static List<NamedCsvRecord> rows(Path file) throws IOException {
        try (CsvReader<NamedCsvRecord> reader = CsvReader.builder().ofNamedCsvRecord(file)) {
            return reader.stream().toList();
        }
    }

    private static double number(NamedCsvRecord row, String column) {
        return Double.parseDouble(row.getField(column));
    }
}
