package org.dsembench.samplers.nuts;

import java.util.List;

/**
 * Where one step of the {@link Leapfrog} evaluates gradients and kicks the momentum, and how hard.
 *
 * <p>If the kicks are a small perturbation of the exact flow, a step's energy error is, to first order, the error of a
 * quadrature of the perturbation along that flow. The plain leapfrog is the trapezoidal rule. Kicks at the n + 1 nodes of
 * the Gauss–Lobatto rule raise its order from 2 to 2n, for n gradients (Laskar and Robutel 2001).
 */
final class Stages {
    /** The nodes and weights of the Gauss–Lobatto rules on [−1, 1], for one to four gradients. */
    private static final List<Stages> LOBATTO = List.of(
            new Stages(new double[] {-1, 1}, new double[] {1, 1}),
            new Stages(new double[] {-1, 0, 1}, new double[] {1 / 3.0, 4 / 3.0, 1 / 3.0}),
            new Stages(
                    new double[] {-1, -Math.sqrt(0.2), Math.sqrt(0.2), 1},
                    new double[] {1 / 6.0, 5 / 6.0, 5 / 6.0, 1 / 6.0}),
            new Stages(
                    new double[] {-1, -Math.sqrt(3 / 7.0), 0, Math.sqrt(3 / 7.0), 1},
                    new double[] {0.1, 49 / 90.0, 32 / 45.0, 49 / 90.0, 0.1}));

    private final double[] nodes;
    private final double[] weights;

    private Stages(double[] nodes, double[] weights) {
        this.nodes = nodes;
        this.weights = weights;
    }

    /** The stages for a number of gradients. More than one rule has are spread evenly over several in a row. */
    static Stages of(int gradients) {
        if (gradients <= LOBATTO.size()) {
            return LOBATTO.get(gradients - 1);
        }
        Stages all = new Stages(new double[gradients + 1], new double[gradients + 1]);
        for (int rules = (gradients - 1) / LOBATTO.size() + 1, first = 0; rules > 0; rules--) {
            Stages rule = LOBATTO.get((gradients - first) / rules - 1);
            for (int node = 0; node <= rule.gradients(); node++) {
                all.nodes[first + node] = (2 * first + (1 + rule.nodes[node]) * rule.gradients()) / gradients - 1;
                all.weights[first + node] += rule.weights[node] * rule.gradients() / gradients;
            }
            first += rule.gradients();
        }
        return all;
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
