package org.dsembench.samplers.start;

import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The search for initial values at which a density and its gradient are finite. */
public final class FiniteStart {
    private static final int TRIES = 100;
    private static final double NARROWING = 0.9;

    private FiniteStart() {}

    /** The first finite candidate. Throws an {@link IllegalStateException} with the likely cause if there is none. */
    public static <T> T among(Supplier<T> candidates, Predicate<T> isFinite) {
        return narrowing(spread -> candidates.get(), isFinite);
    }

    /**
     * As {@link #among}, for candidates with a spread: 1 at first, and less and less if those fail. A stationary start
     * needs that, since it has no density unless every participant is stable.
     */
    public static <T> T narrowing(DoubleFunction<T> candidates, Predicate<T> isFinite) {
        for (int attempt = 0; attempt < 2 * TRIES; attempt++) {
            T candidate = candidates.apply(Math.pow(NARROWING, Math.max(0, attempt - TRIES)));
            if (isFinite.test(candidate)) {
                return candidate;
            }
        }
        throw new IllegalStateException("no finite density at " + 2 * TRIES
                + " initial values; the process may be explosive there, or the data far from the priors' scale");
    }
}
