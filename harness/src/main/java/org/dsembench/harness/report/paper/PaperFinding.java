package org.dsembench.harness.report.paper;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.paper.PaperComparison;
import org.dsembench.harness.analysis.paper.PaperInterpretation;
import org.dsembench.harness.analysis.paper.PublishedMatch;
import org.dsembench.harness.analysis.paper.PublishedRatio;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.report.page.PageConventions;

/** Says in sentences how far a study reproduces the paper's results. */
public final class PaperFinding {
    private static final int MAX_NAMED = 12;

    private PaperFinding() {}

    /** How many of the published cells are reproduced under each interpretation. Empty if the study has run none of them. */
    public static Optional<String> summary(Collection<PaperComparison> experiments) {
        List<PublishedMatch> literal = matches(experiments, experiment -> PaperInterpretation.LITERAL);
        List<String> sentences = new ArrayList<>();
        if (!literal.isEmpty()) {
            sentences.add(
                    "In %s (samplers under a condition) that the paper also has, the median of the smallest bulk-ESS is within a factor of %s of the published one, after scaling to the same number of draws."
                            .formatted(share(literal), PublishedMatch.TOLERANCE));
        }
        listed(
                        "Under other readings of the paper, the cells within that factor are: ",
                        PaperInterpretation.ALL.stream()
                                .skip(1)
                                .filter(other -> !matches(experiments, experiment -> other)
                                        .isEmpty())
                                .map(other ->
                                        share(matches(experiments, experiment -> other)) + " " + other.description()))
                .ifPresent(sentences::add);
        listed(
                        "With one reading for each experiment, chosen after seeing the results, they are "
                                + share(matches(experiments, PaperComparison::bestInterpretation)) + ": ",
                        experiments.stream()
                                .filter(comparison ->
                                        !comparison.bestInterpretation().equals(PaperInterpretation.LITERAL))
                                .map(comparison -> comparison.experiment().name() + " "
                                        + comparison.bestInterpretation().description()))
                .ifPresent(sentences::add);
        return sentences.isEmpty() ? Optional.empty() : Optional.of(String.join(" ", sentences));
    }

    /** One experiment's summary, its cells that do not reproduce, and its samplers whose order differs from the paper's. */
    public static List<String> paragraphs(PaperComparison comparison) {
        PaperInterpretation best = comparison.bestInterpretation();
        List<String> paragraphs =
                new ArrayList<>(summary(List.of(comparison)).stream().toList());
        listed(
                        "Not within that factor"
                                + (best.equals(PaperInterpretation.LITERAL) ? "" : ", " + best.description()) + ": ",
                        comparison.matches(best).stream()
                                .filter(match -> !match.reproduces())
                                .map(PaperFinding::miss))
                .ifPresent(paragraphs::add);
        listed(
                        "By ESS per minute, these samplers are in the opposite order to the paper's:  ",
                        comparison.ratios().stream()
                                .filter(PublishedRatio::isReversed)
                                .map(PaperFinding::reversal))
                .ifPresent(paragraphs::add);
        return paragraphs;
    }

    private static List<PublishedMatch> matches(
            Collection<PaperComparison> experiments, Function<PaperComparison, PaperInterpretation> interpretation) {
        return experiments.stream()
                .flatMap(comparison -> comparison.matches(interpretation.apply(comparison)).stream())
                .toList();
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
