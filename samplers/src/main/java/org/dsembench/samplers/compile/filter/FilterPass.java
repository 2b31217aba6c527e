package org.dsembench.samplers.compile.filter;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.filter.shortcut.Jumps;
import org.dsembench.samplers.compile.filter.step.FilterStep;
import org.dsembench.samplers.compile.filter.step.IdleLanes;
import org.dsembench.samplers.compile.filter.step.StateMoments.Moment;
import org.dsembench.samplers.compile.filter.step.Step;
import org.dsembench.samplers.compile.filter.step.StepKernels;
import org.dsembench.samplers.compile.filter.step.StepPrograms;
import org.dsembench.samplers.compile.filter.step.StepPrograms.Outcome;
import org.dsembench.samplers.compile.filter.step.Tape;
import org.dsembench.samplers.compile.filter.step.VarianceGrowth;
import org.dsembench.samplers.compile.graph.Elementary;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.layout.LaneTable;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.compile.layout.SeriesRows;
import org.dsembench.samplers.compile.layout.SeriesTable;
import org.dsembench.samplers.compile.limited.ScoreRows;
import org.dsembench.samplers.compile.recursion.FilterPath;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.dsembench.samplers.model.Dataset;
import org.jspecify.annotations.Nullable;

/** The kernels of the Kalman filter for each row of the series, and of its reverse pass. A {@link FilterLoop} runs them. */
final class FilterPass {
    private final Dynamics dynamics;
    final Formulas formulas;
    final SeriesTable series;
    private final PanelData panel;
    final PersonStage stage;
    final Tape tape;
    private final Node mantissa;
    private final Node exponent;
    final StepKernels[] stepByRow;
    final @Nullable Jumps jumps;
    final @Nullable Counted counted;
    final @Nullable SteadyState steady;
    final IdleLanes idle;

    final @Nullable ScoreRows scores;

    /** The first row from which only the last regime follows. */
    final int steadyFrom;

    /** A column that is one in the rows that add to the likelihood, and zero in those that only fix the state. */
    record Counted(Region region, LaneTable table) {}

    /** The two properties of a row that decide which kernels serve it. */
    private record RowKind(int regime, boolean afterLongGap) {}

    FilterPass(Dynamics dynamics, PersonStage stage, FilterPlan plan) {
        this.dynamics = dynamics;
        this.stage = stage;
        tape = plan.tape();
        formulas = dynamics.formulas();
        panel = formulas.panel();
        SeriesRows rows = plan.packed();
        series = rows == null ? SeriesTable.ofAllOccasions(panel) : SeriesTable.of(panel, rows);
        mantissa = stage.accumulator(1);
        exponent = stage.accumulator(0);
        List<Integer> regimes = rows == null
                ? dynamics.regimeByOccasion()
                : IntStream.range(0, rows.count())
                        .mapToObj(row -> dynamics.regimeOn(rows.typicalOccasion(row)))
                        .toList();
        jumps = rows != null && rows.jumps()
                ? new Jumps(FilterPlan.emptyOccasion(dynamics, tape).orElseThrow(), stage, series, rows)
                : null;
        counted = rows != null && plan.leftovers()
                ? new Counted(
                        formulas.graph().region(),
                        series.layOut(List.of((person, row) -> rows.isCounted(person, row) ? 1 : 0)))
                : null;
        idle = new IdleLanes(panel.groups(), series.bands()::rowsInMemory, lane -> idleRows(lane, rows));
        scores = formulas.limited().isEmpty() ? null : new ScoreRows(formulas, series, stage.scale());
        BitSet afterLongGap = rowsAfterLongGaps(regimes.size());
        Map<RowKind, StepKernels> steps = new HashMap<>();
        stepByRow = IntStream.range(0, regimes.size())
                .mapToObj(
                        row -> steps.computeIfAbsent(new RowKind(regimes.get(row), afterLongGap.get(row)), this::step))
                .toArray(StepKernels[]::new);
        // With ordinal, binary or censored responses the normal integrals dominate the cost, so the steady state would
        // save next to nothing.
        steady = scores == null && rows == null && tape.form() == Step.Form.COVARIANCES
                ? SteadyState.of(dynamics, series, tape, stage).orElse(null)
                : null;
        int from = regimes.size();
        while (from > 0 && regimes.get(from - 1) == dynamics.lastRegime()) {
            from--;
        }
        steadyFrom = from;
    }

    /**
     * Adds the log determinant to a deviance. It is the logarithm of the product of all steps' prediction variances.
     */
    Node plusLogDeterminant(Node deviance) {
        return deviance.plus(mantissa.log()).plus(exponent.times(Math.log(2)));
    }

    /** The path that the steps of this pass count as. */
    FilterPath path() {
        if (tape.form() == Step.Form.REGRESSIONS) {
            return FilterPath.REGRESSION_STEPS;
        }
        return counted == null ? FilterPath.STEPS : FilterPath.LEFTOVER_STEPS;
    }

