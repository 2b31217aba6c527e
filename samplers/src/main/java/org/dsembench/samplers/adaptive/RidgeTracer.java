package org.dsembench.samplers.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.adaptive.coordinates.Knot;
import org.dsembench.samplers.adaptive.coordinates.LearntCoordinates;
import org.dsembench.samplers.adaptive.coordinates.VarianceRatio;
import org.dsembench.samplers.model.Point;

/**
 * Walks along a ridge in both directions until the posterior is negligible, and fits a {@link Knot} at each step. The walk
 * sets the anchor itself, so it reaches a thin tail that a chain would seldom enter.
 *
 * <p>A step extrapolates the last knot, draws in those coordinates and fits the next knot to the draws. Some draws serve
 * as <i>probes</i>: how their densities change between two knots shows whether a step is too long, and how the anchor's
 * posterior density changes.
 *
 * <p>If a variance may be negligible, the walk begins on the plateau where it is. A walk towards that plateau can miss it,
 * by following a side branch on which a few people keep a large variance while the others lose theirs.
 */
final class RidgeTracer {
    /** A walk ends where the anchor's log density is this far below its largest value. */
    static final double NEGLIGIBLE = 9;

    /** The most knots in one direction. */
    private static final int MAX_STEPS = 40;

    /** A knot is fitted to twice as many draws as the population has coordinates, but to at least this many. */
    private static final int MIN_DRAWS = 24;

    /** It needs this many where the posterior is far from normal, as it is at the edge of a plateau. */
    private static final int MAX_DRAWS = 128;

    /** The limit on the first knot's {@link Probed#nonNormality} for the smaller number. The paper's models have 0.2 to 4. */
    private static final double MAX_NON_NORMALITY = 5;

    /** One draw in this many serves as a probe, and as many give a curvature. */
    private static final int PROBE_INTERVAL = 4;

    /** A step is shortened until its extrapolation changes the probes' log densities by less, as a root mean square. */
    private static final double MAX_CHANGE = 4;

    /** A probe's coordinates should have a mean square of one. Above this, the fit has failed. */
    private static final double MAX_MEAN_SQUARE = 10;

    private static final double FIRST_STEP = 0.4;
    private static final double SHORTEST_STEP = 0.05;

    /**
     * A knot with its probes.
     *
     * @param probes positions in the knot's coordinates
     * @param values the joint log density of the anchor and each probe
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Probed(Knot knot, List<double[]> probes, double[] values) {
        /** The variance of the log ratio of the density to a standard normal one. */
        double nonNormality() {
            return StatUtils.variance(IntStream.range(0, values.length)
                    .mapToDouble(k -> values[k] + StatUtils.sumSq(probes.get(k)) / 2)
                    .toArray());
        }

