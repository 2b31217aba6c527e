package org.dsembench.samplers.gibbs.conditional;

import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.compile.jvm.NormalStream;
import org.dsembench.samplers.compile.layout.Bands;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.layout.MovingRegions;

/** The memory in which one chain runs the {@link TrajectoryKernels}, on the unknowns of its {@link GibbsMemory}. */
public final class TrajectoryMemory {
    private final TrajectoryKernels kernels;
    private final int groups;
    private final Bands bands;
    private final Frame groupFrame;
    private final Frame timeFrame;
    private final MovingRegions movingRegions;
    private final NormalStream normals;
    private final LaneArray noise;
    private final int noisePerOccasion;
    private final LaneArray filter;

    /** The offsets of the diagonal of the filter's precision. */
    private final int[] diagonal;

    public TrajectoryMemory(TrajectoryKernels kernels, GibbsMemory memory, UniformRandomProvider random) {
        this.kernels = kernels;
        Formulas formulas = kernels.formulas;
        SampledStates states = kernels.states;
        Layout layout = memory.layout();
        int carried = kernels.carriedCount;
        groups = formulas.panel().groups();
        bands = kernels.series.bands();
        normals = new NormalStream(random);
        noisePerOccasion = kernels.variables.size() * Lanes.WIDTH;
        noise = LaneArray.ofSlots(
                (long) bands.longestFrom(0) * kernels.variables.size() + carried + NormalStream.BATCH / Lanes.WIDTH);
        filter = LaneArray.ofSlots((carried + 1L) * carried);
        diagonal = new int[carried];
        for (int k = 0; k < carried; k++) {
            diagonal[k] = kernels.precisionSlot(k, k).offset();
        }

        groupFrame = new Frame(formulas.graph());
        kernels.data.accept(groupFrame);
        groupFrame.bind(formulas.parameters(), memory.parameters(), 0, 0);
        groupFrame.bind(formulas.personDeviates(), memory.position(), layout.personBase(), layout.personStride());

        timeFrame = new Frame(formulas.graph());
        kernels.data.accept(timeFrame);
        timeFrame.bind(states.coefficients, groupFrame.allocate(states.coefficients, groups), 0);
        timeFrame.bind(states.cells.region(), memory.cells(), 0);
        timeFrame.bind(formulas.timeDeviates(), memory.position(), layout.timeBase(), 0);
        timeFrame.bind(kernels.noise, noise, 0);
        timeFrame.bind(kernels.filter, filter, 0);
        timeFrame.bind(kernels.carried, LaneArray.ofSlots(carried), 0);
        timeFrame.allocate(kernels.tape, bands.longestFrom(0));
        movingRegions = new MovingRegions(kernels.series)
                .add(states.coefficients, states.coefficients.size(), 0)
                .addRows(states.cells.region(), states.cells.rowSize())
                .add(formulas.timeDeviates(), 0, layout.timeStride())
                .add(kernels.noise, 0, noisePerOccasion)
                .add(kernels.tape, 0, kernels.tape.size());
    }

    /** Draws each participant's latent states and missing normal responses together, given everything else. */
    public void draw() {
        if (kernels.variables.isEmpty()) {
            return;
        }
        kernels.coefficients.run(groupFrame, groups);
        int rowSize = kernels.states.cells.rowSize();
        for (int group = 0; group < groups; group++) {
            int length = bands.length(group, 1);
            normals.fill(noise, length * noisePerOccasion + diagonal.length * Lanes.WIDTH);
            startFilter();
            movingRegions.run(timeFrame, kernels.forward, group);
            timeFrame.seek(kernels.noise, length * noisePerOccasion);
            kernels.last.run(timeFrame, 1);
            // A kernel's passes can only go forwards through memory, so each occasion takes a call.
            for (int t = length - 1; t >= 0; t--) {
                timeFrame.seek(kernels.tape, t * kernels.tape.size());
                timeFrame.seek(kernels.states.cells.region(), ((int) bands.rowsBefore(group) + t) * rowSize);
                kernels.backward.run(timeFrame, 1);
            }
        }
    }

    /** The cells before the first occasion are independent standard normals, which no factor reads. */
    private void startFilter() {
        filter.clear();
        for (int offset : diagonal) {
            for (int lane = 0; lane < Lanes.WIDTH; lane++) {
                filter.set(offset + lane, 1);
            }
        }
    }
}
