package org.dsembench.harness.tools.fit.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.Efficiency;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.analysis.verdict.Verdict;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.PageConventions;
import org.dsembench.harness.report.page.TitledTable;
import org.dsembench.harness.report.page.Verdicts;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.XyPanel;
import org.dsembench.harness.tools.fit.SamplerFit;
import org.dsembench.samplers.diagnostics.Convergence;
import org.dsembench.samplers.diagnostics.Summary;

/** Several samplers on one dataset: the paper's Section 5.2 and Online Resource 5. */
final class FitComparison {
    /** The column {@code disagreeing} counts the means that are further apart than this many Monte Carlo standard errors. */
    private static final double FAR_APART = 4.5;

    private static final String UNRELIABLE_NOTE = PageConventions.UNRELIABLE
            + " The run has not converged (R-hat is not under 1.01), so its ESS is unreliable.";

    private final List<SamplerFit> fits;
    private final Palette colours;
    private final List<String> parameters;

    private final List<ExperimentRuns> judged;

    /** Each sampler's stored run, with its verdict. */
    private final Map<String, CellRuns> cells = new HashMap<>();

    /** The most efficient sampler: if possible an exact one that does not disagree and has converged. */
    private final SamplerFit reference;

    private final List<SamplerFit> others;

    FitComparison(List<SamplerFit> fits, List<ExperimentRuns> judged, Palette colours) {
        this.fits = fits;
        this.judged = judged;
        this.colours = colours;
        judged.forEach(experiment -> experiment.cells().forEach(cell -> cells.put(cell.sampler(), cell)));
        reference = Collections.max(
                fits,
                Comparator.comparing(this::isRanked)
                        .thenComparing(fit -> !doubtful(fit))
                        .thenComparingDouble(this::efficiency));
        others = fits.stream()
                .filter(fit -> !fit.sampler().equals(reference.sampler()))
                .toList();
        parameters = List.copyOf(reference.summaries().keySet());
    }

    String finding() {
        List<String> sentences = new ArrayList<>(List.of(lead()));
        sentences.addAll(Verdicts.disagreements(judged));
        fits.stream()
                .filter(fit -> isApproximate(fit) && !disagrees(fit))
                .forEach(fit -> sentences.add(fit.sampler() + " is approximate, and so not ranked by ESS; "
                        + (verdict(fit) == Verdict.AGREES ? "it agrees." : "its accuracy is unchecked.")));
        return String.join(" ", sentences);
    }

    private String lead() {
        List<SamplerFit> ranked = fits.stream().filter(this::isRanked).toList();
        long converged = ranked.stream().filter(fit -> !doubtful(fit)).count();
        if (ranked.isEmpty()) {
            return "No sampler can be ranked.";
        } else if (converged == 0) {
            return (ranked.size() == fits.size()
                            ? "None of the " + fits.size() + " samplers"
                            : "No sampler that can be ranked")
                    + " has converged, so neither their estimates nor their efficiencies can be relied on.";
        }
        String accuracy =
                cell(reference).map(cell -> Verdicts.ofLeader(List.of(cell))).orElse("Its accuracy is unchecked.");
        if (ranked.size() == 1) {
            return "%s reached a bulk-ESS of %s per minute. %s"
                    .formatted(reference.sampler(), Numbers.rounded(efficiency(reference)), accuracy);
        }
        String ratios = others.stream()
                .filter(this::isRanked)
                .map(fit -> (efficiency(fit) > 0
                                ? Numbers.rounded(efficiency(reference) / efficiency(fit)) + " times that of "
                                        + fit.sampler()
                                : fit.sampler() + " had no effective draws")
                        + (doubtful(fit) ? " (not converged)" : ""))
                .collect(Collectors.joining("; "));
        String rank = converged == ranked.size()
                ? "the most efficient sampler"
                : converged == 1 ? "the only sampler that converged" : "the most efficient sampler that converged";
        return "%s was %s, at a bulk-ESS of %s per minute: %s. %s"
                .formatted(reference.sampler(), rank, Numbers.rounded(efficiency(reference)), ratios, accuracy);
    }

    void addTo(Page page) {
        page.figure("efficiency-by-group", groupFigure());
        page.table("efficiency", overall());
        page.table("efficiency-by-group", groupTable());
        page.table("time-to-target", timeToTarget());
        page.figure("agreement", agreementFigure());
        page.table("agreement", agreementTable());
    }

