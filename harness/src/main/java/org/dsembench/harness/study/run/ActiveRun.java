package org.dsembench.harness.study.run;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.dsembench.harness.catalog.Counterpart;
import org.dsembench.harness.catalog.plugin.Stopwatch;
import org.dsembench.harness.dataset.DataChecksum;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.machine.Machine;
import org.dsembench.harness.io.text.Durations;
import org.dsembench.harness.model.descriptor.DerivedQuantities;
import org.dsembench.harness.study.Cost;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.JointSummary;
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

    private static final Ending INTERRUPTED = new Ending(Status.FAILED, "was interrupted", true);

    private final ReadyRun readyRun;
    private final BooleanSupplier interrupted;

    /** The time of all calls of the sampler's prepare, since one could keep what it has learnt for the next. */
    private final Stopwatch preparation;

    private final AtomicReference<@Nullable Ending> failure = new AtomicReference<>();
    private volatile @Nullable ProblemState state;
    private volatile @Nullable RunAttempt attempt;

    /** The chains of the attempt before the present one, if the run may have to deliver them. */
    private volatile List<Chain> earlierChains = List.of();

    private volatile boolean deliversDraws;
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

    /** Why a run ends. If its draws are sound, they may be delivered although there are too few. */
    private record Ending(Status status, String reason, boolean drawsAreSound) {}

    ActiveRun(ReadyRun readyRun, BooleanSupplier interrupted) {
        this.interrupted = interrupted;
        this.readyRun = readyRun;
        preparation = Stopwatch.afterLoading(readyRun.sampler());
        draws = readyRun.cell().draws();
    }

    public ReadyRun readyRun() {
        return readyRun;
    }

    /** Called before the first step, this makes the run keep its draws if it passes the time limit or is interrupted. */
    public void deliverDrawsIfStopped() {
        deliversDraws = true;
    }

    /** How far the chains are now. There is nothing before the sampler is prepared. */
    public Optional<RunProgress> progress() {
        return Optional.ofNullable(attempt)
                .map(current -> current.progress(
                        Objects.requireNonNull(state).lengthening.lastTest()));
    }

    /** The wall time so far of the shared work and the slowest chain. The time limit applies to this. */
    public double wallSeconds() {
        return Optional.ofNullable(attempt).map(RunAttempt::wallSeconds).orElse(0.0);
    }

    boolean hasFailed() {
        return failure.get() != null || interrupted.getAsBoolean();
    }

    /** Whether the run was interrupted before it had draws, so that nobody needs to wait for it. */
    boolean isAbandoned() {
        return interrupted.getAsBoolean() && !hasDraws();
    }

    /** Asks the chains to stop. If it is called twice, the first reason is kept. */
    void fail(Status status, String reason) {
        stop(new Ending(status, reason, false));
    }

    /** Asks the chains to stop because a step has passed the time limit. */
    void timeOut(String step, double limitSeconds) {
        String reason = "passed the time limit of " + Durations.text(limitSeconds);
        boolean delivers = deliversDraws && hasDraws();
        stop(new Ending(Status.TIMEOUT, delivers ? reason : step + " " + reason, delivers));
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
            if (task.stage == Stage.REVIEW) {
                Optional<FinishedRun> finished = hasFailed() ? deliverDraws(machine) : review(machine);
                if (finished.isPresent() || failure.get() == null || mayDeliverDraws()) {
                    return finished;
                }
            } else if (!hasFailed()) {
                switch (task.stage) {
                    case PREPARE -> prepare();
                    case SET_UP -> attempt().setUp();
                    default -> attempt().sample(task.piece);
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
        return task.stage == Stage.REVIEW
                ? Optional.of(FinishedRun.withoutDraws(record(ending(), machine, Optional.empty(), Map.of())))
                : Optional.empty();
    }

    /** After an interruption, whatever else goes wrong is its consequence, since the signal also ends a sampler's program. */
    private void stop(Ending ending) {
        failure.compareAndSet(null, interrupted.getAsBoolean() ? INTERRUPTED : ending);
    }

    /** Why a run that {@link #hasFailed} ends. */
    private Ending ending() {
        stop(INTERRUPTED);
        return Objects.requireNonNull(failure.get());
    }

    private List<Chain> chains() {
        return Optional.ofNullable(attempt).map(RunAttempt::chains).orElse(List.of());
    }

    private boolean hasDraws() {
        return UnfinishedChains.haveDraws(chains()) || UnfinishedChains.haveDraws(earlierChains);
    }

    private boolean mayDeliverDraws() {
        return ending().drawsAreSound && deliversDraws && hasDraws();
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
        earlierChains = deliversDraws ? chains() : List.of();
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
        if (deliversDraws) {
            chains().forEach(Chain::keepEarlyPoints);
        }
    }

    private Optional<FinishedRun> review(Machine machine) {
        Lengthening lengthening = Objects.requireNonNull(state).lengthening;
        RunAttempt current = attempt();
        List<Chain> chains = current.isOutOfEvaluations() ? UnfinishedChains.atCommonLength(chains()) : chains();
        // A budget needs no diagnostics until it is spent.
        Optional<RunDiagnostics> earlyDiagnostics =
                readyRun.cell().stopping().isBudget() ? Optional.empty() : Optional.of(diagnose(chains));
        int next =
                lengthening.next(current, () -> earlyDiagnostics.orElseThrow().health());
        if (next != draws) {
            draws = next;
            afterReview = current.canAdvance() ? Stage.SAMPLE : Stage.PREPARE;
            if (current.canAdvance()) {
                current.lengthen(next);
            }
            return Optional.empty();
        }
        failIfOverBudget(current);
        if (failure.get() != null) {
            return Optional.empty();
        }
        RunDiagnostics diagnostics = earlyDiagnostics.orElseGet(() -> diagnose(chains));
        return Optional.of(finish(diagnostics, lengthening.shortfall(current, diagnostics.health()), false, machine));
    }

    /** Ends a run that was stopped with the draws that it has, if it may. */
    private Optional<FinishedRun> deliverDraws(Machine machine) {
        if (!mayDeliverDraws()) {
            return Optional.empty();
        }
        List<Chain> chains = UnfinishedChains.atCommonLength(UnfinishedChains.fuller(chains(), earlierChains));
        String reason = ending().reason + ", so its results rest on "
                + UnfinishedChains.describe(chains, readyRun.cell().chains());
        return Optional.of(finish(diagnose(chains), reason, true, machine));
    }

    private RunDiagnostics diagnose(List<Chain> chains) {
        return RunDiagnostics.of(
                Objects.requireNonNull(state).problem.model(),
                chains,
                readyRun.sampler().approximate());
    }

    private FinishedRun finish(RunDiagnostics diagnostics, String reason, boolean cutShort, Machine machine) {
        Map<String, Summary> derived = diagnostics.derive(Objects.requireNonNull(state).derived);
        RunRecord record = record(new Ending(Status.OK, reason, true), machine, Optional.of(diagnostics), derived);
        return new FinishedRun(record, diagnostics.chains(), diagnostics.summaries(), derived, cutShort);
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
            Ending ending, Machine machine, Optional<RunDiagnostics> diagnostics, Map<String, Summary> derived) {
        Optional<ProblemState> known = Optional.ofNullable(state);
        List<Chain> recorded = diagnostics.map(RunDiagnostics::recorded).orElse(List.of());
        List<Estimate> estimates =
                Estimate.of(diagnostics.map(RunDiagnostics::summaries).orElse(Map.of()), readyRun.truths());
        // The cost at a checkpoint is known only if the draws are those of whole chains.
        boolean hasCheckpoints = !estimates.isEmpty() && recorded.equals(chains());
        return new RunRecord(
                readyRun.key(),
                ending.status,
                ending.reason,
                recorded.isEmpty() ? readyRun.cell().chains() : recorded.size(),
                recorded.isEmpty() ? draws : recorded.get(0).size(),
                Optional.ofNullable(attempt).map(RunAttempt::cost).orElse(Cost.NONE),
                diagnostics.map(RunDiagnostics::health).orElse(Health.UNKNOWN),
                scalarFallback ? machine.withScalarCode() : machine,
                known.map(ProblemState::checksum).orElse(""),
                estimates,
                readyRun.revision(),
                scalarFallback,
                hasCheckpoints ? RunningMoments.checkpoints(attempt(), estimates) : List.of(),
                diagnostics
                        .map(found -> PersonRecoveries.recovery(
                                known.orElseThrow().problem, found.chains(), known.orElseThrow().personTruths))
                        .orElse(List.of()),
                Estimate.of(derived, readyRun.truths()),
                engine,
                diagnostics
                        .map(found -> found.joint(known.orElseThrow().problem))
                        .orElse(JointSummary.NONE));
    }

    private RunAttempt attempt() {
        return Objects.requireNonNull(attempt);
    }
}
