package org.dsembench.samplers.gibbs.conditional;

import java.util.List;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.layout.Stretch;
import org.dsembench.samplers.model.Level;

/**
 * The kernels that add up, for each occasion, the deviance of the factors that one timepoint effect enters.
 *
 * @param maximumLag how many later occasions a timepoint's deviate enters, through lagged variables
 */
public record TimeConditional(List<Stretch> stretches, int maximumLag) {
    /** Builds the kernels, which add to one slot of {@code totals} per occasion. */
    static TimeConditional of(SampledStates states, int effect, Region totals) {
        Formulas formulas = states.formulas;
        Dynamics dynamics = states.dynamics;
        int maximumLag = dynamics.maximumLagOfEffect(effect);
        List<Stretch> stretches = states.cover(dynamics.regimeByOccasion(), (regime, steps) -> {
            KernelProgram program = new KernelProgram(formulas.graph());
            for (int step = 0; step < steps; step++) {
                int shift = step;
                Node weight = formulas.panel().weight().times(formulas.panel().inSeries(shift));
                for (Factor factor : dynamics.factors(regime, shift)) {
                    if (IntStream.rangeClosed(0, maximumLag)
                            .anyMatch(lag -> uses(factor, formulas.deviate(Level.TIME, effect, shift - lag)))) {
                        Node squared = factor.residual()
                                .value(cell -> states.cells.value(cell, shift))
                                .square();
                        program.add(totals.at(shift * Lanes.WIDTH), squared.times(weight.over(factor.variance())));
                        if (!formulas.isTimeInvariant(factor.variance())) {
                            program.add(
                                    totals.at(shift * Lanes.WIDTH),
                                    weight.times(factor.variance().log()));
                        }
                    }
                }
            }
            return program;
        });
        return new TimeConditional(stretches, maximumLag);
    }

    private static boolean uses(Factor factor, Node deviate) {
        return Graph.slots(factor.mean().parts()).contains(deviate)
                || Graph.slots(List.of(factor.variance())).contains(deviate);
    }
}
