package org.dsembench.harness.model.lower;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * A model as it held before the start of a series, where covariates and timepoint effects were not seen. Its coefficients do
 * not change with time. Each covariate or timepoint deviate in an intercept becomes an {@link Input}, which is one more
 * variable after the model's own.
 */
final class PastModel {
    private static final Expression ZERO = Expression.of(0);
    private static final Expression ONE = Expression.of(1);
    private static final Equation EMPTY = new Equation(ZERO, List.of(), ZERO);

    /**
     * The variance of an unseen lagged covariate is allowed for up to this lag, or the model's longest. Each further lag
     * would give the filter one more state.
     */
    private static final int LONGEST_COVARIATE_LAG = 4;

    /** A product of sums that multiplies out to more terms than this is taken at its typical value. */
    private static final int MAX_TERMS = 100;

    /**
     * A variable whose past is given from outside the equations, as a deviation from its mean.
     *
     * @param recursion the matrix that takes the deviations one step further back
     * @param deviations their expected values just before the start
     * @param innovationVariance the variance that each step back adds
     * @param levelVariance the variance of a shift of the whole past
     */
    record Input(
            int variable,
            FormulaMatrix recursion,
            FormulaMatrix deviations,
            Expression innovationVariance,
            Expression levelVariance) {}

    private final Model stated;
    private final PastColumns columns;
    private final List<Variable> variables;
    private final List<Input> inputs = new ArrayList<>();
    private final Map<Expression, Integer> inputVariables = new LinkedHashMap<>();
    private final Model model;

    /** @param walksFromZero whether random walks are at zero before the start, or else at an unknown level */
    PastModel(Model stated, PastColumns columns, boolean walksFromZero) {
        this.stated = stated;
        this.columns = columns;
        variables = new ArrayList<>(stated.variables());
        for (int v = 0; v < stated.variables().size(); v++) {
            Variable variable = stated.variables().get(v);
            Equation equation = variable.equation();
            if (isRandomWalk(stated, v)) {
                boolean deterministic = equation.isExact() && equation.terms().size() == 1;
                Expression level = walksFromZero || deterministic ? ZERO : columns.meanSquareOfResponses();
                inputs.add(new Input(v, RunIn.scalar(ONE), RunIn.scalar(ZERO), ZERO, level));
                variables.set(v, unobserved(variable.name(), EMPTY));
            } else {
                variables.set(v, unobserved(variable.name(), hasPast(stated, v) ? beforeStart(equation) : EMPTY));
            }
        }
        model = new Model(
                stated.parameters(),
                stated.personEffects(),
                stated.timeEffects(),
                columns.covariates(),
                variables,
                mapped(stated.correlations(), this::typical),
                stated.reported());
    }

    /** Whether the coefficients of a variable's own lags are numbers that add up to one, so that it has no long-run mean. */
    static boolean isRandomWalk(Model model, int variable) {
        Expression sum = model.variables().get(variable).equation().terms().stream()
                .filter(term -> term.variable() == variable)
                .map(Equation.Term::coefficient)
                .reduce(ZERO, Expression::plus);
        return sum instanceof Expression.Constant constant && Math.abs(constant.value() - 1) < 1e-12;
    }

    /** Whether anything changes with time in the equations on which the start depends. */
    static boolean variesWithTime(Model model) {
        return formulas(model).anyMatch(model::variesWithTime);
    }

    Model model() {
        return model;
    }

    List<Input> inputs() {
        return inputs;
    }

    /** The lagged values that the equations use, before the start or after it. */
    List<LaggedVariable> state() {
        int[] lags = new int[variables.size()];
        Stream.concat(stated.variables().stream(), variables.stream())
                .flatMap(variable -> variable.equation().terms().stream())
                .forEach(term -> lags[term.variable()] = Math.max(lags[term.variable()], term.lag()));
        return IntStream.range(0, lags.length)
                .boxed()
                .flatMap(v -> IntStream.rangeClosed(1, lags[v]).mapToObj(lag -> new LaggedVariable(v, lag)))
                .toList();
    }

