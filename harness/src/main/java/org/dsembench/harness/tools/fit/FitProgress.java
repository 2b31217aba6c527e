package org.dsembench.harness.tools.fit;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import org.dsembench.harness.io.text.Durations;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.Stopping;
import org.dsembench.harness.study.run.ActiveRun;
import org.dsembench.harness.study.run.FinishedRun;
import org.dsembench.harness.study.run.MissingRuns;
import org.dsembench.harness.study.run.RunListener;
import org.dsembench.harness.study.run.RunProgress;
import org.dsembench.harness.study.run.Runner;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.dsembench.samplers.diagnostics.Convergence;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says twice a minute how far a fit's chains are, how long they will take, and why. */
final class FitProgress implements RunListener {
    private static final Logger LOG = LoggerFactory.getLogger(FitProgress.class);
    private static final long READING_MILLISECONDS = 500;
    private static final double COMPILING_SECONDS = 2;
    private static final double FIRST_SECONDS = 15;
    private static final double EVERY_SECONDS = 30;

    private final FitContents contents;
    private final ChainPace pace;
    /** The topics of the warnings from before sampling. */
    private final String earlierTopics;

    private final Timer timer = new Timer(true);
    private final long began = System.nanoTime();
    private volatile @Nullable FinishedRun finished;

    private double nextReport = FIRST_SECONDS;
    private boolean toldOfCompiling;

    private FitProgress(FitContents contents, ChainPace pace, List<Warning> warnings) {
        this.pace = pace;
        earlierTopics = Warning.topics(warnings);
        this.contents = contents;
    }

    /** Makes one run, and stores it with the people's values. A run that has ended is returned even if that fails. */
    static FinishedRun run(
            Runner runner, PlannedRun run, FitContents contents, List<Warning> warnings, Failures failures) {
        LOG.info("{}", opening(run.cell()));
        ChainPace pace = new ChainPace(
                run.cell().stopping().isFixed(), runner.scheduler().threads());
        FitProgress progress = new FitProgress(contents, pace, warnings);
        try {
            runner.run(new MissingRuns(List.of(run), List.of(), 0, 0), progress);
        } catch (RuntimeException | Error failure) {
            if (progress.finished == null) {
                throw failure;
            }
            failures.add("Storing the draws", failure);
        } finally {
            progress.timer.cancel();
        }
        return Objects.requireNonNull(progress.finished);
    }

    /** The sentence that says how long the chains will be. Some samplers end their warm-up before its limit. */
    private static String opening(Cell cell) {
        Stopping rule = cell.stopping();
        String length = switch (rule.measure()) {
            case DRAWS -> " of " + Numbers.fixed(cell.draws(), 0) + " draws";
            case ESS, RELIABLE_ESS ->
                ", until every ESS reaches " + Numbers.fixed(rule.amount(), 0) + " and R-hat is under "
                        + Convergence.RHAT_LIMIT;
            case CPU_SECONDS, EVALUATIONS -> ", with " + rule;
        };
        return "Sampling with " + cell.sampler() + ": " + cell.chains() + (cell.chains() == 1 ? " chain" : " chains")
                + length + ", after at most " + Numbers.fixed(cell.setting("warmup") + cell.setting("burnin"), 0)
                + " warm-up iterations.";
    }

    @Override
    public void started(ActiveRun run) {
        run.deliverDrawsIfStopped();
        timer.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        report(run);
                    }
                },
                READING_MILLISECONDS,
                READING_MILLISECONDS);
    }

    @Override
    public KeptDraws toStore(FinishedRun ended, KeptDraws usual) {
        timer.cancel();
        finished = ended;
        return contents.addTo(usual, ended);
    }

    @Override
    public void stored(FinishedRun ended) {
        finished = ended;
    }

    private void report(ActiveRun run) {
        double seconds = (System.nanoTime() - began) / 1e9;
        Optional<RunProgress> progress = run.progress();
        progress.ifPresent(pace::add);
        if (progress.isEmpty() && seconds >= COMPILING_SECONDS && !toldOfCompiling) {
            toldOfCompiling = true;
            LOG.info("Compiling the model, which does not count towards the sampler's time.");
        }
        if (seconds >= nextReport) {
            nextReport = seconds + EVERY_SECONDS;
            LOG.info(
                    "{} after {}: {}{}",
                    run.readyRun().key().sampler(),
                    Durations.text(seconds),
                    progress.map(pace::describe)
                            .orElse("still compiling the model, which takes longer the more variables it has."),
                    progress.isEmpty() || earlierTopics.isEmpty()
                            ? ""
                            : " The warnings above may be the cause (" + earlierTopics + ").");
        }
    }
}
