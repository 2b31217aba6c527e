package org.dsembench.samplers.gibbs.conditional;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.factor.SeenInterval;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.layout.Stretch;
import org.dsembench.samplers.model.Response;

/**
 * The kernels that add up, for each occasion, the deviance that decides a move of one ordinal variable's thresholds.
 *
 * @param collapsed whether the latent responses are integrated out, as they can be if nothing depends on them
 */
public record ThresholdConditional(
        int variable, Response.Ordinal response, boolean collapsed, List<Stretch> stretches) {
    /**
     * Builds a conditional for each variable whose thresholds are estimated, in the order of a sweep. The collapsed
     * ones come last, since they leave their latent responses out of date, and the others may read those.
     *
     * @param totals the kernels add to one of its slots per occasion
     */
    static List<ThresholdConditional> all(SampledStates states, Region totals) {
        List<ThresholdConditional> all = new ArrayList<>();
        for (int v : states.formulas.limited()) {
            if (states.formulas.model().variables().get(v).response() instanceof Response.Ordinal ordinal
                    && ordinal.prior() != null) {
                all.add(new ThresholdConditional(
                        v,
                        ordinal,
                        states.dynamics.isLeaf(v),
                        states.cover(
                                states.dynamics.regimeByOccasion(),
                                (regime, steps) -> program(states, v, regime, steps, totals))));
            }
        }
        all.sort(Comparator.comparing(ThresholdConditional::collapsed));
        return all;
    }

    private static KernelProgram program(SampledStates states, int variable, int regime, int steps, Region totals) {
        Formulas formulas = states.formulas;
        KernelProgram program = new KernelProgram(formulas.graph());
        for (int step = 0; step < steps; step++) {
            int shift = step;
            Node weight = formulas.panel().weight().times(formulas.panel().inSeries(shift));
            Function<LaggedVariable, Node> values = cell -> states.cells.value(cell, shift);
            for (Factor factor : states.dynamics.factors(regime, shift)) {
                if (factor.residual().terms().keySet().stream().anyMatch(cell -> cell.variable() == variable)) {
                    Node deviance = states.dynamics.isLeaf(variable)
                            ? SeenInterval.of(formulas, variable, shift)
                                    .standardised(
                                            factor.mean().value(values),
                                            factor.variance().sqrt())
                                    .logMass()
                                    .times(-2)
                            : factor.residual().value(values).square().over(factor.variance());
                    program.add(totals.at(shift * Lanes.WIDTH), weight.times(deviance));
                }
            }
        }
        return program;
    }
}
