package org.dsembench.harness.audit;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.commons.io.FileUtils;
import org.dsembench.harness.cli.Main;

/** Fits {@link AuditCase}s with the {@code fit} command, and counts how often its 95% intervals hold the truth. */
final class Audit {
    static final double NOMINAL_COVERAGE = 0.95;

    private final Path scratch;
    private final List<String> samplingOptions;
    private final List<Interval> intervals = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();

    /**
     * One parameter's estimate from one dataset.
     *
     * @param error the posterior mean minus the truth, in posterior SDs
     */
    record Interval(String parameter, boolean isNull, boolean covers, double error, double rhat) {}

    /** The intervals of one kind, which come from independent datasets. */
    record Tally(int count, double coverage, double meanError) {
        /** The coverage minus the nominal rate, in Monte Carlo standard errors. */
        double discrepancy() {
            return (coverage - NOMINAL_COVERAGE) / Math.sqrt(NOMINAL_COVERAGE * (1 - NOMINAL_COVERAGE) / count);
        }
    }

    Audit(Path scratch, List<String> samplingOptions) {
        this.scratch = scratch;
        this.samplingOptions = samplingOptions;
    }

    /** Fits one case, and returns a line that describes the result. */
    String fit(AuditCase study, String descriptor, List<String> dataOptions) throws IOException {
        Path folder = Files.createTempDirectory(scratch, "audit");
        Path results = folder.resolve("fit");
        List<String> command = new ArrayList<>(List.of(
                "fit",
                Files.writeString(folder.resolve("model.yaml"), descriptor).toString(),
                study.diary.write(folder.resolve("diary.csv"), study.seed).toString(),
                "--out",
                results.toString()));
        command.addAll(dataOptions);
        command.addAll(samplingOptions);
        StringWriter messages = new StringWriter();
        int status = Main.execute(
                new PrintWriter(new StringWriter()), new PrintWriter(messages, true), command.toArray(String[]::new));
        StringBuilder line = new StringBuilder(study.toString());
        if (status == 0) {
            for (Interval interval : read(results.resolve("summary.csv"), study.truths)) {
                intervals.add(interval);
                line.append(String.format(
                        Locale.ROOT,
                        "; %s%s %+.2f%s",
                        interval.isNull() ? "null " : "",
                        interval.parameter(),
                        interval.error(),
                        (interval.covers() ? "" : " MISSED") + (interval.rhat() < 1.05 ? "" : " UNCONVERGED")));
            }
        } else {
            line.append(" FAILED: ").append(messages.toString().strip().replace('\n', ' '));
            failures.add(line.toString());
        }
        FileUtils.deleteDirectory(folder.toFile());
        return line.toString();
    }

    /** The fits that stopped without estimates. */
    List<String> failures() {
        return failures;
    }

    /** A tally for each parameter, and for each of the covariate's effects where it is zero. */
    Map<String, Tally> tallies() {
        Map<String, Tally> tallies = new TreeMap<>();
        for (Interval first : intervals) {
            Predicate<Interval> same = other -> other.parameter().equals(first.parameter());
            tallies.computeIfAbsent(first.parameter(), name -> tally(same));
            if (first.isNull()) {
                tallies.computeIfAbsent("null " + first.parameter(), name -> tally(same.and(Interval::isNull)));
            }
        }
        return tallies;
    }

    private Tally tally(Predicate<Interval> kind) {
        List<Interval> chosen = intervals.stream().filter(kind).toList();
        return new Tally(
                chosen.size(),
                chosen.stream().filter(Interval::covers).count() / (double) chosen.size(),
                chosen.stream().mapToDouble(Interval::error).average().orElseThrow());
    }

    private static List<Interval> read(Path summary, Map<String, Double> truths) throws IOException {
        Map<String, NamedCsvRecord> rows = new TreeMap<>();
        try (var reader = CsvReader.builder().ofNamedCsvRecord(summary)) {
            reader.forEach(row -> rows.put(row.getField("variable"), row));
        }
        List<Interval> intervals = new ArrayList<>();
        truths.forEach((name, truth) -> {
            NamedCsvRecord row = Objects.requireNonNull(rows.get(name), name);
            intervals.add(new Interval(
                    name,
                    truth == 0,
                    number(row, "q2.5") <= truth && truth <= number(row, "q97.5"),
                    (number(row, "mean") - truth) / number(row, "sd"),
                    number(row, "rhat")));
        });
        return intervals;
    }

    private static double number(NamedCsvRecord row, String column) {
        return row.getField(column).matches("[-+.0-9eE]+") ? Double.parseDouble(row.getField(column)) : Double.NaN;
    }
}
