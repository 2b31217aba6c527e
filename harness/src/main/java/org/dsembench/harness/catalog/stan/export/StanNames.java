package org.dsembench.harness.catalog.stan.export;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Hands out identifiers, first come first served. The user's names come first and stay as they are wherever Stan
 * allows. The program's own are written as {@code $word} until the end, when they get identifiers that are still free.
 */
final class StanNames {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$(\\w+)");
    private static final List<String> RESERVED = List.of("""
            for in while repeat until if then else true false target jacobian functions model data parameters quantities
            transformed generated int real complex vector row_vector matrix complex_vector complex_row_vector complex_matrix
            simplex unit_vector ordered positive_ordered cholesky_factor_corr cholesky_factor_cov corr_matrix cov_matrix
            sum_to_zero_vector sum_to_zero_matrix row_stochastic_matrix column_stochastic_matrix array tuple void lower upper
            offset multiplier return break continue print reject fatal_error profile var fvar struct typedef export auto
            extern static""".split("\\s+", -1));

    private final Set<String> taken = new HashSet<>(RESERVED);
    private final Map<String, String> placeholders = new HashMap<>();
    private final String ending;

    /** @param ending the suffix of every identifier that {@link #claim} returns */
    StanNames(String ending) {
        this.ending = ending;
    }

    /** A new identifier that is as close to the preferred name as Stan allows. */
    String claim(String preferredName) {
        String letters = Normalizer.normalize(preferredName, Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "")
                .replaceAll("[\\W_]+", "_")
                .replaceAll("^_|_$", "");
        if (preferredName.matches("[A-Za-z]\\w*") && !preferredName.endsWith("_")) {
            letters = preferredName;
        }
        return reserveUnused((letters.matches("[A-Za-z].*") ? letters : "x" + letters) + ending);
    }

    /** The text with an identifier in the place of each {@code $word}. */
    String resolve(String text) {
        return PLACEHOLDER
                .matcher(text)
                .replaceAll(word -> placeholders.computeIfAbsent(word.group(1), this::reserveUnused));
    }

    /** Any text as a comment on one line. */
    static String comment(String text) {
        return "// " + text.replaceAll("[^ -~]|[$]", "?");
    }

    private String reserveUnused(String stem) {
        String name = stem;
        for (int count = 1; !taken.add(name); count++) {
            name = stem + "_" + (count == 1 && !stem.endsWith("_") ? "" : count);
        }
        return name;
    }
}
