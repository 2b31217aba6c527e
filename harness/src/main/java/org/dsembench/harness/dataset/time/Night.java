package org.dsembench.harness.dataset.time;

import java.util.Optional;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.columns.MappingValue;

/**
 * What {@code --night} says: a number of steps, {@code break}, or {@code none}. Under {@code none} nights get no
 * treatment of their own, so numbered beeps follow each other and time stamps keep their real distances.
 */
record Night(Optional<MappingValue> setting) {
    static Night of(Mapping mapping) {
        return new Night(mapping.get(MappingKey.NIGHT));
    }

    boolean isDefault() {
        return setting.isEmpty();
    }

    /** Whether the setting can only be applied to a file that shows its days. */
    boolean needsDays() {
        return !isDefault() && !is("none");
    }

    /** Whether the series starts afresh each day. By default it does, unless a day is a single occasion. */
    boolean isBreak(int beepsPerDay) {
        return isDefault() ? beepsPerDay > 1 : is("break");
    }

    /** The grid's steps from a day's last beep to the next day's first. */
    int steps() {
        return needsDays() && !is("break") ? setting.orElseThrow().count("a number of steps, break or none") : 1;
    }

    private boolean is(String word) {
        return setting.filter(value -> value.is(word)).isPresent();
    }
}
