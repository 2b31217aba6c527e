package org.dsembench.harness.analysis;

import java.util.Collection;

/**
 * How some planned runs ended.
 *
 * @param missing those that have no result yet
 * @param unconverged those among {@code ok} whose R-hat is not under 1.01
 */
public record RunCounts(long ok, long failed, long timeout, long missing, long unconverged) {

    public static RunCounts of(Collection<CellRuns> cells) {
        return cells.stream().map(CellRuns::tally).reduce(new RunCounts(0, 0, 0, 0, 0), RunCounts::plus);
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
