package org.dsembench.samplers.start;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.start.MomentTargets.Target;

/**
 * Initial values for any model, at which its formulas come near their {@link MomentTargets}. They follow any change in
 * the units of the data and the priors.
 *
 * <p>The population parameters are solved for first, with every deviate at zero. Then each effect takes up what is left
 * of the differences between participants, which sets its SD, or its loadings if it is a factor.
 */
public final class MomentStart {
    /**
     * The number of pairs of a participant and an occasion at which a population parameter's formulas are evaluated.
     */
    private static final int CELLS = 48;

    /** A prime, which spreads those cells over the participants and the occasions. */
    private static final long STRIDE = 7919;

    /** Every effect starts with at least this SD, in the units of its targets. */
    private static final double MIN_SPREAD = 0.1;

    /** Below this share of its initial value an SD has collapsed. Ten million responses cannot show it to be so small. */
    private static final double COLLAPSED = 1e-4;

    private static final double DEVIATE_DIFFERENCE = 1e-4;

    /** A ridge penalty, which keeps a deviate finite for a participant whose formulas do not depend on the effect. */
    private static final double RIDGE = 1e-3;

    /** A target with its random shift, and the parameters and effects that it depends on, through effects too. */
    private record Goal(Target target, double shift, Set<Expression> unknowns) {}

    private final Model model;
    private final Dataset data;
    private final Chain chain;
    private final Point point;
    private final Evaluator values;
    private final Evaluator withoutCovariates;
    private final Map<Expression, Set<Expression>> unknownsByEffect = new HashMap<>();
    private final List<ParameterSolver> solvers = new ArrayList<>();
    private final List<Goal> goals = new ArrayList<>();

    /** The parameters that were given or have been solved for. */
    private final BitSet settled = new BitSet();

    private final BitSet given = new BitSet();

    /**
     * Solves for the unknowns that are NaN in {@code fixed}.
     *
     * @param jitter the largest random shift of each target, in that target's units, so that chains start apart
     */
    public MomentStart(Model model, Dataset data, Point fixed, double jitter, Chain chain) {
        this.model = model;
        this.data = data;
        this.chain = chain;
        point = Point.filled(model, data.participants(), data.occasions(), 0);
        values = new Evaluator(model, data, point);
        withoutCovariates = new Evaluator(
                model, new Dataset(1, 1, new double[1][1], new double[data.covariates()][1], new BitSet()), point);
        for (int k = 0; k < model.parameters().size(); k++) {
            point.parameters()[k] = fixed.parameters()[k];
            given.set(k, !Double.isNaN(fixed.parameters()[k]));
            solvers.add(new ParameterSolver(model.parameters().get(k).prior(), point.parameters(), k));
        }
        for (Target target : MomentTargets.of(model, data, formula -> values.value(formula, 0, 0))) {
            goals.add(new Goal(target, chain.random().nextDouble(-jitter, jitter), unknowns(target.formula())));
        }
        solvePopulation();
        for (Level level : List.of(Level.PERSON, Level.TIME)) {
            solveEffects(level);
            for (int effect = 0; effect < model.effects(level).size(); effect++) {
                double[] own = point.deviates(level)[effect];
                double[] chosen = fixed.deviates(level)[effect];
                Arrays.setAll(own, unit -> Double.isNaN(chosen[unit]) ? own[unit] : chosen[unit]);
            }
        }
    }

    public Point point() {
        return point;
    }

    /** Throws an {@link IllegalStateException} if some positive parameter is all but zero in every one of the draws. */
    public void requireNoCollapse(List<Point> draws) {
        for (int k = 0; k < solvers.size() && !draws.isEmpty(); k++) {
            int index = k;
            Parameter parameter = model.parameters().get(k);
            double least = COLLAPSED * point.parameters()[k];
            if (parameter.prior().lower() == 0 && draws.stream().allMatch(draw -> draw.parameters()[index] < least)) {
                throw new IllegalStateException(parameter.name() + " collapsed to zero");
            }
        }
    }

    public Scales scales() {
        return new Scales(
                solvers.stream().map(ParameterSolver::unit).toList(), effectSds(Level.PERSON), effectSds(Level.TIME));
    }

