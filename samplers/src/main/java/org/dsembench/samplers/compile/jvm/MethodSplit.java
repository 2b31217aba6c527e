package org.dsembench.samplers.compile.jvm;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.jspecify.annotations.Nullable;

/**
 * A program as lists of instructions, one list per method. HotSpot gives up on a long method, and vector code then runs
 * some 200 times slower, so a long program is cut into pieces that pass values through scratch memory.
 *
 * @param scratchSize the elements of scratch memory that the pieces use
 */
record MethodSplit(List<List<Instruction>> pieces, int scratchSize) {
    /**
     * The usual limit on a method's {@link Step#weight weight}. Among limits from 280 to 640 this measured best, since
     * longer methods spill registers to the stack.
     */
    static final int USUAL_WEIGHT = 360;

    /** The weight of a method in a kernel that failed to compile with the usual one. */
    static final int SHORT_WEIGHT = 140;

    /** The step by which the weight is lowered to even out the methods. */
    private static final int WEIGHT_STEP = 20;

    /** One step of a method. */
    sealed interface Instruction {}

    /** Gives a node its value from its inputs. */
    record Compute(Node node) implements Instruction {}

    /** An instruction that reads or writes a slot. */
    sealed interface Access extends Instruction {
        Region region();

        int offset();
    }

    /** Gives a node its value from memory. */
    record Load(Node node, Region region, int offset) implements Access {}

    record Store(Node node, Region region, int offset) implements Access {}

    /** Computes a node from its inputs or, if {@code slot} is set, stores it there. */
    private record Step(Node node, @Nullable Node slot) {
        List<Node> operands() {
            return slot == null ? node.inputs() : List.of(node);
        }

        /**
         * Estimates how much of the Vector API HotSpot has to inline for this step, where an arithmetic operation
         * counts 2. An operand that the method has not yet loaded adds the weight of its load.
         */
        int weight(Set<Node> atHand) {
            int weight = slot != null
                    ? 6
                    : switch (node.op()) {
                        case AND_BITS, OR_BITS, XOR_BITS, ADD_BITS, SHIFT_LEFT, SHIFT_RIGHT -> 8;
                        case SELECT -> 5;
                        default -> 2;
                    };
            for (Node operand : operands()) {
                weight += !atHand.add(operand) ? 0 : operand.isConstant() ? 1 : 3;
            }
            atHand.add(node);
            return weight;
        }
    }

    static MethodSplit of(Map<Node, Node> stores, Region scratch, int heaviest) {
        List<Step> steps = order(stores);
        int[] pieceOf = new int[steps.size()];
        int count = cut(steps, heaviest, pieceOf);
        int budget = heaviest;
        while (count > 1 && cut(steps, budget - WEIGHT_STEP, pieceOf) == count) {
            budget -= WEIGHT_STEP;
        }
        cut(steps, budget, pieceOf);
        Map<Node, Integer> lastPiece = new HashMap<>();
        for (int k = 0; k < steps.size(); k++) {
            for (Node operand : steps.get(k).operands()) {
                lastPiece.put(operand, pieceOf[k]);
            }
        }
        Cutter cutter = new Cutter(scratch, lastPiece);
        for (int k = 0; k < steps.size(); k++) {
            cutter.append(steps.get(k), pieceOf[k]);
        }
        return new MethodSplit(cutter.pieces, cutter.scratchSize);
    }

    /** The number of arithmetic instructions, with a fused multiply-add counting as one. */
    int operations() {
        return (int) pieces.stream()
                .flatMap(List::stream)
                .filter(step ->
                        step instanceof Compute compute && !compute.node().isConstant())
                .count();
    }

    int furthestOffset() {
        return pieces.stream()
                .flatMap(List::stream)
                .mapToInt(step -> step instanceof Access access ? Math.abs(access.offset()) : 0)
                .max()
                .orElse(0);
    }

