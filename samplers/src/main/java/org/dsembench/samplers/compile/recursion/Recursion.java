package org.dsembench.samplers.compile.recursion;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.layout.SeriesTable;
import org.dsembench.samplers.model.Point;

/** The loop over time of one density. It is compiled once, and shared by all chains. */
public interface Recursion {
    PersonStage stage();

    /** The rows of the data that the loop goes through. */
    SeriesTable series();

    /**
     * A participant's log density divided by {@link PersonStage#scale}, as a formula of the loop's accumulators and of
     * time-invariant values.
     */
    Node objective();

    List<Kernel> kernels();

    /** How many groups to take through time together, at most. */
    int blockSize();

    /** Whether two groups of one band may share a block. */
    default boolean canShareBlock(int group, int other) {
        return true;
    }

    /** Estimates the work of a group, in steps of one occasion. */
    int steps(int group);

    /** Creates a loop with working memory of its own, for blocks of up to {@code groups} groups. */
    Loop newLoop(Frame frame, Layout layout, int groups);

    /** The number of elements that the sampled states take in a position. */
    default long stateSize() {
        return 0;
    }

    /** Marks the coordinates of the sampled states. */
    default void markStates(Layout layout, BitSet active) {}

    /** Visits the normal scores, which are the marginal density's only states. */
    default void forEachScore(ScoreVisitor visitor) {}

    /** Receives a bounded response, and the place of its score among the states of a position. */
    @FunctionalInterface
    interface ScoreVisitor {
        void visit(int indicator, int lane, int occasion, int index);
    }

    /** Writes a point's states into a position. A state that is NaN leaves the position as it is. */
    default void setStates(Layout layout, Point point, double[] position) {}

    /** One thread's loop. The frame points at the block's first group when it is called, and when it returns. */
    interface Loop {
        void forward(Block block, double[] position, double[] gradient);

        /** Runs the loop and gathers its derivatives. By default, {@link #forward} does both. */
        default void forwardAndBackward(Block block, double[] position, double[] gradient) {
            forward(block, position, gradient);
        }

        default Set<FilterPath> pathsTaken() {
            return Set.of();
        }
    }

    /** Successive groups of one band, and the length of their longest series. */
    record Block(int first, int groups, int length) {}
}
