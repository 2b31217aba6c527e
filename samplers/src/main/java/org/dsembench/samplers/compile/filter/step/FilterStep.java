package org.dsembench.samplers.compile.filter.step;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
public final class FilterStep implements Step {
    /**
     * The number of variances that are multiplied before the product's exponent is split off. Each may then lie between
     * 1e-77 and 1e77.
     */
    public static final int VARIANCES_PER_PRODUCT = 4;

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

    private final Kind kind;

    /** Where a step is used, which decides how far its predicted means can be from the data. */
    private enum Kind {
        /** In the steady state, where no response is missing either. */
        STEADY,
        ORDINARY,
        /** At the start of a series or after a long gap, where the means need the longer formulas that do not cancel. */
        FAR_OUT
    }

    /** Creates a step on the loop's current row. */
    public FilterStep(Dynamics dynamics, int regime, boolean afterLongGap, Map<Moment, Node> start) {
        this(
                dynamics,
                regime,
                0,
                start,
                afterLongGap || regime != dynamics.lastRegime() ? Kind.FAR_OUT : Kind.ORDINARY);
    }

    /** Creates a step of the steady state. */
    public static FilterStep steady(Dynamics dynamics, int shift, Map<Moment, Node> start) {
        return new FilterStep(dynamics, dynamics.lastRegime(), shift, start, Kind.STEADY);
    }

    private FilterStep(Dynamics dynamics, int regime, int shift, Map<Moment, Node> start, Kind kind) {
        this.kind = kind;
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

    @Override
    public Map<Moment, Node> carried() {
        return carried;
    }

    @Override
    public Node deviance() {
        return deviance;
    }

    @Override
    public List<Node> variances() {
        return variances;
    }

    /** The part of −2 log L, over all occasions, that the data's sums give and the steps therefore leave out. */
    public Node constant() {
        return constant;
    }

    @Override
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
        return kind != Kind.STEADY && panel.hasGaps() ? panel.observed(indicator, shift) : graph.one();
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
        Affine<Node> mean = withDataInConstant(factor.mean());
        moments.add(cell, mean, factor.variance());
        int indicator = formulas.indicator(factor.variable());
        if (indicator < 0) {
            return;
        }
        Node observed = observed(indicator);
        Node missing = graph.one().minus(observed);
        Node variance = observed.times(moments.covariance(cell, cell)).plus(missing);
        Node precision = observed.over(variance);
        Node response = panel.response(indicator, shift);
        Node innovation = response.minus(moments.mean(cell));
        if (formulas.isLimited(factor.variable())) {
            innovation = limitedInnovation(cell, innovation, variance);
            response = moments.mean(cell).plus(innovation).times(observed);
        } else {
            deviance = deviance.plus(innovation.square().times(precision));
            variances.add(variance);
        }
        // Two cells have an update in which nothing cancels. The indicator becomes its response. A sole parent x, with
        // y = c + λx + e, keeps the share σ²/F of its mean and its covariances, and its mean gains K(y − c).
        Map<LaggedVariable, Node> shares = new HashMap<>(Map.of(cell, missing));
        Map<LaggedVariable, Node> means = new LinkedHashMap<>();
        means.put(cell, response.plus(missing.times(moments.mean(cell))));
        if (mean.terms().size() == 1) {
            LaggedVariable parent = mean.terms().keySet().iterator().next();
            Node share = factor.variance().times(precision).plus(missing);
            shares.put(parent, share);
            if (kind == Kind.FAR_OUT) {
                Node gain = moments.covariance(cell, parent).times(precision);
                means.put(parent, moments.mean(parent).times(share).plus(gain.times(response.minus(mean.constant()))));
            }
        }
        moments.update(cell, precision, innovation, precision, shares);
        means.forEach(moments::setMean);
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
     * The update in information form (Jungbacker and Koopman 2015). Let the parent have the mean a and the variance p,
     * and let r be the residuals around a. With h = Σλ²/σ², b = Σλr/σ² and f = 1 + hp, the mean gains bp/f, and the
     * deviance gains Σ(r²/σ² + log σ²) − b²p/f + log f.
     *
     * <p>That difference cancels where a is far from the data, or the items are nearly collinear, as under a steep
     * trend. There the new mean is m = (a + pb₀)/f, where b₀ is b at a = 0, and the residuals are taken around m.
     */
    private void collapse(LaggedVariable parent, List<Factor> factors) {
        if (factors.size() == 1) {
            predictAndUpdate(factors.get(0));
            return;
        }
        Items items = new Items(dynamics, shift, this::observed, parent, factors, this::withDataInConstant);
        boolean collinear = items.areNearlyCollinear();
        boolean summed = !collinear && items.areInvariant();
        // With the sum taken in advance, the form that does not cancel costs so little that all but the steady state
        // use it.
        boolean aroundNewMean = summed ? kind != Kind.STEADY : collinear || kind == Kind.FAR_OUT;
        Node a = moments.mean(parent);
        Node h = items.information(summed);
        Node b0 = summed ? items.invariantScoreAtZero() : items.likelihoodScore(graph.zero());
        Node b = summed || aroundNewMean ? b0.minus(h.times(a)) : items.likelihoodScore(a);
        Node f = moments.covariance(parent, parent).times(h).plus(1);
        Node gain = moments.covariance(parent, parent).over(f);
        moments.update(parent, f.reciprocal(), b, h.over(f), Map.of(parent, f.reciprocal()));
        variances.add(f);
        if (aroundNewMean) {
            moments.setMean(parent, gain.times(b0).plus(a.over(f)));
        }
        Node m = moments.mean(parent);
        if (summed) {
            constant = constant.plus(items.squaresOverAllOccasions());
            // The constant has the sum at a = 0. The rest is −(b₀m + ab/f), which equals the shorter −(b₀a + bm).
            deviance = deviance.minus(
                    aroundNewMean
                            ? b0.times(m).plus(a.over(f).times(b))
                            : b0.times(a).plus(b.times(m)));
        } else if (aroundNewMean) {
            deviance = deviance.plus(items.squares(m)).plus(gain.times(b).times(b.over(f)));
        } else {
            deviance = deviance.plus(items.squares(a)).minus(b.times(gain.times(b)));
        }
    }
}
