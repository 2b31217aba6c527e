package org.dsembench.samplers.adaptive.coordinates;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.dsembench.samplers.model.Prior;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ParameterTransformTest {
    private static final double STEP = 1e-6;

    static List<ParameterTransform> transforms() {
        Prior free = new Prior.Normal(0.3, 2, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        return List.of(
                new ParameterTransform.LogVariance(free, 2, 0.7, 0.05, 1.5),
                new ParameterTransform.LogVariance(free, -1, -3, 0.2, 4),
                new ParameterTransform.EffectSd(new Prior.Gamma(2, 1), 3, 0.2));
    }

    @ParameterizedTest
    @MethodSource("transforms")
    void theInverseTheJacobianAndTheGradientMatchTheMap(ParameterTransform transform) {
        double constant = beyondPriorAndJacobian(transform, 0);
        for (double x = -4; x <= 8; x += 1.5) {
            double value = transform.constrain(x);
            assertEquals(x, transform.unconstrain(value), 1e-9);
            assertEquals(constant, beyondPriorAndJacobian(transform, x), 1e-6);
            double expected =
                    slope(at -> transform.logDensity(at, transform.constrain(at)) + 0.8 * transform.constrain(at), x);
            assertEquals(expected, transform.gradient(x, value, 0.8), 1e-6 * (1 + Math.abs(expected)));
        }
    }

    private static double beyondPriorAndJacobian(ParameterTransform transform, double x) {
        double value = transform.constrain(x);
        return transform.logDensity(x, value)
                - transform.prior().logDensity(value)
                - Math.log(Math.abs(slope(transform::constrain, x)));
    }

    private static double slope(DoubleUnaryOperator function, double x) {
        return (function.applyAsDouble(x + STEP) - function.applyAsDouble(x - STEP)) / (2 * STEP);
    }
}