    /** Whether a group can reach the steady state. */
    boolean mayConverge(int group) {
        return steady != null && steady.groups().get(group);
    }

    /** The number of elements that the state's moments take for one group. */
    int rowSize() {
        return tape.rowSize();
    }

    Stream<Kernel> kernels() {
        return Stream.of(
                        Arrays.stream(stepByRow).distinct().flatMap(StepKernels::kernels),
                        steady == null ? Stream.<Kernel>empty() : steady.kernels(),
                        jumps == null ? Stream.<Kernel>empty() : jumps.kernels())
                .flatMap(kernels -> kernels);
    }

    /** The rows of a lane that no response follows before the next break or the end. */
    private IntPredicate idleRows(int lane, @Nullable SeriesRows rows) {
        Dataset data = panel.data();
        int person = panel.personIn(lane);
        BitSet answerFollows = new BitSet();
        for (int row = series.bands().rowsInMemory(lane / Lanes.WIDTH) - 1; row >= 0; row--) {
            int occasion = series.occasion(person, row);
            boolean carriesOn = answerFollows.get(row + 1)
                    && data.position(rows == null ? row + 1 : rows.typicalOccasion(row + 1)) > 0;
            answerFollows.set(
                    row, carriesOn || (occasion != SeriesRows.NONE && data.responsesAt(person, occasion) > 0));
        }
        return row -> !answerFollows.get(row);
    }

    /**
     * The rows in which anyone's long gap ends. Their steps are about a tenth slower. If they are most rows, all rows
     * count, which saves compiling the ordinary step.
     */
    private BitSet rowsAfterLongGaps(int rows) {
        BitSet found = new BitSet();
        for (int person = 0; person < panel.data().participants(); person++) {
            for (int row = 0; row < series.bands().rowsInMemory(person / Lanes.WIDTH); row++) {
                int occasion = series.occasion(person, row);
                if (occasion != SeriesRows.NONE && panel.endsLongGap(person, occasion)) {
                    found.set(row);
                }
            }
        }
        if (2 * found.cardinality() > rows) {
            found.set(0, rows);
        }
        return found;
    }

    private StepKernels step(RowKind kind) {
        int regime = kind.regime();
        Node one = formulas.graph().one();
        Map<Moment, Node> start = tape.row(tape.region());
        Step step = tape.form()
                .step(
                        dynamics,
                        regime,
                        kind.afterLongGap(),
                        jumps != null && regime == dynamics.lastRegime() ? jumps.momentsAfterJump(start) : start);
        Node weight = counted != null ? counted.region().at(0) : panel.hasGaps() ? one : panel.inSeries(0);
        Node deviance = step.deviance().times(weight);
        List<Node> variances = step.variances().stream()
                .map(variance -> variance.times(weight).plus(one.minus(weight)))
                .toList();
        Map<Node, Node> stores = tape.stores(step.carried(), moment -> true);
        Node exact = step.variances().stream()
                .map(Node::log)
                .reduce(step.deviance(), Node::plus)
                .times(weight);
        Outcome computed = new Outcome(deviance, stores);
        Function<Node, @Nullable Node> accumulators = slot -> jumps == null ? null : jumps.adjoint(slot);
        StepPrograms programs = scores == null
                ? StepPrograms.of(
                        computed,
                        new Outcome(exact, stores).rewrite(stage::hoist),
                        stage.sum(),
                        tape,
                        stage,
                        accumulators)
                : scores.programs(step, computed, new Outcome(exact, stores), tape, stage, accumulators);
        // To take only one logarithm per participant, the variances are multiplied up, and the product's binary
        // exponent is moved to a sum of its own at every step. If the product overflows even so, the density is NaN.
        Node product = mantissa;
        for (int k = 0; k < variances.size(); k++) {
            product = product.times(variances.get(k));
            if ((k + 1) % FilterStep.VARIANCES_PER_PRODUCT == 0 || k == variances.size() - 1) {
                programs.forward().add(exponent, Elementary.exponent(product));
                product = Elementary.mantissa(product);
            }
        }
        if (kind.afterLongGap() && tape.form() == Step.Form.COVARIANCES && VarianceGrowth.needsCheck(dynamics)) {
            List<Node> fromKnownState =
                    tape.form().step(dynamics, regime, true, Map.of()).variances();
            programs.forward()
                    .add(
                            stage.declined().at(0),
                            VarianceGrowth.isExcessive(formulas.graph(), step.variances(), fromKnownState));
        }
        return new StepKernels(
                programs.forward()
                        .store(mantissa, product)
                        .rewrite(stage::hoist)
                        .compile(),
                programs.reverse().rewrite(stage::hoist).compile());
    }
}
