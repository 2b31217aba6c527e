package org.dsembench.samplers.gibbs.conditional;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.SampledCells;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.jvm.LoopInvariants;
import org.dsembench.samplers.compile.layout.Stretch;

/**
 * The sampled latent states and missing responses as kernels see them, and the coefficients that every loop over time
 * shares.
 */
final class SampledStates {
    final Dynamics dynamics;
    final Formulas formulas;
    final SampledCells cells;
    final Region coefficients;
    private final LoopInvariants hoist;

    SampledStates(Dynamics dynamics) {
        this.dynamics = dynamics;
        formulas = dynamics.formulas();
        Region region = formulas.graph().region();
        coefficients = formulas.graph().region();
        hoist = new LoopInvariants(coefficients, formulas.timeInvariant(), 0);
        List<Integer> sampled = dynamics.variables().stream()
                .filter(v -> formulas.indicator(v) < 0
                        || formulas.isLimited(v)
                        || formulas.panel().hasGaps(formulas.indicator(v)))
                .toList();
        cells = new SampledCells(formulas, region, sampled);
    }

    /** Covers the occasions with kernels whose time-invariant parts are read from the coefficients. */
    <K> List<Stretch> cover(List<K> kinds, BiFunction<K, Integer, KernelProgram> programs) {
        K typical = kinds.get(kinds.size() / 2);
        return Stretch.cover(
                kinds,
                Stretch.unrollFor(
                        programs.apply(typical, 1).rewrite(hoist::rewrite).size()),
                (kind, steps) ->
                        programs.apply(kind, steps).rewrite(hoist::rewrite).compile());
    }

    /** The same with one occasion in each pass, so that a loop stops exactly at the end of its longest series. */
    <K> List<Stretch> coverSingly(List<K> kinds, Function<K, KernelProgram> programs) {
        return Stretch.cover(
                kinds,
                1,
                (kind, steps) -> programs.apply(kind).rewrite(hoist::rewrite).compile());
    }

    /** The kernel that computes the coefficients. A {@link #cover} that needs a new one after this throws. */
    Kernel compileCoefficients() {
        KernelProgram program = new KernelProgram(formulas.graph());
        hoist.fill(program);
        return program.compile();
    }
}
