package org.dsembench.harness.analysis.paper;

import java.util.List;
import org.dsembench.harness.model.descriptor.Condition;

/**
 * One cell of {@code experiments/published/simulations.csv}. ESS and minutes are medians.
 *
 * @param evaluations NaN where the paper does not count them
 */
public record PublishedCell(
        String experiment,
        Condition condition,
        String sampler,
        double chains,
        double warmup,
        double draws,
        double evaluations,
        double essBulk,
        double essTail,
        double minutes) {
    public static List<PublishedCell> all() {
        return PublishedRow.in("simulations.csv").stream()
                .map(row -> new PublishedCell(
                        row.experiment(),
                        row.condition(),
                        row.text("sampler"),
                        row.number("chains"),
                        row.number("warmup"),
                        row.number("draws"),
                        row.number("evaluations"),
                        row.number("ess_bulk_median"),
                        row.number("ess_tail_median"),
                        row.number("minutes_median")))
                .toList();
    }

    public double efficiency() {
        return essBulk / minutes;
    }
}
