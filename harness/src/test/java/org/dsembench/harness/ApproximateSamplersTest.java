package org.dsembench.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Pathfinder and ADVI beside CmdStan 2.39's, on the reference dataset of ar1. CmdStan's figures are from
 * experiments/peers/ar1-kalman.stan at its defaults, with the seeds 1 to 11.
 */
class ApproximateSamplersTest {
    private static final ReferenceCase AR1 = ReferenceCase.load("ar1");
    private static final int DRAWS = 1000;

    /** The median error of CmdStan's mean-field ADVI when it may not stop early. At its defaults it is 0.69. */
    private static final double MEAN_FIELD_ERROR = 0.41;

    private static List<Chain> fits(String name, Map<String, Integer> settings, int count) {
        Sampler sampler = ServiceLoader.load(Sampler.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(found -> found.name().equals(name))
                .findFirst()
                .orElseThrow();
        assertTrue(sampler.approximate());
        Sampler.Prepared prepared =
                sampler.prepare(Problem.of(AR1.model(), AR1.data()), Settings.of(sampler, settings));
        List<Chain> chains = LongStream.rangeClosed(1, count)
                .mapToObj(seed -> new Chain(AR1.model(), 0, seed, DRAWS, 0, () -> false))
                .toList();
        chains.forEach(prepared::run);
        return chains;
    }

    /** The worst squared error of the standardised mean or second moment, the latter's variance taken as a normal's. */
    private static double error(Chain chain) {
        double worst = 0;
        for (int k = 0; k < AR1.model().reported().size(); k++) {
            ReferenceCase.Posterior exact =
                    AR1.posterior().get(AR1.model().reported().get(k).name());
            double[] z = Arrays.stream(chain.draws(k))
                    .map(x -> (x - exact.mean()) / exact.sd())
                    .toArray();
            double mean = Arrays.stream(z).sum() / DRAWS;
            double excess = Arrays.stream(z).map(x -> x * x - 1).sum() / DRAWS;
            worst = Math.max(worst, Math.max(mean * mean, excess * excess / 2));
        }
        return worst;
    }

    private static double median(List<Chain> chains, ToDoubleFunction<Chain> figure) {
        return chains.stream().mapToDouble(figure).sorted().toArray()[chains.size() / 2];
    }

    /**
     * CmdStan's errors run from 0.96 to 4e22, with a median of 87. An error of 1 is a mean that is one SD off. Resampling by
     * weights whose k is high would leave every SD at zero.
     */
    @Test
    void pathfinderInLearntCoordinatesBeatsCmdStansBestAndKeepsItsSds() {
        List<Chain> fits = fits("pathfinder", Map.of(), 5);
        assertTrue(median(fits, ApproximateSamplersTest::error) < 0.96);
        Chain uneven = fits.stream()
                .filter(fit -> fit.statistics().get("pareto_k")[0] > 0.7)
                .findFirst()
                .orElseThrow();
        assertEquals(DRAWS, Arrays.stream(uneven.draws(0)).distinct().count());
    }

    /** In Stan's coordinates our k has a mean of 3.8 and an SD of 0.7, and CmdStan's runs from 3.5 to 5.4. */
    @Tag("slow")
    @Test
    void pathfinderWithoutCentringWarnsAsCmdStansDoes() {
        double k = median(
                fits("pathfinder", Map.of("centring", 0), 5),
                chain -> chain.statistics().get("pareto_k")[0]);
        assertTrue(k > 2.2 && k < 5.4, "median k " + k);
    }

    @Test
    void adviInLearntCoordinatesBeatsTheMeanFieldOptimumOfStans() {
        double error = median(fits("advi", Map.of(), 3), ApproximateSamplersTest::error);
        assertTrue(error < MEAN_FIELD_ERROR / 2, "error " + error);
    }

    /** Both programs seek the same optimum. Our errors vary between seeds with an SD of 0.004. */
    @Test
    void meanFieldAdviHasTheErrorOfCmdStansOptimum() {
        assertEquals(
                MEAN_FIELD_ERROR, median(fits("advi", Map.of("centring", 0), 3), ApproximateSamplersTest::error), 0.04);
    }

    /** CmdStan's best full-rank fit has 1.08. Ours have about 0.36, with an SD of 0.013. */
    @Test
    void fullRankAdviBeatsTheMeanFieldOptimum() {
        double error =
                error(fits("advi", Map.of("full_rank", 1, "centring", 0), 1).get(0));
        assertTrue(error < MEAN_FIELD_ERROR, "error " + error);
    }
}
