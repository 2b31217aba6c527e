package org.dsembench.samplers.compile.recursion;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Derivatives;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.jvm.LoopInvariants;
import org.dsembench.samplers.model.Level;
import org.jspecify.annotations.Nullable;

/**
 * The work that is done once per participant, around a loop over time. Before the loop, a kernel computes the
 * <em>coefficients</em>, which are the values that do not change with time. The loop adds to <em>accumulators</em>.
 * After it, two kernels turn those into the log density and its gradient.
 */
public final class PersonStage {
    private final Region coefficients;
    private final Region accumulators;
    private final Region values;
    private final Region deviateGradient;
    private final Region parameterGradient;
    private final Region timeGradient;
    private final Region declined;

    private final Node sum;

    private final double scale;

    private final Formulas formulas;
    private final LoopInvariants hoist;
    private final KernelProgram before;

    /** The kernels that come before the loop, after it, and after its reverse pass. */
    public record Kernels(Kernel before, Kernel value, Kernel gradient) {}

    public PersonStage(Formulas formulas, double scale) {
        this.formulas = formulas;
        this.scale = scale;
        Graph graph = formulas.graph();
        coefficients = graph.region();
        accumulators = graph.region();
        values = graph.region();
        deviateGradient = graph.region();
        parameterGradient = graph.region();
        timeGradient = graph.region();
        declined = graph.region();
        hoist = new LoopInvariants(coefficients, formulas.timeInvariant(), 0);
        before = new KernelProgram(graph);
        sum = accumulator(0);
    }

    /** The values that the loop reads and that do not change with time. */
    public Region coefficients() {
        return coefficients;
    }

    /** The sums that the loop adds to, including the adjoints of the coefficients. */
    public Region accumulators() {
        return accumulators;
    }

    /** Each participant's log density. */
    public Region values() {
        return values;
    }

    /** The gradient with respect to each participant's deviates. */
    public Region deviateGradient() {
        return deviateGradient;
    }

    /** Each lane's part of the gradient with respect to the population parameters. */
    public Region parameterGradient() {
        return parameterGradient;
    }

    /** Each lane's part of the gradient with respect to the timepoints' deviates. */
    public Region timeGradient() {
        return timeGradient;
    }

    /** One slot for all groups, which a kernel raises above zero where rounding has spoilt its result. */
    public Region declined() {
        return declined;
    }

    /** An accumulator for the sum that the loop differentiates. */
    public Node sum() {
        return sum;
    }

    /** The factor that turns the loop's objective into the log density, such as −1/2 for a deviance. */
    public double scale() {
        return scale;
    }

    /** Points the coefficients and accumulators at one of a block's groups. */
    public void seek(Frame frame, int group) {
        frame.seek(coefficients, group * coefficients.size());
        frame.seek(accumulators, group * accumulators.size());
    }

    /** Replaces the time-invariant parts of formulas by coefficients. */
    public List<Node> hoist(List<Node> roots) {
        return hoist.rewrite(roots);
    }

    /** A new slot per participant, with the given value when the loop starts. */
    public Node accumulator(double start) {
        Node slot = accumulators.allocate();
        before.store(slot, formulas.graph().constant(start));
        return slot;
    }

    /**
     * Makes a program gather the derivatives with respect to the coefficients and the timepoints' deviates.
     *
     * @param seeds the initial adjoint of each hoisted formula
     * @param otherAccumulators what the derivative with respect to any other slot is added to, or null if it is not wanted
     * @return the derivatives with respect to those other slots
     */
    public Map<Node, Node> differentiate(
            KernelProgram program, Map<Node, Node> seeds, Function<Node, @Nullable Node> otherAccumulators) {
        Map<Node, Node> adjoints = Derivatives.backward(seeds, slot -> {
            if (hoist.owns(slot)) {
                return hoist.definition(slot).reads(formulas.unknowns()) ? hoist.adjoint(slot, accumulators) : null;
            }
            return slot.isSlotOf(formulas.timeDeviates()) ? formulas.graph().zero() : otherAccumulators.apply(slot);
        });
        Map<Node, Node> rest = new LinkedHashMap<>();
        adjoints.forEach((slot, adjoint) -> {
            if (hoist.owns(slot)) {
                program.store(hoist.adjoint(slot, accumulators), adjoint);
            } else if (slot.isSlotOf(formulas.timeDeviates())) {
                program.add(
                        timeGradient.at(slot.offset() * Lanes.WIDTH),
                        adjoint.times(formulas.panel().weight()));
            } else {
                rest.put(slot, adjoint);
            }
        });
        return rest;
    }

    /**
     * Writes the three kernels. Hoisting a value or adding an accumulator after this throws.
     *
     * @param objective a formula of time-invariant values and accumulators; only its direct dependence on unknowns is
     *     differentiated
     */
    public Kernels compile(Node objective, double deviatePrecision) {
        Graph graph = formulas.graph();
        Node weight = formulas.panel().weight();
        Map<Node, Node> seeds = hoist.seeds();
        seeds.merge(objective, graph.one(), Node::plus);
        Map<Node, Node> adjoints =
                Derivatives.backward(seeds, slot -> slot.reads(formulas.unknowns()) ? graph.zero() : null);
        KernelProgram gradient = new KernelProgram(graph);
        Node squares = graph.zero();
        for (int effect = 0; effect < formulas.model().personEffects().size(); effect++) {
            Node z = formulas.deviate(Level.PERSON, effect, 0);
            Node derivative = adjoints.getOrDefault(z, graph.zero()).times(weight.times(scale));
            gradient.store(deviateGradient.at(z.offset()), derivative.minus(z.times(deviatePrecision)));
            squares = squares.plus(z.square());
        }
        adjoints.forEach((slot, adjoint) -> {
            if (slot.isSlotOf(formulas.parameters())) {
                gradient.add(parameterGradient.at(slot.offset() * Lanes.WIDTH), adjoint.times(weight));
            }
        });
        KernelProgram value = new KernelProgram(graph)
                .store(
                        values.at(0),
                        objective
                                .times(scale)
                                .plus(squares.times(-0.5 * deviatePrecision))
                                .times(weight));
        gradient.rewrite(this::reuseCostlyValues);
        value.rewrite(this::reuseCostlyValues);
        hoist.fill(before);
        accumulators.seal();
        return new Kernels(before.compile(), value.compile(), gradient.compile());
    }

    /** Keeps exponentials and quotients from before the loop, which is cheaper than computing them again. */
    private List<Node> reuseCostlyValues(List<Node> roots) {
        List<Node> costly = Graph.reachable(roots).stream()
                .filter(node -> (node.op() == Op.EXP || node.op() == Op.RECIPROCAL) && formulas.isTimeInvariant(node))
                .toList();
        List<Node> slots = hoist.rewrite(costly);
        Map<Node, Node> kept = new HashMap<>();
        for (int k = 0; k < costly.size(); k++) {
            kept.put(costly.get(k), slots.get(k));
        }
        return Graph.substitute(roots, kept);
    }
}
