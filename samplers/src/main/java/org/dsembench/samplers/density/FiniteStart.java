package org.dsembench.samplers.density;

import java.util.function.Predicate;
import java.util.function.Supplier;

/** The search for initial values at which a density and its gradient are finite. */
public final class FiniteStart {
    private static final int TRIES = 100;

    private FiniteStart() {}

    /** The first finite candidate. Throws an {@link IllegalStateException} with the likely cause if there is none. */
    public static <T> T among(Supplier<T> candidates, Predicate<T> isFinite) {
        for (int attempt = 0; attempt < TRIES; attempt++) {
            T candidate = candidates.get();
            if (isFinite.test(candidate)) {
                return candidate;
            }
        }
        throw new IllegalStateException("no finite density at " + TRIES
                + " initial values; the process may be explosive there, or the data far from the priors' scale");
    }
}
