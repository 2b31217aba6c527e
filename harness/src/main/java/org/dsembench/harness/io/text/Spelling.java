package org.dsembench.harness.io.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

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

    /** The number of insertions, deletions, replacements and swaps of neighbours. */
    private static int distance(String first, String second) {
        char[] a = first.toLowerCase(Locale.ROOT).toCharArray();
        char[] b = second.toLowerCase(Locale.ROOT).toCharArray();
        int[][] d = new int[a.length + 1][b.length + 1];
        for (int i = 0; i <= a.length; i++) {
            for (int j = 0; j <= b.length; j++) {
                if (i == 0 || j == 0) {
                    d[i][j] = i + j;
                    continue;
                }
                int replace = d[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                d[i][j] = Math.min(replace, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                    d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
                }
            }
        }
        return d[a.length][b.length];
    }
}
