package org.dsembench.harness.report.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.harness.dataset.DataChecksum;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.plan.Overrides;
import org.dsembench.harness.study.plan.Request;
import org.dsembench.harness.study.run.Memory;
import org.dsembench.harness.study.run.MissingRuns;
import org.dsembench.harness.study.run.Runner;
import org.dsembench.harness.study.run.Scheduler;
import org.dsembench.harness.study.run.Workload;
import org.dsembench.harness.study.store.Study;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;

/** Wrong on purpose, and fast: it distorts exact draws that it makes before the clock starts. */
record PlantedSampler(Fault fault, Map<String, double[][]> exactByData) implements Sampler {
    private static final int CHAINS = 4;
    private static final int DRAWS = 1000;
    private static final int HANDFUL = 5;

    enum Fault {
        /** No fault. */
        CONTROL,
        /** Independent normal draws, each with its SD given the other parameters. */
        MEAN_FIELD,
        /** Every SD times 0.8. */
        NARROW,
        /** Every SD times 1.25. */
        WIDE,
        /** The second parameter by 0.3 SD. */
        SHIFTED,
        /** Nothing lies beyond 1.5 SD. */
        TAILLESS,
        /** Only the first parameter's upper half, as of chains that share one of two modes. */
        ONE_SIDED,
        /** Copies of a few exact draws, with no word of it. */
        RESAMPLED,
        /** Exact draws, of which a few have all the weight. */
        WEIGHTED;

        String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    static List<PlantedSampler> all() {
        Map<String, double[][]> exact = new ConcurrentHashMap<>();
        return Stream.of(Fault.values())
                .map(fault -> new PlantedSampler(fault, exact))
                .toList();
    }

    /** Makes what the folder lacks of a study of some built-in samplers and some planted ones. */
    static void study(
            Path folder,
            Experiment experiment,
            Map<String, Double> fixed,
            List<String> others,
            List<? extends Sampler> planted,
            int replicates,
            boolean reference) {
        Samplers samplers = Samplers.installed().with(planted);
        List<String> labels = Stream.concat(others.stream(), planted.stream().map(Sampler::name))
                .toList();
        List<Plan> plans = new Request(
                        List.of(experiment),
                        fixed,
                        labels,
                        replicates,
                        Overrides.NONE,
                        false,
                        1,
                        "run",
                        reference,
                        false,
                        List.of(),
                        null)
                .plans(folder, samplers);
        Study study = Study.extend(folder, plans);
        new Runner(new Workload(study, samplers, Memory.KEPT_DRAWS, 1), new Scheduler(1, Double.POSITIVE_INFINITY))
                .run(MissingRuns.of(study, PlannedRun.of(plans), false, false), outcome -> {});
    }

    /** Prints the report of five datasets of {@code ar1} at N=50, T=50, without references and then with them. */
    public static void main(String[] arguments) {
        Path folder = Path.of(arguments[0]);
        for (boolean reference : List.of(false, true)) {
            study(
                    folder,
                    Experiment.load("ar1"),
                    Map.of("N", 50.0, "T", 50.0),
                    List.of("nuts-kalman", "nuts-adaptive"),
                    all(),
                    5,
                    reference);
            System.out.println(StudyReport.write(folder));
        }
    }

    @Override
    public String name() {
        return fault.label();
    }

    @Override
    public String description() {
        return "A planted fault";
    }

    @Override
    public List<Setting> settings() {
        return List.of(Setting.warmup(0), Setting.draws(DRAWS));
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        double[][] exact = exactByData.computeIfAbsent(DataChecksum.of(problem.data()), data -> exact(problem));
        RealMatrix draws = MatrixUtils.createRealMatrix(exact);
        RealMatrix covariance = new Covariance(draws).getCovarianceMatrix();
        RealMatrix precision = MatrixUtils.inverse(covariance);
        int size = exact[0].length;
        double[] means = IntStream.range(0, size)
                .mapToDouble(q -> StatUtils.mean(draws.getColumn(q)))
                .toArray();
        return chain -> {
            Random random = new Random(chain.seed());
            for (int i = 0; i < DRAWS; i++) {
                double[] source =
                        exact[fault == Fault.RESAMPLED ? 100 * random.nextInt(HANDFUL) : chain.index() * DRAWS + i];
                double[] draw = new double[size];
                for (int q = 0; q < size; q++) {
                    double sd = Math.sqrt(covariance.getEntry(q, q));
                    double z = fault == Fault.MEAN_FIELD
                            ? random.nextGaussian() / Math.sqrt(precision.getEntry(q, q)) / sd
                            : distorted((source[q] - means[q]) / sd, q);
                    draw[q] = means[q] + sd * z;
                }
                chain.addEvaluations(1);
                chain.addReported(draw);
                if (fault == Fault.WEIGHTED) {
                    chain.statistic(Chain.LOG_WEIGHT, 8 * random.nextGaussian());
                }
            }
        };
    }

    private double distorted(double z, int parameter) {
        return switch (fault) {
            case NARROW -> 0.8 * z;
            case WIDE -> 1.25 * z;
            case SHIFTED -> parameter == 1 ? z + 0.3 : z;
            case TAILLESS -> Math.abs(z) < 1.5 ? z : z % 1.5;
            case ONE_SIDED -> parameter == 0 ? Math.abs(z) : z;
            default -> z;
        };
    }

    /** By draw and parameter, from one long chain. */
    private static double[][] exact(Problem problem) {
        Sampler nuts = Samplers.installed().get("nuts-adaptive");
        Chain chain = new Chain(problem.model(), 0, 7, CHAINS * DRAWS, 0, () -> false);
        nuts.prepare(problem, Settings.of(nuts, Map.of("draws", CHAINS * DRAWS)))
                .run(chain);
        return IntStream.range(0, chain.size())
                .mapToObj(i -> IntStream.range(0, problem.model().reported().size())
                        .mapToDouble(q -> chain.draws(q)[i])
                        .toArray())
                .toArray(double[][]::new);
    }
}
