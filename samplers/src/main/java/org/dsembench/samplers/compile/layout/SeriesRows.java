package org.dsembench.samplers.compile.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.dsembench.samplers.model.Dataset;

/**
 * The occasions that the filter has to visit, packed into rows. Lanes of one row may then be on different occasions, but
 * always in the same regime.
 *
 * <p>An occasion with responses is <em>counted</em> unless cross-products already cover it. The filter reaches it from the
 * start of its series, or from complete occasions that fix the state. It jumps over empty occasions if most are empty.
 */
public final class SeriesRows {
    /** Stands for the occasion of a row that a participant does not need. */
    public static final int NONE = -1;

    /**
     * A row with a jump costs more than two rows without, so jumps pay where fewer than one occasion in this many is
     * answered.
     */
    private static final int SPARSITY_RATIO = 3;

    private final Dataset data;
    private final int opening;
    private final List<Integer> typicalOccasions = new ArrayList<>();
    private final BitSet[] counted;
    private final BitSet[] needed;
    private final boolean jumps;
    private final int[][] occasions;

    /**
     * Chooses the rows.
     *
     * @param opening the occasions after a start that come before the last regime; every lane takes them together
     * @param covered each participant's occasions that cross-products cover
     * @param window the number of successive complete occasions that fix the state, or more than the grid has if no
     *     number does
     * @param mayJump whether the filter can jump over empty occasions
     */
    public SeriesRows(Dataset data, int opening, IntFunction<BitSet> covered, int window, boolean mayJump) {
        this.data = data;
        this.opening = opening;
        counted = new BitSet[data.participants()];
        needed = new BitSet[counted.length];
        long answered = 0;
        long visited = 0;
        for (int person = 0; person < counted.length; person++) {
            counted[person] = answered(person);
            counted[person].andNot(covered.apply(person));
            needed[person] = neededOccasions(person, window);
            visited += needed[person].cardinality();
            BitSet kept = answered(person);
            kept.and(needed[person]);
            answered += kept.cardinality();
        }
        jumps = mayJump && isSparse(answered, visited);
        occasions = new int[counted.length][0];
        int start = 0;
        for (int t = 1; t <= data.occasions(); t++) {
            if (t == data.occasions() || data.position(t) == 0) {
                pack(start, t);
                start = t;
            }
        }
    }

    /** Whether a grid is empty enough for jumps to pay. */
    static boolean isSparse(long answered, long occasions) {
        return SPARSITY_RATIO * answered < occasions;
    }

    public boolean jumps() {
        return jumps;
    }

    public int count() {
        return typicalOccasions.size();
    }

    /** An occasion that is in the same regime as every participant's occasion in a row. */
    public int typicalOccasion(int row) {
        return typicalOccasions.get(row);
    }

    /** The occasion in a participant's row, or {@link #NONE}. */
    int occasion(int person, int row) {
        return row < occasions[person].length ? occasions[person][row] : NONE;
    }

    /** Whether a row's responses add to the likelihood, rather than only fix the state. */
    public boolean isCounted(int person, int row) {
        return occasion(person, row) != NONE && counted[person].get(occasion(person, row));
    }

    /** The number of rows up to a participant's last counted one. */
    int length(int person) {
        int length = Math.min(count(), occasions[person].length);
        while (length > 0 && !isCounted(person, length - 1)) {
            length--;
        }
        return length;
    }

    /** The number of empty occasions to jump over before a row. */
    public int skipped(int person, int row) {
        int occasion = occasion(person, row);
        int t = occasion;
        while (t > 0
                && data.position(t) > opening
                && needed[person].get(t - 1)
                && data.responsesAt(person, t - 1) == 0) {
            t--;
        }
        return jumps ? occasion - t : 0;
    }

    private BitSet answered(int person) {
        BitSet answered = new BitSet();
        for (int t = 0; t < data.length(person); t++) {
            answered.set(t, data.responsesAt(person, t) > 0);
        }
        return answered;
    }

    /** The counted occasions, and those before each as far back as the filter must start. */
    private BitSet neededOccasions(int person, int window) {
        BitSet leading = new BitSet();
        int completeWanted = 0;
        for (int t = data.length(person) - 1; t >= 0; t--) {
            boolean isCounted = counted[person].get(t);
            if (isCounted || completeWanted > 0) {
                leading.set(t);
                completeWanted =
                        !isCounted && data.responsesAt(person, t) == data.indicators() ? completeWanted - 1 : window;
            }
            completeWanted = data.position(t) == 0 ? 0 : completeWanted;
        }
        return leading;
    }

    /** Adds the rows for the occasions from one start up to the next. */
    private void pack(int from, int to) {
        int first = count();
        int endOfOpening = Math.min(from + opening, to);
        for (int person = 0; person < occasions.length; person++) {
            int row = first;
            int end = needed[person].previousSetBit(to - 1) + 1;
            for (int t = from; t < end; t++) {
                if (t < endOfOpening || (needed[person].get(t) && (!jumps || data.responsesAt(person, t) > 0))) {
                    place(person, row++, t);
                }
            }
            while (count() < row) {
                typicalOccasions.add(from + Math.min(count() - first, opening));
            }
        }
    }

    private void place(int person, int row, int occasion) {
        int room = occasions[person].length;
        if (row >= room) {
            occasions[person] = Arrays.copyOf(occasions[person], 2 * row + 1);
            Arrays.fill(occasions[person], room, 2 * row + 1, NONE);
        }
        occasions[person][row] = occasion;
    }
}
