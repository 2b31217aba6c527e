package org.dsembench.samplers.nuts;

/**
 * Where one step of the {@link Leapfrog} evaluates gradients and kicks the momentum, and how hard.
 *
 * <p>If the kicks are a small perturbation of the exact flow, a step's energy error is, to first order, the error of a
 * quadrature of the perturbation along that flow. The plain leapfrog is the trapezoidal rule. Kicks at the n + 1 nodes of
 * the Gauss–Lobatto rule raise its order from 2 to 2n, for n gradients (Laskar and Robutel 2001).
 */
final class Stages {
    /** This many steps of Newton's method take a Chebyshev node to the Lobatto node, to full precision. */
    private static final int NEWTON_STEPS = 8;

    /** The rule's nodes and weights on [−1, 1]. */
    private final double[] nodes;

    private final double[] weights;

    /** The nodes are the roots of x Pₙ(x) − Pₙ₋₁(x), for Legendre's polynomials, and the weights are 2/(n(n + 1) Pₙ(x)²). */
    Stages(int n) {
        nodes = new double[n + 1];
        weights = new double[n + 1];
        for (int node = 0; node <= n; node++) {
            double x = -StrictMath.cos(Math.PI * node / n);
            double legendre = x;
            for (int step = 0; step < NEWTON_STEPS; step++) {
                double previous = 1;
                legendre = x;
                for (int k = 2; k <= n; k++) {
                    double next = ((2 * k - 1) * x * legendre - (k - 1) * previous) / k;
                    previous = legendre;
                    legendre = next;
                }
                x -= (x * legendre - previous) / ((n + 1) * legendre);
            }
            nodes[node] = x;
            weights[node] = 2 / (n * (n + 1) * legendre * legendre);
        }
    }

    int gradients() {
        return nodes.length - 1;
    }

    /** The kick at a node, as a share of the step. */
    double kick(int node) {
        return weights[node] / 2;
    }

    /** The time from a node to the next, as a share of the step. */
    double gap(int node) {
        return (nodes[node + 1] - nodes[node]) / 2;
    }
}
