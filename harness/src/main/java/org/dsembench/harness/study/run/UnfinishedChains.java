package org.dsembench.harness.study.run;

import java.util.List;
import org.dsembench.samplers.Chain;

/** Brings chains that were stopped at different lengths to one length, which the diagnostics need. */
final class UnfinishedChains {
    /** Fewer draws than this in every chain are not worth summarising. */
    static final int MIN_DRAWS = 10;

    /**
     * A chain is left out if the longest is more than this many times as long, since it would cost the others most of
     * their draws. A stopping rule lengthens chains by no more than this, so after its first test none is left out.
     */
    static final int MAX_LENGTH_RATIO = 4;

    private UnfinishedChains() {}

    /** The length of the longest chain, or 0 if that is too short to summarise. */
    static int longest(List<Chain> chains) {
        return chains.stream()
                .mapToInt(Chain::size)
                .filter(size -> size >= MIN_DRAWS)
                .max()
                .orElse(0);
    }

    /** Copies of the chains that are long enough, cut to the shortest of them. One must have {@link #MIN_DRAWS}. */
    static List<Chain> atCommonLength(List<Chain> chains) {
        double shortest = Math.max(MIN_DRAWS, (double) longest(chains) / MAX_LENGTH_RATIO);
        List<Chain> kept =
                chains.stream().filter(chain -> chain.size() >= shortest).toList();
        int length = kept.stream().mapToInt(Chain::size).min().orElseThrow();
        int pointInterval = kept.stream().mapToInt(Chain::pointInterval).max().orElseThrow();
        return kept.stream().map(chain -> chain.first(length, pointInterval)).toList();
    }
}
