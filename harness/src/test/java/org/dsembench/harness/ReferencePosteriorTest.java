package org.dsembench.harness;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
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
import org.dsembench.samplers.diagnostics.Convergence;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.gibbs.Gibbs;
import org.dsembench.samplers.gibbs.GibbsPosterior;
import org.dsembench.samplers.gibbs.Sweep;
import org.dsembench.samplers.gibbs.Trajectories;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.statespace.StateSpace;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each sampler against Stan's posterior: means within 4.5 standard errors, and SDs within half as much again. For a
 * right sampler, the chance that any of the 770 means fails is under one percent. The variants take only two of the
 * cases, and all of them with {@code -Dreference.all=true}.
 *
 * <p>A chain that hardly moves has such large errors that it would match anything, so each run must also reach a stated
 * ESS. Our own error then allows a mean to be 4.5 / √ESS posterior SDs off: 0.45 at an ESS of 100, and 0.14 at 1,000.
 */
class ReferencePosteriorTest {
    private static final boolean ALL = Boolean.getBoolean("reference.all");
    private static final int CHAINS = 4;

    /** The slow tests add chains until the ESS is reached, so that an unlucky estimate of it does not fail them. */
    private static final int MOST_CHAINS = 32;

    /** The draws per chain, and the bulk-ESS that every parameter must reach. */
    private record Length(int draws, int ess) {}

    private static final Map<String, Length> LENGTHS = Map.ofEntries(
            Map.entry("nuts-kalman", new Length(1000, 400)),
            Map.entry("nuts-joint", new Length(3000, 100)),
            Map.entry("nuts-innovations", new Length(1500, 100)),
            Map.entry("gibbs", new Length(30_000, 200)),
            Map.entry("gibbs-glm", new Length(30_000, 200)),
            Map.entry("gibbs-centred", new Length(30_000, 100)),
            Map.entry("nuts-adaptive", new Length(2500, 1000)),
            Map.entry("gibbs-blocked", new Length(20_000, 1000)));

    private static final Map<String, Sampler> SAMPLERS = ServiceLoader.load(Sampler.class).stream()
            .map(ServiceLoader.Provider::get)
            .filter(sampler -> LENGTHS.containsKey(sampler.name()))
            .collect(Collectors.toMap(Sampler::name, sampler -> sampler));

    static Stream<Arguments> casesAndSamplers() {
        return ReferenceCase.names().stream()
                .flatMap(name -> LENGTHS.keySet().stream()
                        .sorted()
                        .filter(sampler -> ALL
                                || SAMPLERS.get(sampler).variantOf().isEmpty()
                                || name.equals("ar1")
                                || name.equals("factor-ar1"))
                        .map(sampler -> Arguments.of(name, sampler)));
    }

    /** Each ESS is about half of the usual one, and no chain is added, so a sampler that mixes worse fails too. */
    @ParameterizedTest
    @CsvSource({"nuts-adaptive, 1000, 700", "gibbs-blocked, 4000, 800", "nuts-kalman, 1000, 450"})
    void matchesStanOnAr1WithItsUsualEfficiency(String sampler, int draws, int ess) {
        assertMatches(ReferenceCase.load("ar1"), sampler, new Length(draws, ess), CHAINS);
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("casesAndSamplers")
    void matchesStanOnEveryModel(String name, String sampler) {
        assertMatches(ReferenceCase.load(name), sampler, LENGTHS.get(sampler), MOST_CHAINS);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "nuts-kalman centring 0.5",
                "nuts-kalman centring 1",
                "nuts-kalman dense 1",
                "nuts-innovations centring 0.5"
            })
    void matchesStanWithCentringOrADenseMetric(String samplerAndSetting) {
        assertMatches(ReferenceCase.load("factor-ar1"), samplerAndSetting, new Length(1500, 100), MOST_CHAINS);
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
        assertMatches(ReferenceCase.ofLimitedResponses(name), sampler, new Length(draws, 100), MOST_CHAINS);
    }

