package org.dsembench.harness.report.study.estimates;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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

    List<String> sentences() {
        List<String> sentences = new ArrayList<>(new PowerFinding(estimates).sentences());
        coverage().ifPresent(sentences::add);
        RunCounts counts = RunCounts.of(estimates.experiment().cells());
        if (counts.unconverged() > 0) {
            sentences.add("These figures include " + PageConventions.counted(counts.unconverged(), "unconverged run")
                    + " of " + counts.ok() + ".");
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

    private static String share(Performance.Value share) {
        return percent(share.value()) + (share.mcse() > 0 ? " (± " + Numbers.fixed(100 * share.mcse(), 0) + ")" : "");
    }

    static String percent(double share) {
        return Numbers.fixed(100 * share, 0) + "%";
    }
}
