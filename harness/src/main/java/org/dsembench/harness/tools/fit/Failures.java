package org.dsembench.harness.tools.fit;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.study.run.Memory;
import org.dsembench.harness.tools.fit.advice.Topic;
import org.dsembench.harness.tools.fit.advice.Warning;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What went wrong in a fit. The steps that follow sampling run through this class, so that a failure in one of them
 * becomes a warning and costs the user no estimate.
 */
final class Failures {
    private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

    private final List<Warning> warnings = new CopyOnWriteArrayList<>();

    /**
     * Runs a step, and returns its result unless it failed.
     *
     * @param step what the step does, as the subject of a sentence
     */
    <T> Optional<T> attempt(String step, Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (RuntimeException | Error failure) {
            add(step, failure);
            return Optional.empty();
        }
    }

    /** Runs a step that has no result, and returns whether it succeeded. */
    boolean succeeds(String step, Runnable work) {
        return attempt(step, () -> {
                    work.run();
                    return true;
                })
                .isPresent();
    }

    /** Notes that a step failed, or throws again if the user interrupted it. */
    void add(String step, Throwable failure) {
        if (failure instanceof CancellationException interruption) {
            throw interruption;
        }
        LOG.debug("{} failed", step, failure);
        warnings.add(warning(step + " failed: " + cause(failure)));
    }

    /** Notes that a sampler gave no draws. */
    void addUnfinished(String sampler, String outcome) {
        warnings.add(warning(sampler + " " + outcome).from(sampler));
    }

    private static Warning warning(String sentence) {
        return Warning.doubt(Topic.FAILURE, Escape.line(sentence));
    }

    List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    private static String cause(Throwable failure) {
        if (failure instanceof OutOfMemoryError) {
            return "Java's heap of " + Memory.text((double) Runtime.getRuntime().maxMemory())
                    + " is full. Raise it with DSEMBENCH_JAVA_OPTIONS=-Xmx...";
        }
        return failure instanceof InputException || failure instanceof UncheckedIOException
                ? String.valueOf(failure.getMessage())
                : failure.toString();
    }
}