        /** Whether the coordinates put the probes anywhere near their centre. */
        boolean isCentred() {
            return probes.stream().allMatch(probe -> StatUtils.sumSq(probe) < MAX_MEAN_SQUARE * probe.length);
        }
    }

    /** A knot with the estimate of the anchor's marginal log density there, relative to the first knot. */
    private record Visit(Knot knot, double logDensity) {}

    private final LearntCoordinates density;
    private final VarianceRatio ratio;
    private final Chain chain;
    private final CoupledDraws sampler;
    private final double[] byParticipant;
    private final List<Visit> visits = new ArrayList<>();
    private int draws;

    RidgeTracer(LearntCoordinates density, VarianceRatio ratio, Chain chain) {
        this.density = density;
        this.ratio = ratio;
        this.chain = chain;
        sampler = new CoupledDraws(density, chain);
        draws = Math.max(MIN_DRAWS, Math.min(MAX_DRAWS, 2 * density.populationCoordinates().length));
        byParticipant = new double[density.participants()];
    }

    /** Traces the ridge through a draw from the posterior. */
    Ridge trace(Point start) {
        Probed first = firstKnot(start);
        visits.add(new Visit(first.knot, 0));
        walk(first, FIRST_STEP, first.knot.tangent(), ratio.log(start));
        walk(first, -FIRST_STEP, first.knot.secantTo(visits.get(1).knot), ratio.log(start));
        visits.sort(Comparator.comparingDouble(visit -> visit.knot.anchor()));
        return new Ridge(
                ratio,
                visits.stream().map(Visit::knot).toList(),
                visits.stream().mapToDouble(Visit::logDensity).toArray());
    }

    /** Fits a knot on a plateau whose density is not negligible, or else at the start. */
    private Probed firstKnot(Point start) {
        Probed near = fitAround(start);
        for (Point point : ratio.plateaus(start)) {
            Probed far = fitAround(point);
            // The probes' mean differs from the anchor's log density by their entropy, for which the doubling allows.
            if (StatUtils.mean(far.values) > StatUtils.mean(near.values) - 2 * NEGLIGIBLE) {
                draws = MAX_DRAWS;
                return fit(far);
            }
        }
        if (near.nonNormality() > MAX_NON_NORMALITY) {
            draws = MAX_DRAWS;
            return fit(near);
        }
        return near;
    }

    /**
     * Adds the knots on one side of the first, and at least one.
     *
     * @param startAnchor an anchor that is known to be probable, so that the walk does not end before it
     */
    private void walk(Probed first, double firstStep, double[] firstSlopes, double startAnchor) {
        Probed from = first;
        double step = firstStep;
        double[] slopes = firstSlopes;
        double logDensity = 0;
        for (int steps = 0; steps < MAX_STEPS; steps++) {
            double[] predicted = changes(from, from.knot.shifted(step, slopes));
            while (!(size(predicted) < MAX_CHANGE) && Math.abs(step) > SHORTEST_STEP) {
                step *= 0.7;
                predicted = changes(from, from.knot.shifted(step, slopes));
            }
            Knot guess = from.knot.shifted(step, slopes);
            Probed next = Double.isFinite(size(predicted)) ? fit(guess, from.probes.get(0)) : null;
            if (next == null || !Double.isFinite(size(next.values))) {
                // The density ends here, as where a variance underflows.
                visits.add(new Visit(guess, logDensity));
                return;
            }
            logDensity += rise(from, next);
            visits.add(new Visit(next.knot, logDensity));
            if (logDensity < largestLogDensity() - NEGLIGIBLE && (guess.anchor() - startAnchor) * step > 0) {
                return;
            }
            slopes = next.knot.secantTo(from.knot);
            step *= Math.max(1, Math.min(2, Math.sqrt(MAX_CHANGE / size(predicted))));
            from = next;
        }
    }

    /**
     * Estimates the change in the anchor's log density between two knots. By detailed balance, the densities are in the
     * ratio of the acceptance rates of moves between the knots.
     */
    private double rise(Probed from, Probed to) {
        return Math.log(acceptance(changes(from, to.knot)) / acceptance(changes(to, from.knot)));
    }

    /** Fits a knot at a point's ratio, from nothing but that point. */
    private Probed fitAround(Point point) {
        Knot guess = density.fitKnotAt(point, ratio, chain);
        return fit(fit(guess, density.position(point)));
    }

    private Probed fit(Probed guess) {
        return fit(guess.knot, guess.probes.get(0));
    }

    /**
     * Draws in the coordinates of a guess, from a position in them, and fits a knot with the same anchor. The fit takes a
     * step of Newton's method, and if that overshoots, the guess stands.
     */
    private Probed fit(Knot guess, double[] start) {
        density.use(guess);
        List<Point> points = sampler.draw(start, draws);
        Probed fitted = probed(density.fitKnot(points, draws / PROBE_INTERVAL, chain), points);
        return fitted.isCentred() ? fitted : probed(guess, points);
    }

    private Probed probed(Knot knot, List<Point> points) {
        density.use(knot);
        List<double[]> probes = IntStream.iterate(draws - 1, k -> k >= 0, k -> k - PROBE_INTERVAL)
                .mapToObj(k -> density.position(points.get(k)))
                .toList();
        return new Probed(knot, probes, logDensities(probes, knot));
    }

    /** How each probe's log density changes if it is carried to another knot. */
    private double[] changes(Probed from, Knot to) {
        double[] values = logDensities(from.probes, to);
        Arrays.setAll(values, k -> values[k] - from.values[k]);
        return values;
    }

    private double[] logDensities(List<double[]> probes, Knot knot) {
        chain.checkDeadline();
        chain.addEvaluations(probes.size());
        density.use(knot);
        return probes.stream()
                .mapToDouble(probe -> density.logDensity(probe, byParticipant) + knot.logDeterminant())
                .toArray();
    }

    private double largestLogDensity() {
        return visits.stream().mapToDouble(Visit::logDensity).max().orElseThrow();
    }

    /** The mean probability of acceptance. Its floor limits the rise between knots that are too unlike to be compared. */
    private static double acceptance(double[] changes) {
        double sum = Arrays.stream(changes)
                .map(change -> Double.isNaN(change) ? 0 : Math.exp(Math.min(0, change)))
                .sum();
        return sum / changes.length + Math.exp(-2 * MAX_CHANGE);
    }

    /** The root mean square. */
    private static double size(double[] changes) {
        return Math.sqrt(StatUtils.sumSq(changes) / changes.length);
    }
}
