package org.dsembench.samplers.compile.jvm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;
import org.jspecify.annotations.Nullable;

/** Turns machine operations into the {@link Interpreter}'s instructions, in an order that has long runs of one shape. */
final class Batching {
    /**
     * How many instructions ahead the ordering looks. More would lengthen the runs, but keep more values alive than the
     * cache holds.
     */
    private static final int LOOK_AHEAD = 2000;

    /**
     * An instruction that computes a node. A null operand stands for −0, which can be added to any product without
     * changing it.
     */
    record Operation(InstructionShape shape, Node result, List<@Nullable Node> operands) {}

    private Batching() {}

    /**
     * Returns the instructions for nodes that are listed inputs first. The values of the {@code roots} are kept for use
     * afterwards.
     */
    static List<Operation> of(List<Node> nodes, Collection<Node> roots) {
        int size = nodes.isEmpty() ? 0 : nodes.get(nodes.size() - 1).id() + 1;
        int[] uses = new int[size];
        roots.forEach(root -> uses[root.id()] += 2);
        nodes.forEach(node -> node.inputs().forEach(input -> uses[input.id()]++));
        boolean[] absorbed = new boolean[size];
        List<Operation> operations = new ArrayList<>();
        for (int k = nodes.size() - 1; k >= 0; k--) {
            Node node = nodes.get(k);
            if (!absorbed[node.id()] && !node.inputs().isEmpty()) {
                operations.add(addsProduct(node, uses) ? sum(node, uses, absorbed) : single(node));
            }
        }
        Collections.reverse(operations);

        return inRuns(operations, size);
    }

    private static boolean addsProduct(Node node, int[] uses) {
        return node.op() == Op.FMA
                || (node.op() == Op.SUBTRACT
                        && node.input(1).op() == Op.MULTIPLY
                        && uses[node.input(1).id()] == 1);
    }

    private static Operation single(Node node) {
        List<@Nullable Node> fused = Lanes.FUSED ? asFused(node) : List.of();
        if (!fused.isEmpty()) {
            return new Operation(new InstructionShape(Op.FMA, 1, 0), node, fused);
        }
        boolean shift = InstructionShape.isShift(node.op());
        return new Operation(
                new InstructionShape(node.op(), 0, shift ? (int) node.input(1).constant() : 0),
                node,
                new ArrayList<>(shift ? node.inputs().subList(0, 1) : node.inputs()));
    }

    /**
     * Returns the operands c, a and b for which c + ab has exactly a node's bits, or an empty list. A change of shape
     * costs as much as several instructions, and a factorisation alternates among these four operations.
     */
    private static List<@Nullable Node> asFused(Node node) {
        Graph graph = node.graph();
        return switch (node.op()) {
            case ADD -> Arrays.asList(node.input(0), node.input(1), graph.one());
            case SUBTRACT -> Arrays.asList(node.input(0), node.input(1), graph.constant(-1));
            case MULTIPLY -> Arrays.asList(null, node.input(0), node.input(1));
            case NEGATE -> Arrays.asList(null, node.input(0), graph.constant(-1));
            default -> List.of();
        };
    }

    /**
     * Merges a sum of products into one instruction, going back from its last term while nothing else needs the partial
     * sums.
     */
    private static Operation sum(Node last, int[] uses, boolean[] absorbed) {
        List<@Nullable Node> operands = new ArrayList<>();
        Node rest = last;
        while (rest != null
                && operands.size() < 2 * InstructionShape.MAX_PRODUCTS
                && (rest == last || uses[rest.id()] == 1)) {
            boolean opening = last.op() == Op.FMA && rest.op() == Op.MULTIPLY;
            if (!opening && !(rest.op() == last.op() && addsProduct(rest, uses))) {
                break;
            }
            Node product = last.op() == Op.FMA ? rest : rest.input(1);
            absorbed[rest.id()] = true;
            absorbed[product.id()] = true;
            operands.addAll(0, product.inputs().subList(0, 2));
            rest = opening ? null : rest.input(last.op() == Op.FMA ? 2 : 0);
        }
        operands.add(0, rest);
        return new Operation(new InstructionShape(last.op(), operands.size() / 2, 0), last, operands);
    }

    /**
     * Orders the instructions in runs of one shape. A run goes on while an instruction of its shape has its operands
     * ready. The next run takes the shape with the most instructions ready.
     */
    private static List<Operation> inRuns(List<Operation> operations, int size) {
        int[] lacking = new int[operations.size()];
        boolean[] pending = new boolean[size];
        Map<Node, List<Integer>> waiting = new HashMap<>();
        Map<InstructionShape, List<Operation>> ready = new LinkedHashMap<>();
        Consumer<Operation> release = operation -> ready.computeIfAbsent(operation.shape(), unused -> new ArrayList<>())
                .add(operation);
        List<Operation> ordered = new ArrayList<>();
        InstructionShape shape = null;
        for (int next = 0; ordered.size() < operations.size(); ) {
            for (; next < Math.min(operations.size(), ordered.size() + LOOK_AHEAD); next++) {
                Operation operation = operations.get(next);
                pending[operation.result().id()] = true;
                for (Node operand : operation.operands()) {
                    if (operand != null && !operand.isConstant() && pending[operand.id()]) {
                        lacking[next]++;
                        waiting.computeIfAbsent(operand, unused -> new ArrayList<>())
                                .add(next);
                    }
                }
                if (lacking[next] == 0) {
                    release.accept(operation);
                }
            }
            if (shape == null || !ready.containsKey(shape)) {
                shape = Collections.max(
                                ready.entrySet(),
                                Comparator.comparingInt(
                                        entry -> entry.getValue().size()))
                        .getKey();
            }
            for (Operation operation : Objects.requireNonNull(ready.remove(shape))) {
                ordered.add(operation);
                pending[operation.result().id()] = false;
                for (int user : waiting.getOrDefault(operation.result(), List.of())) {
                    if (--lacking[user] == 0) {
                        release.accept(operations.get(user));
                    }
                }
            }
        }
        return ordered;
    }
}
