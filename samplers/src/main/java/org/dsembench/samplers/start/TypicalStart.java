package org.dsembench.samplers.start;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;

/** Initial values near those that JAGS gives every chain: zeros, small SDs and positive loadings, with some jitter. */
public final class TypicalStart {
    private static final double JITTER = 0.1;

    private TypicalStart() {}

    /** The problem's initial values, and typical ones where it gives none. */
    public static Point draw(Problem problem, UniformRandomProvider random) {
        Point given = problem.start().draw(random);
        Point point = Point.filled(
                problem.model(), problem.data().participants(), problem.data().occasions(), 0);
        Arrays.setAll(point.parameters(), k -> {
            double value = given.parameters()[k];
            return Double.isNaN(value)
                    ? typical(problem.model().parameters().get(k).prior(), random)
                    : value;
        });
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            for (int effect = 0; effect < point.deviates(level).length; effect++) {
                double[] values = given.deviates(level)[effect];
                Arrays.setAll(
                        point.deviates(level)[effect],
                        unit -> Double.isNaN(values[unit]) ? random.nextDouble(-JITTER, JITTER) : values[unit]);
            }
        }
        return point;
    }

    private static double typical(Prior prior, UniformRandomProvider random) {
        double centre = (prior.lower() + prior.upper()) / 2;
        double spread = prior.upper() - prior.lower();
        if (prior instanceof Prior.Normal normal) {
            centre = normal.mean();
            spread = Math.min(spread, normal.sd());
        } else if (prior instanceof Prior.StudentT student) {
            centre = student.location();
            spread = Math.min(spread, student.scale());
        } else if (prior instanceof Prior.Gamma gamma) {
            centre = (gamma.shape() - 1) / gamma.rate();
            spread = 1 / gamma.rate();
        } else if (prior instanceof Prior.InverseGamma inverse) {
            centre = inverse.typical();
            spread = centre;
        } else if (prior instanceof Prior.Flat) {
            centre = 0;
        }
        double unit = JITTER * Math.min(1, spread);
        return Math.max(prior.lower() + 2 * unit, Math.min(prior.upper() - 2 * unit, centre))
                + random.nextDouble(-unit, unit);
    }
}
