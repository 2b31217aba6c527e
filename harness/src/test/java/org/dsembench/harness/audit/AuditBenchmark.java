package org.dsembench.harness.audit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * Measures the coverage of {@code fit} on independently simulated diaries. It uses nothing of the program but its command
 * line, so another version's jar can take its place on the class path. See results/validation.md.
 */
final class AuditBenchmark {
    private AuditBenchmark() {}

    /**
     * The arguments are the first and last seeds, then {@code defaults} for a newcomer's descriptor or {@code stated} for
     * one that commit dcdfac2 accepts, and then any options for {@code fit}.
     */
    public static void main(String[] args) throws IOException {
        if (args.length < 3 || !List.of("defaults", "stated").contains(args[2])) {
            throw new IllegalArgumentException("expected FIRST_SEED LAST_SEED defaults|stated [options of fit]");
        }
        Path scratch = Files.createTempDirectory("audit");
        Audit audit = new Audit(scratch, List.of(args).subList(3, args.length));
        for (long seed = Long.parseLong(args[0]); seed <= Long.parseLong(args[1]); seed++) {
            AuditCase study = new AuditCase(seed);
            System.out.println(
                    args[2].equals("defaults")
                            ? audit.fit(study, study.descriptor(), study.options())
                            : audit.fit(study, study.descriptorWithPriors(), study.advisedOptions()));
        }
        Files.delete(scratch);
        audit.tallies()
                .forEach((name, tally) -> System.out.printf(
                        Locale.ROOT,
                        "%-8s %4d intervals cover in %.1f%% (%+.1f Monte Carlo errors); mean error %+.2f posterior SDs%n",
                        name,
                        tally.count(),
                        100 * tally.coverage(),
                        tally.discrepancy(),
                        tally.meanError()));
        System.out.println(audit.failures().size() + " fits failed");
    }
}
