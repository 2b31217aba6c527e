package org.dsembench.samplers.model;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/**
 * A real-valued formula of parameters, random effects and covariates. It never holds a within-level variable.
 *
 * <p>Code that walks a formula ends in a cast or a throw, so that a kind which it does not know cannot pass unnoticed.
 */
public sealed interface Expression {

    /** What a formula reads: anything but a number or an operation. */
    sealed interface Leaf extends Expression {}

    /** A number. */
    record Constant(double value) implements Expression {}

    /** An element of {@link Model#parameters()}, on the scale of its prior. */
    record ParameterValue(int index) implements Leaf {}

    /** An element of {@link Model#effects(Level)}: its location plus its scale times its deviate. */
    record EffectValue(Level level, int index) implements Leaf {}

    /**
     * An effect's deviate, which is its standard normal z. It may appear only in the location of a later effect of that
     * level.
     */
    record Deviate(Level level, int index) implements Leaf {}

    /** An element of {@link Model#covariates()}. */
    record CovariateValue(int index) implements Leaf {}

    /** A function of one argument. */
    record Call(Transform transform, Expression argument) implements Expression {}

    /** One of the four arithmetic operations. */
    record Binary(Operator operator, Expression left, Expression right) implements Expression {}

    /** The functions that a formula may call. They give the same bits on every machine. */
    enum Transform {
        EXP,
        LOG,
        SQRT,
        TANH;

        public double apply(double x) {
            return switch (this) {
                case EXP -> StrictMath.exp(x);
                case LOG -> StrictMath.log(x);
                case SQRT -> StrictMath.sqrt(x);
                case TANH -> StrictMath.tanh(x);
            };
        }
    }

    /** The arithmetic operations. */
    enum Operator {
        ADD,
        SUBTRACT,
        MULTIPLY,
        DIVIDE;

        public double apply(double a, double b) {
            return switch (this) {
                case ADD -> a + b;
                case SUBTRACT -> a - b;
                case MULTIPLY -> a * b;
                case DIVIDE -> a / b;
            };
        }
    }

    static Expression of(double value) {
        return new Constant(value);
    }

    /** Whether this is the given constant. */
    default boolean is(double value) {
        return this instanceof Constant constant && constant.value() == value;
    }

    default Expression plus(Expression other) {
        return is(0) ? other : other.is(0) ? this : combine(Operator.ADD, other);
    }

    default Expression minus(Expression other) {
        return other.is(0) ? this : combine(Operator.SUBTRACT, other);
    }

    default Expression times(Expression other) {
        if (is(0) || other.is(0)) {
            return of(0);
        }
        return is(1) ? other : other.is(1) ? this : combine(Operator.MULTIPLY, other);
    }

    default Expression over(Expression other) {
        return other.is(1) ? this : combine(Operator.DIVIDE, other);
    }

    default Expression apply(Transform transform) {
        return this instanceof Constant constant ? of(transform.apply(constant.value())) : new Call(transform, this);
    }

    /** The parameters, effects, deviates and covariates that the formula mentions directly. */
    default Set<Expression> leaves() {
        Set<Expression> leaves = new LinkedHashSet<>();
        collectLeaves(leaves, Collections.newSetFromMap(new IdentityHashMap<>()));
        return leaves;
    }

    private void collectLeaves(Set<Expression> leaves, Set<Expression> seen) {
        if (!seen.add(this)) {
            return;
        }
        if (this instanceof Call call) {
            call.argument().collectLeaves(leaves, seen);
        } else if (this instanceof Binary binary) {
            binary.left().collectLeaves(leaves, seen);
            binary.right().collectLeaves(leaves, seen);
        } else if (!(this instanceof Constant)) {
            leaves.add((Leaf) this);
        }
    }

    /** The formula's value, given the value of each of its {@link #leaves()}. */
    default double evaluate(ToDoubleFunction<Expression> leaf) {
        if (this instanceof Constant constant) {
            return constant.value();
        } else if (this instanceof Call call) {
            return call.transform().apply(call.argument().evaluate(leaf));
        } else if (this instanceof Binary binary) {
            return binary.operator()
                    .apply(binary.left().evaluate(leaf), binary.right().evaluate(leaf));
        }
        return leaf.applyAsDouble((Leaf) this);
    }

    /** The formula with another in the place of each of its {@link #leaves()}. */
    default Expression replace(UnaryOperator<Expression> leaf) {
        if (this instanceof Call call) {
            return call.argument().replace(leaf).apply(call.transform());
        } else if (this instanceof Binary binary) {
            Expression left = binary.left().replace(leaf);
            Expression right = binary.right().replace(leaf);
            return switch (binary.operator()) {
                case ADD -> left.plus(right);
                case SUBTRACT -> left.minus(right);
                case MULTIPLY -> left.times(right);
                case DIVIDE -> left.over(right);
            };
        }
        return this instanceof Constant ? this : leaf.apply((Leaf) this);
    }

    private Expression combine(Operator operator, Expression other) {
        return this instanceof Constant a && other instanceof Constant b
                ? of(operator.apply(a.value(), b.value()))
                : new Binary(operator, this, other);
    }
}
