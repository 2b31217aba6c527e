package org.dsembench.harness.dataset.time;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.Labels;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/**
 * Gives each row an occasion on the one grid that all people share. Periods follow each other with a break between.
 * Only rows with responses decide its extent, so rows of NA and deleted rows come to the same.
 */
public final class Grid {
    static final int MAXIMUM_OCCASIONS = 1_000_000;
    static final long MAXIMUM_CELLS = 1_000_000_000;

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

    private final ModelRows records;
    private final Labels periods;
    private final TimeFormat clock;
    private final double[] readings;
    private final Alignment alignment;

    /** The first occasion of each stretch between periods' breaks, and then the number of occasions. */
    private final int[] offsets;

    public Grid(ModelRows records, Mapping mapping, Model model, DataNotes account) {
        this.records = records;
        periods = new Labels(
                records,
                mapping.get(MappingKey.PERIOD).map(records.header()::find).orElse(-1),
                "the period");
        clock = TimeFormat.of(records, periods, mapping, account);
        readings = new double[records.table().rows()];
        read(mapping.choice(MappingKey.UNTIMED, Untimed.STOP), account);
        Align align = mapping.choice(MappingKey.ALIGN, Align.AUTO);
        List<SortedMap<Integer, double[]>> times = timesByPerson();
        Alignment common = new Alignment(Alignment.Kind.COMMON, clock, times, periods.size());
        Alignment own = new Alignment(Alignment.Kind.PERSON, clock, times, periods.size());
        boolean sharesTime = !model.timeEffects().isEmpty()
                || model.covariates().stream().anyMatch(covariate -> covariate.level() == Level.TIME);
        boolean undecided = align == Align.AUTO
                && !sharesTime
                && !mapping.hasAny(MappingKey.START)
                && !(clock instanceof TimeFromRows);
        if (undecided) {
            // People who enrolled weeks apart would otherwise each be missing for most of a long grid.
            Alignment within = new Alignment(Alignment.Kind.WITHIN_PERIODS, clock, times, periods.size());
            alignment = common.occasions() <= 2 * within.occasions() ? common : within;
        } else {
            alignment = align == Align.PERSON ? own : common;
        }
        refuseRowsBeforeTheStart(common);
        requireRoom(alignment.occasions(), model);
        offsets = new int[alignment.stretches() + 1];
        for (int stretch = 0; stretch < alignment.stretches(); stretch++) {
            offsets[stretch + 1] = offsets[stretch] + (int) alignment.length(stretch);
        }
        describe(account);
        if (undecided && own.occasions() < occasions()) {
            account.note("Those who first respond later count as missing until then. If they enrolled later, use"
                    + " --align person, which needs " + DataNotes.count((long) own.occasions(), "occasion") + ".");
        }
    }

    public int occasions() {
        return offsets[alignment.stretches()];
    }

    /** Words that complete "Time is ...". */
    public String description() {
        return clock.description();
    }

    /** A sentence, after a blank, for when a person's different times fall on one occasion. */
    String adviceOnMerging() {
        return " Different times went to one point of the grid: try a smaller --step, or place the points with --start."
                + (alignment.kind() == Alignment.Kind.COMMON
                        ? " If people have schedules of their own, give --align person."
                        : "");
    }

    public String adviceOnStep() {
        return clock.adviceOnStep();
    }

    /** The row's occasion, or -1 for a row without responses that lies outside the grid. */
    public int occasion(int row) {
        double steps = Math.floor(steps(row, alignment) + 0.5);
        return alignment
                .inPeriod(records.people().of(row), periods.of(row))
                .filter(series -> steps >= 0 && steps < alignment.length(series.stretch()))
                .map(series -> offsets[series.stretch()] + (int) steps)
                .orElse(-1);
    }

    double reading(int row) {
        return readings[row];
    }

    public BitSet breaks() {
        BitSet breaks = new BitSet();
        for (int stretch = 0; stretch < alignment.stretches(); stretch++) {
            for (int t = offsets[stretch]; t < offsets[stretch + 1]; t++) {
                breaks.set(t, t == offsets[stretch] || clock.breaksAt(t - offsets[stretch]));
            }
        }
        return breaks;
    }

    /** An occasion in the file's own terms. */
    public String label(int person, int occasion) {
        int stretch = 0;
        while (occasion >= offsets[stretch + 1]) {
            stretch++;
        }
        int steps = occasion - offsets[stretch];
        Optional<Alignment.Series> series = alignment.inStretch(person, stretch);
        if (series.isEmpty() && alignment.kind() == Alignment.Kind.PERSON) {
            return "occasion " + (occasion + 1);
        }
        return (periods.size() > 1
                        ? "period "
                                + periods.names()
                                        .get(series.map(Alignment.Series::period)
                                                .orElse(stretch)) + " "
                        : "")
                + series.map(own -> clock.label(own.start() + steps * clock.step()))
                        .orElse("step " + (steps + 1));
    }

