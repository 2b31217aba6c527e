package org.dsembench.harness.report.study;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.ranking.ChangeOfOrder;
import org.dsembench.harness.analysis.ranking.Contender;
import org.dsembench.harness.analysis.ranking.CostRatio;
import org.dsembench.harness.analysis.ranking.Ranking;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.Verdicts;

/** The ranking of a study, an experiment or a fit in sentences, with the most important first. */
public final class Finding {
    private static final int MAX_NAMED = 8;
    private static final String MARGIN = Numbers.fixed(100 * (CostRatio.MARGIN - 1), 0) + "%";
    private static final String UNCONVERGED = "mostly has not converged or has an ESS under 100";

    private final Ranking ranking;
    private final int conditions;
    private final List<String> sentences = new ArrayList<>();

    private Finding(List<ExperimentRuns> experiments) {
        ranking = Ranking.pooled(experiments);
        conditions = experiments.stream()
                .mapToInt(experiment -> experiment.conditions().size())
                .sum();
        if (ranking.ranked().isEmpty()) {
            sentences.add(
                    ranking.contenders().stream().allMatch(one -> one.counts().ok() == 0)
                            ? "No run has finished, so there is no finding."
                            : "No sampler can be ranked" + (conditions > 1 ? " over all conditions." : "."));
        } else {
            headline();
            ChangeOfOrder.in(ranking).map(Finding::describe).ifPresent(sentences::add);
            sentences.add(Verdicts.ofLeader(ranking.ranked().get(0).cells()));
        }
        sentences.addAll(Verdicts.disagreements(experiments));
        if (conditions > 1) {
            fastestByCondition(experiments);
        }
        doubts();
        exclusions();
    }

    /** The whole finding as a paragraph. */
    public static String of(List<ExperimentRuns> experiments) {
        return String.join(" ", sentences(experiments));
    }

    /** The finding in parts, the first of which can stand alone. */
    static List<String> sentences(List<ExperimentRuns> experiments) {
        return new Finding(experiments).sentences;
    }

    private void headline() {
        List<Contender> order = ranking.ranked();
        Contender first = order.get(0);
        String cost = "%s needs %s %s CPU seconds to reach an ESS of %s"
                .formatted(
                        first.sampler(),
                        first.isBounded() ? "at most a projected" : "a projected",
                        twoDigits(first.seconds(), RoundingMode.HALF_UP),
                        Numbers.fixed(ranking.target(), 0));
        if (order.size() == 1) {
            sentences.add(cost + where(first) + ", with no other sampler to rank it against.");
            return;
        }
        List<Contender> tied = ranking.tiedAtTheTop();
        Contender second = tied.stream()
                .skip(1)
                .filter(one -> !one.canLead() && ranking.ratioToFirst(one).value() < 1)
                .findFirst()
                .orElse(order.get(1));
        CostRatio ratio = ranking.ratioToFirst(second);
        if (ratio.datasets() == 0) {
            sentences.add("No sampler leads, because %s and %s share no dataset on the same kind of processor. %s%s."
                    .formatted(first.sampler(), second.sampler(), cost, where(first)));
        } else if (tied.size() == 1) {
            sentences.add("%s leads%s: it%s, and %s, needs %s."
                    .formatted(
                            first.sampler(),
                            where(first),
                            cost.substring(first.sampler().length()),
                            nextBest(second),
                            asLong(ratio)));
        } else {
            sentences.add("%s: %s, and %s %s. %s"
                    .formatted(
                            withoutLeader(first, second, ratio),
                            cost,
                            second.sampler(),
                            asLong(ratio),
                            howToSettle(first, second, ratio)));
            name(
                    "The place of %s is undecided.",
                    one -> tied.contains(one) && !one.canLead() && !one.equals(first) && !one.equals(second));
            order.stream()
                    .skip(tied.size())
                    .limit(1)
                    .filter(next -> ranking.leads(first, next))
                    .forEach(next -> sentences.add("%s is ahead of %s, which needs %s."
                            .formatted(first.sampler(), nextBest(next), asLong(ranking.ratioToFirst(next)))));
        }
    }

