package org.dsembench.samplers.compile.filter;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntFunction;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.filter.shortcut.MultiStepTransition;
import org.dsembench.samplers.compile.filter.step.Step;
import org.dsembench.samplers.compile.filter.step.Tape;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.compile.layout.SeriesRows;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.jspecify.annotations.Nullable;

/**
 * The choice of the rows that a {@link FilterPass} goes through.
 *
 * @param tape the moments of the state that the filter carries from one row to the next
 * @param packed the occasions to visit, or null if the filter visits every occasion of the time grid
 * @param leftovers whether cross-products cover some responses, so that their rows serve only to fix the state
 */
record FilterPlan(Tape tape, @Nullable SeriesRows packed, boolean leftovers) {
    /** The plan for a filter that takes every response. It jumps over empty occasions if most are empty. */
    static FilterPlan forEveryResponse(Dynamics dynamics, PersonStage stage) {
        PanelData panel = dynamics.formulas().panel();
        Tape tape = new Tape(dynamics, stage, Step.Form.COVARIANCES);
        if (panel.hasGaps() && emptyOccasion(dynamics, tape).isPresent()) {
            SeriesRows rows = new SeriesRows(
                    panel.data(), dynamics.openingLength(), person -> new BitSet(), Integer.MAX_VALUE, true);
            if (rows.jumps()) {
                return new FilterPlan(tape, rows, false);
            }
        }
        return new FilterPlan(tape, null, false);
    }

    /** The plan for a filter that visits every occasion, and holds its state as regressions. */
    static FilterPlan inRegressions(Dynamics dynamics, PersonStage stage) {
        return new FilterPlan(new Tape(dynamics, stage, Step.Form.REGRESSIONS), null, false);
    }

    /** The plan for the occasions that cross-products do not cover. It is empty if they cover all. */
    static Optional<FilterPlan> forLeftovers(Dynamics dynamics, PersonStage stage, IntFunction<BitSet> covered) {
        PanelData panel = dynamics.formulas().panel();
        int window = Math.max(dynamics.maximumLag(), longestCovariateLag(dynamics));
        SeriesRows rows = new SeriesRows(panel.data(), dynamics.openingLength(), covered, window, false);
        if (rows.count() == 0) {
            return Optional.empty();
        }
        Tape tape = new Tape(dynamics, stage, Step.Form.COVARIANCES);
        if (emptyOccasion(dynamics, tape).isPresent()) {
            rows = new SeriesRows(panel.data(), dynamics.openingLength(), covered, window, true);
        }
        return Optional.of(new FilterPlan(tape, rows, true));
    }

    /**
     * The transition over one occasion without responses, which a jump repeats. It is empty if the model rules out jumps,
     * because the transition changes with time or reads a lagged covariate.
     */
    static Optional<MultiStepTransition> emptyOccasion(Dynamics dynamics, Tape tape) {
        return dynamics.formulas().model().timeEffects().isEmpty() && longestCovariateLag(dynamics) == 0
                ? MultiStepTransition.of(dynamics, dynamics.lastRegime(), tape.cells())
                : Optional.empty();
    }

    private static int longestCovariateLag(Dynamics dynamics) {
        PanelData panel = dynamics.formulas().panel();
        return dynamics.slots().stream()
                .filter(slot -> slot.isSlotOf(panel.series()))
                .mapToInt(panel::lag)
                .max()
                .orElse(0);
    }
}
