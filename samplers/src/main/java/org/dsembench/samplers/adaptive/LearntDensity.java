package org.dsembench.samplers.adaptive;

import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.density.ModelDensity;
import org.dsembench.samplers.start.FiniteStart;

/** The posterior in coordinates that have been fitted. Its first start is where the fitting ended, and later ones are standard normal. */
final class LearntDensity implements ModelDensity {
    private final LearntCoordinates coordinates;
    private final double[] start;
    private final double[] byParticipant;
    private boolean started;

    LearntDensity(LearntCoordinates coordinates, double[] start) {
        this.coordinates = coordinates;
        this.start = start;
        byParticipant = new double[coordinates.participants()];
    }

    @Override
    public int dimension() {
        return coordinates.dimension();
    }

    @Override
    public boolean isIdle(int coordinate) {
        return coordinates.isIdle(coordinate);
    }

    @Override
    public double evaluate(double[] position, double[] gradient) {
        return coordinates.evaluate(position, gradient);
    }

    @Override
    public double evaluateWithoutGradient(double[] position) {
        return coordinates.logDensity(position, byParticipant);
    }

    @Override
    public double[] start(UniformRandomProvider random) {
        double[] position = start.clone();
        if (started) {
            ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
            position = FiniteStart.firstFiniteNarrowing(
                    spread -> IntStream.range(0, start.length)
                            .mapToDouble(k -> isIdle(k) ? 0 : spread * normal.sample())
                            .toArray(),
                    candidate -> Double.isFinite(evaluateWithoutGradient(candidate)));
        }
        started = true;
        return position;
    }

    @Override
    public void record(double[] position, Chain chain) {
        coordinates.record(position, chain);
    }
}
