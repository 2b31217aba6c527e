package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Arithmetic;
import org.dsembench.harness.model.formula.LaggedName;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;

/**
 * Turns one formula into the model's expressions, and refuses one that is not linear in the within-level variables, as
 * the paper's equation 2.4 requires.
 */
final class Lowering {

    private static final int MAXIMUM_POWER = 10;

    private final Symbols symbols;
    private final Level level;
    private long operations;

    private Lowering(Symbols symbols, Level level) {
        this.symbols = symbols;
        this.level = level;
    }

    /** The mean of a within-level variable. */
    static Affine<Expression> mean(Symbols symbols, Scope.Bound formula) {
        Lowering lowering = new Lowering(symbols, Level.WITHIN);
        Affine<Expression> mean = lowering.lower(formula.syntax(), formula.scope());
        // A factor outside a sum is copied into each coefficient.
        formula.scope().spend(lowering.operations * (1 + mean.terms().size() / 4));
        return mean;
    }

    /**
     * Lowers a formula that may hold no within-level variable, and may vary only at the given level. {@code what} names
     * it in errors.
     */
    static Expression value(Symbols symbols, Level level, Scope.Bound formula, String what) {
        Lowering lowering = new Lowering(symbols, level);
        Expression value = lowering.withoutVariables(formula.syntax(), formula.scope(), what);
        formula.scope().spend(lowering.operations);
        return value;
    }

    private Expression withoutVariables(Syntax syntax, Scope scope, String what) {
        Affine<Expression> lowered = lower(syntax, scope);
        if (lowered.hasVariables()) {
            throw outside(what + " cannot depend on a within-level variable", lowered, syntax, scope);
        }
        return lowered.constant();
    }

    private Affine<Expression> lower(Syntax syntax, Scope scope) {
        ModelLimit.TERMS.check(++operations, scope.place());
        Affine<Expression> result;
        if (syntax instanceof Syntax.Name name) {
            result = name(name, scope);
        } else if (syntax instanceof Syntax.Call call) {
            result = call(call, scope);
        } else if (syntax instanceof Syntax.Infix infix) {
            result = infix(infix, scope);
        } else {
            result = number(syntax, scope);
        }
        if (result.constant() instanceof Expression.Constant constant && !Double.isFinite(constant.value())) {
            throw scope.error("expected a finite number, but " + quote(syntax, scope) + " is " + constant.value());
        }
        return result;
    }

    private Affine<Expression> name(Syntax.Name name, Scope scope) {
        if (scope.lookUp(name).isPresent()) {
            return number(name, scope);
        }
        Scope.Element element = scope.element(name);
        Optional<Affine<Expression>> known = symbols.find(element, level);
        if (known.isEmpty() && (element.name().equals("pi") || DataFormula.isOccasion(element))) {
            return number(name, scope);
        }
        return known.orElseThrow(() -> symbols.unknown(element));
    }

    private Affine<Expression> infix(Syntax.Infix infix, Scope scope) {
        return switch (infix.operator()) {
            case "+" -> lower(infix.left(), scope).plus(lower(infix.right(), scope));
            case "-" -> lower(infix.left(), scope).minus(lower(infix.right(), scope));
            case "*" -> product(infix, scope);
            case "/" -> {
                Affine<Expression> numerator = lower(infix.left(), scope);
                Expression divisor = withoutVariables(infix.right(), scope, "a divisor");
                if (divisor.is(0)) {
                    throw scope.error(quote(infix, scope) + " divides by zero");
                }
                yield numerator.map(value -> value.over(divisor));
            }
            case "^" -> Affine.of(power(infix, scope));
            default -> number(infix, scope);
        };
    }

    private Affine<Expression> product(Syntax.Infix product, Scope scope) {
        Affine<Expression> left = lower(product.left(), scope);
        Affine<Expression> right = lower(product.right(), scope);
        if (left.hasVariables() && right.hasVariables()) {
            throw outside("a product of two within-level variables is not linear", left.plus(right), product, scope);
        }
        return right.hasVariables() ? right.map(left.constant()::times) : left.map(x -> x.times(right.constant()));
    }

    private Expression power(Syntax.Infix power, Scope scope) {
        long before = operations;
        Expression base = withoutVariables(power.left(), scope, "a power");
        long cost = operations - before;
        Expression exponent = withoutVariables(power.right(), scope, "an exponent");
        if (exponent instanceof Expression.Constant constant) {
            double n = constant.value();
            if (base instanceof Expression.Constant number) {
                return Expression.of(StrictMath.pow(number.value(), n));
            } else if (n == Math.rint(n)) {
                int times =
                        Math.abs(scope.whole(new Syntax.Literal(n), "a whole exponent", -MAXIMUM_POWER, MAXIMUM_POWER));
                operations += cost * times;
                ModelLimit.TERMS.check(operations, scope.place());
                Expression result = Expression.of(1);
                for (int i = 0; i < times; i++) {
                    result = result.times(base);
                }
                return n < 0 ? Expression.of(1).over(result) : result;
            }
        }
        return exponent.times(base.apply(Expression.Transform.LOG)).apply(Expression.Transform.EXP);
    }

