package org.dsembench.harness.data;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.dsembench.harness.input.DelimitedTable;
import org.dsembench.harness.input.InputException;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/**
 * Gives each row an occasion on the one grid that all people share. Periods follow each other with a break between.
 * Only rows with responses decide its extent, so rows of NA and deleted rows come to the same.
 */
final class Grid {
    static final int MAXIMUM_OCCASIONS = 1_000_000;
    static final long MAXIMUM_CELLS = 10_000_000;

    /** Whether occasion 1 is the same time for everyone. */
    enum Align {
        AUTO,
        COMMON,
        PERSON
    }

    /** What happens to responses in a row without a time. */
    enum Untimed {
        STOP,
        DROP
    }

    private final Records records;
    private final Labels periods;
    private final Clock clock;
    private final double[] readings;
    private final boolean common;

    /** The reading at which each series starts, by {@link #series}. */
    private final Map<Long, Double> starts;

    /** The first occasion of each period, and then the number of occasions. */
    private final int[] offsets;

    Grid(Records records, Mapping mapping, Model model, Account account) {
        this.records = records;
        periods = new Labels(
                records, mapping.get(Key.PERIOD).map(records.header()::find).orElse(-1), "the period");
        clock = Clock.of(records, periods, mapping, account);
        readings = new double[records.table().rows()];
        read(mapping.choice(Key.UNTIMED, Untimed.STOP), account);
        Align align = mapping.choice(Key.ALIGN, Align.AUTO);
        boolean sharesTime = !model.timeEffects().isEmpty()
                || model.covariates().stream().anyMatch(covariate -> covariate.level() == Level.TIME);
        boolean undecided = align == Align.AUTO && !sharesTime;
        double ownOccasions = undecided ? Arrays.stream(lengths(false)).sum() : Double.POSITIVE_INFINITY;
        // People who enrolled weeks apart would otherwise each be missing for most of a long grid.
        common = undecided ? Arrays.stream(lengths(true)).sum() <= 2 * ownOccasions : align != Align.PERSON;
        starts = starts(common);
        double[] lengths = lengths(common);
        requireRoom(Arrays.stream(lengths).sum(), model);
        offsets = new int[periods.size() + 1];
        for (int period = 0; period < lengths.length; period++) {
            offsets[period + 1] = offsets[period] + (int) lengths[period];
        }
        describe(account);
        if (ownOccasions < occasions()) {
            account.note("Those who first respond later count as missing until then. If they enrolled later, use"
                    + " --align person, which needs " + Account.count((long) ownOccasions, "occasion") + ".");
        }
    }

    int occasions() {
        return offsets[periods.size()];
    }

    /** The row's occasion, or -1 for a row without responses that lies outside the grid. */
    int occasion(int row) {
        int period = periods.of(row);
        if (period < 0 || records.people().of(row) < 0) {
            return -1;
        }
        double steps = Math.floor(steps(row, starts, common) + 0.5);
        return steps >= 0 && steps < offsets[period + 1] - offsets[period] ? offsets[period] + (int) steps : -1;
    }

    double reading(int row) {
        return readings[row];
    }

    BitSet breaks() {
        BitSet breaks = new BitSet();
        for (int period = 0; period < periods.size(); period++) {
            for (int t = offsets[period]; t < offsets[period + 1]; t++) {
                breaks.set(t, t == offsets[period] || clock.breaksAt(t - offsets[period]));
            }
        }
        return breaks;
    }

    /** An occasion in the file's own terms. */
    String label(int person, int occasion) {
        int period = 0;
        while (occasion >= offsets[period + 1]) {
            period++;
        }
        Double start = starts.get(series(period, person, common));
        int steps = occasion - offsets[period];
        return (periods.size() > 1 ? "period " + periods.names().get(period) + " " : "")
                + (start == null ? "step " + (steps + 1) : clock.label(start + steps * clock.step()));
    }

    private void read(Untimed untimed, Account account) {
        records.kept().forEach(row -> readings[row] = records.isAnswered(row) ? clock.reading(row) : readingIfAny(row));
        int[] lost =
                records.answered().filter(row -> Double.isNaN(readings[row])).toArray();
        if (lost.length == 0) {
            return;
        }
        DelimitedTable table = records.table();
        if (untimed == Untimed.STOP || lost.length == records.answered().count()) {
            throw InputException.at(
                    table.file(),
                    table.line(lost[0]),
                    "the row has responses but no time (" + Account.count(lost.length, "such row")
                            + " in all). Time is " + clock.description() + ". Leave them out with --untimed drop.");
        }
        Arrays.stream(lost).forEach(records::discard);
        account.note("Left out " + Account.count(lost.length, "row") + " with responses but no time, the first on line "
                + table.line(lost[0]) + ".");
    }

