package org.dsembench.samplers.gibbs.conditional;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.SampledCells;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.compile.jvm.NormalStream;
import org.dsembench.samplers.compile.layout.Bands;
import org.dsembench.samplers.compile.layout.LaneAssignment;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.layout.MovingRegions;
import org.dsembench.samplers.compile.layout.Stretch;
import org.dsembench.samplers.gibbs.conditional.InvariantConditionals.Family;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;

/**
 * One Gibbs chain's unknowns and working memory, and the kernel calls on them. Kernels take the participants in groups
 * of eight, with one in each {@link Lanes lane} of a vector.
 */
public final class GibbsMemory {
    private final Layout layout;
    private final double[] parameters;

    private final double[] position;

    private final LaneArray deviances;

    private final LaneArray timeTotals;

    private final LaneArray cells;

    private final GibbsKernels kernels;
    private final int groups;
    private final Frame groupFrame;
    private final Frame timeFrame;
    private final MovingRegions movingRegions;
    private final LaneArray sums;
    private final LaneArray noise;
    private final LaneArray blockNoise;
    private final LaneArray blockResults;
    private final int blockStride;
    private final Bands bands;
    private final NormalStream normals;

    public GibbsMemory(GibbsKernels kernels, UniformRandomProvider random) {
        this.kernels = kernels;
        Formulas formulas = kernels.formulas;
        Dataset data = kernels.problem().data();
        SampledStates states = kernels.states;
        InvariantConditionals conditionals = kernels.conditionals;
        groups = formulas.panel().groups();
        layout = new Layout(formulas.model(), data, LaneAssignment.asGiven(data.participants()), 0);
        parameters = new double[formulas.model().parameters().size()];
        position = new double[layout.dimension()];
        deviances = LaneArray.ofSlots(groups);
        timeTotals = LaneArray.ofSlots(data.occasions());
        bands = kernels.series.bands();
        noise = new LaneArray((long) bands.rowsInMemory(0) * states.cells.rowSize() + NormalStream.BATCH);
        normals = new NormalStream(random);

        groupFrame = new Frame(formulas.graph());
        kernels.data.accept(groupFrame);
        groupFrame.bind(formulas.parameters(), parameters, 0, 0);
        groupFrame.bind(conditionals.trialParameters, parameters, 0, 0);
        groupFrame.bind(formulas.personDeviates(), position, layout.personBase(), layout.personStride());
        groupFrame.bind(conditionals.trialDeviates, position, layout.personBase(), layout.personStride());
        groupFrame.bind(conditionals.deviances, deviances, Lanes.WIDTH);
        groupFrame.allocate(conditionals.cache, groups);
        groupFrame.allocate(conditionals.prepared, groups);
        sums = groupFrame.allocate(kernels.products.region, groups);

        blockNoise = new LaneArray((long) groups * kernels.blocks.mostEffects() * Lanes.WIDTH + NormalStream.BATCH);
        blockResults = groupFrame.allocate(kernels.blocks.results, groups);
        blockStride = kernels.blocks.results.size();

        timeFrame = new Frame(formulas.graph());
        kernels.data.accept(timeFrame);
        timeFrame.bind(states.coefficients, groupFrame.allocate(states.coefficients, groups), 0);
        timeFrame.bind(kernels.products.region, sums, 0);
        cells = new LaneArray(bands.rowsBefore(groups) * states.cells.rowSize());
        timeFrame.bind(states.cells.region(), cells, 0);
        timeFrame.bind(kernels.draws.noise, noise, 0);
        timeFrame.bind(formulas.timeDeviates(), position, layout.timeBase(), 0);
        timeFrame.bind(kernels.timeTotals, timeTotals, 0);
        movingRegions = new MovingRegions(kernels.series)
                .add(states.coefficients, states.coefficients.size(), 0)
                .add(kernels.products.region, kernels.products.region.size(), 0)
                .addRows(states.cells.region(), states.cells.rowSize())
                .add(kernels.draws.noise, 0, states.cells.rowSize())
                .add(formulas.timeDeviates(), 0, layout.timeStride())
                .add(kernels.timeTotals, 0, Lanes.WIDTH);
    }

