package org.dsembench.samplers.compile.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reverse-mode differentiation of a graph. */
public final class Derivatives {
    private final Map<Node, Node> adjoints = new HashMap<>();
    private final Set<Node> needed = new HashSet<>();

    private Derivatives() {}

    /**
     * Computes the derivative of Σ node · seed with respect to each wanted slot, with the seeds held fixed.
     *
     * @param seeds the initial adjoint of each output node
     * @param start what a slot's derivative is added to, or null for a slot that is not wanted. Starting from an
     *     accumulator makes every contribution a fused multiply-add.
     */
    public static Map<Node, Node> backward(Map<Node, Node> seeds, Function<Node, @Nullable Node> start) {
        return new Derivatives().run(seeds, start);
    }

    private Map<Node, Node> run(Map<Node, Node> seeds, Function<Node, @Nullable Node> start) {
        List<Node> nodes = Graph.reachable(seeds.keySet());
        List<Node> wanted = new ArrayList<>();
        for (Node node : nodes) {
            Node first = node.op() == Op.LOAD ? start.apply(node) : null;
            if (first != null) {
                wanted.add(node);
                adjoints.put(node, first);
            }
            if (first != null || !Collections.disjoint(needed, node.inputs())) {
                needed.add(node);
            }
        }
        seeds.forEach((node, seed) -> add(node, () -> seed));
        for (int k = nodes.size() - 1; k >= 0; k--) {
            Node adjoint = adjoints.get(nodes.get(k));
            if (adjoint != null) {
                propagate(nodes.get(k), adjoint);
            }
        }
        Map<Node, Node> result = new LinkedHashMap<>();
        wanted.forEach(slot -> result.put(slot, adjoints.get(slot)));
        return result;
    }

    private void propagate(Node node, Node adjoint) {
        if (node.inputs().isEmpty()) {
            return;
        }
        Node a = node.input(0);
        Node b = node.input(node.inputs().size() - 1);
        switch (node.op()) {
            case ADD, SUBTRACT -> {
                add(a, () -> adjoint);
                add(b, () -> node.op() == Op.ADD ? adjoint : adjoint.negate());
            }
            case MULTIPLY -> {
                if (a == b) {
                    add(a, () -> adjoint.times(2).times(a));
                } else {
                    add(a, () -> adjoint.times(b));
                    add(b, () -> adjoint.times(a));
                }
            }
            case NEGATE -> add(a, adjoint::negate);
            case RECIPROCAL -> add(a, () -> adjoint.times(node).times(node).negate());
            case SQRT -> add(a, () -> adjoint.over(node).times(0.5));
            case EXP -> add(a, () -> adjoint.times(node));
            case LOG -> add(a, () -> adjoint.over(a));
            case WITH_SLOPES -> {
                for (int k = 1; k < node.inputs().size(); k += 2) {
                    Node slope = node.input(k + 1);
                    add(node.input(k), () -> adjoint.times(slope));
                }
            }
            default -> throw new IllegalArgumentException(node.op() + " has no derivative");
        }
    }

    private void add(Node node, Supplier<Node> contribution) {
        if (needed.contains(node)) {
            adjoints.merge(node, contribution.get(), Node::plus);
        }
    }
}
