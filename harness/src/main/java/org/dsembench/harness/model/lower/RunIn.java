package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * The distribution of the state after the process has run for a finite time. For a stable process that is all but the
 * stationary distribution, but it also exists at a unit root and beyond, and is smooth there.
 *
 * <p>The state s holds the lagged values that the equations use, and follows s' = A s + c + w, where w has the covariance
 * Q. Its covariance after k steps is Sₖ = Q + A Q Aᵀ + …, and S₂ₖ = Sₖ + Aᵏ Sₖ Aᵏᵀ doubles the number of steps.
 *
 * <p>An {@link PastModel.Input input} adds g d to the state, where the deviation d from its mean follows the recursion R
 * back in time. With H = g + A g R + A² g R² + …, the input adds H d₁ to the state's mean, where d₁ is its expected deviation
 * just before the start. The unknown rest of its past acts as further noise, with the loadings H.
 */
final class RunIn implements Presample {
    /** An autoregression of 0.98 reaches over 99% of its stationary variance in this many steps. */
    private static final int STEPS = 128;

    /** With this many products in its formulas, a run-in stops once it spans the longest lag sixteen times. */
    private static final int MANY_PRODUCTS = 2500;

    /** With this many, it stops at eight times. */
    private static final int VERY_MANY_PRODUCTS = 40_000;

    /** A network with this many lagged paths, as six variables have, spends about half of a gradient on a full run-in. */
    private static final int PATHS_OF_LARGE_NETWORK = 36;

    /** Powers of the transition are damped from this one on. */
    private static final int FIRST_DAMPED_POWER = 4;

    private final List<LaggedVariable> state;
    private final Map<Integer, ReducedForm> reduced;

    /** The powers A, A², A⁴, …, one for each doubling. */
    private final List<FormulaMatrix> powers;

    private FormulaMatrix means;
    private FormulaMatrix covariances;

    /**
     * A model that is too large is refused at the given line.
     *
     * @param abridged whether each variable has run on its own autoregression alone, which needs no product of matrices
     */
    RunIn(PastModel past, boolean abridged, SourceLine place) {
        Model model = past.model();
        reduced = ReducedForm.of(model);
        state = past.state();
        int size = state.size();
        FormulaMatrix transition =
                FormulaMatrix.of(size, size, (row, column) -> transition(state.get(row), state.get(column)));
        powers = abridged ? List.of() : powers(transition, place);
        int count = model.variables().size();
        FormulaMatrix loadings = FormulaMatrix.of(
                size,
                count,
                (row, v) -> state.get(row).lag() == 1
                        ? form(state.get(row)).residuals().getOrDefault(v, Expression.of(0))
                        : Expression.of(0));
        FormulaMatrix zero = FormulaMatrix.of(size, size, (row, column) -> Expression.of(0));
        covariances = zero.plusSandwich(
                loadings, FormulaMatrix.symmetric(count, (a, b) -> StationaryMoments.residualCovariance(model, a, b)));
        means = accumulated(
                FormulaMatrix.of(
                        size,
                        1,
                        (row, unused) -> state.get(row).lag() == 1
                                ? form(state.get(row)).past().constant()
                                : Expression.of(0)),
                scalar(Expression.of(1)));
        FormulaMatrix ofLevels = zero;
        for (PastModel.Input input : past.inputs()) {
            FormulaMatrix response = accumulated(loadings.column(input.variable()), input.recursion());
            means = means.plus(response.times(input.deviations()));
            covariances = covariances.plusSandwich(response.column(0), scalar(input.innovationVariance()));
            ofLevels = ofLevels.plusSandwich(response.column(0), scalar(input.levelVariance()));
        }
        for (FormulaMatrix power : powers) {
            covariances = covariances.plusSandwich(power, covariances);
        }
        covariances = abridged ? zero.plusSandwich(ownGains(transition), covariances) : covariances.plus(ofLevels);
    }

    /**
     * Whether a model is a large network whose run-in may be abridged. That would misplace a mean other than zero, and
     * break the relations that exact equations state.
     */
    static boolean canAbridge(Model model) {
        List<Equation> equations =
                model.variables().stream().map(Variable::equation).toList();
        return model.maximumLag() == 1
                && equations.stream().allMatch(equation -> equation.intercept().is(0) && !equation.isExact())
                && equations.stream()
                                .flatMap(equation -> equation.terms().stream())
                                .filter(term -> term.lag() > 0)
                                .count()
                        >= PATHS_OF_LARGE_NETWORK;
    }

