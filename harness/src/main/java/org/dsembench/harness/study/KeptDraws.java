package org.dsembench.harness.study;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The draws that a run file holds. Each array is indexed by chain and then draw.
 *
 * @param thinning kept draw i is draw {@code i * thinning} of its chain
 * @param posterior the draws of each scalar by its name, such as {@code phi[1,2]}
 * @param statistics the sampler's statistics by ArviZ's names, such as {@code diverging}
 * @param people the draws of each person's effects, which only a fit stores
 * @param data the data and their likelihood, which only a fit stores. It is present if {@code people} is.
 */
public record KeptDraws(
        int thinning,
        Map<String, double[][]> posterior,
        Map<String, double[][]> statistics,
        Optional<PersonDraws> people,
        Optional<FitData> data) {
    /** No draws, for a run that failed or timed out. */
    public static final KeptDraws NONE = new KeptDraws(1, Map.of(), Map.of());

    public KeptDraws {
        posterior = Collections.unmodifiableMap(new LinkedHashMap<>(posterior));
        statistics = Collections.unmodifiableMap(new LinkedHashMap<>(statistics));
    }

    /** The population's draws alone. */
    public KeptDraws(int thinning, Map<String, double[][]> posterior, Map<String, double[][]> statistics) {
        this(thinning, posterior, statistics, Optional.empty(), Optional.empty());
    }

    public KeptDraws withPeople(PersonDraws others) {
        return new KeptDraws(thinning, posterior, statistics, Optional.of(others), data);
    }

    public KeptDraws withData(FitData other) {
        return new KeptDraws(thinning, posterior, statistics, people, Optional.of(other));
    }

    /** The number of chains, or 0 if no draws were kept. */
    public int chains() {
        return posterior.values().stream()
                .mapToInt(chains -> chains.length)
                .findFirst()
                .orElse(0);
    }

    /** The kept draws in each chain. */
    public int length() {
        return posterior.values().stream()
                .mapToInt(chains -> chains[0].length)
                .findFirst()
                .orElse(0);
    }

    /** The smallest even spacing that keeps no more than {@code most} of the draws. */
    public static int thinningFor(int draws, int most) {
        return (draws - 1) / most + 1;
    }
}