    /** The regions that instructions use, in the order of first use, with the range of their offsets. */
    static Map<Region, IntSummaryStatistics> offsets(List<Instruction> instructions) {
        Map<Region, IntSummaryStatistics> offsets = new LinkedHashMap<>();
        for (Instruction instruction : instructions) {
            if (instruction instanceof Access access) {
                offsets.computeIfAbsent(access.region(), unused -> new IntSummaryStatistics())
                        .accept(access.offset());
            }
        }
        return offsets;
    }

    /** Fills each piece up to a weight, and returns their number. */
    private static int cut(List<Step> steps, int budget, int[] pieceOf) {
        Set<Node> atHand = new HashSet<>();
        int piece = 0;
        int weight = 0;
        for (int k = 0; k < steps.size(); k++) {
            // A computed value stays with its store, which saves it a trip through scratch memory.
            if (weight >= budget
                    && (steps.get(k).slot() == null
                            || steps.get(k).node().inputs().isEmpty())) {
                piece++;
                weight = 0;
                atHand.clear();
            }
            weight += steps.get(k).weight(atHand);
            pieceOf[k] = piece;
        }
        return piece + 1;
    }

    /** Operations in the order in which they were written, each store as soon as its value is known. */
    private static List<Step> order(Map<Node, Node> stores) {
        Map<Node, List<Node>> slotsByValue = new HashMap<>();
        stores.forEach((slot, value) ->
                slotsByValue.computeIfAbsent(value, key -> new ArrayList<>()).add(slot));
        List<Step> steps = new ArrayList<>();
        for (Node node : Graph.reachable(stores.values())) {
            if (!node.inputs().isEmpty()) {
                steps.add(new Step(node, null));
            }
            slotsByValue.getOrDefault(node, List.of()).forEach(slot -> steps.add(new Step(node, slot)));
        }
        return steps;
    }

    /** Adds the loads that each piece needs, and saves what later pieces need. */
    private static final class Cutter {
        final List<List<Instruction>> pieces = new ArrayList<>();
        int scratchSize;
        private final Region scratch;
        private final Map<Node, Integer> lastPiece;
        private final Set<Node> present = new HashSet<>();
        private final Map<Node, Integer> saved = new LinkedHashMap<>();
        private final Deque<Integer> freeOffsets = new ArrayDeque<>();

        Cutter(Region scratch, Map<Node, Integer> lastPiece) {
            this.scratch = scratch;
            this.lastPiece = lastPiece;
        }

        void append(Step step, int piece) {
            if (piece == pieces.size()) {
                startPiece();
            }
            step.operands().forEach(this::fetch);
            Node slot = step.slot();
            if (slot == null) {
                emit(new Compute(step.node()));
                present.add(step.node());
                saveIfNeededLater(step.node());
                return;
            }
            if (lastPiece.getOrDefault(slot, -1) >= piece) {
                // Later steps may still want the value that this store destroys.
                fetch(slot);
                saveIfNeededLater(slot);
            }
            emit(new Store(step.node(), slot.region(), slot.offset()));
        }

        private void startPiece() {
            for (Node node : List.copyOf(saved.keySet())) {
                if (lastPiece.getOrDefault(node, -1) < pieces.size()) {
                    freeOffsets.push(Objects.requireNonNull(saved.remove(node)));
                }
            }
            present.clear();
            pieces.add(new ArrayList<>());
        }

        private void fetch(Node node) {
            if (!present.add(node)) {
                return;
            }
            Integer offset = saved.get(node);
            if (offset != null) {
                emit(new Load(node, scratch, offset));
            } else {
                emit(node.isConstant() ? new Compute(node) : new Load(node, node.region(), node.offset()));
            }
        }

        private void saveIfNeededLater(Node node) {
            if (lastPiece.getOrDefault(node, -1) < pieces.size()) {
                return;
            }
            if (freeOffsets.isEmpty()) {
                freeOffsets.push(scratchSize);
                scratchSize += Lanes.WIDTH;
            }
            int offset = freeOffsets.pop();
            saved.put(node, offset);
            emit(new Store(node, scratch, offset));
        }

        private void emit(Instruction instruction) {
            pieces.get(pieces.size() - 1).add(instruction);
        }
    }
}
