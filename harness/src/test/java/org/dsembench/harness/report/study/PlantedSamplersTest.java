package org.dsembench.harness.report.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.report.page.Outputs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Wrong samplers with a perfect ESS, through the runner, the store and the report. */
class PlantedSamplersTest {
    /** Only the sum of a and b is well determined, so a mean-field approximation is far too narrow. */
    private static final String RIDGE = """
            title: A ridge
            design: {N: 3, T: 4}
            chains: 4
            parameters:
              a: {prior: "normal(0, 1)", truth: 0.5, participants: {prior: "half_normal(0, 0.2)", truth: 0.2}}
              b: {prior: "normal(0, 1)", truth: 0.5}
            indicators: [y1]
            between:
              - y1 = a
            within:
              - y1 ~ normal(b, 1)
            """;

    @TempDir
    Path folder;

    @Tag("slow")
    @Test
    void eachFaultDisagreesAndNoneWinsWithOrWithoutReferences() throws Exception {
        for (boolean reference : List.of(false, true)) {
            PlantedSampler.study(
                    folder,
                    Experiment.parse("ridge", "ridge.yaml", RIDGE),
                    Map.of(),
                    List.of("nuts-adaptive"),
                    PlantedSampler.all(),
                    2,
                    reference);
            String text = StudyReport.write(folder);

            List<Map<String, String>> runs = Outputs.csv(folder.resolve("runs.csv"));
            assertEquals(2 * (1 + PlantedSampler.Fault.values().length), runs.size());
            for (Map<String, String> run : runs) {
                boolean exact = List.of("control", "nuts-adaptive").contains(run.get("sampler"));
                assertEquals(exact ? "agrees" : "disagrees", run.get("verdict"), run.toString());
                assertEquals(reference ? "reference" : "nuts-adaptive", run.get("judged_against"));
                assertEquals(!reference, run.get("error").equals("NA"));
                assertEquals(reference && !exact, run.get("seconds_to_accuracy").equals("Inf"), run.toString());
            }
            assertEquals(
                    List.of("control", "nuts-adaptive"),
                    Outputs.csv(folder.resolve("tables/ranking.csv")).stream()
                            .filter(row -> !row.get("rank").isEmpty())
                            .map(row -> row.get("sampler"))
                            .sorted()
                            .toList());
            assertTrue(text.contains("shifted (the mean of b is 0."), text);
            assertTrue(Files.readString(folder.resolve("figures/overview.svg")).contains("disagrees"));
        }
        assertEquals(2 * 3, Outputs.csv(folder.resolve("references.csv")).size());
        assertTrue(Outputs.figureText(folder).contains("Error against evaluations"));
    }
}
