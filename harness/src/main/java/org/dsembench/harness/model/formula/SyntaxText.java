package org.dsembench.harness.model.formula;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;

/** Writes a formula in one way, however it was typed, with the values of its factors and indices. */
public final class SyntaxText {
    private final Scope scope;

    private SyntaxText(Scope scope) {
        this.scope = scope;
    }

    public static String of(Scope.Bound formula) {
        return new SyntaxText(formula.scope()).write(formula.syntax());
    }

    /** A number without needless zeros, and without an exponent unless it is extreme. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
        }
        BigDecimal decimal = BigDecimal.valueOf(value).stripTrailingZeros();
        return Math.abs(decimal.scale()) > 20 ? decimal.toString() : decimal.toPlainString();
    }

    private String write(Syntax syntax) {
        if (syntax instanceof Syntax.Literal literal) {
            return number(literal.value());
        } else if (syntax instanceof Syntax.Name name) {
            if (!name.indices().isEmpty()) {
                return name.base() + "[" + list(name.indices()) + "]";
            }
            return scope.names().contains(name.base()) ? number(scope.number(name)) : name.base();
        } else if (syntax instanceof Syntax.Call call) {
            return call.function() + "(" + list(call.arguments()) + ")";
        } else if (syntax instanceof Syntax.Infix infix) {
            String operator = infix.operator().equals(":") ? ":" : " " + infix.operator() + " ";
            return operand(infix.left()) + operator + operand(infix.right());
        }
        StringBuilder clauses = new StringBuilder();
        Syntax body = syntax;
        for (; body instanceof Syntax.Loop loop; body = loop.body()) {
            clauses.append(" for ").append(loop.index()).append(" in ").append(operand(loop.range()));
            clauses.append(loop.filter().equals(new Syntax.Literal(1)) ? "" : " if " + write(loop.filter()));
        }
        return write(body) + clauses;
    }

    private String operand(Syntax syntax) {
        boolean prefixed =
                syntax instanceof Syntax.Call call && List.of("-", "not").contains(call.function());
        return prefixed || syntax instanceof Syntax.Infix ? "(" + write(syntax) + ")" : write(syntax);
    }

    private String list(List<Syntax> items) {
        return items.stream().map(this::write).collect(Collectors.joining(", "));
    }
}
