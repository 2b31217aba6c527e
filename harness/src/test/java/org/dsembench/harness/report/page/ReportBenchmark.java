package org.dsembench.harness.report.page;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.study.StudyReport;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.tools.fit.page.Fits;
import org.dsembench.samplers.diagnostics.Summariser;

/** Times the diagnostics of one long run, and the report of 5,000 and 50,000 runs. */
final class ReportBenchmark {
    /** As many as the largest bundled model has. */
    private static final List<String> PARAMETERS = IntStream.range(0, 46)
            .mapToObj(i -> "group" + i / 6 + "[" + i % 6 + "]")
            .toList();

    private ReportBenchmark() {}

    /** The argument is a scratch folder. MadeUpRuns that it already holds are used again. */
    public static void main(String[] args) {
        for (double correlation : new double[] {0.5, 0.993}) {
            double[][] draws = Fits.fit("any", List.of("x"), 100_000, correlation, 1)
                    .draws()
                    .get("x");
            Summariser summariser = new Summariser(4, 100_000);
            time(
                    "46 variables of 4 x 100,000 draws, autocorrelation " + correlation,
                    () -> PARAMETERS.forEach(unused -> summariser.summarise(draws)));
        }
        for (int runs : new int[] {5_000, 50_000}) {
            Path folder = Path.of(args[0], runs + "-runs");
            if (!Files.exists(folder)) {
                MadeUpRuns.fill(folder, List.of(plan(runs / 25)), unused -> PARAMETERS);
            }
            time("report of " + runs + " runs", () -> StudyReport.write(folder));
        }
    }

    private static Plan plan(int replicates) {
        List<Cell> cells = new ArrayList<>();
        for (int condition = 1; condition <= 5; condition++) {
            for (String sampler : List.of("a", "b", "c", "d", "e")) {
                cells.add(MadeUpRuns.cell(
                        "large",
                        Condition.of(new TreeMap<>(Map.of("N", 50 * condition, "T", 50))),
                        sampler,
                        1000,
                        1000,
                        replicates));
            }
        }
        return MadeUpRuns.plan("A large study", "", false, cells);
    }

    private static void time(String what, Runnable work) {
        long wall = System.nanoTime();
        long cpu = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        work.run();
        System.out.printf(
                Locale.ROOT,
                "%s: %.1f s, %.1f s of this thread's CPU%n",
                what,
                (System.nanoTime() - wall) / 1e9,
                (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpu) / 1e9);
    }
}
