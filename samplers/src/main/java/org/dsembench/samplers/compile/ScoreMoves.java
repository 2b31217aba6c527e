package org.dsembench.samplers.compile;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.model.Dataset;

/**
 * Updates the normal scores of one chain's latent responses, given the parameters and the effects.
 *
 * <p>Participants are then independent, so each makes a Hamiltonian move with their own step size and acceptance
 * decision, and one gradient serves all. The dynamics under the scores' standard normal prior are a rotation, which is
 * followed exactly. The momentum updates (kicks) add only the effect of a latent response on the later ones.
 */
public final class ScoreMoves {
    /** The angle of a whole trajectory. Under the prior alone, a rotation by π/2 gives independent scores. */
    private static final double QUARTER_TURN = Math.PI / 2;

    private static final double ACCEPTANCE = 0.8;
    private static final int MAX_STEPS = 32;
    private static final int FIRST_STEPS = 4;
    /** The number of steps lets this share of the participants rotate by the full angle. The others rotate by less. */
    private static final double SHARE_WITH_FULL_ANGLE = 0.75;
    /** Step sizes vary at random by this fraction, so that no direction returns to its start in every trajectory. */
    private static final double JITTER = 0.3;
    /**
     * The Robbins–Monro gain stops falling after this many updates, since the parameters keep moving during warm-up.
     */
    private static final int MAX_GAIN_COUNT = 100;

    private final CompiledPosterior posterior;
    private final ConditionalDensity conditional;
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    /** For each participant, the coordinates of their scores in a position. */
    private final int[][] coordinates;

    private final double[][] momenta;
    private final double[][] before;
    private final double[] gradient;
    private final double[] energies;
    private final double[] angles;
    private final double[] stepSizes;
    private int steps = FIRST_STEPS;
    private int adaptations;

    /** Creates the moves for a marginal posterior. They are evaluated with the chain's own {@code conditional}. */
    public ScoreMoves(CompiledPosterior posterior, ConditionalDensity conditional, UniformRandomProvider random) {
        this.posterior = posterior;
        this.conditional = conditional;
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        Layout layout = posterior.layout();
        int people = posterior.problem().data().participants();
        List<IntStream.Builder> own =
                Stream.generate(IntStream::builder).limit(people).toList();
        posterior.recursion.forEachScore((indicator, lane, occasion, index) ->
                own.get(layout.lanes().person(lane)).add(layout.stateBase() + index));
        coordinates = own.stream().map(builder -> builder.build().toArray()).toArray(int[][]::new);
        momenta = Arrays.stream(coordinates)
                .map(indices -> new double[indices.length])
                .toArray(double[][]::new);
        before = Arrays.stream(momenta).map(double[]::clone).toArray(double[][]::new);
        gradient = new double[layout.dimension()];
        energies = new double[people];
        angles = new double[people];
        stepSizes = new double[people];
        Arrays.fill(stepSizes, QUARTER_TURN / FIRST_STEPS);
    }

    /**
     * Updates the scores in a position, and returns the number of gradients that this took.
     *
     * @param adapting whether to tune the step sizes, which only warm-up may do
     */
    public int update(double[] parameters, double[] position, boolean adapting) {
        int stepCount = steps;
        conditional.evaluate(parameters, position, gradient);
        for (int person = 0; person < coordinates.length; person++) {
            for (int k = 0; k < coordinates[person].length; k++) {
                before[person][k] = position[coordinates[person][k]];
                momenta[person][k] = normal.sample();
            }
            energies[person] = energy(person);
            angles[person] =
                    Math.min(stepSizes[person], QUARTER_TURN / stepCount) * random.nextDouble(1 - JITTER, 1 + JITTER);
        }
        for (int step = 0; step < stepCount; step++) {
            for (int person = 0; person < coordinates.length; person++) {
                kickAndRotate(person, position, step == 0 ? 0.5 : 1, angles[person]);
            }
            conditional.evaluate(parameters, position, gradient);
        }
        double gain = adapting ? 2 / Math.sqrt(Math.min(++adaptations, MAX_GAIN_COUNT) + 2.0) : 0;
        for (int person = 0; person < coordinates.length; person++) {
            kickAndRotate(person, position, 0.5, 0);
            double change = energies[person] - energy(person);
            double acceptance = Double.isNaN(change) ? 0 : Math.min(1, StrictMath.exp(change));
            if (random.nextDouble() >= acceptance) {
                for (int k = 0; k < coordinates[person].length; k++) {
                    position[coordinates[person][k]] = before[person][k];
                }
            }
            if (adapting) {
                // The step size adapts by log ε += gain · (acceptance − target). The step in use was at most π/2 over
                // the number of steps, so ε may grow only as far as would save one step.
                stepSizes[person] = Math.min(
                        QUARTER_TURN / Math.max(1, stepCount - 1),
                        stepSizes[person] * StrictMath.exp(gain * (acceptance - ACCEPTANCE)));
            }
        }
        if (adapting) {
            double step =
                    Arrays.stream(stepSizes).sorted().toArray()[(int) ((1 - SHARE_WITH_FULL_ANGLE) * stepSizes.length)];
            steps = (int) Math.max(1, Math.min(MAX_STEPS, Math.round(QUARTER_TURN / step)));
        }
        return stepCount + 1;
    }

    /** The problem's data with a latent response in the place of each interval, at the scores in a position. */
    Dataset latentResponses(double[] parameters, double[] position) {
        conditional.value(parameters, position);
        Dataset data = posterior.problem().data();
        Layout layout = posterior.layout();
        double[][][] responses = data.copyOfResponses();
        posterior.recursion.forEachScore((indicator, lane, occasion, index) ->
                responses[indicator][layout.lanes().person(lane)][occasion] =
                        conditional.latentResponses[layout.stateBase() + index]);
        return data.withResponses(responses);
    }

    private double energy(int person) {
        double squares = 0;
        for (double momentum : momenta[person]) {
            squares += momentum * momentum;
        }
        return squares / 2 - conditional.participantLogDensity(person);
    }

    /**
     * Adds {@code share} of a step of the gradient, without the prior's part, to the momenta. It then rotates the
     * scores and the momenta by {@code angle}.
     */
    private void kickAndRotate(int person, double[] position, double share, double angle) {
        int[] indices = coordinates[person];
        double[] momentum = momenta[person];
        double kick = share * angles[person];
        double cos = StrictMath.cos(angle);
        double sin = StrictMath.sin(angle);
        for (int k = 0; k < indices.length; k++) {
            double score = position[indices[k]];
            double kicked = momentum[k] + kick * (gradient[indices[k]] + score);
            position[indices[k]] = cos * score + sin * kicked;
            momentum[k] = cos * kicked - sin * score;
        }
    }
}
