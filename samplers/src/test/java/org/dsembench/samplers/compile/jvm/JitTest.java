package org.dsembench.samplers.compile.jvm;

import java.util.List;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class JitTest {
    /** A long study gets the trial's own loop compiled. A lower threshold brings that forward. */
    @Test
    @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void kernelsStayVectorCodeOnceTheTrialItselfIsCompiled() {
        VectorJvm.run(
                ManyKernels.class,
                VectorJvm.WIDEST,
                "-XX:CompileCommand=CompileThresholdScaling," + HotSpotTrial.class.getName() + "::*,0.03");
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
