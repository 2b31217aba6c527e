package org.dsembench.harness.tools.fit.page;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.ReportSettings;
import org.dsembench.harness.analysis.paper.PaperComparison;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.RunTables;
import org.dsembench.harness.report.paper.PaperIndex;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.study.store.Study;
import org.dsembench.harness.tools.fit.FitResult;
import org.dsembench.harness.tools.fit.SamplerFit;
import org.dsembench.harness.tools.fit.advice.Topic;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.samplers.diagnostics.Convergence;

/** The page of a fit. */
public final class FitReport {
    private final FitResult result;
    private final List<SamplerFit> fits;
    private final Palette colours;
    private final Page page;
    private final ExperimentRuns runs;
    private int sections;

    private FitReport(Path folder, FitResult result, ExperimentRuns runs) {
        this.runs = runs;
        this.result = result;
        fits = result.fits();
        colours = PageConventions.colours(fits.stream().map(SamplerFit::sampler).toList());
        page = new Page(folder, result.title());
    }

    /**
     * Writes the tables of runs, {@code report.html}, {@code figures/} and {@code tables/} into the fit's folder.
     *
     * @return for the terminal, the estimates or else a short comparison of the samplers
     */
    public static String write(Path folder, FitResult result) {
        List<ExperimentRuns> judged = ExperimentRuns.read(Study.open(folder), ReportSettings.DEFAULT);
        RunTables.write(judged, folder);
        return new FitReport(folder, result, judged.get(0)).write();
    }

    private String write() {
        Optional<FitComparison> comparison =
                fits.size() > 1 ? Optional.of(new FitComparison(runs, colours)) : Optional.empty();
        page.finding(comparison.map(FitComparison::finding).orElseGet(this::finding));
        warnings(result.allWarnings());
        page.facts(result.facts());
        Estimates estimates = new Estimates(result, colours);
        Map<String, Runnable> parts = new LinkedHashMap<>();
        comparison.ifPresent(samplers -> parts.put("Samplers compared", () -> samplers.addTo(page)));
        if (!fits.isEmpty()) {
            parts.put("Estimates", () -> estimates.addTo(page));
            fits.stream()
                    .filter(fit -> !fit.people().isEmpty())
                    .min(Comparator.comparing(fit -> !fit.convergence().converged()))
                    .ifPresent(fit -> parts.put(
                            "People",
                            () -> page.figure(
                                    "people", FitFigures.people(fit, result.legend(), colours.colour(fit.sampler())))));
            result.residuals()
                    .ifPresent(
                            checks -> parts.put(ResidualSection.TITLE, () -> new ResidualSection(checks).addTo(page)));
            parts.put("Chains", this::chains);
        }
        if (!result.states().isEmpty()) {
            parts.put("Latent states", () -> page.figure("states", FitFigures.states(result.states())));
        }
        PaperIndex index = new PaperIndex(List.of(new PaperComparison(runs)));
        if (comparison.isPresent() && !index.isEmpty()) {
            parts.put(PaperIndex.TITLE, () -> index.addTo(page));
        }
        parts.put("Model", () -> page.code(result.descriptor()));
        page.contents(List.copyOf(parts.keySet()));
        parts.forEach((title, part) -> {
            page.section(sections++, title);
            part.run();
        });
        page.write();
        return comparison.map(FitComparison::toText).orElseGet(() -> fits.isEmpty() ? "" : estimates.toText());
    }

    private String finding() {
        if (fits.isEmpty()) {
            return "No sampler finished, so there are no estimates.";
        }
        SamplerFit fit = fits.get(0);
        if (isApproximate()) {
            return fit.sampler() + " gave an approximation after " + Numbers.rounded(fit.wallSeconds())
                    + " seconds. Its accuracy is unknown: add an exact sampler to --sampler to judge it.";
        }
        Convergence worst = fit.convergence();
        // Only the warnings judge the figures, so that this sentence cannot contradict them.
        return "%s %s after %s seconds: the largest R-hat is %s and the smallest bulk-ESS %s, with %s. %s"
                .formatted(
                        fit.sampler(),
                        fit.warnings().stream().anyMatch(warning -> warning.topic() == Topic.RUN)
                                ? "stopped early"
                                : "finished",
                        Numbers.rounded(fit.wallSeconds()),
                        Numbers.fixed(worst.rhat(), 3),
                        Numbers.fixed(worst.essBulk(), 0),
                        PageConventions.counted(fit.divergences(), "divergence"),
                        Warning.verdict(result.allWarnings()).orElse("No check gave a warning."));
    }

    private boolean isApproximate() {
        return runs.cells().stream().anyMatch(CellRuns::approximate);
    }

    /** Notes stand below the box of warnings, as plain text. */
    private void warnings(List<Warning> warnings) {
        page.warnings(warnings.stream()
                .filter(warning -> !warning.isNote())
                .map(Warning::text)
                .toList());
        warnings.stream().filter(Warning::isNote).forEach(note -> page.paragraph("Note: " + note.text()));
    }

    private void chains() {
        for (SamplerFit fit : fits) {
            Runnable plots = () -> ChainFigures.addTo(page, fit, result.legend(), fits.size());
            if (fits.size() == 1) {
                plots.run();
            } else {
                page.folded("Trace and rank plots of " + fit.sampler(), plots);
            }
        }
    }
}
