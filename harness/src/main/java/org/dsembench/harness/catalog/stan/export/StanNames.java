package org.dsembench.harness.catalog.stan.export;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Hands out identifiers, first come first served. The user's names come first and stay as they are wherever Stan allows.
 * The program's own are written as {@code $word} until the end, when they take what is left.
 */
final class StanNames {
    private static final Pattern OWN = Pattern.compile("\\$(\\w+)");
    private static final List<String> RESERVED = List.of("""
            for in while repeat until if then else true false target jacobian functions model data parameters quantities
            transformed generated int real complex vector row_vector matrix complex_vector complex_row_vector complex_matrix
            simplex unit_vector ordered positive_ordered cholesky_factor_corr cholesky_factor_cov corr_matrix cov_matrix
            sum_to_zero_vector sum_to_zero_matrix row_stochastic_matrix column_stochastic_matrix array tuple void lower upper
            offset multiplier return break continue print reject fatal_error profile var fvar struct typedef export auto
            extern static""".split("\\s+", -1));

    private final Set<String> taken = new HashSet<>(RESERVED);
    private final Map<String, String> own = new HashMap<>();
    private final String ending;

    /** The ending is added to every name that is claimed. */
    StanNames(String ending) {
        this.ending = ending;
    }

    /** A new identifier that is as like the wish as it can be. */
    String claim(String wish) {
        String letters = Normalizer.normalize(wish, Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "")
                .replaceAll("[\\W_]+", "_")
                .replaceAll("^_|_$", "");
        if (wish.matches("[A-Za-z]\\w*") && !wish.endsWith("_")) {
            letters = wish;
        }
        return free((letters.matches("[A-Za-z].*") ? letters : "x" + letters) + ending);
    }

    /** The text with an identifier in the place of each {@code $word}. */
    String resolve(String text) {
        return OWN.matcher(text).replaceAll(word -> own.computeIfAbsent(word.group(1), this::free));
    }

    /** Any text as a comment on one line. */
    static String comment(String text) {
        return "// " + text.replaceAll("[^ -~]|[$]", "?");
    }

    private String free(String stem) {
        String name = stem;
        for (int count = 1; !taken.add(name); count++) {
            name = stem + "_" + (count == 1 && !stem.endsWith("_") ? "" : count);
        }
        return name;
    }
}
