package org.dsembench.samplers.nuts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.density.Density;

/**
 * A kernel that runs along whole vectors, a block at a time, and sums some formulas on the way.
 *
 * <p>A vector that is {@link Layout#padded} is read in place, from its first aligned element on. Any other is read from
 * its start, and the elements after its last whole block go through a copy that is filled up with zeros.
 */
final class VectorLoop {
    /** States what happens to one slot of each vector. */
    @FunctionalInterface
    interface Body {
        /** Adds the stores to the program, and returns the values to be summed. */
        List<Node> apply(KernelProgram program, IntFunction<Node> vector, IntFunction<Node> scalar);
    }

    private final Graph graph = new Graph();
    private final Region[] vectors;
    private final Region scalars = graph.broadcastRegion();
    private final Region sums = graph.region();
    private final Kernel kernel;

    VectorLoop(int vectorCount, Body body) {
        vectors = new Region[vectorCount];
        Arrays.setAll(vectors, k -> graph.region());
        KernelProgram program = new KernelProgram(graph);
        List<Node> totals = new ArrayList<>();
        for (int offset = 0; offset < Layout.BLOCK; offset += Lanes.WIDTH) {
            int at = offset;
            List<Node> terms = body.apply(program, k -> vectors[k].at(at), scalars::at);
            for (int k = 0; k < terms.size(); k++) {
                if (offset == 0) {
                    totals.add(terms.get(k));
                } else {
                    totals.set(k, totals.get(k).plus(terms.get(k)));
                }
            }
        }
        totals.forEach(total -> program.add(sums.allocate(), total));
        kernel = program.compile();
    }

    Kernel kernel() {
        return kernel;
    }

    /** One thread's handle on the loop. */
    final class Runner {
        private final Frame frame = new Frame(graph);
        private final double[] totals = Lanes.allocate(sums.size());
        private final double[][] arrays = new double[vectors.length][];
        private final double[][] remainders = new double[vectors.length][Layout.BLOCK];
        private final int first;
        private final int passes;
        private final int remainder;

        Runner(Density density, double[] scalarValues) {
            first = isPadded(density) ? Lanes.ORIGIN : 0;
            passes = (density.dimension() - first) / Layout.BLOCK;
            remainder = (density.dimension() - first) % Layout.BLOCK;
            frame.bind(scalars, scalarValues, 0, 0);
            frame.bind(sums, totals, Lanes.ORIGIN, 0);
        }

        Runner with(int vector, double[] array) {
            arrays[vector] = array;
            frame.bind(vectors[vector], array, first, Layout.BLOCK);
            return this;
        }

        Runner run() {
            Arrays.fill(totals, 0);
            if (passes > 0) {
                kernel.run(frame, passes);
            }
            if (remainder > 0) {
                runRemainder();
            }
            return this;
        }

        private void runRemainder() {
            int from = passes * Layout.BLOCK;
            for (int k = 0; k < vectors.length; k++) {
                Arrays.fill(remainders[k], 0);
                System.arraycopy(arrays[k], from, remainders[k], 0, remainder);
                frame.bind(vectors[k], remainders[k], 0, Layout.BLOCK);
            }
            kernel.run(frame, 1);
            for (int k = 0; k < vectors.length; k++) {
                System.arraycopy(remainders[k], 0, arrays[k], from, remainder);
                with(k, arrays[k]);
            }
        }

        double sum(int index) {
            return Lanes.sum(totals, Lanes.ORIGIN + index * Lanes.WIDTH);
        }

        boolean allSumsPositive() {
            for (int index = 0; index < sums.size() / Lanes.WIDTH; index++) {
                if (!(sum(index) > 0)) {
                    return false;
                }
            }
            return true;
        }
    }

    private static boolean isPadded(Density density) {
        int dimension = density.dimension();
        return dimension >= Lanes.ORIGIN
                && dimension == Layout.padded(dimension - Lanes.ORIGIN)
                && IntStream.range(0, Lanes.ORIGIN).allMatch(density::isIdle);
    }
}
