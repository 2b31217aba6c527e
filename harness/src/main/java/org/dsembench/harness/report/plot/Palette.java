package org.dsembench.harness.report.plot;

import java.awt.Color;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** One colour for each of some names, told apart under the common kinds of colour blindness. */
public final class Palette {
    /** Okabe and Ito's colours without their yellow, then six of Paul Tol's muted ones. */
    private static final int[] COLOURS = {
        0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x333333, 0x882255, 0x999933, 0x332288, 0x44AA99,
        0xAA4499, 0xDDCC77
    };

    private final Map<String, Integer> slots = new LinkedHashMap<>();

    /**
     * Colours the names in order.
     *
     * @param usual names that keep the colour of their place in this list, whichever others are present
     */
    public Palette(Collection<String> names, List<String> usual) {
        Set<Integer> taken = names.stream().map(usual::indexOf).collect(Collectors.toCollection(HashSet::new));
        int next = 0;
        for (String name : names) {
            while (taken.contains(next)) {
                next++;
            }
            int slot = usual.contains(name) ? usual.indexOf(name) : next;
            slots.put(name, slot);
            taken.add(slot);
        }
    }

    public Color colour(String name) {
        return new Color(COLOURS[Objects.requireNonNull(slots.get(name), name) % COLOURS.length]);
    }

    /** A legend for some of the names. */
    public Map<String, Color> legend(Collection<String> names) {
        Map<String, Color> legend = new LinkedHashMap<>();
        names.forEach(name -> legend.put(name, colour(name)));
        return legend;
    }

    static Color faded(Color colour, int alpha) {
        return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), alpha);
    }
}
