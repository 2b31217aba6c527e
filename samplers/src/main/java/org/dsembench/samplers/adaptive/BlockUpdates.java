package org.dsembench.samplers.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.jspecify.annotations.Nullable;

/**
 * One chain's Metropolis updates of blocks of coordinates, each with the states integrated out.
 *
 * <p>A block moves by x → x cos α + ξ sin α with ξ standard normal, which leaves a standard normal unchanged, so the
 * acceptance ratio holds only the posterior's departure from it. At α = π/2 the proposal is an independent draw from
 * the approximate full conditional: a Gibbs step with a Metropolis correction.
 *
 * <p>Such a step sticks where the posterior's tails are heavier than the proposal's, as the population's are. So for
 * its blocks ξ is scaled to leave Student's t unchanged instead (Kamatani 2018), and some steps of every block are short.
 */
public final class BlockUpdates {
    /** The largest number of population coordinates in one block. Each block costs one pass of the filter. */
    private static final int POPULATION_BLOCK = 6;

    /** The degrees of freedom of the Student's t distribution that the population's proposals leave invariant. */
    private static final double DEGREES_OF_FREEDOM = 8;

    /** One sweep in this many, at random, multiplies every step by {@link #SHORT_STEP}. */
    private static final int SHORT_INTERVAL = 4;

    private static final double SHORT_STEP = 0.3;
    private static final double TARGET_ACCEPTANCE = 0.35;

    /** Coordinates that move together. */
    private static final class Block {
        final int[] coordinates;
        final double[] old;
        double angle = 1;
        double sine = Math.sin(angle);

        /**
         * The proposal's term in the log acceptance ratio: log q(old) − log q(new), for the density q that it leaves
         * invariant.
         */
        double correction;

        /** Draws χ² for a block with Student's tails. */
        final @Nullable ContinuousSampler chiSquare;

        Block(int[] coordinates, @Nullable ContinuousSampler chiSquare) {
            this.chiSquare = chiSquare;
            this.coordinates = coordinates;
            old = new double[coordinates.length];
        }
    }

    private final LearntCoordinates density;
    private final double[] position;
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final ZigguratSampler.Exponential exponential;
    private final List<Block> jointBlocks = new ArrayList<>();

    /** For each block of effects, that block of every participant. */
    private final List<Block[]> personBlocks = new ArrayList<>();

    /** The log density, and each participant's part of it, at the position. */
    private double logDensity;

    private final double[] parts;
    private final double[] proposedParts;
    private double gain;
    private boolean shortSteps;

    BlockUpdates(LearntCoordinates density, double[] position, UniformRandomProvider random) {
        this.density = density;
        this.position = position;
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        exponential = ZigguratSampler.Exponential.of(random);
        int[] population = density.populationCoordinates();
        int count = (population.length + POPULATION_BLOCK - 1) / POPULATION_BLOCK;
        for (int k = 0; k < count; k++) {
            int size = population.length;
            int[] coordinates = Arrays.copyOfRange(population, k * size / count, (k + 1) * size / count);
            jointBlocks.add(new Block(
                    coordinates,
                    AhrensDieterMarsagliaTsangGammaSampler.of(
                            random, (DEGREES_OF_FREEDOM + coordinates.length) / 2, 2)));
        }
        density.timepointBlocks().forEach(coordinates -> jointBlocks.add(new Block(coordinates, null)));
        for (int[][] byParticipant : density.participantBlocks()) {
            personBlocks.add(Arrays.stream(byParticipant)
                    .map(own -> new Block(own, null))
                    .toArray(Block[]::new));
        }
        parts = new double[density.participants()];
        proposedParts = new double[parts.length];
        refresh();
    }

    /** Evaluates the density again. Call this after any other sampler has changed the position. */
    public void refresh() {
        accept(evaluate());
    }

    /** Updates every coordinate once. {@code tuning} is the gain with which the angles adapt, or zero after warm-up. */
    public void sweep(double tuning) {
        shortSteps = random.nextInt(SHORT_INTERVAL) == 0;
        gain = shortSteps ? 0 : tuning;
        for (Block[] blocks : personBlocks) {
            updatePersons(blocks);
        }
        for (Block block : jointBlocks) {
            propose(block);
            double proposed = evaluate();
            if (decide(block, proposed - logDensity)) {
                accept(proposed);
            }
        }
    }

    /** The logarithm of each joint block's angle, and its mean over the participants for each block of their effects. */
    public double[] logStepSizes() {
        return Stream.concat(
                        jointBlocks.stream().map(Stream::of),
                        personBlocks.stream().map(Arrays::stream))
                .mapToDouble(blocks -> blocks.collect(Collectors.averagingDouble(block -> Math.log(block.angle))))
                .toArray();
    }

    /** Participants are independent given the rest, so one pass of the filter decides for each of them. */
    private void updatePersons(Block[] blocks) {
        for (Block block : blocks) {
            propose(block);
        }
        evaluate();
        for (int person = 0; person < blocks.length; person++) {
            double proposed = proposedParts[person];
            if (decide(blocks[person], proposed - parts[person])) {
                logDensity += proposed - parts[person];
                parts[person] = proposed;
            }
        }
    }

    private void propose(Block block) {
        double before = 0;
        for (int k = 0; k < block.old.length; k++) {
            block.old[k] = position[block.coordinates[k]];
            before += block.old[k] * block.old[k];
        }
        double sine = shortSteps ? SHORT_STEP * block.sine : block.sine;
        double cosine = Math.sqrt(1 - sine * sine);
        double spread = block.chiSquare == null
                ? sine
                : sine * Math.sqrt((DEGREES_OF_FREEDOM + before) / block.chiSquare.sample());
        double after = 0;
        for (int k = 0; k < block.old.length; k++) {
            double proposed = cosine * block.old[k] + spread * normal.sample();
            position[block.coordinates[k]] = proposed;
            after += proposed * proposed;
        }
        block.correction = block.chiSquare == null
                ? (after - before) / 2
                : (DEGREES_OF_FREEDOM + block.old.length)
                        / 2
                        * Math.log((DEGREES_OF_FREEDOM + after) / (DEGREES_OF_FREEDOM + before));
    }

    private boolean decide(Block block, double change) {
        boolean accepted = Double.isFinite(change) && change + block.correction > -exponential.sample();
        for (int k = 0; !accepted && k < block.old.length; k++) {
            position[block.coordinates[k]] = block.old[k];
        }
        if (gain > 0) {
            block.angle =
                    Math.min(Math.PI / 2, block.angle * Math.exp(gain * ((accepted ? 1 : 0) - TARGET_ACCEPTANCE)));
            block.sine = Math.sin(block.angle);
        }
        return accepted;
    }

    private double evaluate() {
        return density.logDensity(position, proposedParts);
    }

    private void accept(double value) {
        logDensity = value;
        System.arraycopy(proposedParts, 0, parts, 0, parts.length);
    }
}
