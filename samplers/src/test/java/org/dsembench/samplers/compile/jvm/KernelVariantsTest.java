package org.dsembench.samplers.compile.jvm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Op;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.AllocationWatch.Verdict;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Tests the search among a kernel's variants against a scripted compiler. */
class KernelVariantsTest {
    private static final int NEVER = 0;

    /** Kernels are cached by their bytecode, so each gets a constant of its own. */
    private static final AtomicInteger CONSTANTS = new AtomicInteger(7000);

    /** Vectorises at one attempt only, and blames one method. */
    private static final class Scripted implements KernelVariants.Trial {
        final List<ByteBuffer> tried = new ArrayList<>();
        int operationsTried;

        @Nullable
        BytecodeKernel lacking;

        private final int succeedsOn;
        private final int culprit;

        Scripted(int succeedsOn, int culprit) {
            this.succeedsOn = succeedsOn;
            this.culprit = culprit;
        }

        @Override
        public boolean vectorises(KernelVariants.Variant variant) {
            tried.add(ByteBuffer.wrap(variant.bytecode()));
            return tried.size() == succeedsOn;
        }

        @Override
        public boolean vectorisesAlone(BytecodeKernel operation) {
            operationsTried++;
            return !operation.equals(lacking);
        }

        @Override
        public boolean failsAlone(BytecodeKernel.Code code, int method) {
            return method == culprit;
        }

        @Override
        public void compileScalar(BytecodeKernel.Code code) {}
    }

    /** Adds a constant to each of so many slots. */
    private record Addition(Graph graph, Region region, BytecodeKernel kernel) {
        static Addition of(int slots, int constant) {
            Graph graph = new Graph(Lanes.WIDTH);
            Region region = graph.region();
            KernelProgram program = new KernelProgram(graph);
            for (int k = 0; k < slots; k++) {
                program.add(region.allocate(), graph.constant(constant));
            }
            return new Addition(graph, region, (BytecodeKernel) program.compile());
        }

        double run() {
            Frame frame = new Frame(graph);
            LaneArray memory = frame.allocate(region, 1);
            kernel.run(frame, 1);
            return memory.get(region.size() - 1);
        }
    }

    private static BytecodeKernel fresh(int slots) {
        return Addition.of(slots, CONSTANTS.incrementAndGet()).kernel();
    }

    @ParameterizedTest
    @CsvSource({"1, -1", "20, -1", "100, -1", "100, 1"})
    void noRungRepeatsAnothersBytecode(int slots, int culprit) {
        Scripted trial = new Scripted(NEVER, culprit);
        fresh(slots).optimise(new KernelVariants(), trial);
        assertEquals(KernelVariants.ATTEMPTS, trial.tried.stream().distinct().count());
    }

    @ParameterizedTest
    @CsvSource({"0, true", "1, false", "3, false", "6, false"})
    void whicheverRungIsKeptComputesTheSame(int succeedsOn, boolean fellBack) {
        int constant = CONSTANTS.incrementAndGet();
        Addition addition = Addition.of(100, constant);
        assertTrue(addition.kernel().optimise(new KernelVariants(), new Scripted(succeedsOn, 0)));
        assertEquals(fellBack, addition.kernel().fellBack());
        assertEquals(constant, addition.run());
    }

    @Test
    void aKernelThatOnlyCopiesIsCutIntoMethodsToo() {
        Graph graph = new Graph(Lanes.WIDTH);
        Region from = graph.region();
        Region to = graph.region();
        KernelProgram program = new KernelProgram(graph);
        for (int k = 0; k < 200; k++) {
            program.store(to.allocate(), from.allocate());
        }
        assertTrue(((BytecodeKernel) program.compile()).usualSplit().pieces().size() >= 4);
    }

    @Test
    void aLaterReplicateLearnsOfAFallbackAndTriesAgain() {
        int constant = CONSTANTS.incrementAndGet();
        KernelVariants variants = new KernelVariants();
        BytecodeKernel kernel = Addition.of(1, constant).kernel();
        kernel.optimise(variants, new Scripted(NEVER, -1));

        Jit.Watched<Addition> later = Jit.watch(() -> Addition.of(1, constant));
        assertSame(kernel, later.result().kernel());
        assertTrue(later.fellBack());
        assertFalse(Jit.watch(() -> fresh(1)).fellBack());

        assertTrue(kernel.optimise(variants, new Scripted(2, -1)));
        assertFalse(Jit.watch(() -> Addition.of(1, constant)).fellBack());
    }

    @ParameterizedTest
    @EnumSource(names = {"SELECT", "SQRT", "SHIFT_LEFT"})
    void aJvmThatLacksAnOperationIsFoundOutOnceAndNotWaitedForAgain(Op op) {
        KernelVariants variants = new KernelVariants();
        Scripted trial = new Scripted(NEVER, -1);
        trial.lacking = InstructionShape.loopOf(op, Lanes.WIDTH);
        BytecodeKernel first = fresh(1);
        first.optimise(variants, trial);
        int operations = trial.operationsTried;
        BytecodeKernel second = fresh(1);
        second.optimise(variants, trial);
        assertFalse(first.optimise(variants, trial));

        assertTrue(first.fellBack() && second.fellBack());
        assertEquals(1, trial.tried.size());
        assertEquals(operations, trial.operationsTried);
    }

    @Test
    void noOperationIsTriedAloneWhileKernelsVectorise() {
        Scripted trial = new Scripted(1, -1);
        fresh(1).optimise(new KernelVariants(), trial);
        assertEquals(0, trial.operationsTried);
    }

    @Test
    void codeFailsOnlyOnceTheCompilerIsIdle() {
        assertEquals(Verdict.VECTORISED, outcome(batch -> 0, batch -> false));
        assertEquals(Verdict.VECTORISED, outcome(batch -> batch / 10, batch -> true));
        assertEquals(Verdict.FAILED, outcome(batch -> Math.min(batch, 5000), batch -> batch > 6000));
    }

    /** The verdict on code that allocates until its 10,000th batch, given what the compiler says at each batch. */
    private static Verdict outcome(IntToLongFunction milliseconds, IntPredicate idle) {
        AtomicInteger batch = new AtomicInteger();
        AllocationWatch watch = new AllocationWatch(new AllocationWatch.Compiler() {
            @Override
            public long milliseconds() {
                return milliseconds.applyAsLong(batch.get());
            }

            @Override
            public boolean isIdle() {
                return idle.test(batch.get());
            }
        });
        while (true) {
            Verdict verdict = watch.after(batch.incrementAndGet() < 10_000 ? 5000 : 0);
            if (verdict == Verdict.VECTORISED || verdict == Verdict.FAILED) {
                return verdict;
            }
        }
    }
}
