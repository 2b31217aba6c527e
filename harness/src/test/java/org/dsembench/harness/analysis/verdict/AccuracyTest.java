package org.dsembench.harness.analysis.verdict;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.dsembench.harness.analysis.NumberSample;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.plan.Request;
import org.dsembench.harness.study.run.Memory;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.run.Studies;
import org.dsembench.harness.study.run.Workload;
import org.dsembench.harness.study.store.Study;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.diagnostics.Summary;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Independent exact draws of a conjugate model, made by the runner and scored against the closed form. */
class AccuracyTest {
    private static final String NORMAL_MEAN = """
            title: A normal mean
            design: {N: 3, T: 4}
            replicates: 1
            chains: 1
            parameters:
              mu: {prior: "normal(0, 2)", truth: 1}
            indicators: [y1]
            within:
              - y1 ~ normal(mu, 1)
            """;

    private static final int RUNS = 400;
    private static final int WALKS = 20_000;
    private static final double SD = 1 / Math.sqrt(1 / 4.0 + 12);

    private static final List<Accuracy> SCORES = new ArrayList<>();

    /** Each draw counts as one evaluation. */
    private static final class Conjugate implements Sampler {
        double mean;

        @Override
        public String name() {
            return "conjugate";
        }

        @Override
        public String description() {
            return "Exact";
        }

        @Override
        public List<Setting> settings() {
            return List.of(Setting.warmup(0), Setting.draws(2000));
        }

        @Override
        public Prepared prepare(Problem problem, Settings settings) {
            mean = SD
                    * SD
                    * IntStream.range(0, 12)
                            .mapToDouble(i -> problem.data().response(i / 4, i % 4, 0))
                            .sum();
            return chain -> {
                Random random = new Random(chain.seed());
                chain.sample(() -> {
                    chain.addEvaluations(1);
                    chain.addReported(new double[] {mean + SD * random.nextGaussian()});
                });
            };
        }
    }

    @BeforeAll
    static void sample(@TempDir Path folder) {
        Conjugate sampler = new Conjugate();
        Samplers samplers = Samplers.installed().with(List.of(sampler));
        List<Plan> plans = new Request(
                        List.of(Experiment.parse("mean", "mean.yaml", NORMAL_MEAN)),
                        Map.of(),
                        List.of(sampler.name()),
                        RUNS,
                        Overrides.NONE,
                        false,
                        1,
                        "run",
                        false,
                        false,
                        List.of(),
                        null)
                .plans(folder, samplers);
        Workload workload = new Workload(Study.preview(folder, plans), samplers, Memory.KEPT_DRAWS, 1);
        Scheduler scheduler = new Scheduler(1, Double.POSITIVE_INFINITY);
        for (PlannedRun planned : PlannedRun.of(plans)) {
            RunRecord run = Studies.run(scheduler, workload.ready(planned)).run();
            SCORES.add(Accuracy.of(
                    run,
                    List.of(new Estimate(
                            "mu", 1, new Summary(sampler.mean, SD, 3, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, false)))));
        }
    }

    /** n times the error is the larger of two independent chi-squares, whose mean is 1 + 2/π and SD 1.7. */
    @Test
    void theErrorFallsAsOneOverN() {
        List<Accuracy.Step> steps = SCORES.get(0).curve();
        assertEquals(2000, steps.get(steps.size() - 1).evaluations());
        for (int k = 0; k < steps.size(); k++) {
            int step = k;
            double draws = steps.get(k).evaluations();
            if (draws >= 30) {
                double scaled = draws
                        * NumberSample.of(
                                        SCORES, score -> score.curve().get(step).error())
                                .mean();
                assertEquals(1 + 2 / Math.PI, scaled, 4 * 1.7 / Math.sqrt(RUNS), "after " + draws);
            }
        }
    }

    /** A run is accurate after n draws if two random walks stay within 0.1 of their lengths at every later checkpoint. */
    @Test
    void theCostToAccuracyIsThatOfTwoRandomWalks() {
        double[] lengths = SCORES.get(0).curve().stream()
                .mapToDouble(Accuracy.Step::evaluations)
                .toArray();
        Random random = new Random(1);
        double[] lastOutside = new double[WALKS];
        for (int walk = 0; walk < 2 * WALKS; walk++) {
            double sum = 0;
            for (int k = 0; k < lengths.length; k++) {
                sum += random.nextGaussian() * Math.sqrt(lengths[k] - (k == 0 ? 0 : lengths[k - 1]));
                if (Math.abs(sum) >= 0.1 * lengths[k]) {
                    lastOutside[walk / 2] = Math.max(lastOutside[walk / 2], lengths[k]);
                }
            }
        }
        for (double draws : lengths) {
            double expected =
                    Arrays.stream(lastOutside).filter(last -> last < draws).count() / (double) WALKS;
            double found = NumberSample.of(SCORES, score -> score.evaluations() <= draws ? 1 : 0)
                    .mean();
            assertEquals(
                    expected, found, 4 * Math.sqrt(expected * (1 - expected) / RUNS) + 1.0 / RUNS, "after " + draws);
        }
    }
}
