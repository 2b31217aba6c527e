package org.dsembench.samplers.adaptive;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Proposes each participant's coefficients afresh: half of the time from the learnt approximation of their posterior,
 * and otherwise from the population's distribution, which covers the modes that the approximation does not.
 */
final class CoefficientProposal {
    private final LearntCoordinates density;
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final int[][] coordinates;
    private final int size;

    /**
     * Each participant's deviates are z = origin + Jacobian · u in the coordinates u. Under the prior, z is standard
     * normal.
     */
    private final double[][] origins;

    private final DMatrixRMaj[] jacobians;
    private final DMatrixRMaj[] inverses;
    private final double[] determinants;
    private final double[][] deviates;
    private final double[] noise;
    private boolean conditioned;

    CoefficientProposal(LearntCoordinates density, UniformRandomProvider random) {
        this.density = density;
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        coordinates = density.coefficientCoordinates();
        size = coordinates[0].length;
        origins = new double[coordinates.length][size];
        jacobians = matrices();
        inverses = matrices();
        determinants = new double[coordinates.length];
        deviates = new double[coordinates.length][size];
        noise = new double[size];
    }

    /** Finds the map from coordinates to deviates given the rest of the position, and zeroes the coefficients in it. */
    void conditionOn(double[] position) {
        setToUnitVector(position, coordinates, -1);
        density.coefficientDeviates(position, origins);
        for (int column = 0; column < size; column++) {
            setToUnitVector(position, coordinates, column);
            density.coefficientDeviates(position, deviates);
            for (int person = 0; person < coordinates.length; person++) {
                for (int row = 0; row < size; row++) {
                    jacobians[person].set(row, column, deviates[person][row] - origins[person][row]);
                }
            }
        }
        setToUnitVector(position, coordinates, -1);
        conditioned = true;
        for (int person = 0; person < coordinates.length; person++) {
            determinants[person] = invert(jacobians[person], inverses[person]);
        }
    }

    /**
     * Inverts a block-diagonal matrix, and returns the absolute value of its determinant. A network model has a block
     * for each equation, and inverting the whole matrix would cost more than the moves' gradients.
     */
    static double invert(DMatrixRMaj matrix, DMatrixRMaj inverse) {
        inverse.zero();
        double determinant = 1;
        for (int from = 0, to = 0; from < matrix.numRows; from = to) {
            to = endOfBlock(matrix, from);
            DMatrixRMaj block = CommonOps_DDRM.extract(matrix, from, to, from, to);
            DMatrixRMaj inverted = block.createLike();
            CommonOps_DDRM.invert(block, inverted);
            CommonOps_DDRM.insert(inverted, inverse, from, from);
            determinant *= CommonOps_DDRM.det(block);
        }
        return Math.abs(determinant);
    }

    private static int endOfBlock(DMatrixRMaj matrix, int from) {
        int end = from + 1;
        for (int inside = from; inside < end; inside++) {
            for (int other = end; other < matrix.numRows; other++) {
                end = matrix.get(inside, other) != 0 || matrix.get(other, inside) != 0 ? other + 1 : end;
            }
        }
        return end;
    }

    void draw(int person, double[] position) {
        requireConditioned();
        boolean fromPopulation = random.nextBoolean();
        Arrays.setAll(noise, k -> normal.sample() - (fromPopulation ? origins[person][k] : 0));
        for (int row = 0; row < size; row++) {
            double sum = 0;
            for (int k = 0; k < size; k++) {
                sum += inverses[person].get(row, k) * noise[k];
            }
            position[coordinates[person][row]] = fromPopulation ? sum : noise[row];
        }
    }

    /** The log density of the proposal for one participant, up to a constant. */
    double logDensity(int person, double[] position) {
        requireConditioned();
        int[] own = coordinates[person];
        double learnt = 0;
        double population = Math.log(determinants[person]);
        for (int row = 0; row < size; row++) {
            double z = origins[person][row];
            for (int k = 0; k < size; k++) {
                z += jacobians[person].get(row, k) * position[own[k]];
            }
            learnt -= position[own[row]] * position[own[row]] / 2;
            population -= z * z / 2;
        }
        return Math.max(learnt, population) + Math.log1p(Math.exp(-Math.abs(learnt - population)));
    }

    /** Sets each participant's coordinates to zero, but for the one at {@code axis}, if any, which is set to one. */
    static void setToUnitVector(double[] position, int[][] coordinates, int axis) {
        for (int[] own : coordinates) {
            for (int k = 0; k < own.length; k++) {
                position[own[k]] = k == axis ? 1 : 0;
            }
        }
    }

    private void requireConditioned() {
        if (!conditioned) {
            throw new IllegalStateException("the proposal has not been conditioned on a position");
        }
    }

    private DMatrixRMaj[] matrices() {
        return Stream.generate(() -> new DMatrixRMaj(size, size))
                .limit(coordinates.length)
                .toArray(DMatrixRMaj[]::new);
    }
}
