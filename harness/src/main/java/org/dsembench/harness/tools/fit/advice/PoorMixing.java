package org.dsembench.harness.tools.fit.advice;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.samplers.diagnostics.Summary;

/**
 * Looks in chains that have mixed poorly for three causes: a factor's sign that the model leaves open, separate modes
 * and a narrow ridge.
 *
 * @param loadings the names of the factors' loadings. Unless one of them changes sign, modes on either side of zero are
 *     a coincidence.
 */
record PoorMixing(Map<String, double[][]> draws, Map<String, Summary> summaries, Set<String> loadings) {
    /** From this rank correlation on, the data say much more of a combination of two parameters than of either. */
    private static final double RIDGE_CORRELATION = 0.95;

    /** A parameter's sign is what mixes poorly if its absolute value has this many times its ESS. */
    private static final double SIGN_ESS_RATIO = 4;

    /** Chains are in separate modes if R-hat exceeds this, although each by itself has the following ESS. */
    private static final double SEPARATE_RHAT = 1.2;

    private static final double WELL_MIXED_ESS = 100;

    private static final int MAXIMUM_DRAWS = 2000;
    private static final int NAMED = 5;

    List<Warning> warnings() {
        List<String> poor = draws.keySet().stream()
                .filter(name -> RunWarnings.mixedPoorly(summary(name)))
                .toList();
        List<String> flipped = poor.stream().filter(loadings::contains).anyMatch(this::switchesSign)
                ? poor.stream().filter(this::switchesSign).toList()
                : List.of();
        List<Warning> warnings = new ArrayList<>();
        if (!flipped.isEmpty()) {
            warnings.add(new Warning(
                    Warning.Severity.DOUBT,
                    Topic.SIGN,
                    "The chains agree on the absolute value of " + ShortList.of(flipped, NAMED, ", ")
                            + " but not on the sign, so the data do not identify it. Fix one loading of the factor, or give it a half_normal prior.",
                    Set.copyOf(flipped)));
        }
        List<String> others =
                poor.stream().filter(name -> !flipped.contains(name)).toList();
        List<String> split = others.stream().filter(this::hasSeparateModes).toList();
        if (!split.isEmpty()) {
            warnings.add(new Warning(
                    Warning.Severity.DOUBT,
                    Topic.MODES,
                    "Each chain mixes well, but they settle at different values of " + ShortList.of(split, NAMED, ", ")
                            + ". The posterior has separate modes, and more draws will not join them. Look at the traces, and choose a mode with a bounded or narrower prior.",
                    Set.copyOf(split)));
        }
        ridges(others.stream().filter(name -> !split.contains(name)).toList()).ifPresent(warnings::add);
        return warnings;
    }

    private boolean hasSeparateModes(String name) {
        return summary(name).rhat() > SEPARATE_RHAT
                && Arrays.stream(Objects.requireNonNull(draws.get(name)))
                        .allMatch(chain -> Summary.of(new double[][] {chain}).essBulk() > WELL_MIXED_ESS);
    }

    private boolean switchesSign(String name) {
        double[][] chains = Objects.requireNonNull(draws.get(name));

        double[][] sizes = Arrays.stream(chains)
                .map(chain -> Arrays.stream(chain).map(Math::abs).toArray())
                .toArray(double[][]::new);
        Summary size = Summary.of(sizes);
        return !RunWarnings.mixedPoorly(size)
                && size.essBulk() > SIGN_ESS_RATIO * summary(name).essBulk();
    }

    /** Correlations are taken within chains, since chains in different places make everything look correlated. */
    private Optional<Warning> ridges(List<String> poor) {
        if (poor.isEmpty()) {
            return Optional.empty();
        }
        Map<String, double[]> ranks = new LinkedHashMap<>();
        draws.forEach((name, chains) -> ranks.put(name, ranksWithinChains(chains)));
        Set<String> named = new LinkedHashSet<>();
        List<String> pairs = new ArrayList<>();
        for (String name : poor) {
            double[] poorRanks = Objects.requireNonNull(ranks.get(name));
            ranks.forEach((other, otherRanks) -> {
                double correlation = new PearsonsCorrelation().correlation(poorRanks, otherRanks);
                if (!other.equals(name)
                        && Math.abs(correlation) > RIDGE_CORRELATION
                        && !(named.contains(name) && named.contains(other))) {
                    named.addAll(List.of(name, other));
                    pairs.add(name + " from " + other + " (correlation " + Numbers.fixed(correlation, 2) + ")");
                }
            });
        }
        return pairs.isEmpty()
                ? Optional.empty()
                : Optional.of(new Warning(
                        Warning.Severity.DOUBT,
                        Topic.TRADE_OFF,
                        "The data can hardly tell " + ShortList.of(pairs, NAMED, ", ")
                                + ", which slows the chains. Centre the predictors, or fix one parameter of each pair or"
                                + " give it a narrower prior.",
                        named));
    }

    private static double[] ranksWithinChains(double[][] chains) {
        int step = 1 + chains.length * chains[0].length / MAXIMUM_DRAWS;
        return Arrays.stream(chains)
                .map(chain -> IntStream.iterate(0, i -> i < chain.length, i -> i + step)
                        .mapToDouble(i -> chain[i])
                        .toArray())
                .map(new NaturalRanking()::rank)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private Summary summary(String name) {
        return Objects.requireNonNull(summaries.get(name));
    }
}
