package org.dsembench.samplers.compile.jvm;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.jvm.AllocationWatch.Verdict;

/** Runs a kernel's variants on memory full of ones, so that HotSpot compiles them, and measures what they allocate. */
final class HotSpotTrial implements KernelVariants.Trial {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final int WAIT_MILLISECONDS = 3;

    /** A wait lasts at least this many times as long as a batch of calls, which is slow until a large kernel is compiled. */
    private static final int WAIT_PER_BATCH = 4;

    private final double[] memory;
    private final int middle;
    private final double[][] arrays = new double[Graph.MAX_REGIONS][];
    private final int[] bases = new int[Graph.MAX_REGIONS];
    private final int[] strides = new int[Graph.MAX_REGIONS];

    HotSpotTrial(BytecodeKernel kernel) {
        middle = kernel.furthestOffset() + Lanes.WIDTH;
        memory = new double[2 * middle];
        Arrays.fill(memory, 1);
        Arrays.fill(arrays, memory);
        Arrays.fill(bases, middle);
    }

    @Override
    public boolean vectorises(KernelVariants.Variant variant) {
        AllocationWatch watch = new AllocationWatch(new HotSpotCompiler());
        while (true) {
            long began = THREADS.getCurrentThreadCpuTime();
            long before = THREADS.getCurrentThreadAllocatedBytes();
            call(variant.code, AllocationWatch.BATCH);
            Verdict verdict = watch.after(THREADS.getCurrentThreadAllocatedBytes() - before);
            if (verdict == Verdict.VECTORISED || verdict == Verdict.FAILED) {
                return verdict == Verdict.VECTORISED;
            }
            long wait = TimeUnit.NANOSECONDS.toMillis(WAIT_PER_BATCH * (THREADS.getCurrentThreadCpuTime() - began));
            pause(verdict == Verdict.WAIT ? Math.max(WAIT_MILLISECONDS, wait) : 0);
        }
    }

    @Override
    public boolean vectorisesAlone(BytecodeKernel operation) {
        return new HotSpotTrial(operation)
                .vectorises(new KernelVariants.Variant(operation.usualSplit(), operation.lanes(), new int[1]));
    }

    @Override
    public boolean failsAlone(BytecodeKernel.Code code, int method) {
        // The first call may allocate for linking.
        code.probe(method, memory, middle);
        long before = THREADS.getCurrentThreadAllocatedBytes();
        code.probe(method, memory, middle);
        return THREADS.getCurrentThreadAllocatedBytes() > before;
    }

    @Override
    public void compileScalar(BytecodeKernel.Code code) {
        call(code, 2 * AllocationWatch.CALLS_TO_QUEUE);
    }

    /**
     * Calls the kernel. This method must not allocate: its own bytes could not be subtracted, because HotSpot may
     * optimise them away.
     */
    private void call(BytecodeKernel.Code code, int calls) {
        for (int call = 0; call < calls; call++) {
            // Every eighth call makes 0 to 3 passes, or HotSpot would compile for a loop that always runs once.
            code.run(arrays, bases, strides, call % 8 == 0 ? call / 8 % 4 : 1);
        }
    }

    private static void pause(long milliseconds) {
        try {
            Thread.sleep(milliseconds);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while compiling");
        }
    }
}
