package org.dsembench.samplers.compile.filter.step;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.factor.SeenInterval;
import org.dsembench.samplers.compile.filter.step.StateMoments.Moment;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.NormalInterval;
import org.dsembench.samplers.compile.layout.PanelData;

/**
 * One occasion of the Kalman filter (equation 2.6) on symbolic scalars, with the smallest state that will do.
 *
 * <p>Indicators are taken one at a time, so no matrix is inverted. An indicator that is never missing is data, not
 * state. Several indicators of one state are collapsed onto it first.
 *
 * <p>A {@code regime} says which equations hold, as in {@link Dynamics}. A {@code shift} is the occasion's offset from
 * the loop's current row.
 */
public final class FilterStep {
    /**
     * The number of variances that are multiplied before the product's exponent is split off. Each may then lie between
     * 1e-77 and 1e77.
     */
    public static final int VARIANCES_PER_PRODUCT = 4;

    /**
     * A sum of squares is raised by 32 units in its last place. Where σ is tiny the steps cancel that sum to its last
     * bits, and rounding could leave a negative remainder, which would look like a very good fit.
     */
    private static final double ROUNDING_MARGIN = 1 + 0x1p-47;

    private final Map<Moment, Node> carried;

    private Node deviance;

    private final List<Node> variances = new ArrayList<>();

    private Node constant;

    private final Map<Integer, Node> latentResponses = new LinkedHashMap<>();

    private final Dynamics dynamics;
    private final Formulas formulas;
    private final PanelData panel;
    private final Graph graph;
    private final StateMoments moments;
    private final int shift;
    private final boolean masked;

    /** An indicator on which nothing depends, and which loads on a single latent variable. */
    private record Item(int indicator, Node intercept, Node loading, Node variance, boolean invariant) {}

    /** The key that groups items which are missing together and have the same variance. */
    private record MaskAndVariance(Node observed, Node variance) {}

    public FilterStep(Dynamics dynamics, int regime, int shift, Map<Moment, Node> start) {
        this(dynamics, regime, shift, start, dynamics.formulas().panel().hasGaps());
    }

    /** Creates a step of the last regime for participants without gaps. */
    public static FilterStep complete(Dynamics dynamics, int shift, Map<Moment, Node> start) {
        return new FilterStep(dynamics, dynamics.lastRegime(), shift, start, false);
    }

    private FilterStep(Dynamics dynamics, int regime, int shift, Map<Moment, Node> start, boolean masked) {
        this.masked = masked;
        this.dynamics = dynamics;
        this.formulas = dynamics.formulas();
        this.panel = formulas.panel();
        this.graph = formulas.graph();
        this.shift = shift;
        moments = new StateMoments(graph, start);
        deviance = graph.zero();
        constant = graph.zero();
        Map<LaggedVariable, List<Factor>> byParent = new LinkedHashMap<>();
        List<Factor> separate = new ArrayList<>();
        List<Factor> limited = new ArrayList<>();
        for (Factor factor : order(dynamics, dynamics.factors(regime, shift)).orElseThrow()) {
            Set<LaggedVariable> parents =
                    withDataInConstant(factor.mean()).terms().keySet();
            if (!dynamics.isLeaf(factor.variable())) {
                predictAndUpdate(factor);
            } else if (formulas.isLimited(factor.variable())) {
                limited.add(factor);
            } else if (parents.size() == 1 && !factor.isExact()) {
                byParent.computeIfAbsent(parents.iterator().next(), unused -> new ArrayList<>())
                        .add(factor);
            } else {
                separate.add(factor);
            }
        }
        separate.forEach(this::predictAndUpdate);
        byParent.forEach(this::collapse);
        // Limited responses come last, since the better a latent response is predicted, the less its normal score
        // depends on the other unknowns.
        limited.forEach(this::predictAndUpdate);
        carried = moments.carry(cell -> cell.lag() <= dynamics.maximumLag(cell.variable()));
    }

    /** The moments that the next occasion starts from. */
    public Map<Moment, Node> carried() {
        return carried;
    }

    /**
     * The occasion's part of −2 log L, without the logarithms of {@link #variances} and without the {@link #constant}.
     */
    public Node deviance() {
        return deviance;
    }

    /** The variances of the one-step prediction errors. */
    public List<Node> variances() {
        return variances;
    }

    /** The part of −2 log L, over all occasions, that the data's sums give and the steps therefore leave out. */
    public Node constant() {
        return constant;
    }

