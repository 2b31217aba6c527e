package org.dsembench.harness.study.run;

import java.util.function.ToLongBiFunction;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.model.Dataset;

/**
 * As much of a dataset's shape as its memory depends on.
 *
 * @param meanLength the mean length of the series, up to each one's last response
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

    /** The size of a scenario's datasets, before any is simulated. */
    static DataSize of(Scenario scenario) {
        Condition size = scenario.condition();
        int occasions = scenario.simulation().days().occasions();
        boolean complete = occasions == size.occasions()
                && size.value(Condition.MISSING) == 0
                && size.value(Condition.MISSING_ITEMS) == 0
                && scenario.simulation().missingness().isEmpty();
        return new DataSize(size.participants(), occasions, occasions, complete);
    }

    /**
     * The bytes of an array in which participants are grouped, one to a SIMD lane. The function gives the bytes for equally
     * long series, from the numbers of participants and occasions. No series
     * takes more than twice the rows of its group's longest.
     */
    double inLanes(ToLongBiFunction<Integer, Integer> bytesOfRectangle) {
        double ragged = (double) bytesOfRectangle.applyAsLong(participants, (int) Math.min(occasions, 2L * meanLength))
                + 2.0 * bytesOfRectangle.applyAsLong(Lanes.WIDTH, occasions);
        return Math.min(ragged, (double) bytesOfRectangle.applyAsLong(participants, occasions));
    }
}
