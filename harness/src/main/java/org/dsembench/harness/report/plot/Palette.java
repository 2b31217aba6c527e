package org.dsembench.harness.report.plot;

import java.awt.Color;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** One colour for each of some names. The first thirteen are told apart under the common kinds of colour blindness. */
public final class Palette {
    /** Okabe and Ito's colours without their yellow, six of Paul Tol's muted ones, and eleven that fill the gaps. */
    private static final List<Integer> COLOURS = List.of(
            0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x333333, 0x882255, 0x999933, 0x332288,
            0x44AA99, 0xAA4499, 0xDDCC77, 0xCC1133, 0x8C510A, 0x7744DD, 0x117733, 0x778899, 0xEE3399, 0x66AA00,
            0x004455, 0xFF8877, 0x9988EE, 0x554400);

    private final Map<String, Integer> slots = new LinkedHashMap<>();

    /** Colours the names in order. */
    public Palette(List<String> names) {
        this(names, names);
    }

    /**
     * Colours the names so that each looks the same from one report to the next.
     *
     * @param usual names that get the colour at their index in this list. Any other name gets one of the remaining
     *     colours, chosen by its hash, or the next free one if that is taken.
     */
    public Palette(Collection<String> names, List<String> usual) {
        int spare = Math.max(1, COLOURS.size() - usual.size());
        names.stream().filter(usual::contains).forEach(name -> slots.put(name, usual.indexOf(name)));
        names.stream().filter(name -> !usual.contains(name)).distinct().sorted().forEach(name -> {
            int hashed = Math.floorMod(name.hashCode(), spare);
            IntStream spareSlots = IntStream.range(0, spare).map(step -> usual.size() + (hashed + step) % spare);
            slots.put(
                    name,
                    IntStream.concat(spareSlots, IntStream.range(0, usual.size()))
                            .filter(slot -> !slots.containsValue(slot))
                            .findFirst()
                            .orElse(usual.size() + hashed));
        });
    }

    public Color colour(String name) {
        return new Color(COLOURS.get(Objects.requireNonNull(slots.get(name), name) % COLOURS.size()));
    }

    /** A legend for some of the names. */
    public Map<String, Color> legend(Collection<String> names) {
        Map<String, Color> legend = new LinkedHashMap<>();
        names.forEach(name -> legend.put(name, colour(name)));
        return legend;
    }

    /** The colour's index in the palette, or 0 if it is not one of the palette's. */
    static int slot(Color colour) {
        return Math.max(0, COLOURS.indexOf(colour.getRGB() & 0xFFFFFF));
    }

    static Color faded(Color colour, int alpha) {
        return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), alpha);
    }
}
