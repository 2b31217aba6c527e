package org.dsembench.samplers.compile.jvm;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;

/** The stores of one pass through a kernel. Every load sees memory as it was before the pass. */
public final class KernelProgram {
    private final Graph graph;
    private final Map<Node, Node> stores = new LinkedHashMap<>();

    public KernelProgram(Graph graph) {
        this.graph = graph;
    }

    public KernelProgram store(Node slot, Node value) {
        if (slot.region().isBroadcast()) {
            throw new IllegalArgumentException("a broadcast region is read-only");
        }
        stores.put(slot, value);
        return this;
    }

    /** Adds to a slot, on top of what this program already stores there. */
    public KernelProgram add(Node slot, Node value) {
        return store(slot, stores.getOrDefault(slot, slot).plus(value));
    }

    /** Rewrites all stored values together. */
    public KernelProgram rewrite(UnaryOperator<List<Node>> rewriter) {
        List<Node> slots = List.copyOf(stores.keySet());
        List<Node> values = rewriter.apply(List.copyOf(stores.values()));
        for (int k = 0; k < slots.size(); k++) {
            stores.put(slots.get(k), values.get(k));
        }
        return this;
    }

    /** The number of distinct values that the program loads or computes. */
    public int size() {
        return Graph.reachable(stores.values()).size();
    }

    public Kernel compile() {
        Map<Node, Node> changes = new LinkedHashMap<>(stores);
        changes.entrySet().removeIf(store -> store.getKey() == store.getValue());
        Map<Node, Node> lowered = MachineOperations.lower(changes);
        List<Node> nodes = Graph.reachable(lowered.values());
        int operations =
                (int) nodes.stream().filter(node -> !node.inputs().isEmpty()).count();
        return graph.spendOnBytecode(Math.max(operations, lowered.size()))
                ? BytecodeKernel.of(lowered, graph)
                : new Interpreter(lowered, nodes, operations, graph);
    }
}
