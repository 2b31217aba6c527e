package org.dsembench.harness.tools.fit.residuals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.dsembench.samplers.model.Parameter;

/** Counts how often the checks of the one-step errors fail, for right and wrong models. See results/validation.md. */
final class ResidualBenchmark {
    /** The faulty cases are fitted again with their remedy on this many datasets, which also measures the bias. */
    private static final int REMEDIED = 10;

    private ResidualBenchmark() {}

    /** The arguments are the first and last seeds, and then the names of any cases to which to keep. */
    public static void main(String[] args) throws IOException {
        List<String> chosen = List.of(args).subList(2, args.length);
        Path scratch = Files.createTempDirectory("residuals");
        Stream.of(DiaryCases.RIGHT, DiaryCases.FAULTY, List.of(DiaryCases.SLIGHT_ERROR))
                .flatMap(List::stream)
                .filter(study -> chosen.isEmpty() || chosen.contains(study.name()))
                .forEach(study ->
                        System.out.println(run(study, scratch, Long.parseLong(args[0]), Long.parseLong(args[1]))));
        FileUtils.deleteDirectory(scratch.toFile());
    }

    private static String run(DiaryCase study, Path scratch, long firstSeed, long lastSeed) {
        DiaryCase.Fault fault = study.fault();
        Map<String, Integer> counts = new TreeMap<>();
        Map<String, Double> biases = new TreeMap<>();
        for (long number = firstSeed; number <= lastSeed; number++) {
            long seed = number + 1_000_003L * study.name().hashCode();
            DiaryCase.Fitted fitted = study.fit(scratch, seed);
            ResidualChecks checks = fitted.checks();
            count(counts, "any check fails", !checks.failures().isEmpty());
            checks.failures().stream()
                    .limit(1)
                    .forEach(clearest -> count(counts, "clearest " + clearest.aspect(), true));
            count(counts, "over one warning", checks.warnings().size() > 1);
            if (fault != null) {
                count(
                        counts,
                        "own check fails",
                        checks.failures().stream()
                                .anyMatch(failed -> fault.aspects().contains(failed.aspect())));
                count(
                        counts,
                        "a note only",
                        !checks.warnings().isEmpty() && checks.warnings().get(0).isNote());
                if (number < firstSeed + REMEDIED
                        && !study.remedied().descriptor().equals(study.descriptor())) {
                    DiaryCase.Fitted remedied = study.remedied().fit(scratch, seed);
                    count(
                            counts,
                            "remedy fails of " + REMEDIED,
                            !remedied.checks().failures().isEmpty());
                    for (String name : fault.parameters()) {
                        SummaryStatistics wrong = draws(fitted, name);
                        double shift = wrong.getMean() - draws(remedied, name).getMean();
                        biases.merge(name, shift / wrong.getStandardDeviation() / REMEDIED, Double::sum);
                    }
                }
            }
        }
        biases.replaceAll((name, bias) -> Math.rint(10 * bias) / 10);
        return study.name() + ": " + counts + (biases.isEmpty() ? "" : "; bias in posterior SDs " + biases);
    }

    private static void count(Map<String, Integer> counts, String event, boolean happened) {
        counts.merge(event, happened ? 1 : 0, Integer::sum);
    }

    private static SummaryStatistics draws(DiaryCase.Fitted fitted, String parameter) {
        int index = fitted.fit().model().parameters().stream()
                .map(Parameter::name)
                .toList()
                .indexOf(parameter);
        SummaryStatistics draws = new SummaryStatistics();
        fitted.chain().points().forEach(point -> draws.addValue(point.parameters()[index]));
        return draws;
    }
}
