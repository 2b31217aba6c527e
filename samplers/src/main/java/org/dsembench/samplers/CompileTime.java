package org.dsembench.samplers;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps this program's own compiling off a sampler's clock. That is generating kernels, waiting for the JIT compiler, and
 * rehearsing a built-in sampler. A plug-in has no use for this class, because its own code is never exempt.
 */
public final class CompileTime {
    private static final ThreadLocal<@Nullable Clock> RUNNING = new ThreadLocal<>();

    /** A clock that the thread which it times can stop and start again. */
    public interface Clock {
        void start();

        void stop();
    }

    private CompileTime() {}

    /** Does some work with the clock running, except while that work is in {@link #exempt}. */
    public static <T> T excludedFrom(Clock clock, Supplier<T> work) {
        Clock outer = RUNNING.get();
        RUNNING.set(clock);
        clock.start();
        try {
            return work.get();
        } finally {
            clock.stop();
            RUNNING.set(outer);
        }
    }

    /** Compiles with this thread's clock stopped. The work must not learn from the data. */
    public static <T> T exempt(Supplier<T> compiling) {
        Clock clock = RUNNING.get();
        if (clock == null || !isBuiltIn(compiling)) {
            return compiling.get();
        }
        RUNNING.remove();
        clock.stop();
        try {
            return compiling.get();
        } finally {
            clock.start();
            RUNNING.set(clock);
        }
    }

    /** The same for work without a result. */
    public static void exempt(Runnable compiling) {
        if (isBuiltIn(compiling)) {
            exempt(() -> {
                compiling.run();
                return true;
            });
        } else {
            compiling.run();
        }
    }

    /** Whether an object, such as a lambda, is this program's code. A plug-in has a class loader of its own. */
    static boolean isBuiltIn(Object code) {
        return CompileTime.class.getClassLoader().equals(code.getClass().getClassLoader());
    }
}
