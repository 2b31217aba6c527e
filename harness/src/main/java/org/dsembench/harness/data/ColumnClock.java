package org.dsembench.harness.data;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dsembench.harness.input.InputException;
import org.jspecify.annotations.Nullable;

/** Time from one column: a whole-numbered index, or real numbers or time stamps on a grid with a stated step. */
final class ColumnClock implements Clock {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?([a-z]+?)s?");
    private static final Map<String, Integer> SECONDS = Map.ofEntries(
            Map.entry("s", 1),
            Map.entry("sec", 1),
            Map.entry("second", 1),
            Map.entry("min", 60),
            Map.entry("minute", 60),
            Map.entry("h", 3600),
            Map.entry("hour", 3600),
            Map.entry("d", Stamps.DAY),
            Map.entry("day", Stamps.DAY),
            Map.entry("w", 7 * Stamps.DAY),
            Map.entry("week", 7 * Stamps.DAY));

    private final String name;
    private final IndexColumn numbers;
    private final @Nullable Stamps stamps;
    private final Optional<Given> statedStep;
    private final double step;
    private final Optional<Double> start;

    ColumnClock(Records records, int column, Mapping mapping) {
        name = records.header().name(column);
        numbers = new IndexColumn(records, column);
        statedStep = mapping.get(Key.STEP);
        if (Stamps.fill(records, column)) {
            stamps = new Stamps(records, column, mapping);
            if (statedStep.isEmpty() && stamps.hasTimes()) {
                throw new InputException(
                        records.table().file() + ": column " + name
                                + " holds time stamps. State the grid to place them on, as in --step 3h, or use --day and --beep.");
            }
            step = statedStep.map(ColumnClock::seconds).orElse((double) Stamps.DAY);
            start = mapping.get(Key.START).map(stamps::seconds);
        } else {
            stamps = null;
            step = statedStep.map(Given::numberOrNaN).orElse(1.0);
            if (Double.isNaN(step)) {
                throw statedStep
                        .orElseThrow()
                        .expected("a plain number, because column " + name + " of "
                                + records.table().file() + " holds no time stamps such as 2024-03-16 15:04");
            }
            start = mapping.get(Key.START).map(Given::number);
        }
        if (!(step >= 1e-9 && step <= 1e15)) {
            throw statedStep.orElseThrow().expected("a step from 1e-9 to 1e15");
        }
    }

    private static double seconds(Given step) {
        Matcher duration = DURATION.matcher(step.text().toLowerCase(Locale.ROOT));
        Integer unit = duration.matches() && !duration.group().endsWith("ms") ? SECONDS.get(duration.group(2)) : null;
        if (unit == null) {
            throw step.expected("a duration such as 30s, 90min, 3h, 1d or 2w, because the column holds time stamps");
        }
        return Double.parseDouble(duration.group(1)) * unit;
    }

    @Override
    public double reading(int row) {
        if (stamps != null) {
            return stamps.seconds(row);
        }
        return statedStep.isPresent()
                ? numbers.real(row)
                : numbers.whole(
                        row,
                        ". State the grid to place times on, as in --step 0.5, or use --time " + RowClock.NAME
                                + " if each row is one step.");
    }

    @Override
    public double step() {
        return step;
    }

    @Override
    public double start(double earliest) {
        return start.orElse(earliest);
    }

    @Override
    public String label(double reading) {
        return stamps == null ? Account.number(reading) : stamps.label(reading);
    }

    @Override
    public String description() {
        return "column " + name + " in steps of " + statedStep.map(Given::text).orElse(stamps == null ? "1" : "1d");
    }
}
