package org.dsembench.samplers.nuts;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.density.Density;

/**
 * Joins spans of a trajectory and tests them for a U-turn. A span goes on while its summed momentum has a positive
 * product with the momentum at both ends. Each join tests the whole, and each half with the other's nearest state.
 */
final class Spans {
    private static final int FIRST = 0;
    private static final int LEFT_LAST = 1;
    private static final int RIGHT_FIRST = 2;
    private static final int LAST = 3;
    private static final int LEFT_SUM = 4;
    private static final int RIGHT_SUM = 5;

    /**
     * The loops that join two halves of depth 0, 1, or more. Up to depth 1 a half's ends give its sum, which is then
     * never stored.
     */
    private static final List<VectorLoop> JOINS = List.of(join(0), join(1), join(2));

    /** A span of 2^depth successive states. It owns its arrays, which come from the pool. */
    static final class Span {
        private int depth;
        private double[] first = {};
        private double[] last = {};
        private double[] sum = {};

        void reset(double[] momentum) {
            depth = 0;
            first = momentum;
            last = momentum;
            sum = momentum;
        }

        void reverse() {
            double[] end = first;
            first = last;
            last = end;
        }
    }

    private final int dimension;
    private final VectorLoop.Runner[] joins;
    private final List<double[]> all = new ArrayList<>();

    /**
     * The pool of free arrays. It is a stack, so that the array handed out is the one most likely to be in the cache.
     */
    private final Deque<double[]> free = new ArrayDeque<>();

    Spans(Density density) {
        dimension = density.dimension();
        joins = JOINS.stream()
                .map(loop -> loop.new Runner(density, new double[0]))
                .toArray(VectorLoop.Runner[]::new);
    }

    static void warm() {
        Jit.compile(JOINS.stream().map(VectorLoop::kernel).toList());
    }

    /** Returns every array to the pool. */
    void clear() {
        free.clear();
        for (int k = 0; k < all.size(); k++) {
            free.addLast(all.get(k));
        }
    }

    double[] newVector() {
        if (free.isEmpty()) {
            all.add(new double[dimension]);
            return all.get(all.size() - 1);
        }
        return free.pop();
    }

    /** Extends {@code left} by a span of the same depth that follows it, and says whether the trajectory goes on. */
    boolean join(Span left, Span right) {
        int depth = left.depth;
        if (depth == 1) {
            left.sum = newVector();
        }
        boolean goesOn = joins[Math.min(depth, 2)]
                .with(FIRST, left.first)
                .with(LEFT_LAST, left.last)
                .with(RIGHT_FIRST, right.first)
                .with(LAST, right.last)
                .with(LEFT_SUM, left.sum)
                .with(RIGHT_SUM, right.sum)
                .run()
                .allSumsPositive();
        if (depth > 1) {
            free.push(right.sum);
        }
        if (depth > 0) {
            free.push(left.last);
            free.push(right.first);
        }
        left.last = right.last;
        left.depth++;
        return goesOn;
    }

    private static VectorLoop join(int depth) {
        return new VectorLoop(RIGHT_SUM + 1, (program, vector, scalar) -> {
            Node first = vector.apply(FIRST);
            Node last = vector.apply(LAST);
            if (depth == 0) {
                return List.of(first.plus(last).times(first), first.plus(last).times(last));
            }
            Node leftLast = vector.apply(LEFT_LAST);
            Node rightFirst = vector.apply(RIGHT_FIRST);
            Node left = depth == 1 ? first.plus(leftLast) : vector.apply(LEFT_SUM);
            Node right = depth == 1 ? rightFirst.plus(last) : vector.apply(RIGHT_SUM);
            Node whole = left.plus(right);
            program.store(vector.apply(LEFT_SUM), whole);
            return List.of(
                    whole.times(first),
                    whole.times(last),
                    left.plus(rightFirst).times(first),
                    left.plus(rightFirst).times(rightFirst),
                    right.plus(leftLast).times(leftLast),
                    right.plus(leftLast).times(last));
        });
    }
}
