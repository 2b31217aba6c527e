package org.dsembench.samplers.compile.factor;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/** Turns a model's expressions into nodes that read the parameters, the deviates and a {@link PanelData}. */
public final class Formulas {
    /** What the slots of the deviates hold. */
    public enum EffectForm {
        /** The slot holds the standard normal deviate z, and the effect is location + scale · z. */
        NON_CENTRED,
        /** The slot holds the effect itself. */
        GIVEN,
        /**
         * The slot holds the effect itself, and its deviate is computed from it. An effect with an SD of zero stays
         * non-centred.
         */
        CENTRED;

        /** Whether this effect's slots hold its own values. */
        public boolean holdsValueOf(Effect effect) {
            return this == GIVEN || (this == CENTRED && !effect.scale().is(0));
        }
    }

    private final Graph graph;
    private final EffectForm form;
    private final Model model;
    private final PanelData panel;
    private final Region parameters;
    private final Region personDeviates;
    private final Region timeDeviates;
    private final Region scores;
    private final List<Integer> limited;
    private final int[] indicatorOf;
    private final Map<Integer, Translator> byShift = new HashMap<>();

    public Formulas(Graph graph, Model model, Dataset data, EffectForm form) {
        this.form = form;
        this.graph = graph;
        this.model = model;
        panel = new PanelData(graph, model, data);
        parameters = graph.broadcastRegion();
        personDeviates = graph.region();
        timeDeviates = graph.broadcastRegion();
        limited = IntStream.range(0, model.variables().size())
                .filter(v -> model.variables().get(v).response().isLimited())
                .boxed()
                .toList();
        scores = graph.region();
        indicatorOf = new int[model.variables().size()];
        int[] indicators = model.indicators();
        Arrays.setAll(indicatorOf, variable -> Arrays.binarySearch(indicators, variable));
    }

    /** Formulas over one complete occasion, for questions about the model alone. */
    static Formulas withoutData(Model model) {
        double[][] responses = new double[model.indicators().length][1];
        for (int u = 0; u < responses.length; u++) {
            responses[u][0] = model.responses().get(u).seen(0, threshold -> 0);
        }
        double[][] covariates = new double[model.covariates().size()][1];
        return new Formulas(
                new Graph(1), model, new Dataset(1, 1, responses, covariates, new BitSet()), EffectForm.NON_CENTRED);
    }

    public Graph graph() {
        return graph;
    }

    public Model model() {
        return model;
    }

    public PanelData panel() {
        return panel;
    }

    /** The population parameters, on the scale of their priors. */
    public Region parameters() {
        return parameters;
    }

    /** The participants' deviates, ordered by group, effect and lane. */
    public Region personDeviates() {
        return personDeviates;
    }

    /** The timepoints' deviates, ordered by occasion and effect. */
    public Region timeDeviates() {
        return timeDeviates;
    }

    /** The set of regions, as {@link Region#bit bits}, that hold the unknowns which do not change with time. */
    public long unknowns() {
        return parameters.bit() | personDeviates.bit();
    }

    /** The set of all regions, as {@link Region#bit bits}, that do not change with time. */
    public long timeInvariant() {
        return unknowns() | panel.persons().bit();
    }

    public boolean isTimeInvariant(Node node) {
        return node.readsOnly(timeInvariant());
    }

    /** A variable's column in the data, or a negative number for a latent one. */
    public int indicator(int variable) {
        return indicatorOf[variable];
    }

    /** The variables that are ordinal, binary or censored. */
    public List<Integer> limited() {
        return limited;
    }

    public boolean isLimited(int variable) {
        return limited.contains(variable);
    }

    /**
     * The normal scores that place each latent response within its interval, ordered by row, {@link #limited} variable
     * and lane.
     */
    public Region scores() {
        return scores;
    }

    public Node score(int variable, int shift) {
        return scores.at((shift * limited.size() + limited.indexOf(variable)) * Lanes.WIDTH);
    }

    public Node deviate(Level level, int effect, int shift) {
        return level == Level.PERSON
                ? personDeviates.at(effect * Lanes.WIDTH)
                : timeDeviates.at(shift * model.timeEffects().size() + effect);
    }

    /** Translates an expression for the occasion that lies {@code shift} after the loop's current one. */
    public Node of(Expression expression, int shift) {
        return byShift.computeIfAbsent(shift, unused -> new Translator(graph, model, form, leaf -> leaf(leaf, shift)))
                .of(expression);
    }

    /** The same sum with its time-invariant parts added first, so that they hoist as one value. */
    Node invariantFirst(Node sum) {
        Node[] parts = {graph.zero(), graph.zero()};
        gather(sum, 1, parts);
        return parts[0].plus(parts[1]);
    }

    private void gather(Node node, double sign, Node[] parts) {
        if (isTimeInvariant(node)) {
            parts[0] = parts[0].plus(node.times(sign));
        } else if (node.op() == Op.ADD || node.op() == Op.SUBTRACT) {
            gather(node.input(0), sign, parts);
            gather(node.input(1), node.op() == Op.ADD ? sign : -sign, parts);
        } else if (node.op() == Op.NEGATE) {
            gather(node.input(0), -sign, parts);
        } else {
            parts[1] = parts[1].plus(node.times(sign));
        }
    }

    private Node leaf(Expression leaf, int shift) {
        if (leaf instanceof Expression.ParameterValue parameter) {
            return parameters.at(parameter.index());
        } else if (leaf instanceof Expression.Deviate z) {
            return deviate(z.level(), z.index(), shift);
        }
        return panel.covariate(((Expression.CovariateValue) leaf).index(), shift);
    }
}
