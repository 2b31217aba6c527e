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
    /** The chance of reporting too low a coverage for some parameter when all intervals have their nominal coverage. */
    private static final double FALSE_ALARMS = 0.05;

    private static final int MAX_NAMED = 3;

    String text() {
        List<String> sentences = new ArrayList<>();
        focal().forEach(name -> sentences.addAll(power(name)));
        coverage().ifPresent(sentences::add);
        RunCounts counts = RunCounts.of(estimates.experiment().cells());
        if (counts.unconverged() > 0) {
            sentences.add("These figures include " + PageConventions.counted(counts.unconverged(), "unconverged run")
                    + " of " + counts.ok() + ".");
        }
        return String.join(" ", sentences);
    }

    /**
     * The parameters whose power is reported: those whose true value the design varies, or else the one that is
     * hardest to detect.
     */
    private List<String> focal() {
        List<String> varied = estimates.varied().stream()
                .filter(name -> tested(name).findAny().isPresent())
                .limit(MAX_NAMED)
                .toList();
        return !varied.isEmpty()
                ? varied
                : estimates.byName().keySet().stream()
                        .filter(name -> effects(name).findAny().isPresent())
                        .min(Comparator.comparingDouble(name ->
                                effects(name).mapToDouble(this::power).average().orElseThrow()))
                        .filter(name -> effects(name).anyMatch(performance -> power(performance) < 1))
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
                    .filter(performance -> power(performance) >= EstimateFigures.ENOUGH_POWER)
                    .min(Comparator.comparingDouble(
                            performance -> performance.cell().condition().value("N")
                                    * performance.cell().condition().value("T")))
                    .map(performance -> "The smallest design with at least 80% power is "
                            + performance.cell().condition() + ".")
                    .orElse("No design has 80% power.");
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
                .filter(performance -> performance.truth() == 0)
                .flatMapToDouble(
                        performance -> performance.runs().stream().mapToDouble(run -> 1 - performance.covers(run, 0))));
        if (errors.size() > 0) {
            sentences.add("Where %s is truly 0, its interval excludes 0 in %s of %s."
                    .formatted(name, percent(errors.mean()), PageConventions.counted(errors.size(), "run")));
        }
        return sentences;
    }

    private Optional<String> coverage() {
        List<Performance> known = estimates.all().stream()
                .filter(performance -> !Double.isNaN(performance.coverage().value()))
                .toList();
        List<Performance> low = known.stream()
                .filter(performance -> performance.coverage().value() < Performance.NOMINAL
                        && performance.coverageChance() < FALSE_ALARMS / known.size())
                .sorted(Comparator.comparingDouble(
                        performance -> performance.coverage().value()))
                .toList();
        if (low.isEmpty()) {
            return known.stream()
                    .findAny()
                    .map(any ->
                            "The 95%% intervals hold the truth in %s of cases, and no parameter has a coverage significantly below 95%%."
                                    .formatted(percent(NumberSample.of(
                                                    known,
                                                    performance -> performance
                                                            .coverage()
                                                            .value())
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
        return estimates.all().stream()
                .filter(performance -> performance.name().equals(name) && !Double.isNaN(power(performance)));
    }

    /** A parameter's performance in the cells where its true value is not zero, or is unknown. */
    private Stream<Performance> effects(String name) {
        return tested(name).filter(performance -> performance.truth() != 0);
    }

    private double power(Performance performance) {
        return estimates.power(performance).value();
    }

    private static String share(Performance.Value share) {
        return percent(share.value()) + (share.mcse() > 0 ? " (± " + Numbers.fixed(100 * share.mcse(), 0) + ")" : "");
    }

    private static String percent(double share) {
        return Numbers.fixed(100 * share, 0) + "%";
    }
}
