package org.dsembench.harness.model.formula;

import java.util.Optional;

/** {@code x}, {@code lag(x)} or {@code lag(x, steps)}. */
public record LaggedName(Scope.Element element, int lag) {
    private static final int MAXIMUM_LAG = 100;

    /** The name and lag that a formula refers to, or nothing if it is neither a name nor a call of {@code lag}. */
    public static Optional<LaggedName> of(Syntax syntax, Scope scope) {
        if (syntax instanceof Syntax.Name name) {
            return Optional.of(new LaggedName(scope.element(name), 0));
        } else if (syntax instanceof Syntax.Call call && call.function().equals("lag")) {
            boolean once = call.arguments().size() == 1;
            return Optional.of(new LaggedName(
                    Arithmetic.named(call, once ? "lag(variable)" : "lag(variable, steps)", scope),
                    once ? 1 : scope.whole(call.arguments().get(1), "a lag", 0, MAXIMUM_LAG)));
        }
        return Optional.empty();
    }
}
