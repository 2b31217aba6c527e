package org.dsembench.samplers.density;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.Autoregression;
import org.dsembench.samplers.statespace.RandomDsem;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Test;

class LikelihoodTest {
    private final RandomDsem dsem = Autoregression.of(1, 11, 15);
    private final Problem problem = new Problem(dsem.model(), dsem.data(), random -> dsem.point(), 1);

    private static double[] start(ModelDensity density) {
        return density.start(RandomSource.XO_SHI_RO_256_PP.create(1L));
    }

    @Test
    void aPositionInEitherFormGivesTheReadableFiltersValues() {
        Posterior posterior = Posterior.marginal(problem);
        StateSpace readable = new StateSpace(dsem.model(), dsem.data(), dsem.point());
        double[] expected =
                IntStream.range(0, 11).mapToDouble(readable::logLikelihood).toArray();
        for (ModelDensity density : List.of(posterior.density(), posterior.paddedDensity())) {
            assertArrayEquals(expected, posterior.likelihood().at(start(density)), 1e-9);
        }
        assertThrows(
                IllegalArgumentException.class, () -> posterior.likelihood().at(new double[3]));
        assertThrows(IllegalStateException.class, Posterior.joint(problem)::likelihood);
    }

    @Test
    void theValueIsTheSameWithoutTheGradient() {
        for (Posterior posterior : List.of(Posterior.marginal(problem), Posterior.joint(problem))) {
            ModelDensity density = posterior.density();
            double[] position = start(density);
            position[1] += 0.5;
            assertEquals(density.evaluateWithoutGradient(position), density.evaluate(position, position.clone()));
        }
    }
}
