package org.dsembench.harness.model.lower;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.dsembench.harness.io.text.Spelling;
import org.dsembench.harness.io.yaml.YamlNode;
import org.dsembench.harness.model.formula.Arithmetic;
import org.dsembench.harness.model.formula.Scope;
import org.dsembench.harness.model.formula.Syntax;
import org.dsembench.harness.model.formula.SyntaxText;
import org.dsembench.samplers.model.Prior;

/** Reads and writes priors such as {@code half_cauchy(0, 2)}. */
public final class PriorSyntax {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final List<String> FORMS = List.of(
            "normal(mean, sd)",
            "half_normal(mean, sd)",
            "cauchy(location, scale)",
            "half_cauchy(location, scale)",
            "student_t(df, location, scale)",
            "half_student_t(df, location, scale)",
            "gamma(shape, rate)",
            "exponential(rate)",
            "beta(a, b)",
            "uniform(lower, upper)",
            "inverse_gamma(shape, scale)",
            "flat",
            "on_variance(prior)",
            "truncated(prior, lower, upper)");
    private static final List<String> FAMILIES =
            FORMS.stream().map(form -> form.replaceFirst("\\(.*", "")).toList();

    private PriorSyntax() {}

    static Prior read(Syntax syntax, Scope scope) {
        String family = syntax instanceof Syntax.Call call
                ? call.function()
                : syntax instanceof Syntax.Name name ? name.base() : "";
        if (syntax.equals(new Syntax.Name("flat", List.of()))) {
            return new Prior.Flat(-INFINITY, INFINITY);
        } else if (family.equals("flat") || (syntax instanceof Syntax.Name && FAMILIES.contains(family))) {
            throw scope.error("expected " + FORMS.get(FAMILIES.indexOf(family)));
        } else if (family.equals("if") || family.equals("cycle")) {
            return read(Arithmetic.choice((Syntax.Call) syntax, scope), scope);
        } else if (!FAMILIES.contains(family)) {
            throw scope.error("%s is not a prior distribution; expected one of %s.%s"
                    .formatted(
                            YamlNode.quote(SyntaxText.of(new Scope.Bound(syntax, scope))),
                            String.join(", ", FORMS),
                            family.isEmpty() ? "" : Spelling.hint(family, FAMILIES)));
        }
        String form = FORMS.get(FAMILIES.indexOf(family));
        List<Syntax> arguments = Arithmetic.arguments((Syntax.Call) syntax, form, scope);
        if (family.equals("on_variance")) {
            return onVariance(read(arguments.get(0), scope), scope);
        } else if (family.equals("inverse_gamma")) {
            return inverseGamma(scope.number(arguments.get(0)), scope.number(arguments.get(1)), scope);
        } else if (family.equals("truncated")) {
            return truncate(
                    read(arguments.get(0), scope),
                    scope.number(arguments.get(1)),
                    scope.number(arguments.get(2)),
                    scope);
        }
        double[] a = arguments.stream().mapToDouble(scope::number).toArray();
        List<String> roles =
                List.of(form.substring(family.length() + 1, form.length() - 1).split(", ", -1));
        for (int i = 0; i < a.length; i++) {
            boolean signed = List.of("mean", "location", "lower", "upper").contains(roles.get(i));
            if (!Double.isFinite(a[i]) || (!signed && a[i] <= 0)) {
                throw scope.error("in %s, %s must be a %s number, not %s"
                        .formatted(form, roles.get(i), signed ? "finite" : "positive", SyntaxText.number(a[i])));
            }
        }
        double lower = family.startsWith("half_") ? 0 : -INFINITY;
        Prior prior = switch (family) {
            case "normal", "half_normal" -> new Prior.Normal(a[0], a[1], lower, INFINITY);
            case "cauchy", "half_cauchy" -> new Prior.StudentT(1, a[0], a[1], lower, INFINITY);
            case "student_t", "half_student_t" -> new Prior.StudentT(a[0], a[1], a[2], lower, INFINITY);
            case "gamma" -> new Prior.Gamma(a[0], a[1]);
            case "exponential" -> new Prior.Gamma(1, a[0]);
            case "beta" -> new Prior.Beta(a[0], a[1], 0, 1);
            default -> new Prior.Beta(1, 1, a[0], a[1]);
        };
        requireOrdered(prior.lower(), prior.upper(), scope);
        return prior;
    }

