package org.dsembench.harness.study.plan;

import java.util.List;
import java.util.stream.IntStream;
import org.dsembench.harness.study.PlannedRun;

/**
 * One of several disjoint parts of a study.
 *
 * @param index from 1 to {@code count}
 */
public record Shard(int index, int count) {
    /**
     * Deals the runs out like cards, cell by cell. So each shard gets an equal share of each cell, as far as its
     * replicates allow. The shares do not depend on which runs are already stored.
     */
    public List<PlannedRun> of(List<PlannedRun> runs) {
        return IntStream.iterate(index - 1, i -> i < runs.size(), i -> i + count)
                .mapToObj(runs::get)
                .toList();
    }
}
