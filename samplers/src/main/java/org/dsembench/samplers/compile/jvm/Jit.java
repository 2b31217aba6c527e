package org.dsembench.samplers.compile.jvm;

import java.util.Collection;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.dsembench.samplers.CompileTime;
import org.jspecify.annotations.Nullable;

/** Gets kernels through HotSpot's optimising compiler before a clock starts. Until then they are very slow. */
public final class Jit {
    /**
     * The search among variants, which is also the lock. HotSpot raises its thresholds while its queue is long, so
     * kernels are compiled one at a time.
     */
    private static final KernelVariants VARIANTS = new KernelVariants();

    private static final ThreadLocal<@Nullable Set<BytecodeKernel>> WATCHED = new InheritableThreadLocal<>();

    /**
     * What {@link #watch} saw.
     *
     * @param fellBack whether any kernel that the work used is scalar code although this JVM has vectors
     */
    public record Watched<T>(T result, boolean fellBack) {}

    private Jit() {}

    /**
     * Returns when every kernel runs at full speed, or has fallen back on scalar code.
     *
     * @return whether any code is new
     * @throws CancellationException if the thread is interrupted
     */
    public static boolean compile(Collection<Kernel> kernels) {
        return CompileTime.exempt(() -> optimise(kernels));
    }

    private static boolean optimise(Collection<Kernel> kernels) {
        boolean isNew = false;
        for (BytecodeKernel kernel : kernels.stream()
                .flatMap(whole -> whole.bytecode().stream())
                .distinct()
                .toList()) {
            noteUse(kernel);
            if (!kernel.isOptimised()) {
                synchronized (VARIANTS) {
                    isNew |= kernel.optimise(VARIANTS, new HotSpotTrial(kernel));
                }
            }
        }
        return isNew;
    }

    /** Does some work, such as {@code Sampler.prepare}, and notes the kernels that it and the threads it starts use. */
    public static <T> Watched<T> watch(Supplier<T> work) {
        Set<BytecodeKernel> outer = WATCHED.get();
        Set<BytecodeKernel> used = ConcurrentHashMap.newKeySet();
        WATCHED.set(used);
        try {
            T result = work.get();
            return new Watched<>(result, used.stream().anyMatch(BytecodeKernel::fellBack));
        } finally {
            WATCHED.set(outer);
            used.forEach(Jit::noteUse);
        }
    }

    static void noteUse(BytecodeKernel kernel) {
        Set<BytecodeKernel> used = WATCHED.get();
        if (used != null) {
            used.add(kernel);
        }
    }
}
