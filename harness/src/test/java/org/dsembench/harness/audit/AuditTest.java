package org.dsembench.harness.audit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The quick part of {@link AuditBenchmark}: its first cases without measurement error, which is slow to sample. */
@Tag("slow")
class AuditTest {
    private static final int CASES = 16;

    /** Each of the dozen checks has a false-alarm rate of about one in a thousand, or less. */
    private static final double STANDARD_ERRORS = 3.5;

    @Test
    void aNewcomersFitsAreUnbiasedAndCoverTheTruth(@TempDir Path scratch) throws IOException {
        Audit audit = new Audit(scratch, List.of("--chains", "2", "--warmup", "200", "--draws", "300"));
        StringBuilder results = new StringBuilder();
        for (AuditCase study : LongStream.iterate(1, seed -> seed + 1)
                .mapToObj(AuditCase::new)
                .filter(candidate -> !candidate.hasError)
                .limit(CASES)
                .toList()) {
            results.append('\n').append(audit.fit(study, study.descriptor(), study.options()));
        }
        assertEquals(List.of(), audit.failures());
        assertEquals(
                List.of("b", "c", "null b", "null c", "phi", "sigma"),
                List.copyOf(audit.tallies().keySet()));
        audit.tallies().forEach((name, tally) -> {
            // Errors in posterior SDs are about standard normal, so their mean has an SD of one over the root of the
            // count.
            assertTrue(Math.abs(tally.meanError()) * Math.sqrt(tally.count()) < STANDARD_ERRORS, name + results);
            int covered = (int) Math.round(tally.coverage() * tally.count());
            assertTrue(
                    new BinomialDistribution(tally.count(), Audit.NOMINAL_COVERAGE).cumulativeProbability(covered)
                            > 0.001,
                    name + results);
        });
    }
}