    @Override
    public Expression mean(LaggedVariable value) {
        return means.get(state.indexOf(value), 0);
    }

    @Override
    public Expression covariance(LaggedVariable a, LaggedVariable b) {
        return covariances.get(state.indexOf(a), state.indexOf(b));
    }

    static FormulaMatrix scalar(Expression value) {
        return FormulaMatrix.of(1, 1, (row, column) -> value);
    }

    private ReducedForm form(LaggedVariable value) {
        return Objects.requireNonNull(reduced.get(value.variable()));
    }

    private Expression transition(LaggedVariable next, LaggedVariable previous) {
        return next.lag() == 1
                ? form(next).past().coefficient(previous)
                : Expression.of(previous.earlier(1).equals(next) ? 1 : 0);
    }

    private List<FormulaMatrix> powers(FormulaMatrix transition, SourceLine place) {
        int lag = state.stream().mapToInt(LaggedVariable::lag).max().orElse(0);
        List<FormulaMatrix> found = new ArrayList<>();
        FormulaMatrix power = transition;
        long products = 0;
        for (int steps = 1; steps < Math.max(STEPS, 16 * lag) && !power.isZero(); steps *= 2) {
            // A doubling takes one product of matrices for the power, and one and a half for the covariance.
            products += 5 * power.productsWith(power) / 2;
            if ((products > MANY_PRODUCTS && steps >= 16 * lag)
                    || (products > VERY_MANY_PRODUCTS && steps >= 8 * lag)) {
                break;
            }
            ModelLimit.START_PRODUCTS.check(products, place);
            power = steps == 1 ? power : power.times(power);
            power = steps < FIRST_DAMPED_POWER ? power : damped(power);
            found.add(power);
        }
        return found;
    }

    /** The diagonal matrix of the factors by which eight steps of each variable's own autoregression a widen its SD. */
    private static FormulaMatrix ownGains(FormulaMatrix transition) {
        return FormulaMatrix.of(transition.rows(), transition.rows(), (row, column) -> {
            if (row != column) {
                return Expression.of(0);
            }
            // 1 + a² + … + a¹⁴ = (1 + a²)(1 + a⁴)(1 + a⁸)
            Expression gain = Expression.of(1);
            Expression power = transition.get(row, row);
            for (int doubling = 0; doubling < 3; doubling++) {
                power = square(power);
                gain = gain.times(power.plus(Expression.of(1)));
            }
            return gain.apply(Expression.Transform.SQRT);
        });
    }

    /**
     * Shrinks a power M of an explosive transition, so that the formulas neither overflow nor lose their precision.
     *
     * <p>With n rows, the growth e = (tr M / n)⁴ + (tr M² / n)² depends on the eigenvalues alone, and
     * is at most 2 if the process is stable. The factor (1 + (e/32)⁴)^(−1/16) is then within a millionth of one. Otherwise
     * it keeps e near 32, which in a single autoregression limits M to 2.
     */
    private static FormulaMatrix damped(FormulaMatrix power) {
        Expression trace = Expression.of(0);
        Expression traceOfSquare = Expression.of(0);
        for (int k = 0; k < power.rows(); k++) {
            trace = trace.plus(power.get(k, k));
            traceOfSquare = traceOfSquare.plus(power.productAt(power, k, k));
        }
        Expression perRow = Expression.of(1.0 / power.rows());
        Expression growth = square(square(trace.times(perRow))).plus(square(traceOfSquare.times(perRow)));
        Expression root = square(square(growth.times(Expression.of(1.0 / 32)))).plus(Expression.of(1));
        for (int halving = 0; halving < 4; halving++) {
            root = root.apply(Expression.Transform.SQRT);
        }
        return power.times(Expression.of(1).over(root));
    }

    private static Expression square(Expression value) {
        return value.times(value);
    }

    /** The sum of Aʲ [g, 0] Rʲ over the steps of the run-in. */
    private FormulaMatrix accumulated(FormulaMatrix loading, FormulaMatrix recursion) {
        FormulaMatrix sum = FormulaMatrix.of(
                state.size(), recursion.rows(), (row, column) -> column == 0 ? loading.get(row, 0) : Expression.of(0));
        FormulaMatrix recursionPower = recursion;
        for (FormulaMatrix power : powers) {
            sum = sum.plus(power.times(sum).times(recursionPower));
            recursionPower = recursionPower.times(recursionPower);
        }
        return sum;
    }
}
