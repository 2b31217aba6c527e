package org.dsembench.harness.report.paper;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.analysis.paper.PaperComparison;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.study.store.Study;

/** The part of a study's page that reproduces the paper: its Tables 1 to 3, its box plots, and each cell's ESS. */
public final class PaperSection {
    public static final String TITLE = "The paper's tables and figures";

    /** The subfolder of a study in which a fit of the paper's application gives Table 3. */
    private static final String APPLICATION_FOLDER = "application";

    private static final String APPLICATION = "rowland";

    /** The experiments with runs in cells that the paper also has. */
    private final List<PaperComparison> simulations;

    /** All the study's experiments, and then the application if the section leads and has a fit of it. */
    private final List<PaperComparison> comparisons;

    private final PaperFigures figures;

    public PaperSection(Study study, List<ExperimentRuns> experiments, Palette colours) {
        List<PaperComparison> ofTheStudy =
                experiments.stream().map(PaperComparison::new).toList();
        simulations = ofTheStudy.stream().filter(PaperComparison::hasRuns).toList();
        comparisons = Stream.concat(ofTheStudy.stream(), leads() ? application(study) : Stream.empty())
                .toList();
        figures = new PaperFigures(colours);
    }

    /** Whether this is a study of the whole paper, whose page opens with the reproduction. */
    public boolean leads() {
        return simulations.size() == Experiment.PAPER.size();
    }

    /** Whether the study has no run that the paper's simulations have too. */
    public boolean isEmpty() {
        return simulations.isEmpty();
    }

    /** How many cells reproduce, unless the section is empty. */
    public Optional<String> summary() {
        return PaperFinding.summary(simulations);
    }

    public PaperIndex index() {
        return new PaperIndex(comparisons);
    }

    /** Adds the plot that the summary's counts come from, and says what they mean. */
    public void addEvidence(Page page) {
        page.figure("paper-reproduction", figures.reproduction(simulations));
        page.paragraph(PaperFinding.method(simulations));
        page.foldedTable("paper-readings", PaperTables.readings(simulations));
    }

    public void addTablesAndFigures(Page page) {
        boolean hasApplication = false;
        for (PaperComparison comparison : comparisons) {
            TitledTable times = new PaperTables(comparison).inThePapersLayout().get("time-to-target");
            if (times != null) {
                addTimes(page, comparison.experiment().name(), times);
                hasApplication |= comparison.experiment().name().equals(APPLICATION);
            }
        }
        if (leads() && !hasApplication) {
            addTimes(
                    page,
                    APPLICATION,
                    PaperTables.publishedTimes(
                            APPLICATION,
                            "This study has no runs on the application's data. To add ours, run 'dsembench fit rowland rowland.tsv"
                                    + " --sampler gibbs,nuts-joint,nuts-kalman --out DIR/" + APPLICATION_FOLDER
                                    + "' and 'dsembench report DIR', where DIR is the study's folder."));
        }
        if (leads()) {
            page.folded(
                    "Box plots of the experiments in Tables 1 and 2, in one panel",
                    () -> page.figure("paper-samplers", figures.samplers(simulations)));
        }
        simulations.forEach(comparison -> addExperiment(page, comparison));
    }

    private void addExperiment(Page page, PaperComparison comparison) {
        String name = comparison.experiment().name();
        page.heading(name + ": " + comparison.experiment().plan().title());
        page.figure(name + "-paper-efficiency", figures.efficiency(comparison));
        PaperFinding.differences(comparison).forEach(page::paragraph);
        PaperTables tables = new PaperTables(comparison);
        page.table(name + "-published", tables.cells());
        page.folded(
                "Box plots of each run's ESS, divided by the paper's",
                () -> page.figure(name + "-published", figures.effectiveSize(comparison)));
        if (!comparison.ratios().isEmpty()) {
            page.foldedTable(name + "-published-ratios", tables.ratios());
        }
    }

    private static void addTimes(Page page, String experiment, TitledTable times) {
        String name = experiment + "-paper-time-to-target";
        page.table(name, PaperIndex.numbered(name, times));
    }

    private static Stream<PaperComparison> application(Study study) {
        Path folder = study.folder().resolve(APPLICATION_FOLDER);
        return ExperimentRuns.read(Study.preview(folder, List.of()), ReportSettings.DEFAULT).stream()
                .filter(experiment -> experiment.name().equals(APPLICATION))
                .map(PaperComparison::new);
    }
}
