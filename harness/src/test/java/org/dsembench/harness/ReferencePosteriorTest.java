package org.dsembench.harness;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.model.descriptor.SamplerEntry;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.Start;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each sampler against Stan's posterior: means within 4.5 standard errors, and SDs within half as much again. For a
 * right sampler, the chance that any of the 770 means fails is under one percent. The variants take only two of the
 * cases, and all of them with {@code -Dreference.all=true}.
 */
class ReferencePosteriorTest {
    private static final boolean ALL = Boolean.getBoolean("reference.all");
    private static final int CHAINS = 4;

    /** Draws per chain for a minimum ESS of some hundreds on the slowest case. */
    private static final Map<String, Integer> DRAWS = Map.of(
            "nuts-kalman",
            1000,
            "nuts-joint",
            3000,
            "nuts-innovations",
            1500,
            "gibbs",
            30_000,
            "gibbs-glm",
            30_000,
            "gibbs-centred",
            30_000,
            "nuts-adaptive",
            2500,
            "gibbs-blocked",
            20_000);

    private static final Map<String, Sampler> SAMPLERS = ServiceLoader.load(Sampler.class).stream()
            .map(ServiceLoader.Provider::get)
            .filter(sampler -> DRAWS.containsKey(sampler.name()))
            .collect(Collectors.toMap(Sampler::name, sampler -> sampler));

    /** The variants share most of their code with these, so their turn on ar1 comes with the slow cases. */
    static List<String> samplers() {
        return DRAWS.keySet().stream()
                .filter(name -> SAMPLERS.get(name).variantOf().isEmpty())
                .sorted()
                .toList();
    }

    static Stream<Arguments> otherCases() {
        return ReferenceCase.names().stream()
                .flatMap(name -> DRAWS.keySet().stream()
                        .sorted()
                        .filter(sampler -> samplers().contains(sampler)
                                ? !name.equals("ar1")
                                : ALL || name.equals("ar1") || name.equals("factor-ar1"))
                        .map(sampler -> Arguments.of(name, sampler)));
    }

    @ParameterizedTest
    @MethodSource("samplers")
    void matchesStanOnAr1(String sampler) {
        assertMatches(ReferenceCase.load("ar1"), sampler);
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("otherCases")
    void matchesStanOnTheOtherModels(String name, String sampler) {
        assertMatches(ReferenceCase.load(name), sampler);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "mixed, nuts-adaptive, 500",
        "mixed, gibbs, 15000",
        "mixed, nuts-kalman, 500",
        "mixed, nuts-joint, 1000",
        "ordinal, nuts-adaptive, 1000",
        "ordinal, nuts-kalman, 500",
        "ordinal, nuts-joint, 2500",
        "ordinal, gibbs, 100000"
    })
    void matchesStanOnLimitedResponses(String name, String sampler, int draws) {
        assertMatches(ReferenceCase.ofLimitedResponses(name), sampler, draws);
    }

    private static void assertMatches(ReferenceCase reference, String sampler) {
        assertMatches(reference, sampler, DRAWS.get(sampler));
    }

    private static void assertMatches(ReferenceCase reference, String sampler, int draws) {
        // From their own initial values the joint samplers get stuck on this model, in Stan too.
        boolean sticks =
                sampler.matches("nuts-(joint|innovations)") && reference.name().equals("cross-classified");
        List<Chain> chains = sample(reference, sampler, sticks ? fromKalmanDraws(reference) : null, draws);
        double worstMean = 0;
        double worstSd = 0;
        double leastEss = Double.POSITIVE_INFINITY;
        for (int k = 0; k < reference.model().reported().size(); k++) {
            int quantity = k;
            Summary ours = Summary.of(
                    chains.stream().map(chain -> chain.draws(quantity)).toArray(double[][]::new));
            ReferenceCase.Posterior stans = reference
                    .posterior()
                    .get(reference.model().reported().get(k).name());
            worstMean = Math.max(
                    worstMean, Math.abs(ours.mean() - stans.mean()) / Math.hypot(ours.mcseMean(), stans.mcseMean()));
            worstSd = Math.max(worstSd, Math.abs(ours.sd() - stans.sd()) / Math.hypot(ours.mcseSd(), stans.mcseSd()));
            leastEss = Math.min(leastEss, ours.essBulk());
        }
        String figures = String.format(
                Locale.ROOT,
                "%s on %s: means within %.1f standard errors, SDs within %.1f, least ESS %.0f",
                sampler,
                reference,
                worstMean,
                worstSd,
                leastEss);
        System.out.println(figures);
        // A chain that hardly moves has such large errors that it would match anything.
        assertTrue(worstMean < 4.5 && worstSd < 6.75 && leastEss > 25, figures);
    }

    private static Start fromKalmanDraws(ReferenceCase reference) {
        List<Chain> chains = sample(reference, "nuts-kalman", null, 10);
        return random -> {
            Point point = chains.get(random.nextInt(CHAINS)).points().get(0);
            return new StateSpace(reference.model(), reference.data(), point).drawStates(random);
        };
    }

    private static List<Chain> sample(ReferenceCase reference, String name, Start start, int draws) {
        Sampler sampler = SAMPLERS.get(name);
        SamplerEntry entry = reference.scenario().sampler(sampler.variantOf().orElse(name));
        Map<String, Double> settings = new HashMap<>(entry.settings());
        settings.put("draws", (double) draws);
        settings.computeIfPresent("burnin", (key, sweeps) -> Math.min(sweeps, 2000));
        Start chosen = start == null ? reference.scenario().start(reference.data(), entry.ownStart()) : start;
        Sampler.Prepared prepared = sampler.prepare(
                new Problem(reference.model(), reference.data(), chosen, 1), Settings.of(sampler, settings));
        List<Chain> chains = IntStream.range(0, CHAINS)
                .mapToObj(index -> new Chain(reference.model(), index, 2026 + index, draws, 1, () -> false))
                .toList();
        chains.parallelStream().forEach(prepared::run);
        return chains;
    }
}
