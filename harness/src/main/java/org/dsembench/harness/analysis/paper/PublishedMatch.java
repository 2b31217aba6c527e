package org.dsembench.harness.analysis.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;

/** One of a study's cells and the published one with the same model and condition, and under some {@link PaperInterpretation} the same sampler. */
public record PublishedMatch(CellRuns ours, PublishedCell paper) {
    /** An ESS within this factor of the paper's reproduces it. */
    public static final double TOLERANCE = 1.5;

    /** None if the descriptor has a published experiment's name but states another model. */
    public static List<PublishedMatch> in(ExperimentRuns experiment, List<PublishedCell> published) {
        List<PublishedMatch> matches = new ArrayList<>();
        for (CellRuns cell : experiment.cells()) {
            published.stream()
                    .filter(paper -> paper.experiment().equals(experiment.name())
                            && paper.condition().equals(cell.condition())
                            && Stream.of(PaperInterpretation.values())
                                    .anyMatch(reading ->
                                            reading.ours(paper.sampler()).equals(cell.sampler()))
                            && cell.sampler().equals(cell.plan().algorithm()))
                    .forEach(paper -> matches.add(new PublishedMatch(cell, paper)));
        }
        matches.removeIf(match -> match.ours.isOfRealData());
        if (!matches.isEmpty()) {
            Predicate<Condition> same = hasThePapersModel(experiment);
            matches.removeIf(match -> !same.test(match.ours.condition()));
        }
        return matches;
    }

    /** For an experiment with a bundled one's name, whether it states the same model under a condition. */
    public static Predicate<Condition> hasThePapersModel(ExperimentRuns experiment) {
        Experiment bundled = Experiment.load(experiment.name());
        return condition -> bundled.source().equals(experiment.plan().descriptor())
                || experiment
                        .scenario(condition)
                        .map(Scenario::canonical)
                        .equals(Optional.of(bundled.scenario(condition).canonical()));
    }

    public static long reproduced(List<PublishedMatch> matches) {
        return matches.stream().filter(PublishedMatch::reproduces).count();
    }

    /** Whether our sampler is the one that the paper describes, and no stand-in. */
    public boolean isLiteral() {
        return ours.sampler().equals(paper.sampler());
    }

    /** Our number of draws over the paper's. */
    public double drawShare() {
        return ours.draws() / (paper.chains() * paper.draws());
    }

    /** Our median, scaled to the paper's number of draws. */
    public double scaled(ToDoubleFunction<JudgedRun> ess) {
        return ours.sample(ess).median() / drawShare();
    }

    public double bulkRatio() {
        return scaled(JudgedRun::essBulk) / paper.essBulk();
    }

    public boolean reproduces() {
        return bulkRatio() <= TOLERANCE && bulkRatio() >= 1 / TOLERANCE;
    }

    /** Where the paper does not count evaluations, the same algorithm is taken to need as many per iteration as ours. */
    public double paperEssPerEvaluation() {
        if (!Double.isNaN(paper.evaluations())) {
            return paper.essBulk() / paper.evaluations();
        }
        double perIteration = ours.sample(JudgedRun::evaluations).median()
                / (ours.plan().chains() * (ours.setting("warmup") + ours.setting("draws")));
        return paper.essBulk() / (perIteration * paper.chains() * (paper.warmup() + paper.draws()));
    }
}
