package org.dsembench.harness.io.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Finds what a user probably meant to type. */
public final class Spelling {
    private static final int LONGEST_WORD = 100;

    private Spelling() {}

    /** The valid word that is the fewest edits away, whatever the letter case, if any is close. */
    public static Optional<String> nearest(String word, Collection<String> valid) {
        if (word.length() > LONGEST_WORD) {
            return Optional.empty();
        }
        int allowed = Math.max(1, (word.length() + 1) / 3);
        return valid.stream()
                .filter(other -> Math.abs(other.length() - word.length()) <= allowed)
                .min(Comparator.comparingInt(other -> distance(word, other)))
                .filter(other -> distance(word, other) <= allowed);
    }

    /** A sentence to append to a message, such as {@code " Did you mean 'phi'?"}, or nothing. */
    public static String hint(String word, Collection<String> valid) {
        return nearest(word, valid)
                .map(other -> " Did you mean '" + other + "'?")
                .orElse("");
    }

    /** The number of insertions, deletions, replacements and swaps of neighbours that turn one word into the other. */
    private static int distance(String first, String second) {
        return new DamerauLevenshteinDistance().apply(first.toLowerCase(Locale.ROOT), second.toLowerCase(Locale.ROOT));
    }
}
