package org.dsembench.samplers.compile.joint;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.factor.SeenInterval;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.layout.MovingRegions;
import org.dsembench.samplers.compile.layout.Stretch;

/**
 * The density of the responses and the latent states together, and its gradient, in one pass through time.
 */
public final class JointRecursion extends StateRecursion {
    private final List<Stretch> stretches;

    public JointRecursion(Formulas formulas) {
        super(formulas);
        stretches = Stretch.cover(
                regimes,
                Stretch.unrollFor(program(dynamics.lastRegime(), 1).size()),
                (regime, steps) -> program(regime, steps).compile());
    }

    private KernelProgram program(int regime, int steps) {
        Graph graph = formulas.graph();
        KernelProgram program = new KernelProgram(graph);
        Map<Node, Node> seeds = new LinkedHashMap<>();
        for (int shift = 0; shift < steps; shift++) {
            for (Factor factor : dynamics.factors(regime, shift)) {
                int now = shift;
                Node residual = value(factor.cell(), now).minus(factor.mean().value(cell -> value(cell, now)));
                if (isConstrained(factor.variable())) {
                    addTerm(constrained(factor.variable(), shift).logJacobian(), program, seeds);
                }
                addDensity(factor, residual, shift, program, seeds);
            }
        }
        for (int offset = 0; offset < steps * cells.rowSize(); offset += Lanes.WIDTH) {
            program.store(stateGradient.at(offset), graph.zero());
        }
        // Earlier occasions have their gradient already, and this pass adds to it.
        stage.differentiate(program, seeds, slot -> {
                    Node start = slot.offset() < 0 ? stateGradient.at(slot.offset()) : graph.zero();
                    return slot.isSlotOf(states) ? start : null;
                })
                .forEach((slot, adjoint) -> program.store(stateGradient.at(slot.offset()), adjoint));
        return program.rewrite(stage::hoist);
    }

    /** A latent response, and the logarithm of its derivative with respect to its coordinate. */
    private record Constrained(Node value, Node logJacobian) {}

    private boolean isConstrained(int variable) {
        return formulas.isLimited(variable) && !dynamics.isLeaf(variable);
    }

    private Node value(LaggedVariable cell, int shift) {
        return isConstrained(cell.variable())
                ? constrained(cell.variable(), shift - cell.lag()).value()
                : cells.value(cell, shift);
    }

    /**
     * Maps a coordinate x into the latent response's interval. As in Stan, x is the logarithm of the distance from a
     * single bound, or the logit between two.
     */
    private Constrained constrained(int variable, int shift) {
        SeenInterval seen = SeenInterval.of(formulas, variable, shift);
        Node one = formulas.graph().one();
        Node x = cells.slot(variable, shift).times(seen.bounded());
        Node both = seen.hasLower().times(seen.hasUpper());
        Node width = both.times(seen.upperOrZero().minus(seen.lowerOrZero()).plus(-1))
                .plus(1);
        Node divisor = both.times(x.exp()).plus(1);
        Node distance = width.times(x.exp()).over(divisor);
        Node value = seen.hasLower()
                .times(seen.lowerOrZero().plus(distance))
                .plus(seen.hasUpper().minus(both).times(seen.upperOrZero().minus(distance)))
                .plus(one.minus(seen.bounded()).times(cells.value(new LaggedVariable(variable, 0), shift)));
        return new Constrained(value, x.plus(width.over(divisor.square()).log()));
    }

    @Override
    public List<Kernel> kernels() {
        return stretches.stream().map(Stretch::kernel).distinct().toList();
    }

    @Override
    public Loop newLoop(Frame frame, Layout layout, int groups) {
        MovingRegions moving = movingRegions(layout);
        return (block, position, gradient) -> {
            frame.bind(states, position, layout.stateBase(), 0);
            frame.bind(stateGradient, gradient, layout.stateBase(), 0);
            for (int g = 0; g < block.groups(); g++) {
                frame.seek(stage.coefficients(), g * stage.coefficients().size(), 0);
                frame.seek(stage.accumulators(), g * stage.accumulators().size(), 0);
                moving.run(frame, stretches, block.first() + g);
            }
            frame.seek(stage.coefficients(), 0, stage.coefficients().size());
            frame.seek(stage.accumulators(), 0, stage.accumulators().size());
        };
    }
}
