package org.dsembench.harness.report.paper;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.paper.PaperInterpretation;
import org.dsembench.harness.analysis.paper.PublishedCell;
import org.dsembench.harness.analysis.paper.PublishedMatch;
import org.dsembench.harness.analysis.ranking.Pairing;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;

/** An experiment's results beside the published ones. */
public final class Reproduction {
    private static final int MOST_NAMED = 12;

    /** Two samplers under one condition, here and in the paper. */
    private record Contrast(PublishedMatch first, PublishedMatch second) {
        Pairing pairing() {
            return new Pairing(first.ours(), second.ours());
        }

        double paper() {
            return first.paper().efficiency() / second.paper().efficiency();
        }

        double paperAlgorithm() {
            return first.paperEssPerEvaluation() / second.paperEssPerEvaluation();
        }

        double ours() {
            return pairing().ratios(JudgedRun::essPerMinute).median();
        }

        double oursAlgorithm() {
            return pairing().ratios(JudgedRun::essPerEvaluation).median();
        }
    }

    private final ExperimentRuns experiment;
    private final List<PublishedMatch> matches;
    private final PaperInterpretation reading;
    private final List<Contrast> contrasts = new ArrayList<>();

    public Reproduction(ExperimentRuns experiment, List<PublishedCell> published) {
        this.experiment = experiment;
        matches = PublishedMatch.in(experiment, published);
        reading = PaperInterpretation.best(matches);
        List<PublishedMatch> literal =
                matches.stream().filter(PublishedMatch::isLiteral).toList();
        for (int i = 0; i < literal.size(); i++) {
            for (PublishedMatch second : literal.subList(i + 1, literal.size())) {
                if (second.paper().condition().equals(literal.get(i).paper().condition())) {
                    contrasts.add(new Contrast(literal.get(i), second));
                }
            }
        }
    }

    /** How many of the published cells reproduce under each reading, or nothing if the study has run none of them. */
    public static Optional<String> verdict(Collection<Reproduction> experiments) {
        List<PublishedMatch> literal = matches(experiments, one -> PaperInterpretation.LITERAL);
        List<String> sentences = new ArrayList<>();
        if (!literal.isEmpty()) {
            sentences.add(
                    "In %s that the paper also has, the median smallest bulk-ESS is within a factor %s of the published one, scaled to equal draws."
                            .formatted(share(literal), PublishedMatch.TOLERANCE));
        }
        listed(
                        "Under other readings of the paper, the cells within that factor are: ",
                        Stream.of(PaperInterpretation.values())
                                .skip(1)
                                .filter(other ->
                                        !matches(experiments, one -> other).isEmpty())
                                .map(other -> share(matches(experiments, one -> other)) + " " + other.description()))
                .ifPresent(sentences::add);
        listed(
                        "With one reading for each experiment, chosen after seeing the results, they are "
                                + share(matches(experiments, one -> one.reading)) + ": ",
                        experiments.stream()
                                .filter(one -> one.reading != PaperInterpretation.LITERAL)
                                .map(one -> one.experiment.name() + " " + one.reading.description()))
                .ifPresent(sentences::add);
        return sentences.isEmpty() ? Optional.empty() : Optional.of(String.join(" ", sentences));
    }

    /** A row for each experiment and each reading of it that was run. */
    public static Optional<TitledTable> readings(Collection<Reproduction> experiments) {
        Table table = new Table(
                List.of("experiment", "reading", "within", "cells", "chosen"),
                List.of("Experiment", "Reading", "Within " + PublishedMatch.TOLERANCE, "Cells", "Chosen"));
        for (Reproduction one : experiments) {
            for (PaperInterpretation reading : PaperInterpretation.values()) {
                List<PublishedMatch> own = reading.among(one.matches);
                if (!own.isEmpty()) {
                    table.add(
                            one.experiment.name(),
                            reading.description(),
                            PublishedMatch.reproduced(own),
                            own.size(),
                            reading == one.reading ? "yes" : "");
                }
            }
        }
        return experiments.stream().flatMap(one -> one.matches.stream()).allMatch(PublishedMatch::isLiteral)
                ? Optional.empty()
                : Optional.of(new TitledTable(
                        "Cells that reproduce, by reading of the paper",
                        "Each experiment takes one reading for all its cells. It was chosen after seeing the results, which favours agreement.",
                        table));
    }

