package org.dsembench.harness.io.text;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Orders ids as people would: 2 before 10, and P2 before P10. It depends on no locale. */
public final class NaturalOrder {
    private static final Pattern DIGITS = Pattern.compile("0*(\\d+)");

    private NaturalOrder() {}

    public static List<String> sorted(Collection<String> labels) {
        Map<String, String> keys = new HashMap<>();
        labels.forEach(label -> keys.put(label, key(label)));
        return keys.entrySet().stream()
                .sorted(Map.Entry.<String, String>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The sort key, which is equal for labels that differ only in letter case, leading zeros or a final ".0". */
    public static String key(String label) {
        return DIGITS.matcher(label.toLowerCase(Locale.ROOT).replaceFirst("(?<=\\d)[.,]0++$", ""))
                .replaceAll(NaturalOrder::withLength);
    }

    /** Puts its length before a run of digits, so that a longer number sorts after a shorter one. */
    private static String withLength(MatchResult digits) {
        return String.format(Locale.ROOT, "%08d%s", digits.group(1).length(), digits.group(1));
    }
}
