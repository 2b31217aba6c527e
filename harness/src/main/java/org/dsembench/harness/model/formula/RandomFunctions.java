package org.dsembench.harness.model.formula;

import java.util.List;
import java.util.OptionalDouble;
import org.apache.commons.rng.UniformRandomProvider;

/** {@code normal}, {@code uniform} and {@code bernoulli} as functions that draw a new number at each call. */
public record RandomFunctions(UniformRandomProvider random) implements Scope.Extension {
    public static final List<String> NAMES = List.of("normal", "uniform", "bernoulli");

    /** Box and Muller's method. The library's samplers use {@code Math}, whose bits differ between machines. */
    public double normal() {
        double radius = StrictMath.sqrt(-2 * StrictMath.log(1 - random.nextDouble()));
        return radius * StrictMath.cos(2 * Math.PI * random.nextDouble());
    }

    @Override
    public OptionalDouble value(Syntax syntax, Scope scope) {
        if (!(syntax instanceof Syntax.Call call)) {
            return OptionalDouble.empty();
        }
        switch (call.function()) {
            case "normal" -> {
                double[] a = arguments(call, "normal(mean, sd)", scope);
                return checked(a[1] >= 0, "a normal's SD cannot be negative", a[0] + a[1] * normal(), scope);
            }
            case "uniform" -> {
                double[] a = arguments(call, "uniform(lower, upper)", scope);
                double draw = a[0] + (a[1] - a[0]) * random.nextDouble();
                return checked(a[0] <= a[1], "in uniform(lower, upper), lower cannot be above upper", draw, scope);
            }
            case "bernoulli" -> {
                double p = arguments(call, "bernoulli(probability)", scope)[0];
                return checked(
                        p >= 0 && p <= 1, "a probability must be from 0 to 1", random.nextDouble() < p ? 1 : 0, scope);
            }
            default -> {
                return OptionalDouble.empty();
            }
        }
    }

    private static double[] arguments(Syntax.Call call, String form, Scope scope) {
        List<Syntax> arguments = Arithmetic.arguments(call, form, scope);
        return arguments.stream().mapToDouble(scope::number).toArray();
    }

    /**
     * Throws unless the arguments were valid. A NaN is passed on, since it comes from a statistic that the data cannot
     * give.
     */
    private static OptionalDouble checked(boolean valid, String rule, double draw, Scope scope) {
        if (!valid && !Double.isNaN(draw)) {
            throw scope.error(rule);
        }
        return OptionalDouble.of(draw);
    }
}
