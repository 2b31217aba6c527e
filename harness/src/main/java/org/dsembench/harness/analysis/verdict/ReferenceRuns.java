package org.dsembench.harness.analysis.verdict;

import java.util.Optional;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.JointSummary;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;

/**
 * The runs that should give one dataset its reference posterior.
 *
 * @param confirmed whether the confirming run, which uses a second algorithm, agrees with the reference
 */
public record ReferenceRuns(RunRecord reference, Optional<RunRecord> confirmation, Verdict confirmed) {
    /** The limit of posteriordb on each chain's E-BFMI. */
    public static final double MIN_EBFMI = 0.2;

    public static ReferenceRuns of(RunRecord reference, Optional<RunRecord> confirmation) {
        Verdict confirmed = confirmation
                .filter(run -> run.dataChecksum().equals(reference.dataChecksum()))
                .map(run -> RunVerdict.of(run, reference, RunVerdict.NOMINAL_FALSE_ALARMS)
                        .verdict())
                .orElse(Verdict.UNKNOWN);
        return new ReferenceRuns(abridged(reference), confirmation.map(ReferenceRuns::abridged), confirmed);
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
        } else if (health.ebfmi() < MIN_EBFMI) {
            return Optional.of("its E-BFMI is under " + MIN_EBFMI);
        }
        return confirmed == Verdict.DISAGREES ? Optional.of("a second algorithm disagrees") : Optional.empty();
    }

    public int replicate() {
        return reference.key().replicate();
    }

    private static RunRecord abridged(RunRecord run) {
        return run.abridged(run.machine(), run.estimates(), JointSummary.NONE);
    }
}
