package org.dsembench.harness.study.run;

import java.util.List;
import org.dsembench.harness.io.text.Numbers;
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

    /** Whether some chain is long enough to summarise. */
    static boolean haveDraws(List<Chain> chains) {
        return usableDraws(chains) > 0;
    }

    /** The chains of whichever attempt has more draws. */
    static List<Chain> fuller(List<Chain> first, List<Chain> second) {
        return usableDraws(first) >= usableDraws(second) ? first : second;
    }

    /** Copies of the chains that are long enough, cut to the shortest of them. One must have {@link #MIN_DRAWS}. */
    static List<Chain> atCommonLength(List<Chain> chains) {
        double longest = chains.stream().mapToInt(Chain::size).max().orElseThrow();
        double shortest = Math.max(MIN_DRAWS, longest / MAX_LENGTH_RATIO);
        List<Chain> kept =
                chains.stream().filter(chain -> chain.size() >= shortest).toList();
        int length = kept.stream().mapToInt(Chain::size).min().orElseThrow();
        int pointInterval = kept.stream().mapToInt(Chain::pointInterval).max().orElseThrow();
        return kept.stream().map(chain -> chain.first(length, pointInterval)).toList();
    }

    /** Says which draws chains {@link #atCommonLength at their common length} hold, for a run with the planned number of chains. */
    static String describe(List<Chain> kept, int planned) {
        return "the first " + Numbers.fixed(kept.get(0).size(), 0) + " draws of "
                + (kept.size() == planned ? "each chain" : "only " + kept.size() + " of its " + planned + " chains");
    }

    private static long usableDraws(List<Chain> chains) {
        return chains.stream()
                .mapToLong(Chain::size)
                .filter(size -> size >= MIN_DRAWS)
                .sum();
    }
}
