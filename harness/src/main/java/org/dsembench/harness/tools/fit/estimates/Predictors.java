package org.dsembench.harness.tools.fit.estimates;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.harness.model.lower.Quantities;
import org.dsembench.harness.tools.fit.estimates.ModelRole.Kind;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/**
 * Words the predictors in a formula, and the roles of their slopes.
 *
 * @param column gives the name of a covariate's column, and returns any other name as it is
 * @param effectRoles the role of each random effect that has a name in the field, such as "mean of joy". Any other is
 *     a latent variable, and goes by the descriptor's name for it.
 */
record Predictors(Model model, UnaryOperator<String> column, Map<Expression, ModelRole> effectRoles) {
    private static final String OCCASION = "t";
    private static final Pattern NAME = Pattern.compile("(?<![\\p{L}\\w.])(\\p{L}[\\p{L}\\w]*+)(?:\\[(\\d+)])?(?!\\()");

    /** The formula that {@link org.dsembench.harness.model.lower.Outcomes} writes for an outcome, or a part of it. */
    private static final Pattern OUTCOME = Pattern.compile(
            "\\(observed\\((\\w+)\\) \\+ missing\\(\\1\\) \\* \\w+\\)|(?:observed|missing)\\((\\w+)\\)(?: \\+ missing\\(\\2\\) \\* \\w+)?");

    /** The covariates that stand for the branches of an {@code if} or a {@code cycle} have names of this form. */
    private static final Pattern BRANCH = Pattern.compile("(.*) ([!=]=) (-?[\\d.]+)");

    /** The needless brackets that a computed covariate's name has in {@code sin(((2 * pi) * t) / 7)}. */
    private static final Pattern LEADING_PRODUCT =
            Pattern.compile("(?<=\\()\\(([\\w.]+(?: [*/] [\\w.]+)+)\\)(?= [*/])");

    private static final Pattern COMPARISON = Pattern.compile("\\(([^()]*[<>=][^()]*)\\)");

    /** A predictor in the user's column names. */
    String label(Expression predictor) {
        if (predictor instanceof Expression.EffectValue effect) {
            ModelRole role = effectRoles.get(effect);
            return role == null ? latentVariable(effect) : "the " + role.text();
        }
        String text = OUTCOME.matcher(Quantities.text(model, predictor)).replaceAll("$1$2");
        while (LEADING_PRODUCT.matcher(text).find()) {
            text = LEADING_PRODUCT.matcher(text).replaceAll("$1");
        }
        Matcher branch = BRANCH.matcher(text);
        if (branch.matches() && branch.group(3).equals("0")) {
            Matcher test = COMPARISON.matcher(branch.group(1));
            if (test.matches()) {
                text = branch.group(2).equals("!=") ? test.group(1) : "not " + test.group();
            }
        }
        return NAME.matcher(text).replaceAll(name -> {
            String flat = name.group(1) + (name.group(2) == null ? "" : name.group(2));
            String renamed = column.apply(flat);
            return Matcher.quoteReplacement(renamed.equals(flat) ? name.group() : renamed);
        });
    }

    /** The conditions under which some predictors are zero, such as "x = 0", or "age = 40" for {@code age - 40}. */
    List<String> zeros(List<Expression> predictors) {
        return predictors.stream()
                .map(predictor -> predictor instanceof Expression.Binary centred
                                && !uncentred(centred).equals(centred)
                        ? operand(centred.left()) + " = " + centre(centred)
                        : operand(predictor) + " = 0")
                .distinct()
                .toList();
    }

    private String centre(Expression.Binary centred) {
        return centred.left() instanceof Expression.EffectValue && centred.right() instanceof Expression.ParameterValue
                ? "its fixed effect"
                : Quantities.text(model, centred.right());
    }

    /** A predictor without the constant that centres it, which does not change what its slope means. */
    private static Expression uncentred(Expression predictor) {
        return predictor instanceof Expression.Binary difference
                        && difference.operator() == Expression.Operator.SUBTRACT
                        && !(difference.left() instanceof Expression.Constant)
                        && (difference.right() instanceof Expression.Constant
                                || difference.right() instanceof Expression.ParameterValue)
                ? difference.left()
                : predictor;
    }

    String latentVariable(Expression.EffectValue effect) {
        return "latent variable "
                + model.effects(effect.level()).get(effect.index()).name();
    }

