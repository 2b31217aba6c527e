package org.dsembench.harness.io.text;

import java.util.List;
import java.util.Locale;

/** Lists in messages, which stay short however many items there are. */
public final class ShortList {
    private ShortList() {}

    /** Joins the first {@code most} items and counts the rest, as in "a, b, c and 1,200 more". */
    public static String of(List<String> items, int most, String separator) {
        return String.join(separator, items.subList(0, Math.min(most, items.size())))
                + (items.size() > most ? String.format(Locale.ROOT, " and %,d more", items.size() - most) : "");
    }
}
