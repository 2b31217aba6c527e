package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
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
 * Writes the start of a process that has been running as ordinary equations for the first occasions, so that samplers need
 * to know nothing of it. The results hold each variable's equation at each position.
 *
 * <p>On those occasions an equation has a known part, and an unknown one: its residual and its terms from before the
 * start, whose distribution a {@link Presample} gives. The unknown parts are jointly normal, and each is regressed on those
 * before it. A variable that has an equation under {@code initial} follows that instead.
 */
final class Opening {
    /** A variance is zero if, at arbitrary coefficients, the regression leaves less than this share of it. */
    private static final double NEGLIGIBLE_SHARE = 1e-11;

    /**
     * The unknown part of one variable's equation at one position.
     *
     * @param model the model with the covariates of that position
     * @param before the terms that reach back before the first occasion, with lags counted from the start of the series
     * @param covariances the covariance of those terms' sum with each value before the start, as far as it has been needed
     */
    private record Part(
            Model model,
            int variable,
            int position,
            Map<LaggedVariable, Expression> before,
            Map<LaggedVariable, Expression> covariances) {}

    /**
     * The residual of an unknown part after regression on the earlier ones.
     *
     * @param value the residual as a formula of the series, in which the value at position p has the lag −p
     * @param weights the part's regression coefficients on the earlier innovations
     */
    private record Innovation(Part part, Affine<Expression> value, Expression variance, List<Expression> weights) {}

    private final Presample presample;
    private final IntFunction<List<Equation.Term>> inputTerms;
    private final Evaluator arbitrary;
    private final List<Innovation> innovations = new ArrayList<>();
    private boolean reachesBack;

    /** @param model the model with all covariates that the presample reads */
    private Opening(Model model, Presample presample, IntFunction<List<Equation.Term>> inputTerms) {
        this.presample = presample;
        this.inputTerms = inputTerms;
        Random random = new Random(1);
        Point point = Point.filled(model, 1, 1, 0.1);
        Arrays.setAll(point.parameters(), k -> random.nextDouble(0.2, 0.6));
        double[][] covariates = new double[model.covariates().size()][];
        Arrays.setAll(covariates, c -> new double[] {random.nextDouble(0.2, 0.6)});
        arbitrary = new Evaluator(model, new Dataset(1, 1, new double[1][1], covariates, new BitSet()), point)
                .remembering();
    }

    static List<List<Equation>> none(Model model) {
        return Collections.nCopies(model.variables().size(), List.of());
    }

    /** The stationary start. If the process is unstable, one of its variances is negative, so there is no density. */
    static List<List<Equation>> stationary(Model model, SourceLine place) {
        List<List<Equation>> equations = new Opening(
                        model, new StationaryMoments(model).formulas(place), v -> List.of())
                .equations(Collections.nCopies(model.maximumLag(), model));
        if (equations.stream()
                .flatMap(List::stream)
                .anyMatch(equation -> equation.sd() instanceof Expression.Constant sd && Double.isNaN(sd.value()))) {
            throw place.error("the process is unstable, so it has no stationary distribution. Change its coefficients,"
                    + " or leave 'initial' out");
        }
        return equations;
    }

    /**
     * The start after a {@link RunIn}.
     *
     * @param byDistance the model with the covariates of the current occasion, of the one before and so on, one for each
     *     position of the opening
     */
    static List<List<Equation>> running(List<Model> byDistance, PastModel past, RunIn runIn) {
        Opening opening = new Opening(past.model(), runIn, past::inputTerms);
        List<List<Equation>> equations = opening.equations(byDistance);
        return opening.reachesBack ? equations : none(byDistance.get(0));
    }

    private List<List<Equation>> equations(List<Model> byDistance) {
        List<List<Equation>> equations = new ArrayList<>();
        for (int position = 0; position < byDistance.size(); position++) {
            if (position > 0 && !byDistance.get(1).equals(byDistance.get(0))) {
                // An equation is evaluated on its own occasion, from where the earlier innovations need lagged
                // covariates.
                innovations.clear();
                for (int earlier = 0; earlier < position; earlier++) {
                    equationsAt(byDistance.get(position - earlier), earlier);
                }
            }
            equations.add(equationsAt(byDistance.get(0), position));
        }
        return IntStream.range(0, byDistance.get(0).variables().size())
                .mapToObj(v -> equations.stream().map(all -> all.get(v)).toList())
                .toList();
    }

    private List<Equation> equationsAt(Model model, int position) {
        Equation[] equations = new Equation[model.variables().size()];
        for (int v : model.orderAt(position)) {
            Variable variable = model.variables().get(v);
            equations[v] = variable.followsInitialAt(position) ? variable.at(position) : next(model, v, position);
        }
        return List.of(equations);
    }

    private Equation next(Model model, int variable, int position) {
        Equation stated = model.variables().get(variable).equation();
        Affine<Expression> mean = Affine.of(stated.intercept());
        Map<LaggedVariable, Expression> before = new LinkedHashMap<>();
        for (Equation.Term term : stated.terms()) {
            LaggedVariable value = new LaggedVariable(term.variable(), term.lag() - position);
            if (value.lag() > 0) {
                before.put(value, term.coefficient());
            }
            mean = mean.plus(
                    (value.lag() > 0 ? Affine.of(presample.mean(value)) : Affine.variable(term.variable(), value.lag()))
                            .times(term.coefficient()));
        }
        // The intercept already has the expected value of an unseen covariate, so these terms add only its variance.
        inputTerms.apply(variable).stream()
                .filter(term -> term.lag() > position)
                .forEach(term ->
                        before.put(new LaggedVariable(term.variable(), term.lag() - position), term.coefficient()));
        reachesBack |= before.keySet().stream()
                .anyMatch(value -> !presample.mean(value).is(0)
                        || !presample.covariance(value, value).is(0));
        Part part = new Part(model, variable, position, before, new HashMap<>());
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
        if (stated.isExact()
                && Math.abs(arbitrary.value(variance, 0, 0))
                        <= NEGLIGIBLE_SHARE * Math.abs(arbitrary.value(whole, 0, 0))) {
            return Affine.equation(mean.earlier(position), Expression.of(0));
        }
        innovations.add(
                new Innovation(part, Affine.variable(variable, -position).minus(mean), variance, weights));
        boolean asStated = before.isEmpty() && weights.stream().allMatch(weight -> weight.is(0));
        return asStated ? stated : Affine.equation(mean.earlier(position), variance.apply(Expression.Transform.SQRT));
    }

    private Expression covariance(Part a, Part b) {
        Expression sum = a.position() == b.position()
                ? StationaryMoments.residualCovariance(a.model(), a.variable(), b.variable())
                : Expression.of(0);
        for (Map.Entry<LaggedVariable, Expression> first : a.before().entrySet()) {
            Expression inner = b.covariances()
                    .computeIfAbsent(
                            first.getKey(),
                            value -> b.before().entrySet().stream()
                                    .map(second ->
                                            second.getValue().times(presample.covariance(value, second.getKey())))
                                    .reduce(Expression.of(0), Expression::plus));
            sum = sum.plus(first.getValue().times(inner));
        }
        return sum;
    }
}
