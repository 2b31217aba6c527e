package org.dsembench.harness.catalog.peer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.cli.Result;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.run.Studies;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeerTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            normal(0, 5) | normal(0, 6) | these differ: nu
            tanh(phi) | phi | this model is none of them
            """)
    void otherPriorsOrEquationsAreRefused(String from, String to, String reason) throws IOException {
        Path file = Files.writeString(
                folder.resolve("ar1.yaml"), Experiment.load("ar1").source().replace(from, to));
        Result.of("run", file, "--sampler", "jags", "--out", folder.resolve("out"))
                .expect(2, reason);
        assertFalse(Files.exists(folder.resolve("out")));
    }

    @Test
    @Tag("external")
    void theyTakeThePapersSettingsForTheCondition() {
        Samplers samplers = Samplers.installed().with(Peers.all(Samplers.installed(), folder));
        Scenario scenario = Experiment.load("arp").candidates(Map.of("p", 4.0)).get(0);
        assertEquals(
                Map.of("warmup", 1000.0, "draws", 10_000.0, "adapt_delta", 0.99, "max_treedepth", 15.0),
                Overrides.NONE.cell(scenario, "stan-joint", samplers, 1).settings());
    }

    /** A false alarm among the 24 comparisons at 4.5 standard errors has a chance well under 1%. */
    @Test
    @Tag("external")
    void stanJagsAndOursAgreeOnOneDataset() throws IOException {
        // Little measurement error, and few occasions, let the samplers that draw the states mix in a short run.
        Path file = Files.writeString(
                folder.resolve("small.yaml"),
                Experiment.load("ar1")
                        .source()
                        .replace("truth: 0.8", "truth: 0")
                        .replace("truth: 0.6", "truth: 1.2")
                        .replace("truth: 0.5, p", "truth: 0, p")
                        .replaceFirst("(?s)samplers:.*", """
                samplers:
                  nuts-kalman: {draws: 2000, adapt_delta: 0.95}
                  stan-kalman: {warmup: 300, draws: 500}
                  stan-joint: {warmup: 500, draws: 2000, adapt_delta: 0.97}
                  jags: {warmup: 1000, draws: 8000}
                """));
        Result.of("run", file, "--set", "N=12,T=25", "--replicates", 1, "--chains", 2, "--out", folder.resolve("out"))
                .expect(0);
        List<RunRecord> runs = Studies.records(folder.resolve("out"));
        assertEquals(4, runs.size());
        Studies.assertAgree(runs, "nuts-kalman");
        assertTrue(Files.readString(folder.resolve("out/runs.csv")).matches("(?s).*,JAGS \\d.*"));
    }

    @Test
    void eachPeersRevisionIsOfItsOwnPrograms() {
        Samplers samplers = Samplers.installed().with(Peers.all(Samplers.installed(), folder));

        assertEquals(
                4,
                Stream.of("gibbs", "jags", "stan-joint", "stan-kalman")
                        .map(samplers::revision)
                        .distinct()
                        .count());
    }
}
