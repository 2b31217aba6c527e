package org.dsembench.samplers.gibbs;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.density.Layout;
import org.dsembench.samplers.gibbs.TimelessConditionals.Family;
import org.dsembench.samplers.kernel.Frame;
import org.dsembench.samplers.kernel.Lanes;
import org.dsembench.samplers.kernel.NormalStream;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.symbolic.Formulas;
import org.dsembench.samplers.symbolic.Stretch;
import org.dsembench.samplers.symbolic.Tracks;

/** One chain's unknowns and working memory, and the kernel calls on them. */
final class GibbsMemory {
    final Layout layout;
    final double[] parameters;

    /** Holds the deviates where the layout says. */
    final double[] position;

    /** By participant, after {@link #evaluate}. */
    final double[] deviances;

    /** By occasion and lane, after {@link #sumByOccasion}. */
    final double[] timeTotals;

    private final GibbsKernels kernels;
    private final int groups;
    private final Frame byGroup;
    private final Frame overTime;
    private final Tracks tracks;
    private final double[] sums;
    private final double[] noise;
    private final int noiseCount;
    private final NormalStream normals;

    GibbsMemory(GibbsKernels kernels, UniformRandomProvider random) {
        this.kernels = kernels;
        Formulas formulas = kernels.formulas;
        Dataset data = kernels.problem.data();
        States states = kernels.states;
        TimelessConditionals timeless = kernels.timeless;
        groups = formulas.panel().groups();
        layout = new Layout(formulas.model(), data, 0);
        parameters = new double[formulas.model().parameters().size()];
        position = new double[layout.dimension()];
        deviances = Lanes.allocate((long) groups * Lanes.WIDTH);
        timeTotals = Lanes.allocate((long) data.occasions() * Lanes.WIDTH);
        noiseCount = data.occasions() * states.cells.rowSize();
        noise = Lanes.allocate((long) noiseCount + NormalStream.BATCH);
        normals = new NormalStream(random);

        byGroup = new Frame(formulas.graph());
        kernels.data.accept(byGroup);
        byGroup.bind(formulas.parameters(), parameters, 0, 0);
        byGroup.bind(timeless.trialParameters, parameters, 0, 0);
        byGroup.bind(formulas.personDeviates(), position, layout.personBase(), layout.personStride());
        byGroup.bind(timeless.trialDeviates, position, layout.personBase(), layout.personStride());
        byGroup.bind(timeless.deviances, deviances, Lanes.ORIGIN, Lanes.WIDTH);
        byGroup.allocate(timeless.cache, groups);
        byGroup.allocate(timeless.prepared, groups);
        sums = byGroup.allocate(kernels.products.region, groups);

        overTime = new Frame(formulas.graph());
        kernels.data.accept(overTime);
        overTime.bind(states.coefficients, byGroup.allocate(states.coefficients, groups), 0, 0);
        overTime.bind(kernels.products.region, sums, 0, 0);
        overTime.bind(states.cells.region(), Lanes.allocate((long) groups * noiseCount), 0, 0);
        overTime.bind(kernels.draws.noise, noise, 0, 0);
        overTime.bind(formulas.timeDeviates(), position, 0, 0);
        overTime.bind(kernels.timeTotals, timeTotals, 0, 0);
        tracks = new Tracks(formulas)
                .add(states.coefficients, Lanes.ORIGIN, states.coefficients.size(), 0)
                .add(kernels.products.region, Lanes.ORIGIN, kernels.products.region.size(), 0)
                .add(states.cells.region(), Lanes.ORIGIN, noiseCount, states.cells.rowSize())
                .add(kernels.draws.noise, Lanes.ORIGIN, 0, states.cells.rowSize())
                .add(formulas.timeDeviates(), layout.timeBase(), 0, layout.timeStride())
                .add(kernels.timeTotals, Lanes.ORIGIN, 0, Lanes.WIDTH);
    }

    /** Needed once, after the unknowns have their initial values. */
    void fillCache() {
        kernels.timeless.fillCache.run(byGroup, groups);
    }

    /** Brings what the loops over time read up to date with the parameters and the participants' deviates. */
    void computeCoefficients() {
        kernels.coefficients.run(byGroup, groups);
    }

    /** Draws every state, and takes each group's cross-products while its states are still in the cache. */
    void drawStates() {
        Arrays.fill(sums, 0);
        for (int group = 0; group < groups; group++) {
            normals.fill(noise, noiseCount);
            tracks.run(overTime, kernels.draws.stretches, group);
            tracks.run(overTime, kernels.products.stretches, group);
        }
    }

    void sumByOccasion(TimeConditional conditional) {
        Arrays.fill(timeTotals, 0);
        runOverTime(conditional.stretches());
    }

    void prepare(Family family) {
        family.prepare().run(byGroup, groups);
    }

    void evaluate(Family family) {
        if (family.changesSums()) {
            computeCoefficients();
            Arrays.fill(sums, 0);
            runOverTime(kernels.products.stretches);
            prepare(family);
        }
        family.evaluate().run(byGroup, groups);
    }

    private void runOverTime(List<Stretch> stretches) {
        for (int group = 0; group < groups; group++) {
            tracks.run(overTime, stretches, group);
        }
    }
}
