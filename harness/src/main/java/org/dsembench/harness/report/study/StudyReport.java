package org.dsembench.harness.report.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.analysis.RunCounts;
import org.dsembench.harness.analysis.verdict.Accuracy;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.FigureStyle;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.RunTables;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.paper.PaperIndex;
import org.dsembench.harness.report.paper.PaperSection;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.study.estimates.EstimatesSection;
import org.dsembench.harness.study.store.ChosenParameters;
import org.dsembench.harness.study.store.Study;
import org.dsembench.samplers.diagnostics.Summary;

/** Writes a study's page, figures, tables and CSV files from its stored runs. */
public final class StudyReport {
    /**
     * The most characters that the opening may have. More would push the first plot off a phone's screen, so the rest of
     * the finding follows the plot.
     */
    private static final int LONGEST_OPENING = 300;

    /** A section of the page, with the text of its link in the table of contents. */
    private record Part(String link, String heading, Runnable content) {
        Part(String heading, Runnable content) {
            this(heading, heading, content);
        }
    }

    private final Page page;
    private final Palette colours;

    private StudyReport(Page page, Palette colours) {
        this.page = page;
        this.colours = colours;
    }

    /**
     * Writes {@code runs.csv}, {@code parameters.csv}, {@code report.html}, {@code figures/} and {@code tables/} into the
     * {@link #destination}.
     *
     * @param force whether to replace files that no report wrote, which are otherwise renamed
     * @return the short table and the finding, for the terminal
     * @throws InputException before anything is written, if the settings name a sampler that the study lacks
     */
    public static String write(Path folder, boolean force, ReportSettings settings, FigureStyle style) {
        Study study = Study.open(folder);
        settings.check(study.plans());
        Path destination = destination(folder, settings);
        return new OutputFolder(destination, "report", force).renew(draft -> write(study, draft, settings, style));
    }

    /** Writes the report of all samplers, with the default settings. */
    public static String write(Path folder) {
        return write(folder, false, ReportSettings.DEFAULT, FigureStyle.REPORT);
    }

    /** The study's own folder, or for a report of some samplers a folder within it, so that the full report stays. */
    public static Path destination(Path folder, ReportSettings settings) {
        return settings.samplers().isEmpty()
                ? folder
                : folder.resolve("selections").resolve(FileNames.of(String.join("_", settings.samplers())));
    }

    private static String write(Study study, Path draft, ReportSettings settings, FigureStyle style) {
        List<ExperimentRuns> all = ExperimentRuns.read(study, settings);
        RunTables.write(all, draft);
        List<ExperimentRuns> experiments = all.stream()
                .map(experiment -> experiment.shown(settings))
                .filter(experiment -> !experiment.cells().isEmpty())
                .toList();
        Palette colours = PageConventions.colours(new Overview(all).samplers());
        PaperSection paper = new PaperSection(study, experiments, colours);
        String title = paper.leads()
                ? "Reproducing Sørensen's comparison of MCMC samplers for DSEMs"
                : experiments.size() == 1
                        ? experiments.get(0).plan().title()
                        : "MCMC samplers compared in " + experiments.size() + " experiments";
        boolean quick =
                experiments.stream().anyMatch(experiment -> experiment.plan().quick());
        Page page = new Page(draft, title + (quick ? " (quick)" : ""), style, study.isPacked());
        return new StudyReport(page, colours).write(study, experiments, paper);
    }