    /** The latent response of each ordinal, binary or censored variable. */
    public Map<Integer, Node> latentResponses() {
        return latentResponses;
    }

    /**
     * Sorts the factors so that each follows its parents, with latent variables as early as possible. The result is
     * empty if they form a cycle.
     */
    public static Optional<List<Factor>> order(Dynamics dynamics, List<Factor> factors) {
        List<Factor> waiting = new ArrayList<>(factors);
        waiting.sort(Comparator.comparing(factor -> dynamics.formulas().indicator(factor.variable()) >= 0));
        List<Factor> ordered = new ArrayList<>();
        while (!waiting.isEmpty()) {
            Optional<Factor> next = waiting.stream()
                    .filter(f ->
                            waiting.stream().noneMatch(other -> f.mean().terms().containsKey(other.cell())))
                    .findFirst();
            if (next.isEmpty()) {
                return Optional.empty();
            }
            ordered.add(next.get());
            waiting.remove(next.get());
        }
        return Optional.of(ordered);
    }

    /**
     * One where the step treats an indicator as observed, and zero elsewhere. If the data have no gaps, a shorter
     * series counts as observed after its end too, so that its covariance still converges. The caller gives those
     * occasions no weight.
     */
    private Node observed(int indicator) {
        return masked ? panel.observed(indicator, shift) : graph.one();
    }

    private boolean isData(int variable) {
        int indicator = formulas.indicator(variable);
        return indicator >= 0 && !panel.hasGaps(indicator) && !formulas.isLimited(variable);
    }

    /**
     * Moves the variables that are never missing into a form's constant, which leaves only uncertain ones as its terms.
     */
    private Affine<Node> withDataInConstant(Affine<Node> form) {
        Affine<Node> result = form;
        for (LaggedVariable cell : form.terms().keySet()) {
            if (isData(cell.variable())) {
                Node response = panel.response(formulas.indicator(cell.variable()), shift - cell.lag());
                result = result.without(cell).plus(form.coefficient(cell), Affine.of(response));
            }
        }
        return result;
    }

    private void predictAndUpdate(Factor factor) {
        LaggedVariable cell = factor.cell();
        moments.add(cell, withDataInConstant(factor.mean()), factor.variance());
        int indicator = formulas.indicator(factor.variable());
        if (indicator < 0) {
            return;
        }
        Node observed = observed(indicator);
        Node variance =
                observed.times(moments.covariance(cell, cell)).plus(graph.one().minus(observed));
        Node precision = observed.over(variance);
        Node innovation = panel.response(indicator, shift).minus(moments.mean(cell));
        if (formulas.isLimited(factor.variable())) {
            innovation = limitedInnovation(cell, innovation, variance);
        } else {
            deviance = deviance.plus(innovation.square().times(precision));
            variances.add(variance);
        }
        moments.update(cell, precision, innovation, precision);
        if (isData(factor.variable()) || dynamics.isLeaf(factor.variable())) {
            moments.forget(cell);
        }
    }

    /**
     * Computes the innovation of an ordinal, binary or censored response, by the GHK recursion. A latent response that
     * is predicted as N(m, F) and seen in an interval is put at the quantile Φ(w) of that distribution within the
     * interval. The density of the response and the score w is the interval's mass times φ(w). An exact response adds
     * its normal density, as any other does.
     */
    private Node limitedInnovation(LaggedVariable cell, Node ifExact, Node variance) {
        SeenInterval seen = SeenInterval.of(formulas, cell.variable(), shift);
        Node sd = variance.sqrt();
        Node normalScore = formulas.score(cell.variable(), shift);
        NormalInterval interval = seen.standardised(moments.mean(cell), sd);
        deviance = deviance.plus(seen.bounded()
                .times(normalScore.square().plus(interval.logMass().times(-2))));
        if (!seen.exact().is(0)) {
            deviance = deviance.plus(seen.exact().times(ifExact.square().over(variance)));
            variances.add(seen.exact().times(variance).plus(graph.one().minus(seen.exact())));
        }
        Node innovation = seen.bounded()
                .times(sd)
                .times(interval.quantile(normalScore))
                .plus(seen.exact().times(ifExact));
        latentResponses.put(cell.variable(), moments.mean(cell).plus(innovation));
        return innovation;
    }

