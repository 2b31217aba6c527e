package org.dsembench.samplers.density;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.Autoregression;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.statespace.RandomDsem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PartialCentringTest {
    static IntStream seeds() {
        return IntStream.rangeClosed(1, 12);
    }

    /** The expected coordinates and Jacobian come from the readable evaluator, on random models with both levels. */
    @ParameterizedTest
    @MethodSource("seeds")
    void theDensityIsTheNonCentredOneWithItsJacobian(int seed) {
        RandomDsem dsem = RandomDsem.of(seed, 11, 9);
        Posterior posterior = Posterior.marginal(Problem.of(dsem.model(), dsem.data()));
        double[] nonCentred = posterior.position(dsem.point(), RandomSource.XO_SHI_RO_256_PP.create(1L));
        double degree = seed % 2 == 0 ? 1 : 0.3;
        PartialCentring.CentredDensity density = new PartialCentring(posterior).density(effect -> degree);
        double[] position = density.centre(nonCentred);

        Evaluator evaluator = new Evaluator(dsem.model(), dsem.data(), dsem.point());
        double logJacobian = 0;
        int next = 0;
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            for (int e = 0; e < dsem.model().effects(level).size(); e++) {
                Effect effect = dsem.model().effects(level).get(e);
                List<Integer> coordinates =
                        posterior.map().effects().get(next++).deviates();
                for (int unit = 0; unit < coordinates.size(); unit++) {
                    int person = level == Level.PERSON ? unit : 0;
                    int occasion = level == Level.PERSON ? 0 : unit;
                    double stretch = Math.pow(Math.abs(evaluator.value(effect.scale(), person, occasion)), degree);
                    assertEquals(
                            degree * evaluator.value(effect.location(), person, occasion)
                                    + stretch * dsem.point().deviates(level)[e][unit],
                            position[coordinates.get(unit)],
                            1e-10);
                    logJacobian -= Math.log(stretch);
                }
            }
        }
        double expected = posterior.density().evaluateWithoutGradient(nonCentred) + logJacobian;
        assertEquals(expected, density.evaluateWithoutGradient(position), 1e-9 * Math.abs(expected));
        GradientCheck.assertGradient(density, position, new Random(seed));
    }

    @Test
    void theMapNamesEveryCoordinateOnceAndFindsEachMeanAndSd() {
        RandomDsem dsem = Autoregression.of(1, 11, 6);
        Posterior posterior = Posterior.joint(Problem.of(dsem.model(), dsem.data()));
        PositionMap map = posterior.map();
        assertEquals(
                IntStream.range(0, posterior.density().dimension()).boxed().toList(),
                Stream.concat(
                                Stream.of(map.parameters(), map.states()),
                                map.effects().stream().map(PositionMap.RandomEffect::deviates))
                        .flatMap(List::stream)
                        .sorted()
                        .toList());
        assertEquals(11 * 6, map.states().size());
        assertTrue(posterior.paddedMap().states().stream().noneMatch(posterior.paddedDensity()::isIdle));

        double[] position = posterior.position(dsem.point(), RandomSource.XO_SHI_RO_256_PP.create(1L));
        Evaluator evaluator = new Evaluator(dsem.model(), dsem.data(), dsem.point());
        for (int e = 0; e < map.effects().size(); e++) {
            PositionMap.RandomEffect effect = map.effects().get(e);
            assertEquals(
                    evaluator.value(new Expression.EffectValue(Level.PERSON, e), 7, 0),
                    position[effect.mean().orElseThrow()]
                            + Math.exp(position[effect.sd().orElseThrow()])
                                    * position[effect.deviates().get(7)],
                    1e-12);
        }
    }
}
