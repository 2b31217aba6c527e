package org.dsembench.samplers.compile.factor;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.jspecify.annotations.Nullable;

/**
 * A constant plus a linear combination of within-level variables at some lags, as the right side of equation 2.4 is. The
 * terms stay in the order in which they were first added.
 *
 * @param <C> the coefficients: {@link Expression}s while a model is built, and {@link Node}s while it is compiled
 */
public final class Affine<C> {
    private final Algebra<C> algebra;
    private final C constant;
    private final Map<LaggedVariable, C> terms;

    private Affine(Algebra<C> algebra, C constant, Map<LaggedVariable, C> terms) {
        this.algebra = algebra;
        this.constant = constant;
        this.terms = terms;
    }

    public static Affine<Node> of(Node constant) {
        return new Affine<>(Algebra.of(constant.graph()), constant, Map.of());
    }

    public static Affine<Node> of(Graph graph, LaggedVariable variable) {
        return new Affine<>(Algebra.of(graph), graph.zero(), Map.of(variable, graph.one()));
    }

    public static Affine<Expression> of(Expression constant) {
        return new Affine<>(Algebra.FORMULAS, constant, Map.of());
    }

    public static Affine<Expression> variable(int variable, int lag) {
        return new Affine<>(
                Algebra.FORMULAS, Expression.of(0), Map.of(new LaggedVariable(variable, lag), Expression.of(1)));
    }

    /** Adds by halves, so that the formulas of a long sum are shallow trees. */
    public static Affine<Expression> sum(List<Affine<Expression>> forms) {
        if (forms.size() < 2) {
            return forms.isEmpty() ? of(Expression.of(0)) : forms.get(0);
        }
        int half = (forms.size() + 1) / 2;
        return sum(forms.subList(0, half)).plus(sum(forms.subList(half, forms.size())));
    }

    /** The equation of a variable that has this mean and this residual SD. */
    public static Equation equation(Affine<Expression> mean, Expression sd) {
        List<Equation.Term> terms = mean.terms.entrySet().stream()
                .filter(term -> !term.getValue().is(0))
                .map(term -> new Equation.Term(
                        term.getKey().variable(), term.getKey().lag(), term.getValue()))
                .toList();
        return new Equation(mean.constant, terms, sd);
    }

    public C constant() {
        return constant;
    }

    public Map<LaggedVariable, C> terms() {
        return terms;
    }

    public C coefficient(LaggedVariable variable) {
        return terms.getOrDefault(variable, algebra.zero());
    }

    /** The constant, and then the coefficients. */
    public List<C> parts() {
        return Stream.concat(Stream.of(constant), terms.values().stream()).toList();
    }

    public boolean hasVariables() {
        return !terms.isEmpty();
    }

    public int maximumLag() {
        return terms.keySet().stream().mapToInt(LaggedVariable::lag).max().orElse(0);
    }

    public Affine<C> withConstant(C other) {
        return new Affine<>(algebra, other, terms);
    }

    public Affine<C> plus(Affine<C> other) {
        Map<LaggedVariable, C> sum = new LinkedHashMap<>(terms);
        other.terms.forEach((variable, coefficient) -> sum.merge(variable, coefficient, algebra.plus()));
        return new Affine<>(algebra, algebra.plus().apply(constant, other.constant), sum);
    }

    /** This plus a multiple of another form, without the terms that cancel. */
    public Affine<C> plus(C factor, Affine<C> other) {
        Affine<C> sum = plus(other.times(factor));
        sum.terms.values().removeIf(algebra.isZero());
        return sum;
    }

    public Affine<C> minus(Affine<C> other) {
        Map<LaggedVariable, C> difference = new LinkedHashMap<>(terms);
        other.terms.forEach((variable, subtracted) ->
                difference.put(variable, algebra.minus().apply(coefficient(variable), subtracted)));
        return new Affine<>(algebra, algebra.minus().apply(constant, other.constant), difference);
    }

    public Affine<C> times(C factor) {
        return algebra.isZero().test(factor)
                ? new Affine<>(algebra, factor, Map.of())
                : map(part -> algebra.times().apply(factor, part));
    }

    /** Applies a linear operation, such as a division by some formula, to the constant and to each coefficient. */
    public Affine<C> map(UnaryOperator<C> operation) {
        Map<LaggedVariable, C> mapped = new LinkedHashMap<>();
        terms.forEach((variable, coefficient) -> mapped.put(variable, operation.apply(coefficient)));
        boolean staysZero = hasVariables() && algebra.isZero().test(constant);
        return new Affine<>(algebra, staysZero ? constant : operation.apply(constant), mapped);
    }

    public Affine<C> without(LaggedVariable variable) {
        Map<LaggedVariable, C> rest = new LinkedHashMap<>(terms);
        rest.remove(variable);
        return new Affine<>(algebra, constant, rest);
    }

    /** This form with a variable's definition in the place of that variable. */
    public Affine<C> replace(LaggedVariable variable, Affine<C> definition) {
        return terms.containsKey(variable) ? without(variable).plus(definition.times(coefficient(variable))) : this;
    }

    /** The same form with every lag longer by so many steps. */
    public Affine<C> earlier(int steps) {
        Map<LaggedVariable, C> moved = new LinkedHashMap<>();
        terms.forEach((variable, coefficient) -> moved.put(variable.earlier(steps), coefficient));
        return new Affine<>(algebra, constant, moved);
    }

    /**
     * The form's value, given each variable's. Values that are in memory are added first and those just computed last,
     * so that the processor need not wait for them.
     */
    public C value(Function<LaggedVariable, C> values) {
        Comparator<C> byReadiness =
                Comparator.comparingInt(value -> value instanceof Node node && node.op() != Op.LOAD ? node.id() : 0);
        C sum = constant;
        for (LaggedVariable variable : terms.keySet().stream()
                .sorted(Comparator.comparing(values, byReadiness))
                .toList()) {
            sum = algebra.plus().apply(sum, algebra.times().apply(coefficient(variable), values.apply(variable)));
        }
        return sum;
    }

    /** Forms are equal if their parts are. {@link Dynamics} relies on this to find the occasions that share their factors. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Affine<?> form && constant.equals(form.constant) && terms.equals(form.terms);
    }

    @Override
    public int hashCode() {
        return 31 * constant.hashCode() + terms.hashCode();
    }
}
