package org.dsembench.harness.report.study.estimates;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.recovery.StudyEstimates;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.TitledTable;

/** One experiment's estimates, on a page and in the terminal. */
public final class EstimatesSection {
    private final StudyEstimates estimates;
    private final EstimateTables tables;

    /** @param chosen the effects of interest that the user has named */
    public EstimatesSection(ExperimentRuns experiment, List<String> chosen) {
        estimates = new StudyEstimates(experiment, chosen);
        tables = new EstimateTables(estimates);
    }

    /** Whether the report opens with the estimates, and not with the samplers' efficiency. */
    public boolean leads() {
        return estimates.comeFirst();
    }

    /** The opening sentences of a report that is chiefly about estimates. */
    public static List<String> finding(List<EstimatesSection> sections) {
        return Stream.concat(
                        sentences(sections, estimates -> new EstimateFinding(estimates).sentences()),
                        Stream.of("With one sampler, the accuracy of its draws is unknown."))
                .toList();
    }

    /** What a report that compares samplers says of power, which is nothing unless the user has named an effect. */
    public static Stream<String> chosenPower(List<EstimatesSection> sections) {
        return sentences(
                sections, estimates -> estimates.hasChosen() ? new PowerFinding(estimates).sentences() : List.of());
    }

    /** Each experiment's sentences, which begin with its name if there are several. */
    private static Stream<String> sentences(
            List<EstimatesSection> sections, Function<StudyEstimates, List<String>> finding) {
        return sections.stream().flatMap(section -> {
            List<String> sentences = new ArrayList<>(finding.apply(section.estimates));
            if (sections.size() > 1 && !sentences.isEmpty()) {
                sentences.set(0, section.estimates.experiment().name() + ": " + sentences.get(0));
            }
            return sentences.stream();
        });
    }

    public String text() {
        return tables.text();
    }

    /**
     * Adds the section, if there are replicates. A study that compares samplers gets the figures only for a named effect.
     */
    public void addTo(Page page) {
        if (!estimates.hasIntervals()) {
            return;
        }
        String name = estimates.experiment().name() + "-";
        page.heading("Estimates");
        if (leads() || estimates.hasChosen()) {
            EstimateFigures figures = new EstimateFigures(estimates);
            List<String> axes = estimates.varyingFactors();
            Consumer<String> curves = axis -> {
                page.figure(name + "power-" + axis, figures.power(axis));
                page.figure(name + "coverage-" + axis, figures.coverage(axis));
            };
            axes.stream().limit(1).forEach(axis -> page.figure(name + "power-" + axis, figures.power(axis)));
            Optional.of(tables.power())
                    .filter(EstimatesSection::hasRows)
                    .ifPresent(power -> page.table(name + "power", power));
            axes.stream().limit(1).forEach(axis -> page.figure(name + "coverage-" + axis, figures.coverage(axis)));
            axes.stream().skip(1).forEach(axis -> page.folded("The same by " + axis, () -> curves.accept(axis)));
            page.figure(name + "bias", figures.recovery());
        }
        BiConsumer<String, TitledTable> table = leads() ? page::table : page::foldedTable;
        table.accept(name + "estimates", tables.all());
        if (RunCounts.of(estimates.experiment().cells()).unconverged() > 0) {
            page.foldedTable(name + "estimates-converged", tables.converged());
        }
        Optional.of(tables.pairs())
                .filter(EstimatesSection::hasRows)
                .ifPresent(pairs -> table.accept(name + "models", pairs));
        Optional.of(tables.people())
                .filter(EstimatesSection::hasRows)
                .ifPresent(people -> table.accept(name + "people", people));
    }

    private static boolean hasRows(TitledTable titled) {
        return !titled.table().rows().isEmpty();
    }
}
