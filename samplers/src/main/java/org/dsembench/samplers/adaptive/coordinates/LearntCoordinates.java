package org.dsembench.samplers.adaptive.coordinates;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.CompiledPosterior;
import org.dsembench.samplers.compile.ScoreMoves;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.start.Scales;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * One chain's marginal posterior, in coordinates that can be fitted to make it nearly standard normal.
 *
 * <pre>
 * position ─ Whitening ─► standardised position ─ ParameterTransform, Standardisation ─► parameters and deviates
 * </pre>
 *
 * <p>The density includes the Jacobian, so a sampler is exact however well the coordinates fit. A position means
 * something else after {@link #fit}; a {@link Point} carries a draw across.
 */
public final class LearntCoordinates implements Density {
    /** The generated code for one problem, which its chains share. */
    public static final class Compiled {
        private final Problem problem;
        private final EffectRoles roles;
        private final CompiledPosterior likelihood;
        private final Standardisation persons;
        private final Standardisation times;

        public Compiled(Problem stated) {
            problem = new Problem(FactorFolding.apply(stated.model()), stated.data(), stated.start(), stated.threads());
            roles = new EffectRoles(problem.model());
            likelihood = CompiledPosterior.likelihoodOfEffects(problem);
            persons = standardisation(Level.PERSON);
            times = standardisation(Level.TIME);
        }

        public Problem problem() {
            return problem;
        }

        /** Waits until the code runs at full speed, and says whether any of it was new. */
        public boolean warm() {
            return Jit.compile(Stream.of(likelihood.kernels(), persons.kernels(), times.kernels())
                    .flatMap(List::stream)
                    .toList());
        }

        private Standardisation standardisation(Level level) {
            return new Standardisation(problem.model(), level, roles.blocks(level), roles.directInputs(level));
        }
    }

    /**
     * In a model with more parameters than this, the partial correlations get a diagonal metric. The cost of a dense
     * metric grows with the cube of its size.
     */
    private static final int MAX_DENSE_PARAMETERS = 500;

    /** Each knot of a ridge has a dense metric of its own, so a ridge is traced only with up to this many parameters. */
    private static final int MAX_PARAMETERS_ON_A_RIDGE = 100;

    /** The number of dense matrices that a fit holds at once. */
    private static final int DENSE_MATRICES = 16;

    private final EffectRoles roles;
    private final Scales scales;
    private final ResidualScales residualScales;
    private final List<Integer> coefficientEffects;
    private final StandardisedLevel persons;
    private final StandardisedDensity standardised;
    private final Whitening identity;
    private Whitening whitening;
    private final CompiledPosterior likelihood;
    private @Nullable ScoreMoves scoreMoves;
    private double varianceError;
    private TailEmphasis emphasis = TailEmphasis.none();

    /** Creates coordinates that are not fitted yet. They are then Stan's, with non-centred deviates. */
    public LearntCoordinates(Compiled compiled, Scales scales) {
        this.scales = scales;
        likelihood = compiled.likelihood;
        roles = compiled.roles;
        residualScales = new ResidualScales(compiled.problem.model());
        coefficientEffects = roles.effects(Level.PERSON, EffectRoles.Role.COEFFICIENT);
        standardised = new StandardisedDensity(compiled.problem, compiled.likelihood, compiled.persons, compiled.times);
        persons = standardised.level(Level.PERSON);
        identity = Whitening.identity(
                standardised.dimension(),
                denseParameters(compiled.problem.model())
                        .map(standardised.layout()::parameter)
                        .toArray(),
                standardised.level(Level.TIME).coordinatesByEffect());
        whitening = identity;
    }

    /**
     * Fits the coordinates to some draws, without any anchor, and charges the gradients to the chain.
     *
     * @param curvatures at how many of the draws to take the likelihood's curvature
     */
    public void fit(List<Point> draws, int curvatures, Chain chain) {
        standardised.setAnchor(VarianceRatio.NONE, 0);
        residualScales.fit(standardised, draws);
        varianceError = Math.max(varianceError, residualScales.largestError(draws));
        LikelihoodFit.fit(standardised, roles, scales, draws, curvatures, chain);
        whitening = MetricFit.fit(standardised, identity, scales, draws, null, chain);
    }

    /** For each ridge of residual variances that the draws show and that can be traced, the ratio that runs along it. */
    public List<VarianceRatio> ridgesIn(List<Point> draws) {
        return hasScores() || populationCoordinates().length > MAX_PARAMETERS_ON_A_RIDGE
                ? List.of()
                : residualScales.ridgesIn(draws);
    }

    /** Makes the density conditional on an anchor at a point's ratio, and fits the coordinates to that point. */
    public Knot fitKnotAt(Point point, VarianceRatio ratio, Chain chain) {
        standardised.setAnchor(ratio, ratio.log(point));
        return fitKnot(List.of(point), 1, null, chain);
    }

    /** Fits the coordinates to draws given the anchor. The present metric is the first guess, so neighbouring knots are alike. */
    public Knot fitKnot(List<Point> draws, int curvatures, Chain chain) {
        return fitKnot(draws, curvatures, whitening.root(), chain);
    }

    /** Fits coordinates without an anchor, in which a trajectory is free to run along a ridge. */
    public Knot fitWithoutAnchor(List<Point> draws, int curvatures, Chain chain) {
        standardised.setAnchor(VarianceRatio.NONE, 0);
        residualScales.fit(standardised, draws);
        return fitKnot(draws, curvatures, null, chain);
    }

    private Knot fitKnot(List<Point> draws, int curvatures, @Nullable DMatrixRMaj guess, Chain chain) {
        LikelihoodFit.fit(standardised, roles, scales, draws, curvatures, chain);
        Whitening fitted = MetricFit.fit(standardised, identity, scales, draws, guess, chain);
        Knot knot = Knot.of(standardised.anchor(), standardised.fit(), fitted.centre(), fitted.root());
        use(knot);
        return knot;
    }

    /** Takes on a knot's coordinates, and makes the density conditional on its anchor. */
    public void use(Knot knot) {
        standardised.use(knot.fit, knot.anchor());
        whitening = identity.withDense(knot.centre, knot.root);
    }

    /** Takes on what other coordinates of the same problem have been fitted to. The others are only read. */
    public void copyFitFrom(LearntCoordinates other) {
        standardised.use(other.standardised.fit(), other.standardised.anchor());
        whitening = other.whitening.copy();
        varianceError = other.varianceError;
    }

    /** Roughly the gradients that a fit spends on each curvature. */
    public int gradientsPerCurvature() {
        return 1
                + persons.effects()
                + persons.directInputs().size()
                + standardised.level(Level.TIME).effects();
    }

    public Scales scales() {
        return scales;
    }

    /**
     * From now on multiplies the density by a {@link TailEmphasis} of up to {@code largest}. A chain must then record only
     * the positions that it {@link #keepsAsDraw}.
     *
     * @param draws the {@link #populationCoordinates} of some draws
     */
    public void emphasiseTails(double[][] draws, double largest) {
        emphasis = new TailEmphasis(populationCoordinates(), Arrays.stream(draws), largest);
    }

    /** In a model with latent variables, the largest relative error of a residual variance that any fit has seen. */
    public double varianceError() {
        return varianceError;
    }

    /** The logarithm of the factor by which the density exceeds the posterior. */
    public double logEmphasis(double[] position) {
        return emphasis.logFactor(position);
    }

    /** Decides at random whether a position counts as a draw, so as to undo the emphasis. */
    public boolean keepsAsDraw(double[] position, UniformRandomProvider random) {
        return random.nextDouble() < Math.exp(-logEmphasis(position));
    }

    @Override
    public int dimension() {
        return standardised.dimension();
    }

    @Override
    public boolean isIdle(int coordinate) {
        return standardised.isIdle(coordinate);
    }

    @Override
    public double evaluate(double[] position, double[] gradient) {
        double value = whitening.evaluate(standardised, position, gradient);
        emphasis.addGradient(position, gradient);
        return value + emphasis.logFactor(position);
    }

    /**
     * The log density without its gradient, at about a third of the cost.
     *
     * @param byParticipant gets the terms that depend on each participant's own coordinates
     */
    public double logDensity(double[] position, double[] byParticipant) {
        return standardised.logDensity(whitening.unwhiten(position), byParticipant) + emphasis.logFactor(position);
    }

    /** Whether the density is conditional on the normal scores of latent responses, which a chain must {@link #moveScores}. */
    public boolean hasScores() {
        return likelihood.problem().model().hasLimitedResponses();
    }

    /** Updates the scores given a position, which changes the density. Only warm-up may be {@code adapting}. */
    public void moveScores(double[] position, boolean adapting, Chain chain) {
        if (scoreMoves == null) {
            scoreMoves = standardised.scoreMoves(likelihood, chain.random());
        }
        chain.addEvaluations(standardised.moveScores(scoreMoves, whitening.unwhiten(position), adapting));
    }

    public Point point(double[] position) {
        return standardised.point(whitening.unwhiten(position));
    }

    public double[] position(Point point) {
        return whitening.whiten(standardised.position(point));
    }

    /** Records a position as the chain's next draw. */
    public void record(double[] position, Chain chain) {
        standardised.record(whitening.unwhiten(position), chain);
    }

    public int participants() {
        return persons.units();
    }

    /** The coordinates of the population parameters, followed by that of each timepoint effect's mean. */
    public int[] populationCoordinates() {
        return IntStream.concat(
                        Arrays.stream(standardised.parameterCoordinates()), Arrays.stream(identity.denseCoordinates()))
                .distinct()
                .toArray();
    }

    /** For each timepoint effect, its coordinates other than the mean. */
    public List<int[]> timepointBlocks() {
        return identity.contrastCoordinates();
    }

    /** For each block of effects that are standardised together, its coordinates by participant. */
    public List<int[][]> participantBlocks() {
        return persons.blocks().stream().map(persons::coordinatesByUnit).toList();
    }

    /** For each participant, the coordinates of the effects that enter only means. */
    public int[][] meanCoordinates() {
        return persons.coordinatesByUnit(roles.effects(Level.PERSON, EffectRoles.Role.MEAN));
    }

    /** For each participant, the coordinates of the effects that enter coefficients. */
    public int[][] coefficientCoordinates() {
        return persons.coordinatesByUnit(coefficientEffects);
    }

    /** Computes the deviates z of the effects that enter coefficients, by participant and effect. */
    public void coefficientDeviates(double[] position, double[][] into) {
        standardised.constrain(whitening.unwhiten(position));
        for (int person = 0; person < into.length; person++) {
            for (int k = 0; k < coefficientEffects.size(); k++) {
                into[person][k] = persons.deviate(person, coefficientEffects.get(k));
            }
        }
    }

    /** Estimates the heap that a fit takes besides its draws, for each participant's curvature and the dense metric. */
    public static long fitBytes(Model model, int participants) {
        long effects = model.personEffects().size();
        long dense = denseParameters(model).count();
        long columns =
                effects + new EffectRoles(model).directInputs(Level.PERSON).size();
        return Double.BYTES * (2L * participants * effects * columns + DENSE_MATRICES * dense * dense);
    }

    /**
     * The parameters that get a dense metric: all of them or, if they are too many, all but the partial correlations at
     * the end.
     */
    private static IntStream denseParameters(Model model) {
        int count = model.parameters().size();
        while (model.parameters().size() > MAX_DENSE_PARAMETERS
                && count > 1
                && model.parameters().get(count - 1).prior() instanceof Prior.Beta) {
            count--;
        }
        return IntStream.range(0, count);
    }
}
