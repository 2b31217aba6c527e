package org.dsembench.harness.analysis.verdict;

import java.util.Optional;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;

/** The runs that should give one dataset its reference posterior. */
public record ReferenceRuns(RunRecord reference, Optional<RunRecord> confirmation) {
    public ReferenceRuns {
        reference = reference.abridged(reference.machine(), reference.estimates());
        confirmation = confirmation.map(run -> run.abridged(run.machine(), run.estimates()));
    }

    /** Why the reference cannot be used, if it breaks posteriordb's rule or the confirming run disagrees with it. */
    public Optional<String> fault() {
        Health health = reference.health();
        if (reference.status() != Status.OK) {
            return Optional.of(reference.status() == Status.TIMEOUT ? "it timed out" : "it failed");
        } else if (!health.converged()) {
            return Optional.of("it has not converged");
        } else if (Math.min(health.essBulk(), health.essTail()) < Role.REFERENCE_ESS) {
            return Optional.of("its ESS is under " + Numbers.fixed(Role.REFERENCE_ESS, 0));
        } else if (health.divergences() > 0) {
            return Optional.of("it has divergences");
        }
        return confirmed() == Verdict.DISAGREES ? Optional.of("a second algorithm disagrees") : Optional.empty();
    }

    /** Whether the confirming run, which uses a second algorithm, agrees with the reference. */
    public Verdict confirmed() {
        return confirmation
                .filter(run -> run.dataChecksum().equals(reference.dataChecksum()))
                .map(run -> RunVerdict.of(
                                run.estimates(), run.health(), reference.estimates(), RunVerdict.NOMINAL_FALSE_ALARMS)
                        .verdict())
                .orElse(Verdict.UNKNOWN);
    }

    public int replicate() {
        return reference.key().replicate();
    }
}
