package org.dsembench.samplers.density;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.Autoregression;
import org.dsembench.samplers.statespace.RandomDsem;
import org.junit.jupiter.api.Test;

class HessianTest {
    @Test
    void aNormalDensityTurnsAColumnOfItsCovarianceIntoAUnitVector() {
        CorrelatedNormal normal = new CorrelatedNormal(0.8, 0.1, 1, 30);
        double[] vector =
                IntStream.range(0, 3).mapToDouble(k -> normal.covariance(k, 1)).toArray();
        new Hessian(normal).multiply(new double[] {0.3, -2, 500}, vector, vector);
        assertArrayEquals(new double[] {0, -1, 0}, vector, 1e-6);
    }

    @Test
    void aPosteriorsProductsAreSymmetricToSixDigitsWhateverTheVectorsLengths() {
        RandomDsem dsem = Autoregression.of(1, 11, 80);
        Density density =
                Posterior.marginal(Problem.of(dsem.model(), dsem.data())).density();
        Random random = new Random(1);
        double[] position = random.doubles(density.dimension(), -0.5, 0.5).toArray();
        double[] tiny = random.doubles(density.dimension(), 0, 1e-9).toArray();
        double[] huge = random.doubles(density.dimension(), 0, 1e9).toArray();
        double expected = form(density, position, tiny, huge);
        assertEquals(1, form(density, position, huge, tiny) / expected, 1e-6);
        Arrays.fill(tiny, 0);
        assertEquals(0, form(density, position, huge, tiny), 0);
    }

    private static double form(Density density, double[] position, double[] left, double[] right) {
        double[] product = new double[right.length];
        new Hessian(density).multiply(position, right, product);
        return IntStream.range(0, left.length)
                .mapToDouble(k -> left[k] * product[k])
                .sum();
    }
}
