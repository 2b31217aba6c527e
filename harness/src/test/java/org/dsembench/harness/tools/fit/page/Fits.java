package org.dsembench.harness.tools.fit.page;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.store.Study;
import org.dsembench.harness.tools.fit.FitResult;
import org.dsembench.harness.tools.fit.SamplerFit;
import org.dsembench.harness.tools.fit.StatePath;
import org.dsembench.harness.tools.fit.advice.Topic;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.harness.tools.fit.estimates.Legend;
import org.dsembench.harness.tools.fit.estimates.Standardised;
import org.dsembench.samplers.diagnostics.Summary;

/** Fits with made-up draws. */
public final class Fits {
    private Fits() {}

    /** Four autoregressive chains of each parameter, about its position in the list. */
    public static SamplerFit fit(
            String sampler, List<String> parameters, int length, double correlation, double seconds) {
        Random random = new Random(sampler.hashCode());
        Map<String, double[][]> draws = new LinkedHashMap<>();
        Map<String, Summary> summaries = new LinkedHashMap<>();
        for (String name : parameters) {
            double[][] chains = new double[4][length];
            for (double[] chain : chains) {
                double value = random.nextGaussian();
                for (int t = 0; t < length; t++) {
                    value = correlation * value + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
                    chain[t] = draws.size() + value * (1 + draws.size() % 3) / 5;
                }
            }
            draws.put(name, chains);
            summaries.put(name, Summary.of(chains));
        }
        return new SamplerFit(
                sampler, draws, summaries, summaries, Map.of(), Standardised.NONE, Map.of(), seconds, 0, List.of());
    }

    public static FitResult result(String title, SamplerFit... fits) {
        double[] time = {1, 2, 3, 4};
        StatePath path = new StatePath(
                title, "eta", time, new double[] {0, 1, 0, 2}, new double[] {-1, 0, -2, 1}, new double[] {1, 2, 2, 3});
        return new FitResult(
                title,
                Map.of("File", title),
                title,
                Legend.NONE,
                List.of(Warning.doubt(Topic.DATA, "Person " + title + " never varies.")),
                List.of(fits),
                List.of(path),
                Optional.empty());
    }

    /** Stores a run for each of the fits, as sampling would, and writes the page. */
    public static String write(Path folder, FitResult result) {
        List<Cell> cells = result.fits().stream()
                .map(fit -> MadeUpRuns.cell("toy", MadeUpRuns.SMALL, fit.sampler(), 0, 1000, 1))
                .toList();
        Study study = Study.extend(folder, List.of(MadeUpRuns.plan(result.title(), "", false, cells)));
        for (int i = 0; i < cells.size(); i++) {
            SamplerFit fit = result.fits().get(i);
            study.write(
                    MadeUpRuns.ok(
                            cells.get(i).run(1),
                            fit.convergence().essBulk(),
                            fit.wallSeconds() / 60,
                            50_000,
                            fit.convergence().rhat(),
                            Estimate.of(fit.summaries(), Map.of())),
                    KeptDraws.NONE);
        }
        return FitReport.write(folder, result);
    }
}