    public static String write(Prior prior) {
        if (prior instanceof Prior.Gamma gamma) {
            return call("gamma", gamma.shape(), gamma.rate());
        } else if (prior instanceof Prior.InverseGamma inverse) {
            String plain = call("inverse_gamma", inverse.shape(), inverse.scale());
            return inverse.power() == 1 ? plain : "on_variance(" + plain + ")";
        } else if (prior instanceof Prior.Beta beta) {
            return beta.alpha() == 1 && beta.beta() == 1
                    ? call("uniform", beta.lower(), beta.upper())
                    : call("beta", beta.alpha(), beta.beta());
        }
        String whole;
        if (prior instanceof Prior.Flat) {
            whole = "flat";
        } else if (prior instanceof Prior.StudentT t) {
            whole = t.degrees() == 1
                    ? call("cauchy", t.location(), t.scale())
                    : call("student_t", t.degrees(), t.location(), t.scale());
        } else {
            whole = call("normal", ((Prior.Normal) prior).mean(), ((Prior.Normal) prior).sd());
        }
        boolean half = prior.lower() == 0 && !(prior instanceof Prior.Flat);
        if (prior.upper() == INFINITY && (half || prior.lower() == -INFINITY)) {
            return (half ? "half_" : "") + whole;
        }
        return "truncated(%s, %s, %s)"
                .formatted(whole, SyntaxText.number(prior.lower()), SyntaxText.number(prior.upper()));
    }

    private static Prior truncate(Prior prior, double from, double to, Scope scope) {
        double lower = Math.max(prior.lower(), from);
        double upper = Math.min(prior.upper(), to);
        requireOrdered(lower, upper, scope);
        if (prior instanceof Prior.Normal normal) {
            return new Prior.Normal(normal.mean(), normal.sd(), lower, upper);
        } else if (prior instanceof Prior.StudentT t) {
            return new Prior.StudentT(t.degrees(), t.location(), t.scale(), lower, upper);
        } else if (prior instanceof Prior.Flat) {
            return new Prior.Flat(lower, upper);
        }
        throw scope.error("only a normal, cauchy, student_t or flat prior can be truncated");
    }

    private static Prior inverseGamma(double shape, double scale, Scope scope) {
        if (!Double.isFinite(shape + scale) || scale < 0) {
            throw scope.error("in inverse_gamma(shape, scale), both must be finite, and scale cannot be negative");
        }
        return new Prior.InverseGamma(shape, scale, 1);
    }

    private static Prior onVariance(Prior prior, Scope scope) {
        if (prior instanceof Prior.InverseGamma inverse && inverse.power() == 1) {
            return new Prior.InverseGamma(inverse.shape(), inverse.scale(), 2);
        } else if (prior instanceof Prior.Flat && prior.lower() <= 0 && prior.upper() == INFINITY) {
            return new Prior.InverseGamma(-1, 0, 2);
        }
        throw scope.error("on_variance() takes flat or inverse_gamma(shape, scale)");
    }

    private static void requireOrdered(double lower, double upper, Scope scope) {
        if (!(lower < upper)) {
            throw scope.error("a prior's lower end must be below its upper end, but they are %s and %s"
                    .formatted(SyntaxText.number(lower), SyntaxText.number(upper)));
        }
    }

    private static String call(String family, double... arguments) {
        return Arrays.stream(arguments)
                .mapToObj(SyntaxText::number)
                .collect(Collectors.joining(", ", family + "(", ")"));
    }
}