    /**
     * The update in information form (Jungbacker and Koopman 2015). With residuals r around the parent's mean a,
     * h = Σλ²/σ², b = Σλr/σ² and f = 1 + hp, the items add Σ(r²/σ² + log σ²) − b²p/f + log f to the deviance.
     */
    private void collapse(LaggedVariable parent, List<Factor> factors) {
        if (factors.size() == 1) {
            predictAndUpdate(factors.get(0));
            return;
        }
        List<Item> items = factors.stream().map(f -> item(f, parent)).toList();
        boolean invariant = items.stream().allMatch(Item::invariant);
        Node a = moments.mean(parent);
        Node h = invariant
                ? maskedSum(items, item -> item.loading().square().over(item.variance()))
                : information(items);
        Node b0 = invariant ? likelihoodScoreAtZero(items) : likelihoodScore(items, a);
        Node b = invariant ? b0.minus(h.times(a)) : b0;
        Node f = moments.covariance(parent, parent).times(h).plus(1);
        Node gain = moments.covariance(parent, parent).over(f);
        moments.update(parent, f.reciprocal(), b, h.over(f));
        variances.add(f);
        if (invariant) {
            // Here Σr²/σ² at a = 0 is part of the constant. With b₀ the value of b at a = 0, the updated mean is
            // m = (a + pb₀)/f, and the rest of the sum of squares is −(b₀m + ab/f). In this form no terms of size ha²
            // cancel, which matters where a is far from the data, as a stationary mean is near a unit root.
            Node updated = gain.times(b0).plus(a.over(f));
            moments.setMean(parent, updated);
            deviance = deviance.minus(b0.times(updated).plus(a.over(f).times(b)));
        } else {
            deviance = deviance.minus(b.times(gain.times(b)));
        }
    }

    private Item item(Factor factor, LaggedVariable parent) {
        Affine<Node> mean = withDataInConstant(factor.mean());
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

    private Node maskedSum(List<Item> items, Function<Item, Node> term) {
        Map<Node, Node> byMask = new LinkedHashMap<>();
        items.forEach(item -> byMask.merge(observed(item.indicator()), term.apply(item), Node::plus));
        return byMask.entrySet().stream()
                .map(entry -> entry.getKey().times(entry.getValue()))
                .reduce(graph.zero(), Node::plus);
    }

    /** Returns b = Σλr/σ² at a = 0, and adds Σ(r²/σ² + log σ²) over all occasions to the constant. */
    private Node likelihoodScoreAtZero(List<Item> items) {
        Node score = maskedSum(
                items,
                item -> item.loading()
                        .over(item.variance())
                        .times(item.intercept())
                        .negate());
        for (Item item : items) {
            int u = item.indicator();
            score = score.plus(item.loading().over(item.variance()).times(panel.response(u, shift)));
            Node count =
                    panel.total("count " + u, (person, t) -> panel.responses().isObserved(person, t, u) ? 1 : 0);
            Node squares = panel.total(
                    "squares " + u, (person, t) -> Math.pow(panel.responses().centred(person, t, u), 2));

            Node sum = squares.plus(count.times(item.intercept().square())).times(ROUNDING_MARGIN);
            constant = constant.plus(sum.over(item.variance()))
                    .plus(count.times(item.variance().log()));
        }
        return score;
    }

    private Node information(List<Item> items) {
        return weightedSum(items, item -> item.loading().square());
    }

    /** Returns b = Σλr/σ² for residuals around the mean a, and adds Σ(r²/σ² + log σ²) to the deviance. */
    private Node likelihoodScore(List<Item> items, Node a) {
        Function<Item, Node> residual = item -> panel.response(item.indicator(), shift)
                .minus(item.intercept().plus(item.loading().times(a)));
        Node squares = weightedSum(items, item -> residual.apply(item).square());
        deviance = deviance.plus(squares.times(ROUNDING_MARGIN))
                .plus(maskedSum(items, item -> item.variance().log()));
        return weightedSum(items, item -> item.loading().times(residual.apply(item)));
    }

    /** The sum over observed items of a term over the item's variance. */
    private Node weightedSum(List<Item> items, Function<Item, Node> term) {
        Map<MaskAndVariance, Node> byMaskAndVariance = new LinkedHashMap<>();
        for (Item item : items) {
            byMaskAndVariance.merge(
                    new MaskAndVariance(observed(item.indicator()), item.variance()), term.apply(item), Node::plus);
        }
        return byMaskAndVariance.entrySet().stream()
                .map(entry -> entry.getKey()
                        .observed()
                        .over(entry.getKey().variance())
                        .times(entry.getValue()))
                .reduce(graph.zero(), Node::plus);
    }
}
