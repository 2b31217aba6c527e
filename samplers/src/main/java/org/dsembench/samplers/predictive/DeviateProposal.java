package org.dsembench.samplers.predictive;

import java.util.Arrays;

/**
 * A normal approximation of one participant's deviates, given their data and the population parameters. The deviates are
 * z = m + A u, with u standardised and A upper triangular.
 *
 * <p>It is fitted by natural-gradient steps (Khan and Rue 2023). With g the mean gradient of the log density with respect
 * to u, and P minus its mean Hessian, a step at the rate ρ has the precision Q = (1 − ρ) I + ρ P and the mean ρ Q⁻¹ g. Both
 * come from the gradients at u = ±1 on each axis, so a flat or sharp mode matters less than in Laplace's approximation.
 */
final class DeviateProposal {
    /** The rate is halved until each squared pivot of Q lies between these, which limits how far an SD changes in one step. */
    private static final double MIN_PIVOT = 0.3;

    private static final double MAX_PIVOT = 25;

    /** Where the model has no density, as for an unstable series, the approximation shrinks towards zero by this factor. */
    private static final double RETREAT = 0.9;

    /** Where each deviate lies in a position. */
    private final int[] coordinates;

    private final int size;
    private final double[] mean;
    private final double[][] factor;
    private final double[] gradient;
    private final double[][] precision;
    private final double[][] cholesky;

    /** Starts as the deviates' prior. */
    DeviateProposal(int[] coordinates) {
        this.coordinates = coordinates;
        size = coordinates.length;
        mean = new double[size];
        factor = new double[size][size];
        gradient = new double[size];
        precision = new double[size][size];
        cholesky = new double[size][size];
        for (int k = 0; k < size; k++) {
            factor[k][k] = 1;
        }
    }

    void copyFrom(DeviateProposal other) {
        System.arraycopy(other.mean, 0, mean, 0, size);
        for (int row = 0; row < size; row++) {
            System.arraycopy(other.factor[row], 0, factor[row], 0, size);
        }
    }

    /** Writes m + A u into one position, and m − A u into another. */
    void place(double[] standardised, double[] position, double[] mirrored) {
        for (int row = 0; row < size; row++) {
            double offset = 0;
            for (int column = row; column < size; column++) {
                offset += factor[row][column] * standardised[column];
            }
            position[coordinates[row]] = mean[row] + offset;
            mirrored[coordinates[row]] = mean[row] - offset;
        }
    }

    /** The logarithm of the determinant of A. */
    double logVolume() {
        double sum = 0;
        for (int k = 0; k < size; k++) {
            sum += Math.log(factor[k][k]);
        }
        return sum;
    }

    /** Takes the gradients of the log density at the two positions that {@link #place} gives for an axis's unit vector. */
    void addGradients(int axis, double[] atPosition, double[] atMirrored) {
        for (int column = 0; column < size; column++) {
            double above = 0;
            double below = 0;
            for (int row = 0; row <= column; row++) {
                above += factor[row][column] * atPosition[coordinates[row]];
                below += factor[row][column] * atMirrored[coordinates[row]];
            }
            gradient[column] += (above + below) / (2 * size);
            precision[axis][column] = (below - above) / 2;
        }
    }

    /** Takes a step, after the gradients of every axis were added. Returns its squared length in the new SDs. */
    double step(double rate) {
        double squaredLength = 0;
        for (double element : gradient) {
            squaredLength += element * element;
        }
        if (!Double.isFinite(squaredLength)) {
            retreat();
            return 1 / (1 - RETREAT) / (1 - RETREAT);
        }
        double taken = rate;
        while (!factorise(taken)) {
            taken /= 2;
        }
        solve(gradient);
        for (double[] row : factor) {
            solve(row);
        }
        squaredLength = 0;
        double largestMove = 1;
        for (int row = 0; row < size; row++) {
            squaredLength += gradient[row] * gradient[row];
            // From here on, the array holds the move of z. Later rows do not read this element.
            double move = 0;
            for (int column = row; column < size; column++) {
                move += taken * factor[row][column] * gradient[column];
            }
            gradient[row] = move;
            largestMove = Math.max(largestMove, Math.abs(move));
        }
        // No deviate moves by more than its prior SD.
        for (int row = 0; row < size; row++) {
            mean[row] += gradient[row] / largestMove;
        }
        Arrays.fill(gradient, 0);
        return squaredLength;
    }

    private void retreat() {
        for (int row = 0; row < size; row++) {
            mean[row] *= RETREAT;
            for (int column = row; column < size; column++) {
                factor[row][column] *= RETREAT;
            }
        }
        Arrays.fill(gradient, 0);
    }

    /** Computes the lower Cholesky factor L of Q, and says whether its pivots are within their limits. */
    private boolean factorise(double rate) {
        for (int row = 0; row < size; row++) {
            for (int column = 0; column <= row; column++) {
                double rest =
                        rate * (precision[row][column] + precision[column][row]) / 2 + (row == column ? 1 - rate : 0);
                for (int k = 0; k < column; k++) {
                    rest -= cholesky[row][k] * cholesky[column][k];
                }
                if (row == column && (rest < MIN_PIVOT || rest > MAX_PIVOT)) {
                    return false;
                }
                cholesky[row][column] = row == column ? Math.sqrt(rest) : rest / cholesky[column][column];
            }
        }
        return true;
    }

    /** Replaces x by L⁻¹ x. */
    private void solve(double[] x) {
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < row; column++) {
                x[row] -= cholesky[row][column] * x[column];
            }
            x[row] /= cholesky[row][row];
        }
    }
}
