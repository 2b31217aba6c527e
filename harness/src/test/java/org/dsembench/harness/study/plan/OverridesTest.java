package org.dsembench.harness.study.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Stopping;
import org.junit.jupiter.api.Test;

class OverridesTest {
    private static final Samplers SAMPLERS = Samplers.installed();
    private static final Experiment AR1 = Experiment.load("ar1");

    private static Cell fitted(Experiment experiment, String sampler, Overrides overrides) {
        Scenario scenario = experiment.scenario(experiment.conditions(Map.of()).get(0));
        Cell cell = overrides.cells(scenario, List.of(sampler), SAMPLERS, 1).get(0);
        return overrides.withDefaultLength(cell, scenario, SAMPLERS);
    }

    @Test
    void aFitWithoutAStatedLengthSamplesUntilItIsReliable() {
        Cell cell = fitted(AR1, "nuts-adaptive", Overrides.ofChains(2, 500, null));
        assertEquals(Stopping.UNTIL_RELIABLE, cell.stopping());
        assertEquals(600, cell.draws());
    }

    @Test
    void everyWayToStateALengthFixesIt() {
        List<Tuning> tunedDraws = List.of(Tuning.of("nuts-adaptive", "draws", List.of(70.0)));
        List.of(
                        fitted(AR1, "nuts-adaptive", Overrides.ofChains(null, null, 70)),
                        fitted(AR1, "nuts-adaptive", new Overrides(null, null, null, 2, Stopping.FIXED, List.of())),
                        fitted(AR1, "nuts-adaptive", new Overrides(null, null, null, 1, Stopping.FIXED, tunedDraws)),
                        fitted(AR1.quick(), "nuts-adaptive", Overrides.NONE),
                        fitted(AR1, "nuts-kalman", Overrides.NONE),
                        fitted(AR1, "gibbs-glm", Overrides.NONE),
                        fitted(AR1, "pathfinder", Overrides.NONE))
                .forEach(cell -> assertEquals(Stopping.FIXED, cell.stopping(), cell.toString()));
    }
}
