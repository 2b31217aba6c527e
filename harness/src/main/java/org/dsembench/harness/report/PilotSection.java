package org.dsembench.harness.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.report.plot.Figure;
import org.dsembench.harness.report.plot.Palette;
import org.dsembench.harness.report.plot.RowPanel;
import org.dsembench.harness.report.plot.Scale;
import org.dsembench.harness.report.plot.XyPanel;
import org.dsembench.harness.schedule.Pilot;
import org.dsembench.harness.store.Cell;
import org.dsembench.harness.store.Estimate;
import org.dsembench.harness.store.Factors;
import org.dsembench.harness.store.KeptDraws;
import org.dsembench.harness.store.Plan;
import org.dsembench.harness.store.RunRecord;
import org.dsembench.harness.store.Status;
import org.dsembench.harness.store.Study;
import org.dsembench.harness.table.Numbers;
import org.dsembench.harness.table.Table;

/** What a pilot is read from: divergences by target acceptance and tree depth, and traces of the other samplers. */
final class PilotSection {
    private static final int TRACED_PARAMETERS = 6;
    private static final int TRACE_POINTS = 500;

    private final Page page;
    private final Study study;
    private final Plan plan;

    PilotSection(Page page, Study study, Plan plan) {
        this.page = page;
        this.study = study;
        this.plan = plan;
    }

    void write() {
        page.heading("Pilot");
        divergences();
        plan.cells().stream().filter(cell -> !Pilot.isTuned(cell)).forEach(this::traces);
    }

    private void divergences() {
        Table table = new Table(
                "condition", "sampler", "adapt_delta", "max_treedepth", "runs", "mean_divergences", "runs_without");
        Map<Factors, Map<String, SortedMap<Double, Double>>> curves = new LinkedHashMap<>();
        for (Cell cell : plan.cells().stream().filter(Pilot::isTuned).toList()) {
            double[] counts = finished(cell)
                    .mapToDouble(run -> (double) run.health().divergences())
                    .toArray();
            double acceptance = cell.settings().getOrDefault("adapt_delta", Double.NaN);
            long depth = Math.round(cell.settings().getOrDefault("max_treedepth", 0.0));
            String sampler = cell.sampler().replaceFirst("-[\\d.]+-\\d+$", "");
            double mean = Arrays.stream(counts).average().orElse(Double.NaN);
            table.add(
                    cell.factors(),
                    sampler,
                    acceptance,
                    depth,
                    counts.length,
                    mean,
                    Arrays.stream(counts).filter(count -> count == 0).count());
            curves.computeIfAbsent(cell.factors(), absent -> new LinkedHashMap<>())
                    .computeIfAbsent(sampler + ", depth " + depth, absent -> new TreeMap<>())
                    .put(acceptance, mean);
        }
        if (curves.isEmpty()) {
            return;
        }
        List<String> names = curves.values().stream()
                .flatMap(lines -> lines.keySet().stream())
                .distinct()
                .toList();
        Palette colours = new Palette(names, List.of());
        List<RowPanel> panels = new ArrayList<>();
        curves.forEach((condition, lines) -> {
            RowPanel panel = new RowPanel(
                    condition.toString(), "Mean divergences per run, on a scale of log(1 + count)", Scale.COUNT);
            lines.forEach((name, means) -> {
                panel.heading(name);
                means.forEach((acceptance, mean) -> panel.row("acceptance " + Numbers.fixed(acceptance, 2))
                        .interval(colours.colour(name), mean, 0, mean, false));
            });
            panels.add(panel);
        });
        RowPanel.shareAxis(panels);
        String title = "Divergences by target acceptance and tree depth";
        String note = "Divergent transitions after warm-up, over all chains of a run. The paper's aim was none.";
        page.figure(plan.experiment() + "-tuning", new Figure(title, note, Map.of(), panels));
        page.foldedTable(plan.experiment() + "-tuning", new Exhibit(title, note, table));
    }

    private void traces(Cell cell) {
        finished(cell)
                .filter(study::hasFile)
                .max(Comparator.comparingDouble(run -> run.health().rhat()))
                .ifPresent(run -> {
                    KeptDraws draws = study.draws(run);
                    List<String> chains = IntStream.rangeClosed(1, run.chains())
                            .mapToObj(chain -> "chain " + chain)
                            .toList();
                    Palette colours = new Palette(chains, List.of());
                    List<XyPanel> panels = run.estimates().stream()
                            .filter(estimate -> draws.posterior().containsKey(estimate.variable()))
                            .sorted(Comparator.comparingDouble(Estimate::rhat).reversed())
                            .limit(TRACED_PARAMETERS)
                            .map(estimate -> trace(estimate, draws, chains, colours))
                            .toList();
                    page.figure(
                            plan.experiment() + "-traces-" + cell.sampler() + "-" + cell.factors(),
                            new Figure(
                                    "Traces of " + cell.sampler() + " at " + cell.factors() + ", replicate "
                                            + run.key().replicate(),
                                    "The run and the parameters with the largest R-hat, thinned. A drift at the start calls for burn-in.",
                                    colours.legend(chains),
                                    panels));
                });
    }

    private static XyPanel trace(Estimate estimate, KeptDraws draws, List<String> chains, Palette colours) {
        double[][] values = Objects.requireNonNull(draws.posterior().get(estimate.variable()));
        XyPanel panel = new XyPanel(
                estimate.variable() + ": R-hat " + Numbers.fixed(estimate.rhat(), 3),
                "Iteration after warm-up",
                "",
                165);
        int step = (values[0].length - 1) / TRACE_POINTS + 1;
        int[] shown = IntStream.iterate(0, draw -> draw < values[0].length, draw -> draw + step)
                .toArray();
        for (int chain = 0; chain < values.length; chain++) {
            double[] own = values[chain];
            panel.line(
                    colours.colour(chains.get(chain)),
                    Arrays.stream(shown)
                            .mapToDouble(draw -> 1.0 + (double) draw * draws.thinning())
                            .toArray(),
                    Arrays.stream(shown).mapToDouble(draw -> own[draw]).toArray());
        }
        return panel;
    }

    private Stream<RunRecord> finished(Cell cell) {
        return study.records(cell).filter(run -> run.status() == Status.OK);
    }
}
