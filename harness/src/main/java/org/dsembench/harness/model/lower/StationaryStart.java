package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;

/**
 * Writes {@code initial: stationary} as ordinary equations for the first occasions, so that samplers need to know
 * nothing of it.
 *
 * <p>On those occasions an equation has a known part, and an unknown one: its residual and its terms from before the
 * start. The unknown parts are jointly normal, and each is regressed on those before it. If the process is unstable,
 * one of the remaining variances is negative, so there is no density.
 */
final class StationaryStart {
    /** A variance is zero if, at arbitrary coefficients, the regression leaves less than this share of it. */
    private static final double NEGLIGIBLE_SHARE = 1e-11;

    /**
     * The unknown part of one variable's equation at one position.
     *
     * @param before the terms that reach back before the first occasion, with lags counted from the start of the series
     */
    private record Part(int variable, int position, Map<LaggedVariable, Expression> before) {}

    /**
     * The residual of an unknown part after regression on the earlier ones.
     *
     * @param value the residual as a formula of the series, in which the value at position p has the lag −p
     * @param weights the part's regression coefficients on the earlier innovations
     */
    private record Innovation(Part part, Affine<Expression> value, Expression variance, List<Expression> weights) {}

    private final Model model;
    private final StationaryMoments.Formulas moments;
    private final Evaluator arbitrary;
    private final List<Innovation> innovations = new ArrayList<>();

    private StationaryStart(Model model, SourceLine place) {
        this.model = model;
        moments = new StationaryMoments(model).formulas(place);
        Random random = new Random(1);
        Point point = Point.filled(model, 1, 1, 0.1);
        Arrays.setAll(point.parameters(), k -> random.nextDouble(0.2, 0.6));
        double[][] covariates = new double[model.covariates().size()][];
        Arrays.setAll(covariates, c -> new double[] {random.nextDouble(0.2, 0.6)});
        arbitrary = new Evaluator(model, new Dataset(1, 1, new double[1][1], covariates, new BitSet()), point)
                .remembering();
    }

    /** The model's variables with their equations for the first occasions. */
    static List<Variable> variables(Model model, SourceLine place) {
        StationaryStart start = new StationaryStart(model, place);
        List<List<Equation>> equations = model.variables().stream()
                .<List<Equation>>map(unused -> new ArrayList<>())
                .toList();
        for (int position = 0; position < model.maximumLag(); position++) {
            for (int v : model.orderAt(model.maximumLag())) {
                Equation equation = start.next(v, position);
                if (equation.sd() instanceof Expression.Constant sd && Double.isNaN(sd.value())) {
                    throw place.error(
                            "the process is unstable, so it has no stationary distribution. Change its coefficients,"
                                    + " or give equations under 'initial' instead");
                }
                equations.get(v).add(equation);
            }
        }
        List<Variable> variables = new ArrayList<>();
        for (Variable v : model.variables()) {
            variables.add(new Variable(
                    v.name(),
                    v.observed(),
                    v.between(),
                    v.equation(),
                    null,
                    equations.get(variables.size()),
                    v.outcome(),
                    v.response()));
        }
        return variables;
    }

    private Equation next(int variable, int position) {
        Equation stated = model.variables().get(variable).equation();
        Affine<Expression> mean = Affine.of(stated.intercept());
        Map<LaggedVariable, Expression> before = new LinkedHashMap<>();
        for (Equation.Term term : stated.terms()) {
            int lag = term.lag() - position;
            if (lag > 0) {
                before.put(new LaggedVariable(term.variable(), lag), term.coefficient());
            }
            mean = mean.plus(
                    (lag > 0 ? Affine.of(moments.mean(term.variable())) : Affine.variable(term.variable(), lag))
                            .times(term.coefficient()));
        }
        Part part = new Part(variable, position, before);
        Expression whole = covariance(part, part);
        Expression variance = whole;
        List<Expression> shared = new ArrayList<>();
        List<Expression> weights = new ArrayList<>();
        for (Innovation earlier : innovations) {
            Expression rest = covariance(part, earlier.part());
            for (int k = 0; k < shared.size(); k++) {
                rest = rest.minus(shared.get(k).times(earlier.weights().get(k)));
            }
            Expression weight = rest.is(0) ? rest : rest.over(earlier.variance());
            shared.add(rest);
            weights.add(weight);
            variance = variance.minus(weight.times(rest));
            mean = mean.plus(earlier.value().times(weight));
        }
        if (Math.abs(arbitrary.value(variance, 0, 0)) <= NEGLIGIBLE_SHARE * Math.abs(arbitrary.value(whole, 0, 0))) {
            return Affine.equation(mean.earlier(position), Expression.of(0));
        }
        innovations.add(
                new Innovation(part, Affine.variable(variable, -position).minus(mean), variance, weights));
        boolean asStated = before.isEmpty() && weights.stream().allMatch(weight -> weight.is(0));
        return asStated ? stated : Affine.equation(mean.earlier(position), variance.apply(Expression.Transform.SQRT));
    }

    private Expression covariance(Part a, Part b) {
        Expression sum = a.position() == b.position()
                ? moments.residualCovariance(a.variable(), b.variable())
                : Expression.of(0);
        for (Map.Entry<LaggedVariable, Expression> first : a.before().entrySet()) {
            Expression inner = Expression.of(0);
            for (Map.Entry<LaggedVariable, Expression> second : b.before().entrySet()) {
                inner = inner.plus(second.getValue().times(moments.covariance(first.getKey(), second.getKey())));
            }
            sum = sum.plus(first.getValue().times(inner));
        }
        return sum;
    }
}
