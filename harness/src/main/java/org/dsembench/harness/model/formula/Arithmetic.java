package org.dsembench.harness.model.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.FastMath;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.YamlNode;

/** Evaluates formulas of numbers, with the same bits on every machine. True is 1 and false is 0. */
public final class Arithmetic {
    private static final Map<String, DoubleUnaryOperator> UNARY = Map.of(
            "-", x -> 0 - x,
            "not", x -> truth(x == 0),
            "exp", StrictMath::exp,
            "log", StrictMath::log,
            "sqrt", StrictMath::sqrt,
            "tanh", StrictMath::tanh,
            "atanh", FastMath::atanh,
            "abs", Math::abs,
            "floor", Math::floor,
            "ceil", Math::ceil);
    private static final List<String> OTHERS =
            List.of("logistic", "sin", "cos", "mod", "min", "max", "sum", "if", "cycle");
    private static final Map<String, Double> CONSTANTS = Map.of("inf", Double.POSITIVE_INFINITY, "pi", Math.PI);

    private Arithmetic() {}

    /** The functions of numbers. */
    public static List<String> functions() {
        List<String> names = new ArrayList<>(new TreeSet<>(UNARY.keySet()));
        names.removeAll(List.of("-", "not"));
        names.addAll(OTHERS);
        return names;
    }

    /** The call's arguments, if there are as many as the form, such as {@code normal(mean, sd)}, shows. */
    public static List<Syntax> arguments(Syntax.Call call, String form, Scope scope) {
        if (call.arguments().size() != 1 + form.chars().filter(c -> c == ',').count()) {
            throw scope.error(
                    "expected " + form + ", not " + YamlNode.quote(SyntaxText.of(new Scope.Bound(call, scope))));
        }
        return call.arguments();
    }

    /** The first of the call's {@link #arguments}, which must be a name. */
    public static Scope.Element named(Syntax.Call call, String form, Scope scope) {
        if (arguments(call, form, scope).get(0) instanceof Syntax.Name name) {
            return scope.element(name);
        }
        throw scope.error("expected " + form + " with a single name, not "
                + YamlNode.quote(SyntaxText.of(new Scope.Bound(call, scope))));
    }

    /** The argument that {@code if(test, a, b)} or {@code cycle(k, a, b, ...)} selects. */
    public static Syntax choice(Syntax.Call call, Scope scope) {
        List<Syntax> arguments = call.arguments();
        if (call.function().equals("if")) {
            arguments(call, "if(test, then, otherwise)", scope);
            return arguments.get(scope.number(arguments.get(0)) != 0 ? 1 : 2);
        } else if (arguments.size() < 2) {
            throw scope.error("expected cycle(position, first, second, ...)");
        }
        int position = scope.whole(arguments.get(0), "the position in cycle()", 1, Integer.MAX_VALUE);
        return arguments.get(1 + (position - 1) % (arguments.size() - 1));
    }

    static double evaluate(Syntax syntax, Scope scope) {
        scope.spend(1);
        if (syntax instanceof Syntax.Literal literal) {
            return literal.value();
        } else if (syntax instanceof Syntax.Infix infix) {
            return infix(infix.operator(), evaluate(infix.left(), scope), evaluate(infix.right(), scope), scope);
        } else if (syntax instanceof Syntax.Loop) {
            throw scope.error("'for' cannot be used here; put it inside sum(...)");
        }
        OptionalDouble known = scope.lookUp(syntax);
        if (known.isPresent()) {
            return known.getAsDouble();
        } else if (syntax instanceof Syntax.Call call) {
            return call(call, scope);
        }
        String name = scope.element((Syntax.Name) syntax).name();
        Double constant = CONSTANTS.get(name);
        if (constant == null) {
            TreeSet<String> names = new TreeSet<>(scope.names());
            throw scope.error("expected a number%s, not %s.%s"
                    .formatted(
                            names.isEmpty() ? "" : " or a formula of " + String.join(", ", names),
                            YamlNode.quote(name),
                            Spelling.hint(name, names)));
        }
        return constant;
    }

    private static double infix(String operator, double a, double b, Scope scope) {
        return switch (operator) {
            case "+" -> a + b;
            case "-" -> a - b;
            case "*" -> a * b;
            case "/" -> a / b;
            case "^" -> StrictMath.pow(a, b);
            case "<" -> truth(a < b);
            case "<=" -> truth(a <= b);
            case ">" -> truth(a > b);
            case ">=" -> truth(a >= b);
            case "==" -> truth(a == b);
            case "!=" -> truth(a != b);
            case "and" -> truth(a != 0 && b != 0);
            case "or" -> truth(a != 0 || b != 0);
            default ->
                throw scope.error(
                        "'" + operator + "' cannot be used here" + (operator.equals("=") ? "; compare with '=='" : ""));
        };
    }

    private static double call(Syntax.Call call, Scope scope) {
        String function = call.function();
        DoubleUnaryOperator unary = UNARY.get(function);
        if (unary != null) {
            return unary.applyAsDouble(only(call, scope));
        }
        return switch (function) {
            case "logistic" -> 1 / (1 + StrictMath.exp(-only(call, scope)));
            case "sin" -> StrictMath.sin(only(call, scope));
            case "cos" -> StrictMath.cos(only(call, scope));
            case "if", "cycle" -> evaluate(choice(call, scope), scope);
            case "sum" -> all(call, scope).reduce(0, Double::sum);
            case "min" -> all(call, scope).reduce(Double.POSITIVE_INFINITY, Math::min);
            case "max" -> all(call, scope).reduce(Double.NEGATIVE_INFINITY, Math::max);
            case "mod" -> {
                double a = evaluate(arguments(call, "mod(a, b)", scope).get(0), scope);
                double b = evaluate(call.arguments().get(1), scope);
                yield a - b * Math.floor(a / b);
            }
            default ->
                throw scope.error("there is no function %s here; expected one of %s.%s"
                        .formatted(
                                YamlNode.quote(function),
                                String.join(", ", functions()),
                                Spelling.hint(function, functions())));
        };
    }

    private static double only(Syntax.Call call, Scope scope) {
        return evaluate(arguments(call, call.function() + "(x)", scope).get(0), scope);
    }

    private static DoubleStream all(Syntax.Call call, Scope scope) {
        return call.arguments().stream()
                .flatMap(argument -> scope.expand(argument).stream())
                .mapToDouble(Scope.Bound::number);
    }

    private static double truth(boolean holds) {
        return holds ? 1 : 0;
    }
}