    /** Only samplers that have converged can tie, because the costs of the others are too rough. */
    private String withoutLeader(Contender first, Contender second, CostRatio ratio) {
        Optional<Contender> unconverged = unconverged(first, second, ratio);
        if (unconverged.isEmpty()) {
            return names(ranking.tiedAtTheTop().stream()
                            .filter(Contender::canLead)
                            .toList()) + " tie" + where(first);
        }
        Contender doubtful = unconverged.get();
        return doubtful.equals(ratio.value() < 1 ? second : first)
                ? "No sampler leads%s, because %s looks faster but %s"
                        .formatted(where(first), doubtful.sampler(), UNCONVERGED)
                : "The comparison of %s and %s%s is undecided, because %s %s"
                        .formatted(first.sampler(), second.sampler(), where(first), doubtful.sampler(), UNCONVERGED);
    }

    /** Within a rank, a sampler that has not converged comes last even if it is the faster. */
    private String nextBest(Contender next) {
        double ratio = ranking.ratioToFirst(next).value();
        boolean passesOver = ranking.ranked().stream()
                .dropWhile(one -> !one.equals(next))
                .anyMatch(one -> !one.canLead() && ranking.ratioToFirst(one).value() < ratio);
        return (passesOver && next.canLead() ? "the next best that mostly converged, " : "the next best, ")
                + next.sampler();
    }

    private String where(Contender first) {
        int own = first.cells().size();
        if (conditions == 1) {
            return "";
        }
        return own < conditions
                ? " in the " + PageConventions.counted(own, "condition") + " that " + first.sampler() + " has run"
                : " on average over " + conditions + " conditions";
    }

    /** Whichever of two samplers cannot lead, and the faster if neither can. */
    private static Optional<Contender> unconverged(Contender first, Contender second, CostRatio ratio) {
        return (ratio.value() < 1 ? Stream.of(second, first) : Stream.of(first, second))
                .filter(one -> !one.canLead())
                .findFirst();
    }

    private static String howToSettle(Contender first, Contender second, CostRatio ratio) {
        Optional<Contender> unconverged = unconverged(first, second, ratio);
        if (unconverged.isPresent()) {
            return "Longer runs of " + unconverged.get().sampler() + " could settle it.";
        } else if (ratio.showsEqual()) {
            return "These two differ by less than " + MARGIN + ".";
        } else if (first.isBounded() || second.isBounded()) {
            return "Runs that time warm-up and sampling apart would settle it.";
        }
        String single = "Single runs must differ by a factor of " + Numbers.exact(CostRatio.SINGLE_RUN_MARGIN)
                + " to show a lead.";
        if (ratio.datasets() == 1 && first.cells().get(0).isOfRealData()) {
            return single;
        }
        OptionalInt needed = ratio.replicatesToSettle();
        String replicates = needed.isPresent()
                ? "About "
                        + (needed.getAsInt() < 10 ? needed.getAsInt() : twoDigits(needed.getAsInt(), RoundingMode.UP))
                : "More than " + Numbers.fixed(CostRatio.MAX_REPLICATES, 0);
        return (ratio.datasets() == 1 ? single + " " : "") + replicates
                + " replicates would settle whether these two differ by more than " + MARGIN + ".";
    }

    private static String describe(ChangeOfOrder change) {
        String differs = change.ratio().showsSlower() ? "differs" : "may differ";
        String format = change.reversed()
                ? "The order " + differs + " at an ESS of %s, where %s is ahead of %s, which needs %s."
                : "The ranks differ at an ESS of %s, where %s leads %s, which needs %s.";
        return format.formatted(
                Numbers.fixed(change.target(), 0), change.faster(), change.slower(), asLong(change.ratio()));
    }

    private void fastestByCondition(List<ExperimentRuns> experiments) {
        List<Ranking> contests = experiments.stream()
                .flatMap(experiment -> Ranking.byCondition(experiment).stream())
                .filter(one -> one.ranked().size() > 1
                        && one.ratioToFirst(one.ranked().get(1)).datasets() > 0)
                .toList();
        Map<String, Long> wins = contests.stream()
                .flatMap(one -> one.ranked().stream().filter(Contender::canLead).limit(1))
                .collect(Collectors.groupingBy(Contender::sampler, LinkedHashMap::new, Collectors.counting()));
        List<String> parts = new ArrayList<>();
        wins.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .forEach(win -> parts.add(win.getKey()
                        + (parts.isEmpty()
                                ? " has the lowest projected time in "
                                        + PageConventions.counted(win.getValue(), "condition")
                                : " in " + win.getValue())));
        boolean allConverged =
                contests.stream().flatMap(one -> one.ranked().stream()).allMatch(Contender::canLead);
        if (!parts.isEmpty()) {
            sentences.add((allConverged ? "" : "Of the samplers that mostly converged, ") + list(parts) + ".");
        }
    }

