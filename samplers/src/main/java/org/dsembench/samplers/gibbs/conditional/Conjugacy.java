package org.dsembench.samplers.gibbs.conditional;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Prior;

/**
 * Which unknowns are drawn exactly and which by slice sampling. As in JAGS, a draw is exact when the prior is normal or flat,
 * perhaps truncated, the unknown enters means linearly, and no variance depends on it.
 */
public final class Conjugacy {
    /** The number of scalars that a sweep updates in each way. */
    public record Counts(long exact, long slice) {}

    private final Dynamics dynamics;
    private final Formulas formulas;
    private final List<Node> means = new ArrayList<>();
    private final List<Node> variances = new ArrayList<>();
    private final BitSet exactParameters = new BitSet();
    private final BitSet exactByPerson = new BitSet();
    private final BitSet exactByTime = new BitSet();

    /** @param priors the priors of the effects if these are centred, since the unknowns then enter them too */
    Conjugacy(Dynamics dynamics, List<EffectPrior> priors) {
        this.dynamics = dynamics;
        formulas = dynamics.formulas();
        for (Factor factor : dynamics.distinctFactors().keySet()) {
            means.addAll(factor.mean().parts());
            variances.add(factor.variance());
        }
        for (EffectPrior prior : priors) {
            means.add(prior.residual());
            variances.add(prior.variance());
        }
        Model model = formulas.model();
        for (int index = 0; index < model.parameters().size(); index++) {
            exactParameters.set(
                    index,
                    isConjugate(model.parameters().get(index).prior())
                            && isLinearIn(List.of(formulas.parameters().at(index))));
        }
        for (int effect = 0; effect < model.personEffects().size(); effect++) {
            exactByPerson.set(effect, isLinearInDeviate(Level.PERSON, effect, 0));
        }
        for (int effect = 0; effect < model.timeEffects().size(); effect++) {
            exactByTime.set(effect, isLinearInDeviate(Level.TIME, effect, dynamics.maximumLagOfEffect(effect)));
        }
    }

    /** Counts the updates for a model and its data. */
    public static Counts count(Model model, Dataset data) {
        return new Conjugacy(
                        Dynamics.withoutExactEquations(
                                new Formulas(new Graph(1), model, data, Formulas.EffectForm.NON_CENTRED)),
                        List.of())
                .count();
    }

    public boolean isExactParameter(int index) {
        return exactParameters.get(index);
    }

    public boolean isExactDeviate(Level level, int effect) {
        return (level == Level.TIME ? exactByTime : exactByPerson).get(effect);
    }

    private boolean isLinearInDeviate(Level level, int effect, int lags) {
        return IntStream.rangeClosed(0, lags)
                .allMatch(lag -> isLinearIn(List.of(formulas.deviate(level, effect, -lag))));
    }

    private Counts count() {
        Model model = formulas.model();
        Dataset data = formulas.panel().data();
        long exact = IntStream.range(0, model.parameters().size())
                .filter(this::isExactParameter)
                .count();
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            for (int effect = 0; effect < model.effects(level).size(); effect++) {
                exact += isExactDeviate(level, effect) ? data.units(level) : 0;
            }
        }
        long slice = Layout.unknowns(model, data.participants(), data.occasions()) - exact;
        long[] states = {0};
        dynamics.forEachUnknownCell((variable, person, occasion) -> states[0]++);
        return new Counts(exact + states[0], slice);
    }

    /** Whether the unknowns together enter the means linearly, and no variance. */
    boolean isLinearIn(List<Node> unknowns) {
        return degree(variances, unknowns) == 0 && degree(means, unknowns) <= 1;
    }

    /** The highest degree of the roots as polynomials in the unknowns: 0, 1, or 2 for anything else. */
    private static int degree(List<Node> roots, List<Node> unknowns) {
        Map<Node, Integer> degrees = new HashMap<>();
        for (Node node : Graph.reachable(roots)) {
            IntStream inputs = node.inputs().stream().mapToInt(input -> degrees.getOrDefault(input, 0));
            int degree = switch (node.op()) {
                case LOAD -> unknowns.contains(node) ? 1 : 0;
                case ADD, SUBTRACT, NEGATE -> inputs.max().orElse(0);
                case MULTIPLY -> inputs.sum();
                default -> 2 * inputs.sum();
            };
            degrees.put(node, Math.min(2, degree));
        }
        return roots.stream()
                .mapToInt(root -> degrees.getOrDefault(root, 0))
                .max()
                .orElse(0);
    }

    /** Whether a prior is conjugate to a normal likelihood: normal or flat, and perhaps truncated. */
    static boolean isConjugate(Prior prior) {
        return prior instanceof Prior.Normal || prior instanceof Prior.Flat;
    }

    /** The precision of a prior that {@link #isConjugate}, which is zero for a flat one. */
    public static double priorPrecision(Prior prior) {
        return prior instanceof Prior.Normal normal ? 1 / (normal.sd() * normal.sd()) : 0;
    }
}
