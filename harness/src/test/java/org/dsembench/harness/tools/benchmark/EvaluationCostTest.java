package org.dsembench.harness.tools.benchmark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.junit.jupiter.api.Test;

class EvaluationCostTest {
    /** Reports 3 seconds of set-up, then 2 milliseconds for each of 7 evaluations per iteration. */
    private static final class Slow implements Sampler {
        @Override
        public String name() {
            return "slow";
        }

        @Override
        public String description() {
            return "";
        }

        @Override
        public List<Setting> settings() {
            return List.of(Setting.warmup(1), Setting.draws(1));
        }

        @Override
        public Prepared prepare(Problem problem, Settings settings) {
            return chain -> {
                chain.addEvaluations(7L * (settings.warmup() + settings.draws()));
                chain.setOwnTime(new Chain.Time(99, 3 + 0.002 * chain.evaluations()));
            };
        }
    }

    @Test
    void aPeersCostLeavesOutItsSetUp() {
        Experiment experiment = Experiment.load("ar1");
        Scenario scenario = experiment.scenario(
                experiment.conditions(Map.of("N", 2.0, "T", 3.0)).get(0));
        EvaluationCost cost = new EvaluationCost(
                scenario, Generator.simulateWithTruth(scenario, RandomSource.XO_SHI_RO_256_PP.create(1L)), 1);
        assertEquals(2000, cost.measurePeer(new Slow()), 1e-6);
    }
}
