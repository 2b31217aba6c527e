package org.dsembench.harness.report.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.CostClock;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.ranking.Pairing;
import org.dsembench.harness.analysis.ranking.Ranking;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.Verdicts;

/** What a study or one experiment shows, in a few sentences. */
public final class Finding {
    private static final int MAX_NAMED = 8;

    private final Ranking.Criterion criterion;
    private final CostClock clock;

    /** The conditions that this criterion ranks, and those of them that the overall leader won. */
    private final List<Ranking> rankings;

    private final List<Ranking> won;
    private final List<List<Ranking>> byLeader;
    private final List<Pairing> topTwo;

    private Finding(List<Ranking> rankings) {
        this.rankings = rankings;
        byLeader = rankings.stream()
                .collect(Collectors.groupingBy(
                        ranking -> ranking.leader().sampler(), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .sorted(Comparator.comparingInt(led -> -led.size()))
                .toList();
        won = byLeader.get(0);
        criterion = won.get(0).criterion();
        clock = won.get(0).leader().clock();
        topTwo = won.stream().flatMap(ranking -> ranking.topTwo().stream()).toList();
    }

    /** Names the sampler that leads most conditions by each criterion, and then those that are not ranked. */
    public static String of(List<ExperimentRuns> experiments) {
        List<Ranking> all = rankings(experiments);
        List<String> sentences = leads(all, Finding::remarks);
        sentences.addAll(Verdicts.disagreements(experiments));
        for (Ranking.Bar bar : Ranking.Bar.values()) {
            passedOver(all, bar).ifPresent(sentences::add);
        }
        return String.join(" ", sentences);
    }

    /** Only the leaders, and the names of the samplers that disagree. */
    static String inBrief(List<ExperimentRuns> experiments) {
        List<String> sentences = leads(rankings(experiments), finding -> "");
        List<String> wrong = experiments.stream()
                .flatMap(experiment -> experiment.cells().stream())
                .filter(CellRuns::disagrees)
                .map(CellRuns::sampler)
                .distinct()
                .toList();
        if (!wrong.isEmpty()) {
            sentences.add("Not ranked where they disagree: " + ShortList.of(wrong, MAX_NAMED, ", ") + ".");
        }
        return String.join(" ", sentences);
    }

    private static List<Ranking> rankings(List<ExperimentRuns> experiments) {
        return experiments.stream()
                .flatMap(experiment -> Ranking.of(experiment).stream())
                .toList();
    }

    private static List<String> leads(List<Ranking> all, Function<Finding, String> more) {
        boolean anyContest = all.stream().anyMatch(Ranking::isContest);
        Map<Ranking.Criterion, List<Ranking>> groups = all.stream()
                .filter(ranking -> !ranking.order().isEmpty() && (!anyContest || ranking.isContest()))
                .collect(Collectors.groupingBy(Ranking::criterion, TreeMap::new, Collectors.toList()));
        List<String> sentences = new ArrayList<>();
        groups.values().stream()
                .map(Finding::new)
                .forEach(finding ->
                        sentences.add(finding.lead(groups.size() > 1) + more.apply(finding) + finding.otherLeaders()));
        if (groups.isEmpty()) {
            sentences.add(
                    all.stream()
                                    .flatMap(ranking -> ranking.passedOver().values().stream())
                                    .allMatch(bar -> bar == Ranking.Bar.UNFINISHED || bar == Ranking.Bar.UNCONVERGED)
                            ? "No sampler has yet finished most of its runs with effective draws, so there is no finding."
                            : "No sampler can be ranked.");
        }
        return sentences;
    }

    private static Optional<String> passedOver(List<Ranking> rankings, Ranking.Bar bar) {
        String samplers = rankings.stream()
                .flatMap(ranking -> ranking.passedOver().entrySet().stream())
                .filter(cell -> cell.getValue() == bar)
                .map(cell -> cell.getKey().sampler())
                .distinct()
                .collect(Collectors.joining(", "));
        String why = switch (bar) {
            case WRONG -> "";
            case UNFINISHED -> "Not ranked where half or more of the runs failed or timed out";
            case APPROXIMATE -> "Approximate, and so not ranked by ESS";
            case UNMEASURED -> "Not ranked where the runs did not record that cost";
            case UNCONVERGED -> "Not ranked where the ESS rests on unconverged runs";
        };
        return why.isEmpty() || samplers.isEmpty() ? Optional.empty() : Optional.of(why + ": " + samplers + ".");
    }

    /** With {@code mixed} criteria, this one's conditions are only some of the study's. */
    private String lead(boolean mixed) {
        return (2 * unconverged() > behind().size() ? "Judged mostly on unconverged runs, " : "")
                + won.get(0).leader().sampler() + claim(where(mixed)) + ". "
                + Verdicts.ofLeader(won.stream().map(Ranking::leader).toList())
                + neverAccurate();
    }

    /** This comes last, so that each "it" before it is the overall leader. */
    private String otherLeaders() {
        return byLeader.size() == 1
                ? ""
                : byLeader.stream()
                        .skip(1)
                        .map(led -> led.get(0).leader().sampler() + " led in "
                                + PageConventions.counted(led.size(), "condition"))
                        .collect(Collectors.joining("; ", " Elsewhere ", "."));
    }

    /** How sure the lead is. */
    private String remarks() {
        return remark(
                        " Its lead is within the bootstrap's uncertainty",
                        ratios -> ratios.bootstrappedMedian().low() <= 1)
                + remark(" Its lead rests on one dataset", ratios -> ratios.size() == 1)
                + (unconverged() == 0
                        ? ""
                        : " Of the %s behind this, %s had not converged, and their ESS is unreliable."
                                .formatted(
                                        PageConventions.counted(behind().size(), "run"),
                                        TableCell.count(unconverged()).shown()));
    }

    /** The runs on which the lead rests. */
    private List<JudgedRun> behind() {
        return topTwo.isEmpty()
                ? won.stream()
                        .flatMap(ranking -> ranking.leader().finished().stream())
                        .toList()
                : topTwo.stream().flatMap(Pairing::runs).toList();
    }

    private long unconverged() {
        return criterion == Ranking.Criterion.ESS
                ? behind().stream().filter(JudgedRun::unconverged).count()
                : 0;
    }

    /** A median cost hides the runs that never got there. */
    private String neverAccurate() {
        NumberSample costs = new NumberSample(won.stream()
                .flatMapToDouble(ranking ->
                        Arrays.stream(ranking.leader().costsToAccuracy().values())));
        return criterion == Ranking.Criterion.ESS || costs.infiniteCount() == 0
                ? ""
                : " It never became accurate in %s of %s."
                        .formatted(
                                TableCell.count(costs.infiniteCount()).shown(),
                                PageConventions.counted(costs.size(), "run"));
    }

    private String where(boolean mixed) {
        if (mixed) {
            return " in " + won.size() + " of the " + PageConventions.counted(rankings.size(), "condition")
                    + " ranked by " + (criterion == Ranking.Criterion.ESS ? "ESS" : "accuracy");
        } else if (won.size() < rankings.size()) {
            return " in " + won.size() + " of " + rankings.size() + " conditions";
        }
        return won.size() == 1 ? "" : won.size() == 2 ? " in both conditions" : " in all " + won.size() + " conditions";
    }

    private String claim(String where) {
        NumberSample margins = NumberSample.of(
                topTwo, pairing -> pairing.ratios(criterion::merit).median());
        List<String> runnersUp = topTwo.stream()
                .map(pairing -> pairing.second().sampler())
                .distinct()
                .toList();
        String next = runnersUp.size() == 1 ? "the next best, " + runnersUp.get(0) : "the next best";
        if (criterion == Ranking.Criterion.ESS) {
            return margins.size() > 0
                    ? " was the most efficient sampler%s, with %s times the bulk-ESS %s of %s"
                            .formatted(where, span(margins), clock.per(), next)
                    : " reached a %sbulk-ESS of %s %s%s, with no other sampler to rank it against"
                            .formatted(
                                    behind().size() > won.size() ? "median " : "",
                                    span(NumberSample.of(won, ranking -> criterion.merit(ranking.leader()))),
                                    clock.per(),
                                    where);
        }
        NumberSample costs = NumberSample.of(
                won, ranking -> ranking.leader().costsToAccuracy().median());
        String cost = "after a median of " + span(costs, Numbers::rounded) + " " + clock.accuracyUnits();
        NumberSample finite = new NumberSample(Arrays.stream(margins.values()).filter(Double::isFinite));
        if (margins.size() == 0) {
            return " became accurate " + cost + where + ", with no other sampler to rank it against";
        } else if (finite.size() == 0) {
            return " alone became accurate in most runs" + where + ", " + cost;
        }
        return " was the most efficient sampler%s, accurate %s; %s needed %s%s times as %s on the same data"
                .formatted(
                        where,
                        cost,
                        runnersUp.size() == 1 ? next + "," : next,
                        finite.size() < margins.size() ? "at least " : "",
                        finite.size() < margins.size()
                                ? span(new NumberSample(DoubleStream.of(finite.min())))
                                : span(finite),
                        clock == CostClock.EVALUATIONS ? "many" : "long");
    }

    private String remark(String text, Predicate<NumberSample> ofRatios) {
        long conditions = topTwo.stream()
                .map(pairing -> pairing.ratios(criterion::merit))
                .filter(ofRatios)
                .count();
        return conditions == 0
                ? ""
                : text + (won.size() == 1 ? "." : " in " + PageConventions.counted(conditions, "condition") + ".");
    }

    private static String span(NumberSample values) {
        return span(values, value -> Numbers.fixed(value, value < 10 ? 1 : 0));
    }

    private static String span(NumberSample values, DoubleFunction<String> format) {
        return DoubleStream.of(values.min(), values.max())
                .mapToObj(format)
                .distinct()
                .collect(Collectors.joining(" to "));
    }
}
