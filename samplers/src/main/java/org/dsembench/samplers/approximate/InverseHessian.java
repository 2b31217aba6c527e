package org.dsembench.samplers.approximate;

import static org.dsembench.samplers.approximate.Vectors.add;
import static org.dsembench.samplers.approximate.Vectors.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** L-BFGS's estimate of the inverse Hessian of −log p: a diagonal, corrected by the latest few steps. */
final class InverseHessian {
    /** A step tells nothing of the curvature if s'y is less than this times y'y (Zhang et al. 2022, Algorithm 3). */
    private static final double MIN_CURVATURE = 1e-12;

    /** A step s, the change y in the gradient of −log p along it, and s'y. */
    @SuppressWarnings("ArrayRecordComponent")
    record Secant(double[] step, double[] change, double curvature) {}

    private final int history;
    private final List<Secant> secants = new ArrayList<>();
    private final double[] diagonal;

    /** Creates the identity matrix, which will remember up to {@code history} steps. */
    InverseHessian(int dimension, int history) {
        this.history = history;
        diagonal = new double[dimension];
        Arrays.fill(diagonal, 1);
    }

    /** Learns from a step, and forgets the oldest. The diagonal follows Gilbert and Lemaréchal (1989), equation 4.9. */
    void update(double[] step, double[] change) {
        double curvature = dot(step, change);
        if (!(curvature > MIN_CURVATURE * dot(change, change))) {
            return;
        }
        double changeNorm = 0;
        double stepNorm = 0;
        for (int k = 0; k < diagonal.length; k++) {
            changeNorm += change[k] * change[k] * diagonal[k];
            stepNorm += step[k] * step[k] / diagonal[k];
        }
        for (int k = 0; k < diagonal.length; k++) {
            double unexplored = Math.max(0, 1 - step[k] * step[k] / (diagonal[k] * stepNorm));
            double next = curvature / (changeNorm * unexplored / diagonal[k] + change[k] * change[k]);
            diagonal[k] = next > 0 && Double.isFinite(next) ? next : diagonal[k];
        }
        if (secants.size() == history) {
            secants.remove(0);
        }
        secants.add(new Secant(step, change, curvature));
    }

    double[] times(double[] vector) {
        return twoLoops(vector, rest -> Vectors.times(diagonal, rest));
    }

    /**
     * The product with s'y / y'y in place of the diagonal, which is L-BFGS's usual direction. The diagonal would lead more
     * directly to a multilevel posterior's mode, at huge SDs, and miss the bulk on the way.
     */
    double[] direction(double[] gradient) {
        if (secants.isEmpty()) {
            return gradient.clone();
        }
        Secant last = secants.get(secants.size() - 1);
        double scale = last.curvature() / dot(last.change(), last.change());
        return twoLoops(gradient, rest -> Vectors.plus(new double[rest.length], scale, rest));
    }

    /** Multiplies a vector by the estimate, with the two-loop recursion of Nocedal and Wright (2006), Algorithm 7.4. */
    private double[] twoLoops(double[] vector, UnaryOperator<double[]> initial) {
        double[] rest = vector.clone();
        double[] weights = new double[secants.size()];
        for (int j = weights.length - 1; j >= 0; j--) {
            Secant secant = secants.get(j);
            weights[j] = dot(secant.step(), rest) / secant.curvature();
            add(rest, -weights[j], secant.change());
        }
        double[] product = initial.apply(rest);
        for (int j = 0; j < weights.length; j++) {
            Secant secant = secants.get(j);
            add(product, weights[j] - dot(secant.change(), product) / secant.curvature(), secant.step());
        }
        return product;
    }

    double[] diagonal() {
        return diagonal;
    }

    List<Secant> secants() {
        return secants;
    }
}
