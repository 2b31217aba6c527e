package org.dsembench.samplers.symbolic;

import java.util.Arrays;
import java.util.BitSet;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.kernel.Graph;
import java.util.HashMap;
import java.util.IdentityHashMap;
import org.dsembench.samplers.kernel.Lanes;
import org.dsembench.samplers.model.Level;
import java.util.Map;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.kernel.Node;
import org.dsembench.samplers.kernel.Op;
import org.dsembench.samplers.kernel.Region;

/** Turns a model's expressions into nodes that read the parameters, the deviates and a {@link Panel}. */
public final class Formulas {
    private final Graph graph;
    private final Model model;
    private final Panel panel;
    private final Region parameters;
    private final Region personDeviates;
    private final Region timeDeviates;
    private final int[] indicatorOf;
    private final Map<Integer, IdentityHashMap<Expression, Node>> byShift = new HashMap<>();

    public Formulas(Graph graph, Model model, Dataset data) {
        this.graph = graph;
        this.model = model;
        panel = new Panel(graph, model, data);
        parameters = graph.broadcastRegion();
        personDeviates = graph.region();
        timeDeviates = graph.broadcastRegion();
        indicatorOf = new int[model.variables().size()];
        int[] indicators = model.indicators();
        Arrays.setAll(indicatorOf, variable -> Arrays.binarySearch(indicators, variable));
    }

    /** Formulas over one complete occasion, for questions about the model alone. */
    public static Formulas withoutData(Model model) {
        double[][] responses = new double[model.indicators().length][1];
        double[][] covariates = new double[model.covariates().size()][1];
        return new Formulas(new Graph(1), model, new Dataset(1, 1, responses, covariates, new BitSet()));
    }

    public Graph graph() {
        return graph;
    }

    public Model model() {
        return model;
    }

    public Panel panel() {
        return panel;
    }

    /** The population parameters, on the scale of their priors. */
    public Region parameters() {
        return parameters;
    }

    /** By group, effect and lane. */
    public Region personDeviates() {
        return personDeviates;
    }

    /** By occasion and effect. */
    public Region timeDeviates() {
        return timeDeviates;
    }

    /** The regions that hold unknowns which do not change with time. */
    public long unknowns() {
        return parameters.bit() | personDeviates.bit();
    }

    /** All regions that do not change with time. */
    public long timeless() {
        return unknowns() | panel.persons().bit();
    }

    public boolean isTimeless(Node node) {
        return node.readsOnly(timeless());
    }

    /** A variable's column in the data, or a negative number for a latent one. */
    public int indicator(int variable) {
        return indicatorOf[variable];
    }

    public Node deviate(Level level, int effect, int shift) {
        return level == Level.PERSON
                ? personDeviates.at(effect * Lanes.WIDTH)
                : timeDeviates.at(shift * model.timeEffects().size() + effect);
    }

    /** The expression, so many occasions after the one that the regions point at. */
    public Node of(Expression expression, int shift) {
        IdentityHashMap<Expression, Node> known = byShift.computeIfAbsent(shift, unused -> new IdentityHashMap<>());
        Node node = known.get(expression);
        if (node == null) {
            node = translate(expression, shift);
            known.put(expression, node);
        }
        return node;
    }

    /** The same sum with its timeless parts added first, so that they hoist as one value. */
    public Node timelessFirst(Node sum) {
        Node[] parts = {graph.zero(), graph.zero()};
        gather(sum, 1, parts);
        return parts[0].plus(parts[1]);
    }

    private void gather(Node node, double sign, Node[] parts) {
        if (isTimeless(node)) {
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

    private Node translate(Expression expression, int shift) {
        if (expression instanceof Expression.Constant constant) {
            return graph.constant(constant.value());
        } else if (expression instanceof Expression.ParameterValue parameter) {
            return parameters.at(parameter.index());
        } else if (expression instanceof Expression.CovariateValue covariate) {
            return panel.covariate(covariate.index(), shift);
        } else if (expression instanceof Expression.Deviate z) {
            return deviate(z.level(), z.index(), shift);
        } else if (expression instanceof Expression.EffectValue value) {
            Effect effect = model.effects(value.level()).get(value.index());
            Node z = deviate(value.level(), value.index(), shift);
            return of(effect.location(), shift).plus(of(effect.scale(), shift).times(z));
        } else if (expression instanceof Expression.Call call) {
            Node x = of(call.argument(), shift);
            return switch (call.transform()) {
                case EXP -> x.exp();
                case LOG -> x.log();
                case SQRT -> x.sqrt();
                case TANH -> x.tanh();
            };
        }
        Expression.Binary binary = (Expression.Binary) expression;
        Node left = of(binary.left(), shift);
        Node right = of(binary.right(), shift);
        return switch (binary.operator()) {
            case ADD -> left.plus(right);
            case SUBTRACT -> left.minus(right);
            case MULTIPLY -> left.times(right);
            case DIVIDE -> left.over(right);
        };
    }
}
