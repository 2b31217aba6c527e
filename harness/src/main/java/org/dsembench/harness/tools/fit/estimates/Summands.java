package org.dsembench.harness.tools.fit.estimates;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.dsembench.harness.model.lower.Outcomes;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Expression.Operator;
import org.dsembench.samplers.model.Model;

/** Reads a formula as a regression does: as a sum of terms, each a coefficient times its predictors. */
final class Summands {
    /**
     * One term, which is the product of all three components.
     *
     * @param unknowns the factors that hold parameters or random effects
     * @param predictors the factors that the data give, such as {@code x} or {@code t - 35}
     */
    record Summand(double multiple, List<Expression> unknowns, List<Expression> predictors) {
        Summand times(Summand other) {
            return new Summand(
                    multiple * other.multiple, joined(unknowns, other.unknowns), joined(predictors, other.predictors));
        }

        Summand times(double number) {
            return new Summand(multiple * number, unknowns, predictors);
        }
    }

    private final Model model;

    /** An SD under an inverse-Wishart prior is a formula of other parameters, but is read as the one it is reported as. */
    private final IdentityHashMap<Expression, Expression> reportedSds = new IdentityHashMap<>();

    Summands(Model model) {
        this.model = model;
        for (int p = 0; p < model.parameters().size(); p++) {
            reportedSds.put(model.reported().get(p).value(), new Expression.ParameterValue(p));
        }
    }

    /**
     * The terms of a formula. In a product of a parameter and random effects, such as {@code b * trait}, the effects
     * count as predictors, unless they are also terms of their own.
     */
    List<Summand> of(Expression formula) {
        List<Summand> terms = expand(formula);
        List<Expression> coefficients = terms.stream()
                .filter(term -> term.unknowns.size() == 1)
                .map(term -> term.unknowns.get(0))
                .toList();
        return terms.stream()
                .map(term -> {
                    List<Expression> effects = term.unknowns.stream()
                            .filter(factor -> isCentredEffect(factor)
                                    || (factor instanceof Expression.EffectValue && !coefficients.contains(factor)))
                            .toList();
                    List<Expression> rest = term.unknowns.stream()
                            .filter(factor -> !effects.contains(factor))
                            .toList();
                    return rest.size() == 1 && rest.get(0) instanceof Expression.ParameterValue
                            ? new Summand(term.multiple, rest, joined(term.predictors, effects))
                            : term;
                })
                .toList();
    }

    private List<Summand> expand(Expression formula) {
        if (formula instanceof Expression.Constant constant) {
            return constant.is(0) ? List.of() : List.of(new Summand(constant.value(), List.of(), List.of()));
        }
        if (!(formula instanceof Expression.Binary binary)) {
            return whole(reportedSds.getOrDefault(formula, formula));
        }
        if (isOutcome(binary)) {
            return whole(binary.left());
        }
        return switch (binary.operator()) {
            case ADD -> joined(expand(binary.left()), expand(binary.right()));
            case SUBTRACT -> joined(expand(binary.left()), times(expand(binary.right()), -1));
            case MULTIPLY -> product(binary, factor(binary.left()), factor(binary.right()));
            case DIVIDE ->
                binary.right() instanceof Expression.Constant divisor
                        ? times(
                                isData(binary.left()) ? factor(binary.left()) : expand(binary.left()),
                                1 / divisor.value())
                        : isData(binary.right())
                                ? product(
                                        binary,
                                        factor(binary.left()),
                                        whole(Expression.of(1).over(binary.right())))
                                : whole(binary);
        };
    }

    /** A product of two sums is not multiplied out, because that could take exponential time. */
    private List<Summand> product(Expression formula, List<Summand> left, List<Summand> right) {
        return left.size() > 1 && right.size() > 1
                ? whole(formula)
                : left.stream().flatMap(a -> right.stream().map(a::times)).toList();
    }

    /** The terms of one factor of a product. A centred predictor, as in {@code b * (x - 4)}, stays whole. */
    private List<Summand> factor(Expression formula) {
        if (formula instanceof Expression.Binary sum && !isOutcome(sum)) {
            boolean difference = sum.operator() == Operator.SUBTRACT;
            if (difference && isData(sum.left()) && sum.right() instanceof Expression.Leaf) {
                return List.of(new Summand(1, List.of(), List.of(sum)));
            } else if (isCentredEffect(sum) || ((difference || sum.operator() == Operator.ADD) && isData(sum))) {
                return whole(sum);
            }
        }
        return expand(formula);
    }

    private List<Summand> whole(Expression factor) {
        return List.of(
                isData(factor)
                        ? new Summand(1, List.of(), List.of(factor))
                        : new Summand(1, List.of(factor), List.of()));
    }

    /** Whether a formula is a random effect minus a number or minus its own mean. */
    boolean isCentredEffect(Expression formula) {
        return formula instanceof Expression.Binary difference
                && difference.operator() == Operator.SUBTRACT
                && difference.left() instanceof Expression.EffectValue effect
                && (difference.right() instanceof Expression.Constant
                        || (difference.right() instanceof Expression.ParameterValue
                                && model.effects(effect.level())
                                        .get(effect.index())
                                        .location()
                                        .leaves()
                                        .contains(difference.right())));
    }

    /** Whether a formula reads covariates or outcomes, and no unknown. */
    private boolean isData(Expression formula) {
        if (formula instanceof Expression.Binary binary) {
            return isOutcome(binary)
                    || Stream.of(binary.left(), binary.right())
                            .allMatch(part -> part instanceof Expression.Constant || isData(part));
        }
        return formula instanceof Expression.Call call
                ? isData(call.argument())
                : formula instanceof Expression.CovariateValue;
    }

    /** An outcome that is a predictor is written as its observed value, plus its imputed value where it is missing. */
    private boolean isOutcome(Expression.Binary sum) {
        return sum.operator() == Operator.ADD
                && sum.left() instanceof Expression.CovariateValue x
                && Outcomes.source(model, model.covariates().get(x.index())).isPresent();
    }

    private static List<Summand> times(List<Summand> terms, double number) {
        return terms.stream().map(term -> term.times(number)).toList();
    }

    private static <T> List<T> joined(List<T> first, List<T> second) {
        List<T> all = new ArrayList<>(first);
        all.addAll(second);
        return all;
    }
}
