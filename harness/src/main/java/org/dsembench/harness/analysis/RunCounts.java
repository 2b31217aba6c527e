package org.dsembench.harness.analysis;

import java.util.Collection;

/**
 * The numbers of planned runs that ended in each way.
 *
 * @param missing the runs that have no result yet
 * @param unconverged the runs among {@code ok} whose R-hat is not under 1.01
 */
public record RunCounts(long ok, long failed, long timeout, long missing, long unconverged) {

    public static RunCounts of(Collection<CellRuns> cells) {
        return cells.stream().map(CellRuns::counts).reduce(new RunCounts(0, 0, 0, 0, 0), RunCounts::plus);
    }

    public RunCounts plus(RunCounts other) {
        return new RunCounts(
                ok + other.ok,
                failed + other.failed,
                timeout + other.timeout,
                missing + other.missing,
                unconverged + other.unconverged);
    }

    public long ended() {
        return ok + failed + timeout;
    }
}