    private List<Double> effectSds(Level level) {
        return model.effects(level).stream()
                .map(effect -> Math.abs(values.value(effect.scale(), 0, 0)))
                .map(sd -> sd > 0 ? sd : 1)
                .toList();
    }

    /**
     * Solves for the population parameters. Intercepts come before slopes, which then stay near zero, and a formula's
     * own parameters before shared ones.
     */
    private void solvePopulation() {
        List<List<Goal>> dependentGoals = IntStream.range(0, solvers.size())
                .mapToObj(k -> goalsDependingOn(new Expression.ParameterValue(k)))
                .toList();
        List<Boolean> isSlope = IntStream.range(0, solvers.size())
                .mapToObj(k -> !solvers.get(k).measureInfluence(() -> withoutCovariates(dependentGoals.get(k))))
                .toList();
        List<Integer> order = IntStream.range(0, solvers.size())
                .boxed()
                .sorted(Comparator.comparing(isSlope::get)
                        .thenComparing(k -> dependentGoals.get(k).size()))
                .toList();
        for (int sweep = 0; sweep < 2; sweep++) {
            order.forEach(k -> solve(k, () -> atCells(dependentGoals.get(k), this::residual)));
        }
    }

    /**
     * Solves for one level's effects. Intercepts come before slopes, and factors before the effects that they predict.
     */
    private void solveEffects(Level level) {
        List<List<Goal>> dependentGoals = IntStream.range(
                        0, model.effects(level).size())
                .mapToObj(effect -> goalsDependingOn(new Expression.EffectValue(level, effect)))
                .toList();
        List<Boolean> isSlope = IntStream.range(0, dependentGoals.size())
                .mapToObj(effect -> isSlope(level, effect, dependentGoals.get(effect)))
                .toList();
        IntStream.range(0, dependentGoals.size())
                .boxed()
                .filter(effect -> !dependentGoals.get(effect).isEmpty())
                .sorted(Comparator.comparing(isSlope::get)
                        .thenComparing(effect -> -dependentGoals.get(effect).size()))
                .forEach(effect -> solveEffect(level, effect, dependentGoals.get(effect)));
    }

    private boolean isSlope(Level level, int effect, List<Goal> dependentGoals) {
        double[] before = withoutCovariates(dependentGoals);
        point.deviates(level)[effect][0] = 1;
        double[] after = withoutCovariates(dependentGoals);
        point.deviates(level)[effect][0] = 0;
        // A factor whose loadings are still zero changes no formula either, but unlike a slope it enters several.
        return dependentGoals.size() == 1 && Arrays.equals(before, after);
    }

    private void solveEffect(Level level, int effect, List<Goal> dependentGoals) {
        CellFunction slope = (goal, person, occasion) -> slope(level, effect, goal, person, occasion);
        // The targets do not vary by timepoint, so such an effect gets the least spread.
        int people = level == Level.PERSON ? data.participants() : 1;
        double[][] residuals = dependentGoals.stream()
                .map(goal -> IntStream.range(0, people)
                        .mapToDouble(person -> residual(goal, person, occasion(person)))
                        .toArray())
                .toArray(double[][]::new);
        double[] signs = dependentGoals.stream()
                .mapToDouble(goal ->
                        Math.signum(Arrays.stream(atCells(List.of(goal), slope)).sum()))
                .toArray();
        double[] wanted = PrincipalComponent.loadings(residuals, signs);
        Arrays.setAll(wanted, k -> Math.copySign(Math.hypot(wanted[k], MIN_SPREAD), wanted[k]));

        Supplier<double[]> mismatch = () -> IntStream.range(0, wanted.length)
                .mapToDouble(k -> signedNorm(atCells(List.of(dependentGoals.get(k)), slope)) - wanted[k])
                .toArray();
        for (int k = settled.nextClearBit(0); k < solvers.size(); k = settled.nextClearBit(k + 1)) {
            Expression parameter = new Expression.ParameterValue(k);
            if (dependentGoals.stream().anyMatch(goal -> goal.unknowns().contains(parameter))) {
                solve(k, mismatch);
            }
        }
        for (int person = 0; level == Level.PERSON && person < people; person++) {
            double products = 0;
            double squares = 0;
            for (int k = 0; k < wanted.length; k++) {
                double derivative = slope.at(dependentGoals.get(k), person, occasion(person));
                products += derivative * residuals[k][person];
                squares += derivative * derivative + RIDGE * wanted[k] * wanted[k];
            }
            point.deviates(level)[effect][person] = Double.isFinite(products) ? -products / squares : 0;
        }
    }