    private String write(Study study, List<ExperimentRuns> experiments, PaperSection paper) {
        Overview overview = new Overview(experiments);
        ChosenParameters chosen = new ChosenParameters(study);
        List<EstimatesSection> estimates = experiments.stream()
                .map(experiment -> new EstimatesSection(experiment, chosen.of(experiment.plan())))
                .toList();
        boolean estimatesFirst = estimates.stream().allMatch(EstimatesSection::leads);
        List<String> finding = estimatesFirst
                ? EstimatesSection.finding(estimates)
                : Stream.concat(Finding.sentences(experiments).stream(), EstimatesSection.chosenPower(estimates))
                        .toList();
        List<String> caveats = Caveats.of(experiments, !estimatesFirst);
        Runnable ranking = estimatesFirst ? () -> {} : () -> pooledRanking(experiments);
        String howRunsEnded = PageConventions.howRunsEnded(overview.counts());
        List<Part> parts = new ArrayList<>();
        if (paper.leads()) {
            paper.summary().ifPresent(page::finding);
            paper.addEvidence(page);
            page.paragraph(howRunsEnded);
            page.warnings(caveats);
            parts.add(new Part(PaperSection.TITLE, () -> paper.addTablesAndFigures(page)));
            parts.add(new Part("All samplers compared", () -> {
                addFinding(finding, overview, estimatesFirst);
                ranking.run();
            }));
        } else {
            addFinding(finding, overview, estimatesFirst);
            page.paragraph(howRunsEnded);
            paper.summary().ifPresent(page::paragraph);
            page.warnings(caveats);
            ranking.run();
        }
        for (int i = 0; i < experiments.size(); i++) {
            ExperimentRuns experiment = experiments.get(i);
            EstimatesSection ofExperiment = estimates.get(i);
            parts.add(new Part(
                    experiment.name(),
                    ExperimentHeadings.label(experiment) + ": "
                            + experiment.plan().title(),
                    () -> new Section(experiment).write(study, ofExperiment, estimatesFirst, experiments.size() > 1)));
        }
        if (!paper.leads() && !paper.isEmpty()) {
            parts.add(new Part(PaperSection.TITLE, () -> {
                paper.addEvidence(page);
                paper.addTablesAndFigures(page);
            }));
        }
        PaperIndex index = paper.index();
        if (!index.isEmpty()) {
            parts.add(new Part(PaperIndex.TITLE, () -> index.addTo(page)));
        }
        addParts(parts);
        if (estimatesFirst) {
            page.folded("The sampler's efficiency", () -> {
                page.figure("overview", overview.figure(colours));
                pooledRanking(experiments);
            });
        }
        page.write();
        String tables = estimatesFirst
                ? estimates.stream().map(section -> section.text() + "\n").collect(Collectors.joining())
                : overview.toText();
        List<String> lines = new ArrayList<>(List.of(String.join(" ", finding)));
        if (paper.leads()) {
            paper.summary().ifPresent(summary -> lines.add(0, summary));
        }
        if (!estimatesFirst && overview.counts().unconverged() > 0) {
            lines.add(PageConventions.UNRELIABLE_NOTE);
        }
        lines.addAll(caveats);
        return tables + lines.stream().map(line -> Escape.line(line) + "\n").collect(Collectors.joining());
    }

    private void addFinding(List<String> finding, Overview overview, boolean estimatesFirst) {
        int opening = openingSentences(finding);
        page.finding(String.join(" ", finding.subList(0, opening)));
        if (overview.counts().ok() > 0 && !estimatesFirst) {
            page.figure("overview", overview.figure(colours));
        }
        if (opening < finding.size()) {
            page.paragraph(String.join(" ", finding.subList(opening, finding.size())));
        }
    }

    private void addParts(List<Part> parts) {
        if (parts.size() > 1) {
            page.contents(parts.stream().map(Part::link).toList());
        }
        for (int i = 0; i < parts.size(); i++) {
            page.section(i, parts.get(i).heading());
            parts.get(i).content().run();
        }
    }

    /** The number of sentences that fit in the opening, which is at least one. */
    private static int openingSentences(List<String> finding) {
        int count = finding.size();
        while (count > 1 && String.join(" ", finding.subList(0, count)).length() > LONGEST_OPENING) {
            count--;
        }
        return count;
    }

    private void pooledRanking(List<ExperimentRuns> experiments) {
        page.table("ranking", RankingTables.pooled(experiments));
        page.figure("cost-by-ess", RankingFigures.pooledCosts(experiments, colours));
        page.figure("profile", RankingFigures.profile(experiments, colours));
    }

    /** One experiment's figures and tables, whose files begin with its name. */
    private final class Section {
        private final ExperimentRuns experiment;
        private final CellFigures figures;
        private final RunCounts counts;

        Section(ExperimentRuns experiment) {
            this.experiment = experiment;
            figures = new CellFigures(experiment, colours);
            counts = RunCounts.of(experiment.cells());
        }