    private void read(Untimed untimed, DataNotes account) {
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
                    "the row has responses but no time (" + DataNotes.count(lost.length, "such row")
                            + " in all, of "
                            + DataNotes.names(
                                    records.people().on(Arrays.stream(lost).boxed())) + "). Time is "
                            + clock.description()
                            + (lost.length == records.answered().count()
                                    ? ". No other row has one either."
                                    : ". Leave them out with --untimed drop."));
        }
        Arrays.stream(lost).forEach(records::discard);
        account.note("Left out " + DataNotes.count(lost.length, "row")
                + " with responses but no time, the first on line " + table.line(lost[0]) + ".");
    }

    /** A row without responses may as well be absent, so a fault in its time is no fault. */
    private double readingIfAny(int row) {
        try {
            return clock.reading(row);
        } catch (InputException e) {
            return Double.NaN;
        }
    }

    /** The readings of the rows with responses, by person and then by period. */
    private List<SortedMap<Integer, double[]>> timesByPerson() {
        List<SortedMap<Integer, double[]>> times = Stream.<SortedMap<Integer, double[]>>generate(TreeMap::new)
                .limit(records.people().size())
                .toList();
        records.answered()
                .boxed()
                .collect(Collectors.groupingBy(row -> List.of(records.people().of(row), periods.of(row))))
                .forEach((key, rows) -> times.get(key.get(0))
                        .put(
                                key.get(1),
                                rows.stream().mapToDouble(row -> readings[row]).toArray()));
        return times;
    }

    /** The steps from the start of the row's series, or NaN if it has none. */
    private double steps(int row, Alignment aligned) {
        return aligned.inPeriod(records.people().of(row), periods.of(row))
                .map(series -> (readings[row] - series.start()) / clock.step())
                .orElse(Double.NaN);
    }

    private void refuseRowsBeforeTheStart(Alignment common) {
        records.answered().filter(row -> steps(row, common) < -0.5).findFirst().ifPresent(row -> {
            throw InputException.at(
                    records.table().file(),
                    records.table().line(row),
                    "the row's time, " + clock.label(readings[row]) + ", is before the start that was given");
        });
    }

    private void requireRoom(double occasions, Model model) {
        double cells = occasions * records.people().size();
        // Each series is stored up to its own end, but a covariate that varies within people is completed on the whole
        // grid.
        double[] ends = new double[records.people().size()];
        records.answered().forEach(row -> {
            int person = records.people().of(row);
            ends[person] = Math.max(ends[person], periods.size() > 1 ? occasions : steps(row, alignment) + 1);
        });
        long within = model.covariates().stream()
                .filter(covariate -> covariate.level() == Level.WITHIN)
                .count();
        double bytes = 8 * (Arrays.stream(ends).sum() * (records.responses() + 1) + cells * within);
        String limit;
        if (occasions > MAXIMUM_OCCASIONS) {
            limit = "the limit is " + DataNotes.count(MAXIMUM_OCCASIONS, "occasion");
        } else if (cells > MAXIMUM_CELLS) {
            limit = "the limit on their product is " + DataNotes.count(MAXIMUM_CELLS);
        } else if (cells > 1e5 && cells > 1000.0 * records.answered().count()) {
            limit = "fewer than one in 1,000 of these would have a response";
        } else if (2 * bytes > Runtime.getRuntime().maxMemory()) {
            limit = "that takes " + DataNotes.count((long) (bytes / 1e6)) + " MB, over half of Java's heap";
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
                "reaching time %s takes a grid of %s for %s; %s. Mend the time if it is mistyped.%s"
                        .formatted(
                                clock.label(readings[stray]),
                                DataNotes.count((long) occasions, "occasion"),
                                DataNotes.count(records.people().size(), "person"),
                                limit,
                                clock.adviceOnStep()));
    }

    private String start() {
        if (alignment.kind() == Alignment.Kind.COMMON) {
            return "Everyone's series starts at " + label(0, 0) + ".";
        }
        return (alignment.kind() == Alignment.Kind.WITHIN_PERIODS && periods.size() > 1
                        ? "Within a period, each"
                        : "Each")
                + " person's series starts " + (clock instanceof TimeFromDays ? "on the day of" : "at")
                + " their own first response.";
    }

    private void describe(DataNotes account) {
        account.note("Time is " + clock.description() + ". "
                + (periods.size() > 1
                        ? "A break separates the " + DataNotes.count(periods.size(), "period") + ". "
                        : "")
                + start());
        double[] moves = records.answered()
                .mapToDouble(row -> steps(row, alignment))
                .map(steps -> Math.abs(steps - Math.rint(steps)))
                .filter(move -> move > 1e-6)
                .toArray();
        if (moves.length > 0) {
            account.note(
                    "Moved " + DataNotes.count(moves.length, "row") + " to the nearest point of the grid, by at most "
                            + DataNotes.percent(Arrays.stream(moves).max().orElseThrow()) + " of a step.");
        }
    }
}
