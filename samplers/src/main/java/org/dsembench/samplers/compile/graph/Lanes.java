package org.dsembench.samplers.compile.graph;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The layout of kernel memory, and the vector instructions that this JVM can use. A <em>lane</em> is one element of a
 * vector, and usually holds one participant. A <em>slot</em> is one value for each of {@link #WIDTH} lanes, and the
 * participants in those lanes are a <em>group</em>.
 *
 * <p>Narrower hardware takes a slot's lanes in turns, so that every vector width, and scalar code, gives the same bits.
 */
public final class Lanes {
    /** The number of lanes in a slot. */
    public static final int WIDTH = 8;

    /** The first element of a {@code double[]} on a cache line's boundary, given -XX:ObjectAlignmentInBytes=64. */
    public static final int ORIGIN = 6;

    private static final Logger LOG = LoggerFactory.getLogger(Lanes.class);

    /**
     * Whether the processor has a fused multiply-add. Without it, {@link Math#fma} falls back on BigDecimal and is very
     * slow.
     */
    public static final boolean FUSED = !option("UseFMA").equals("false");

    private static final int HARDWARE = "false".equals(System.getProperty("dsembench.vector"))
            ? scalar("-Ddsembench.vector=false is set")
            : widest();

    private Lanes() {}

    /** The width of the vectors in use, or 0 for scalar code. */
    public static int vectorBits() {
        return HARDWARE == 1 ? 0 : HARDWARE * Double.SIZE;
    }

    /** The instructions in use, in words. */
    public static String describe() {
        return HARDWARE == 1 ? "scalar" : vectorBits() + "-bit vectors";
    }

    /** How many lanes one instruction takes: 1, 2, 4 or 8. */
    public static int perInstruction() {
        return HARDWARE;
    }

    /** The number of slots that a number of lanes needs. */
    public static int slotsFor(int lanes) {
        return (lanes + WIDTH - 1) / WIDTH;
    }

    /** Rounds a number of participants or timepoints up to whole groups. */
    public static long paddedCount(int units) {
        return (units + WIDTH - 1L) / WIDTH * WIDTH;
    }

    /** Where a unit's value lies, from the base of memory that holds groups of lanes {@code stride} apart. */
    public static int index(int unit, int slot, int stride) {
        return unit / WIDTH * stride + slot * WIDTH + unit % WIDTH;
    }

    /** Zeroed memory with {@code size} elements from {@link #ORIGIN} on. */
    public static double[] allocate(long size) {
        return new double[Math.toIntExact(ORIGIN + size)];
    }

    /** Pads a stride to an odd number of slots, so that successive groups fall into different cache sets. */
    public static int paddedStride(int size) {
        return (slotsFor(size) | 1) * WIDTH;
    }

    /** The sum of a slot's lanes, in a fixed order. */
    public static double sum(double[] memory, int at) {
        return ((memory[at] + memory[at + 1]) + (memory[at + 2] + memory[at + 3]))
                + ((memory[at + 4] + memory[at + 5]) + (memory[at + 6] + memory[at + 7]));
    }

    /** The sum of {@code count} successive elements, in a fixed order. */
    public static double sum(double[] memory, int from, int count) {
        double sum = 0;
        int at = from;
        for (; at + WIDTH <= from + count; at += WIDTH) {
            sum += sum(memory, at);
        }
        for (; at < from + count; at++) {
            sum += memory[at];
        }
        return sum;
    }

    /** The most lanes that this JVM can take in one instruction. */
    public static int widest() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return scalar("Java was started without --add-modules=jdk.incubator.vector");
        }
        if (!option("TieredStopAtLevel").equals("4") || option("UseCompiler").equals("false")) {
            return scalar("HotSpot's optimising compiler is not in use");
        }
        if (option("UseAVX").matches("[01]")) {
            return scalar("the processor lacks AVX2");
        }
        try {
            Object species = Class.forName("jdk.incubator.vector.DoubleVector")
                    .getField("SPECIES_PREFERRED")
                    .get(null);
            Object length = Class.forName("jdk.incubator.vector.VectorSpecies")
                    .getMethod("length")
                    .invoke(species);
            return Math.min(WIDTH, Integer.highestOneBit((Integer) length));
        } catch (ReflectiveOperationException e) {
            return scalar("the Vector API has changed: " + e);
        }
    }

    private static int scalar(String reason) {
        LOG.warn("Using scalar code, which is several times slower than vector code, because {}", reason);
        return 1;
    }

    /** A HotSpot option's value, or nothing where this JVM has no such option. */
    private static String option(String name) {
        try {
            HotSpotDiagnosticMXBean options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return options == null ? "" : options.getVMOption(name).getValue();
        } catch (IllegalArgumentException e) {
            return "";
        }
    }
}
