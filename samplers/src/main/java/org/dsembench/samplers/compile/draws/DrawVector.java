package org.dsembench.samplers.compile.draws;

import java.util.Arrays;
import org.dsembench.samplers.model.Expression;

/**
 * A quantity's value in each of several draws. It never changes once it is made.
 *
 * <p>Each operation is one plain loop, which HotSpot turns into vector instructions. A constant is stored as one number,
 * and a product with the constant zero is zero without any work, so a sparse matrix costs only what its other elements do.
 */
public final class DrawVector {
    private static final double[] NO_VALUES = {};

    public static final DrawVector ZERO = of(0);
    public static final DrawVector ONE = of(1);

    /** Below this size of its argument, tanh would lose digits if it were computed from the exponential. */
    private static final double SMALL_ARGUMENT = 1e-3;

    /** The value in each draw, or no values for a constant. */
    private final double[] values;

    private final double constant;

    private DrawVector(double[] values, double constant) {
        this.values = values;
        this.constant = constant;
    }

    /** The same value in every draw. */
    public static DrawVector of(double constant) {
        return new DrawVector(NO_VALUES, constant);
    }

    /** Takes over an array with one value for each draw. */
    public static DrawVector of(double[] values) {
        return new DrawVector(values, Double.NaN);
    }

    public static DrawVector[] zeros(int length) {
        DrawVector[] zeros = new DrawVector[length];
        Arrays.fill(zeros, ZERO);
        return zeros;
    }

    public static DrawVector[][] zeros(int rows, int columns) {
        DrawVector[][] zeros = new DrawVector[rows][];
        Arrays.setAll(zeros, row -> zeros(columns));
        return zeros;
    }

    /** The sum of the products of two equally long arrays' elements. */
    public static DrawVector dot(DrawVector[] a, DrawVector[] b) {
        DrawVector sum = ZERO;
        boolean ownsArray = false;
        for (int k = 0; k < a.length; k++) {
            boolean varies = !a[k].isConstant() && !b[k].isConstant();
            if (varies && ownsArray) {
                addProducts(sum.values, a[k].values, b[k].values);
            } else {
                sum = sum.plusProduct(a[k], b[k]);
                // A product of two vectors lies in a new array, and so does any sum with it.
                // The rest is added in place.
                ownsArray |= varies;
            }
        }
        return sum;
    }

    private static void addProducts(double[] sums, double[] x, double[] y) {
        for (int draw = 0; draw < sums.length; draw++) {
            sums[draw] += x[draw] * y[draw];
        }
    }

    /** Whether this is the constant zero. */
    public boolean isZero() {
        return constant == 0;
    }

    /** The value in each of the {@code draws} draws. The caller must not change the array. */
    public double[] toArray(int draws) {
        if (!isConstant()) {
            return values;
        }
        double[] filled = new double[draws];
        Arrays.fill(filled, constant);
        return filled;
    }

    public DrawVector plus(DrawVector other) {
        return plusMultiple(1, other);
    }

    public DrawVector minus(DrawVector other) {
        return plusMultiple(-1, other);
    }

    public DrawVector times(DrawVector other) {
        return ZERO.plusProduct(this, other);
    }

    public DrawVector times(double factor) {
        return ZERO.plusMultiple(factor, this);
    }

    public DrawVector plusProduct(DrawVector a, DrawVector b) {
        return plusProduct(1, a, b);
    }

    public DrawVector minusProduct(DrawVector a, DrawVector b) {
        return plusProduct(-1, a, b);
    }

    public DrawVector over(DrawVector divisor) {
        return times(divisor.reciprocal());
    }

    public DrawVector reciprocal() {
        if (isConstant()) {
            return of(1 / constant);
        }
        double[] result = new double[values.length];
        for (int draw = 0; draw < result.length; draw++) {
            result[draw] = 1 / values[draw];
        }
        return of(result);
    }

    public DrawVector sqrt() {
        return apply(Expression.Transform.SQRT);
    }

    /** The function's value in each draw. Its last bits may differ from those of the slower {@link Expression.Transform}. */
    public DrawVector apply(Expression.Transform transform) {
        if (isConstant()) {
            return of(transform.apply(constant));
        }
        double[] result = new double[values.length];
        for (int draw = 0; draw < result.length; draw++) {
            double x = values[draw];
            result[draw] = switch (transform) {
                case EXP -> Math.exp(x);
                case LOG -> Math.log(x);
                case SQRT -> Math.sqrt(x);
                case TANH -> Math.abs(x) < SMALL_ARGUMENT ? Math.tanh(x) : 1 - 2 / (Math.exp(2 * x) + 1);
            };
        }
        return of(result);
    }

    public DrawVector apply(Expression.Operator operator, DrawVector right) {
        return switch (operator) {
            case ADD -> plus(right);
            case SUBTRACT -> minus(right);
            case MULTIPLY -> times(right);
            case DIVIDE -> over(right);
        };
    }

    private boolean isConstant() {
        return values.length == 0;
    }

    /** This plus {@code factor} times x. */
    private DrawVector plusMultiple(double factor, DrawVector x) {
        if (factor == 0 || x.isZero()) {
            return this;
        } else if (isZero() && factor == 1) {
            return x;
        } else if (x.isConstant()) {
            return isConstant() ? of(constant + factor * x.constant) : of(sum(factor * x.constant, 1, values));
        }
        return of(isConstant() ? sum(constant, factor, x.values) : sum(values, factor, x.values));
    }

    private DrawVector plusProduct(double sign, DrawVector a, DrawVector b) {
        if (a.isConstant()) {
            return plusMultiple(sign * a.constant, b);
        } else if (b.isConstant()) {
            return plusMultiple(sign * b.constant, a);
        }
        return of(isConstant() ? sum(constant, sign, a.values, b.values) : sum(values, sign, a.values, b.values));
    }

    private static double[] sum(double base, double factor, double[] x) {
        double[] result = new double[x.length];
        for (int draw = 0; draw < result.length; draw++) {
            result[draw] = base + factor * x[draw];
        }
        return result;
    }

    private static double[] sum(double[] base, double factor, double[] x) {
        double[] result = new double[x.length];
        for (int draw = 0; draw < result.length; draw++) {
            result[draw] = base[draw] + factor * x[draw];
        }
        return result;
    }

    private static double[] sum(double base, double factor, double[] x, double[] y) {
        double[] result = new double[x.length];
        for (int draw = 0; draw < result.length; draw++) {
            result[draw] = base + factor * x[draw] * y[draw];
        }
        return result;
    }

    private static double[] sum(double[] base, double factor, double[] x, double[] y) {
        double[] result = new double[x.length];
        for (int draw = 0; draw < result.length; draw++) {
            result[draw] = base[draw] + factor * x[draw] * y[draw];
        }
        return result;
    }
}
