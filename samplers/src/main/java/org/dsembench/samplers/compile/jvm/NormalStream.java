package org.dsembench.samplers.compile.jvm;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.compile.graph.Elementary;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;
import org.dsembench.samplers.compile.graph.Region;

/**
 * Standard normal numbers in bulk: one xoshiro256+ generator per lane (Blackman and Vigna 2021) and the Box–Muller
 * transform, which has no branches. One thread uses a stream.
 */
public final class NormalStream {
    /** The count of numbers that one pass generates. */
    public static final int BATCH = 2 * Lanes.WIDTH;

    private static final Graph GRAPH = new Graph();
    private static final Region STATE = GRAPH.region();
    private static final Region OUTPUT = GRAPH.region();
    private static final Kernel KERNEL = compile();

    private final Frame frame = new Frame(GRAPH);

    /** A stream seeded from another generator. */
    public NormalStream(UniformRandomProvider seeds) {
        double[] state = frame.allocate(STATE, 1).memory;
        Arrays.setAll(state, k -> Double.longBitsToDouble(seeds.nextLong()));
        frame.seek(STATE, 0, 0);
    }

    public static Kernel kernel() {
        return KERNEL;
    }

    /** Overwrites at least the first {@code count} elements: a whole number of batches. */
    public void fill(LaneArray memory, int count) {
        frame.bind(OUTPUT, memory, BATCH);
        KERNEL.run(frame, (count + BATCH - 1) / BATCH);
    }

    private static Kernel compile() {
        Node[] slots = Stream.generate(STATE::allocate).limit(4).toArray(Node[]::new);
        Node[] state = slots.clone();
        Node radius = GRAPH.constant(2).minus(next(state)).log().times(-2).sqrt();
        // A quarter of the angle is within ±π/4, where short series reach full precision.
        Node quarter = next(state).plus(-1.5).times(Math.PI / 2);
        double[] sines = new double[8];
        double[] cosines = new double[9];
        double term = 1;
        for (int n = 0; n < 17; n++) {
            (n % 2 == 0 ? cosines : sines)[n / 2] = n % 4 < 2 ? term : -term;
            term /= n + 1;
        }
        Node sine = quarter.times(Elementary.polynomial(quarter.square(), sines));
        Node cosine = Elementary.polynomial(quarter.square(), cosines);
        for (int doubling = 0; doubling < 2; doubling++) {
            Node twice = sine.times(2);
            Node doubled = twice.times(cosine);
            cosine = GRAPH.one().minus(twice.times(sine));
            sine = doubled;
        }
        KernelProgram program = new KernelProgram(GRAPH)
                .store(OUTPUT.at(0), radius.times(cosine))
                .store(OUTPUT.at(Lanes.WIDTH), radius.times(sine));
        for (int k = 0; k < slots.length; k++) {
            program.store(slots[k], state[k]);
        }
        return program.compile();
    }

    /** One step of xoshiro256+, with its authors' shifts. The result's top 52 bits make a number from 1 up to 2. */
    private static Node next(Node[] s) {
        Node bits = GRAPH.raw(Op.ADD_BITS, s[0], s[3]);
        Node t = shift(Op.SHIFT_LEFT, s[1], 17);
        s[2] = GRAPH.raw(Op.XOR_BITS, s[2], s[0]);
        s[3] = GRAPH.raw(Op.XOR_BITS, s[3], s[1]);
        s[1] = GRAPH.raw(Op.XOR_BITS, s[1], s[2]);
        s[0] = GRAPH.raw(Op.XOR_BITS, s[0], s[3]);
        s[2] = GRAPH.raw(Op.XOR_BITS, s[2], t);
        s[3] = GRAPH.raw(Op.OR_BITS, shift(Op.SHIFT_LEFT, s[3], 45), shift(Op.SHIFT_RIGHT, s[3], 19));
        return GRAPH.raw(Op.OR_BITS, shift(Op.SHIFT_RIGHT, bits, 12), GRAPH.one());
    }

    private static Node shift(Op direction, Node bits, int places) {
        return GRAPH.raw(direction, bits, GRAPH.constant(places));
    }
}
