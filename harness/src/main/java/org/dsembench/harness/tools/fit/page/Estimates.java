package org.dsembench.harness.tools.fit.page;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dsembench.harness.io.table.Table;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.SummaryTable;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.tools.fit.FitResult;
import org.dsembench.harness.tools.fit.SamplerFit;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.samplers.diagnostics.Summary;

/** A fit's estimates, for the page and for the terminal. */
record Estimates(FitResult result, Palette colours) {
    private static final String NATURAL = "On the natural scale";
    private static final String DERIVED = "Derived quantities";
    private static final String STANDARDISED = "Standardised within people";
    private static final String COVARIATES = "Models of the covariates";
    private static final String INTERVAL = "q2.5 and q97.5 bound the central 95% interval.";

    /** The text for the terminal: a caution if the estimates are in doubt, and then the tables of the only sampler. */
    String toText() {
        SamplerFit fit = result.fits().get(0);
        List<Warning> warnings = result.warningsOn(fit);
        StringBuilder text = new StringBuilder(
                Warning.verdict(warnings).map(verdict -> verdict + "\n").orElse(""));
        text.append(table(fit, ofResponses(fit)).toText());
        if (!fit.naturalScale().isEmpty()) {
            text.append("\n" + NATURAL + "\n")
                    .append(table(fit, fit.naturalScale()).toText());
        }
        if (!fit.derived().isEmpty()) {
            text.append("\n" + DERIVED + "\n").append(table(fit, fit.derived()).toText());
        }
        if (!fit.standardised().summaries().isEmpty()) {
            text.append("\n" + STANDARDISED + "\n")
                    .append(standardised(fit).toText())
                    .append(fit.standardised().count())
                    .append('\n');
        }
        if (!ofCovariates(fit).isEmpty()) {
            text.append("\n" + COVARIATES + "\n")
                    .append(table(fit, ofCovariates(fit)).toText());
        }
        return text.toString();
    }

    /** The parameters of the descriptor's own equations. */
    private Map<String, Summary> ofResponses(SamplerFit fit) {
        Map<String, Summary> summaries = new LinkedHashMap<>(fit.summaries());
        summaries.keySet().removeAll(result.legend().ofCovariates());
        return summaries;
    }

    private Map<String, Summary> ofCovariates(SamplerFit fit) {
        Map<String, Summary> summaries = new LinkedHashMap<>(fit.summaries());
        summaries.keySet().retainAll(result.legend().ofCovariates());
        return summaries;
    }

    void addTo(Page page) {
        List<SamplerFit> fits = result.fits();
        page.warnings(fits.stream()
                .flatMap(fit -> Warning.verdict(result.warningsOn(fit))
                        .map(verdict -> fits.size() > 1 ? fit.sampler() + ": " + verdict : verdict)
                        .stream())
                .toList());
        IntervalFigures figures = new IntervalFigures(fits, colours);
        page.figure(
                "intervals",
                figures.of("Population parameters", this::ofResponses, this::kind, UnaryOperator.identity()));
        fits.forEach(fit -> parameters(page, fit));
        if (fits.stream().anyMatch(fit -> !fit.naturalScale().isEmpty())) {

            page.figure(
                    "intervals-natural",
                    figures.of(NATURAL, SamplerFit::naturalScale, name -> "Typical values", result.legend()::meaning));
            for (SamplerFit fit : fits) {
                add(
                        page,
                        fit,
                        "typical",
                        NATURAL,
                        "Each draw is transformed with deviations and covariates at zero. " + INTERVAL,
                        table(fit, fit.naturalScale()));
                addWhole(page, fit, "natural", NATURAL, fit.naturalScale());
            }
        }
        page.figure(
                "intervals-derived",
                figures.of(DERIVED, SamplerFit::derived, name -> DERIVED, UnaryOperator.identity()));
        fits.forEach(fit ->
                add(page, fit, "derived", DERIVED, "Each draw is transformed. " + INTERVAL, table(fit, fit.derived())));
        List<SamplerFit> standardised = fits.stream()
                .filter(fit -> !fit.standardised().summaries().isEmpty())
                .toList();
        if (!standardised.isEmpty()) {

            Map<String, String> labels = standardised.get(0).standardised().labels();
            page.figure(
                    "intervals-standardised",
                    figures.of(
                            STANDARDISED,
                            fit -> fit.standardised().summaries(),
                            name -> name.contains("~") ? "Paths" : "Variance explained",
                            name -> labels.getOrDefault(name, "")));
            standardised.forEach(fit -> add(
                    page,
                    fit,
                    "standardised",
                    STANDARDISED,
                    "Each person's paths are scaled by their own model-implied SDs, and averaged over the people in each draw. "
                            + fit.standardised().count() + " " + INTERVAL,
                    standardised(fit)));
        }
    }