    private Affine<Expression> call(Syntax.Call call, Scope scope) {
        String function = call.function();
        return switch (function) {
            case "-" -> Affine.of(Expression.of(0)).minus(lower(call.arguments().get(0), scope));
            case "if", "cycle" -> choice(call, scope);
            case "lag" -> lag(call, scope);
            case "mean" -> {
                Scope.Element parameter = Arithmetic.named(call, "mean(parameter)", scope);
                symbols.parameters().use(parameter.name());
                yield Affine.of(symbols.parameters().mean(parameter));
            }
            case "sum" -> {
                List<Affine<Expression>> terms = new ArrayList<>();
                for (Syntax argument : call.arguments()) {
                    for (Scope.Bound term : scope.expand(argument)) {
                        terms.add(lower(term.syntax(), term.scope()));
                    }
                }
                yield Affine.sum(terms);
            }
            case "exp", "log", "sqrt", "tanh" -> {
                Syntax argument =
                        Arithmetic.arguments(call, function + "(x)", scope).get(0);
                yield Affine.of(withoutVariables(argument, scope, "the argument of " + function + "()")
                        .apply(Expression.Transform.valueOf(function.toUpperCase(Locale.ROOT))));
            }

            default -> {
                List<String> functions = new ArrayList<>(Arrays.asList("lag", "mean", "not"));
                functions.addAll(Arithmetic.functions());
                if (!functions.contains(function)) {
                    throw scope.error("there is no function %s; expected lag, sum, exp, log, sqrt, tanh or mean.%s"
                            .formatted(YamlNode.quote(function), Spelling.hint(function, functions)));
                }
                yield number(call, scope);
            }
        };
    }

    /**
     * Lowers an {@code if} or a {@code cycle}. Where the data decide, every branch is kept and multiplied by a
     * covariate that is one or zero.
     */
    private Affine<Expression> choice(Syntax.Call call, Scope scope) {
        if (DataFormula.isFixedChoice(call, scope, symbols)) {
            return lower(Arithmetic.choice(call, scope), scope);
        } else if (call.function().equals("cycle")) {
            return cycle(call, scope);
        }
        List<Syntax> arguments = Arithmetic.arguments(call, "if(test, then, otherwise)", scope);
        Syntax zero = new Syntax.Literal(0);
        return where(new Syntax.Infix("!=", arguments.get(0), zero), arguments.get(1), scope)
                .plus(where(new Syntax.Infix("==", arguments.get(0), zero), arguments.get(2), scope));
    }

    private Affine<Expression> cycle(Syntax.Call call, Scope scope) {
        List<Syntax> arguments = call.arguments();
        if (arguments.size() < 2) {
            throw scope.error("expected cycle(position, first, second, ...)");
        }
        Syntax place = new Syntax.Call("mod", List.of(arguments.get(0), new Syntax.Literal(arguments.size() - 1)));
        return Affine.sum(IntStream.range(1, arguments.size())
                .mapToObj(k -> where(
                        new Syntax.Infix("==", place, new Syntax.Literal(k % (arguments.size() - 1))),
                        arguments.get(k),
                        scope))
                .toList());
    }

    private Affine<Expression> where(Syntax test, Syntax value, Scope scope) {
        return lower(value, scope).times(number(test, scope).constant());
    }

    private Affine<Expression> lag(Syntax.Call call, Scope scope) {
        LaggedName name = LaggedName.of(call, scope).orElseThrow();
        int variable = symbols.variables().indexOf(name.element().flatName());
        if (variable >= 0) {
            return Affine.variable(variable, name.lag());
        } else if (!symbols.isTaken(name.element()) && !DataFormula.isOccasion(name.element())) {
            throw symbols.unknown(name.element());
        }
        return number(call, scope);
    }

    /** A formula without unknowns: a constant, or else a covariate that is computed from the data. */
    private Affine<Expression> number(Syntax syntax, Scope scope) {
        return Affine.of(DataFormula.of(new Scope.Bound(syntax, scope), symbols)
                .map(covariate -> symbols.covariate(covariate, level, scope.place()))
                .orElseGet(() -> Expression.of(scope.number(syntax))));
    }

    private InputException outside(String reason, Affine<Expression> variables, Syntax syntax, Scope scope) {
        variables
                .terms()
                .keySet()
                .forEach(lagged -> symbols.refuseModelledCovariate(
                        symbols.variables().get(lagged.variable()), quote(syntax, scope), scope));
        return scope.error(quote(syntax, scope) + " is outside the DSEM of equation 2.4 in the paper: " + reason);
    }

    private static String quote(Syntax syntax, Scope scope) {
        return YamlNode.quote(SyntaxText.of(new Scope.Bound(syntax, scope)));
    }
}