    private static List<PublishedMatch> matches(
            Collection<Reproduction> experiments, Function<Reproduction, PaperInterpretation> reading) {
        return experiments.stream()
                .flatMap(one -> reading.apply(one).among(one.matches).stream())
                .toList();
    }

    private static String share(List<PublishedMatch> matches) {
        return PublishedMatch.reproduced(matches) + " of " + PageConventions.counted(matches.size(), "cell");
    }

    /** The verdict, then the cells that do not reproduce and the rankings that differ from the paper's. */
    public List<String> findings() {
        List<String> findings = new ArrayList<>(verdict(List.of(this)).stream().toList());
        listed(
                        "Not within that factor"
                                + (reading == PaperInterpretation.LITERAL ? "" : ", " + reading.description()) + ": ",
                        reading.among(matches).stream()
                                .filter(match -> !match.reproduces())
                                .map(Reproduction::miss))
                .ifPresent(findings::add);
        listed(
                        "Per minute, the order differs from the paper's: ",
                        contrasts.stream()
                                .filter(contrast -> Math.log(contrast.ours()) * Math.log(contrast.paper()) < 0)
                                .map(contrast -> "%s is %s times as efficient as %s at %s (paper: %s)"
                                        .formatted(
                                                contrast.first.ours().sampler(),
                                                Numbers.rounded(contrast.ours()),
                                                contrast.second.ours().sampler(),
                                                contrast.first.ours().condition(),
                                                Numbers.rounded(contrast.paper()))))
                .ifPresent(findings::add);
        return findings;
    }

    public boolean hasContrasts() {
        return !contrasts.isEmpty();
    }

    public Figure figure(Palette colours) {
        List<RowPanel> panels = List.of(
                panel("Bulk-ESS", JudgedRun::essBulk, PublishedCell::essBulk, colours),
                panel("Tail-ESS", JudgedRun::essTail, PublishedCell::essTail, colours));
        RowPanel.shareAxis(panels);
        return new Figure(
                ExperimentHeadings.titled(experiment, "ESS over the paper's"),
                "Each run's smallest ESS, scaled to the paper's number of draws and divided by the paper's median. The"
                        + " outer dashed lines are a factor " + PublishedMatch.TOLERANCE + " away. "
                        + PageConventions.marksNote(experiment.cells()),
                Map.of(),
                panels);
    }

    public TitledTable cells() {
        Columns<PublishedMatch> columns = new Columns<PublishedMatch>()
                .include(ExperimentHeadings.cellColumns(experiment), PublishedMatch::ours)
                .add(
                        "ess_bulk_scaled",
                        "Bulk-ESS",
                        match -> PageConventions.doubted(match.ours(), match.scaled(JudgedRun::essBulk)))
                .count("paper_ess_bulk", "Paper", match -> match.paper().essBulk())
                .number("ess_bulk_ratio", "Ratio", 2, PublishedMatch::bulkRatio)
                .text(
                        "reproduces",
                        "Within " + PublishedMatch.TOLERANCE,
                        match -> match.ours().tally().ended() == 0 ? "" : match.reproduces() ? "yes" : "no")
                .add(
                        "ess_tail_scaled",
                        "Tail-ESS",
                        match -> PageConventions.doubted(match.ours(), match.scaled(JudgedRun::essTail)))
                .count("paper_ess_tail", "Paper", match -> match.paper().essTail())
                .number(
                        "minutes",
                        "Minutes",
                        match -> match.ours().sample(JudgedRun::minutes).median())
                .number("paper_minutes", "Paper", 1, match -> match.paper().minutes())
                .number("draws_share", "Share of its draws", PublishedMatch::drawShare);
        return ExperimentHeadings.exhibit(
                experiment,
                "Beside the paper, cell by cell",
                "Medians. Our ESS is scaled to the paper's number of draws, which overstates it for a run that is short"
                        + " or stuck. Minutes are as measured, and need not agree: the paper timed Stan and JAGS on"
                        + " another machine. " + PageConventions.UNRELIABLE_NOTE,
                columns,
                match -> match.ours().tally(),
                new Columns<PublishedMatch>()
                        .text(
                                "paper_sampler",
                                "The paper's sampler",
                                match -> match.paper().sampler()),
                matches);
    }

