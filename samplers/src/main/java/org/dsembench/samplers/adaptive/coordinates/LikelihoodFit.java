package org.dsembench.samplers.adaptive.coordinates;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.start.Scales;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Fits the normal approximation of each unit's likelihood that {@link Standardisation} uses.
 *
 * <p>H and C are differences of gradients, averaged over a few draws. Participants are independent, so one gradient
 * gives a column for all of them. h then makes the approximate gradient right on average over all draws.
 */
final class LikelihoodFit {
    /** The step of the finite differences, as a fraction of each unknown's {@link Scales scale}. */
    private static final double STEP = 1e-5;

    /** Neighbouring timepoints are not independent, so only every fourth is moved at a time, with a random sign. */
    private static final int TIME_SPACING = 4;

    /** If the average of a log SD has this variance over the draws, its {@link #trust} is one half. */
    private static final double TRUSTED_VARIANCE = 0.04;

    /**
     * Where the data say little of an effect's SD τ, its transform takes a precision H for which the mean of τ²H is this
     * many units. A half-normal τ then has a nearly normal coordinate.
     */
    private static final double LEAST_UNITS = 0.3;

    private final StandardisedDensity density;
    private final EffectRoles roles;
    private final Scales scales;
    private final Chain chain;
    private final Layout layout;
    private final int parameters;
    private final List<Integer> directInputs;
    private final List<Sums> levels;
    private final double[] gradient;
    private final double[] shiftedGradient;
    private final double[] meanGradient;
    private final double[] meanEffects;

    /**
     * The mean over the draws of each of the participants' direct inputs. The timepoints' direct inputs are the first
     * few of these.
     */
    private final double[] meanInputs;

    /**
     * The sums from which one level's approximations are fitted. Each gradient adds to one row of a matrix, which is
     * contiguous.
     *
     * @param curvatures each unit's H, by effect and effect
     * @param couplings each unit's C, by direct input and effect
     * @param averages for each effect, the variance over the draws of its average over the units
     */
    private record Sums(
            StandardisedLevel level,
            List<DMatrixRMaj> curvatures,
            List<DMatrixRMaj> couplings,
            List<Variance> averages) {
        static Sums of(StandardisedLevel level) {
            IntFunction<List<DMatrixRMaj>> zeros = rows -> Stream.generate(() -> new DMatrixRMaj(rows, level.effects()))
                    .limit(level.units())
                    .toList();
            return new Sums(
                    level,
                    zeros.apply(level.effects()),
                    zeros.apply(level.directInputs().size()),
                    Stream.generate(Variance::new).limit(level.effects()).toList());
        }
    }

    private LikelihoodFit(StandardisedDensity density, EffectRoles roles, Scales scales, Chain chain) {
        this.scales = scales;
        this.density = density;
        this.roles = roles;
        this.chain = chain;
        layout = density.layout();
        parameters = density.parameterCoordinates().length;
        directInputs = roles.directInputs(Level.PERSON);
        levels = Stream.of(Level.PERSON, Level.TIME)
                .map(density::level)
                .filter(level -> level.effects() > 0)
                .map(Sums::of)
                .toList();
        gradient = new double[layout.dimension()];
        shiftedGradient = new double[layout.dimension()];
        meanGradient = new double[layout.dimension()];
        meanEffects = new double[layout.dimension()];

        meanInputs = new double[directInputs.size()];
    }

    /**
     * Fits the density's coordinates to the draws. The curvature is taken at {@code curvatures} of them, evenly spaced.
     */
    static void fit(
            StandardisedDensity density,
            EffectRoles roles,
            Scales scales,
            List<Point> draws,
            int curvatures,
            Chain chain) {
        LikelihoodFit fit = new LikelihoodFit(density, roles, scales, chain);
        for (int k = 0; k < draws.size(); k++) {
            EffectLikelihood likelihood = density.likelihoodAt(draws.get(k));
            fit.addGradient(likelihood, 1.0 / draws.size());
            if ((k + 1) * curvatures / draws.size() > k * curvatures / draws.size()) {
                fit.addCurvature(likelihood, 1.0 / Math.min(curvatures, draws.size()));
            }
        }
        fit.levels.forEach(sums -> fit.install(sums, draws));
    }

    private void addGradient(EffectLikelihood likelihood, double weight) {
        evaluate(likelihood, gradient);
        for (int k = 0; k < gradient.length; k++) {
            meanGradient[k] += weight * gradient[k];
            meanEffects[k] += weight * likelihood.effect(k);
        }
        for (Sums sums : levels) {
            for (int effect = 0; effect < sums.level().effects(); effect++) {
                double total = 0;
                for (int unit = 0; unit < sums.level().units(); unit++) {
                    total += likelihood.effect(at(sums, effect, unit));
                }
                sums.averages().get(effect).increment(total / sums.level().units());
            }
        }
        for (int column = 0; column < meanInputs.length; column++) {
            meanInputs[column] += weight * likelihood.input(directInputs.get(column));
        }
    }

    private void addCurvature(EffectLikelihood likelihood, double weight) {
        for (Sums sums : levels) {
            int spacing = sums.level().level() == Level.TIME ? TIME_SPACING : 1;
            for (int effect = 0; effect < sums.level().effects(); effect++) {
                for (int first = 0; first < spacing; first++) {
                    differenceEffect(likelihood, sums, effect, first, spacing, weight);
                }
            }
        }
        for (int column = 0; column < directInputs.size() && !levels.isEmpty(); column++) {
            int input = directInputs.get(column);
            double step = STEP * scaleOfInput(input, likelihood.input(input));
            likelihood.shiftInput(input, step);
            evaluate(likelihood, shiftedGradient);
            likelihood.shiftInput(input, -step);
            for (Sums sums : levels) {
                if (column < sums.level().directInputs().size()) {
                    for (int unit = 0; unit < sums.level().units(); unit++) {
                        addColumn(sums, sums.couplings(), unit, column, weight / step);
                    }
                }
            }
        }
    }

