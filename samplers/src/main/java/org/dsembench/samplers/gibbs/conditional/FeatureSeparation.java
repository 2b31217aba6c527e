package org.dsembench.samplers.gibbs.conditional;

import java.util.LinkedHashMap;
import java.util.Map;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;

/** Writes a formula as a sum of features, which change with time, times coefficients, which do not. */
final class FeatureSeparation {
    /** A product that would expand to more terms stays one feature. */
    private static final int MAX_TERMS = 16;

    private FeatureSeparation() {}

    /**
     * Returns the coefficient of each feature. A part that cannot be separated, such as tanh of a mixed sum, is one
     * feature.
     */
    static Map<Node, Node> of(Formulas formulas, Node node) {
        Node one = formulas.graph().one();
        Map<Node, Node> terms = new LinkedHashMap<>();
        if (formulas.isTimeInvariant(node)) {
            return node.is(0) ? Map.of() : Map.of(one, node);
        }
        switch (node.op()) {
            case ADD, SUBTRACT, NEGATE -> {
                for (int k = 0; k < node.inputs().size(); k++) {
                    double sign = node.op() == Op.ADD || (node.op() == Op.SUBTRACT && k == 0) ? 1 : -1;
                    of(formulas, node.input(k)).forEach((f, a) -> terms.merge(f, a.times(sign), Node::plus));
                }
            }
            case MULTIPLY -> {
                Map<Node, Node> right = of(formulas, node.input(1));
                of(formulas, node.input(0))
                        .forEach((f, a) -> right.forEach((g, b) -> terms.merge(f.times(g), a.times(b), Node::plus)));
            }
            default -> terms.put(node, one);
        }
        return node.op() == Op.MULTIPLY && terms.size() > MAX_TERMS ? Map.of(node, one) : terms;
    }
}