    /** The terms by which a variable depends on the deviations of inputs. */
    List<Equation.Term> inputTerms(int variable) {
        return variables.get(variable).equation().terms().stream()
                .filter(term -> term.variable() >= stated.variables().size())
                .toList();
    }

    /**
     * The stated model with the covariates that it had some occasions earlier. A formula cannot read an earlier timepoint's
     * effect, so that is taken at its mean.
     */
    Model earlier(int steps) {
        UnaryOperator<Expression> shift = formula ->
                replaceVarying(formula, covariate -> columns.earlier((Expression.CovariateValue) covariate, steps));
        return new Model(
                stated.parameters(),
                stated.personEffects(),
                stated.timeEffects(),
                stated.covariates(),
                stated.variables().stream()
                        .map(v -> new Variable(
                                v.name(), v.observed(), v.between(), mapped(v.equation(), shift), v.initial()))
                        .toList(),
                mapped(stated.correlations(), shift),
                stated.reported());
    }

    /** Whether the start may depend on a variable's equation, as it does not on a plain indicator's. */
    private static boolean hasPast(Model model, int variable) {
        Equation equation = model.variables().get(variable).equation();
        boolean tiedToOthers = model.variables().stream()
                        .flatMap(other -> other.equation().terms().stream())
                        .anyMatch(term -> term.variable() == variable)
                || model.correlations().stream().anyMatch(c -> c.first() == variable || c.second() == variable);
        return equation.maximumLag() > 0
                || (tiedToOthers && model.maximumLag() > 0)
                || equation.intercept().leaves().stream()
                        .anyMatch(leaf -> plainLag(model, leaf).isPresent());
    }

    private Equation beforeStart(Equation equation) {
        Equation typical = mapped(new Equation(ZERO, equation.terms(), equation.sd()), this::typical);
        List<Equation.Term> terms = new ArrayList<>(typical.terms());
        Expression intercept = ZERO;
        for (Map.Entry<Expression, Expression> term :
                expand(equation.intercept()).entrySet()) {
            Expression varying = term.getKey();
            if (varying.is(1)) {
                intercept = intercept.plus(term.getValue());
            } else if (varying instanceof Expression.Deviate) {
                terms.add(new Equation.Term(
                        input(varying, RunIn.scalar(ZERO), RunIn.scalar(ZERO), ONE), 0, term.getValue()));
            } else if (varying.leaves().stream().noneMatch(Expression.Deviate.class::isInstance)) {
                Optional<Covariate.Input> lagged = plainLag(stated, varying);
                Expression source = lagged.<Expression>map(x -> new Expression.CovariateValue(x.covariate()))
                        .orElse(varying);
                int lag = lagged.map(Covariate.Input::lag).orElse(0);
                PastColumns.History history = columns.history(source, lag);
                intercept = intercept.plus(term.getValue().times(history.mean()));
                int input = input(source, history.recursion(), history.deviations(), history.innovationVariance());
                terms.add(new Equation.Term(input, lag, term.getValue()));
            }
        }
        return new Equation(intercept, terms, typical.sd());
    }

    /** The variable that stands for an input, which is added when it is first used. */
    private int input(Expression source, FormulaMatrix recursion, FormulaMatrix deviations, Expression variance) {
        return inputVariables.computeIfAbsent(source, unused -> {
            inputs.add(new Input(variables.size(), recursion, deviations, variance, ZERO));
            variables.add(unobserved("input", EMPTY));
            return variables.size() - 1;
        });
    }

    /** The covariate and the lag, if a formula is no more than {@code lag(x, n)} with a short lag. */
    private static Optional<Covariate.Input> plainLag(Model stated, Expression formula) {
        return formula instanceof Expression.CovariateValue covariate
                        && stated.covariates().get(covariate.index()).formula() instanceof DataFormula computed
                ? computed.plainLag().filter(x -> x.lag() <= Math.max(LONGEST_COVARIATE_LAG, stated.maximumLag()))
                : Optional.empty();
    }

