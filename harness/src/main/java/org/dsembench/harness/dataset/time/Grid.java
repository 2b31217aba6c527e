package org.dsembench.harness.dataset.time;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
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
 * Gives each row an occasion on the one grid that all people share. Periods follow each other with a break between
 * them, and the occasions between two such breaks are a segment.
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

    private final ModelRows modelRows;
    private final Labels periods;
    private final TimeFormat timeFormat;
    private final double[] times;
    private final Alignment alignment;

    /** The first occasion of each segment, and then the number of occasions. */
    private final int[] offsets;

    public Grid(ModelRows modelRows, Mapping mapping, Model model, DataNotes notes) {
        this.modelRows = modelRows;
        int periodColumn =
                mapping.get(MappingKey.PERIOD).map(modelRows.header()::find).orElse(-1);
        timeFormat = TimeFormat.of(modelRows, new Labels(modelRows, periodColumn, "the period"), mapping, notes);
        times = new double[modelRows.table().rows()];
        read(mapping.choice(MappingKey.UNTIMED, Untimed.STOP), notes);
        // A period may have lost all its rows for want of a time.
        periods = new Labels(modelRows, periodColumn, "the period");
        if (timeFormat instanceof TimeFromDays days) {
            days.requireRoomFor(model.maximumLag(), modelRows.table().file());
        }
        Align align = mapping.choice(MappingKey.ALIGN, Align.AUTO);
        List<SortedMap<Integer, double[]>> byPerson = timesByPerson();
        Alignment common = new Alignment(Alignment.Kind.COMMON, timeFormat, byPerson, periods.size());
        Alignment personal = new Alignment(Alignment.Kind.PERSON, timeFormat, byPerson, periods.size());
        boolean sharesTime = !model.timeEffects().isEmpty()
                || model.covariates().stream().anyMatch(covariate -> covariate.level() == Level.TIME);
        boolean undecided = align == Align.AUTO
                && !sharesTime
                && !mapping.hasAny(MappingKey.START)
                && !(timeFormat instanceof TimeFromRows);
        if (undecided) {
            // People who enrolled weeks apart would otherwise each be missing for most of a long grid.
            Alignment within = new Alignment(Alignment.Kind.WITHIN_PERIODS, timeFormat, byPerson, periods.size());
            alignment = common.occasions() <= 2 * within.occasions() ? common : within;
        } else {
            alignment = align == Align.PERSON ? personal : common;
        }
        refuseRowsBeforeTheStart(common);
        if (!mapping.hasAny(MappingKey.ALIGN) && !(timeFormat instanceof TimeFromRows)) {
            requireOneMeaningOfTime(model, byPerson, common);
        }
        requireRoom(alignment.occasions(), model);
        offsets = new int[alignment.segments() + 1];
        for (int segment = 0; segment < alignment.segments(); segment++) {
            offsets[segment + 1] = offsets[segment] + (int) alignment.length(segment);
        }
        describe(notes);
        if (undecided && personal.occasions() < occasions()) {
            notes.note("Those who first respond later count as missing until then. If they enrolled later, use"
                    + " --align person, which needs " + DataNotes.count((long) personal.occasions(), "occasion") + ".");
        }
    }

    public int occasions() {
        return offsets[alignment.segments()];
    }

    Optional<DayLayout> days() {
        return timeFormat instanceof TimeFromDays days ? Optional.of(days.layout()) : Optional.empty();
    }

    /** Words that complete "Time is ...". */
    public String description() {
        return timeFormat.description();
    }

    /** Advice for when a person's different times fall on one occasion. It starts with a blank, to be appended. */
    String adviceOnMerging() {
        return " Different times went to one point of the grid: try a smaller --step, or place the points with --start."
                + (alignment.kind() == Alignment.Kind.COMMON
                        ? " If people have schedules of their own, give --align person."
                        : "");
    }

    /** Advice for when a person's time recurs. It starts with a blank, and is "" if the time already tells the day. */
    String adviceOnDays() {
        return timeFormat instanceof TimeFromColumn column && column.stamps().isEmpty()
                ? " If time restarts each day, give --day COLUMN --beep COLUMN in place of --time."
                : "";
    }

    public String adviceOnStep() {
        return timeFormat.adviceOnStep();
    }

    /** The row's occasion, or -1 for a row without responses that lies outside the grid. */
    public int occasion(int row) {
        double steps = Math.floor(steps(row, alignment) + 0.5);
        return alignment
                .inPeriod(modelRows.people().of(row), periods.of(row))
                .filter(series -> steps >= 0 && steps < alignment.length(series.segment()))
                .map(series -> offsets[series.segment()] + (int) steps)
                .orElse(-1);
    }

    double timeOf(int row) {
        return times[row];
    }

    public BitSet breaks() {
        BitSet breaks = new BitSet();
        for (int segment = 0; segment < alignment.segments(); segment++) {
            for (int t = offsets[segment]; t < offsets[segment + 1]; t++) {
                breaks.set(t, t == offsets[segment] || timeFormat.breaksAt(t - offsets[segment]));
            }
        }
        return breaks;
    }

    /** An occasion in the file's own terms. */
    public String label(int person, int occasion) {
        int segment = 0;
        while (occasion >= offsets[segment + 1]) {
            segment++;
        }
        int steps = occasion - offsets[segment];
        Optional<Alignment.Series> series = alignment.inSegment(person, segment);
        if (series.isEmpty() && alignment.kind() == Alignment.Kind.PERSON) {
            return "occasion " + (occasion + 1);
        }
        return (periods.size() > 1
                        ? "period "
                                + periods.names()
                                        .get(series.map(Alignment.Series::period)
                                                .orElse(segment)) + " "
                        : "")
                + series.map(personal -> timeFormat.label(personal.start() + steps * timeFormat.step()))
                        .orElse("step " + (steps + 1));
    }

    private void read(Untimed untimed, DataNotes notes) {
        modelRows
                .kept()
                .forEach(row -> times[row] = modelRows.isAnswered(row) ? timeFormat.timeOf(row) : timeOrNaN(row));
        int[] untimedRows =
                modelRows.answered().filter(row -> Double.isNaN(times[row])).toArray();
        if (untimedRows.length == 0) {
            return;
        }
        DelimitedTable table = modelRows.table();
        if (untimed == Untimed.STOP
                || untimedRows.length == modelRows.answered().count()) {
            throw table.fault(
                    untimedRows[0],
                    "the row has responses but no time (" + DataNotes.count(untimedRows.length, "such row")
                            + " in all, of "
                            + DataNotes.names(modelRows
                                    .people()
                                    .on(Arrays.stream(untimedRows).boxed())) + "). Time is "
                            + timeFormat.description()
                            + (untimedRows.length == modelRows.answered().count()
                                    ? ". No row with responses has a time, so check that this is the right column."
                                    : ". Leave them out with --untimed drop."));
        }
        notes.note("Left out " + DataNotes.count(untimedRows.length, "row")
                + " with responses but no time, the first on " + table.place(untimedRows[0]) + ".");
        modelRows.discard(untimedRows, notes);
    }

    /** A row without responses may as well be absent, so a malformed time in it is ignored. */
    private double timeOrNaN(int row) {
        try {
            return timeFormat.timeOf(row);
        } catch (InputException e) {
            return Double.NaN;
        }
    }

    /** The times of the rows with responses, by person and then by period. */
    private List<SortedMap<Integer, double[]>> timesByPerson() {
        List<SortedMap<Integer, double[]>> byPerson = Stream.<SortedMap<Integer, double[]>>generate(TreeMap::new)
                .limit(modelRows.people().size())
                .toList();
        modelRows
                .answered()
                .boxed()
                .collect(Collectors.groupingBy(row -> List.of(modelRows.people().of(row), periods.of(row))))
                .forEach((key, rows) -> byPerson.get(key.get(0))
                        .put(
                                key.get(1),
                                rows.stream().mapToDouble(row -> times[row]).toArray()));
        return byPerson;
    }

    /** The steps from the start of the row's series, or NaN if it has none. */
    private double steps(int row, Alignment aligned) {
        return aligned.inPeriod(modelRows.people().of(row), periods.of(row))
                .map(series -> (times[row] - series.start()) / timeFormat.step())
                .orElse(Double.NaN);
    }

    /** Where people enrol on different dates, an occasion can be a date or a day of the study, and the data cannot say which. */
    private void requireOneMeaningOfTime(Model model, List<SortedMap<Integer, double[]>> byPerson, Alignment common) {
        boolean usesOccasion = model.covariates().stream()
                .anyMatch(covariate ->
                        covariate.formula() != null && covariate.formula().readsOccasion());
        if ((usesOccasion || !model.timeEffects().isEmpty()) && Enrolment.isStaggered(byPerson, common, timeFormat)) {
            DoubleSummaryStatistics firsts = byPerson.stream()
                    .filter(byPeriod -> !byPeriod.isEmpty())
                    .mapToDouble(byPeriod -> Arrays.stream(byPeriod.get(byPeriod.firstKey()))
                            .min()
                            .orElseThrow())
                    .summaryStatistics();
            throw new InputException(
                    ("%s: people begin at different times, from %s to %s, and the model has %s. Is that"
                                    + " time in the study, or on the calendar? Give --align person to count from each person's"
                                    + " own first response, or --align common to count from the same date for everyone.")
                            .formatted(
                                    modelRows.table().file(),
                                    timeFormat.label(firsts.getMin()),
                                    timeFormat.label(firsts.getMax()),
                                    usesOccasion ? "t" : "effects of timepoints"));
        }
    }

    private void refuseRowsBeforeTheStart(Alignment common) {
        modelRows
                .answered()
                .filter(row -> steps(row, common) < -0.5)
                .findFirst()
                .ifPresent(row -> {
                    throw modelRows
                            .table()
                            .fault(
                                    row,
                                    "the row's time, " + timeFormat.label(times[row])
                                            + ", is before the start that was given; give an earlier --start, or leave the row out with --where");
                });
    }

    /** Refuses a grid that is too large or almost empty, which usually comes from a mistyped time. */
    private void requireRoom(double occasions, Model model) {
        double cells = occasions * modelRows.people().size();
        // Each series is stored up to its own end, but a covariate that varies within people is completed on the whole
        // grid.
        double[] ends = new double[modelRows.people().size()];
        modelRows.answered().forEach(row -> {
            int person = modelRows.people().of(row);
            ends[person] = Math.max(ends[person], periods.size() > 1 ? occasions : steps(row, alignment) + 1);
        });
        long within = model.covariates().stream()
                .filter(covariate -> covariate.level() == Level.WITHIN)
                .count();
        double bytes = 8 * (Arrays.stream(ends).sum() * (modelRows.responses() + 1) + cells * within);
        String limit;
        if (occasions > MAXIMUM_OCCASIONS) {
            limit = "the limit is " + DataNotes.count(MAXIMUM_OCCASIONS, "occasion");
        } else if (cells > MAXIMUM_CELLS) {
            limit = "the limit on their product is " + DataNotes.count(MAXIMUM_CELLS);
        } else if (cells > 1e5 && cells > 1000.0 * modelRows.answered().count()) {
            limit = "fewer than one in 1,000 of these would have a response";
        } else if (2 * bytes > Runtime.getRuntime().maxMemory()) {
            limit = "that takes " + DataNotes.count((long) (bytes / 1e6)) + " MB, over half of Java's heap";
        } else {
            return;
        }
        // Blame whichever end is further from the bulk of the rows.
        double[] steps =
                modelRows.answered().mapToDouble(row -> times[row]).sorted().toArray();
        double median = steps[steps.length / 2];
        int furthestRow = modelRows
                .answered()
                .boxed()
                .max(Comparator.comparingDouble(row -> Math.abs(times[row] - median)))
                .orElseThrow();
        throw modelRows
                .table()
                .fault(
                        furthestRow,
                        "reaching time %s takes a grid of %s for %s; %s. Correct the time if it is mistyped.%s"
                                .formatted(
                                        timeFormat.label(times[furthestRow]),
                                        DataNotes.count((long) occasions, "occasion"),
                                        DataNotes.count(modelRows.people().size(), "person"),
                                        limit,
                                        timeFormat.adviceOnStep()));
    }

    private String start() {
        if (alignment.kind() == Alignment.Kind.COMMON) {
            return "Everyone's series starts at " + label(0, 0) + ".";
        }
        return (alignment.kind() == Alignment.Kind.WITHIN_PERIODS && periods.size() > 1
                        ? "Within a period, each"
                        : "Each")
                + " person's series starts " + (timeFormat instanceof TimeFromDays ? "on the day of" : "at")
                + " their own first response.";
    }

    private void describe(DataNotes notes) {
        notes.note("Time is " + timeFormat.description() + ". "
                + (periods.size() > 1
                        ? "A break separates the " + DataNotes.count(periods.size(), "period") + ". "
                        : "")
                + start());
        double[] moves = modelRows
                .answered()
                .mapToDouble(row -> steps(row, alignment))
                .map(steps -> Math.abs(steps - Math.rint(steps)))
                .filter(move -> move > 1e-6)
                .toArray();
        if (moves.length > 0) {
            notes.note(
                    "Moved " + DataNotes.count(moves.length, "row") + " to the nearest point of the grid, by at most "
                            + DataNotes.percent(Arrays.stream(moves).max().orElseThrow()) + " of a step.");
        }
    }
}
