package org.dsembench.harness.model.formula;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.dsembench.harness.io.yaml.YamlNode;

/** Distributions with mean 0 and variance 1, as the {@code noise} section writes them. */
public final class RandomShapes {
    private static final List<String> FORMS =
            List.of("student_t(df)", "gamma(shape)", "lognormal(sd)", "contaminated(share, factor)");

    private RandomShapes() {}

    /** Draws from the distribution that a formula names. A minus sign mirrors it. */
    public static ToDoubleFunction<RandomFunctions> read(Syntax syntax, Scope scope) {
        if (syntax.equals(new Syntax.Name("normal", List.of()))) {
            return RandomFunctions::normal;
        }
        String family = syntax instanceof Syntax.Call call ? call.function() : "";
        if (family.equals("if") || family.equals("cycle")) {
            return read(Arithmetic.choice((Syntax.Call) syntax, scope), scope);
        } else if (family.equals("-")) {
            ToDoubleFunction<RandomFunctions> mirrored =
                    read(((Syntax.Call) syntax).arguments().get(0), scope);
            return draws -> -mirrored.applyAsDouble(draws);
        }
        String form = FORMS.stream()
                .filter(one -> one.startsWith(family + "("))
                .findFirst()
                .orElseThrow(() -> scope.error("expected normal, %s, not %s"
                        .formatted(
                                String.join(", ", FORMS),
                                YamlNode.quote(SyntaxText.of(new Scope.Bound(syntax, scope))))));
        double[] arguments = Arithmetic.arguments((Syntax.Call) syntax, form, scope).stream()
                .mapToDouble(scope::number)
                .toArray();
        double a = arguments[0];
        require(
                Arrays.stream(arguments).allMatch(Double::isFinite),
                "the arguments of " + form + " must be finite",
                scope);
        switch (family) {
            case "student_t" -> {
                require(a > 2, "student_t needs more than 2 degrees of freedom to have a variance", scope);
                return draws -> draws.normal() * Math.sqrt((a - 2) / (2 * gamma(a / 2, draws)));
            }
            case "gamma" -> {
                require(a > 0, "a gamma's shape must be positive", scope);
                return draws -> (gamma(a, draws) - a) / Math.sqrt(a);
            }
            case "lognormal" -> {
                require(a > 0 && a <= 5, "a lognormal's sd must be above 0 and at most 5", scope);
                return draws -> StrictMath.expm1(a * draws.normal() - a * a / 2) / Math.sqrt(StrictMath.expm1(a * a));
            }
            default -> {
                double factor = arguments[1];
                require(a >= 0 && a <= 1 && factor > 0, "expected a share from 0 to 1, and a positive factor", scope);
                return draws -> draws.normal()
                        * (draws.random().nextDouble() < a ? factor : 1)
                        / Math.sqrt(1 - a + a * factor * factor);
            }
        }
    }

    /** Marsaglia and Tsang's method, in arithmetic that gives the same bits on every machine. */
    private static double gamma(double shape, RandomFunctions draws) {
        if (shape < 1) {
            return gamma(shape + 1, draws) * StrictMath.pow(1 - draws.random().nextDouble(), 1 / shape);
        }
        double d = shape - 1.0 / 3;
        while (true) {
            double z = draws.normal();
            double v = StrictMath.pow(1 + z / Math.sqrt(9 * d), 3);
            if (v > 0
                    && StrictMath.log(1 - draws.random().nextDouble()) <= z * z / 2 + d * (1 - v + StrictMath.log(v))) {
                return d * v;
            }
        }
    }

    private static void require(boolean holds, String rule, Scope scope) {
        if (!holds) {
            throw scope.error(rule);
        }
    }
}
