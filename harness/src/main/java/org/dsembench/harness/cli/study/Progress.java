package org.dsembench.harness.cli.study;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.dsembench.harness.cli.options.Logging;
import org.dsembench.harness.io.text.Durations;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.plan.TimeLeft;
import org.dsembench.harness.study.run.FinishedRun;
import org.dsembench.harness.study.run.RunListener;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shows how a study is getting on: a bar on a terminal, or a line per run in a log. If it is stopped, says how to go on. */
final class Progress implements RunListener, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Progress.class);
    private static final int BAR_WIDTH = 78;

    private final PrintWriter err;
    private final int total;
    private final TimeLeft timeLeft;
    private final long started = System.nanoTime();
    private final @Nullable ProgressBar bar;
    private final Thread notice = new Thread(this::sayHowToGoOn);
    private final AtomicInteger done = new AtomicInteger();
    private volatile double secondsLeft;
    private volatile boolean stopped;

    Progress(PrintWriter err, int total, TimeLeft timeLeft) {
        this.timeLeft = timeLeft;
        this.err = err;
        this.total = total;
        bar = total > 0 && Logging.isTerminal()
                ? new ProgressBarBuilder()
                        .setTaskName("Runs")
                        .setInitialMax(total)
                        .setStyle(ProgressBarStyle.ASCII)
                        .continuousUpdate()
                        .setEtaFunction(state -> done.get() == 0
                                ? Optional.empty()
                                : Optional.of(Duration.ofSeconds(Math.round(secondsLeft))))
                        .setConsumer(new DelegatingProgressBarConsumer(this::draw, BAR_WIDTH))
                        .build()
                : null;
        Runtime.getRuntime().addShutdownHook(notice);
    }

    @Override
    public synchronized void stored(FinishedRun finished) {
        RunRecord run = finished.run();
        if (!run.reason().isEmpty()) {
            LOG.warn("{}: {}: {}", run.key(), run.status().label(), run.reason());
        }
        secondsLeft = timeLeft.after(run.key(), (System.nanoTime() - started) / 1e9);
        int count = done.incrementAndGet();
        if (bar != null) {
            bar.step();
            return;
        }

        err.println(String.format(
                Locale.ROOT,
                "[%d/%d] %s: %s in %s%s%s",
                count,
                total,
                Escape.line(run.key().toString()),
                run.status().label(),
                Durations.text(run.cost().wallSeconds()),
                Double.isNaN(run.health().essBulk())
                        ? ""
                        : ", bulk-ESS " + Math.round(run.health().essBulk()),
                count == total ? "" : "; about " + Durations.text(secondsLeft) + " left"));
    }

    /** The cursor goes back to the line's start, so that a warning can take the bar's place. */
    private void draw(String text) {
        if (!stopped) {
            err.print(text + "\r");
            err.flush();
        }
    }

    private void sayHowToGoOn() {
        stopped = true;
        err.println(
                (bar == null ? "" : "\n") + "Stopping. Finished runs are stored; run the same command again to go on.");
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
            err.println();
        }
        try {
            Runtime.getRuntime().removeShutdownHook(notice);
        } catch (IllegalStateException e) {
            stopped = true;
        }
    }
}
