package org.dsembench.harness.report.paper;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.paper.PaperComparison;
import org.dsembench.harness.analysis.paper.PaperReading;
import org.dsembench.harness.analysis.paper.PublishedMatch;
import org.dsembench.harness.analysis.paper.PublishedRatio;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.report.page.PageConventions;

/** Says in sentences how far a study reproduces the paper's results. */
public final class PaperFinding {
    private static final int MAX_NAMED = 12;

    private PaperFinding() {}

    /** How many of the published cells are reproduced under each reading. Empty if the study has run none of them. */
    public static Optional<String> summary(Collection<PaperComparison> experiments) {
        List<PublishedMatch> described = PaperComparison.matches(experiments, PaperReading.AS_DESCRIBED);
        List<PublishedMatch> fixed = PaperComparison.matches(experiments, PaperReading.FIXED);
        List<String> sentences = new ArrayList<>();
        if (!described.isEmpty()) {
            sentences.add(
                    "With the samplers as the paper describes them, %s reproduce its bulk-ESS within a factor of %s."
                            .formatted(share(described), PublishedMatch.TOLERANCE));
        }
        if (!fixed.stream().allMatch(PublishedMatch::isLiteral)) {
            sentences.add("With the fixed readings (%s), %s are within that factor."
                    .formatted(standIns(fixed), share(fixed)));
        }
        return sentences.isEmpty() ? Optional.empty() : Optional.of(String.join(" ", sentences));
    }

    /** What the counts of {@link #summary} mean, and what limits them. */
    static String method(Collection<PaperComparison> experiments) {
        List<PublishedMatch> run = Stream.of(PaperReading.values())
                .flatMap(reading -> PaperComparison.matches(experiments, reading).stream())
                .distinct()
                .toList();
        String method =
                "A cell is one sampler under one condition. Its figure is the median, over the replicates, of the"
                        + " smallest bulk-ESS among the population parameters.";
        if (run.stream().anyMatch(match -> match.drawShare() < 1)) {
            method += " Runs with fewer draws than the paper's have their ESS scaled up, which is rough.";
        }
        if (!run.stream().allMatch(PublishedMatch::isLiteral)) {
            method +=
                    " The fixed readings settle two passages that the paper leaves open, and were chosen on other datasets.";
        }
        return method;
    }

    /** One experiment's cells that do not reproduce, and its samplers whose order differs from the paper's. */
    static List<String> differences(PaperComparison comparison) {
        return Stream.of(
                        listed(
                                "Not within a factor of " + PublishedMatch.TOLERANCE + " of the paper's bulk-ESS: ",
                                comparison.matches().stream()
                                        .filter(match -> match.ours().counts().ended() > 0 && !match.reproduces())
                                        .map(PaperFinding::miss)),
                        listed(
                                "By ESS per minute, these samplers are in the opposite order to the paper's: ",
                                comparison.ratios().stream()
                                        .filter(PublishedRatio::isReversed)
                                        .map(PaperFinding::reversal)))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The stand-ins among the matches, such as "gibbs-glm on cross-classified". */
    private static String standIns(List<PublishedMatch> matches) {
        Map<String, Set<String>> experiments = matches.stream()
                .filter(match -> !match.isLiteral())
                .collect(Collectors.groupingBy(
                        match -> match.ours().sampler(),
                        LinkedHashMap::new,
                        Collectors.mapping(
                                match -> match.paper().experiment(), Collectors.toCollection(LinkedHashSet::new))));
        return experiments.entrySet().stream()
                .map(standIn -> standIn.getKey() + " on " + String.join(" and ", standIn.getValue()))
                .collect(Collectors.joining(", "));
    }

    private static String share(List<PublishedMatch> matches) {
        return PublishedMatch.reproduced(matches) + " of " + PageConventions.counted(matches.size(), "cell");
    }

    private static String reversal(PublishedRatio ratio) {
        return "%s is %s times as efficient as %s at %s (paper: %s)"
                .formatted(
                        ratio.first().ours().sampler(),
                        Numbers.rounded(ratio.oursPerMinute()),
                        ratio.second().ours().sampler(),
                        ratio.first().ours().condition(),
                        Numbers.rounded(ratio.paperPerMinute()));
    }

    private static String miss(PublishedMatch match) {
        RunCounts counts = match.ours().counts();
        String outcome = counts.ok() == 0
                ? "no run finished"
                : Numbers.rounded(match.bulkRatio()) + " times the paper's, from "
                        + PageConventions.counted(counts.ok(), "run")
                        + (counts.unconverged() > 0 ? ", " + counts.unconverged() + " unconverged" : "");
        return match.ours().sampler() + " at " + match.ours().condition() + " (" + outcome + ")";
    }

    private static Optional<String> listed(String opening, Stream<String> items) {
        List<String> all = items.toList();
        return all.isEmpty() ? Optional.empty() : Optional.of(opening + ShortList.of(all, MAX_NAMED, "; ") + ".");
    }
}
