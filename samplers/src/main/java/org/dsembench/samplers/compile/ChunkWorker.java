package org.dsembench.samplers.compile;

import java.util.Set;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.recursion.FilterPath;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.dsembench.samplers.compile.recursion.Recursion;
import org.dsembench.samplers.compile.recursion.Recursion.Block;

/** One thread's working memory, in which it evaluates chunks one after another. */
final class ChunkWorker {
    private final Formulas formulas;
    private final PersonStage stage;
    private final PersonStage.Kernels kernels;
    private final Layout layout;
    private final Frame frame;
    private final Recursion.Loop loop;
    private final LaneArray declined = LaneArray.ofSlots(1);

    /**
     * Creates a worker for blocks of up to {@code groups} groups. It writes each participant's log density into
     * {@code values}.
     */
    ChunkWorker(CompiledPosterior posterior, int groups, LaneArray values) {
        formulas = posterior.formulas;
        stage = posterior.recursion.stage();
        kernels = posterior.personKernels;
        layout = posterior.layout();
        frame = new Frame(formulas.graph());
        posterior.data.accept(frame);
        frame.allocate(stage.coefficients(), groups);
        frame.allocate(stage.accumulators(), groups);
        frame.bind(stage.values(), values, Lanes.WIDTH);
        frame.bind(stage.declined(), declined, 0);
        loop = posterior.recursion.newLoop(frame, layout, groups);
    }

    Set<FilterPath> pathsTaken() {
        return loop.pathsTaken();
    }

    /** Whether rounding has spoilt any chunk since this was last asked. */
    boolean hasDeclined() {
        boolean any = declined.sumOfSlot(0) > 0;
        declined.clear();
        return any;
    }

    void evaluate(Chunk chunk, double[] parameters, double[] position, double[] gradient, boolean withGradient) {
        if (withGradient) {
            chunk.parameterGradient.clear();
            chunk.timeGradient.clear();
        }
        Region persons = formulas.panel().persons();
        frame.bind(stage.parameterGradient(), chunk.parameterGradient, 0);
        frame.bind(stage.timeGradient(), chunk.timeGradient, 0);
        frame.bind(formulas.parameters(), parameters, 0, 0);
        frame.bind(formulas.timeDeviates(), position, layout.timeBase(), 0);
        for (int k = 0; k < chunk.blocks.size(); k++) {
            Block block = chunk.blocks.get(k);
            int deviates = layout.personBase() + block.first() * layout.personStride();
            frame.bind(formulas.personDeviates(), position, deviates, layout.personStride());
            frame.bind(stage.deviateGradient(), gradient, deviates, layout.personStride());
            frame.seek(stage.values(), block.first() * Lanes.WIDTH);
            frame.seek(persons, block.first() * persons.size());
            kernels.before().run(frame, block.groups());
            if (withGradient) {
                loop.forwardAndBackward(block, position, gradient);
                kernels.gradient().run(frame, block.groups());
            } else {
                loop.forward(block, position, gradient);
            }
            kernels.value().run(frame, block.groups());
        }
    }
}
