package org.dsembench.samplers.compile.factor;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;

/** A constant plus a linear combination of cells. */
public record Affine(Node constant, Map<LaggedVariable, Node> terms) {
    public static Affine of(Node constant) {
        return new Affine(constant, Map.of());
    }

    public static Affine of(Graph graph, LaggedVariable cell) {
        return new Affine(graph.zero(), Map.of(cell, graph.one()));
    }

    public Node coefficient(LaggedVariable cell) {
        return terms.getOrDefault(cell, constant.graph().zero());
    }

    /** This plus a multiple of another. */
    public Affine plus(Node factor, Affine other) {
        Map<LaggedVariable, Node> sum = new LinkedHashMap<>(terms);
        other.terms.forEach((cell, coefficient) -> sum.merge(cell, factor.times(coefficient), Node::plus));
        sum.values().removeIf(coefficient -> coefficient.is(0));
        return new Affine(constant.plus(factor.times(other.constant)), sum);
    }

    public Affine times(Node factor) {
        return of(constant.graph().zero()).plus(factor, this);
    }

    public Affine without(LaggedVariable cell) {
        Map<LaggedVariable, Node> rest = new LinkedHashMap<>(terms);
        rest.remove(cell);
        return new Affine(constant, rest);
    }

    /** The same combination as seen from so many occasions later. */
    public Affine earlier(int steps) {
        Map<LaggedVariable, Node> moved = new LinkedHashMap<>();
        terms.forEach((cell, coefficient) -> moved.put(cell.earlier(steps), coefficient));
        return new Affine(constant, moved);
    }

    /**
     * The form's value, given each cell's. Cells that are in memory are added first and those just computed last, so
     * that the processor need not wait for them.
     */
    public Node value(Function<LaggedVariable, Node> cells) {
        Node sum = constant;
        Comparator<Node> byReadiness = Comparator.comparingInt(node -> node.op() == Op.LOAD ? 0 : node.id());
        for (LaggedVariable cell : terms.keySet().stream()
                .sorted(Comparator.comparing(cells, byReadiness))
                .toList()) {
            sum = sum.plus(coefficient(cell).times(cells.apply(cell)));
        }
        return sum;
    }

    /** The constant and the coefficients. */
    public List<Node> nodes() {
        return Stream.concat(Stream.of(constant), terms.values().stream()).toList();
    }

    public int maximumLag() {
        return terms.keySet().stream().mapToInt(LaggedVariable::lag).max().orElse(0);
    }
}
