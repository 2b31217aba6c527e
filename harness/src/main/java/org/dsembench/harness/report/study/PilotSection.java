package org.dsembench.harness.report.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.ExperimentRuns;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.Columns;
import org.dsembench.harness.report.page.ExperimentHeadings;
import org.dsembench.harness.report.page.Page;
import org.dsembench.harness.report.page.Traces;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.MarkStyle;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;
import org.dsembench.harness.report.plot.XyPanel;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.plan.Pilot;
import org.dsembench.harness.study.store.Study;

/** What a pilot is read from: divergences by target acceptance and tree depth, and traces of the other samplers. */
final class PilotSection {
    private static final int TRACED_PARAMETERS = 6;
    private static final int TRACE_POINTS = 500;

    private final Page page;
    private final Study study;
    private final ExperimentRuns experiment;

    PilotSection(Page page, Study study, ExperimentRuns experiment) {
        this.page = page;
        this.study = study;
        this.experiment = experiment;
    }

    void write() {
        page.heading("Pilot");
        tuning();
        experiment.cells().stream()
                .map(CellRuns::plan)
                .filter(cell -> !Pilot.isTuned(cell))
                .forEach(this::traces);
    }

    private void tuning() {
        List<CellRuns> tuned = experiment.cells().stream()
                .filter(cell -> Pilot.isTuned(cell.plan()))
                .toList();
        Map<Condition, Map<String, SortedMap<Double, Double>>> curves = new LinkedHashMap<>();
        for (CellRuns cell : tuned) {
            curves.computeIfAbsent(cell.condition(), absent -> new LinkedHashMap<>())
                    .computeIfAbsent(
                            family(cell) + ", depth " + Numbers.exact(cell.setting("max_treedepth")),
                            absent -> new TreeMap<>())
                    .put(cell.setting("adapt_delta"), divergences(cell).mean());
        }
        if (curves.isEmpty()) {
            return;
        }
        List<String> names = curves.values().stream()
                .flatMap(lines -> lines.keySet().stream())
                .distinct()
                .toList();
        Palette colours = new Palette(names);
        List<RowPanel> panels = new ArrayList<>();
        curves.forEach((condition, lines) -> {
            RowPanel panel = new RowPanel(
                    condition.toString(), "Mean divergences per run, on a scale of log(1 + count)", Scale.COUNT);
            lines.forEach((name, means) -> {
                panel.heading(name);
                means.forEach((acceptance, mean) -> panel.row("acceptance " + Numbers.fixed(acceptance, 2))
                        .interval(colours.colour(name), mean, 0, mean, MarkStyle.SOLID));
            });
            panels.add(panel);
        });
        RowPanel.shareAxis(panels);
        String title = "Divergences by target acceptance and tree depth";
        String note = "Divergent transitions after warm-up, over all chains of a run. The paper's aim was none.";
        page.figure(
                experiment.name() + "-tuning",
                new Figure(ExperimentHeadings.titled(experiment, title), note, Map.of(), panels));
        page.foldedTable(
                experiment.name() + "-tuning",
                ExperimentHeadings.titledTable(experiment, title, note, columns(), CellRuns::counts, tuned));
    }

    private static Columns<CellRuns> columns() {
        return new Columns<CellRuns>()
                .text("condition", "Condition", cell -> cell.condition().toString())
                .text("sampler", "Sampler", PilotSection::family)
                .number("adapt_delta", "Target acceptance", 2, cell -> cell.setting("adapt_delta"))
                .count("max_treedepth", "Tree depth", cell -> cell.setting("max_treedepth"))
                .count("runs", "Runs", cell -> cell.finished().size())
                .number(
                        "mean_divergences",
                        "Mean divergences",
                        cell -> divergences(cell).mean())
                .count(
                        "runs_without",
                        "Runs without any",
                        cell -> (double) Arrays.stream(divergences(cell).values())
                                .filter(count -> count == 0)
                                .count());
    }

    private void traces(Cell cell) {
        study.records(cell)
                .filter(run -> run.status() == Status.OK && study.hasFile(run))
                .max(Comparator.comparingDouble(run -> run.health().rhat()))
                .ifPresent(run -> {
                    KeptDraws draws = study.draws(run);
                    Traces traces = new Traces(run.chains(), TRACE_POINTS);
                    List<XyPanel> panels = run.estimates().stream()
                            .filter(estimate -> draws.posterior().containsKey(estimate.variable()))
                            .sorted(Comparator.comparingDouble((Estimate estimate) ->
                                            estimate.summary().rhat())
                                    .reversed())
                            .limit(TRACED_PARAMETERS)
                            .map(estimate -> trace(estimate, draws, traces))
                            .toList();
                    page.figure(
                            experiment.name() + "-traces-" + cell.sampler() + "-" + cell.condition(),
                            new Figure(
                                    "Traces of " + cell.sampler() + " at " + cell.condition() + ", replicate "
                                            + run.key().replicate(),
                                    "The run and the parameters with the largest R-hat, thinned. A drift at the start calls for burn-in.",
                                    traces.legend(),
                                    panels));
                });
    }

    private static XyPanel trace(Estimate estimate, KeptDraws draws, Traces traces) {
        double[][] values = Objects.requireNonNull(draws.posterior().get(estimate.variable()));
        XyPanel panel = new XyPanel(
                estimate.variable() + ": R-hat "
                        + Numbers.fixed(estimate.summary().rhat(), 3),
                "Iteration after warm-up",
                "",
                165);
        return traces.draw(panel, values, draws.thinning());
    }

    private static String family(CellRuns cell) {
        return cell.sampler().replaceFirst("-[\\d.]+-\\d+(?=@|$)", "");
    }

    private static NumberSample divergences(CellRuns cell) {
        return cell.sample(run -> (double) run.health().divergences());
    }
}
