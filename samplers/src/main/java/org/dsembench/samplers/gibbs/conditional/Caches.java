package org.dsembench.samplers.gibbs.conditional;

import org.dsembench.samplers.gibbs.conditional.InvariantConditionals.Family;
import org.jspecify.annotations.Nullable;

/**
 * Knows which of the values that a {@link GibbsMemory} derives from its unknowns are out of date. Each update first requires
 * what it reads, and afterwards says what it changed. So updates can run in any order, and nothing is computed twice.
 */
public final class Caches {
    private final GibbsMemory memory;

    /** Whether the coefficients of the loops over time are current. */
    private boolean hasCoefficients;

    /** Whether the cached terms that the families read are current. */
    private boolean hasTerms;

    private boolean hasCrossProducts;

    /** An update of thresholds integrates latent responses out, so they must be drawn again before they are read. */
    private boolean hasLatentResponses = true;

    /** The states are all zero until they are first drawn or set. */
    private boolean hasStates;

    /** The family whose updates ran last, if no other update has run since. */
    private @Nullable Family prepared;

    /** Whether that family was last evaluated at a trial value, and not at the current one. */
    private boolean isAtTrialValue;

    public Caches(GibbsMemory memory) {
        this.memory = memory;
    }

    public void requireCoefficients() {
        leaveFamily();
        if (!hasCoefficients) {
            memory.computeCoefficients();
            hasCoefficients = true;
        }
    }

    public void requireLatentResponses() {
        if (!hasLatentResponses) {
            requireCoefficients();
            memory.drawLeafResponses();
            hasLatentResponses = true;
        }
    }

    public void requireStates() {
        if (!hasStates) {
            drawStates();
        }
        requireLatentResponses();
    }

    public void requireCrossProducts() {
        leaveFamily();
        requireStates();
        if (!hasCrossProducts) {
            requireCoefficients();
            memory.computeCrossProducts();
            hasCrossProducts = true;
        }
    }

    /** Prepares for an update of one of a family's unknowns. */
    @SuppressWarnings("ReferenceEquality") // There is one object per family, and comparing their lists would be slow.
    public void requireFamily(Family family) {
        if (prepared != family) {
            requireCrossProducts();
            if (!hasTerms) {
                memory.fillCache();
                hasTerms = true;
            }
            memory.prepare(family);
            prepared = family;
        }
    }

    /** Notes an update within the prepared family, and whether its last evaluation was at a value that it did not keep. */
    public void familyChanged(boolean endedAtTrialValue) {
        isAtTrialValue = endedAtTrialValue;
        hasCoefficients = false;
    }

    /** Notes a change of parameters or participants' effects on which no cross-product depends. */
    public void linearUnknownsChanged() {
        hasCoefficients = false;
        hasTerms = false;
    }

    /** Notes a change of something that varies with time, such as a timepoint's effect. */
    public void seriesChanged() {
        hasTerms &= prepared == null || !isAtTrialValue;
        prepared = null;
        hasCrossProducts = false;
    }

    /** Notes an update of thresholds, which keeps the coefficients current itself. */
    public void thresholdsChanged() {
        hasTerms = false;
        hasCrossProducts = false;
        hasLatentResponses = false;
    }

    public void everythingChanged() {
        linearUnknownsChanged();
        seriesChanged();
    }

    /** Draws every state and latent response from its full conditional. */
    public void drawStates() {
        requireCoefficients();
        memory.drawStates();
        hasStates = true;
        hasLatentResponses = true;
        hasCrossProducts = true;
    }

    /** Notes that the states were given new values by other means. */
    public void statesChanged() {
        hasStates = true;
        seriesChanged();
    }

    private void leaveFamily() {
        if (prepared != null && isAtTrialValue) {
            memory.evaluate(prepared);
        }
        prepared = null;
    }
}
