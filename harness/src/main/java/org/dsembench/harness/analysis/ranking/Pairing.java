package org.dsembench.harness.analysis.ranking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.samplers.BuiltInSamplers;

/** Two samplers under one condition, compared on the datasets that both finished. */
public record Pairing(CellRuns first, CellRuns second) {
    /** With more samplers than this, as in a pilot, each is paired only with the first, and those that are not built in with each other. */
    private static final int MAX_IN_ALL_PAIRS = 6;

    private record Pair(JudgedRun first, JudgedRun second) {}

    public static List<Pairing> among(List<CellRuns> cells) {
        List<Pairing> pairings = new ArrayList<>();
        for (int i = 0; i < cells.size(); i++) {
            for (int j = i + 1; j < cells.size(); j++) {
                Pairing pairing = new Pairing(cells.get(i), cells.get(j));
                if (i == 0 || cells.size() <= MAX_IN_ALL_PAIRS || pairing.isOfAddedSamplers()) {
                    pairings.add(pairing);
                }
            }
        }
        return pairings;
    }

    /** Whether the two run different code, and neither is built in, as with two versions of a plug-in. */
    private boolean isOfAddedSamplers() {
        List<String> algorithms =
                List.of(first.plan().algorithm(), second.plan().algorithm());
        return !algorithms.get(0).equals(algorithms.get(1))
                && Collections.disjoint(algorithms, BuiltInSamplers.names());
    }

    /** The first sampler's value divided by the second's, for each dataset. */
    public NumberSample ratios(ToDoubleFunction<JudgedRun> value) {
        return new NumberSample(
                pairs().mapToDouble(pair -> value.applyAsDouble(pair.first) / value.applyAsDouble(pair.second)));
    }

    /** Both samplers' runs on the datasets that they share. */
    public Stream<JudgedRun> runs() {
        return pairs().flatMap(pair -> Stream.of(pair.first, pair.second));
    }

    /** The number of replicates that both samplers finished on different data, and that are therefore not paired. */
    public long withOtherData() {
        return replicates().count() - pairs().count();
    }

    /** The number of pairs that ran on two different machines, so that their times cannot be compared. */
    public long acrossMachines() {
        return pairs().filter(pair -> !pair.first
                        .stored()
                        .machine()
                        .equals(pair.second.stored().machine()))
                .count();
    }

    public RunCounts counts() {
        return first.counts().plus(second.counts());
    }

    public boolean unreliable() {
        return runs().anyMatch(JudgedRun::unconverged);
    }

    /** Whether either sampler disagrees with the reference or the baseline. */
    public boolean disagrees() {
        return first.disagrees() || second.disagrees();
    }

    private Stream<Pair> pairs() {
        return replicates().filter(pair -> pair.first.hasSameDataAs(pair.second));
    }

    private Stream<Pair> replicates() {
        return first.finished().stream()
                .flatMap(run -> second.finished(run.replicate()).map(other -> new Pair(run, other)).stream());
    }
}
