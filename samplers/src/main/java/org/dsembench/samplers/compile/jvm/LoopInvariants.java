package org.dsembench.samplers.compile.jvm;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;
import org.dsembench.samplers.compile.graph.Region;

/**
 * Moves what does not change within a loop out of it. Each largest invariant part of a formula gets a slot, which an
 * earlier kernel fills, and, where derivatives are taken, a slot that gathers its adjoint.
 */
public final class LoopInvariants {
    private final Region values;
    private final long invariant;
    private final long leftInPlace;
    private final Map<Node, Node> slotByDefinition = new HashMap<>();
    private final Map<Node, Node> definitionBySlot = new LinkedHashMap<>();
    private final Map<Node, Node> adjointBySlot = new LinkedHashMap<>();
    private boolean filled;

    /**
     * Starts with nothing hoisted.
     *
     * @param values where the hoisted values go
     * @param sources the regions that do not change within the loop, and that it should no longer read
     * @param leftInPlace regions that do not change either, but whose slots the loop may go on reading
     */
    public LoopInvariants(Region values, long sources, long leftInPlace) {
        this.values = values;
        this.leftInPlace = leftInPlace | values.bit();
        this.invariant = sources | this.leftInPlace;
    }

    public List<Node> rewrite(List<Node> roots) {
        Set<Node> boundary = new LinkedHashSet<>();
        for (Node node : Graph.reachable(roots)) {
            if (!node.readsOnly(invariant)) {
                boundary.addAll(node.inputs());
            }
        }
        boundary.addAll(roots);
        List<Node> hoisted = boundary.stream()
                .filter(node -> node.readsOnly(invariant))
                .filter(node -> !node.isConstant() && !(node.op() == Op.LOAD && node.reads(leftInPlace)))
                .toList();
        // One walk serves them all, because in a large model they share most of their nodes.
        List<Node> definitions = Graph.substitute(hoisted, definitionBySlot);
        Map<Node, Node> replacements = new HashMap<>();
        for (int k = 0; k < hoisted.size(); k++) {
            replacements.put(hoisted.get(k), slotFor(definitions.get(k)));
        }
        return Graph.substitute(roots, replacements);
    }

    public Node rewrite(Node root) {
        return rewrite(List.of(root)).get(0);
    }

    public boolean owns(Node slot) {
        return slot.isSlotOf(values);
    }

    /** The formula whose value a hoisted slot holds. */
    public Node definition(Node slot) {
        return Objects.requireNonNull(definitionBySlot.get(slot));
    }

    /** The slot, taken from {@code accumulators} on first use, that gathers the adjoint of a hoisted value. */
    public Node adjoint(Node slot, Region accumulators) {
        return adjointBySlot.computeIfAbsent(slot, key -> allocate(accumulators));
    }

    /** Makes a program compute the hoisted values and clear their adjoints. Hoisting more after this throws. */
    public void fill(KernelProgram program) {
        filled = true;
        definitionBySlot.forEach(program::store);
        adjointBySlot.values().forEach(slot -> program.store(slot, slot.graph().zero()));
    }

    /** Each definition with its gathered adjoint, from which differentiation goes on outside the loop. */
    public Map<Node, Node> seeds() {
        Map<Node, Node> seeds = new LinkedHashMap<>();
        adjointBySlot.forEach((slot, adjoint) -> seeds.put(definition(slot), adjoint));
        return seeds;
    }

    private Node allocate(Region region) {
        if (filled) {
            throw new IllegalStateException(
                    "a value was hoisted after the kernel that computes such values was written");
        }
        return region.allocate();
    }

    private Node slotFor(Node definition) {
        return slotByDefinition.computeIfAbsent(definition, key -> {
            Node slot = allocate(values);
            definitionBySlot.put(slot, definition);
            return slot;
        });
    }
}
