package org.dsembench.samplers.compile.jvm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;
import org.dsembench.samplers.compile.graph.Region;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class JitTest {
    /** A long study gets the trial's own loop compiled. A lower threshold brings that forward. */
    @Tag("slow")
    @Test
    @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void kernelsStayVectorCodeOnceTheTrialItselfIsCompiled() {
        VectorJvm.run(
                ManyKernels.class,
                VectorJvm.WIDEST,
                "-XX:CompileCommand=CompileThresholdScaling," + HotSpotTrial.class.getName() + "::*,0.03");
    }

    /** A false alarm here would turn every later kernel into scalar code. */
    @Test
    @Tag("slow")
    void everyOperationAloneIsVectorisedAtTheProcessorsWidth() {
        VectorJvm.run(EveryOperation.class, VectorJvm.WIDEST);
    }

    /** JDK 17 cannot compare two lanes on x86-64. Where a JVM can, the kernel must stay vector code. */
    @Test
    @Tag("slow")
    void withTwoLanesAKernelIsScalarJustIfAnOperationIsLacking() {
        VectorJvm.java(TwoLanes.class, List.of("-XX:MaxVectorSize=16"));
    }

    static final class EveryOperation {
        public static void main(String[] arguments) {
            for (Op op : Op.values()) {
                if (InstructionShape.operands(op) > 0) {
                    BytecodeKernel loop = InstructionShape.loopOf(op, Lanes.widest());
                    assertTrue(new HotSpotTrial(loop).vectorisesAlone(loop), op.name());
                }
            }
        }
    }

    static final class TwoLanes {
        public static void main(String[] arguments) {
            Graph graph = new Graph(2);
            Region region = graph.region();
            Node slot = region.allocate();
            BytecodeKernel kernel = (BytecodeKernel)
                    new KernelProgram(graph).store(slot, slot.plus(1).exp()).compile();
            KernelVariants variants = new KernelVariants();
            kernel.optimise(variants, new HotSpotTrial(kernel));
            assertEquals(variants.lacksAnOperation(), kernel.fellBack());
            Frame frame = new Frame(graph);
            LaneArray memory = frame.allocate(region, 1);
            kernel.run(frame, 1);
            assertEquals(Math.E, memory.get(0), 1e-15);
        }
    }

    static final class ManyKernels {
        public static void main(String[] arguments) {
            for (int k = 0; k < 40; k++) {
                Graph graph = new Graph();
                Region region = graph.region();
                Node slot = region.at(k * Lanes.WIDTH);
                Kernel kernel = new KernelProgram(graph)
                        .store(slot, slot.negate().exp())
                        .compile();
                if (Jit.watch(() -> Jit.compile(List.of(kernel))).fellBack()) {
                    throw new AssertionError("kernel " + k + " fell back on scalar code");
                }
            }
        }
    }
}
