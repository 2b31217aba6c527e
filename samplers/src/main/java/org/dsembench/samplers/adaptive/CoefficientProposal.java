package org.dsembench.samplers.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.kernel.Lanes;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Proposes each participant's coefficients afresh: half of the time from the learnt approximation of their posterior,
 * and otherwise from the population's distribution, which covers the modes that the approximation does not.
 */
final class CoefficientProposal {
    private final WhitenedDensity density;
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final List<Integer> effects;
    private final int[][] coordinates;
    private final int size;

    /** By participant, the deviates are z = origin + slope u in the coordinates u, and standard normal a priori. */
    private final double[][] origins;

    private final DMatrixRMaj[] slopes;
    private final DMatrixRMaj[] inverses;
    private final double[] volumes;
    private final double[] noise;

    CoefficientProposal(WhitenedDensity density, List<Integer> effects, UniformRandomProvider random) {
        this.density = density;
        this.effects = effects;
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        coordinates = density.inner.persons.coordinates(effects);
        size = effects.size();
        origins = new double[coordinates.length][size];
        slopes = matrices();
        inverses = matrices();
        volumes = new double[coordinates.length];
        noise = new double[size];
    }

    /** Adapts to the position's other coordinates, and leaves its coefficients at zero. */
    void locate(double[] position) {
        Units persons = density.inner.persons;
        for (int step = 0; step <= size; step++) {
            int column = step - 1;
            Units.setToAxis(position, coordinates, column);
            density.inner.locate(density.toInner(position));
            for (int person = 0; person < coordinates.length; person++) {
                for (int row = 0; row < size; row++) {
                    double z = persons.deviates[Lanes.ORIGIN + persons.index(person, effects.get(row))];
                    if (column < 0) {
                        origins[person][row] = z;
                    } else {
                        slopes[person].set(row, column, z - origins[person][row]);
                    }
                }
            }
        }
        Units.setToAxis(position, coordinates, -1);
        for (int person = 0; person < coordinates.length; person++) {
            CommonOps_DDRM.invert(slopes[person], inverses[person]);
            volumes[person] = Math.abs(CommonOps_DDRM.det(slopes[person]));
        }
    }

    void draw(int person, double[] position) {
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

    /** Up to a constant. */
    double logDensity(int person, double[] position) {
        int[] own = coordinates[person];
        double learnt = 0;
        double population = Math.log(volumes[person]);
        for (int row = 0; row < size; row++) {
            double z = origins[person][row];
            for (int k = 0; k < size; k++) {
                z += slopes[person].get(row, k) * position[own[k]];
            }
            learnt -= position[own[row]] * position[own[row]] / 2;
            population -= z * z / 2;
        }
        return Math.max(learnt, population) + Math.log1p(Math.exp(-Math.abs(learnt - population)));
    }

    private DMatrixRMaj[] matrices() {
        return Stream.generate(() -> new DMatrixRMaj(size, size))
                .limit(coordinates.length)
                .toArray(DMatrixRMaj[]::new);
    }
}
