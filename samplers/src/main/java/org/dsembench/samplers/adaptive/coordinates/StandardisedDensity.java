package org.dsembench.samplers.adaptive.coordinates;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.CompiledPosterior;
import org.dsembench.samplers.compile.ConditionalDensity;
import org.dsembench.samplers.compile.ScoreMoves;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;

/**
 * The marginal posterior, with each parameter under its {@link ParameterTransform} and each level's deviates
 * standardised. It may be conditional on the anchor of a {@link VarianceRatio}.
 */
final class StandardisedDensity implements Density {
    private final Model model;
    private final ParameterTransform[] transforms;
    private final StandardisedLevel persons;
    private final StandardisedLevel times;
    private final ConditionalDensity likelihood;
    private final Layout layout;
    private final BitSet active = new BitSet();

    /** The likelihood's arguments at the latest position. */
    private final double[] parameters;

    private final double[] effects;

    /** The population parameters, followed by the mean over time of each timepoint effect. */
    private final double[] inputs;

    private final double[] parameterGradient;
    private final double[] effectGradient;
    private final double[] inputGradient;

    /** The timepoint effects with one timepoint per lane. The likelihood wants them by occasion instead. */
    private final double[] timeEffects;

    private final double[] timeGradient;

    private VarianceRatio ratio = VarianceRatio.NONE;

    private double anchor;

    StandardisedDensity(
            Problem problem,
            CompiledPosterior effectLikelihood,
            Standardisation personKernels,
            Standardisation timeKernels) {
        model = problem.model();
        likelihood = effectLikelihood.conditional();
        layout = effectLikelihood.layout();
        transforms = model.parameters().stream()
                .map(parameter -> new ParameterTransform.Bijection(parameter.prior()))
                .toArray(ParameterTransform[]::new);
        parameters = new double[transforms.length];
        parameterGradient = new double[transforms.length];
        effects = new double[layout.dimension()];
        effectGradient = new double[layout.dimension()];
        inputs = new double[transforms.length + model.timeEffects().size()];
        inputGradient = Lanes.allocate((long) inputs.length * Lanes.WIDTH);
        persons = new StandardisedLevel(personKernels, problem.data(), layout, inputs, inputGradient);
        times = new StandardisedLevel(timeKernels, problem.data(), layout, inputs, inputGradient);
        timeEffects = Lanes.allocate(times.size());
        timeGradient = Lanes.allocate(times.size());
        persons.bindEffects(effects, effectGradient, layout.personBase());
        times.bindEffects(timeEffects, timeGradient, Lanes.ORIGIN);
        Arrays.stream(parameterCoordinates()).forEach(active::set);
        for (StandardisedLevel level : List.of(persons, times)) {
            Arrays.stream(level.coordinatesByEffect())
                    .flatMapToInt(Arrays::stream)
                    .forEach(active::set);
        }
    }

    StandardisedLevel level(Level level) {
        return level == Level.PERSON ? persons : times;
    }

    /** Where the likelihood's arguments lie. */
    Layout layout() {
        return layout;
    }

    int[] parameterCoordinates() {
        return IntStream.range(0, transforms.length).map(layout::parameter).toArray();
    }

    Prior prior(int parameter) {
        return model.parameters().get(parameter).prior();
    }

    /** Whether an input's coordinate is in the parameter's own units, rather than roughly standardised. */
    boolean hasOwnUnits(int input) {
        return input < transforms.length && transforms[input] instanceof ParameterTransform.Bijection;
    }

    void setTransform(int parameter, ParameterTransform transform) {
        transforms[parameter] = transform;
    }

    /** A copy of the transforms, the normal approximations and the ratio. */
    Knot.Fit fit() {
        return new Knot.Fit(
                ratio,
                List.of(transforms),
                persons.constants().copy(),
                times.constants().copy());
    }

    /** Takes on the {@link #fit} of any density of the same problem, and makes the density conditional on an anchor. */
    void use(Knot.Fit fit, double newAnchor) {
        setAnchor(fit.ratio(), newAnchor);
        fit.transforms().toArray(transforms);
        persons.constants().copyFrom(fit.persons());
        times.constants().copyFrom(fit.times());
    }

    /** Makes the density conditional on an anchor. The ratio's variances get Stan's transforms, in which it is linear. */
    void setAnchor(VarianceRatio newRatio, double value) {
        ratio = newRatio;
        anchor = value;
        ratio.locations().forEach(k -> transforms[k] = new ParameterTransform.Bijection(prior(k)));
    }

    /** Whether the anchor confines an effect's location. */
    boolean isAnchored(Level level, int effect) {
        Set<Expression> leaves = model.effects(level).get(effect).location().leaves();
        return ratio.locations().anyMatch(k -> leaves.contains(new Expression.ParameterValue(k)));
    }

