package org.dsembench.harness.study.run;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import org.dsembench.harness.ReferenceCase;
import org.dsembench.harness.study.Health;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.Test;

class RunDiagnosticsTest {
    private static final Model MODEL = ReferenceCase.load("ar1").model();

    /** Energies that follow an AR(1), whose E-BFMI is 2(1 − ρ). */
    private static Chain chain(double correlation, double paretoK) {
        Chain chain = new Chain(MODEL, 0, 1, 4000, 0, () -> false);
        Random random = new Random(1);
        double[] energy = {0};
        chain.sample(() -> {
            energy[0] = correlation * energy[0] + random.nextGaussian();
            chain.addReported(random.doubles(MODEL.reported().size()).toArray());
            chain.statistic("energy", 1000 + energy[0]);
            chain.statistic("pareto_k", paretoK);
        });
        return chain;
    }

    @Test
    void theWorstChainGivesTheEbfmiAndTheParetoK() {
        Health health = RunDiagnostics.of(MODEL, List.of(chain(0.2, 0.9), chain(0.9, 0.1)), false)
                .health();
        // Four standard errors of 2ρ.
        assertEquals(0.2, health.ebfmi(), 8 * Math.sqrt((1 - 0.81) / 4000));
        assertEquals(0.9, health.paretoK());
    }
}
