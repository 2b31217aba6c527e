package org.dsembench.harness.data;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Each of a person's rows is one step. Rows that the filter drops in mid-series stay as gaps. */
final class RowClock implements Clock {
    static final String NAME = "row-order";

    private final int[] readings;

    RowClock(Records records, Labels periods) {
        readings = new int[records.table().rows()];
        BitSet kept = new BitSet();
        records.kept().forEach(kept::set);
        Map<List<Integer>, Integer> counts = new HashMap<>();
        for (int row = 0; row < readings.length; row++) {
            List<Integer> series = List.of(records.people().of(row), periods.of(row));
            if (kept.get(row) || counts.containsKey(series)) {
                readings[row] = counts.merge(series, 1, Integer::sum);
            }
        }
    }

    @Override
    public double reading(int row) {
        return readings[row];
    }

    @Override
    public double start(double earliest) {
        return 1;
    }

    @Override
    public String label(double reading) {
        return Account.number(reading);
    }

    @Override
    public String description() {
        return "the order of each person's rows";
    }
}
