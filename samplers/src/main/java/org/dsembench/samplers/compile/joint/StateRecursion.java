package org.dsembench.samplers.compile.joint;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.SampledCells;
import org.dsembench.samplers.compile.factor.SeenInterval;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.layout.MovingRegions;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.compile.layout.SeriesTable;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.dsembench.samplers.compile.recursion.Recursion;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Point;

/**
 * What the densities with a coordinate for each latent state have in common.
 *
 * <p>A missing response drops its factor. Only one that other variables depend on is sampled, like a state. Likewise an
 * ordinal, binary or censored response has its probit or Tobit density, and its latent response is sampled only where
 * it must be.
 */
public abstract class StateRecursion implements Recursion {
    /** The number of groups whose coefficients are computed in one call. */
    private static final int BLOCK = 8;

    final Formulas formulas;
    final PanelData panel;
    final Dynamics dynamics;
    final PersonStage stage;
    final Region states;
    final Region stateGradient;
    final SampledCells cells;
    final List<Integer> regimes;
    private final SeriesTable series;
    private final Node sum;
    private final Map<Node, Node> squaresByVariance = new LinkedHashMap<>();

    StateRecursion(Formulas formulas) {
        this.formulas = formulas;
        panel = formulas.panel();
        series = SeriesTable.ofAllOccasions(panel);
        dynamics = Dynamics.withoutExactEquations(formulas);
        stage = new PersonStage(formulas, 1);
        states = formulas.graph().region();
        stateGradient = formulas.graph().region();
        List<Integer> sampled = dynamics.variables().stream()
                .filter(v -> formulas.indicator(v) < 0
                        || (!dynamics.isLeaf(v) && (formulas.isLimited(v) || panel.hasGaps(formulas.indicator(v)))))
                .toList();
        cells = new SampledCells(formulas, states, sampled);
        regimes = dynamics.regimeByOccasion();
        sum = stage.sum();
    }

    /** Whether a variable's coordinates are its standardised innovations, and not its values. */
    boolean isStandardised(int variable) {
        return false;
    }

    /** Makes a program add up a factor's log density, and seeds its derivative. */
    void addDensity(Factor factor, Node residual, int shift, KernelProgram program, Map<Node, Node> seeds) {
        Node weight = dynamics.isLeaf(factor.variable())
                ? panel.observed(formulas.indicator(factor.variable()), shift)
                : panel.inSeries(shift);
        if (dynamics.isLeaf(factor.variable()) && formulas.isLimited(factor.variable())) {
            // Where an interval is seen the panel's response is zero, so the residual is minus the mean.
            SeenInterval seen = SeenInterval.of(formulas, factor.variable(), shift);
            addTerm(
                    seen.bounded()
                            .times(seen.standardised(
                                            residual.negate(), factor.variance().sqrt())
                                    .logMass()),
                    program,
                    seeds);
            weight = seen.exact();
        }
        if (formulas.isTimeInvariant(factor.variance())) {
            // The loop only sums the squares. They are divided by the variance, and that is differentiated, after the
            // loop.
            Node r = stage.hoist(List.of(residual)).get(0);
            Node squares = squaresByVariance.computeIfAbsent(factor.variance(), unused -> stage.accumulator(0));
            program.add(squares, weight.times(r).times(r));
            Node negativePrecision = stage.hoist(
                            List.of(factor.variance().reciprocal().negate()))
                    .get(0);
            seeds.merge(r, weight.times(r).times(negativePrecision), Node::plus);
        } else {
            Node deviance = residual.square()
                    .over(factor.variance())
                    .plus(factor.variance().log());
            addTerm(weight.times(deviance).times(-0.5), program, seeds);
        }
    }

    /** Makes a program add up a term of the log density, and seeds its derivative. */
    void addTerm(Node logDensity, KernelProgram program, Map<Node, Node> seeds) {
        Node term = stage.hoist(List.of(logDensity)).get(0);
        program.add(sum, term);
        seeds.merge(term, formulas.graph().one(), Node::plus);
    }

    /** The regions that a loop over time moves. */
    MovingRegions movingRegions(Layout layout) {
        return new MovingRegions(series)
                .addRows(states, cells.rowSize())
                .addRows(stateGradient, cells.rowSize())
                .add(formulas.timeDeviates(), 0, layout.timeStride())
                .add(stage.timeGradient(), 0, layout.timeStride() * Lanes.WIDTH);
    }

    @Override
    public PersonStage stage() {
        return stage;
    }

    @Override
    public SeriesTable series() {
        return series;
    }

    @Override
    public Node objective() {
        Node deviance = formulas.graph().zero();
        for (Map.Entry<Node, Node> entry : squaresByVariance.entrySet()) {
            deviance = deviance.plus(entry.getValue().over(entry.getKey()));
        }
        for (Map.Entry<Factor, Set<Integer>> entry : dynamics.distinctFactors().entrySet()) {
            Factor factor = entry.getKey();
            if (!isStandardised(factor.variable()) && formulas.isTimeInvariant(factor.variance())) {
                int variable = factor.variable();
                Node count = panel.total(factor, (person, t) -> {
                    boolean counts = dynamics.isLeaf(variable)
                            ? panel.responses().isExact(person, t, formulas.indicator(variable))
                            : t < panel.data().length(person);
                    return counts && entry.getValue().contains(regimes.get(t)) ? 1 : 0;
                });
                deviance = deviance.plus(count.times(factor.variance().log()));
            }
        }
        return deviance.times(-0.5).plus(sum);
    }

    @Override
    public int steps(int group) {
        return series.bands().length(group, 1);
    }

    @Override
    public int blockSize() {
        return BLOCK;
    }

    @Override
    public long stateSize() {
        return series.bands().rowsBefore(panel.groups()) * cells.rowSize();
    }

    @Override
    public void markStates(Layout layout, BitSet active) {
        forEachState(layout, (variable, person, t, coordinate) -> active.set(coordinate));
    }

    @Override
    public void setStates(Layout layout, Point point, double[] position) {
        Evaluator evaluator = new Evaluator(formulas.model(), layout.data(), point);
        InitialInnovations innovations = new InitialInnovations(formulas.model(), layout.data(), point);
        forEachState(layout, (variable, lane, t, coordinate) -> {
            int person = layout.lanes().person(lane);
            double value = isStandardised(variable)
                    ? innovations.at(variable, person, t)
                    : point.states()[variable][person * regimes.size() + t];
            int indicator = formulas.indicator(variable);
            if (indicator >= 0) {
                Expression between = formulas.model().variables().get(variable).between();
                value += evaluator.value(between, person, t) - panel.responses().centre(lane, indicator);
            }
            if (!Double.isNaN(value) && !formulas.isLimited(variable)) {
                position[coordinate] = value;
            }
        });
    }

    private interface StateVisitor {
        void visit(int variable, int lane, int occasion, int coordinate);
    }

    private void forEachState(Layout layout, StateVisitor visitor) {
        dynamics.forEachUnknownCell((variable, lane, t) -> {
            int slot = cells.variables().indexOf(variable);
            if (slot >= 0) {
                int row = (int) series.bands().rowsBefore(lane / Lanes.WIDTH) + t;
                int index = row * cells.rowSize() + slot * Lanes.WIDTH + lane % Lanes.WIDTH;
                visitor.visit(variable, lane, t, layout.stateBase() + index);
            }
        });
    }
}
