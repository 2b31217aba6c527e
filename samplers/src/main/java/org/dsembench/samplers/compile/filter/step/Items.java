package org.dsembench.samplers.compile.filter.step;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.layout.PanelData;

/**
 * The indicators of one latent variable on one occasion, and the sums over those observed by which {@link FilterStep}
 * collapses them. An item has the loading λ, the error variance σ² and the residual r.
 */
final class Items {
    /**
     * A sum of squares is raised by 32 units in its last place. Where σ is tiny the steps cancel that sum to its last
     * bits, and rounding could leave a negative remainder, which would look like a very good fit.
     */
    private static final double ROUNDING_MARGIN = 1 + 0x1p-47;

    private final Dynamics dynamics;
    private final Formulas formulas;
    private final PanelData panel;
    private final Graph graph;
    private final int shift;
    private final IntFunction<Node> observed;
    private final List<Item> items;

    /** An indicator on which nothing depends, and which loads on a single latent variable. */
    private record Item(int indicator, Node intercept, Node loading, Node variance, boolean invariant) {}

    /** The key that groups items which are missing together and have the same variance. */
    private record MaskAndVariance(Node observed, Node variance) {}

    /**
     * Gathers the items of a parent.
     *
     * @param observed one where an indicator is observed, and zero elsewhere
     * @param withDataInConstant leaves the parent as the only term of a factor's mean
     */
    Items(
            Dynamics dynamics,
            int shift,
            IntFunction<Node> observed,
            LaggedVariable parent,
            List<Factor> factors,
            UnaryOperator<Affine<Node>> withDataInConstant) {
        this.dynamics = dynamics;
        this.shift = shift;
        this.observed = observed;
        formulas = dynamics.formulas();
        panel = formulas.panel();
        graph = formulas.graph();
        items = factors.stream()
                .map(factor -> item(factor, parent, withDataInConstant.apply(factor.mean())))
                .toList();
    }

    /** Whether every item's equation is the same on all occasions. */
    boolean areInvariant() {
        return items.stream().allMatch(Item::invariant);
    }

    /** Whether, in the data, some item is nearly a linear function of the first. */
    boolean areNearlyCollinear() {
        int first = items.get(0).indicator();
        return items.stream().skip(1).anyMatch(item -> panel.responses().areNearlyCollinear(first, item.indicator()));
    }

    /** Σλ²/σ², in the form that is shorter for invariant items or in that for others. */
    Node information(boolean invariant) {
        return invariant
                ? maskedSum(item -> item.loading().square().over(item.variance()))
                : weightedSum(item -> item.loading().square());
    }

    /** Σλr/σ², for residuals around a mean of the parent. */
    Node likelihoodScore(Node mean) {
        return weightedSum(item -> item.loading().times(residual(item, mean)));
    }

    /** Σ(r²/σ² + log σ²), for residuals around a mean of the parent. */
    Node squares(Node mean) {
        return weightedSum(item -> residual(item, mean).square())
                .times(ROUNDING_MARGIN)
                .plus(maskedSum(item -> item.variance().log()));
    }

    private Node residual(Item item, Node mean) {
        return panel.response(item.indicator(), shift)
                .minus(item.intercept().plus(item.loading().times(mean)));
    }

    private Item item(Factor factor, LaggedVariable parent, Affine<Node> mean) {
        Node loading = mean.coefficient(parent);
        boolean invariant =
                Stream.of(mean.constant(), loading, factor.variance()).allMatch(formulas::isTimeInvariant)
                        && isAlikeInAllRegimes(factor, parent);
        return new Item(formulas.indicator(factor.variable()), mean.constant(), loading, factor.variance(), invariant);
    }

    /** Whether the item is collapsed with the same others on every occasion, as sums over all occasions need. */
    private boolean isAlikeInAllRegimes(Factor factor, LaggedVariable parent) {
        Function<Integer, List<Factor>> leaves = regime -> dynamics.factors(regime, 0).stream()
                .filter(f -> dynamics.isLeaf(f.variable())
                        && (f.variable() == factor.variable()
                                || f.mean().terms().containsKey(parent)))
                .toList();
        return dynamics.regimes().stream().map(leaves).distinct().count() == 1;
    }

    private Node maskedSum(Function<Item, Node> term) {
        Map<Node, Node> byMask = new LinkedHashMap<>();
        items.forEach(item -> byMask.merge(observed.apply(item.indicator()), term.apply(item), Node::plus));
        return byMask.entrySet().stream()
                .map(entry -> entry.getKey().times(entry.getValue()))
                .reduce(graph.zero(), Node::plus);
    }

    /** Σλr/σ² around a mean of zero, with the weights of {@link #areInvariant} items moved out of the loop. */
    Node invariantScoreAtZero() {
        Node score = maskedSum(item ->
                item.loading().over(item.variance()).times(item.intercept()).negate());
        for (Item item : items) {
            score = score.plus(item.loading().over(item.variance()).times(panel.response(item.indicator(), shift)));
        }
        return score;
    }

    /** Σ(r²/σ² + log σ²) around a mean of zero, over all occasions, for {@link #areInvariant} items. */
    Node squaresOverAllOccasions() {
        Node total = graph.zero();
        for (Item item : items) {
            int u = item.indicator();
            Node count =
                    panel.total("count " + u, (person, t) -> panel.responses().isObserved(person, t, u) ? 1 : 0);
            Node squares = panel.total(
                    "squares " + u, (person, t) -> Math.pow(panel.responses().centred(person, t, u), 2));
            Node sum = squares.plus(count.times(item.intercept().square())).times(ROUNDING_MARGIN);
            total = total.plus(sum.over(item.variance()))
                    .plus(count.times(item.variance().log()));
        }
        return total;
    }

    /** The sum over observed items of a term over the item's variance. */
    private Node weightedSum(Function<Item, Node> term) {
        Map<MaskAndVariance, Node> byMaskAndVariance = new LinkedHashMap<>();
        for (Item item : items) {
            byMaskAndVariance.merge(
                    new MaskAndVariance(observed.apply(item.indicator()), item.variance()),
                    term.apply(item),
                    Node::plus);
        }
        return byMaskAndVariance.entrySet().stream()
                .map(entry -> entry.getKey()
                        .observed()
                        .over(entry.getKey().variance())
                        .times(entry.getValue()))
                .reduce(graph.zero(), Node::plus);
    }
}