    public Layout layout() {
        return layout;
    }

    /** The current population parameters, which updates change in place. */
    public double[] parameters() {
        return parameters;
    }

    /** The current deviates, at the coordinates that the {@link #layout} gives them. */
    public double[] position() {
        return position;
    }

    /** Each participant's −2 log L, as {@link #evaluate} last computed it. */
    public LaneArray deviances() {
        return deviances;
    }

    /** The deviance of each occasion and lane, as {@link #sumByOccasion} last computed it. */
    public LaneArray timeTotals() {
        return timeTotals;
    }

    /** The sampled latent states and missing responses, ordered by group, occasion, variable and lane. */
    public LaneArray cells() {
        return cells;
    }

    /**
     * Sets the unknowns. The lanes left over get the last participant's values: they count for nothing, but a centred effect
     * of zero could make them NaN.
     */
    public void set(Point values) {
        System.arraycopy(values.parameters(), 0, parameters, 0, parameters.length);
        layout.setDeviates(values, position);
        double[][] effects = values.deviates(Level.PERSON);
        for (int effect = 0; kernels.scheme() == Scheme.CENTRED && effect < effects.length; effect++) {
            for (int lane = effects[effect].length; lane < groups * Lanes.WIDTH; lane++) {
                position[layout.personBase() + Lanes.index(lane, effect, layout.personStride())] =
                        effects[effect][effects[effect].length - 1];
            }
        }
    }

    /** Recomputes the cached terms that the families read. */
    void fillCache() {
        kernels.conditionals.fillCache.run(groupFrame, groups);
    }

    /** Brings what the loops over time read up to date with the parameters and the participants' deviates. */
    public void computeCoefficients() {
        kernels.coefficients.run(groupFrame, groups);
    }

    /** Draws every state, and takes each group's cross-products while its states are still in the cache. */
    void drawStates() {
        sums.clear();
        for (int group = 0; group < groups; group++) {
            normals.fill(noise, bands.rowsInMemory(group) * kernels.states.cells.rowSize());
            movingRegions.run(timeFrame, kernels.draws.leafStretches, group);
            movingRegions.run(timeFrame, kernels.draws.stretches, group);
            movingRegions.run(timeFrame, kernels.products.stretches, group);
        }
    }

    /** Draws only the latent responses on which nothing depends. */
    void drawLeafResponses() {
        for (int group = 0; group < groups; group++) {
            normals.fill(noise, bands.rowsInMemory(group) * kernels.states.cells.rowSize());
            movingRegions.run(timeFrame, kernels.draws.leafStretches, group);
        }
    }

    void computeCrossProducts() {
        sums.clear();
        runOverTime(kernels.products.stretches);
    }

    /** The index in {@link #cells} of a variable's value for one participant and occasion. */
    public int cell(int variable, int person, int occasion) {
        SampledCells sampled = kernels.states.cells;
        int row = (int) bands.rowsBefore(person / Lanes.WIDTH) + occasion;
        return row * sampled.rowSize() + sampled.variables().indexOf(variable) * Lanes.WIDTH + person % Lanes.WIDTH;
    }

    public void sumByOccasion(List<Stretch> stretches) {
        timeTotals.clear();
        runOverTime(stretches);
    }

    void prepare(Family family) {
        family.prepare().run(groupFrame, groups);
    }

    public void evaluate(Family family) {
        if (family.changesSums()) {
            computeCoefficients();
            computeCrossProducts();
            prepare(family);
        }
        family.evaluate().run(groupFrame, groups);
    }

    /** Runs a block's kernel with fresh noise. */
    public void evaluate(LinearBlock block) {
        int stride = block.effects().length * Lanes.WIDTH;
        normals.fill(blockNoise, groups * stride);
        groupFrame.bind(kernels.blocks.noise, blockNoise, stride);
        block.kernel.run(groupFrame, groups);
    }

    public double blockResult(int person, int result) {
        return blockResults.get(Lanes.index(person, result, blockStride));
    }

    private void runOverTime(List<Stretch> stretches) {
        for (int group = 0; group < groups; group++) {
            movingRegions.run(timeFrame, stretches, group);
        }
    }
}
