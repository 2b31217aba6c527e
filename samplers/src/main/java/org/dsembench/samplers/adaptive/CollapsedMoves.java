package org.dsembench.samplers.adaptive;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.nuts.State;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * Metropolis moves of each participant's coefficients, with the effects on their means integrated out.
 *
 * <p>Near a unit root the data no longer fix a participant's mean. The posterior then has a thin spike at right angles
 * to its bulk, which NUTS enters and leaves only once in hundreds of iterations. Given the rest, the means are
 * normal, and one gradient per mean effect gives that distribution for all participants. A move proposes new coefficients
 * with means drawn from it. The acceptance ratio allows for that draw, so it is exact where the means are not normal too.
 */
final class CollapsedMoves {
    /** The proposals that share the cost of one look at the current state. */
    private static final int PROPOSALS = 4;

    /** NUTS needs no more gradients an iteration than this where the coordinates fit, and then no help. */
    private static final double EASY = 16;

    private final WhitenedDensity density;
    private final Chain chain;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final ZigguratSampler.Exponential exponential;

    /** Coordinates by participant. */
    private final int[][] means;

    private final int[][] coefficients;

    private final CoefficientProposal proposal;

    private final int size;
    private final double[] trial;

    /** The gradient with the means at zero, and then with each in turn at one. */
    private final double[][] gradients;

    /** By participant, the log of the posterior over the proposal's density, at the state and at the trial. */
    private final double[] weights;

    private final double[] trialWeights;

    private final CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
    private final DMatrixRMaj root;
    private final double[] pull;

    private double boutsPerIteration;
    private double due;

    CollapsedMoves(WhitenedDensity density, Chain chain) {
        this.density = density;
        this.chain = chain;
        normal = ZigguratSampler.NormalizedGaussian.of(chain.random());
        exponential = ZigguratSampler.Exponential.of(chain.random());
        Roles roles = density.inner.blueprint.roles();
        Units persons = density.inner.persons;
        means = persons.coordinates(roles.effects(Level.PERSON, Roles.Role.MEAN));
        List<Integer> effects = roles.effects(Level.PERSON, Roles.Role.COEFFICIENT);
        coefficients = persons.coordinates(effects);
        proposal = new CoefficientProposal(density, effects, chain.random());
        size = means[0].length;
        trial = new double[density.dimension()];
        gradients = new double[size + 1][density.dimension()];
        weights = new double[persons.count];
        trialWeights = new double[persons.count];
        root = new DMatrixRMaj(size, size);
        pull = new double[size];
    }

    /** From now on spends as many gradients as NUTS needs beyond an easy posterior's. */
    void pace(double gradientsPerIteration) {
        boolean possible = size > 0 && coefficients[0].length > 0;
        boutsPerIteration = possible ? Math.max(0, gradientsPerIteration - EASY) / cost() : 0;
    }

    /** Makes the moves that are due after one iteration of NUTS. */
    void run(State state) {
        for (due += boutsPerIteration; due >= 1; due--) {
            bout(state);
        }
    }

    void bout(State state) {
        double[] position = state.position();
        System.arraycopy(position, 0, trial, 0, trial.length);
        // The proposal must not depend on what the moves change.
        Units.setToAxis(trial, means, -1);
        proposal.locate(trial);
        weigh(position, false, weights);
        for (int round = 0; round < PROPOSALS; round++) {
            chain.checkDeadline();
            weigh(position, true, trialWeights);
            for (int person = 0; person < weights.length; person++) {
                double change = trialWeights[person] - weights[person];
                if (Double.isFinite(change) && change > -exponential.sample()) {
                    weights[person] = trialWeights[person];
                    copy(means[person], trial, position);
                    copy(coefficients[person], trial, position);
                }
            }
        }
        state.copy(State.at(density, position));
        chain.addEvaluations(cost());
    }

    private int cost() {
        return (PROPOSALS + 1) * (size + 2) + 1;
    }

    /** Makes the trial a proposal from the position, or the position itself, and weighs it. */
    private void weigh(double[] position, boolean propose, double[] into) {
        System.arraycopy(position, 0, trial, 0, trial.length);
        for (int person = 0; person < into.length; person++) {
            if (propose) {
                proposal.draw(person, trial);
            }
            into[person] = -proposal.logDensity(person, trial);
        }
        for (int probe = 0; probe <= size; probe++) {
            Units.setToAxis(trial, means, probe - 1);
            density.evaluate(trial, gradients[probe]);
        }
        for (int person = 0; person < into.length; person++) {
            factor(means[person]);
            into[person] -= propose ? draw(means[person]) : restore(means[person], position);
        }
        density.inner.value(density.toInner(trial));
        Arrays.setAll(into, person -> into[person] + density.inner.participant(person));
    }

    /** With the means' precision LL' and gradient g at zero, finds L and L⁻¹g. Failing that, a standard normal's. */
    private void factor(int[] own) {
        boolean finite = true;
        for (int j = 0; j < size; j++) {
            pull[j] = gradients[0][own[j]];
            for (int k = 0; k < size; k++) {
                root.set(j, k, pull[j] - gradients[k + 1][own[j]]);
                finite &= Double.isFinite(root.get(j, k));
            }
        }
        if (finite && cholesky.decompose(root)) {
            TriangularSolver_DDRM.solveL(root.data, pull, size);
        } else {
            CommonOps_DDRM.setIdentity(root);
            Arrays.fill(pull, 0);
        }
    }

    /** Draws the trial's means from the latest {@link #factor}, and returns their log density. */
    private double draw(int[] own) {
        double logDensity = 0;
        for (int j = 0; j < size; j++) {
            double noise = normal.sample();
            pull[j] += noise;
            logDensity += Math.log(root.get(j, j)) - noise * noise / 2;
        }
        TriangularSolver_DDRM.solveTranL(root.data, pull, size);
        for (int j = 0; j < size; j++) {
            trial[own[j]] = pull[j];
        }
        return logDensity;
    }

    /** Gives the trial the position's means, and returns the log density with which {@link #draw} would. */
    private double restore(int[] own, double[] position) {
        copy(own, position, trial);
        double logDensity = 0;
        for (int j = 0; j < size; j++) {
            double noise = -pull[j];
            for (int k = j; k < size; k++) {
                noise += root.get(k, j) * position[own[k]];
            }
            logDensity += Math.log(root.get(j, j)) - noise * noise / 2;
        }
        return logDensity;
    }

    private static void copy(int[] coordinates, double[] from, double[] to) {
        for (int k : coordinates) {
            to[k] = from[k];
        }
    }
}
