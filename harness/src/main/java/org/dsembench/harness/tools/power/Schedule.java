package org.dsembench.harness.tools.power;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.time.DayLayout;
import org.dsembench.samplers.model.Dataset;

/** The occasions of a dataset on which people could be prompted, which leave out the steps of nights, and their days. */
final class Schedule {
    private final Optional<DayLayout> layout;

    /** The grid's occasion of each prompt. */
    private final int[] prompts;

    /** The day of each occasion of the grid. Without days, each occasion counts as one. */
    private final int[] days;

    /** Where the file has no days, the series between breaks take their place, since a study can simulate those. */
    Schedule(Dataset data, Optional<DayLayout> inFile) {
        int longestUnbroken = 1
                + IntStream.range(0, data.occasions()).map(data::position).max().orElseThrow();
        layout = inFile.filter(stated -> stated.stepsPerDay() > 1)
                .or(() -> Optional.of(new DayLayout(longestUnbroken, 0)).filter(unused -> data.hasBreaks()));
        int steps = layout.map(DayLayout::stepsPerDay).orElse(1);
        prompts = IntStream.range(0, data.occasions())
                .filter(t -> data.position(t) % steps < beeps())
                .toArray();
        days = new int[data.occasions()];
        for (int t = 1; t < days.length; t++) {
            days[t] = days[t - 1] + (data.position(t) % steps == 0 ? 1 : 0);
        }
    }

    Optional<DayLayout> layout() {
        return layout;
    }

    int beeps() {
        return layout.map(DayLayout::beeps).orElse(1);
    }

    int day(int occasion) {
        return days[occasion];
    }

    /** The occasions of the prompts from the day of one occasion to the day of another. */
    int[] promptsOfDays(int first, int last) {
        return Arrays.stream(prompts)
                .filter(t -> days[t] >= days[first] && days[t] <= days[last])
                .toArray();
    }
}
