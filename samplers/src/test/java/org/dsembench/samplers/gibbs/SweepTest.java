package org.dsembench.samplers.gibbs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.gibbs.update.Update;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.statespace.BruteForce;
import org.dsembench.samplers.statespace.RandomDsem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The public sweep on random models, with gaps, breaks, several lags and equations without error. */
class SweepTest {
    private static final int DRAWS = 1500;

    static LongStream seeds() {
        return LongStream.iterate(1, seed -> seed + 1)
                .filter(seed ->
                        Trajectories.refusal(RandomDsem.of(seed).model()).isEmpty())
                .limit(Long.getLong("sweep.models", 6));
    }

    private static GibbsPosterior posterior(RandomDsem dsem, long seed) {
        Problem problem = Problem.of(dsem.model(), dsem.data());
        return switch ((int) (seed % 3)) {
            case 0 -> GibbsPosterior.singleSite(problem);
            case 1 -> GibbsPosterior.glm(problem);
            default -> GibbsPosterior.centred(problem);
        };
    }

    private static Sweep sweep(GibbsPosterior posterior, RandomDsem dsem) {
        Sweep sweep = posterior.sweep(new Chain(dsem.model(), 0, 1, 1, 1, () -> false));
        sweep.set(dsem.point());
        return sweep;
    }

    /**
     * Random combinations of one participant's states test all covariances at once. The draws must be independent too. Each
     * limit is 5 standard errors, so a right update fails one of the 1,000 comparisons with a chance under 0.001.
     */
    @ParameterizedTest
    @MethodSource("seeds")
    void trajectoriesAreIndependentDrawsFromTheStatesJointConditional(long seed) {
        RandomDsem dsem = RandomDsem.of(seed, 10, 9);
        GibbsPosterior posterior = posterior(dsem, seed);
        Sweep sweep = sweep(posterior, dsem);
        Update update = new Trajectories(posterior).update(sweep);
        List<double[][]> draws = new ArrayList<>();
        for (int k = 0; k < DRAWS; k++) {
            update.run(false);
            draws.add(sweep.pointWithStates().states());
        }
        Random random = new Random(seed);
        int occasions = dsem.data().occasions();
        for (int person = 0; person < dsem.data().participants(); person++) {
            BruteForce exact = new BruteForce(dsem.model(), dsem.data(), dsem.point(), person);
            int first = person * occasions;
            int[] cells = IntStream.range(0, dsem.model().variables().size() * occasions)
                    .filter(c -> !Double.isNaN(draws.get(0)[c / occasions][first + c % occasions]))
                    .toArray();
            for (int trial = 0; trial < 5; trial++) {
                double[] weights =
                        random.doubles(cells.length, trial == 0 ? 0 : -1, 1).toArray();
                double[] deviations = new double[DRAWS];
                double variance = 0;
                for (int i = 0; i < cells.length; i++) {
                    int v = cells[i] / occasions;
                    int t = cells[i] % occasions;
                    for (int k = 0; k < DRAWS; k++) {
                        deviations[k] += weights[i] * (draws.get(k)[v][first + t] - exact.mean(v, t));
                    }
                    for (int j = 0; j < cells.length; j++) {
                        variance += weights[i]
                                * weights[j]
                                * exact.covariance(v, t, cells[j] / occasions, cells[j] % occasions);
                    }
                }
                assertWhiteNoise(deviations, Math.max(0, variance));
            }
        }
    }

    private static void assertWhiteNoise(double[] x, double variance) {
        double rounding = 1e-7;
        assertEquals(0, Arrays.stream(x).sum() / DRAWS, 5 * Math.sqrt(variance / DRAWS) + rounding);
        assertEquals(
                variance,
                Arrays.stream(x).map(d -> d * d).sum() / DRAWS,
                5 * variance * Math.sqrt(2.0 / DRAWS) + rounding);
        assertEquals(
                0,
                IntStream.range(1, DRAWS).mapToDouble(k -> x[k] * x[k - 1]).sum() / DRAWS,
                5 * variance / Math.sqrt(DRAWS) + rounding);
    }

    /** One chain is set to its own values before each update, which recomputes everything. The other relies on its caches. */
    @ParameterizedTest
    @MethodSource("seeds")
    void noOrderOfUpdatesReadsAStaleCache(long seed) {
        RandomDsem dsem = RandomDsem.of(seed, 10, 9);
        GibbsPosterior posterior = posterior(dsem, seed);
        Trajectories trajectories = new Trajectories(posterior);
        Sweep cached = sweep(posterior, dsem);
        Sweep fresh = sweep(posterior, dsem);
        cached.add("trajectories", trajectories.update(cached));
        fresh.add("trajectories", trajectories.update(fresh));
        List<String> order = new ArrayList<>(cached.names());
        cached.update(Sweep.STATES).run(false);
        fresh.update(Sweep.STATES).run(false);
        Random random = new Random(seed);
        for (int round = 0; round < 20; round++) {
            cached.reorder(order);
            cached.run(false);
            for (String name : order) {
                fresh.set(fresh.pointWithStates());
                fresh.update(name).run(false);
            }
            assertArrayEquals(fresh.point().parameters(), cached.point().parameters(), 1e-5);
            Collections.shuffle(order, random);
        }
    }

    @Test
    void updatesRunInTheStatedOrderAndMistakesAreNamed() {
        RandomDsem dsem = RandomDsem.of(seeds().findFirst().orElseThrow());
        Sweep sweep = sweep(posterior(dsem, 0), dsem);
        String parameter = dsem.model().parameters().get(0).name();
        List<String> log = new ArrayList<>();
        sweep.names().stream().filter(name -> !name.equals(parameter)).forEach(sweep::remove);
        sweep.replace(parameter, adapting -> log.add("replaced"));
        sweep.add("mine", adapting -> log.add("mine"));
        sweep.reorder(List.of("mine", parameter, "mine"));
        sweep.run(false);
        assertEquals(List.of("mine", "replaced", "mine"), log);
        assertArrayEquals(dsem.point().parameters(), sweep.point().parameters());

        assertRefused("no update 'mien'", () -> sweep.replace("mien", adapting -> {}));
        assertRefused("already has an update 'mine'", () -> sweep.add("mine", adapting -> {}));
        assertRefused("leaves out " + parameter, () -> sweep.reorder(List.of("mine")));
        assertRefused("same GibbsPosterior", () -> new Trajectories(posterior(dsem, 0)).update(sweep));
        assertRefused("states must be", () -> sweep.set(dsem.point().withStates(new double[1][1])));
        Point point = sweep.point();
        point.parameters()[0] = Double.NaN;
        assertRefused(parameter + " cannot be set to NaN", () -> sweep.set(point));
    }

    private static void assertRefused(String words, Executable mistake) {
        String message = String.valueOf(
                assertThrows(IllegalArgumentException.class, mistake).getMessage());
        assertTrue(message.contains(words), message);
    }
}
