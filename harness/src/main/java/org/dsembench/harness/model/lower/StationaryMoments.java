package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.samplers.compile.draws.DrawVector;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * The stationary moments of a model's within-level variables. The state s holds the lagged values that the equations use.
 * In {@link ReducedForm reduced form} the variables are v = c + C s + w, where the noise w has the covariance W, and the
 * next state is A s + G (c + w). So the state's covariance solves P = A P Aᵀ + G W Gᵀ.
 *
 * <p>{@link #variances} solves that for given numbers, at any size. {@link Formulas} solves it for any parameters, as a
 * stationary start needs, and its cost limits it to about ten variables.
 */
public final class StationaryMoments {
    /** A process whose transition has not died away after this many doublings, or 2³⁰ steps, has a unit root. */
    private static final int MAXIMUM_DOUBLINGS = 30;

    /** A power of the transition this small leaves out a share of about 1e-12 of the variance. */
    private static final double NEGLIGIBLE = 1e-6;

    private final Model model;
    private final Map<Integer, ReducedForm> reduced;

    /** The longest lag at which any equation uses each variable. */
    private final int[] longestLags;

    /** Where each variable's lags begin in the state, which holds them in order. The last element is the state's size. */
    private final int[] offsets;

    public StationaryMoments(Model model) {
        this.model = model;
        reduced = ReducedForm.of(model);
        longestLags = new int[model.variables().size()];
        model.variables().stream()
                .flatMap(variable -> variable.equation().terms().stream())
                .forEach(term -> longestLags[term.variable()] = Math.max(longestLags[term.variable()], term.lag()));
        offsets = new int[longestLags.length + 1];
        Arrays.setAll(offsets, v -> v == 0 ? 0 : offsets[v - 1] + longestLags[v - 1]);
    }

    /**
     * The stationary variances in several draws.
     *
     * @param byVariable each variable's variance, which has no meaning in a draw that is not stationary
     * @param stationary whether the process is stationary, by draw
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Variances(DrawVector[] byVariable, boolean[] stationary) {}

    /**
     * Finds the variances by doubling: the sum over k steps, Pₖ, gives P₂ₖ = Pₖ + Aᵏ Pₖ Aᵏᵀ.
     *
     * @param coefficients the value of each term's coefficient, by variable and then by term of its equation
     * @param residuals the covariance matrix of the equations' residuals
     */
    public Variances variances(DrawVector[][] coefficients, DrawVector[][] residuals, int draws) {
        int count = longestLags.length;
        int size = offsets[count];
        IdentityHashMap<Expression, DrawVector> values = new IdentityHashMap<>();
        for (int v = 0; v < count; v++) {
            for (int k = 0; k < coefficients[v].length; k++) {
                values.put(equation(v).terms().get(k).coefficient(), coefficients[v][k]);
            }
        }
        DrawVector[][] c = DrawVector.zeros(count, size);
        DrawVector[][] weights = DrawVector.zeros(count, count);
        reduced.forEach((v, form) -> {
            form.past()
                    .terms()
                    .forEach((lagged, weight) ->
                            c[v][offsets[lagged.variable()] + lagged.lag() - 1] = value(weight, values));
            form.residuals().forEach((other, weight) -> weights[v][other] = value(weight, values));
        });
        DrawVector[][] w = plusSandwich(DrawVector.zeros(count, count), weights, residuals);
        DrawVector[][] g = DrawVector.zeros(size, count);
        DrawVector[][] a = DrawVector.zeros(size, size);
        for (int v = 0; v < count; v++) {
            for (int row = offsets[v]; row < offsets[v + 1]; row++) {
                if (row == offsets[v]) {
                    g[row][v] = DrawVector.ONE;
                    a[row] = c[v];
                } else {
                    a[row][row - 1] = DrawVector.ONE;
                }
            }
        }
        DrawVector[][] p = plusSandwich(DrawVector.zeros(size, size), g, w);
        boolean[] stationary = new boolean[draws];
        for (int round = 0; round < MAXIMUM_DOUBLINGS && !isSettled(a, stationary); round++) {
            p = plusSandwich(p, a, p);
            a = product(a, a);
        }
        DrawVector[][] total = plusSandwich(w, c, p);
        return new Variances(
                IntStream.range(0, count).mapToObj(v -> total[v][v]).toArray(DrawVector[]::new), stationary);
    }

    /** Evaluates a weight of the reduced form, which is made of sums and products of coefficients with known values. */
    private static DrawVector value(Expression weight, IdentityHashMap<Expression, DrawVector> known) {
        if (weight instanceof Expression.Constant constant) {
            return DrawVector.of(constant.value());
        }
        DrawVector value = known.get(weight);
        if (value == null) {
            Expression.Binary binary = (Expression.Binary) weight;
            value = value(binary.left(), known).apply(binary.operator(), value(binary.right(), known));
            known.put(weight, value);
        }
        return value;
    }

    /**
     * Marks the draws in which a power of the transition has died away, and returns whether it has overflowed in all the
     * others.
     */
    private static boolean isSettled(DrawVector[][] power, boolean[] stationary) {
        DrawVector squares = DrawVector.ZERO;
        for (DrawVector[] row : power) {
            squares = squares.plus(DrawVector.dot(row, row));
        }
        double[] sizes = squares.toArray(stationary.length);
        boolean settled = true;
        for (int draw = 0; draw < sizes.length; draw++) {
            stationary[draw] = sizes[draw] < NEGLIGIBLE * NEGLIGIBLE;
            settled &= stationary[draw] || !Double.isFinite(sizes[draw]);
        }
        return settled;
    }

    /** S + A B Aᵀ, for symmetric S and B. */
    private static DrawVector[][] plusSandwich(DrawVector[][] s, DrawVector[][] a, DrawVector[][] b) {
        DrawVector[][] left = product(a, b);
        DrawVector[][] sum = new DrawVector[s.length][s.length];
        for (int row = 0; row < sum.length; row++) {
            for (int column = 0; column <= row; column++) {
                sum[row][column] = s[row][column].plus(DrawVector.dot(left[row], a[column]));
                sum[column][row] = sum[row][column];
            }
        }
        return sum;
    }

    /** A B, for a square B. */
    private static DrawVector[][] product(DrawVector[][] a, DrawVector[][] b) {
        DrawVector[][] product = DrawVector.zeros(a.length, b.length);
        DrawVector[] columnOfB = new DrawVector[b.length];
        for (int column = 0; column < b.length; column++) {
            for (int k = 0; k < b.length; k++) {
                columnOfB[k] = b[k][column];
            }
            for (int row = 0; row < a.length; row++) {
                product[row][column] = DrawVector.dot(a[row], columnOfB);
            }
        }
        return product;
    }

    /** The moments as formulas. A model that is too large or has a unit root is refused at the given line. */
    Formulas formulas(SourceLine place) {
        return new Formulas(place);
    }

    private ReducedForm reduced(int variable) {
        return Objects.requireNonNull(reduced.get(variable));
    }

    /** The covariance of two variables' residuals on one occasion. */
    static Expression residualCovariance(Model model, int a, int b) {
        Expression correlation = a == b
                ? Expression.of(1)
                : model.correlations().stream()
                        .filter(c ->
                                !c.initial() && c.first() + c.second() == a + b && (c.first() == a || c.first() == b))
                        .map(Correlation::value)
                        .findFirst()
                        .orElse(Expression.of(0));
        List<Variable> variables = model.variables();
        return correlation.times(variables
                .get(a)
                .equation()
                .sd()
                .times(variables.get(b).equation().sd()));
    }

    private Equation equation(int variable) {
        return model.variables().get(variable).equation();
    }

    /** The covariance of one variable with another {@code lag} steps earlier. */
    private record Autocovariance(int later, int earlier, int lag) {
        static Autocovariance of(LaggedVariable a, LaggedVariable b) {
            boolean ordered = a.lag() == b.lag() ? a.variable() <= b.variable() : a.lag() < b.lag();
            return ordered ? new Autocovariance(a.variable(), b.variable(), b.lag() - a.lag()) : of(b, a);
        }
    }

    /** The state's means and covariances as formulas of the coefficients, from the Yule-Walker equations. */
    final class Formulas implements Presample {
        private final SourceLine place;
        private final List<Integer> laggedVariables;
        private final List<Autocovariance> unknowns = new ArrayList<>();
        private final List<Expression> means;
        private final List<Expression> covariances;

        private Formulas(SourceLine place) {
            this.place = place;
            laggedVariables = IntStream.range(0, longestLags.length)
                    .filter(v -> longestLags[v] > 0)
                    .boxed()
                    .toList();
            // The longest lags come first, because they follow from the shorter ones without a division.
            for (int lag = model.maximumLag() - 1; lag >= 0; lag--) {
                for (int later : laggedVariables) {
                    for (int earlier : laggedVariables) {
                        if (lag < longestLags[earlier] && (lag > 0 || later <= earlier)) {
                            unknowns.add(new Autocovariance(later, earlier, lag));
                        }
                    }
                }
            }
            ModelLimit.STATIONARY_MOMENTS.check(unknowns.size(), place);
            ModelLimit.START_PRODUCTS.check(
                    unknowns.stream().mapToLong(this::termCount).sum(), place);
            means = solve(laggedVariables.stream().map(this::meanEquation).toList());
            covariances = solve(unknowns.stream().map(this::covarianceEquation).toList());
        }

        @Override
        public Expression mean(LaggedVariable value) {
            return means.get(laggedVariables.indexOf(value.variable()));
        }

        @Override
        public Expression covariance(LaggedVariable a, LaggedVariable b) {
            return covariances.get(unknowns.indexOf(Autocovariance.of(a, b)));
        }

        /** The number of terms in a moment's equation. */
        private long termCount(Autocovariance moment) {
            long later = reduced(moment.later()).past().terms().size();
            return moment.lag() > 0
                    ? later
                    : later * reduced(moment.earlier()).past().terms().size();
        }

        private Affine<Expression> meanEquation(int variable) {
            Affine<Expression> past = reduced(variable).past();
            List<Affine<Expression>> terms = new ArrayList<>(List.of(Affine.of(past.constant())));
            past.terms()
                    .forEach((lagged, weight) -> terms.add(
                            unknown(laggedVariables.indexOf(lagged.variable())).times(weight)));
            return Affine.sum(terms);
        }

        private Affine<Expression> covarianceEquation(Autocovariance moment) {
            ReducedForm later = reduced(moment.later());
            if (moment.lag() > 0) {
                return covarianceWith(later, new LaggedVariable(moment.earlier(), moment.lag()));
            }
            ReducedForm other = reduced(moment.earlier());
            List<Affine<Expression>> terms = new ArrayList<>();
            other.past()
                    .terms()
                    .forEach((lagged, weight) ->
                            terms.add(covarianceWith(later, lagged).times(weight)));
            later.residuals()
                    .forEach((a, first) -> other.residuals()
                            .forEach((b, second) ->
                                    terms.add(Affine.of(first.times(second).times(residualCovariance(model, a, b))))));
            return Affine.sum(terms);
        }

        private Affine<Expression> covarianceWith(ReducedForm variable, LaggedVariable earlier) {
            return Affine.sum(variable.past().terms().entrySet().stream()
                    .map(term -> unknown(unknowns.indexOf(Autocovariance.of(term.getKey(), earlier)))
                            .times(term.getValue()))
                    .toList());
        }

        /** Gaussian elimination, where equation k gives unknown k as a linear form in all the unknowns. */
        private List<Expression> solve(List<Affine<Expression>> equations) {
            List<Affine<Expression>> rows = new ArrayList<>(equations);
            long products = 0;
            for (int k = 0; k < rows.size(); k++) {
                LaggedVariable unknown = new LaggedVariable(k, 0);
                Expression pivot = Expression.of(1).minus(rows.get(k).coefficient(unknown));
                if (pivot.is(0)) {
                    throw place.error("the process has a unit root, so it has no stationary distribution."
                            + " Leave 'initial' out");
                }
                rows.set(k, rows.get(k).without(unknown).times(Expression.of(1).over(pivot)));
                for (int later = k + 1; later < rows.size(); later++) {
                    products += rows.get(later).coefficient(unknown).is(0)
                            ? 0
                            : rows.get(k).terms().size();
                    rows.set(later, rows.get(later).replace(unknown, rows.get(k)));
                }
                ModelLimit.STATIONARY_PRODUCTS.check(products, place);
            }
            for (int k = rows.size() - 1; k > 0; k--) {
                for (int earlier = 0; earlier < k; earlier++) {
                    rows.set(earlier, rows.get(earlier).replace(new LaggedVariable(k, 0), rows.get(k)));
                }
            }
            return rows.stream().map(Affine::constant).toList();
        }

        /** In these equations, unknown k takes the place of variable k at lag zero. */
        private static Affine<Expression> unknown(int index) {
            return Affine.variable(index, 0);
        }
    }
}