    /**
     * Multiplies a formula out. Each key is one or a product of covariates and deviates that change with time, and its value
     * is its coefficient. What cannot be separated so, such as exp(b * x), is taken at the covariates' typical values.
     */
    private Map<Expression, Expression> expand(Expression formula) {
        if (!stated.variesWithTime(formula)) {
            return Map.of(ONE, formula);
        } else if (formula instanceof Expression.EffectValue value) {
            Effect effect = stated.timeEffects().get(value.index());
            return expand(
                    effect.location().plus(effect.scale().times(new Expression.Deviate(Level.TIME, value.index()))));
        } else if (formula instanceof Expression.Deviate
                || (formula.leaves().stream().allMatch(Expression.CovariateValue.class::isInstance)
                        && !(formula instanceof Expression.Binary binary && isLinearStep(binary)))) {
            return Map.of(formula, ONE);
        } else if (!(formula instanceof Expression.Binary binary && isLinearStep(binary))) {
            return Map.of(ONE, typical(formula));
        } else {
            Map<Expression, Expression> left = expand(binary.left());
            Map<Expression, Expression> right = expand(binary.right());
            Map<Expression, Expression> terms = new LinkedHashMap<>();
            switch (binary.operator()) {
                case ADD, SUBTRACT -> {
                    Expression sign = Expression.of(binary.operator() == Expression.Operator.ADD ? 1 : -1);
                    terms.putAll(left);
                    right.forEach((key, value) -> terms.merge(key, sign.times(value), Expression::plus));
                }
                case MULTIPLY ->
                    left.forEach((a, first) -> right.forEach(
                            (b, second) -> terms.merge(a.times(b), first.times(second), Expression::plus)));
                case DIVIDE -> left.forEach((key, value) -> terms.put(key, value.over(binary.right())));
            }
            return terms.size() > MAX_TERMS ? Map.of(ONE, typical(formula)) : terms;
        }
    }

    private boolean isLinearStep(Expression.Binary binary) {
        return binary.operator() != Expression.Operator.DIVIDE || !stated.variesWithTime(binary.right());
    }

    /** A formula with covariates at their expected values before the start, and timepoint effects at their means. */
    private Expression typical(Expression formula) {
        return replaceVarying(formula, covariate -> columns.typicalBeforeStart((Expression.CovariateValue) covariate));
    }

    private Expression replaceVarying(Expression formula, UnaryOperator<Expression> covariate) {
        return !stated.variesWithTime(formula)
                ? formula
                : formula.replace(leaf -> {
                    if (!stated.variesWithTime(leaf)) {
                        return leaf;
                    } else if (leaf instanceof Expression.EffectValue effect) {
                        return replaceVarying(
                                stated.timeEffects().get(effect.index()).location(), covariate);
                    }
                    return leaf instanceof Expression.Deviate ? ZERO : covariate.apply(leaf);
                });
    }

    private static Stream<Expression> formulas(Model model) {
        return Stream.concat(
                IntStream.range(0, model.variables().size())
                        .filter(v -> hasPast(model, v))
                        .mapToObj(v -> model.variables().get(v).equation())
                        .flatMap(equation -> Stream.concat(
                                Stream.of(equation.intercept(), equation.sd()),
                                equation.terms().stream().map(Equation.Term::coefficient))),
                model.correlations().stream().map(Correlation::value));
    }

    private static Variable unobserved(String name, Equation equation) {
        return new Variable(name, false, ZERO, equation, null);
    }

    private static Equation mapped(Equation equation, UnaryOperator<Expression> change) {
        return new Equation(
                change.apply(equation.intercept()),
                equation.terms().stream()
                        .map(term -> new Equation.Term(term.variable(), term.lag(), change.apply(term.coefficient())))
                        .toList(),
                change.apply(equation.sd()));
    }

    private static List<Correlation> mapped(List<Correlation> correlations, UnaryOperator<Expression> change) {
        return correlations.stream()
                .map(c -> new Correlation(c.first(), c.second(), change.apply(c.value()), c.initial()))
                .toList();
    }
}
