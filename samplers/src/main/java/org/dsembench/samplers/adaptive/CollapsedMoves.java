package org.dsembench.samplers.adaptive;

import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.nuts.State;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * Metropolis moves of each participant's coefficients, with the effects on their means integrated out.
 *
 * <p>Near a unit root the data no longer fix a participant's mean. The posterior then has a thin spike at right angles
 * to its bulk, which NUTS enters and leaves only once in hundreds of iterations. Given the rest, the means are normal,
 * and one gradient per mean effect gives that distribution for all participants. A move proposes new coefficients with
 * means drawn from it. The acceptance ratio allows for that draw, so it is exact where the means are not normal too.
 */
final class CollapsedMoves {
    /** The proposals in one update. They share the cost of computing the current state's weights. */
    private static final int PROPOSALS = 4;

    /**
     * Where the coordinates fit well, NUTS needs at most this many gradients per iteration, and these moves are not
     * made.
     */
    private static final double EASY_GRADIENTS = 16;

    /**
     * The most gradients that the moves take per iteration. Where NUTS needs still more, they seldom cure the cause.
     */
    private static final double MAX_GRADIENTS = 48;

    private final LearntCoordinates density;
    private final Chain chain;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final ZigguratSampler.Exponential exponential;

    /** For each participant, the coordinates of the effects on their means and on their coefficients. */
    private final int[][] means;

    private final int[][] coefficients;

    private final CoefficientProposal proposal;

    private final int size;
    private final double[] trial;

    /** The gradient with the means at zero, and then with each in turn at one. */
    private final double[][] gradients;

    /** Each participant's log ratio of the posterior to the proposal density, at the current state and at the trial. */
    private final double[] weights;

    private final double[] trialWeights;
    private final double[] logDensities;

    private final CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
    private final DMatrixRMaj factor;
    private final double[] whitenedMean;

    private double updatesPerIteration;
    private double due;

    CollapsedMoves(LearntCoordinates density, Chain chain) {
        this.density = density;
        this.chain = chain;
        normal = ZigguratSampler.NormalizedGaussian.of(chain.random());
        exponential = ZigguratSampler.Exponential.of(chain.random());
        means = density.meanCoordinates();
        coefficients = density.coefficientCoordinates();
        proposal = new CoefficientProposal(density, chain.random());
        size = means[0].length;
        trial = new double[density.dimension()];
        gradients = new double[size + 1][density.dimension()];
        weights = new double[means.length];
        logDensities = new double[means.length];
        trialWeights = new double[means.length];
        factor = new DMatrixRMaj(size, size);
        whitenedMean = new double[size];
    }

    /**
     * Sets the gradients that the moves spend per iteration: as many as NUTS needs beyond {@link #EASY_GRADIENTS}, up
     * to a limit.
     */
    void setBudget(double gradientsPerIteration) {
        boolean possible = size > 0 && coefficients[0].length > 0;
        updatesPerIteration =
                possible ? Math.min(MAX_GRADIENTS, Math.max(0, gradientsPerIteration - EASY_GRADIENTS)) / cost() : 0;
    }

    /** Makes the moves that are due after one iteration of NUTS. */
    void run(State state) {
        for (due += updatesPerIteration; due >= 1; due--) {
            update(state);
        }
    }

    /** Makes a few proposals for every participant. */
    void update(State state) {
        double[] position = state.position();
        System.arraycopy(position, 0, trial, 0, trial.length);
        // The proposal must not depend on what the moves change.
        CoefficientProposal.setToUnitVector(trial, means, -1);
        proposal.conditionOn(trial);
        computeLogWeights(position, false, weights);
        for (int round = 0; round < PROPOSALS; round++) {
            computeLogWeights(position, true, trialWeights);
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

    /** The number of gradients that one update takes. */
    private int cost() {
        return (PROPOSALS + 1) * (size + 2) + 1;
    }

    /**
     * Computes each participant's log of the posterior over the proposal's density: for a new proposal, which it leaves
     * in {@code trial}, or else for the position itself.
     */
    private void computeLogWeights(double[] position, boolean propose, double[] into) {
        System.arraycopy(position, 0, trial, 0, trial.length);
        for (int person = 0; person < into.length; person++) {
            if (propose) {
                proposal.draw(person, trial);
            }
            into[person] = -proposal.logDensity(person, trial);
        }
        for (int axis = 0; axis <= size; axis++) {
            CoefficientProposal.setToUnitVector(trial, means, axis - 1);
            chain.checkDeadline();
            density.evaluate(trial, gradients[axis]);
        }
        for (int person = 0; person < into.length; person++) {
            factorPrecision(means[person]);
            into[person] -= propose ? draw(means[person]) : keepMeans(means[person], position);
        }
        density.logDensity(trial, logDensities);
        Arrays.setAll(into, person -> into[person] + logDensities[person]);
    }

    /**
     * Computes L and L⁻¹g, where LL' is the precision of one participant's means and g their gradient at zero. If the
     * precision is not positive definite, a standard normal distribution is used.
     */
    private void factorPrecision(int[] own) {
        boolean finite = true;
        for (int j = 0; j < size; j++) {
            whitenedMean[j] = gradients[0][own[j]];
            for (int k = 0; k < size; k++) {
                factor.set(j, k, whitenedMean[j] - gradients[k + 1][own[j]]);
                finite &= Double.isFinite(factor.get(j, k));
            }
        }
        if (finite && cholesky.decompose(factor)) {
            TriangularSolver_DDRM.solveL(factor.data, whitenedMean, size);
        } else {
            CommonOps_DDRM.setIdentity(factor);
            Arrays.fill(whitenedMean, 0);
        }
    }

    /** Draws the trial's means from the latest {@link #factorPrecision}, and returns their log density. */
    private double draw(int[] own) {
        double logDensity = 0;
        for (int j = 0; j < size; j++) {
            double noise = normal.sample();
            whitenedMean[j] += noise;
            logDensity += Math.log(factor.get(j, j)) - noise * noise / 2;
        }
        TriangularSolver_DDRM.solveTranL(factor.data, whitenedMean, size);
        for (int j = 0; j < size; j++) {
            trial[own[j]] = whitenedMean[j];
        }
        return logDensity;
    }

    /** Copies the current means into the trial, and returns their log density under the distribution of {@link #draw}. */
    private double keepMeans(int[] own, double[] position) {
        copy(own, position, trial);
        double logDensity = 0;
        for (int j = 0; j < size; j++) {
            double noise = -whitenedMean[j];
            for (int k = j; k < size; k++) {
                noise += factor.get(k, j) * position[own[k]];
            }
            logDensity += Math.log(factor.get(j, j)) - noise * noise / 2;
        }
        return logDensity;
    }

    private static void copy(int[] coordinates, double[] from, double[] to) {
        for (int k : coordinates) {
            to[k] = from[k];
        }
    }
}
