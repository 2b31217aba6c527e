package org.dsembench.harness.dataset.checks;

import org.dsembench.harness.io.InputException;
import org.dsembench.samplers.model.Dataset;

/**
 * Refuses a modelled covariate that does not fluctuate within people. Its own autoregression would fit it exactly or
 * badly, and a person's latent mean of it would have no meaning.
 *
 * @param indicator the covariate's index among the data's responses
 */
public record CovariateVariation(Dataset data, int indicator) {
    /** With fewer comparisons than this, a pattern could be chance. */
    private static final int MIN_COMPARISONS = 10;

    /** Throws an {@link InputException} that names the right declaration, unless the covariate fluctuates. */
    public void require(String file, String name) {
        int rises = 0;
        int falls = 0;
        int ties = 0;
        for (int person = 0; person < data.participants(); person++) {
            double previous = Double.NaN;
            for (int t = 0; t < data.length(person); t++) {
                double value = data.response(person, t, indicator);
                rises += value > previous ? 1 : 0;
                falls += value < previous ? 1 : 0;
                ties += value == previous ? 1 : 0;
                previous = Double.isNaN(value) ? previous : value;
            }
        }
        String start =
                file + ": the covariate " + name + " is declared to vary within people, and so is modelled, but ";
        if (rises + falls == 0) {
            throw new InputException(start + "no person has two different values of it. If it has one value per person,"
                    + " give it 'level: participants'.");
        } else if (isTheSameForAll()) {
            throw new InputException(
                    start + "on each occasion it is the same for all people. Give it" + " 'level: timepoints'.");
        } else if ((rises == 0 || falls == 0) && rises + falls + ties >= MIN_COMPARISONS) {
            throw new InputException(
                    start + "it never " + (falls == 0 ? "falls" : "rises")
                            + " within a person, like a trend or the phase of a design. Give it 'known: true' to take it as it is.");
        }
    }

    private boolean isTheSameForAll() {
        int agreements = 0;
        for (int t = 0; t < data.occasions(); t++) {
            double first = Double.NaN;
            for (int person = 0; person < data.participants(); person++) {
                double value = data.response(person, t, indicator);
                if (Double.isNaN(first)) {
                    first = value;
                } else if (value == first) {
                    agreements++;
                } else if (!Double.isNaN(value)) {
                    return false;
                }
            }
        }
        return agreements >= MIN_COMPARISONS;
    }
}
