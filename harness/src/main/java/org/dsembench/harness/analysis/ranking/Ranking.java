package org.dsembench.harness.analysis.ranking;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.NumberSample;

/**
 * Samplers in order of their CPU seconds to a target ESS, under one condition or pooled over several. One sampler
 * <em>leads</em> another if it {@linkplain Contender#canLead can lead} and the other is {@linkplain
 * CostRatio#showsSlower shown to be slower}. A sampler's rank is one more than the number that {@linkplain #outranks
 * outrank} it, so samplers that cannot be told apart share a rank. It is never better than a cheaper sampler's, or erratic
 * costs would earn a good rank by their wide intervals.
 */
public final class Ranking {
    private final double target;
    private final List<Contender> ranked = new ArrayList<>();
    private final Map<Contender, Exclusion> excluded = new LinkedHashMap<>();
    private final Map<Contender, Integer> ranks = new HashMap<>();
    private final Map<List<Contender>, CostRatio> ratios = new HashMap<>();

    /** Why a sampler has no rank. */
    public enum Exclusion {
        /** None of its runs has ended. */
        NOT_RUN,
        /** An approximation has no ESS. */
        APPROXIMATE,
        /** Its posterior disagrees under this or another of the experiment's conditions. */
        WRONG,
        /** Under some condition, half or more of its runs failed, timed out or have no effective draws. */
        UNFINISHED,
        /** It ran under fewer conditions than two or more rivals, and its own may be those that suit it. */
        INCOMPLETE,
        /** Its cost is known only between bounds, which set it apart from no other sampler. */
        UNMEASURED
    }

    private Ranking(Stream<CellRuns> cells, Set<String> wrong, double target) {
        this.target = target;
        cells.collect(Collectors.groupingBy(CellRuns::sampler, LinkedHashMap::new, Collectors.toList()))
                .forEach((sampler, own) -> {
                    List<CellRuns> started =
                            own.stream().filter(cell -> !cell.ended().isEmpty()).toList();
                    Contender contender = new Contender(started.isEmpty() ? own : started, target);
                    exclusion(contender, wrong.contains(sampler))
                            .ifPresentOrElse(why -> excluded.put(contender, why), () -> ranked.add(contender));
                });
        excludeIncomplete();
        ranked.stream()
                .filter(one ->
                        one.isBounded() && rivals(one).noneMatch(rival -> leads(one, rival) || leads(rival, one)))
                .forEach(one -> excluded.put(one, Exclusion.UNMEASURED));
        ranked.removeAll(excluded.keySet());
        assignRanks();
        Map<Contender, Double> relativeCosts =
                ranked.stream().collect(Collectors.toMap(one -> one, this::relativeCost));
        ranked.sort(Comparator.<Contender>comparingInt(one -> Objects.requireNonNull(ranks.get(one)))
                .thenComparing(one -> !one.canLead())
                .thenComparingDouble(one -> Objects.requireNonNull(relativeCosts.get(one))));
    }

    /** One ranking for each condition of an experiment. */
    public static List<Ranking> byCondition(ExperimentRuns experiment) {
        Set<String> wrong = wrongSamplers(experiment.cells().stream());
        return experiment.conditions().values().stream()
                .map(cells -> new Ranking(cells.stream(), wrong, experiment.target()))
                .toList();
    }

    /** One ranking over all the conditions of some experiments, each of which has the same weight. */
    public static Ranking pooled(List<ExperimentRuns> experiments) {
        List<CellRuns> cells = experiments.stream()
                .flatMap(experiment -> experiment.cells().stream())
                .toList();
        return new Ranking(
                cells.stream(),
                wrongSamplers(cells.stream()),
                experiments.get(0).target());
    }

    public double target() {
        return target;
    }

    /** The samplers that have a rank. Within a rank, those that can lead come first, and then the faster. */
    public List<Contender> ranked() {
        return List.copyOf(ranked);
    }

