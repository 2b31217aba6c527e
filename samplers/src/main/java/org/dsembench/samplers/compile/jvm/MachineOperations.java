package org.dsembench.samplers.compile.jvm;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.dsembench.samplers.compile.graph.Elementary;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;

/** Turns a program into machine operations: exp and log become polynomials, and products fuse into sums. */
final class MachineOperations {
    private final Graph target = new Graph();
    private final Map<Node, Node> lowered = new HashMap<>();

    private MachineOperations() {}

    /** The same stores in a graph of their own, whose nodes keep the order of the source's. */
    static Map<Node, Node> lower(Map<Node, Node> stores) {
        Map<Node, Node> expanded = new MachineOperations().expand(stores);
        return Lanes.FUSED ? new MachineOperations().fuse(expanded) : expanded;
    }

    private Map<Node, Node> expand(Map<Node, Node> stores) {
        for (Node node : Graph.reachable(stores.values())) {
            lowered.put(
                    node,
                    switch (node.op()) {
                        case EXP -> Elementary.exp(image(node.input(0)));
                        case LOG -> Elementary.log(image(node.input(0)));
                        case WITH_SLOPES -> image(node.input(0));
                        default -> copy(node);
                    });
        }
        return images(stores);
    }

    /**
     * Fuses a product into a sum unless the product is needed anyway. HotSpot has no fused multiply-subtract for
     * vectors, so a difference is fused only where several can share the negated factor.
     */
    private Map<Node, Node> fuse(Map<Node, Node> stores) {
        List<Node> nodes = Graph.reachable(stores.values());
        Set<Node> neededAnyway = new HashSet<>(stores.values());
        Map<Node, Integer> subtractions = new HashMap<>();
        for (Node node : nodes) {
            if (node.op() != Op.ADD && node.op() != Op.SUBTRACT) {
                neededAnyway.addAll(node.inputs());
            } else if (node.op() == Op.SUBTRACT && node.input(1).op() == Op.MULTIPLY) {
                node.input(1).inputs().forEach(factor -> subtractions.merge(factor, 1, Integer::sum));
            }
        }
        Predicate<Node> fusable = node -> node.op() == Op.MULTIPLY && !neededAnyway.contains(node);
        ToDoubleFunction<Node> sharing =
                factor -> factor.isConstant() ? Double.POSITIVE_INFINITY : subtractions.getOrDefault(factor, 0);
        for (Node node : nodes) {
            Node result = null;
            if (node.op() == Op.ADD && (fusable.test(node.input(0)) || fusable.test(node.input(1)))) {
                int which = fusable.test(node.input(1)) ? 1 : 0;
                Node product = node.input(which);
                result = target.raw(
                        Op.FMA, image(product.input(0)), image(product.input(1)), image(node.input(1 - which)));
            } else if (node.op() == Op.SUBTRACT && fusable.test(node.input(1))) {
                Node product = node.input(1);
                int which = sharing.applyAsDouble(product.input(1)) > sharing.applyAsDouble(product.input(0)) ? 1 : 0;
                if (sharing.applyAsDouble(product.input(which)) > 1) {
                    Node negated = image(product.input(which)).negate();
                    result = target.raw(Op.FMA, negated, image(product.input(1 - which)), image(node.input(0)));
                }
            }
            lowered.put(node, result == null ? copy(node) : result);
        }
        return images(stores);
    }

    private Node copy(Node node) {
        return switch (node.op()) {
            case CONSTANT -> target.constant(node.constant());
            case LOAD -> target.load(node.region(), node.offset());
            default -> target.raw(node.op(), node.inputsIn(lowered));
        };
    }

    private Node image(Node node) {
        return Objects.requireNonNull(lowered.get(node));
    }

    private Map<Node, Node> images(Map<Node, Node> stores) {
        Map<Node, Node> result = new LinkedHashMap<>();
        stores.forEach((slot, value) -> result.put(copy(slot), image(value)));
        return result;
    }
}
