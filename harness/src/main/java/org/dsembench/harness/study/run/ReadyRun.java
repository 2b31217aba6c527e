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
 * @param input makes the data and the problem. It is called once, on a worker thread, and is not timed.
 * @param truths the true value of each reported quantity, by name; empty for real data
 * @param keptPoints the number of draws that each {@link Chain} keeps with each person's effects
 * @param bytes the heap that the run needs, from {@link Memory#of}
 */
public record ReadyRun(
        PlannedRun run,
        Sampler sampler,
        String revision,
        long seed,
        Supplier<Input> input,
        Map<String, Double> truths,
        int keptPoints,
        long bytes) {
    /** A problem, with the participants' true values by parameter where they are known, and the derived quantities. */
    public record Input(Problem problem, Map<String, double[]> personTruths, DerivedQuantities derived) {}

    public RunKey key() {
        return run.key();
    }

    public Cell cell() {
        return run.cell();
    }

    /** The cell's settings, with the given number of draws. */
    Settings settings(int draws) {
        Map<String, Double> values = new HashMap<>(cell().settings());
        values.put("draws", (double) draws);
        return Settings.of(sampler, values);
    }
}
