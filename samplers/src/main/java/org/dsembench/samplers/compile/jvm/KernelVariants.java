package org.dsembench.samplers.compile.jvm;

import java.util.BitSet;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The variants of a kernel to try, one after another, until the JIT compiler turns one into vector instructions. JDK 17
 * fails on an operation if its inlining budget runs out just there. Padding moves that spot, and shorter methods keep
 * away from it. One thread uses this at a time.
 */
final class KernelVariants {
    /** The number of variants that are tried with methods of the usual length, and the number in all. */
    private static final int USUAL_ATTEMPTS = 4;

    static final int ATTEMPTS = 6;

    /** After this many failed searches the cause is the JVM and not chance, so later kernels get one attempt only. */
    static final int MAX_FAILURES = 3;

    /** The number of unused values that each attempt adds to the start of a method that failed. */
    private static final int PADDING = 8;

    private static final Logger LOG = LoggerFactory.getLogger(KernelVariants.class);

    private int failures;

    /** One way of writing a kernel as vector code. */
    static final class Variant {
        final MethodSplit split;
        final BytecodeKernel.Code code;
        private final byte[] bytecode;

        Variant(MethodSplit split, int lanes, int[] paddings) {
            this.split = split;
            bytecode = Emitter.emit(split, lanes, paddings);
            code = BytecodeKernel.define(bytecode);
        }

        byte[] bytecode() {
            return bytecode;
        }
    }

    /** The JIT compiler, as far as it can be observed. */
    interface Trial {
        /** Runs vector code until it is compiled, or has made no progress for a time that grows with the attempt. */
        boolean vectorises(Variant variant, int attempt);

        /** Whether one of several methods, run alone, is still not vector instructions. */
        boolean failsAlone(BytecodeKernel.Code code, int method);

        /** Runs scalar code until it has been compiled, which cannot fail. */
        void compileScalar(BytecodeKernel.Code code);
    }

    /** Whether a kernel that fell back on scalar code should be tried again. */
    boolean retries() {
        return failures < MAX_FAILURES;
    }

    /** Returns the first variant that becomes vector instructions. Every attempt has different bytecode. */
    Optional<BytecodeKernel.Code> firstVectorised(BytecodeKernel kernel, Trial trial) {
        int attempts = retries() ? ATTEMPTS : 1;
        MethodSplit split = kernel.usualSplit();
        int[] paddings = new int[split.pieces().size()];
        for (int attempt = 1; attempt <= attempts; attempt++) {
            Variant variant = new Variant(split, kernel.lanes(), paddings);
            if (trial.vectorises(variant, attempt)) {
                return Optional.of(variant.code);
            }
            LOG.debug("Variant {} of a kernel of {} operations was not vectorised", attempt, kernel.operations());
            if (attempt == USUAL_ATTEMPTS && kernel.shortSplit().pieces().size() > paddings.length) {
                split = kernel.shortSplit();
                paddings = new int[split.pieces().size()];
            } else {
                pad(paddings, variant.code, trial);
            }
        }
        failures++;
        return Optional.empty();
    }

    /** Pads the methods that failed, or all of them where none can be singled out. */
    private static void pad(int[] paddings, BytecodeKernel.Code code, Trial trial) {
        BitSet failed = new BitSet();
        for (int method = 0; method < paddings.length; method++) {
            failed.set(method, paddings.length > 1 && trial.failsAlone(code, method));
        }
        for (int method = 0; method < paddings.length; method++) {
            paddings[method] += failed.isEmpty() || failed.get(method) ? PADDING : 0;
        }
    }
}
