package org.dsembench.samplers.compile.filter.step;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.filter.step.StateMoments.Moment;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.layout.PanelData;

/**
 * One occasion of the filter, with the state held as a chain of regressions: each cell on the cells before it (a
 * Gaussian influence diagram; Shachter and Kenley 1989). No variance is ever subtracted. So this form keeps its digits
 * where a covariance matrix cannot, as when a gap under an explosive transition has left the cells almost perfectly
 * correlated. It takes several times as many operations as a {@link FilterStep}.
 *
 * <p>In the carried state, a cell's mean stands for its intercept, its variance for its residual variance, and a
 * covariance for the slope of its row on its column.
 */
final class RegressionStep implements Step {
    private record Regression(Affine<Node> mean, Node variance) {}

    private final Graph graph;
    private final List<LaggedVariable> chain = new ArrayList<>();
    private final Map<LaggedVariable, Regression> regressions = new HashMap<>();
    private final List<Node> variances = new ArrayList<>();
    private final Map<Moment, Node> carried = new LinkedHashMap<>();
    private Node deviance;

    RegressionStep(Dynamics dynamics, int regime, Map<Moment, Node> start) {
        graph = dynamics.formulas().graph();
        deviance = graph.zero();
        StateMoments state = new StateMoments(graph, start);
        for (LaggedVariable cell :
                state.cells().stream().sorted(Moment.ORDER.reversed()).toList()) {
            Affine<Node> mean = Affine.of(state.mean(cell));
            for (LaggedVariable earlier : chain) {
                mean = mean.plus(state.covariance(cell, earlier), Affine.of(graph, earlier));
            }
            append(cell, mean, state.covariance(cell, cell));
        }
        for (Factor factor :
                FilterStep.order(dynamics, dynamics.factors(regime, 0)).orElseThrow()) {
            apply(dynamics, factor);
        }
        for (LaggedVariable cell : List.copyOf(chain)) {
            if (cell.lag() >= dynamics.maximumLag(cell.variable())) {
                integrateOut(cell);
            }
        }
        List<LaggedVariable> sorted =
                chain.stream().sorted(Moment.ORDER.reversed()).toList();
        sorted.forEach(cell -> move(cell, sorted.indexOf(cell)));
        sorted.forEach(this::carry);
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

    private void apply(Dynamics dynamics, Factor factor) {
        LaggedVariable cell = factor.cell();
        int indicator = dynamics.formulas().indicator(factor.variable());
        if (indicator < 0) {
            append(cell, factor.mean(), factor.variance());
            return;
        }
        PanelData panel = dynamics.formulas().panel();
        Node observed = panel.observed(indicator, 0);
        if (dynamics.isLeaf(factor.variable())) {
            // A missing leaf becomes a standard normal that is seen to be zero, which says nothing of the state.
            append(
                    cell,
                    factor.mean().times(observed),
                    factor.variance().times(observed).plus(graph.one().minus(observed)));
            observe(cell, panel.response(indicator, 0), graph.one());
            integrateOut(cell);
        } else {
            append(cell, factor.mean(), factor.variance());
            observe(cell, panel.response(indicator, 0), observed);
        }
    }

    /** Adds a cell to the end of the chain. A parent that is not in the chain is zero. */
    private void append(LaggedVariable cell, Affine<Node> mean, Node variance) {
        Affine<Node> inChain = mean;
        for (LaggedVariable parent : mean.terms().keySet()) {
            inChain = chain.contains(parent) ? inChain : inChain.without(parent);
        }
        chain.add(cell);
        regressions.put(cell, new Regression(inChain, variance));
    }

    /** At the head of the chain a cell has its marginal distribution, which its response then replaces. */
    private void observe(LaggedVariable cell, Node response, Node observed) {
        move(cell, 0);
        Node missing = graph.one().minus(observed);
        Node mean = regression(cell).mean().constant();
        Node variance = regression(cell).variance();
        Node counted = variance.times(observed).plus(missing);
        deviance = deviance.plus(response.minus(mean).times(observed).square().over(counted));
        variances.add(counted);
        regressions.put(cell, new Regression(Affine.of(response.plus(missing.times(mean))), missing.times(variance)));
    }

    /** Nothing depends on the last cell of the chain, so it can be dropped. */
    private void integrateOut(LaggedVariable cell) {
        move(cell, chain.size() - 1);
        chain.remove(cell);
    }

    private void move(LaggedVariable cell, int place) {
        for (int from = chain.indexOf(cell); from != place; from = chain.indexOf(cell)) {
            swap(from < place ? from : from - 1);
        }
    }

    /**
     * Exchanges two neighbours by Bayes' rule. If x ~ N(m, p) and y ~ N(c + bx, q), then y ~ N(c + bm, F) with
     * F = q + b²p, and x given y is N(mq/F + K(y − c), pq/F) with K = bp/F. Here m and c may depend on earlier cells.
     */
    private void swap(int place) {
        LaggedVariable x = chain.get(place);
        LaggedVariable y = chain.get(place + 1);
        Collections.swap(chain, place, place + 1);
        Node b = regression(y).mean().coefficient(x);
        if (b.is(0)) {
            return;
        }
        Affine<Node> m = regression(x).mean();
        Affine<Node> c = regression(y).mean().without(x);
        Node p = regression(x).variance();
        Node q = regression(y).variance();
        Node f = q.plus(b.times(b.times(p)));
        // Where F is zero, y is known and says nothing of x. Adding one to q and F there leaves x as it is.
        Node known = f.select(graph.constant(Double.MIN_NORMAL), graph.one(), graph.zero())
                .withSlopes();
        Node share = q.plus(known).over(f.plus(known));
        Node gain = b.times(p).over(f.plus(known));
        regressions.put(y, new Regression(c.plus(b, m), f));
        regressions.put(
                x, new Regression(m.times(share).plus(gain, Affine.of(graph, y).minus(c)), p.times(share)));
    }

    private void carry(LaggedVariable cell) {
        Regression regression = regression(cell);
        carried.put(new Moment(cell, null).earlier(), regression.mean().constant());
        carried.put(Moment.between(cell, cell).earlier(), regression.variance());
        regression
                .mean()
                .terms()
                .forEach((parent, slope) ->
                        carried.put(Moment.between(cell, parent).earlier(), slope));
    }

    private Regression regression(LaggedVariable cell) {
        return Objects.requireNonNull(regressions.get(cell));
    }
}
