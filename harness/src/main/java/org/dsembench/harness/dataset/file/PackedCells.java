package org.dsembench.harness.dataset.file;

import java.util.ArrayList;
import java.util.List;

/**
 * A list of strings that lie end to end, since a {@code String} for each would take several times the memory. They are
 * kept in blocks, so that growing never needs room for a second copy.
 */
final class PackedCells {
    private static final int BLOCK = 1 << 12;

    private final List<StringBuilder> texts = new ArrayList<>();

    /** For each block, a zero and then where each of its cells ends. */
    private final List<int[]> ends = new ArrayList<>();

    private long size;
    private long characters;

    void add(String cell) {
        int place = (int) (size % BLOCK);
        if (place == 0) {
            texts.add(new StringBuilder());
            ends.add(new int[BLOCK + 1]);
        }
        StringBuilder text = texts.get(texts.size() - 1).append(cell);
        ends.get(ends.size() - 1)[place + 1] = text.length();
        if (place == BLOCK - 1) {
            text.trimToSize();
        }
        size++;
        characters += cell.length();
    }

    String get(long index) {
        int block = (int) (index / BLOCK);
        int place = (int) (index % BLOCK);
        return texts.get(block).substring(ends.get(block)[place], ends.get(block)[place + 1]);
    }

    long size() {
        return size;
    }

    /** The total length of the cells. */
    long characters() {
        return characters;
    }
}
