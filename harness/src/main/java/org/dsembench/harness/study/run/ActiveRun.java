package org.dsembench.harness.study.run;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dsembench.harness.catalog.Counterpart;
import org.dsembench.harness.catalog.plugin.Stopwatch;
import org.dsembench.harness.dataset.DataChecksum;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.model.descriptor.DerivedQuantities;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.JointSummary;
import org.dsembench.harness.study.PersonRecovery;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.diagnostics.Summary;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One run as a sequence of steps: preparation, the work that the chains share, the chains themselves, and a review. All
 * of the sampler's own work is timed, but not the making of the data or the review. The review ends the run or
 * asks for more draws. The scheduler finds cores for the steps.
 */
public final class ActiveRun {
    private static final Logger LOG = LoggerFactory.getLogger(ActiveRun.class);

    private final ReadyRun readyRun;

    /** The time of all calls of the sampler's prepare, since one could keep what it has learnt for the next. */
    private final Stopwatch preparation;

    private final AtomicReference<@Nullable Ending> failure = new AtomicReference<>();
    private volatile @Nullable ProblemState state;
    private volatile @Nullable RunAttempt attempt;
    private volatile int draws;
    private volatile boolean scalarFallback;
    private volatile String engine = "";
    private volatile Stage afterReview = Stage.PREPARE;

    /** The kinds of step. All steps of one stage end before the next begins. */
    enum Stage {
        PREPARE,
        SET_UP,
        SAMPLE,
        REVIEW
    }

    /** One step. Its piece is the chain's index while sampling, and otherwise 0. */
    record Task(Stage stage, int piece) {
        @Override
        public String toString() {
            return switch (stage) {
                case PREPARE -> "before sampling";
                case SET_UP -> "the shared work";
                case SAMPLE -> "chain " + (piece + 1);
                case REVIEW -> "in the diagnostics";
            };
        }
    }

    private record ProblemState(
            Problem problem,
            Map<String, double[]> personTruths,
            DerivedQuantities derived,
            String checksum,
            Lengthening lengthening) {}

    private record Ending(Status status, String reason) {}

    ActiveRun(ReadyRun readyRun) {
        this.readyRun = readyRun;
        preparation = Stopwatch.afterLoading(readyRun.sampler());
        draws = readyRun.cell().draws();
    }

    public ReadyRun readyRun() {
        return readyRun;
    }

    /** The chains as they are now, and none before the sampler is prepared. Their counts are read without a lock. */
    public List<Chain> chains() {
        return Optional.ofNullable(attempt).map(RunAttempt::chains).orElse(List.of());
    }

    /** The number of draws per chain that the present round of sampling will reach. */
    public int draws() {
        return draws;
    }

    /** The wall time so far of the shared work and the slowest chain. The time limit applies to this. */
    public double wallSeconds() {
        return Optional.ofNullable(attempt).map(RunAttempt::wallSeconds).orElse(0.0);
    }

    boolean hasFailed() {
        return failure.get() != null;
    }

    /** Asks the chains to stop. If it is called twice, the first reason is kept. */
    void fail(Status status, String reason) {
        failure.compareAndSet(null, new Ending(status, reason));
    }

    /** Fails a run that uses up its budget in the first round of sampling. Later rounds are sized to fit the budget. */
    void watchBudget() {
        RunAttempt current = attempt;
        if (current != null && draws == readyRun.cell().draws()) {
            failIfOverBudget(current);
        }
    }

    int threadsPerChain() {
        return Objects.requireNonNull(state).problem.threads();
    }

    /** The steps that follow a stage, unless its review has ended the run. */
    List<Task> after(Stage done) {
        Stage next = hasFailed()
                ? Stage.REVIEW
                : switch (done) {
                    case PREPARE -> attempt().hasSharedWork() ? Stage.SET_UP : Stage.SAMPLE;
                    case SET_UP -> Stage.SAMPLE;
                    case SAMPLE -> Stage.REVIEW;
                    case REVIEW -> afterReview;
                };
        return IntStream.range(0, next == Stage.SAMPLE ? attempt().pieces() : 1)
                .mapToObj(piece -> new Task(next, piece))
                .toList();
    }