    double anchor() {
        return anchor;
    }

    @Override
    public int dimension() {
        return Layout.padded(layout.timeBase() + times.size() - Lanes.ORIGIN);
    }

    @Override
    public boolean isIdle(int coordinate) {
        return !active.get(coordinate);
    }

    @Override
    public double evaluate(double[] position, double[] gradient) {
        double total = constrain(position) + likelihood.evaluate(parameters, effects, effectGradient);
        Arrays.fill(inputGradient, 0);
        persons.reverse(gradient);
        for (int effect = 0; effect < times.effects(); effect++) {
            double throughMean = inputDerivative(transforms.length + effect) / times.units();
            for (int t = 0; t < times.units(); t++) {
                timeGradient[Lanes.ORIGIN + times.index(t, effect)] =
                        effectGradient[layout.deviate(Level.TIME, effect, t)] + throughMean;
            }
        }
        times.reverse(gradient);
        for (int k = 0; k < transforms.length; k++) {
            parameterGradient[k] = effectGradient[layout.parameter(k)] + inputDerivative(k);
        }
        ratio.addGradient(anchor, parameters, parameterGradient);
        ratio.shearGradient(parameters, parameterGradient);
        for (int k = 0; k < transforms.length; k++) {
            int at = layout.parameter(k);
            gradient[at] = transforms[k].gradient(position[at], parameters[k], parameterGradient[k]);
        }
        return total;
    }

    /**
     * The log density without its gradient. It also fills in the terms that depend on each participant's own
     * coordinates.
     */
    double logDensity(double[] position, double[] byParticipant) {
        double total = constrain(position) + likelihood.value(parameters, effects);
        for (int person = 0; person < byParticipant.length; person++) {
            byParticipant[person] = persons.logPrior(person) + likelihood.participantLogDensity(person);
        }
        return total;
    }

    /** Computes the parameters, deviates and effects, and returns the log prior density of the position. */
    double constrain(double[] position) {
        constrainParameters(position);
        double total = constrainTimes(position) + persons.forward(position) + ratio.logDensity(anchor, parameters);
        for (int k = 0; k < transforms.length; k++) {
            total += transforms[k].logDensity(position[layout.parameter(k)], parameters[k]);
        }
        return total;
    }

    ScoreMoves scoreMoves(CompiledPosterior effectLikelihood, UniformRandomProvider random) {
        return new ScoreMoves(effectLikelihood, likelihood, random);
    }

    /**
     * Updates the normal scores, and returns the number of gradients that this took. The scores are stored with the
     * likelihood's arguments, and are no part of a position.
     */
    int moveScores(ScoreMoves moves, double[] position, boolean adapting) {
        constrain(position);
        return moves.update(parameters, effects, adapting);
    }

    EffectLikelihood likelihoodAt(Point point) {
        constrain(position(point));
        return new EffectLikelihood(likelihood, layout, times.units(), parameters, effects, inputs);
    }

    void record(double[] position, Chain chain) {
        constrainParameters(position);
        chain.add(parameters, () -> point(position));
    }

    Point point(double[] position) {
        constrain(position);
        Point point = Point.filled(model, persons.units(), times.units(), 0);
        System.arraycopy(parameters, 0, point.parameters(), 0, parameters.length);
        persons.copyDeviatesTo(point);
        times.copyDeviatesTo(point);
        return point;
    }

    double[] position(Point point) {
        double[] position = new double[dimension()];
        double[] sheared = point.parameters().clone();
        ratio.shear(1, sheared);
        for (int k = 0; k < transforms.length; k++) {
            position[layout.parameter(k)] = transforms[k].unconstrain(sheared[k]);
        }
        constrainParameters(position);
        times.invert(point, position);
        constrainTimes(position);
        persons.invert(point, position);
        return position;
    }

    private void constrainParameters(double[] position) {
        for (int k = 0; k < transforms.length; k++) {
            parameters[k] = transforms[k].constrain(position[layout.parameter(k)]);
        }
        ratio.shear(-1, parameters);
        System.arraycopy(parameters, 0, inputs, 0, parameters.length);
    }

    private double constrainTimes(double[] position) {
        double total = times.forward(position);
        for (int effect = 0; effect < times.effects(); effect++) {
            double sum = 0;
            for (int t = 0; t < times.units(); t++) {
                double value = timeEffects[Lanes.ORIGIN + times.index(t, effect)];
                effects[layout.deviate(Level.TIME, effect, t)] = value;
                sum += value;
            }
            inputs[transforms.length + effect] = sum / times.units();
        }
        return total;
    }

    private double inputDerivative(int input) {
        return Lanes.sum(inputGradient, Lanes.ORIGIN + input * Lanes.WIDTH);
    }
}
