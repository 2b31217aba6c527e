package org.dsembench.samplers.compile.filter;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.filter.shortcut.Autocovariances;
import org.dsembench.samplers.compile.filter.step.FilterStep;
import org.dsembench.samplers.compile.filter.step.StateMoments.Moment;
import org.dsembench.samplers.compile.filter.step.StepPrograms;
import org.dsembench.samplers.compile.filter.step.StepPrograms.Outcome;
import org.dsembench.samplers.compile.filter.step.Tape;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.jvm.LoopInvariants;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.compile.layout.SeriesTable;
import org.dsembench.samplers.compile.layout.Stretch;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.jspecify.annotations.Nullable;

/**
 * The filter once its covariance has converged. The gains are then computed once, and only the means go on through
 * time. The gradient is that of exactly this computation.
 *
 * @param groups the groups that can reach the steady state, since nobody in them has a gap
 * @param converged points at the tape's row that holds the converged covariance
 * @param gains holds what is computed from that row
 * @param remaining holds the number of occasions left, and the number gone by
 * @param change counts, by lane, the groups whose covariance still changed in the latest step
 * @param steps the occasions in one pass of {@code forward} and {@code reverse}
 * @param check fills {@code change}
 * @param entry computes the gains, and the log-determinants of all the occasions left
 * @param reverseEntry takes the gains' adjoints back to the converged covariance
 * @param autocovariances the shortcut for long series, or null if none is long enough
 */
