package org.dsembench.samplers.predictive;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.compile.CompiledPosterior;
import org.dsembench.samplers.compile.ConditionalDensity;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.predictive.IntegratedLikelihood.Unbiased;

/**
 * Computes an {@link IntegratedLikelihood} at the draws of one chain. Participants are independent, so each pass of the
 * filter evaluates one point for every one of them.
 */
final class ChainIntegrator {
    /** The number of pairs is chosen so that a log-likelihood has this variance, on average over the participants. */
    private static final double TARGET_VARIANCE = 0.0025;

    private static final int MIN_PAIRS = 8;
    private static final int MAX_PAIRS = 128;

    /** The proposals are first fitted at the chain's mean, by this many steps at half the full rate. */
    private static final int FIRST_STEPS = 60;

    /** From there they follow each draw by full steps, until nobody's step is longer than this many SDs. */
    private static final double SETTLED_STEP = 1.5;

    private static final int MAX_STEPS = 8;

    private final ConditionalDensity density;
    private final Unbiased unbiased;
    private final UniformRandomProvider random;
    private final PointDistribution distribution;
    private final int people;
    private final int effects;
    private final DeviateProposal[] atMean;
    private final DeviateProposal[] proposals;
    private final PairWeights[] weights;
    private final double[][] points;
    private final double[] logWeights;
    private final double[] position;
    private final double[] mirrored;
    private final double[] gradient;
    private final double[] mirroredGradient;
    private double meanVariance;

    ChainIntegrator(CompiledPosterior posterior, Unbiased unbiased, UniformRandomProvider random) {
        this.unbiased = unbiased;
        this.random = random;
        density = posterior.conditional();
        people = posterior.problem().data().participants();
        effects = posterior.problem().model().personEffects().size();
        distribution = new PointDistribution(effects, random);
        atMean = priors(posterior);
        proposals = priors(posterior);
        weights = new PairWeights[people];
        Arrays.setAll(weights, person -> new PairWeights(effects));
        points = new double[people][effects];
        logWeights = new double[people];
        position = new double[posterior.layout().dimension()];
        mirrored = position.clone();
        gradient = position.clone();
        mirroredGradient = position.clone();
    }

    private DeviateProposal[] priors(CompiledPosterior posterior) {
        return IntStream.range(0, people)
                .mapToObj(person -> new DeviateProposal(IntStream.range(0, effects)
                        .map(effect -> posterior.layout().deviate(Level.PERSON, effect, person))
                        .toArray()))
                .toArray(DeviateProposal[]::new);
    }

    /** The log-likelihoods at {@code draws[draw][parameter]}, each at the index draw × participants + participant. */
    double[] integrate(double[][] draws) {
        double[] values = new double[Math.multiplyExact(draws.length, people)];
        if (effects == 0) {
            for (int draw = 0; draw < draws.length; draw++) {
                density.value(draws[draw], position);
                for (int person = 0; person < people; person++) {
                    values[draw * people + person] = density.participantLogDensity(person);
                }
            }
            return values;
        }
        double[] mean = new double[draws[0].length];
        Arrays.setAll(
                mean, k -> Arrays.stream(draws).mapToDouble(draw -> draw[k]).sum() / draws.length);
        for (int step = 0; step < FIRST_STEPS; step++) {
            refine(atMean, mean, 0.5);
        }
        int pairs = 2 * MIN_PAIRS;
        double sumOfPairVariances = 0;
        for (int draw = 0; draw < draws.length; draw++) {
            follow(draws[draw]);
            if (unbiased == Unbiased.RECIPROCAL) {
                // These weights only renew the picked pair, which comes from the previous draw.
                weigh(draws[draw], pairs / 2);
            }
            weigh(draws[draw], pairs);
            double variance = 0;
            for (int person = 0; person < people; person++) {
                values[draw * people + person] = weights[person].logMean() + proposals[person].logVolume();
                variance += weights[person].variance() / people;
            }
            meanVariance += variance / draws.length;
            sumOfPairVariances += variance * pairs;
            pairs = (int) Math.max(MIN_PAIRS, Math.min(MAX_PAIRS, sumOfPairVariances / (draw + 1) / TARGET_VARIANCE));
        }
        return values;
    }

    /** The mean Monte Carlo variance of the values that {@link #integrate} returned. */
    double meanVariance() {
        return meanVariance;
    }

    private void follow(double[] parameters) {
        for (int person = 0; person < people; person++) {
            proposals[person].copyFrom(atMean[person]);
        }
        double longest = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MAX_STEPS && longest > SETTLED_STEP * SETTLED_STEP; step++) {
            longest = refine(proposals, parameters, 1);
        }
    }

    /** Takes one step with every participant's proposal, and returns the largest squared length. */
    private double refine(DeviateProposal[] fitted, double[] parameters, double rate) {
        for (int axis = 0; axis < effects; axis++) {
            double[] unit = new double[effects];
            unit[axis] = 1;
            for (DeviateProposal proposal : fitted) {
                proposal.place(unit, position, mirrored);
            }
            density.evaluate(parameters, position, gradient);
            density.evaluate(parameters, mirrored, mirroredGradient);
            for (DeviateProposal proposal : fitted) {
                proposal.addGradients(axis, gradient, mirroredGradient);
            }
        }
        double longest = 0;
        for (DeviateProposal proposal : fitted) {
            longest = Math.max(longest, proposal.step(rate));
        }
        return longest;
    }

    /** Gathers the weights of some pairs of points. For an unbiased reciprocal, the first pair is the one picked before. */
    private void weigh(double[] parameters, int pairs) {
        for (PairWeights own : weights) {
            own.clear();
        }
        for (int pair = 0; pair < pairs; pair++) {
            weighPair(parameters, pair == 0 && unbiased == Unbiased.RECIPROCAL);
        }
    }

    private void weighPair(double[] parameters, boolean isPicked) {
        for (int person = 0; person < people; person++) {
            if (isPicked) {
                System.arraycopy(weights[person].picked(), 0, points[person], 0, effects);
            } else {
                distribution.draw(points[person]);
            }
            proposals[person].place(points[person], position, mirrored);
        }
        // Nearly every pass has somebody with an explosive series. The digits that this costs do not matter, because
        // the large variances leave the point without weight.
        density.roughValue(parameters, position);
        Arrays.setAll(logWeights, density::participantLogDensity);
        density.roughValue(parameters, mirrored);
        for (int person = 0; person < people; person++) {
            double logProposal = distribution.logDensity(points[person]);
            double control = unbiased == Unbiased.RECIPROCAL
                    ? Math.exp(PointDistribution.logNormalDensity(points[person]) - logProposal)
                    : 1;
            weights[person].add(
                    points[person],
                    logWeights[person] - logProposal,
                    density.participantLogDensity(person) - logProposal,
                    control,
                    random);
        }
    }
}