    /**
     * Does one step on this thread. Whatever a sampler throws, running out of memory or stack included, fails its own run
     * and no other.
     *
     * @return the finished run, if the step has ended the run
     */
    Optional<FinishedRun> perform(Task task, Machine machine) {
        try {
            if (!hasFailed()) {
                switch (task.stage) {
                    case PREPARE -> prepare();
                    case SET_UP -> attempt().setUp();
                    case SAMPLE -> attempt().sample(task.piece);
                    case REVIEW -> {
                        return review(machine);
                    }
                }
            }
        } catch (Throwable thrown) {
            boolean hasPlainMessage = thrown instanceof IllegalStateException
                    || thrown instanceof IllegalArgumentException
                    || thrown instanceof InputException;
            fail(
                    Status.FAILED,
                    task + ": " + (hasPlainMessage && thrown.getMessage() != null ? thrown.getMessage() : thrown));
            LOG.debug("{}, {}", readyRun.key(), task, thrown);
        }
        return Optional.ofNullable(failure.get())
                .filter(ending -> task.stage == Stage.REVIEW)
                .map(ending -> FinishedRun.withoutDraws(
                        record(ending, Health.UNKNOWN, machine, List.of(), List.of(), List.of(), JointSummary.NONE)));
    }

    private void prepare() {
        if (state == null) {
            ReadyRun.Input input = readyRun.input().get();
            Problem problem = input.problem();
            state = new ProblemState(
                    problem,
                    input.personTruths(),
                    input.derived(),
                    DataChecksum.of(problem.data()),
                    new Lengthening(readyRun.cell(), problem.model()));
        }
        Problem problem = Objects.requireNonNull(state).problem;
        attempt = null;
        engine = readyRun.sampler() instanceof Counterpart peer ? peer.engine(problem) : "";
        Settings settings = readyRun.settings(draws);
        Jit.Watched<Sampler.Prepared> watched = Jit.watch(
                () -> preparation.timePreparing(() -> readyRun.sampler().prepare(problem, settings)));
        scalarFallback = watched.fellBack();
        Sampler.Prepared prepared = watched.result();
        if (prepared == null) {
            throw new IllegalStateException("the sampler's prepare returned null");
        }
        attempt = new RunAttempt(readyRun, problem.model(), prepared, preparation.read(), draws, this::hasFailed);
    }

    private Optional<FinishedRun> review(Machine machine) {
        ProblemState known = Objects.requireNonNull(state);
        RunAttempt current = attempt();
        Supplier<RunDiagnostics> diagnose = () -> RunDiagnostics.of(
                known.problem.model(), current.chains(), readyRun.sampler().approximate());
        // A budget needs no diagnostics until it is spent.
        Optional<RunDiagnostics> earlyDiagnostics =
                readyRun.cell().stopping().isBudget() ? Optional.empty() : Optional.of(diagnose.get());
        int next = known.lengthening.next(
                current, () -> earlyDiagnostics.orElseThrow().health());
        if (next != draws) {
            draws = next;
            afterReview = current.canAdvance() ? Stage.SAMPLE : Stage.PREPARE;
            if (current.canAdvance()) {
                current.lengthen(next);
            }
            return Optional.empty();
        }
        failIfOverBudget(current);
        if (hasFailed()) {
            return Optional.empty();
        }
        RunDiagnostics diagnostics = earlyDiagnostics.orElseGet(diagnose);
        Ending ending = new Ending(Status.OK, known.lengthening.shortfall(current, diagnostics.health()));
        Map<String, Summary> derived = diagnostics.derive(known.derived);
        RunRecord record = record(
                ending,
                diagnostics.health(),
                machine,
                Estimate.of(diagnostics.summaries(), readyRun.truths()),
                PersonRecoveries.recovery(known.problem, diagnostics.chains(), known.personTruths),
                Estimate.of(derived, readyRun.truths()),
                diagnostics.joint(known.problem, current.chains()));
        return Optional.of(new FinishedRun(record, diagnostics.chains(), diagnostics.summaries(), derived));
    }

    private void failIfOverBudget(RunAttempt current) {
        if (readyRun.cell().stopping().isBudget()
                && Objects.requireNonNull(state).lengthening.isOverBudget(current.cost())) {
            fail(
                    Status.TIMEOUT,
                    "warm-up and " + draws + " draws per chain cost more than "
                            + readyRun.cell().stopping()
                            + ". A retry cannot help; give a larger budget or a shorter --warmup.");
        }
    }

    private RunRecord record(
            Ending ending,
            Health health,
            Machine machine,
            List<Estimate> estimates,
            List<PersonRecovery> people,
            List<Estimate> derived,
            JointSummary joint) {
        return new RunRecord(
                readyRun.key(),
                ending.status,
                ending.reason,
                readyRun.cell().chains(),
                draws,
                Optional.ofNullable(attempt).map(RunAttempt::cost).orElse(Cost.NONE),
                health,
                scalarFallback ? machine.withScalarCode() : machine,
                Optional.ofNullable(state).map(ProblemState::checksum).orElse(""),
                estimates,
                readyRun.revision(),
                scalarFallback,
                estimates.isEmpty() ? List.of() : RunningMoments.checkpoints(attempt(), estimates),
                people,
                derived,
                engine,
                joint);
    }

    private RunAttempt attempt() {
        return Objects.requireNonNull(attempt);
    }
}
