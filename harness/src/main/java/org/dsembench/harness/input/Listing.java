package org.dsembench.harness.input;

import java.util.List;
import java.util.Locale;

/** Lists in messages, which stay short however many items there are. */
public final class Listing {
    private Listing() {}

    /** Such as "a, b, c and 1,200 more". */
    public static String of(List<String> items, int most, String separator) {
        return String.join(separator, items.subList(0, Math.min(most, items.size())))
                + (items.size() > most ? String.format(Locale.ROOT, " and %,d more", items.size() - most) : "");
    }
}