    private void solve(int parameter, Supplier<double[]> residuals) {
        chain.checkDeadline();
        if (solvers.get(parameter).measureInfluence(residuals)) {
            settled.set(parameter);
            if (!given.get(parameter)) {
                solvers.get(parameter).solve(residuals);
            }
        }
    }

    @FunctionalInterface
    private interface CellFunction {
        double at(Goal goal, int person, int occasion);
    }

    /** The function for each goal at each cell, scaled so that the squares sum to their mean over the cells. */
    private double[] atCells(List<Goal> dependentGoals, CellFunction function) {
        double[] result = new double[dependentGoals.size() * CELLS];
        Arrays.setAll(result, k -> {
            int cell = k % CELLS;
            int person = (int) (cell * STRIDE % data.participants());
            return function.at(dependentGoals.get(k / CELLS), person, occasion(cell)) / Math.sqrt(CELLS);
        });
        return result;
    }

    private int occasion(int cell) {
        return (int) (cell * STRIDE % data.occasions());
    }

    private double residual(Goal goal, int person, int occasion) {
        Target target = goal.target();
        return (values.value(target.formula(), person, occasion)
                                - target.value().applyAsDouble(person))
                        / target.unit()
                - goal.shift();
    }

    /** The derivative of the residual with respect to an effect's deviate. */
    private double slope(Level level, int effect, Goal goal, int person, int occasion) {
        double[] deviates = point.deviates(level)[effect];
        int unit = level == Level.PERSON ? person : occasion;
        double before = residual(goal, person, occasion);
        deviates[unit] = DEVIATE_DIFFERENCE;
        double after = residual(goal, person, occasion);
        deviates[unit] = 0;
        return (after - before) / DEVIATE_DIFFERENCE;
    }

    private double[] withoutCovariates(List<Goal> dependentGoals) {
        return dependentGoals.stream()
                .mapToDouble(goal -> withoutCovariates.value(goal.target().formula(), 0, 0)
                        / goal.target().unit())
                .toArray();
    }

    private static double signedNorm(double[] values) {
        return Math.copySign(
                Math.sqrt(Arrays.stream(values).map(x -> x * x).sum()),
                Arrays.stream(values).sum());
    }

    private List<Goal> goalsDependingOn(Expression unknown) {
        return goals.stream().filter(goal -> goal.unknowns().contains(unknown)).toList();
    }

    private Set<Expression> unknowns(Expression formula) {
        Set<Expression> unknowns = new HashSet<>(formula.leaves());
        for (Expression leaf : formula.leaves()) {
            if (leaf instanceof Expression.EffectValue value) {
                Set<Expression> underlying = unknownsByEffect.get(leaf);
                if (underlying == null) {
                    Effect effect = model.effects(value.level()).get(value.index());
                    underlying = unknowns(effect.location().plus(effect.scale()));
                    underlying.removeAll(partialCorrelations(effect));
                    unknownsByEffect.put(leaf, underlying);
                }
                unknowns.addAll(underlying);
            }
        }
        return unknowns;
    }

    /**
     * The partial correlations, which enter both an effect's location and its scale. They are skipped, because no
     * target depends on them at their initial value of zero, and there may be thousands.
     */
    private Set<Expression> partialCorrelations(Effect effect) {
        Set<Expression> both = effect.scale().leaves();
        both.retainAll(effect.location().leaves());
        both.removeIf(leaf -> !(leaf instanceof Expression.ParameterValue parameter
                && model.parameters().get(parameter.index()).prior() instanceof Prior.Beta));
        return both;
    }
}
