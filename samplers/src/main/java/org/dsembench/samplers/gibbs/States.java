package org.dsembench.samplers.gibbs;

import java.util.List;
import java.util.function.BiFunction;
import org.dsembench.samplers.kernel.Hoist;
import org.dsembench.samplers.kernel.Kernel;
import org.dsembench.samplers.kernel.Lanes;
import org.dsembench.samplers.kernel.Node;
import org.dsembench.samplers.kernel.Program;
import org.dsembench.samplers.kernel.Region;
import org.dsembench.samplers.symbolic.Cell;
import org.dsembench.samplers.symbolic.Dynamics;
import org.dsembench.samplers.symbolic.Formulas;
import org.dsembench.samplers.symbolic.Stretch;

/**
 * The sampled latent states and missing responses as kernels see them, and the coefficients that every loop over time
 * shares. A response's slot holds its value where it is missing, and zero elsewhere.
 */
final class States {
    final Dynamics dynamics;
    final Formulas formulas;
    final Region region;
    final Region coefficients;
    final List<Integer> sampled;
    private final Hoist hoist;

    States(Dynamics dynamics) {
        this.dynamics = dynamics;
        formulas = dynamics.formulas();
        region = formulas.graph().region();
        coefficients = formulas.graph().region();
        hoist = new Hoist(coefficients, formulas.timeless(), 0);
        sampled = dynamics.variables().stream()
                .filter(v -> formulas.indicator(v) < 0 || formulas.panel().hasGaps(formulas.indicator(v)))
                .toList();
    }

    int rowSize() {
        return sampled.size() * Lanes.WIDTH;
    }

    Node slot(int variable, int shift) {
        return region.at(shift * rowSize() + sampled.indexOf(variable) * Lanes.WIDTH);
    }

    Node value(Cell cell, int shift) {
        int when = shift - cell.lag();
        int indicator = formulas.indicator(cell.variable());
        Node response =
                indicator < 0 ? formulas.graph().zero() : formulas.panel().response(indicator, when);
        return sampled.contains(cell.variable()) ? response.plus(slot(cell.variable(), when)) : response;
    }

    /** Covers the occasions with kernels whose timeless parts are read from the coefficients. */
    <K> List<Stretch> cover(List<K> kinds, BiFunction<K, Integer, Program> programs) {
        K typical = kinds.get(kinds.size() / 2);
        return Stretch.cover(
                kinds,
                Stretch.unrollFor(
                        programs.apply(typical, 1).rewrite(hoist::rewrite).size()),
                (kind, steps) ->
                        programs.apply(kind, steps).rewrite(hoist::rewrite).compile());
    }

    /** The kernel that computes the coefficients. Call it after every {@link #cover}. */
    Kernel compileCoefficients() {
        Program program = new Program(formulas.graph());
        hoist.fill(program);
        return program.compile();
    }
}