    /** What makes the costs of ranked samplers less certain than their intervals say. */
    private void doubts() {
        name(
                "Most runs of %s have not converged or have an ESS under 100, so the times are rough. Such a sampler cannot lead.",
                one -> ranking.rank(one).isPresent() && !one.canLead());
        name(
                "The times of %s are upper bounds, because the runs do not show what sampling costs apart from warm-up.",
                one -> ranking.rank(one).isPresent() && one.isBounded());
        name(
                "The times of %s include a second attempt for each run that failed, timed out or gave no ESS.",
                one -> ranking.rank(one).isPresent() && one.lostRuns() > 0);
    }

    private void exclusions() {
        name(
                "Not ranked where half or more of the runs failed, timed out or gave no ESS: %s.",
                one -> isExcluded(one, Ranking.Exclusion.UNFINISHED));
        name(
                "Run under fewer conditions, and therefore ranked only within those: %s.",
                one -> isExcluded(one, Ranking.Exclusion.INCOMPLETE));
        name(
                "Not ranked, because the runs did not record enough to tell the cost of sampling from that of warm-up: %s.",
                one -> isExcluded(one, Ranking.Exclusion.UNMEASURED));
        List<String> approximations = ranking.contenders().stream()
                .filter(one -> isExcluded(one, Ranking.Exclusion.APPROXIMATE))
                .map(Finding::approximation)
                .toList();
        if (!approximations.isEmpty()) {
            sentences.add("Approximations have no ESS and are not ranked: "
                    + ShortList.of(approximations, MAX_NAMED, "; ") + ".");
        }
    }

    private static String approximation(Contender one) {
        double error = one.largestError();
        return "%s took %s CPU seconds, %s"
                .formatted(
                        one.sampler(),
                        twoDigits(one.measuredSeconds(), RoundingMode.HALF_UP),
                        Double.isNaN(error)
                                ? "and its error is unknown"
                                : "with errors of up to " + twoDigits(error, RoundingMode.HALF_UP) + " posterior SDs");
    }

    private boolean isExcluded(Contender one, Ranking.Exclusion why) {
        return ranking.exclusion(one).equals(Optional.of(why));
    }

    /** Adds a sentence about the samplers that pass a test, if any does. */
    private void name(String format, Predicate<Contender> test) {
        List<Contender> named = ranking.contenders().stream().filter(test).toList();
        if (!named.isEmpty()) {
            sentences.add(format.formatted(names(named)));
        }
    }

    private static String asLong(CostRatio ratio) {
        // A ratio near 1 needs two decimals to be read against the margin.
        boolean near = ratio.value() > 0.5 && ratio.value() < 2;
        DoubleFunction<String> format =
                value -> near ? Numbers.fixed(value, 2) : twoDigits(value, RoundingMode.HALF_UP);
        String interval = ratio.datasets() == 1
                ? "one dataset, so no interval"
                : "95% CI " + format.apply(ratio.low()) + " to " + format.apply(ratio.high()) + ", "
                        + PageConventions.counted(ratio.datasets(), "dataset");
        return format.apply(ratio.value()) + " times as long (" + interval + ")";
    }

    private static String twoDigits(double value, RoundingMode rounding) {
        if (!Double.isFinite(value)) {
            return Numbers.exact(value);
        }
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(2, rounding));
        return Numbers.fixed(rounded.doubleValue(), Math.max(0, 2 - rounded.precision() + rounded.scale()));
    }

    private static String names(List<Contender> contenders) {
        return list(contenders.stream().map(Contender::sampler).toList());
    }

    private static String list(List<String> items) {
        int last = items.size() - 1;
        return last == 0 || last >= MAX_NAMED
                ? ShortList.of(items, MAX_NAMED, ", ")
                : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
    }
}
