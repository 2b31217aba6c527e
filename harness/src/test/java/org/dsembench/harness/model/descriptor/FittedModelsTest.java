package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.dsembench.harness.io.InputException;
import org.junit.jupiter.api.Test;

class FittedModelsTest {
    private static final String MODEL = """
            design: {N: 3, T: 4}
            parameters:
              a, b, c: {prior: "normal(0, 1)", truth: [1, 2, 3], participants: {sd: 1}}
            within: ["y1 ~ normal(a + b * t + c * t^2, 1)"]
            fitted:
              other: %s
            """;

    private static Scenario fitted(String descriptor) {
        Experiment experiment = Experiment.parse("m", "m.yaml", descriptor);
        return experiment.scenario(
                experiment.fittedUnder(experiment.conditions(Map.of()).get(0)).get(0));
    }

    @Test
    void oneOfSeveralNamesInAnEntryIsRemovedAlone() {
        String change = "{parameters: {b: null}, within: [\"y1 ~ normal(a + c * t^2, 1)\"]}";
        assertEquals(Map.of("a", 1.0, "c", 3.0), fitted(MODEL.formatted(change)).truths());
    }

    @Test
    void oneOfSeveralNamesInAnEntryIsReplacedAloneAndKeepsItsPlace() {
        Scenario scenario = fitted(MODEL.formatted("{parameters: {b: {prior: \"uniform(0, 9)\"}}}"));
        assertEquals(
                List.of("a", "b", "c"),
                scenario.model().parameters().stream()
                        .map(parameter -> parameter.name())
                        .toList());
        assertEquals(9, scenario.model().parameters().get(1).prior().upper());
        assertEquals(Map.of("a", 1.0, "b", 2.0, "c", 3.0), scenario.truths());
    }

    @Test
    void aNameBesideIndexedOnesIsRefusedWithTheRemedy() {
        String descriptor = MODEL.formatted("{parameters: {c: null}}").replace("a, b, c:", "a[1:2], c:");
        InputException refusal = assertThrows(InputException.class, () -> fitted(descriptor));
        assertTrue(refusal.getMessage().contains("give it an entry of its own"), refusal.getMessage());
    }
}