    String toText() {
        String note = fits.stream().anyMatch(this::doubtful) ? UNRELIABLE_NOTE + "\n" : "";
        return overall().table().toText() + "\n" + groupTable().title() + "\n"
                + groupTable().table().toText() + note
                + (fits.stream().anyMatch(fit -> disagrees(fit) && !isApproximate(fit))
                        ? PageConventions.WRONG_NOTE + "\n"
                        : "")
                + Escape.line(finding()) + "\n";
    }

    private TitledTable overall() {
        Columns<SamplerFit> columns = bySampler()
                .number("wall_seconds", "Seconds", SamplerFit::wallSeconds)
                .add("ess_bulk", "Bulk-ESS", fit -> doubted(fit.convergence().essBulk(), fit))
                .add("ess_bulk_per_minute", "Per minute", fit -> doubted(efficiency(fit), fit))
                .add(
                        "ess_bulk_per_1000_evaluations",
                        "Per 1,000 evaluations",
                        fit -> doubted(1000 * essBulk(fit) / Efficiency.evaluations(fit.evaluations()), fit))
                .add("ess_tail", "Tail-ESS", fit -> doubted(fit.convergence().essTail(), fit))
                .number("rhat", "R-hat", 3, fit -> fit.convergence().rhat())
                .count("divergences", "Divergences", fit -> (double) fit.divergences())
                .number("cpu_seconds", "CPU seconds, all chains", SamplerFit::cpuSeconds)
                .text("verdict", "Verdict", fit -> verdict(fit).label());
        return new TitledTable(
                "Efficiency",
                "The smallest ESS and the largest R-hat over the population parameters. The time is the slowest"
                        + " chain's, warm-up included. An evaluation is a gradient or a sweep. " + UNRELIABLE_NOTE,
                columns.of(fits));
    }

    private Figure groupFigure() {
        List<RowPanel> panels = List.of(
                groupPanel("Bulk-ESS per minute", Convergence::essBulk),
                groupPanel("Tail-ESS per minute", Convergence::essTail));
        RowPanel.shareAxis(panels);
        return new Figure(
                "Efficiency by parameter group",
                "One dot for each parameter. Hollow dots are of a run that has not converged, and are unreliable. "
                        + PageConventions.crossNote(cells.values()),
                colours.legend(fits.stream().map(SamplerFit::sampler).toList()),
                panels);
    }

    private RowPanel groupPanel(String title, ToDoubleFunction<Convergence> ess) {
        RowPanel panel = PageConventions.rate(title);
        PageConventions.groups(parameters).forEach((group, members) -> {
            panel.row(group);
            fits.forEach(fit -> panel.dots(
                    colours.colour(fit.sampler()),
                    rates(fit, members, ess).values(),
                    disagrees(fit) ? MarkStyle.CROSSED : MarkStyle.hollowIf(doubtful(fit))));
        });
        return panel;
    }

    private TitledTable groupTable() {
        Columns<Map.Entry<String, List<String>>> columns = new Columns<Map.Entry<String, List<String>>>()
                .text("group", "Group", Map.Entry::getKey)
                .count("parameters", "Parameters", group -> group.getValue().size());
        for (SamplerFit fit : fits) {
            columns.add(
                    fit.sampler(),
                    fit.sampler(),
                    group -> doubted(
                            rates(fit, group.getValue(), Convergence::essBulk).min(), fit));
        }
        return new TitledTable(
                "Smallest bulk-ESS per minute in each parameter group",
                UNRELIABLE_NOTE,
                columns.of(PageConventions.groups(parameters).entrySet()));
    }

    private TitledTable timeToTarget() {
        Columns<SamplerFit> columns = bySampler();
        for (int target : PageConventions.TARGETS) {
            columns.add(
                    "minutes_to_" + target,
                    "ESS " + TableCell.count(target).shown(),
                    fit -> doubted(target / efficiency(fit), fit));
        }
        columns.number("rhat", "R-hat", 3, fit -> fit.convergence().rhat());
        return new TitledTable(
                "Minutes to reach a target bulk-ESS",
                "Projected from the slowest parameter's ESS per minute. " + UNRELIABLE_NOTE,
                columns.of(fits));
    }

    private Figure agreementFigure() {
        return new Figure(
                "Agreement with " + reference.sampler(),
                "One dot for each parameter. Samplers that found the same posterior lie on the dashed line.",
                colours.legend(others.stream().map(SamplerFit::sampler).toList()),
                List.of(scatter("Posterior means", Summary::mean), scatter("Posterior SDs", Summary::sd)));
    }

    private XyPanel scatter(String title, ToDoubleFunction<Summary> statistic) {
        XyPanel panel = new XyPanel(title, reference.sampler(), "Other samplers", 390);
        panel.diagonal();
        others.forEach(fit ->
                panel.points(colours.colour(fit.sampler()), values(reference, statistic), values(fit, statistic)));
        return panel;
    }

