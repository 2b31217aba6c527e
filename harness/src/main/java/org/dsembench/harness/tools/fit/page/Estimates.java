package org.dsembench.harness.tools.fit.page;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.SummaryTable;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.tools.fit.FitResult;
import org.dsembench.harness.tools.fit.SamplerFit;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.harness.tools.fit.estimates.Section;
import org.dsembench.samplers.diagnostics.Summary;

/** A fit's estimates, for the page and for the terminal. */
record Estimates(FitResult result, Palette colours) {
    private static final String SAMPLED = "Fixed effects before transformation";
    private static final String INTERVAL = "q2.5 and q97.5 bound the central 95% credible interval.";

    /** The text for the terminal: a caution if the estimates are in doubt, and then the tables of the only sampler. */
    String toText() {
        SamplerFit fit = result.fits().get(0);
        Map<String, Summary> rows = onNaturalScale(fit);
        rows.putAll(fit.derived());
        rows.putAll(fit.standardised().summaries());
        Map<String, Summary> replaced = select(fit.summaries(), name -> !rows.containsKey(name));
        List<String> tables = new ArrayList<>();
        for (Section section : Section.values()) {
            if (section == Section.DERIVED && !replaced.isEmpty()) {
                tables.add(text(fit, SAMPLED, replaced));
            }
            Map<String, Summary> own = inSections(rows, section::equals);
            if (!own.isEmpty()) {
                tables.add(text(fit, section.title(), own)
                        + (section == Section.STANDARDISED ? fit.standardised().count() + "\n" : ""));
            }
        }
        return Warning.verdict(result.warningsOn(fit))
                        .map(verdict -> verdict + "\n")
                        .orElse("")
                + String.join("\n", tables);
    }

    private String text(SamplerFit fit, String title, Map<String, Summary> rows) {
        return title + "\n"
                + EstimateTable.forTerminal(rows, result.legend(), result.warningsOn(fit))
                        .toText();
    }

    void addTo(Page page) {
        List<SamplerFit> fits = result.fits();
        page.warnings(fits.stream()
                .flatMap(fit -> Warning.verdict(result.warningsOn(fit))
                        .map(verdict -> fits.size() > 1 ? fit.sampler() + ": " + verdict : verdict)
                        .stream())
                .toList());
        IntervalFigures figures = new IntervalFigures(fits, colours, result.legend());
        Figure sampled = figures.of(
                "Population parameters as sampled",
                fit -> inSections(fit.summaries(), section -> section != Section.COVARIATES));
        boolean transformed = fits.stream().anyMatch(fit -> !fit.naturalScale().isEmpty());
        if (transformed) {
            page.figure("intervals-natural", figures.of("Fixed effects on the natural scale", this::fixedEffects));
        } else {
            page.figure("intervals", sampled);
        }
        fits.forEach(fit -> addParameters(page, fit));
        page.figure("intervals-derived", figures.of(Section.DERIVED.title(), SamplerFit::derived));
        fits.forEach(
                fit -> add(page, fit, "derived", Section.DERIVED.title(), "Each draw is transformed.", fit.derived()));
        page.figure(
                "intervals-standardised",
                figures.of(
                        Section.STANDARDISED.title(), fit -> fit.standardised().summaries()));
        fits.forEach(fit -> add(
                page,
                fit,
                "standardised",
                Section.STANDARDISED.title(),
                "Each person's paths are scaled by their own model-implied SDs, and averaged over the people in each draw. "
                        + fit.standardised().count(),
                fit.standardised().summaries()));
        if (transformed) {
            page.folded("Figure: " + sampled.title(), () -> page.figure("intervals", sampled));
        }
        fits.forEach(fit -> addOtherViews(page, fit));
    }

    private void addParameters(Page page, SamplerFit fit) {
        add(
                page,
                fit,
                "fixed-effects",
                Section.FIXED_EFFECTS.title(),
                fit.naturalScale().isEmpty()
                        ? ""
                        : "Rows such as exp(…) and tanh(…) are on the natural scale: each draw is transformed with the random effects at zero,"
                                + " and any covariates at the values that its meaning gives.",
                fixedEffects(fit));
        add(
                page,
                fit,
                "sds",
                "Random effects, SDs",
                "Each is on the scale that its meaning names. A residual SD is what the effect's predictors leave.",
                inSections(fit.summaries(), Section::holdsRandomSds));
        for (Legend.Matrix matrix : result.legend().matrices()) {
            add(
                    page,
                    fit,
                    "correlations " + matrix.level(),
                    titled(
                            fit,
                            matrix.title(),
                            "Posterior medians with central 95% credible intervals.",
                            EstimateTable.correlations(fit, matrix)));
        }
        add(
                page,
                fit,
                "covariates",
                Section.COVARIATES.title(),
                "Each covariate that varies within people has a latent mean for each person and an autoregression around it.",
                inSections(fit.summaries(), Section.COVARIATES::equals));
    }

