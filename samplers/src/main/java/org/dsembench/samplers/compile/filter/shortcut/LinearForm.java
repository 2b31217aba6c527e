package org.dsembench.samplers.compile.filter.shortcut;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.graph.Derivatives;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;

/** A formula as a constant plus multiples of some slots. */
final class LinearForm {
    private LinearForm() {}

    /** The derivative in each slot, and last the value where all are zero. They read none of the slots if it is linear. */
    static List<Node> of(Node formula, List<Node> slots) {
        Node zero = formula.graph().zero();
        Map<Node, Node> slopes = Derivatives.backward(
                Map.of(formula, formula.graph().one()), slot -> slots.contains(slot) ? zero : null);
        Map<Node, Node> zeros = new HashMap<>();
        slots.forEach(slot -> zeros.put(slot, zero));
        return Stream.concat(
                        slots.stream().map(slot -> slopes.getOrDefault(slot, zero)),
                        Stream.of(Graph.substitute(formula, zeros)))
                .toList();
    }
}
