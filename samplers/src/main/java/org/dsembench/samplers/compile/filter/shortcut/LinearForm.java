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

    /**
     * Returns the derivative with respect to each slot, followed by the formula's value where all slots are zero. If
     * the formula is linear, none of these depends on the slots.
     */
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