    /** Adds folded tables that show the same estimates on one scale each, or with all their columns. */
    private void addOtherViews(Page page, SamplerFit fit) {
        Map<String, Summary> means = select(
                inSections(fit.summaries(), Section::isFixed),
                name -> !result.legend().isCorrelation(name));
        fold(
                page,
                fit,
                "means",
                titled(fit, "Fixed effects on the scale of their priors", INTERVAL, table(fit, means)));
        fold(page, fit, "typical", titled(fit, "Transformed parameters", INTERVAL, table(fit, fit.naturalScale())));
        foldWhole(page, fit, "summary", "Population parameters", fit.summaries());
        foldWhole(page, fit, "natural", "Transformed parameters", fit.naturalScale());
    }

    /** The population parameters, with each transformed one, such as {@code tanh(phi)}, in the place of its own. */
    private Map<String, Summary> onNaturalScale(SamplerFit fit) {
        Map<String, Summary> rows = new LinkedHashMap<>();
        fit.summaries().forEach((name, summary) -> {
            String natural = result.legend().transformed().getOrDefault(name, name);
            rows.put(
                    fit.naturalScale().containsKey(natural) ? natural : name,
                    fit.naturalScale().getOrDefault(natural, summary));
        });
        rows.putAll(select(
                fit.naturalScale(), name -> !result.legend().transformed().containsKey(name)));
        return rows;
    }

    private Map<String, Summary> fixedEffects(SamplerFit fit) {
        return inSections(onNaturalScale(fit), Section::isFixed);
    }

    /** The rows of some sections, in the sections' order. */
    private Map<String, Summary> inSections(Map<String, Summary> rows, Predicate<Section> wanted) {
        Map<String, Summary> ordered = new LinkedHashMap<>();
        Stream.of(Section.values())
                .filter(wanted)
                .forEach(section ->
                        ordered.putAll(select(rows, name -> result.legend().section(name) == section)));
        return ordered;
    }

    private static Map<String, Summary> select(Map<String, Summary> rows, Predicate<String> wanted) {
        Map<String, Summary> selected = new LinkedHashMap<>(rows);
        selected.keySet().removeIf(wanted.negate());
        return selected;
    }

    private Table table(SamplerFit fit, Map<String, Summary> rows) {
        return EstimateTable.forPage(rows, result.legend(), result.warningsOn(fit));
    }

    private void add(Page page, SamplerFit fit, String name, String title, String note, Map<String, Summary> rows) {
        add(page, fit, name, titled(fit, title, (note + " " + INTERVAL).strip(), table(fit, rows)));
    }

    /** Adds a table unless it is empty. In a fit of several samplers it is folded. */
    private void add(Page page, SamplerFit fit, String name, TitledTable table) {
        if (result.fits().size() > 1) {
            fold(page, fit, name, table);
        } else if (!table.table().rows().isEmpty()) {
            page.table(name, table);
        }
    }

    private void fold(Page page, SamplerFit fit, String name, TitledTable table) {
        if (!table.table().rows().isEmpty()) {
            page.foldedTable(result.fits().size() == 1 ? name : name + "-" + fit.sampler(), table);
        }
    }

    private void foldWhole(Page page, SamplerFit fit, String name, String title, Map<String, Summary> rows) {
        fold(
                page,
                fit,
                name,
                titled(
                        fit,
                        title + " with all columns",
                        "q5 and q95 bound the central 90% interval. mcse_mean and mcse_sd are Monte Carlo errors.",
                        SummaryTable.of(rows, result.legend()::meaning)));
    }

    /**
     * A table that names its sampler if the fit has several. Its note repeats any caution about the estimates, because
     * its files are read without the page.
     */
    private TitledTable titled(SamplerFit fit, String title, String note, Table table) {
        return new TitledTable(
                title + (result.fits().size() > 1 ? ", by " + fit.sampler() : ""),
                note
                        + Warning.verdict(result.warningsOn(fit))
                                .map(verdict -> " " + verdict)
                                .orElse(""),
                table);
    }
}
