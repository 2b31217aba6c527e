package org.dsembench.harness.study.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.RunKey;

/**
 * Estimates the time that a study still needs, from its pace so far. Runs count by their size, because a grid usually
 * starts with its smallest conditions. One thread at a time may use it.
 */
public final class TimeLeft {
    private final Map<RunKey, Double> sizeOfRun = new HashMap<>();
    private final int cells;
    private int finished;
    private double sizeLeft;
    private double sizeDone;
    private double firstRoundSize;
    private double firstRoundSeconds;

    /** @param size any positive measure of the work in one run of a cell */
    public TimeLeft(List<PlannedRun> runs, ToDoubleFunction<Cell> size) {
        Map<Cell, Double> sizes = new HashMap<>();
        for (PlannedRun run : runs) {
            double work = sizes.computeIfAbsent(run.cell(), size::applyAsDouble);
            sizeOfRun.put(run.key(), work);
            sizeLeft += work;
        }
        cells = sizes.size();
    }

    /**
     * The seconds left, given that a run has just ended and {@code seconds} have passed since the start. A cell's first run also compiles its
     * code, so the first round is left out of the pace when a second one has ended.
     */
    public double after(RunKey run, double seconds) {
        double work = Objects.requireNonNull(sizeOfRun.get(run));
        sizeLeft -= work;
        sizeDone += work;
        if (++finished == cells) {
            firstRoundSize = sizeDone;
            firstRoundSeconds = seconds;
        }
        return finished >= 2 * cells
                ? sizeLeft * (seconds - firstRoundSeconds) / (sizeDone - firstRoundSize)
                : sizeLeft * seconds / sizeDone;
    }
}