        void write(Study study, EstimatesSection estimates, boolean estimatesFirst, boolean severalExperiments) {
            if (severalExperiments) {
                page.paragraph(Finding.of(List.of(experiment)) + " " + PageConventions.howRunsEnded(counts));
            }
            if (experiment.plan().pilot()) {
                new PilotSection(page, study, experiment).write();
            }
            if (estimatesFirst) {
                estimates.addTo(page);
            }
            ranking(severalExperiments || experiment.conditions().size() > 1);
            accuracy();
            efficiency();
            convergence();
            parameters();
            if (!estimatesFirst) {
                estimates.addTo(page);
            }
            page.heading("Model, settings and machine");
            SetupSection.addTo(page, study, experiment);
        }

        /** In a study of one condition this would repeat the pooled ranking, so there it is only a folded table. */
        void ranking(boolean severalConditions) {
            if (severalConditions) {
                page.heading("Ranking");
                page.table(file("ranking"), RankingTables.byCondition(experiment));
                figure("cost-by-ess", RankingFigures.costs(experiment, colours));
            } else {
                table("ranking", RankingTables.byCondition(experiment));
            }
        }

        void accuracy() {
            page.heading("Accuracy");
            if (experiment.isScored()) {
                figure(
                        "error-seconds",
                        ErrorCurves.figure(experiment, colours, "CPU seconds", Accuracy.Step::cpuSeconds));
                figure(
                        "error-evaluations",
                        ErrorCurves.figure(experiment, colours, "evaluations", Accuracy.Step::evaluations));
                table("accuracy", AccuracyTables.costs(experiment));
            }
            page.table(file("verdicts"), AccuracyTables.verdicts(experiment));
            if (experiment.plansReferences()) {
                table("references", AccuracyTables.references(experiment));
            }
        }

        void efficiency() {
            page.heading("Efficiency");
            figure("efficiency", figures.efficiency());
            page.table(file("efficiency"), CellTables.efficiency(experiment));
            table("ess", CellTables.effectiveSize(experiment));
            table("wall-time", CellTables.wallTime(experiment));
            table("time-to-target", CellTables.timeToTarget(experiment));
            if (experiment.cells().stream()
                    .anyMatch(cell ->
                            cell.sample(run -> run.cost().warmupSeconds()).size() > 0)) {
                table("warmup", CellTables.warmup(experiment));
            }
            Trends trends = new Trends(experiment, colours);
            trends.sweeps().forEach((name, sweep) -> figure("sweep-" + name, sweep));
            trends.scaling().forEach((factor, scaling) -> figure("scaling-" + factor, scaling));
            figure("per-evaluation", figures.perEvaluation());
            Ratios ratios = new Ratios(experiment);
            if (!ratios.isEmpty()) {
                figure("ratios", ratios.figure(colours));
                table("ratios", ratios.table());
            }
        }

        void convergence() {
            page.heading("Convergence");
            figure("rhat", figures.rhat());
            figure("divergences", figures.divergences());
            table("convergence", CellTables.convergence(experiment));
            if (counts.ok() < counts.ended()) {
                page.table(file("failures"), SetupSection.failures(experiment));
            }
        }

        void parameters() {
            if (counts.ok() == 0) {
                return;
            }
            page.heading("Parameters");
            ByParameter parameters = new ByParameter(experiment, colours);
            figure("parameters-bulk", parameters.figure("Bulk-ESS", Summary::essBulk));
            page.folded(
                    "The same for tail-ESS",
                    () -> figure("parameters-tail", parameters.figure("Tail-ESS", Summary::essTail)));
            table("parameters", parameters.efficiency());
            if (parameters.hasTruths()) {
                table("recovery", parameters.recovery());
            }
            Agreement agreement = new Agreement(experiment);
            if (agreement.hasValues()) {
                figure("agreement", agreement.figure(colours));
            }
            if (agreement.hasValues() || experiment.samplers().size() > 1) {
                table("agreement", agreement.table());
            }
        }

        private void figure(String name, Figure figure) {
            if (counts.ok() > 0) {
                page.figure(file(name), figure);
            }
        }

        private void table(String name, TitledTable titled) {
            page.foldedTable(file(name), titled);
        }

        private String file(String name) {
            return experiment.name() + "-" + name;
        }
    }
}
