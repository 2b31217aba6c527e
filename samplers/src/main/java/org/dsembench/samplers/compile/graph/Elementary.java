package org.dsembench.samplers.compile.graph;

import java.util.stream.IntStream;

/**
 * The exponential and the logarithm as polynomials and bit operations, good to a few units in the last place. The
 * Vector API's own versions round differently before and after compilation, which would make draws irreproducible.
 */
public final class Elementary {
    private static final int FRACTION_BITS = 52;
    private static final int EXPONENT_BIAS = 1023;

    /** The arguments beyond which the exponential is no longer a normal number. */
    private static final double LOWEST_ARGUMENT = -708;

    private static final double HIGHEST_ARGUMENT = 709;

    /** log 2 in two parts, of which the first is short enough that its product with an exponent is exact. */
    private static final double LN2_HIGH = 0x1.62e42feep-1;

    private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

    /** Adding this rounds to a whole number, and leaves that number plus the exponent's bias in the low bits. */
    private static final double ROUNDER = 0x1.8p52 + EXPONENT_BIAS;

    private Elementary() {}

    /** The m in x = m 2^e, from 1 up to 2. */
    public static Node mantissa(Node x) {
        Graph graph = x.graph();
        Node fraction = graph.raw(Op.AND_BITS, x, graph.constant(Double.longBitsToDouble((1L << FRACTION_BITS) - 1)));
        return graph.raw(Op.OR_BITS, fraction, graph.one());
    }

    /** The e in x = m 2^e, or NaN unless x is a positive normal number, as after an overflow or an underflow. */
    public static Node exponent(Node x) {
        Graph graph = x.graph();
        return x.select(
                graph.constant(Double.POSITIVE_INFINITY),
                exponentAbove(x, Double.MIN_NORMAL),
                graph.constant(Double.NaN));
    }

    /** The exponent's bits, put below those of 2⁵², make a double that is 2⁵² plus the biased exponent. */
    private static Node exponentAbove(Node x, double least) {
        Graph graph = x.graph();
        Node biased = graph.raw(
                Op.OR_BITS, graph.raw(Op.SHIFT_RIGHT, x, graph.constant(FRACTION_BITS)), graph.constant(0x1p52));
        return graph.constant(least).select(x, biased.plus(-(0x1p52 + EXPONENT_BIAS)), graph.constant(Double.NaN));
    }

    /** The exponential function. It saturates near the smallest and largest normal numbers. */
    public static Node exp(Node argument) {
        Graph graph = argument.graph();
        Node lowest = graph.constant(LOWEST_ARGUMENT);
        Node highest = graph.constant(HIGHEST_ARGUMENT);
        Node x = highest.select(argument, highest, argument.select(lowest, lowest, argument));
        Node rounded = x.times(1 / Math.log(2)).plus(ROUNDER);
        Node k = rounded.plus(-ROUNDER);
        Node r = x.plus(k.times(-LN2_HIGH)).plus(k.times(-LN2_LOW));
        // Taylor's series to degree 13, the even and odd terms apart to halve the latency.
        double[] even = new double[7];
        double[] odd = new double[7];
        double term = 1;
        for (int n = 0; n < 14; n++) {
            (n % 2 == 0 ? even : odd)[n / 2] = term;
            term /= n + 1;
        }
        Node series = polynomial(r.square(), even).plus(r.times(polynomial(r.square(), odd)));
        return series.times(graph.raw(Op.SHIFT_LEFT, rounded, graph.constant(FRACTION_BITS)));
    }

    /** With x √2 = m 2^e, log x = e log 2 + 2 artanh(s), where s = (x − 2^e) / (x + 2^e) is within ±0.172. */
    public static Node log(Node x) {
        Graph graph = x.graph();
        Node scaled = x.times(Math.sqrt(2));
        Node power = graph.raw(Op.AND_BITS, scaled, graph.constant(Double.POSITIVE_INFINITY));
        Node s = x.minus(power).over(x.plus(power));
        double[] series =
                IntStream.range(0, 10).mapToDouble(n -> 2.0 / (2 * n + 1)).toArray();
        return exponentAbove(scaled, 0).times(Math.log(2)).plus(s.times(polynomial(s.square(), series)));
    }

    /** Horner's rule, with the constant term first in {@code coefficients}. */
    public static Node polynomial(Node x, double[] coefficients) {
        Node sum = x.graph().zero();
        for (int n = coefficients.length - 1; n >= 0; n--) {
            sum = sum.times(x).plus(coefficients[n]);
        }
        return sum;
    }
}
