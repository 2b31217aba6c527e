package org.dsembench.harness.analysis.ranking;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;

/**
 * The order of the samplers under one condition.
 *
 * @param order by the number of others that each beats on the same datasets, since their replicates may differ
 * @param passedOver the cells with ended runs that are kept out of the order, and why
 */
public record Ranking(Criterion criterion, List<CellRuns> order, Map<CellRuns, Bar> passedOver) {
    /** What samplers are ranked by. */
    public enum Criterion {
        /** The cost to accuracy, wherever some sampler gets there in most runs. */
        ACCURACY,
        ESS;

        /** Higher is better. */
        public double merit(JudgedRun run) {
            return this == ESS ? run.efficiency() : 1 / run.costToAccuracy();
        }

        /** The median. */
        public double merit(CellRuns cell) {
            return this == ESS
                    ? cell.sample(JudgedRun::efficiency).median()
                    : 1 / cell.costsToAccuracy().median();
        }
    }

    /** Why a cell is not ranked. */
    public enum Bar {
        /** Its sampler disagrees under this or another of the experiment's conditions. */
        WRONG,
        /** Half or more of its runs failed or timed out. The few that survive a time limit are its best. */
        UNFINISHED,
        APPROXIMATE,
        /** Its runs lack the cost that the criterion needs. */
        UNMEASURED,
        /** It has no effective draws, or would lead a sampler with a converged run by the ESS of unconverged ones alone. */
        UNCONVERGED
    }

    /** One ranking for each condition of an experiment. */
    public static List<Ranking> of(ExperimentRuns experiment) {
        Set<String> wrong = experiment.cells().stream()
                .filter(CellRuns::disagrees)
                .map(CellRuns::sampler)
                .collect(Collectors.toSet());
        return experiment.conditions().values().stream()
                .map(group -> of(group, wrong))
                .toList();
    }

    /** The {@code wrong} samplers are named by their labels. */
    static Ranking of(List<CellRuns> cells, Set<String> wrong) {
        Ranking byAccuracy = of(cells, wrong, Criterion.ACCURACY);
        return byAccuracy.order.stream().anyMatch(cell -> Criterion.ACCURACY.merit(cell) > 0)
                ? byAccuracy
                : of(cells, wrong, Criterion.ESS);
    }

    public boolean isContest() {
        return order.size() + passedOver.size() > 1;
    }

    public CellRuns leader() {
        return order.get(0);
    }

    /** The leader and the next best. */
    public Optional<Pairing> topTwo() {
        return order.size() > 1 ? Optional.of(new Pairing(leader(), order.get(1))) : Optional.empty();
    }

    private static Ranking of(List<CellRuns> cells, Set<String> wrong, Criterion criterion) {
        Map<CellRuns, Bar> barred = new LinkedHashMap<>();
        List<CellRuns> order = new ArrayList<>();
        cells.stream()
                .filter(cell -> cell.counts().ended() > 0)
                .forEach(cell -> bar(cell, wrong, criterion)
                        .ifPresentOrElse(bar -> barred.put(cell, bar), () -> order.add(cell)));
        Map<CellRuns, Long> wins = order.stream()
                .collect(Collectors.toMap(
                        cell -> cell,
                        cell -> order.stream()
                                .filter(other -> beats(cell, other, criterion))
                                .count()));
        order.sort(Comparator.<CellRuns, Boolean>comparing(cell -> criterion.merit(cell) > 0)
                .thenComparingLong(cell -> wins.getOrDefault(cell, 0L))
                .thenComparingDouble(criterion::merit)
                .reversed());
        while (criterion == Criterion.ESS
                && order.stream().anyMatch(Ranking::hasSoundRun)
                && !hasSoundRun(order.get(0))) {
            barred.put(order.remove(0), Bar.UNCONVERGED);
        }
        return new Ranking(criterion, order, barred);
    }

    private static Optional<Bar> bar(CellRuns cell, Set<String> wrong, Criterion criterion) {
        if (wrong.contains(cell.sampler())) {
            return Optional.of(Bar.WRONG);
        } else if (2 * cell.counts().ok() <= cell.counts().ended()) {
            return Optional.of(Bar.UNFINISHED);
        } else if (criterion == Criterion.ESS && cell.approximate()) {
            return Optional.of(Bar.APPROXIMATE);
        } else if (Double.isNaN(criterion.merit(cell))) {
            return Optional.of(Bar.UNMEASURED);
        }
        return criterion == Criterion.ESS && criterion.merit(cell) == 0
                ? Optional.of(Bar.UNCONVERGED)
                : Optional.empty();
    }

    private static boolean hasSoundRun(CellRuns cell) {
        return cell.finished().stream().anyMatch(JudgedRun::hasReliableErrors);
    }

    private static boolean beats(CellRuns cell, CellRuns other, Criterion criterion) {
        double ratio = new Pairing(cell, other).ratios(criterion::merit).median();
        // The median of an even number of ratios is a mean of two, which can exceed 1 in both directions.
        double reverse = new Pairing(other, cell).ratios(criterion::merit).median();
        return Double.isNaN(ratio) ? criterion.merit(cell) > criterion.merit(other) : ratio > reverse;
    }
}
