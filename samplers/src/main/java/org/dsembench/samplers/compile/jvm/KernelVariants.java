package org.dsembench.samplers.compile.jvm;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Op;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The variants of a kernel to try, one after another, until the JIT compiler turns one into vector instructions. JDK 17
 * fails on an operation if its inlining budget runs out just there. Padding moves that spot, and shorter methods keep
 * away from it. But no variant helps where HotSpot has no instruction for some operation, as for a comparison of two
 * lanes on x86-64. So after the first failure, each operation is tried alone. One thread uses this at a time.
 */
final class KernelVariants {
    /** The number of variants that are tried with methods of the usual length, and the number in all. */
    private static final int USUAL_ATTEMPTS = 4;

    static final int ATTEMPTS = 6;

    /** The number of unused values that each attempt adds to the start of a method that failed. */
    private static final int PADDING = 8;

    private static final Logger LOG = LoggerFactory.getLogger(KernelVariants.class);

    private boolean operationsChecked;
    private boolean lacksAnOperation;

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
        /** Runs vector code until the compiler has done what it can. */
        boolean vectorises(Variant variant);

        /** The same for a kernel of one operation. */
        boolean vectorisesAlone(BytecodeKernel operation);

        /** Whether one of several methods, run alone, is still not vector instructions. */
        boolean failsAlone(BytecodeKernel.Code code, int method);

        /** Runs scalar code until it has been compiled, which cannot fail. */
        void compileScalar(BytecodeKernel.Code code);
    }

    /** Whether this JVM is known to lack an operation, so that no kernel is worth trying. */
    boolean lacksAnOperation() {
        return lacksAnOperation;
    }

    /** Returns the first variant that becomes vector instructions. Every attempt has different bytecode. */
    Optional<BytecodeKernel.Code> firstVectorised(BytecodeKernel kernel, Trial trial) {
        MethodSplit split = kernel.usualSplit();
        int[] paddings = new int[split.pieces().size()];
        for (int attempt = 1; attempt <= ATTEMPTS && !lacksAnOperation; attempt++) {
            Variant variant = new Variant(split, kernel.lanes(), paddings);
            if (trial.vectorises(variant)) {
                return Optional.of(variant.code);
            }
            LOG.debug("Variant {} of a kernel of {} operations was not vectorised", attempt, kernel.operations());
            checkOperations(kernel.lanes(), trial);
            if (attempt == USUAL_ATTEMPTS && kernel.shortSplit().pieces().size() > paddings.length) {
                split = kernel.shortSplit();
                paddings = new int[split.pieces().size()];
            } else {
                pad(paddings, variant.code, trial);
            }
        }
        return Optional.empty();
    }

    private void checkOperations(int lanes, Trial trial) {
        if (operationsChecked) {
            return;
        }
        // SELECT comes first, because it is the one that is known to fail.
        Optional<Op> lacking = Stream.concat(Stream.of(Op.SELECT), Arrays.stream(Op.values()))
                .distinct()
                .filter(op -> InstructionShape.operands(op) > 0 && (op != Op.FMA || Lanes.FUSED))
                .filter(op -> !trial.vectorisesAlone(InstructionShape.loopOf(op, lanes)))
                .findFirst();
        operationsChecked = true;
        lacksAnOperation = lacking.isPresent();
        lacking.ifPresent(op -> LOG.warn(
                "Using scalar code, which is slower, because this JVM cannot vectorise the operation {} on {} lanes",
                op,
                lanes));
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
