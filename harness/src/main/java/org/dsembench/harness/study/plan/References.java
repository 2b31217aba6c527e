package org.dsembench.harness.study.plan;

import java.util.List;
import java.util.Map;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.Stopping;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;

/**
 * The runs that give each dataset a reference posterior. They follow posteriordb's rule, and no option or descriptor
 * changes their settings.
 */
final class References {
    private static final int CHAINS = 4;

    /** The target acceptance. It is high, since a reference with a divergence is not used. */
    private static final double ACCEPTANCE = 0.9;

    /** The ESS of the confirming run: a tenth of the reference's, and enough to show an error that would change a score. */
    private static final double CONFIRMING_ESS = 1000;

    private References() {}

    /** The reference, and the second algorithm that confirms it. */
    static List<Cell> cells(Scenario scenario, Samplers samplers, int replicates) {
        return List.of(
                cell(
                        scenario,
                        Role.REFERENCE,
                        samplers.get(BuiltInSamplers.recommended()),
                        Role.REFERENCE_ESS,
                        replicates),
                cell(
                        scenario,
                        Role.CONFIRMATION,
                        samplers.get(BuiltInSamplers.mostTrusted()),
                        CONFIRMING_ESS,
                        replicates));
    }

    private static Cell cell(Scenario scenario, Role role, Sampler sampler, double ess, int replicates) {
        sampler.refusal(scenario.model()).ifPresent(reason -> {
            throw new InputException("--reference: " + sampler.name() + " cannot fit "
                    + scenario.experiment().file() + ": " + reason);
        });
        Settings settings = Settings.of(sampler, Map.of("draws", ess / CHAINS, "adapt_delta", ACCEPTANCE));
        return new Cell(
                scenario.experiment().name(),
                scenario.condition(),
                role.label(),
                sampler.name(),
                settings.asMap(),
                false,
                CHAINS,
                replicates,
                role,
                new Stopping(Stopping.Measure.ESS, ess),
                role.label());
    }
}
