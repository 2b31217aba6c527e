package org.dsembench.samplers.start;

import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The search for initial values at which a density and its gradient are finite. */
public final class FiniteStart {
    private static final int TRIES = 100;
    private static final double NARROWING = 0.9;

    private FiniteStart() {}

    /**
     * Returns the first candidate with a finite density, or throws an {@link IllegalStateException} that names the
     * likely cause.
     */
    public static <T> T firstFinite(Supplier<T> candidates, Predicate<T> isFinite) {
        return firstFiniteNarrowing(spread -> candidates.get(), isFinite);
    }

    /**
     * Returns the first candidate with a finite density, where candidates are drawn with a spread that is 1 at first
     * and shrinks if those fail. A model with a stationary initial distribution needs this, since its density is finite
     * only if every participant's process is stable.
     */
    public static <T> T firstFiniteNarrowing(DoubleFunction<T> candidates, Predicate<T> isFinite) {
        for (int attempt = 0; attempt < 2 * TRIES; attempt++) {
            T candidate = candidates.apply(Math.pow(NARROWING, Math.max(0, attempt - TRIES)));
            if (isFinite.test(candidate)) {
                return candidate;
            }
        }
        throw new IllegalStateException("the posterior density was not finite at any of " + 2 * TRIES
                + " random initial values. The process may be explosive there, or the data may be far from the priors' scale;"
                + " rescale the data or give initial values");
    }
}