    public TitledTable split() {
        Columns<Contrast> columns = new Columns<Contrast>()
                .include(ExperimentHeadings.pairColumns(experiment), Contrast::pairing)
                .number("paper_ratio", "Paper's ratio", Contrast::paper)
                .number("paper_algorithm", "Algorithm", Contrast::paperAlgorithm)
                .number(
                        "paper_implementation",
                        "Implementation",
                        contrast -> contrast.paper() / contrast.paperAlgorithm())
                .add("ratio", "Our ratio", contrast -> PageConventions.doubted(contrast.pairing(), contrast.ours()))
                .add(
                        "algorithm",
                        "Algorithm",
                        contrast -> PageConventions.doubted(contrast.pairing(), contrast.oursAlgorithm()))
                .number("implementation", "Implementation", contrast -> contrast.ours() / contrast.oursAlgorithm());
        return ExperimentHeadings.exhibit(
                experiment,
                "The paper's efficiency ratios, split",
                "A ratio of bulk-ESS per minute is the algorithm's part (the ratio of ESS per evaluation) times the"
                        + " implementation's (the ratio of evaluations per minute). The paper's ratios are of its"
                        + " published medians, so they differ a little from those in its text. It does not count"
                        + " gradients, so ours per iteration stand in. With fewer draws than the paper's, warm-up weighs"
                        + " more in our ratios. " + PageConventions.UNRELIABLE_NOTE,
                columns,
                contrast -> contrast.pairing().tally(),
                contrasts);
    }

    private RowPanel panel(
            String title, ToDoubleFunction<JudgedRun> ours, ToDoubleFunction<PublishedCell> paper, Palette colours) {
        RowPanel panel = new RowPanel(title, "Ours over the paper's, log scale", Scale.LOG)
                .guides(1 / PublishedMatch.TOLERANCE, 1, PublishedMatch.TOLERANCE);
        for (PublishedMatch match : matches) {
            CellRuns cell = match.ours();
            double expected = match.drawShare() * paper.applyAsDouble(match.paper());
            panel.heading(cell.condition().toString());
            panel.row(cell.sampler())
                    .remark(PageConventions.remark(cell))
                    .box(
                            colours.colour(cell.sampler()),
                            cell.sample(run -> ours.applyAsDouble(run) / expected)
                                    .values(),
                            PageConventions.style(cell));
        }
        return panel;
    }

    private static String miss(PublishedMatch match) {
        RunCounts tally = match.ours().tally();
        String outcome = tally.ok() == 0
                ? "no run finished"
                : Numbers.rounded(match.bulkRatio()) + " times the paper's, from "
                        + PageConventions.counted(tally.ok(), "run")
                        + (tally.unconverged() > 0 ? ", " + tally.unconverged() + " unconverged" : "");
        return match.ours().sampler() + " at " + match.ours().condition() + " (" + outcome + ")";
    }

    private static Optional<String> listed(String opening, Stream<String> items) {
        List<String> all = items.toList();
        return all.isEmpty() ? Optional.empty() : Optional.of(opening + ShortList.of(all, MOST_NAMED, "; ") + ".");
    }
}