    /** In reverse, the thresholds no longer come just before the latent responses that they leave out of date. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"factor-ar1, false", "factor-ar1, true", "mixed, true"})
    void matchesStanWithWholeTrajectoriesInEitherOrderOfUpdates(String name, boolean reversed) {
        ReferenceCase reference =
                name.equals("mixed") ? ReferenceCase.ofLimitedResponses(name) : ReferenceCase.load(name);
        Start start = reference
                .scenario()
                .start(reference.data(), reference.scenario().sampler("gibbs").ownStart());
        GibbsPosterior posterior =
                GibbsPosterior.singleSite(new Problem(reference.model(), reference.data(), start, 1));
        Trajectories trajectories = new Trajectories(posterior);
        trajectories.warm();
        Length length = new Length(15_000, 100);
        Sampler.Prepared prepared = chain -> {
            Sweep sweep = posterior.sweep(chain);
            sweep.replace(Sweep.STATES, trajectories.update(sweep));
            List<String> order = new ArrayList<>(sweep.names());
            if (reversed) {
                Collections.reverse(order);
            }
            sweep.reorder(order);
            sweep.sample(Settings.of(new Gibbs(), Map.of("draws", length.draws())));
        };
        assertMatches(reference, "trajectories", prepared, length, MOST_CHAINS);
    }

    private static void assertMatches(ReferenceCase reference, String sampler, Length length, int mostChains) {
        // From their own initial values the joint samplers get stuck on this model, in Stan too.
        boolean sticks =
                sampler.matches("nuts-(joint|innovations)") && reference.name().equals("cross-classified");
        Sampler.Prepared prepared =
                prepare(reference, sampler, sticks ? fromKalmanDraws(reference) : null, length.draws());
        assertMatches(reference, sampler, prepared, length, mostChains);
    }

    private static void assertMatches(
            ReferenceCase reference, String sampler, Sampler.Prepared prepared, Length length, int mostChains) {
        List<Chain> chains = new ArrayList<>();
        List<Summary> summaries;
        double leastEss;
        do {
            chains.addAll(sample(reference, prepared, chains.size(), length.draws()));
            summaries = IntStream.range(0, reference.model().reported().size())
                    .mapToObj(k -> Summary.of(
                            chains.stream().map(chain -> chain.draws(k)).toArray(double[][]::new)))
                    .toList();
            leastEss = Convergence.of(summaries).essBulk();
        } while (leastEss < length.ess() && chains.size() < mostChains);

        double worstMean = 0;
        double worstSd = 0;
        for (int k = 0; k < summaries.size(); k++) {
            Summary ours = summaries.get(k);
            ReferenceCase.Posterior stans = reference
                    .posterior()
                    .get(reference.model().reported().get(k).name());
            worstMean = Math.max(
                    worstMean, Math.abs(ours.mean() - stans.mean()) / Math.hypot(ours.mcseMean(), stans.mcseMean()));
            worstSd = Math.max(worstSd, Math.abs(ours.sd() - stans.sd()) / Math.hypot(ours.mcseSd(), stans.mcseSd()));
        }
        String figures = String.format(
                Locale.ROOT,
                "%s on %s: means within %.1f standard errors, SDs within %.1f, least ESS %.0f from %d chains",
                sampler,
                reference,
                worstMean,
                worstSd,
                leastEss,
                chains.size());
        System.out.println(figures);
        assertTrue(worstMean < 4.5 && worstSd < 6.75 && leastEss >= length.ess(), figures);
    }

    private static Start fromKalmanDraws(ReferenceCase reference) {
        List<Chain> chains = sample(reference, prepare(reference, "nuts-kalman", null, 10), 0, 10);
        return random -> {
            Point point = chains.get(random.nextInt(CHAINS)).points().get(0);
            return new StateSpace(reference.model(), reference.data(), point).drawStates(random);
        };
    }

    /** The sampler's name may be followed by a setting and its value. */
    private static Sampler.Prepared prepare(ReferenceCase reference, String words, Start start, int draws) {
        List<String> word = List.of(words.split(" ", -1));
        String name = word.get(0);
        Sampler sampler = SAMPLERS.get(name);
        SamplerEntry entry = reference.scenario().sampler(sampler.variantOf().orElse(name));
        Map<String, Double> settings = new HashMap<>(entry.settings());
        settings.put("draws", (double) draws);
        if (word.size() > 1) {
            settings.put(word.get(1), Double.valueOf(word.get(2)));
        }
        settings.computeIfPresent("burnin", (key, sweeps) -> Math.min(sweeps, 2000));
        Start chosen = start == null ? reference.scenario().start(reference.data(), entry.ownStart()) : start;
        return sampler.prepare(
                new Problem(reference.model(), reference.data(), chosen, 1), Settings.of(sampler, settings));
    }

    private static List<Chain> sample(ReferenceCase reference, Sampler.Prepared prepared, int firstChain, int draws) {
        List<Chain> chains = IntStream.range(firstChain, firstChain + CHAINS)
                .mapToObj(index -> new Chain(reference.model(), index, 2026 + index, draws, 1, () -> false))
                .toList();
        chains.parallelStream().forEach(prepared::run);
        return chains;
    }
}
