package org.dsembench.harness.analysis.paper;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;

/** Finds the cells of an experiment that have a counterpart in the paper: the same model, condition and kind of data. */
public final class PaperComparison {
    private final ExperimentRuns experiment;
    private final Map<Condition, Boolean> hasThePapersModel = new HashMap<>();
    private final List<PublishedMatch> matches = new ArrayList<>();

    public PaperComparison(ExperimentRuns experiment) {
        this.experiment = experiment;
        List<PublishedRow> simulations = published("simulations.csv");
        for (CellRuns cell : experiment.cells()) {
            for (PublishedRow row : simulations) {
                boolean sameSampler = PaperReading.testableWith(
                                experiment.plan().seed())
                        .stream()
                        .anyMatch(reading -> isOf(cell, reading.sampler(row)));
                if (sameSampler && isComparable(cell, row)) {
                    matches.add(new PublishedMatch(cell, row));
                }
            }
        }
    }

    /** Whether a cell runs this sampler under the sampler's own name, and not under a label that may have other settings. */
    public static boolean isOf(CellRuns cell, String sampler) {
        return cell.sampler().equals(sampler) && cell.plan().algorithm().equals(sampler);
    }

    public ExperimentRuns experiment() {
        return experiment;
    }

    /** The rows of a file in {@code experiments/published} that are about this experiment. */
    public List<PublishedRow> published(String file) {
        return PublishedRow.in(file).stream()
                .filter(row -> row.experiment().equals(experiment.name()))
                .toList();
    }

    /** The cells, of any sampler, that can stand beside a published row. */
    public List<CellRuns> cellsBeside(PublishedRow row) {
        return experiment.cells().stream()
                .filter(cell -> isComparable(cell, row))
                .toList();
    }

    /** The matches under both readings of the paper, whether or not they have been run. */
    public List<PublishedMatch> matches() {
        return matches;
    }

    /** The matches under one reading in which some run has ended. */
    public List<PublishedMatch> matches(PaperReading reading) {
        return matches.stream()
                .filter(match -> match.ours().counts().ended() > 0
                        && match.ours().sampler().equals(reading.sampler(match.paper())))
                .toList();
    }

    /** The {@link #matches(PaperReading)} of several experiments. */
    public static List<PublishedMatch> matches(Collection<PaperComparison> experiments, PaperReading reading) {
        return experiments.stream()
                .flatMap(comparison -> comparison.matches(reading).stream())
                .toList();
    }

    /** Whether a run has ended in some cell that the paper also has. */
    public boolean hasRuns() {
        return matches.stream().anyMatch(match -> match.ours().counts().ended() > 0);
    }

    /** A ratio for each pair of the paper's own samplers under each condition. */
    public List<PublishedRatio> ratios() {
        List<PublishedMatch> literal =
                matches.stream().filter(PublishedMatch::isLiteral).toList();
        List<PublishedRatio> ratios = new ArrayList<>();
        for (int i = 0; i < literal.size(); i++) {
            PublishedMatch first = literal.get(i);
            for (PublishedMatch second : literal.subList(i + 1, literal.size())) {
                if (second.ours().condition().equals(first.ours().condition())) {
                    ratios.add(new PublishedRatio(first, second));
                }
            }
        }
        return ratios;
    }

    private boolean isComparable(CellRuns cell, PublishedRow row) {
        return cell.condition().equals(row.condition())
                && hasTheDataOf(cell, row)
                && hasThePapersModel.computeIfAbsent(cell.condition(), this::statesThePapersModel);
    }

    /** The paper's application is about one file, which its checksum identifies. Its other results are about simulated data. */
    private static boolean hasTheDataOf(CellRuns cell, PublishedRow row) {
        String checksum = row.text("data_checksum");
        return checksum.isEmpty()
                ? !cell.isOfRealData()
                : cell.ended().stream().anyMatch(run -> run.dataChecksum().equals(checksum));
    }

    /** A user's descriptor may have the name of a bundled one and yet state another model. */
    private boolean statesThePapersModel(Condition condition) {
        Experiment bundled = Experiment.load(experiment.name());
        return bundled.source().equals(experiment.plan().descriptor())
                || experiment
                        .scenario(condition)
                        .map(Scenario::canonical)
                        .equals(Optional.of(bundled.scenario(condition).canonical()));
    }
}