    /** The role of b, where b × multiple × predictors is a term of a formula that has the given role. */
    ModelRole slope(ModelRole role, List<Expression> factors, double multiple) {
        List<Expression> predictors =
                factors.stream().map(Predictors::uncentred).toList();
        Expression first = predictors.get(0);
        List<Expression> distinct = predictors.stream().distinct().toList();
        String product = distinct.stream()
                .map(factor -> {
                    long power = predictors.stream().filter(factor::equals).count();
                    return (predictors.size() == 1 && multiple == 1 && !isBranch(factor)
                                    ? label(factor)
                                    : operand(factor))
                            + (power > 1 ? "^" + power : "");
                })
                .collect(Collectors.joining(" * "));
        String label = scaled(product, multiple);
        if (distinct.size() == 1 && predictors.size() <= 2 && isLinearInTime(first)) {
            return label.equals(OCCASION)
                    ? role.precededBy("linear trend per occasion in the ", Kind.COEFFICIENT)
                    : curve(role, predictors.size() == 1 ? "linear trend" : "quadratic trend", label);
        } else if (predictors.size() == 1 && isSinusoid(first)) {
            return curve(role, "cycle", label);
        } else if (predictors.size() == 1
                && role.kind() == Kind.MEAN
                && first instanceof Expression.EffectValue effect
                && !effectRoles.containsKey(effect)) {
            String level = effect.level() == Level.PERSON ? "between-person" : "between-timepoint";
            return role.withHead(level + " loading of ", Kind.COEFFICIENT)
                    .followedBy(" on " + label)
                    .in(Section.LOADINGS);
        }
        return role.slope(label, distinct.size() > 1);
    }

    private static ModelRole curve(ModelRole role, String shape, String predictor) {
        return role.precededBy(shape + " in the ", Kind.COEFFICIENT).followedBy(", coefficient of " + predictor);
    }

    /** Whether no two of these covariates can be other than zero at once, as with the branches of one {@code if}. */
    boolean areExclusive(List<Expression> branches) {
        List<Matcher> tests =
                branches.stream().flatMap(branch -> branch(branch).stream()).toList();
        return tests.stream().map(test -> test.group(1)).distinct().count() == 1
                && (tests.stream().allMatch(test -> test.group(2).equals("=="))
                        || tests.stream().map(test -> test.group(3)).distinct().count() == 1);
    }

    /** Whether a predictor is one where a formula equals a number, or where it does not, and zero elsewhere. */
    boolean isBranch(Expression predictor) {
        return branch(predictor).isPresent();
    }

    private Optional<Matcher> branch(Expression predictor) {
        return covariate(predictor).map(x -> BRANCH.matcher(x.name())).filter(Matcher::matches);
    }

    private String operand(Expression predictor) {
        boolean compound = predictor instanceof Expression.Binary
                || covariate(predictor)
                        .filter(x -> !x.name().matches("[^ (]+(\\(.*\\))?"))
                        .isPresent();
        return compound ? "(" + label(predictor) + ")" : label(predictor);
    }

    private static String scaled(String predictor, double multiple) {
        double divisor = Math.rint(1 / multiple);
        if (Math.abs(multiple) == 1) {
            return (multiple < 0 ? "minus " : "") + predictor;
        }
        return Math.abs(divisor * multiple - 1) < 1e-12
                ? predictor + " / " + SyntaxText.number(divisor)
                : SyntaxText.number(multiple) + " * " + predictor;
    }

    private boolean isLinearInTime(Expression predictor) {
        return predictor.leaves().stream()
                .allMatch(leaf -> covariate(leaf)
                                .filter(x -> x.isComputed() && x.name().equals(OCCASION))
                                .isPresent()
                        && FormulaShapes.slope(predictor, leaf).isPresent());
    }

    private boolean isSinusoid(Expression predictor) {
        return covariate(predictor)
                .filter(x -> x.formula() != null
                        && x.formula().inputs().isEmpty()
                        && x.name().matches("(sin|cos)\\([^<>=]*\\)"))
                .isPresent();
    }

    private Optional<Covariate> covariate(Expression predictor) {
        return predictor instanceof Expression.CovariateValue x
                ? Optional.of(model.covariates().get(x.index()))
                : Optional.empty();
    }
}
