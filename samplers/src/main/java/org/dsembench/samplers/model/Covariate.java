package org.dsembench.samplers.model;

import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A known predictor: an element of X₁, X₂ or X₃.
 *
 * @param formula how it is computed from the rest of the data, as {@code lag(x)} is, or null if the data give it.
 *     Computed covariates come last in a model, and a {@link Dataset} holds their values like any other's.
 */
public record Covariate(String name, Level level, @Nullable Formula formula) {
    /** How a covariate follows from the occasion, the responses and the covariates before it. */
    public interface Formula {
        Values on(Dataset data);

        /** The covariates that it reads. */
        Set<Input> inputs();

        /** Whether it depends on the occasion's number, {@code t}. */
        default boolean readsOccasion() {
            return false;
        }
    }

    /** A covariate's values in one dataset. */
    @FunctionalInterface
    public interface Values {
        double at(int person, int occasion);
    }

    /**
     * An element of {@link Model#covariates()}, {@code lag} occasions back. Where that lies before the start of a series,
     * the value on the series' first occasion may be read instead.
     *
     * @param readsFirstAtStart whether it is read in the first series
     * @param readsFirstAfterBreak whether it is read in a series that follows a break
     */
    public record Input(int covariate, int lag, boolean readsFirstAtStart, boolean readsFirstAfterBreak) {
        /** The occasion whose value is read on this one, if any is. */
        public OptionalInt source(Dataset data, int occasion) {
            int position = data.position(occasion);
            return lag <= position || (data.followsBreak(occasion) ? readsFirstAfterBreak : readsFirstAtStart)
                    ? OptionalInt.of(occasion - Math.min(lag, position))
                    : OptionalInt.empty();
        }
    }

    /** A covariate that the data give. */
    public Covariate(String name, Level level) {
        this(name, level, null);
    }

    public boolean isComputed() {
        return formula != null;
    }
}
