package org.dsembench.samplers.compile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dsembench.samplers.compile.factor.Formulas.EffectForm;
import org.dsembench.samplers.compile.factor.Translator;
import org.dsembench.samplers.compile.graph.Derivatives;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/**
 * The kernels that turn one level's partly centred coordinates w into its deviates z = (w − cμ) / τᶜ, with one participant
 * or timepoint in each lane. An effect has the location μ, the scale τ and the centring c.
 */
public final class CentringKernels {
    private final Model model;
    private final Level level;
    private final int effects;
    private final Graph graph;
    private final Region parameters;
    private final Region centrings;
    private final Region parameterGradient;

    /** Each unit's weight, which is zero in the lanes that are left over, and its covariates. */
    private final Region constants;

    /** The coordinates w, the deviates z and the gradient in either, with a slot for each effect. */
    private final Region centred;

    private final Region deviates;
    private final Region gradient;
    private final Region logJacobian;
    private final Node weight;
    private final Map<Integer, Node> covariates = new LinkedHashMap<>();
    private final Kernel forward;
    private final Kernel reverse;
    private final Kernel inverse;

    public CentringKernels(Model model, Level level) {
        this.model = model;
        this.level = level;
        effects = model.effects(level).size();
        graph = ModelSize.graphFor(model);
        parameters = graph.broadcastRegion();
        centrings = graph.broadcastRegion();
        parameterGradient = graph.region();
        constants = graph.region();
        centred = graph.region();
        deviates = graph.region();
        gradient = graph.region();
        logJacobian = graph.region();
        weight = constants.allocate();

        KernelProgram toDeviates = new KernelProgram(graph);
        KernelProgram toCentred = new KernelProgram(graph);
        List<Node> computed = new ArrayList<>();
        List<Node> stored = new ArrayList<>();
        Translator fromCentred = translator(computed);
        Translator fromDeviates = translator(stored);
        Map<Node, Node> seeds = new LinkedHashMap<>();
        Node logDeterminant = graph.zero();
        for (int e = 0; e < effects; e++) {
            Node logScale = logScale(fromCentred, e);
            computed.add(slot(centred, e)
                    .minus(shift(fromCentred, e))
                    .times(logScale.negate().exp()));
            stored.add(slot(deviates, e));
            toDeviates.store(slot(deviates, e), computed.get(e));
            toCentred.store(
                    slot(centred, e),
                    shift(fromDeviates, e).plus(logScale(fromDeviates, e).exp().times(stored.get(e))));
            seeds.merge(computed.get(e), slot(gradient, e).times(weight), Node::plus);
            logDeterminant = logDeterminant.minus(logScale.times(weight));
        }
        seeds.merge(logDeterminant, graph.one(), Node::plus);
        forward = toDeviates.store(logJacobian.at(0), logDeterminant).compile();
        inverse = toCentred.compile();

        KernelProgram backward = new KernelProgram(graph);
        Derivatives.backward(
                        seeds,
                        x -> x.isSlotOf(parameters)
                                ? slot(parameterGradient, x.offset())
                                : x.isSlotOf(centred) ? graph.zero() : null)
                .forEach((x, adjoint) -> backward.store(
                        x.isSlotOf(parameters) ? slot(parameterGradient, x.offset()) : gradient.at(x.offset()),
                        adjoint));
        reverse = backward.compile();
    }

    public List<Kernel> kernels() {
        return effects == 0 ? List.of() : List.of(forward, reverse, inverse);
    }

    /** cμ. */
    private Node shift(Translator translator, int effect) {
        return centrings
                .at(effect)
                .times(translator.of(model.effects(level).get(effect).location()));
    }

    /** c log |τ|. An effect without a deviation of its own is only shifted. */
    private Node logScale(Translator translator, int index) {
        Effect effect = model.effects(level).get(index);
        return effect.scale().is(0)
                ? graph.zero()
                : centrings
                        .at(index)
                        .times(translator.of(effect.scale()).square().log().times(0.5));
    }

