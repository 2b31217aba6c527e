package org.dsembench.harness.study;

import java.util.List;
import java.util.stream.Stream;
import org.dsembench.harness.io.machine.Machine;

/**
 * All that is known of a run except its draws.
 *
 * @param reason why it failed or timed out; empty otherwise
 * @param draws per chain, after warm-up and before thinning
 * @param dataChecksum equal for runs that saw the same data; empty if the data could not be made
 * @param estimates empty unless the status is {@link Status#OK}
 * @param revision a digest of the sampler's code; empty in a run of format 1
 * @param scalarFallback whether a kernel that should have been vector code ran as scalar code
 * @param checkpoints by growing length, up to the whole run; none in a run of format 1
 * @param people none unless the participants' true values are known and the sampler gives its own
 * @param derived the estimates of the descriptor's derived quantities
 * @param engine the other program that made the run, with its version; empty for all but Stan and JAGS
 * @param joint the correlations, and the summaries of the chains and the effects; none in a run of format 1 or 2
 */
public record RunRecord(
        RunKey key,
        Status status,
        String reason,
        int chains,
        int draws,
        Cost cost,
        Health health,
        Machine machine,
        String dataChecksum,
        List<Estimate> estimates,
        String revision,
        boolean scalarFallback,
        List<Checkpoint> checkpoints,
        List<PersonRecovery> people,
        List<Estimate> derived,
        String engine,
        JointSummary joint) {
    public RunRecord {
        people = List.copyOf(people);
        derived = List.copyOf(derived);
        estimates = List.copyOf(estimates);
        checkpoints = List.copyOf(checkpoints);
    }

    /** The population parameters, and then the derived quantities. */
    public List<Estimate> allEstimates() {
        return Stream.concat(estimates.stream(), derived.stream()).toList();
    }

    /** A copy that takes less memory: it has no checkpoints or derived quantities, and the given other parts. */
    public RunRecord abridged(Machine sameMachine, List<Estimate> keptEstimates, JointSummary keptJoint) {
        return new RunRecord(
                key,
                status,
                reason,
                chains,
                draws,
                cost,
                health,
                sameMachine,
                dataChecksum,
                keptEstimates,
                revision,
                scalarFallback,
                List.of(),
                people,
                List.of(),
                engine,
                keptJoint);
    }
}
