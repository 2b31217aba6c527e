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
    /** How a covariate follows from the occasion, the outcomes and the covariates that are not computed. */
    public interface Formula {
        double value(Dataset data, int person, int occasion);

        /** The covariates that it reads. */
        Set<Input> inputs();

        /** Whether it depends on the occasion's number, {@code t}. */
        default boolean readsOccasion() {
            return false;
        }
    }

    /**
     * An element of {@link Model#covariates()}, {@code lag} occasions back.
     *
     * @param held whether it has its first value before the start of a series, or else is zero there
     */
    public record Input(int covariate, int lag, boolean held) {
        /** The occasion whose value is read on this one, if any is. */
        public OptionalInt source(Dataset data, int occasion) {
            int position = data.position(occasion);
            return lag <= position || held ? OptionalInt.of(occasion - Math.min(lag, position)) : OptionalInt.empty();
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
