package org.dsembench.samplers.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.density.Layout;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Fits the normal approximation of each unit's likelihood that {@link Standardisation} uses.
 *
 * <p>H and C are differences of gradients, averaged over a few draws. Participants are independent, so one gradient
 * gives a column for all of them. h then makes the approximate gradient right on average over all draws.
 */
final class LikelihoodFit {
    private static final double STEP = 1e-5;

    /** Neighbouring timepoints are not independent, so only every fourth is moved at a time, with a random sign. */
    private static final int TIME_SPACING = 4;

    private final StandardisedDensity density;
    private final Chain chain;
    private final UniformRandomProvider random;
    private final Layout layout;
    private final List<Sums> levels;
    private final double[] gradient;
    private final double[] moved;
    private final double[] meanGradient;
    private final double[] meanEffects;
    private final double[] meanInputs;

    /** By unit: H as effect by effect, and C as effect by direct input. */
    private record Sums(Units units, List<DMatrixRMaj> curvatures, List<DMatrixRMaj> couplings) {
        static Sums of(Units units) {
            IntFunction<List<DMatrixRMaj>> zeros =
                    columns -> Stream.generate(() -> new DMatrixRMaj(units.code.size, columns))
                            .limit(units.count)
                            .toList();
            return new Sums(units, zeros.apply(units.code.size), zeros.apply(units.code.direct.size()));
        }
    }

    private LikelihoodFit(StandardisedDensity density, Chain chain) {
        this.density = density;
        this.chain = chain;
        random = chain.random();
        layout = density.layout;
        levels = Stream.of(density.persons, density.times)
                .filter(units -> units.code.size > 0)
                .map(Sums::of)
                .toList();
        gradient = new double[layout.dimension()];
        moved = new double[layout.dimension()];
        meanGradient = new double[layout.dimension()];
        meanEffects = new double[layout.dimension()];
        meanInputs = new double[density.inputs.length];
    }

    /** Changes the density's coordinates to suit the draws, taking the curvature at {@code probes} of them. */
    static void refit(StandardisedDensity density, List<Point> draws, int probes, Chain chain) {
        LikelihoodFit fit = new LikelihoodFit(density, chain);
        for (int k = 0; k < draws.size(); k++) {
            chain.checkDeadline();
            fit.observe(draws.get(k), 1.0 / draws.size());
            if ((k + 1) * probes / draws.size() > k * probes / draws.size()) {
                fit.probe(1.0 / Math.min(probes, draws.size()));
            }
        }
        fit.levels.forEach(fit::install);
    }

    private void observe(Point point, double weight) {
        density.locate(density.position(point));
        evaluate(gradient);
        for (int k = 0; k < gradient.length; k++) {
            meanGradient[k] += weight * gradient[k];
            meanEffects[k] += weight * density.effects[k];
        }
        Arrays.setAll(meanInputs, k -> meanInputs[k] + weight * density.inputs[k]);
    }

    private void probe(double weight) {
        for (Sums sums : levels) {
            int spacing = sums.units().code.level == Level.TIME ? TIME_SPACING : 1;
            for (int effect = 0; effect < sums.units().code.size; effect++) {
                for (int first = 0; first < spacing; first++) {
                    probeEffect(sums, effect, first, spacing, weight);
                }
            }
        }
        List<Integer> direct = density.persons.code.direct;
        for (int column = 0; column < direct.size() && !levels.isEmpty(); column++) {
            shiftInput(direct.get(column), STEP);
            evaluate(moved);
            shiftInput(direct.get(column), -STEP);
            for (Sums sums : levels) {
                for (int unit = 0;
                        unit < sums.units().count
                                && column < sums.units().code.direct.size();
                        unit++) {
                    addColumn(sums, sums.couplings(), unit, column, weight / STEP);
                }
            }
        }
    }

    private void probeEffect(Sums sums, int effect, int first, int spacing, double weight) {
        double[] steps = new double[sums.units().count];
        for (int unit = first; unit < steps.length; unit += spacing) {
            steps[unit] = random.nextBoolean() ? STEP : -STEP;
            density.effects[at(sums, effect, unit)] += steps[unit];
        }
        evaluate(moved);
        for (int unit = first; unit < steps.length; unit += spacing) {
            density.effects[at(sums, effect, unit)] -= steps[unit];
            addColumn(sums, sums.curvatures(), unit, effect, -weight / steps[unit]);
        }
    }

    private void shiftInput(int input, double step) {
        if (input < density.parameters.length) {
            density.parameters[input] += step;
            return;
        }
        for (int t = 0; t < density.times.count; t++) {
            density.effects[layout.deviate(Level.TIME, input - density.parameters.length, t)] += step;
        }
    }

    private void addColumn(Sums sums, List<DMatrixRMaj> matrices, int unit, int column, double factor) {
        for (int effect = 0; effect < sums.units().code.size; effect++) {
            int at = at(sums, effect, unit);
            double change = factor * (moved[at] - gradient[at]);
            matrices.get(unit).add(effect, column, Double.isFinite(change) ? change : 0);
        }
    }

    private void install(Sums sums) {
        Units units = sums.units();
        double[] precisions = new double[units.code.size];
        for (int unit = 0; unit < units.count; unit++) {
            for (List<Integer> block : units.code.blocks) {
                installBlock(sums, unit, block, precisions);
            }
        }
        Blueprint blueprint = density.blueprint;
        for (int k = 0; k < density.axes.length; k++) {
            List<Integer> effects = blueprint.roles().scaledBy(k, units.code.level);
            double precision = effects.stream()
                    .mapToDouble(effect -> precisions[effect])
                    .average()
                    .orElse(0);
            if (precision > 0) {
                Prior prior = blueprint.problem().model().parameters().get(k).prior();
                density.axes[k] = new Axis.Spread(prior, precision, Math.sqrt(2.0 / (units.count * effects.size())));
            }
        }
    }

    private void installBlock(Sums sums, int unit, List<Integer> block, double[] precisions) {
        Units units = sums.units();
        int[] rows = block.stream().mapToInt(Integer::intValue).toArray();
        DMatrixRMaj h = Symmetric.withoutNegativeCurvature(
                CommonOps_DDRM.extract(sums.curvatures().get(unit), rows, rows.length, rows, rows.length, null));
        for (int j = 0; j < rows.length; j++) {
            double slope = meanGradient[at(sums, rows[j], unit)];
            for (int k = 0; k < rows.length; k++) {
                units.set(units.code.curvature(rows[j], rows[k]), unit, h.get(j, k));
                slope += h.get(j, k) * meanEffects[at(sums, rows[k], unit)];
            }
            for (int column = 0; column < units.code.direct.size(); column++) {
                double coupling = sums.couplings().get(unit).get(rows[j], column);
                units.set(units.code.coupling(rows[j], column), unit, coupling);
                slope -= coupling * meanInputs[units.code.direct.get(column)];
            }
            units.set(units.code.slope(rows[j]), unit, slope);
            precisions[rows[j]] += h.get(j, j) / units.count;
        }
    }

    private int at(Sums sums, int effect, int unit) {
        return layout.deviate(sums.units().code.level, effect, unit);
    }

    private void evaluate(double[] into) {
        density.likelihood.evaluate(density.parameters, density.effects, into);
        chain.addEvaluations(1);
    }
}
