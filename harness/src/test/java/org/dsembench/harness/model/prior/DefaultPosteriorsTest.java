package org.dsembench.harness.model.prior;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.StatUtils;
import org.dsembench.harness.audit.Diary;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.dataset.DataReader;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.model.descriptor.Descriptors;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.BuiltInSamplers;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Posteriors under left-out priors, on diaries from the independent generator. */
@Tag("slow")
class DefaultPosteriorsTest {
    private static final int DATASETS = Integer.getInteger("datasets", 100);
    private static final int FIRST_SEED = 1001;
    private static final int DRAWS = 600;

    private static final Scenario WITHOUT_ERROR = Descriptors.scenario("""
            design: {N: 1, T: 1}
            parameters: {"mu, phi": {participants: true}, log_psi: {}}
            between: [y1 = mu]
            within: ["y1 ~ normal(phi * lag(y1), exp(log_psi))"]
            """);

    private static final Scenario WITH_ERROR = Descriptors.scenario("""
            design: {N: 1, T: 1}
            parameters: {mu: {participants: true}, "phi, log_psi, log_sigma": {}}
            between: [y1 = mu]
            within: ["y1 ~ normal(eta, exp(log_sigma))", "eta ~ normal(phi * lag(eta), exp(log_psi))"]
            """);

    @TempDir
    Path home;

    /**
     * Each count has a false-alarm rate of about 0.4%. The mean has an exact t interval, and the comparison with its width
     * is sharper than a count.
     */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void intervalsCoverAtTheirRateWithEightOccasions(boolean hasError) {
        Diary diary = new Diary()
                .size(80, 8, 1)
                .autoregression(0.5, hasError ? 0 : 0.15)
                .measurementError(hasError ? 0.7 : 0)
                .scale(60, 12);
        Map<String, Double> truths =
                new HashMap<>(Map.of("tau_mu", 12 * Diary.TRAIT_SD, "phi", 0.5, "log_psi", Math.log(12)));
        truths.putAll(hasError ? Map.of("log_sigma", Math.log(12 * 0.7)) : Map.of("tau_phi", 0.15));

        Map<String, Integer> covered = new HashMap<>();
        double widthOfMean = 0;
        for (int seed = FIRST_SEED; seed < FIRST_SEED + DATASETS; seed++) {
            Dataset data = read(diary, seed);
            Map<String, Summary> posterior = fit(hasError ? WITH_ERROR : WITHOUT_ERROR, data, seed);
            widthOfMean += posterior.get("mu").sd() / standardErrorOfMean(data) / DATASETS;
            truths.forEach(
                    (name, truth) -> covered.merge(name, covers(posterior.get(name), truth) ? 1 : 0, Integer::sum));
        }

        System.out.println("Of " + DATASETS + " intervals, these cover: " + covered);
        double lowest = 0.95 - 3 * Math.sqrt(0.95 * 0.05 / DATASETS);
        covered.values().removeIf(count -> count >= lowest * DATASETS);
        assertEquals(Map.of(), covered);
        assertEquals(1, widthOfMean, 0.05);
    }

    @Test
    void rescalingTheResponsesOnlyRescalesTheEstimates() {
        Diary diary = new Diary().size(20, 8, 1).measurementError(0.7);
        Map<String, Summary> small = fit(WITH_ERROR, read(diary.scale(0, 0.001), 1), 1);
        Map<String, Summary> large = fit(WITH_ERROR, read(diary.scale(5000, 1000), 1), 1);

        // The tolerance is about three Monte Carlo errors of a difference, for an ESS of 150.
        large.forEach((name, summary) -> {
            double mean = small.get(name).mean();
            double expected = switch (name) {
                case "mu" -> 5000 + 1e6 * mean;
                case "tau_mu" -> 1e6 * mean;
                case "phi" -> mean;
                default -> mean + Math.log(1e6);
            };
            assertEquals(expected, summary.mean(), 0.35 * summary.sd(), name);
        });
    }

    private static boolean covers(Summary posterior, double truth) {
        return posterior.lower95() <= truth && truth <= posterior.upper95();
    }

    private static double standardErrorOfMean(Dataset data) {
        double[] means = Arrays.stream(data.copyOfResponses()[0])
                .mapToDouble(StatUtils::mean)
                .toArray();
        return Math.sqrt(StatUtils.variance(means) / means.length);
    }

    private Dataset read(Diary diary, long seed) {
        Mapping mapping = Mapping.of("", List.of(), Map.of());
        Path file = diary.write(home.resolve("diary.csv"), seed);
        return DataReader.read(mapping.read(file), mapping, WITH_ERROR.model()).data();
    }

    private static Map<String, Summary> fit(Scenario scenario, Dataset data, long seed) {
        Model model = scenario.modelOn(data);
        Sampler sampler = Samplers.installed().get(BuiltInSamplers.recommended());
        Chain chain = new Chain(model, 0, seed, DRAWS, 0, () -> false);
        sampler.prepare(Problem.of(model, data), Settings.of(sampler, Map.of("warmup", 300, "draws", DRAWS)))
                .run(chain);
        Map<String, Summary> summaries = new HashMap<>();
        for (int q = 0; q < model.reported().size(); q++) {
            summaries.put(model.reported().get(q).name(), Summary.of(new double[][] {chain.draws(q)}));
        }
        return summaries;
    }
}