    private Translator translator(List<Node> earlierDeviates) {
        return new Translator(graph, model, EffectForm.NON_CENTRED, leaf -> {
            if (leaf instanceof Expression.ParameterValue parameter) {
                return parameters.at(parameter.index());
            } else if (leaf instanceof Expression.Deviate z) {
                return earlierDeviates.get(z.index());
            }
            return covariates.computeIfAbsent(
                    ((Expression.CovariateValue) leaf).index(), unused -> constants.allocate());
        });
    }

    private static Node slot(Region region, int index) {
        return region.at(index * Lanes.WIDTH);
    }

    /** One chain's memory for these kernels. Its methods change the level's coordinates of a vector in place. */
    public final class Memory {
        private final Frame frame = new Frame(graph);
        private final int groups;
        private final int units;

        /** For each element of a region with a slot for each effect, its coordinate in a position. */
        private final int[] coordinates;

        private final LaneArray centredValues;
        private final LaneArray deviateValues;
        private final LaneArray gradientValues;
        private final LaneArray logJacobians;
        private final LaneArray parameterGradients;

        /**
         * @param parameterValues the population parameters on the scale of their priors, which the caller keeps up to date
         * @param byEffect each effect's coordinates in a position, by unit
         */
        public Memory(Dataset data, double[] parameterValues, double[] centring, List<List<Integer>> byEffect) {
            units = data.units(level);
            groups = Lanes.slotsFor(units);
            int stride = effects * Lanes.WIDTH;
            coordinates = new int[groups * stride];
            centredValues = new LaneArray(coordinates.length);
            deviateValues = new LaneArray(coordinates.length);
            gradientValues = new LaneArray(coordinates.length);
            logJacobians = LaneArray.ofSlots(groups);
            parameterGradients = LaneArray.ofSlots(parameterValues.length);
            frame.bind(parameters, parameterValues, 0, 0);
            frame.bind(centrings, centring, 0, 0);
            frame.bind(centred, centredValues, stride);
            frame.bind(deviates, deviateValues, stride);
            frame.bind(gradient, gradientValues, stride);
            frame.bind(logJacobian, logJacobians, Lanes.WIDTH);
            frame.bind(parameterGradient, parameterGradients, 0);
            LaneArray known = frame.allocate(constants, groups);
            for (int lane = 0; lane < groups * Lanes.WIDTH; lane++) {
                int unit = Math.min(lane, units - 1);
                int first = Lanes.index(lane, 0, constants.size());
                known.set(first + weight.offset(), lane < units ? 1 : 0);
                covariates.forEach((covariate, slot) -> known.set(
                        first + slot.offset(),
                        level == Level.PERSON
                                ? data.covariate(unit, 0, covariate)
                                : data.covariate(0, unit, covariate)));
                for (int e = 0; e < effects; e++) {
                    coordinates[Lanes.index(lane, e, stride)] = byEffect.get(e).get(unit);
                }
            }
        }

        /** Replaces w by z, and returns the logarithm of the Jacobian. */
        public double toDeviates(double[] position) {
            run(forward, position, centredValues, deviateValues);
            return logJacobians.sumOfFirst(groups * Lanes.WIDTH);
        }

        /** Replaces z by w. */
        public void toCentred(double[] position) {
            run(inverse, position, deviateValues, centredValues);
        }

        /** Takes a gradient back through the latest {@link #toDeviates}, and adds to that in the parameters' values. */
        public void reverse(double[] positionGradient, double[] inParameters) {
            parameterGradients.clear();
            run(reverse, positionGradient, gradientValues, gradientValues);
            for (int k = 0; k < inParameters.length; k++) {
                inParameters[k] += parameterGradients.sumOfSlot(k);
            }
        }

        private void run(Kernel kernel, double[] vector, LaneArray input, LaneArray output) {
            for (int i = 0; i < coordinates.length; i++) {
                input.set(i, vector[coordinates[i]]);
            }
            kernel.run(frame, effects == 0 ? 0 : groups);
            // Backwards, so that the last unit's own lane is written after the left-over lanes that repeat it.
            for (int i = coordinates.length - 1; i >= 0; i--) {
                vector[coordinates[i]] = output.get(i);
            }
        }
    }
}