    private double[] values(SamplerFit fit, ToDoubleFunction<Summary> statistic) {
        return parameters.stream().map(fit::summary).mapToDouble(statistic).toArray();
    }

    /** With the reference, over the parameters. */
    private double correlation(SamplerFit fit, ToDoubleFunction<Summary> statistic) {
        return parameters.size() < 2
                ? Double.NaN
                : new PearsonsCorrelation().correlation(values(reference, statistic), values(fit, statistic));
    }

    private TitledTable agreementTable() {
        ToDoubleBiFunction<Summary, Summary> errors =
                (own, base) -> Math.abs(own.mean() - base.mean()) / Math.hypot(own.mcseMean(), base.mcseMean());
        Columns<SamplerFit> columns = bySampler()
                .number(
                        "largest_difference_sd",
                        "Largest difference of means, in SDs",
                        3,
                        fit -> paired(fit, (own, base) -> Math.abs(own.mean() - base.mean()) / base.sd())
                                .max())
                .number(
                        "largest_difference_mcse",
                        "In standard errors",
                        1,
                        fit -> paired(fit, errors).max())
                .count(
                        "disagreeing",
                        "Parameters beyond " + FAR_APART,
                        fit -> (double) Arrays.stream(paired(fit, errors).values())
                                .filter(z -> z > FAR_APART)
                                .count())
                .number(
                        "sd_ratio_min",
                        "Smallest ratio of SDs",
                        3,
                        fit -> paired(fit, (own, base) -> own.sd() / base.sd()).min())
                .number(
                        "sd_ratio_max",
                        "Largest",
                        3,
                        fit -> paired(fit, (own, base) -> own.sd() / base.sd()).max())
                .number("mean_correlation", "Correlation of means", 3, fit -> correlation(fit, Summary::mean))
                .number("sd_correlation", "Of SDs", 3, fit -> correlation(fit, Summary::sd))
                .text("verdict", "Verdict", fit -> verdict(fit).label())
                .text(
                        "against",
                        "Against",
                        fit -> cell(fit).map(Verdicts::against).orElse(""));
        return new TitledTable(
                "Agreement with " + reference.sampler(),
                "The standard error is the root of the sum of the two squared Monte Carlo errors. It is too small when"
                        + " a run has not converged. The verdict is against the baseline, over means and SDs.",
                columns.of(others));
    }

    private NumberSample paired(SamplerFit fit, ToDoubleBiFunction<Summary, Summary> difference) {
        return NumberSample.of(
                parameters, name -> difference.applyAsDouble(fit.summary(name), reference.summary(name)));
    }

    private static Columns<SamplerFit> bySampler() {
        return new Columns<SamplerFit>().text("sampler", "Sampler", SamplerFit::sampler);
    }

    private NumberSample rates(SamplerFit fit, List<String> names, ToDoubleFunction<Convergence> ess) {
        return new NumberSample(names.stream()
                .filter(name -> !isApproximate(fit))
                .map(fit::summary)
                .map(PageConventions::judged)
                .mapToDouble(judged -> Efficiency.perMinute(ess.applyAsDouble(judged), fit.wallSeconds())));
    }

    private double essBulk(SamplerFit fit) {
        return isApproximate(fit)
                ? Double.NaN
                : Efficiency.usable(fit.convergence().essBulk());
    }

    private double efficiency(SamplerFit fit) {
        return essBulk(fit) / (fit.wallSeconds() / 60);
    }

    private Optional<CellRuns> cell(SamplerFit fit) {
        return Optional.ofNullable(cells.get(fit.sampler()));
    }

    private Verdict verdict(SamplerFit fit) {
        return cell(fit).map(CellRuns::verdict).orElse(Verdict.UNKNOWN);
    }

    private boolean disagrees(SamplerFit fit) {
        return verdict(fit) == Verdict.DISAGREES;
    }

    private boolean isApproximate(SamplerFit fit) {
        return cell(fit).filter(CellRuns::approximate).isPresent();
    }

    private boolean isRanked(SamplerFit fit) {
        return !disagrees(fit) && !isApproximate(fit);
    }

    private boolean doubtful(SamplerFit fit) {
        return cell(fit).map(CellRuns::unreliable).orElse(!fit.convergence().converged());
    }

    private TableCell doubted(double value, SamplerFit fit) {
        return PageConventions.doubted(TableCell.number(value), doubtful(fit))
                .marked(disagrees(fit) && !Double.isNaN(value) ? PageConventions.WRONG : "");
    }
}
