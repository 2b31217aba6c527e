package org.dsembench.samplers.adaptive;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.model.Point;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The standardised posterior with a dense metric folded into it, so that all coordinates are near standard normal.
 *
 * <p>The metric covers the <em>shared</em> coordinates: the population parameters, and the mean of each timepoint effect,
 * which trades off against the intercepts. A reflection of the effect's coordinates turns the first into that mean.
 */
final class WhitenedDensity implements Density {
    final StandardisedDensity inner;
    final int[] shared;

    private final int[][] reflected;
    private final double[] innerPosition;
    private final double[] buffer;
    private double[] centre = {};

    /** Every other coordinate is its offset plus its scale times the white one. */
    final double[] offsets;

    final double[] scales;

    /** The shared coordinates are {@code centre} plus this times the white ones. */
    private DMatrixRMaj root = new DMatrixRMaj();

    private double[][] rows = {};
    private double[][] columns = {};

    WhitenedDensity(StandardisedDensity inner) {
        this.inner = inner;
        reflected = IntStream.range(0, inner.times.code.size)
                .mapToObj(effect -> StandardisedDensity.coordinates(inner.times, effect))
                .toArray(int[][]::new);
        shared = IntStream.concat(
                        IntStream.range(0, inner.axes.length).map(inner.layout::parameter),
                        Arrays.stream(reflected).mapToInt(coordinates -> coordinates[0]))
                .toArray();
        innerPosition = new double[inner.dimension()];
        buffer = new double[shared.length];
        offsets = new double[innerPosition.length];
        scales = new double[innerPosition.length];
        resetMetric();
    }

    void resetMetric() {
        Arrays.fill(offsets, 0);
        Arrays.fill(scales, 1);
        setMetric(new double[shared.length], CommonOps_DDRM.identity(shared.length));
    }

    void setMetric(double[] newCentre, DMatrixRMaj newRoot) {
        centre = newCentre;
        root = newRoot;
        rows = root.get2DData();
        columns = CommonOps_DDRM.transpose(root, null).get2DData();
    }

    @Override
    public int dimension() {
        return innerPosition.length;
    }

    @Override
    public boolean isIdle(int coordinate) {
        return inner.isIdle(coordinate);
    }

    @Override
    public double evaluate(double[] position, double[] gradient) {
        double value = inner.evaluate(toInner(position), gradient);
        reflect(gradient);
        for (int k = 0; k < gradient.length; k++) {
            gradient[k] *= scales[k];
        }
        Arrays.fill(buffer, 0);
        combine(rows, gradient, gradient);
        return value;
    }

    /** The inner density's position, in an array that the next call overwrites. */
    double[] toInner(double[] position) {
        for (int k = 0; k < innerPosition.length; k++) {
            innerPosition[k] = offsets[k] + scales[k] * position[k];
        }
        System.arraycopy(centre, 0, buffer, 0, buffer.length);
        combine(columns, position, innerPosition);
        reflect(innerPosition);
        return innerPosition;
    }

    double[] position(Point point) {
        double[] position = inner.position(point);
        reflect(position);
        Arrays.setAll(position, k -> (position[k] - offsets[k]) / scales[k]);
        DMatrixRMaj offset = new DMatrixRMaj(shared.length, 1);
        Arrays.setAll(offset.data, k -> position[shared[k]] - centre[k]);
        DMatrixRMaj white = offset.createLike();
        CommonOps_DDRM.solve(root, offset, white);
        for (int k = 0; k < shared.length; k++) {
            position[shared[k]] = white.get(k);
        }
        return position;
    }

    /** Adds the vectors, weighted by the shared coordinates of {@code from}, to the buffer and stores the sum. */
    private void combine(double[][] vectors, double[] from, double[] to) {
        for (int j = 0; j < shared.length; j++) {
            double weight = from[shared[j]];
            double[] vector = vectors[j];
            for (int k = 0; k < buffer.length; k++) {
                buffer[k] += weight * vector[k];
            }
        }
        for (int k = 0; k < shared.length; k++) {
            to[shared[k]] = buffer[k];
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