    /** The ranked samplers that ran under the most conditions. A mean over fewer does not compare with theirs. */
    public List<Contender> complete() {
        int most = ranked.stream().mapToInt(one -> one.cells().size()).max().orElse(0);
        return ranked.stream().filter(one -> one.cells().size() == most).toList();
    }

    /** The ranked samplers, and then the others. */
    public List<Contender> contenders() {
        return Stream.concat(ranked.stream(), excluded.keySet().stream()).toList();
    }

    public OptionalInt rank(Contender contender) {
        Integer rank = ranks.get(contender);
        return rank == null ? OptionalInt.empty() : OptionalInt.of(rank);
    }

    public Optional<Exclusion> exclusion(Contender contender) {
        return Optional.ofNullable(excluded.get(contender));
    }

    /** The first sampler, those that share its rank, and any that follow directly and that it does not lead. */
    public List<Contender> tiedAtTheTop() {
        return ranked.stream()
                .takeWhile(one -> rank(one).equals(rank(ranked.get(0))) || !leads(ranked.get(0), one))
                .toList();
    }

    /** A ranked sampler's cost divided by the first's. */
    public CostRatio ratioToFirst(Contender contender) {
        return ratio(contender, ranked.get(0));
    }

    public boolean leads(Contender one, Contender other) {
        return ratio(other, one).showsSlower() && one.canLead();
    }

    /** A sampler that cannot lead does not share a rank with one that can and is several times as fast. */
    private boolean outranks(Contender one, Contender other) {
        return leads(one, other)
                || (one.canLead() && !other.canLead() && ratio(other, one).exceedsSingleRunMargin());
    }

    /** If only one sampler has the most conditions, the others stay, because it could be compared with nothing else. */
    private void excludeIncomplete() {
        List<Contender> complete = complete();
        if (complete.size() > 1) {
            ranked.stream()
                    .filter(one -> !complete.contains(one))
                    .forEach(one -> excluded.put(one, Exclusion.INCOMPLETE));
            ranked.retainAll(complete);
        }
    }

    private void assignRanks() {
        Map<Contender, Long> outranking = ranked.stream()
                .collect(Collectors.toMap(
                        one -> one,
                        one -> rivals(one).filter(rival -> outranks(rival, one)).count()));
        for (Contender one : ranked) {
            long ahead = ranked.stream()
                    .filter(other -> other.equals(one) || ratio(one, other).value() > 1)
                    .mapToLong(other -> Objects.requireNonNull(outranking.get(other)))
                    .max()
                    .orElseThrow();
            ranks.put(one, 1 + (int) ahead);
        }
    }

    private CostRatio ratio(Contender numerator, Contender denominator) {
        return ratios.computeIfAbsent(List.of(numerator, denominator), absent -> new CostRatio(numerator, denominator));
    }

    private Stream<Contender> rivals(Contender one) {
        return ranked.stream().filter(rival -> !rival.equals(one));
    }

    /** The mean log ratio to the rivals. Its own seconds would favour a sampler that ran on the easier datasets only. */
    private double relativeCost(Contender one) {
        return new NumberSample(rivals(one)
                        .mapToDouble(rival -> Math.log(ratio(one, rival).value())))
                .mean();
    }

    private static Set<String> wrongSamplers(Stream<CellRuns> cells) {
        return cells.filter(CellRuns::disagrees).map(CellRuns::sampler).collect(Collectors.toSet());
    }

    private static Optional<Exclusion> exclusion(Contender contender, boolean wrong) {
        if (contender.counts().ended() == 0) {
            return Optional.of(Exclusion.NOT_RUN);
        } else if (contender.isApproximate()) {
            return Optional.of(Exclusion.APPROXIMATE);
        } else if (wrong) {
            return Optional.of(Exclusion.WRONG);
        } else if (contender.losesMostRuns()) {
            return Optional.of(Exclusion.UNFINISHED);
        }
        // A program can report that it took no time at all.
        return contender.seconds() > 0 ? Optional.empty() : Optional.of(Exclusion.UNMEASURED);
    }
}
