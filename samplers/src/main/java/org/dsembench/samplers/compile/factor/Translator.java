package org.dsembench.samplers.compile.factor;

import java.util.IdentityHashMap;
import java.util.function.Function;
import org.dsembench.samplers.compile.factor.Formulas.EffectForm;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;

/** Turns a model's expressions into nodes. */
public final class Translator {
    private final Graph graph;
    private final Model model;
    private final EffectForm form;
    private final Function<Expression, Node> leaves;
    private final IdentityHashMap<Expression, Node> known = new IdentityHashMap<>();

    /** @param leaves gives the node of a parameter, a deviate or a covariate */
    public Translator(Graph graph, Model model, EffectForm form, Function<Expression, Node> leaves) {
        this.form = form;
        this.graph = graph;
        this.model = model;
        this.leaves = leaves;
    }

    public Node of(Expression expression) {
        Node node = known.get(expression);
        if (node == null) {
            node = translate(expression);
            known.put(expression, node);
        }
        return node;
    }

    private Node translate(Expression expression) {
        if (expression instanceof Expression.Constant constant) {
            return graph.constant(constant.value());
        } else if (expression instanceof Expression.EffectValue value) {
            Effect effect = model.effects(value.level()).get(value.index());
            Node z = leaves.apply(new Expression.Deviate(value.level(), value.index()));
            return form.holdsValueOf(effect)
                    ? z
                    : of(effect.location()).plus(of(effect.scale()).times(z));
        } else if (expression instanceof Expression.Deviate z && form == EffectForm.CENTRED) {
            Effect effect = model.effects(z.level()).get(z.index());
            Node slot = leaves.apply(z);
            return form.holdsValueOf(effect) ? slot.minus(of(effect.location())).over(of(effect.scale())) : slot;
        } else if (expression instanceof Expression.Call call) {
            Node x = of(call.argument());
            return switch (call.transform()) {
                case EXP -> x.exp();
                case LOG -> x.log();
                case SQRT -> x.sqrt();
                case TANH -> x.tanh();
            };
        } else if (expression instanceof Expression.Binary binary) {
            Node left = of(binary.left());
            Node right = of(binary.right());
            return switch (binary.operator()) {
                case ADD -> left.plus(right);
                case SUBTRACT -> left.minus(right);
                case MULTIPLY -> left.times(right);
                case DIVIDE -> left.over(right);
            };
        }
        return leaves.apply((Expression.Leaf) expression);
    }
}
