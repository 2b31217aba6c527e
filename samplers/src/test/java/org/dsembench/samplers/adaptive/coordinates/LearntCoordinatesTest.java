package org.dsembench.samplers.adaptive.coordinates;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.adaptive.NoisyAutoregression;
import org.dsembench.samplers.adaptive.UnitScales;
import org.dsembench.samplers.compile.CompiledPosterior;
import org.dsembench.samplers.compile.Network;
import org.dsembench.samplers.compile.layout.Bounds;
import org.dsembench.samplers.density.Densities;
import org.dsembench.samplers.density.GradientCheck;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.statespace.RandomDsem;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class LearntCoordinatesTest {
    private static LearntCoordinates fitted(RandomDsem dsem) {
        LearntCoordinates density = new LearntCoordinates(
                new LearntCoordinates.Compiled(Problem.of(dsem.model(), dsem.data())), UnitScales.of(dsem.model()));
        Chain chain = new Chain(dsem.model(), 0, 1, 1, 0, () -> false);
        density.fit(List.of(dsem.point()), 1, chain);
        double[] position = density.position(dsem.point());
        List<Point> nearby = new ArrayList<>();
        for (int draw = 0; draw < 30; draw++) {
            double[] moved = position.clone();
            Arrays.setAll(
                    moved,
                    k -> density.isIdle(k) ? 0 : position[k] + chain.random().nextDouble(-0.02, 0.02));
            nearby.add(density.point(moved));
        }
        density.fit(nearby, 1, chain);
        return density;
    }

    @Property(tries = 25, seed = "21", shrinking = ShrinkingMode.OFF)
    void fittedCoordinatesInvertAndHaveTheRightGradient(@ForAll int seed) {
        RandomDsem dsem = RandomDsem.of(seed, 11, 10);
        LearntCoordinates density = fitted(dsem);
        double[] position = density.position(dsem.point());
        Point back = density.point(position);
        assertArrayEquals(dsem.point().parameters(), back.parameters(), 1e-8);
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            for (int effect = 0; effect < back.deviates(level).length; effect++) {
                assertArrayEquals(dsem.point().deviates(level)[effect], back.deviates(level)[effect], 1e-7);
            }
        }
        GradientCheck.assertGradient(density, position, new Random(seed));
    }

    /** Against the plain posterior, with the Jacobian of the whole change of variables taken numerically. */
    @Property(tries = 15, seed = "22", shrinking = ShrinkingMode.OFF)
    void theDensityIsThePosteriorTimesTheJacobian(@ForAll int seed) {
        RandomDsem dsem = RandomDsem.of(seed, 3, 6);
        LearntCoordinates density = fitted(dsem);
        CompiledPosterior plain = CompiledPosterior.marginal(Problem.of(dsem.model(), dsem.data()));
        double[] position = density.position(dsem.point());
        double first = discrepancy(density, plain, position);
        assertTrue(Double.isFinite(first));
        Random random = new Random(seed);
        Arrays.setAll(position, k -> density.isIdle(k) ? 0 : position[k] + random.nextDouble(-0.05, 0.05));
        assertEquals(first, discrepancy(density, plain, position), 1e-5);
    }

    /** A move along a ridge is exact only if the densities at all anchors leave out the same constant. */
    @Test
    void betweenAndBeyondKnotsTheDensityIsThePosteriorTimesTheAnchorsDensityAndTheJacobian() {
        Problem problem = NoisyAutoregression.of(5, 12, true, 1);
        Chain chain = new Chain(problem.model(), 0, 1, 1, 0, () -> false);
        LearntCoordinates density =
                new LearntCoordinates(new LearntCoordinates.Compiled(problem), UnitScales.of(problem.model()));
        VarianceRatio ratio = new VarianceRatio(
                List.of(MeanVariance.of(problem.model(), 1, 2), MeanVariance.of(problem.model(), 2, 2)));
        List<Knot> knots = new ArrayList<>();
        for (double logSigma : new double[] {-1.5, 0.2}) {
            Point point = Point.filled(problem.model(), 5, 12, 0.4);
            point.parameters()[1] = logSigma;
            knots.add(density.fitKnotAt(point, ratio, chain));
        }
        CompiledPosterior plain = CompiledPosterior.marginal(problem);
        Random random = new Random(1);
        List<Double> constants = new ArrayList<>();
        for (double anchor : new double[] {-4.5, -3, -1, 0}) {
            Knot knot = knots.get(0).towards(knots.get(1), anchor);
            density.use(knot);
            double[] position = IntStream.range(0, density.dimension())
                    .mapToDouble(k -> density.isIdle(k) ? 0 : random.nextDouble(-0.3, 0.3))
                    .toArray();
            GradientCheck.assertGradient(density, position, random);
            Point point = density.point(position);
            assertArrayEquals(position, density.position(point), 1e-7);
            double z = (anchor - ratio.log(point)) / 0.1;
            constants.add(discrepancy(density, plain, position) + knot.logDeterminant() + z * z / 2);
        }
        constants.forEach(constant -> assertEquals(constants.get(0), constant, 1e-5));
    }

    private static double discrepancy(LearntCoordinates density, CompiledPosterior plain, double[] position) {
        UnaryOperator<double[]> toPlain = x -> {
            Point point = density.point(x);
            double[] free = new double[plain.layout().dimension()];
            plain.layout().setDeviates(point, free);
            for (int k = 0; k < point.parameters().length; k++) {
                free[plain.layout().parameter(k)] = Bounds.unconstrain(
                        plain.problem().model().parameters().get(k).prior(), point.parameters()[k]);
            }
            return free;
        };
        int[] from = IntStream.range(0, position.length)
                .filter(k -> !density.isIdle(k))
                .toArray();
        int[] to = plain.layout().active().stream().toArray();
        DMatrixRMaj jacobian = new DMatrixRMaj(to.length, from.length);
        for (int column = 0; column < from.length; column++) {
            for (int sign : new int[] {1, -1}) {
                double[] moved = position.clone();
                moved[from[column]] += sign * 1e-5;
                double[] image = toPlain.apply(moved);
                for (int row = 0; row < to.length; row++) {
                    jacobian.add(row, column, sign * image[to[row]] / 2e-5);
                }
            }
        }
        return density.evaluate(position, new double[position.length])
                - Densities.padded(plain)
                        .evaluate(
                                toPlain.apply(position),
                                new double[plain.layout().dimension()])
                - Math.log(Math.abs(CommonOps_DDRM.det(jacobian)));
    }

    /** So many effects that they are standardised in stages, each correlated with all before it. */
    @Test
    void aNetworksStagesInvertAndHaveTheRightGradient() {
        RandomDsem dsem = Network.of(7, 2, 8);
        LearntCoordinates density = fitted(dsem);
        double[] position = density.position(dsem.point());
        GradientCheck.assertGradient(density, position, new Random(1));
        Point back = density.point(position);
        for (int effect = 0; effect < back.deviates(Level.PERSON).length; effect++) {
            assertArrayEquals(dsem.point().deviates(Level.PERSON)[effect], back.deviates(Level.PERSON)[effect], 1e-7);
        }
    }
}
