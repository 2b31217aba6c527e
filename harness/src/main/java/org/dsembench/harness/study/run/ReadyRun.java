package org.dsembench.harness.study.run;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.dsembench.harness.model.descriptor.DerivedQuantities;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.RunKey;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;

/**
 * One run, ready for the {@link Scheduler}. A {@link Workload} makes it.
 *
 * @param revision a digest of the sampler's code
 * @param seed the master seed
 * @param task is asked once, on a worker and off the clock
 * @param truths by reported name; empty for real data
 * @param keptPoints as in {@link Chain}
 * @param bytes the heap that the run needs, from {@link Memory#of}
 */
public record ReadyRun(
        PlannedRun run,
        Sampler sampler,
        String revision,
        long seed,
        Supplier<Posed> task,
        Map<String, Double> truths,
        int keptPoints,
        long bytes) {
    /** A problem, with the participants' true values by parameter where they are known, and what to derive. */
    public record Posed(Problem problem, Map<String, double[]> personTruths, DerivedQuantities derived) {}

    public RunKey key() {
        return run.key();
    }

    public Cell cell() {
        return run.cell();
    }

    /** The cell's settings at some length. */
    Settings settings(int draws) {
        Map<String, Double> values = new HashMap<>(cell().settings());
        values.put("draws", (double) draws);
        return Settings.of(sampler, values);
    }
}
