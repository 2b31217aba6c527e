package org.dsembench.samplers.compile.factor;

import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.model.Expression;

/** The arithmetic of the coefficients in an {@link Affine} form. */
record Algebra<C>(
        C zero, C one, Predicate<C> isZero, BinaryOperator<C> plus, BinaryOperator<C> minus, BinaryOperator<C> times) {
    static final Algebra<Expression> FORMULAS = new Algebra<>(
            Expression.of(0),
            Expression.of(1),
            formula -> formula.is(0),
            Expression::plus,
            Expression::minus,
            Expression::times);

    static Algebra<Node> of(Graph graph) {
        return new Algebra<>(graph.zero(), graph.one(), node -> node.is(0), Node::plus, Node::minus, Node::times);
    }
}
