package org.dsembench.samplers.compile.joint;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.factor.SampledCells;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.layout.MovingRegions;
import org.dsembench.samplers.compile.layout.Stretch;

/**
 * The joint density with each latent state's standardised innovation ξ as its coordinate. A forward pass makes the states,
 * η = mean + SD·ξ. A reverse pass adds up the density and takes the derivatives back through them.
 */
public final class InnovationRecursion extends StateRecursion {
    /** The states themselves, laid out like their coordinates. */
    private final SampledCells stateValues;

    private final List<Stretch> forward;
    private final List<Stretch> reverse;

    public InnovationRecursion(Formulas formulas) {
        super(formulas);
        stateValues = new SampledCells(formulas, formulas.graph().region(), cells.variables());
        int unroll = Stretch.unrollFor(reverseProgram(dynamics.lastRegime(), 1).size());
        forward = Stretch.cover(
                regimes,
                unroll,
                (regime, steps) -> forwardProgram(regime, steps).compile());
        reverse = Stretch.cover(
                regimes,
                unroll,
                (regime, steps) -> reverseProgram(regime, steps).compile());
    }

    @Override
    boolean isStandardised(int variable) {
        return formulas.indicator(variable) < 0;
    }

    /**
     * The formula of each state that one pass computes, by its slot. After the end of a series a state is zero, so that
     * it cannot overflow.
     */
    private Map<Node, Node> statesOfPass(int regime, int steps) {
        Map<Node, Node> computed = new LinkedHashMap<>();
        for (int shift = 0; shift < steps; shift++) {
            for (Factor factor : dynamics.factors(regime, shift)) {
                if (isStandardised(factor.variable())) {
                    int now = shift;
                    Node innovation = factor.variance().sqrt().times(cells.slot(factor.variable(), shift));
                    Node state = Affine.of(innovation)
                            .plus(formulas.graph().one(), factor.mean())
                            .value(cell -> value(cell, now, computed));
                    computed.put(
                            stateValues.slot(factor.variable(), shift),
                            stage.hoist(List.of(state.times(panel.inSeries(shift))))
                                    .get(0));
                }
            }
        }
        return computed;
    }

    private Node value(LaggedVariable cell, int shift, Map<Node, Node> computed) {
        Node stored = (isStandardised(cell.variable()) ? stateValues : cells).value(cell, shift);
        return computed.getOrDefault(stored, stored);
    }

    private KernelProgram forwardProgram(int regime, int steps) {
        KernelProgram program = new KernelProgram(formulas.graph());
        statesOfPass(regime, steps).forEach(program::store);
        for (int offset = 0; offset < steps * cells.rowSize(); offset += Lanes.WIDTH) {
            program.store(stateGradient.at(offset), formulas.graph().zero());
        }
        return program;
    }

    /**
     * Builds the reverse pass. A state's element of the gradient first gathers the derivative with respect to η, and
     * the state's own pass then replaces that by the derivative with respect to ξ.
     */
    private KernelProgram reverseProgram(int regime, int steps) {
        Graph graph = formulas.graph();
        KernelProgram program = new KernelProgram(graph);
        Map<Node, Node> computed = statesOfPass(regime, steps);
        Map<Node, Node> seeds = new LinkedHashMap<>();
        computed.forEach((slot, state) -> seeds.merge(state, stateGradient.at(slot.offset()), Node::plus));
        for (int shift = 0; shift < steps; shift++) {
            for (Factor factor : dynamics.factors(regime, shift)) {
                int now = shift;
                if (isStandardised(factor.variable())) {
                    Factor standard = new Factor(factor.variable(), Affine.of(graph.zero()), graph.one());
                    addDensity(standard, cells.slot(factor.variable(), shift), shift, program, seeds);
                } else {
                    addDensity(
                            factor, factor.residual().value(cell -> value(cell, now, computed)), shift, program, seeds);
                }
            }
        }
        stage.differentiate(program, seeds, slot -> {
                    if (!slot.isSlotOf(states) && !slot.isSlotOf(stateValues.region())) {
                        return null;
                    }
                    return computed.containsKey(stateValues.region().at(slot.offset()))
                            ? graph.zero()
                            : stateGradient.at(slot.offset());
                })
                .forEach((slot, adjoint) -> program.store(stateGradient.at(slot.offset()), adjoint));
        return program.rewrite(stage::hoist);
    }

    @Override
    public List<Kernel> kernels() {
        return Stream.concat(forward.stream(), reverse.stream())
                .map(Stretch::kernel)
                .distinct()
                .toList();
    }

    @Override
    public Loop newLoop(Frame frame, Layout layout, int groups) {
        MovingRegions moving = movingRegions(layout);
        int groupSize = Lanes.paddedStride(regimes.size() * cells.rowSize());
        frame.bind(stateValues.region(), new LaneArray((long) groups * groupSize), groupSize);
        // A kernel cannot step backwards, so each call takes one pass in time for all the block's groups.
        return new Loop() {
            @Override
            public void forward(Block block, double[] position, double[] gradient) {
                frame.bind(states, position, layout.stateBase(), 0);
                frame.bind(stateGradient, gradient, layout.stateBase(), 0);
                for (int s = 0; s < forward.size(); s++) {
                    for (int pass = 0; pass < forward.get(s).passesWithin(block.length()); pass++) {
                        run(forward.get(s), pass, block);
                    }
                }
                for (int s = reverse.size() - 1; s >= 0; s--) {
                    for (int pass = reverse.get(s).passesWithin(block.length()) - 1; pass >= 0; pass--) {
                        run(reverse.get(s), pass, block);
                    }
                }
            }

            private void run(Stretch stretch, int pass, Block block) {
                int occasion = stretch.start() + pass * stretch.steps();
                moving.seekAcrossGroups(frame, block.first(), occasion);
                frame.seek(stateValues.region(), occasion * cells.rowSize());
                stretch.kernel().run(frame, block.groups());
            }
        };
    }
}
