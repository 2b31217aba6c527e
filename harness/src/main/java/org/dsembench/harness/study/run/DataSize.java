package org.dsembench.harness.study.run;

import java.util.function.ToLongBiFunction;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.model.Dataset;

/**
 * As much of a dataset's shape as its memory depends on.
 *
 * @param meanLength of the series, up to each one's last response
 * @param complete whether every participant has every response on every occasion
 */
public record DataSize(int participants, int occasions, int meanLength, boolean complete) {
    public static DataSize of(Dataset data) {
        long rows = 0;
        long responses = 0;
        for (int person = 0; person < data.participants(); person++) {
            rows += data.length(person);
            for (int t = 0; t < data.length(person); t++) {
                responses += data.responsesAt(person, t);
            }
        }
        return new DataSize(
                data.participants(),
                data.occasions(),
                (int) Math.ceil(rows / (double) data.participants()),
                responses == (long) data.participants() * data.occasions() * data.indicators());
    }

    /** Of a scenario's datasets, before any is made. */
    static DataSize of(Scenario scenario) {
        Condition size = scenario.condition();
        boolean complete = size.value(Condition.MISSING) == 0
                && size.value(Condition.MISSING_ITEMS) == 0
                && scenario.simulation().missingness().isEmpty();
        return new DataSize(size.participants(), size.occasions(), size.occasions(), complete);
    }

    /**
     * The bytes of something that is laid out in lanes, given them for a rectangle of participants and occasions. No series
     * takes more than twice the rows of its group's longest.
     */
    double inLanes(ToLongBiFunction<Integer, Integer> ofRectangle) {
        double ragged = (double) ofRectangle.applyAsLong(participants, (int) Math.min(occasions, 2L * meanLength))
                + 2.0 * ofRectangle.applyAsLong(Lanes.WIDTH, occasions);
        return Math.min(ragged, (double) ofRectangle.applyAsLong(participants, occasions));
    }
}