record SteadyState(
        BitSet groups,
        Region converged,
        Region gains,
        Region remaining,
        Region change,
        int steps,
        Kernel check,
        Kernel entry,
        Kernel forward,
        Kernel reverse,
        Kernel reverseEntry,
        @Nullable Autocovariances autocovariances) {

    /**
     * The covariance has converged when its relative change in one step is below this. The likelihood's error is then
     * well under 1e-9.
     */
    private static final double TOLERANCE = 1e-11;

    /** The steady state's kernels are worth compiling if the groups without gaps hold at least one row in this many. */
    private static final int ROWS_PER_COMPLETE_ROW = 4;

    /**
     * Compiles the steady state. It is empty if the covariance depends on time, because coefficients vary or most
     * participants have gaps.
     */
    static Optional<SteadyState> of(Dynamics dynamics, SeriesTable series, Tape tape, PersonStage stage) {
        Formulas formulas = dynamics.formulas();
        PanelData panel = formulas.panel();
        Node sum = stage.sum();
        Graph graph = formulas.graph();
        Region converged = graph.region();
        FilterStep step = FilterStep.steady(dynamics, 0, tape.row(converged));
        boolean invariant = Stream.concat(
                        step.variances().stream(),
                        tape.stores(step.carried(), moment -> !moment.isMean()).values().stream())
                .allMatch(node -> node.readsOnly(formulas.timeInvariant() | converged.bit()));
        BitSet groups = panel.completeGroups();
        long rows = groups.stream().mapToLong(series.bands()::rowsInMemory).sum();
        if (!invariant || ROWS_PER_COMPLETE_ROW * rows < series.bands().rowsBefore(panel.groups())) {
            return Optional.empty();
        }
        Region gains = graph.region();
        Region remaining = graph.broadcastRegion();
        Region change = graph.region();
        LoopInvariants hoist =
                new LoopInvariants(gains, converged.bit(), stage.coefficients().bit());
        UnaryOperator<List<Node>> hoistBoth = roots -> hoist.rewrite(stage.hoist(roots));
        Outcome one = unrolled(dynamics, tape, converged, 1).rewrite(hoistBoth);
        int steps =
                Stretch.unrollFor(2 * Graph.reachable(List.of(one.deviance())).size());
        Outcome outcome = unrolled(dynamics, tape, converged, steps).rewrite(hoistBoth);
        StepPrograms loop = StepPrograms.of(
                outcome,
                outcome,
                sum,
                tape,
                stage,
                slot -> hoist.owns(slot) ? hoist.adjoint(slot, stage.accumulators()) : null);
        List<Node> means = tape.moments().stream()
                .filter(Moment::isMean)
                .map(moment -> tape.slot(moment, 0))
                .toList();
        Optional<Autocovariances> autocovariances = Autocovariances.of(
                series,
                groups,
                stage,
                means,
                new Outcome(step.deviance(), tape.stores(step.carried(), Moment::isMean)),
                formulas.timeInvariant() | converged.bit(),
                hoistBoth,
                slot -> hoist.owns(slot)
                        ? hoist.adjoint(slot, stage.accumulators())
                        : slot.isSlotOf(tape.region()) ? tape.adjoint(slot) : null);
        Map<Node, Node> seeds = hoist.seeds();
        Kernel forward = loop.forward().compile();
        Kernel reverse = loop.reverse().rewrite(hoistBoth).compile();

        Node logDeterminant = stage.hoist(step.variances()).stream()
                .map(Node::log)
                .reduce(graph.zero(), Node::plus)
                .times(
                        panel.inSeries(0).isConstant()
                                ? remaining.at(0)
                                : remainingInLane(panel, stage, remaining.at(1)));
        KernelProgram entry = new KernelProgram(graph).add(sum, logDeterminant);
        hoist.fill(entry);
        seeds.merge(logDeterminant, graph.one(), Node::plus);
        KernelProgram reverseEntry = new KernelProgram(graph);
        stage.differentiate(reverseEntry, seeds, slot -> slot.isSlotOf(converged) ? graph.zero() : null)
                .forEach((slot, adjoint) -> reverseEntry.store(tape.adjoint(slot), adjoint));
        return Optional.of(new SteadyState(
                groups,
                converged,
                gains,
                remaining,
                change,
                steps,
                check(graph, tape, change),
                entry.compile(),
                forward,
                reverse,
                reverseEntry.rewrite(stage::hoist).compile(),
                autocovariances.orElse(null)));
    }

    Stream<Kernel> kernels() {
        return Stream.concat(
                Stream.of(check, entry, forward, reverse, reverseEntry),
                autocovariances == null ? Stream.empty() : autocovariances.kernels());
    }

    /** The number of occasions that remain in each lane's own series. */
    private static Node remainingInLane(PanelData panel, PersonStage stage, Node elapsed) {
        Node length = stage.hoist(List.of(panel.personColumn("length", panel.data()::length)))
                .get(0);
        return elapsed.select(length, length.minus(elapsed), elapsed.graph().zero());
    }

    private static Outcome unrolled(Dynamics dynamics, Tape tape, Region converged, int steps) {
        Map<Moment, Node> state = tape.row(converged);
        Graph graph = dynamics.formulas().graph();
        Node deviance = graph.zero();
        for (int shift = 0; shift < steps; shift++) {
            FilterStep step = FilterStep.steady(dynamics, shift, state);
            deviance = deviance.plus(
                    step.deviance().times(dynamics.formulas().panel().inSeries(shift)));
            state.replaceAll(
                    (moment, old) -> moment.isMean() ? step.carried().getOrDefault(moment, graph.zero()) : old);
        }
        return new Outcome(deviance, tape.stores(state, Moment::isMean));
    }

    /** Compares each variance with its previous value, and each covariance on the scale of its two variances. */
    private static Kernel check(Graph graph, Tape tape, Region change) {
        Node changed = graph.zero();
        for (Moment moment : tape.moments()) {
            LaggedVariable column = moment.column();
            if (column != null) {
                Node size = tape.slot(Moment.between(moment.row(), moment.row()), 0)
                        .times(tape.slot(Moment.between(column, column), 0));
                Node excess = tape.slot(moment, 0)
                        .minus(tape.slot(moment, -1))
                        .square()
                        .plus(size.times(-TOLERANCE * TOLERANCE));
                changed = excess.select(graph.constant(Double.MIN_NORMAL), changed, graph.one());
            }
        }
        return new KernelProgram(graph).add(change.allocate(), changed).compile();
    }
}
