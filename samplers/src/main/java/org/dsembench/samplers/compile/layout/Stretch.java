package org.dsembench.samplers.compile.layout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dsembench.samplers.compile.jvm.Kernel;

/**
 * Successive occasions that one kernel serves.
 *
 * @param kernel takes {@code steps} occasions in each of its passes
 */
public record Stretch(Kernel kernel, int start, int steps, int passes) {
    /** The most steps in a pass. Every other choice of {@link #unrollFor} divides it. */
    public static final int LONGEST_PASS = 4;

    /**
     * A step with up to this many values is unrolled four times, and one with up to the next limit twice. More would
     * not fit one method.
     */
    private static final int SMALL_STEP = 60;

    private static final int MEDIUM_STEP = 200;

    /** Makes the kernel for {@code steps} successive occasions of one kind. */
    @FunctionalInterface
    public interface Builder<K> {
        Kernel build(K kind, int steps);
    }

    /** Covers all occasions. A long run of one kind is taken {@code unroll} at a time. */
    public static <K> List<Stretch> cover(List<K> kinds, int unroll, Builder<K> builder) {
        Map<List<Object>, Kernel> kernels = new HashMap<>();
        List<Stretch> stretches = new ArrayList<>();
        for (int start = 0; start < kinds.size(); ) {
            K kind = kinds.get(start);
            int run = 1;
            while (start + run < kinds.size() && kinds.get(start + run).equals(kind)) {
                run++;
            }
            int steps = run >= 2 * unroll ? unroll : 1;
            Kernel kernel = kernels.computeIfAbsent(List.of(kind, steps), unused -> builder.build(kind, steps));
            stretches.add(new Stretch(kernel, start, steps, run / steps));
            start += run / steps * steps;
        }
        return stretches;
    }

    /**
     * Chooses how far to unroll a loop whose step has {@code size} values. Unrolled steps share their loads and their
     * accumulators' stores.
     */
    public static int unrollFor(int size) {
        return size <= SMALL_STEP ? LONGEST_PASS : size <= MEDIUM_STEP ? 2 : 1;
    }

    /** The passes needed to reach the end of a series of this length. */
    public int passesWithin(int length) {
        return Math.max(0, Math.min(passes, (length - start + steps - 1) / steps));
    }
}