    private void parameters(Page page, SamplerFit fit) {
        Legend legend = result.legend();
        Map<String, Summary> means = ofResponses(fit);
        means.keySet().removeIf(name -> legend.sds().contains(name) || legend.isCorrelation(name));
        Map<String, Summary> sds = ofResponses(fit);
        sds.keySet().retainAll(legend.sds());
        add(
                page,
                fit,
                "means",
                "Means and coefficients",
                "These parameters are on the scale on which their priors are stated. " + INTERVAL,
                table(fit, means));
        add(
                page,
                fit,
                "sds",
                "SDs of the deviations",
                "Where a parameter has predictors, its SD is the residual one. " + INTERVAL,
                table(fit, sds));
        for (Legend.Matrix matrix : legend.matrices()) {
            add(
                    page,
                    fit,
                    "correlations " + matrix.level(),
                    "Correlations " + matrix.level(),
                    "Posterior medians with central 95% intervals.",
                    correlations(fit, matrix));
        }
        add(
                page,
                fit,
                "covariates",
                COVARIATES,
                "Each covariate that varies within people has a latent mean for each person and an autoregression around it. "
                        + INTERVAL,
                table(fit, ofCovariates(fit)));
        addWhole(page, fit, "summary", "Population parameters", fit.summaries());
    }

    private String kind(String parameter) {
        return result.legend().isCorrelation(parameter)
                ? "Correlations"
                : result.legend().sds().contains(parameter) ? "SDs" : "Means and coefficients";
    }

    private Table table(SamplerFit fit, Map<String, Summary> summaries) {
        return EstimateTable.of(summaries, result.legend()::meaning, result.warningsOn(fit));
    }

    /** The table of standardised paths. It shows the user's names only if they differ from the model's. */
    private static Table standardised(SamplerFit fit) {
        Map<String, String> labels = fit.standardised().labels();
        boolean renamed = labels.entrySet().stream()
                .anyMatch(row -> row.getKey().contains("~")
                        && !row.getValue().replace(" ~ ", "~").equals(row.getKey()));
        return EstimateTable.of(
                fit.standardised().summaries(), name -> renamed ? labels.getOrDefault(name, "") : "", List.of());
    }

    /** The lower triangle of a correlation matrix, as medians with 95% intervals. */
    private static Table correlations(SamplerFit fit, Legend.Matrix matrix) {
        List<String> members = matrix.members();
        List<String> columns = members.subList(0, members.size() - 1);
        Table table =
                new Table(Stream.concat(Stream.of("variable"), columns.stream()).toList());
        for (String row : members.subList(1, members.size())) {
            table.add(
                    row,
                    columns.stream()
                            .map(column -> matrix.entries().stream()
                                    .filter(entry -> entry.row().equals(row)
                                            && entry.column().equals(column))
                                    .map(entry -> fit.summary(entry.parameter()))
                                    .map(r -> TableCell.number(r.median(), 2)
                                            .marked(" [" + Numbers.fixed(r.lower95(), 2) + ", "
                                                    + Numbers.fixed(r.upper95(), 2) + "]"))
                                    .findFirst()
                                    .orElse(TableCell.EMPTY))
                            .toList());
        }
        return table;
    }

    /** Adds a table unless it is empty. In a fit of several samplers it is folded and carries the sampler's name. */
    private void add(Page page, SamplerFit fit, String name, String title, String note, Table table) {
        if (table.rows().isEmpty()) {
            return;
        }
        if (result.fits().size() == 1) {
            page.table(name, titledTable(fit, title, note, table));
        } else {
            page.foldedTable(
                    name + "-" + fit.sampler(), titledTable(fit, title + ", by " + fit.sampler(), note, table));
        }
    }

    private void addWhole(Page page, SamplerFit fit, String name, String title, Map<String, Summary> summaries) {
        page.foldedTable(
                result.fits().size() == 1 ? name : name + "-" + fit.sampler(),
                titledTable(
                        fit,
                        title + " with all columns, by " + fit.sampler(),
                        "q5 and q95 bound the central 90% interval. mcse_mean and mcse_sd are Monte Carlo errors.",
                        SummaryTable.of(summaries)));
    }

    /** A table whose note repeats any caution about the estimates, because its files are read without the page. */
    private TitledTable titledTable(SamplerFit fit, String title, String note, Table table) {
        return new TitledTable(
                title,
                note
                        + Warning.verdict(result.warningsOn(fit))
                                .map(verdict -> " " + verdict)
                                .orElse(""),
                table);
    }
}