    private double scaleOfInput(int input, double value) {
        if (input >= parameters) {
            return scales.effect(Level.TIME, input - parameters);
        }
        Prior prior = density.prior(input);
        double toBound = Math.min(value - prior.lower(), prior.upper() - value);
        return scales.parameters().get(input) * (Double.isFinite(toBound) ? toBound : 1);
    }

    /** Adds one column of H for the units {@code first}, {@code first + spacing} and so on. */
    private void differenceEffect(
            EffectLikelihood likelihood, Sums sums, int effect, int first, int spacing, double weight) {
        double[] steps = new double[sums.level().units()];
        for (int unit = first; unit < steps.length; unit += spacing) {
            steps[unit] = (chain.random().nextBoolean() ? STEP : -STEP)
                    * scales.effect(sums.level().level(), effect);
            likelihood.shiftEffect(at(sums, effect, unit), steps[unit]);
        }
        evaluate(likelihood, shiftedGradient);
        for (int unit = first; unit < steps.length; unit += spacing) {
            likelihood.shiftEffect(at(sums, effect, unit), -steps[unit]);
            addColumn(sums, sums.curvatures(), unit, effect, -weight / steps[unit]);
        }
    }

    private void addColumn(Sums sums, List<DMatrixRMaj> matrices, int unit, int column, double factor) {
        for (int effect = 0; effect < sums.level().effects(); effect++) {
            int at = at(sums, effect, unit);
            double change = factor * (shiftedGradient[at] - gradient[at]);
            matrices.get(unit).add(column, effect, Double.isFinite(change) ? change : 0);
        }
    }

    private void install(Sums sums, List<Point> draws) {
        StandardisedLevel level = sums.level();
        double[] meanPrecisions = new double[level.effects()];

        for (int unit = 0; unit < level.units(); unit++) {
            for (List<Integer> block : level.blocks()) {
                installBlock(sums, unit, block, meanPrecisions);
            }
        }
        for (int k = 0; k < parameters; k++) {
            List<Integer> effects = roles.scaledBy(k, level.level());
            double precision = effects.stream()
                    .mapToDouble(effect -> meanPrecisions[effect])
                    .average()
                    .orElse(0);
            if (!effects.isEmpty()) {
                transformAsEffectSd(k, precision, level.units() * effects.size(), draws);
            }
        }
    }

    /** Sets the transform for the SD of {@code count} effects, each of which the data measure with this precision. */
    private void transformAsEffectSd(int parameter, double precision, int count, List<Point> draws) {
        double unit = Math.sqrt(2.0 / count);
        double meanSquare = StatUtils.sumSq(draws.stream()
                        .mapToDouble(draw -> draw.parameters()[parameter])
                        .toArray())
                / draws.size();
        double chosen = draws.size() > 1 ? Math.max(precision, LEAST_UNITS * unit / meanSquare) : precision;
        if (chosen > 0 && Double.isFinite(chosen)) {
            density.setTransform(parameter, new ParameterTransform.EffectSd(density.prior(parameter), chosen, unit));
        }
    }

    private void installBlock(Sums sums, int unit, List<Integer> block, double[] meanPrecisions) {
        StandardisedLevel level = sums.level();
        int[] rows = block.stream().mapToInt(Integer::intValue).toArray();
        DMatrixRMaj curvature = SymmetricMatrices.withoutNegativeCurvature(
                CommonOps_DDRM.extract(sums.curvatures().get(unit), rows, rows.length, rows, rows.length, null));
        double[] trust =
                Arrays.stream(rows).mapToDouble(effect -> trust(sums, effect)).toArray();
        for (int j = 0; j < rows.length; j++) {
            // h = mean gradient + H (mean effects) − C (mean inputs)
            double intercept = trust[j] * meanGradient[at(sums, rows[j], unit)];
            for (int k = 0; k < rows.length; k++) {
                double trusted = trust[j] * trust[k] * curvature.get(j, k);
                level.setCurvature(unit, rows[j], rows[k], trusted);
                intercept += trusted * meanEffects[at(sums, rows[k], unit)];
            }
            for (int column = 0; column < level.directInputs().size(); column++) {
                double coupling = trust[j] * sums.couplings().get(unit).get(column, rows[j]);
                level.setCoupling(unit, rows[j], column, coupling);
                intercept -= coupling * meanInputs[column];
            }
            level.setIntercept(unit, rows[j], intercept);
            meanPrecisions[rows[j]] += curvature.get(j, j) / level.units();
        }
    }

    /**
     * The weight, from 0 to 1, that the normal approximation gets for an effect. The likelihood of a log SD flattens as
     * the SD becomes negligible, so where all units' values move far together they are better left non-centred,
     * unless an anchor keeps the mean variance in place.
     */
    private double trust(Sums sums, int effect) {
        Level level = sums.level().level();
        if (roles.role(level, effect) != EffectRoles.Role.SPREAD || density.isAnchored(level, effect)) {
            return 1;
        }
        double excess = sums.averages().get(effect).getResult() / TRUSTED_VARIANCE;
        return 1 / (1 + excess * excess);
    }

    private int at(Sums sums, int effect, int unit) {
        return layout.deviate(sums.level().level(), effect, unit);
    }

    private void evaluate(EffectLikelihood likelihood, double[] into) {
        chain.checkDeadline();
        likelihood.gradient(into);
        chain.addEvaluations(1);
    }
}
