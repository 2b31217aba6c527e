package org.dsembench.harness.report.study.estimates;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.recovery.Performance;
import org.dsembench.harness.analysis.recovery.StudyEstimates;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.PageConventions;

/** What a study says of its estimates, in a few sentences. */
record EstimateFinding(StudyEstimates estimates) {
    /** How often a study whose intervals all cover as they should is said to have one that does not. */
    private static final double FALSE_ALARMS = 0.05;

    private static final int MOST_NAMED = 3;

    String text() {
        List<String> sentences = new ArrayList<>();
        focal().forEach(name -> sentences.addAll(power(name)));
        coverage().ifPresent(sentences::add);
        RunCounts tally = RunCounts.of(estimates.experiment().cells());
        if (tally.unconverged() > 0) {
            sentences.add("These figures include " + PageConventions.counted(tally.unconverged(), "unconverged run")
                    + " of " + tally.ok() + ".");
        }
        return String.join(" ", sentences);
    }

    /** Those that the design varies, or else the one that is hardest to detect. */
    private List<String> focal() {
        List<String> varied = estimates.varied().stream()
                .filter(name -> tested(name).findAny().isPresent())
                .limit(MOST_NAMED)
                .toList();
        return !varied.isEmpty()
                ? varied
                : estimates.byName().keySet().stream()
                        .filter(name -> effects(name).findAny().isPresent())
                        .min(Comparator.comparingDouble(name ->
                                effects(name).mapToDouble(this::power).average().orElseThrow()))
                        .filter(name -> effects(name).anyMatch(one -> power(one) < 1))
                        .stream()
                        .toList();
    }

    private List<String> power(String name) {
        List<String> sentences = new ArrayList<>();
        List<Performance> effects =
                effects(name).sorted(Comparator.comparingDouble(this::power)).toList();
        if (effects.size() == 1) {
            sentences.add(
                    "The power for " + name + " is " + share(effects.get(0).power()) + ".");
        } else if (!effects.isEmpty()) {
            Performance most = effects.get(effects.size() - 1);
            String enough = effects.stream()
                    .filter(one -> power(one) >= EstimateFigures.ENOUGH_POWER)
                    .min(Comparator.comparingDouble(
                            one -> one.cell().condition().value("N")
                                    * one.cell().condition().value("T")))
                    .map(one -> "The smallest design that reaches 80% is "
                            + one.cell().condition() + ".")
                    .orElse("No design reaches 80%.");
            sentences.add("The power for %s runs from %s at %s to %s at %s. %s"
                    .formatted(
                            name,
                            share(effects.get(0).power()),
                            effects.get(0).cell().condition(),
                            share(most.power()),
                            most.cell().condition(),
                            enough));
        }
        NumberSample errors = new NumberSample(tested(name)
                .filter(one -> one.truth() == 0)
                .flatMapToDouble(one -> one.runs().stream().mapToDouble(run -> 1 - one.covers(run, 0))));
        if (errors.size() > 0) {
            sentences.add("Where %s is truly 0, its interval excludes 0 in %s of %s."
                    .formatted(name, percent(errors.mean()), PageConventions.counted(errors.size(), "run")));
        }
        return sentences;
    }

    private Optional<String> coverage() {
        List<Performance> known = estimates.all().stream()
                .filter(one -> !Double.isNaN(one.coverage().value()))
                .toList();
        List<Performance> low = known.stream()
                .filter(one -> one.coverage().value() < Performance.NOMINAL
                        && one.coverageChance() < FALSE_ALARMS / known.size())
                .sorted(Comparator.comparingDouble(one -> one.coverage().value()))
                .toList();
        if (low.isEmpty()) {
            return known.stream()
                    .findAny()
                    .map(any ->
                            "The 95%% intervals hold the truth in %s of cases, and no parameter's do so less often than chance allows."
                                    .formatted(percent(NumberSample.of(
                                                    known, one -> one.coverage().value())
                                            .mean())));
        }
        Performance worst = low.get(0);
        return Optional.of(
                "The 95%% intervals cover too seldom in %s of %s pairs of parameter and condition. The worst is %s at %s, with a coverage of %s and a bias of %s."
                        .formatted(
                                low.size(),
                                known.size(),
                                worst.name(),
                                worst.cell().condition(),
                                share(worst.coverage()),
                                Numbers.rounded(worst.bias().value())));
    }

    private Stream<Performance> tested(String name) {
        return estimates.all().stream().filter(one -> one.name().equals(name) && !Double.isNaN(power(one)));
    }

    /** Where the parameter is not known to be zero. */
    private Stream<Performance> effects(String name) {
        return tested(name).filter(one -> one.truth() != 0);
    }

    private double power(Performance one) {
        return estimates.power(one).value();
    }

    private static String share(Performance.Value share) {
        return percent(share.value()) + (share.mcse() > 0 ? " (± " + Numbers.fixed(100 * share.mcse(), 0) + ")" : "");
    }

    private static String percent(double share) {
        return Numbers.fixed(100 * share, 0) + "%";
    }
}