    /** A row without responses may as well be absent, so a fault in its time is no fault. */
    private double readingIfAny(int row) {
        try {
            return clock.reading(row);
        } catch (InputException e) {
            return Double.NaN;
        }
    }

    private static long series(int period, int person, boolean shared) {
        return (long) period * Integer.MAX_VALUE + (shared ? 0 : person);
    }

    private Map<Long, Double> starts(boolean shared) {
        Map<Long, Double> earliest = new HashMap<>();
        records.answered()
                .forEach(row -> earliest.merge(
                        series(periods.of(row), records.people().of(row), shared), readings[row], Math::min));
        earliest.replaceAll((series, reading) -> clock.start(reading));
        return earliest;
    }

    private double steps(int row, Map<Long, Double> from, boolean shared) {
        return (readings[row]
                        - from.getOrDefault(
                                series(periods.of(row), records.people().of(row), shared), Double.NaN))
                / clock.step();
    }

    /** The occasions that each period needs, as doubles because they may be beyond any limit. */
    private double[] lengths(boolean shared) {
        Map<Long, Double> from = starts(shared);
        double[] lengths = new double[periods.size()];
        records.answered().forEach(row -> {
            double steps = Math.floor(steps(row, from, shared) + 0.5);
            if (steps < 0) {
                throw InputException.at(
                        records.table().file(),
                        records.table().line(row),
                        "the row's time, " + clock.label(readings[row]) + ", is before the start that was given");
            }
            lengths[periods.of(row)] = Math.max(lengths[periods.of(row)], steps + 1);
        });
        return lengths;
    }

    private void requireRoom(double occasions, Model model) {
        double cells = occasions * records.people().size();
        double bytes = cells * 8 * (records.responses() + model.covariates().size() + 1);
        String limit;
        if (occasions > MAXIMUM_OCCASIONS) {
            limit = "the limit is " + Account.count(MAXIMUM_OCCASIONS, "occasion");
        } else if (cells > MAXIMUM_CELLS) {
            limit = "the limit on their product is " + Account.count(MAXIMUM_CELLS);
        } else if (cells > 1e5 && cells > 1000.0 * records.answered().count()) {
            limit = "fewer than one in 1,000 of these would have a response";
        } else if (2 * bytes > Runtime.getRuntime().maxMemory()) {
            limit = "that takes " + Account.count((long) (bytes / 1e6)) + " MB, over half of Java's heap";
        } else {
            return;
        }
        // Blame whichever end is further from the bulk of the rows.
        double[] steps =
                records.answered().mapToDouble(row -> readings[row]).sorted().toArray();
        double median = steps[steps.length / 2];
        int stray = records.answered()
                .boxed()
                .max(Comparator.comparingDouble(row -> Math.abs(readings[row] - median)))
                .orElseThrow();
        throw InputException.at(
                records.table().file(),
                records.table().line(stray),
                "reaching time %s takes a grid of %s for %s; %s. Mend the time, or state a coarser grid with --step."
                        .formatted(
                                clock.label(readings[stray]),
                                Account.count((long) occasions, "occasion"),
                                Account.count(records.people().size(), "person"),
                                limit));
    }

    private void describe(Account account) {
        account.note("Time is " + clock.description() + ". "
                + (periods.size() > 1 ? "A break separates the " + Account.count(periods.size(), "period") + ". " : "")
                + (common
                        ? "Everyone's series starts at " + label(0, 0) + "."
                        : "Each person's series starts at their own first response."));
        double[] moves = records.answered()
                .mapToDouble(row -> steps(row, starts, common))
                .map(steps -> Math.abs(steps - Math.rint(steps)))
                .filter(move -> move > 1e-6)
                .toArray();
        if (moves.length > 0) {
            account.note(
                    "Moved " + Account.count(moves.length, "row") + " to the nearest point of the grid, by at most "
                            + Account.percent(Arrays.stream(moves).max().orElseThrow()) + " of a step.");
        }
    }
}
