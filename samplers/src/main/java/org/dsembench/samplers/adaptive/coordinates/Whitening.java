package org.dsembench.samplers.adaptive.coordinates;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dsembench.samplers.density.Density;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/**
 * The affine map from whitened coordinates, in which NUTS uses the unit metric, to those of a
 * {@link StandardisedDensity}.
 *
 * <p>It is dense for the population parameters and for the mean of each timepoint effect, which trades off against the
 * intercepts, and diagonal for the rest. A Householder reflection turns the first coordinate of each timepoint effect
 * into that mean.
 */
final class Whitening {
    /** A standardised coordinate is its offset plus its scale times the whitened one. */
    @SuppressWarnings("ArrayRecordComponent")
    record Diagonal(double[] offsets, double[] scales) {
        static Diagonal identity(int dimension) {
            double[] ones = new double[dimension];
            Arrays.fill(ones, 1);
            return new Diagonal(new double[dimension], ones);
        }
    }

    private final int[] dense;
    private final int[][] reflected;
    private final double[] offsets;
    private final double[] scales;

    /**
     * The dense coordinates are {@code centre} + R × the whitened ones. The fields below hold R's rows and columns.
     */
    private final double[] centre;

    private final double[][] rows;
    private final double[][] columns;
    private final double[] standardised;
    private final double[] buffer;

    /** R's solver, which is made when it is first needed. A move along a ridge makes new maps that never need one. */
    private @Nullable LinearSolverDense<DMatrixRMaj> solver;

    private Whitening(int[] dense, int[][] reflected, double[] centre, DMatrixRMaj root, Diagonal diagonal) {
        this.dense = dense;
        this.reflected = reflected;
        this.centre = centre;
        offsets = diagonal.offsets();
        scales = diagonal.scales();
        rows = root.get2DData();
        columns = CommonOps_DDRM.transpose(root, null).get2DData();
        standardised = new double[offsets.length];
        buffer = new double[dense.length];
    }

    /** The map that only reflects each timepoint effect's coordinates. */
    static Whitening identity(int dimension, int[] parameters, int[][] timeEffects) {
        int[] dense = IntStream.concat(
                        Arrays.stream(parameters), Arrays.stream(timeEffects).mapToInt(effect -> effect[0]))
                .toArray();
        return new Whitening(
                dense,
                timeEffects,
                new double[dense.length],
                CommonOps_DDRM.identity(dense.length),
                Diagonal.identity(dimension));
    }

    /** Another map of the same coordinates. The diagonal must be the identity on the dense ones. */
    Whitening with(double[] newCentre, DMatrixRMaj newRoot, Diagonal diagonal) {
        return new Whitening(dense, reflected, newCentre, newRoot, diagonal);
    }

    /** The same map with buffers of its own, for another thread. */
    Whitening copy() {
        return withDense(centre, root());
    }

    /** Another map that differs from this one only in its dense part. */
    Whitening withDense(double[] newCentre, DMatrixRMaj newRoot) {
        return with(newCentre, newRoot, new Diagonal(offsets, scales));
    }

    double[] centre() {
        return centre.clone();
    }

    DMatrixRMaj root() {
        return new DMatrixRMaj(rows);
    }

    int[] denseCoordinates() {
        return dense.clone();
    }

    boolean isDense(int coordinate) {
        return Arrays.binarySearch(dense, coordinate) >= 0;
    }

    /** For each timepoint effect, the coordinates besides its mean, if there are any. */
    List<int[]> contrastCoordinates() {
        return Arrays.stream(reflected)
                .filter(effect -> effect.length > 1)
                .map(effect -> Arrays.copyOfRange(effect, 1, effect.length))
                .toList();
    }

    /** Evaluates a density of the standardised coordinates, and its gradient, at a whitened position. */
    double evaluate(Density density, double[] position, double[] gradient) {
        double value = density.evaluate(unwhiten(position), gradient);
        reflect(gradient);
        for (int k = 0; k < gradient.length; k++) {
            gradient[k] *= scales[k];
        }
        Arrays.fill(buffer, 0);
        combine(rows, gradient, gradient);
        return value;
    }

    /** The standardised position, in an array that the next call overwrites. */
    double[] unwhiten(double[] position) {
        for (int k = 0; k < standardised.length; k++) {
            standardised[k] = offsets[k] + scales[k] * position[k];
        }
        System.arraycopy(centre, 0, buffer, 0, buffer.length);
        combine(columns, position, standardised);
        reflect(standardised);
        return standardised;
    }

    /** Turns a standardised position into the whitened one, in place, and returns it. */
    double[] whiten(double[] position) {
        reflect(position);
        Arrays.setAll(position, k -> (position[k] - offsets[k]) / scales[k]);
        DMatrixRMaj offset = new DMatrixRMaj(dense.length, 1);
        Arrays.setAll(offset.data, k -> position[dense[k]] - centre[k]);
        DMatrixRMaj whitened = offset.createLike();
        if (solver == null) {
            solver = LinearSolverFactory_DDRM.lu(dense.length);
            solver.setA(root());
        }
        solver.solve(offset, whitened);
        for (int k = 0; k < dense.length; k++) {
            position[dense[k]] = whitened.get(k);
        }
        return position;
    }

    /** Adds the vectors, weighted by the dense coordinates of {@code from}, to the buffer and stores the sum. */
    private void combine(double[][] vectors, double[] from, double[] to) {
        for (int j = 0; j < dense.length; j++) {
            double weight = from[dense[j]];
            double[] vector = vectors[j];
            for (int k = 0; k < buffer.length; k++) {
                buffer[k] += weight * vector[k];
            }
        }
        for (int k = 0; k < dense.length; k++) {
            to[dense[k]] = buffer[k];
        }
    }

    /** The Householder reflection that swaps the first axis with minus the diagonal. It is its own inverse. */
    private void reflect(double[] vector) {
        for (int[] coordinates : reflected) {
            double diagonal = 1 / Math.sqrt(coordinates.length);
            double sum = 0;
            for (int coordinate : coordinates) {
                sum += vector[coordinate];
            }
            double amount = (vector[coordinates[0]] + diagonal * sum) / (1 + diagonal);
            for (int coordinate : coordinates) {
                vector[coordinate] -= amount * diagonal;
            }
            vector[coordinates[0]] -= amount;
        }
    }
}
