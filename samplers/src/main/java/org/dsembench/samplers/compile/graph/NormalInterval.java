package org.dsembench.samplers.compile.graph;

/**
 * The standard normal distribution between two bounds {@code a < b}, as nodes: its mass and its quantiles, with their derivatives.
 *
 * <p>The interval is reflected to lie mostly below zero, and every probability is carried as a multiple of
 * exp(−c²/2), where c is its point nearest to zero. So nothing underflows or cancels in a tail. Values have 12 digits
 * as far as 60 SDs out, and stay finite beyond. An open end is any number of a size like {@link #OPEN}.
 */
public final class NormalInterval {
    /** Stands for infinity, which would turn a product with zero into NaN. */
    public static final double OPEN = 1e40;

    /** A bound this far beyond the bulk cuts off under 1e-87 of it. Moving it there keeps subnormal numbers out. */
    private static final double REACH = 20;

    private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

    /** Φ(−t) exp(t²/2) for t ≥ 0, as a rational function fitted by least squares to a relative error of 2e-14. */
    private static final double[] TAIL_NUMERATOR = {
        0.5,
        0.7430527957204819,
        0.5425052702059507,
        0.2487742850292188,
        0.07769308513948596,
        0.01688905459219444,
        0.0025043951936400146,
        0.00023388088551205184,
        1.0757797413200135e-05
    };

    private static final double[] TAIL_DENOMINATOR = {
        1.0,
        2.2839901522452823,
        2.4073710198695215,
        1.542319183557865,
        0.6647468153237732,
        0.2009713379837584,
        0.04292083424811039,
        0.006304553602105251,
        0.000586252440521178,
        2.6965799168679218e-05
    };

    /** t / d as a function of d = √(−2 log Φ(−t)) − √(2 log 2), fitted likewise to 2e-13 for t up to 60. */
    private static final double[] INVERSE_NUMERATOR = {
        1.4756646266353226,
        3.272738749913248,
        2.920428964203248,
        1.406655423547753,
        0.410193305375842,
        0.0726489784014396,
        0.00711629272650845,
        0.00033245231660885915,
        6.094941521094529e-06,
        3.0484194646704566e-08
    };

    private static final double[] INVERSE_DENOMINATOR = {
        1.0,
        2.38185071214875,
        2.275808595366553,
        1.161154328414284,
        0.3551814029156117,
        0.06608067102545563,
        0.006765914675618757,
        0.00032553536629733476,
        6.059123689039797e-06,
        3.048412748010587e-08
    };

    private final Node a;
    private final Node b;
    private final Node zero;
    /** The sum a + b. The interval is reflected unless this is negative. */
    private final Node side;
    /** The upper bound after reflection. */
    private final Node high;

    private final Node cSquared;
    /**
     * The probabilities below the reflected interval, within it, and (if c = 0) above it, each divided by exp(−c²/2).
     */
    private final Node below;

    private final Node mass;
    private final Node above;
    /** √(2π) times the density at a and at b, over exp(−c²/2). */
    private final Node heightAtA;

    private final Node heightAtB;

    private NormalInterval(Node a, Node b) {
        this.a = a;
        this.b = b;
        Graph graph = a.graph();
        zero = graph.zero();
        side = a.plus(b);
        high = smaller(side.select(zero, b, a.negate()), graph.constant(REACH));
        Node c = smaller(high, zero);
        Node depth = smaller(side.select(zero, a.negate(), b), c.negate().plus(REACH));
        cSquared = c.square();
        Node lowHeight = cSquared.minus(depth.square()).times(0.5).exp();
        Node highHeight = high.minus(c).square().times(-0.5).exp();
        below = lowHeight.times(scaledTail(depth));
        above = highHeight.times(scaledTail(magnitude(high)));
        mass = high.select(zero, above, graph.one().minus(above)).minus(below);
        heightAtA = side.select(zero, lowHeight, highHeight);
        heightAtB = side.select(zero, highHeight, lowHeight);
    }

    /** The interval between two bounds of a normal variable. */
    public static NormalInterval of(Node lower, Node upper, Node mean, Node sd) {
        return new NormalInterval(lower.minus(mean).over(sd), upper.minus(mean).over(sd));
    }

    /** log(Φ(b) − Φ(a)). */
    public Node logMass() {
        Node perHeight = mass.reciprocal().times(1 / ROOT_TWO_PI);
        return mass.log()
                .plus(cSquared.times(-0.5))
                .withSlopes(a, heightAtA.times(perHeight).negate(), b, heightAtB.times(perHeight));
    }

    /**
     * z = Φ⁻¹(Φ(a) + u (Φ(b) − Φ(a))) with u = Φ(w). It turns a standard normal w into a draw from the interval. The normal
     * score w takes the place of u because it is as precise near u = 1 as near 0.
     */
    public Node quantile(Node w) {
        Node heightAtW = w.square().times(-0.5).exp();
        Node lesser = heightAtW.times(scaledTail(magnitude(w)));
        Node greater = zero.graph().one().minus(lesser);
        Node u = w.select(zero, lesser, greater);
        Node rest = w.select(zero, greater, lesser);

        // Of the two tails that z cuts off, the smaller has all its digits. With c < 0 that is the lower one.
        Node lowerTail = below.plus(side.select(zero, u, rest).times(mass));
        Node upperTail = high.select(
                zero,
                zero.graph().constant(OPEN),
                above.plus(side.select(zero, rest, u).times(mass)));
        Node tail = smaller(lowerTail, upperTail);
        Node d = cSquared.plus(tail.log().times(-2)).sqrt().plus(-Math.sqrt(2 * Math.log(2)));
        Node distance = d.times(ratio(d, INVERSE_NUMERATOR, INVERSE_DENOMINATOR));
        Node reflected = lowerTail.select(upperTail, distance.negate(), distance);

        // φ(z) dz = (1 − u) φ(a) da + u φ(b) db + (Φ(b) − Φ(a)) φ(w) dw, and the tail gives φ(z) without an
        // exponential.
        Node perHeight = scaledTail(distance).over(tail);
        return side.select(zero, reflected, reflected.negate())
                .withSlopes(
                        a, rest.times(heightAtA).times(perHeight),
                        b, u.times(heightAtB).times(perHeight),
                        w, mass.times(heightAtW).times(perHeight));
    }

    private static Node scaledTail(Node t) {
        return ratio(t, TAIL_NUMERATOR, TAIL_DENOMINATOR);
    }

    private static Node ratio(Node x, double[] numerator, double[] denominator) {
        return Elementary.polynomial(x, numerator).over(Elementary.polynomial(x, denominator));
    }

    /** The minimum of x and a bound, which is NaN if x is. */
    private static Node smaller(Node x, Node bound) {
        return bound.select(x, bound, x);
    }

    private static Node magnitude(Node x) {
        return x.select(x.graph().zero(), x.negate(), x);
    }
}
