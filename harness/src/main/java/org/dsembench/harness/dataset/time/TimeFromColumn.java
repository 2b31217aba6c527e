package org.dsembench.harness.dataset.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.Header;
import org.dsembench.harness.dataset.columns.IndexColumn;
import org.dsembench.harness.dataset.columns.Labels;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.columns.MappingValue;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Time from one column, or from a date and a clock time: a whole-numbered index, or real numbers or time stamps on a
 * grid with a stated step.
 */
final class TimeFromColumn implements TimeFormat {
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
    private final Optional<MappingValue> statedStep;
    private final double step;
    private final Optional<Double> start;

    TimeFromColumn(ModelRows modelRows, Labels periods, Mapping mapping, DataNotes notes) {
        DelimitedTable table = modelRows.table();
        List<Integer> columns = columns(modelRows.header(), mapping);
        int column = columns.get(0);
        int clockColumn = columns.size() > 1 ? columns.get(1) : -1;
        name = clockColumn < 0
                ? "column " + table.title(column)
                : "the date " + table.title(column) + " and the clock time " + table.title(clockColumn);
        numbers = new IndexColumn(modelRows, column);
        statedStep = mapping.get(MappingKey.STEP);
        StampColumn.Expecting expecting = clockColumn >= 0
                        || statedStep
                                .filter(setting -> Double.isNaN(setting.numberOrNaN()))
                                .isPresent()
                ? StampColumn.Expecting.DATES
                : statedStep.isPresent() ? StampColumn.Expecting.NUMBERS : StampColumn.Expecting.INDEX;
        stamps = StampColumn.find(modelRows, column, clockColumn, expecting, mapping, notes)
                .map(source -> new Stamps(source, periods, mapping, notes))
                .orElse(null);
        if (stamps != null) {
            if (statedStep.isEmpty() && stamps.hasTimes()) {
                throw new InputException(
                        table.file() + ": " + name
                                + " holds time stamps. State the grid to place them on, as in --step 3h, or use --day and --beep.");
            }
            step = statedStep.map(TimeFromColumn::seconds).orElse((double) Stamps.DAY);
            start = mapping.get(MappingKey.START).map(setting -> stamps.seconds(setting, true));
        } else {
            refuseOtherThanNumbers(modelRows, column, clockColumn);
            step = statedStep.map(MappingValue::numberOrNaN).orElse(1.0);
            if (Double.isNaN(step)) {
                throw statedStep
                        .orElseThrow()
                        .expected("a plain number, because " + name + " of " + table.file()
                                + " holds no time stamps such as 2024-03-16 15:04");
            }
            start = mapping.get(MappingKey.START).map(MappingValue::number);
        }
        if (!(step >= 1e-9 && step <= 1e15)) {
            throw statedStep.orElseThrow().expected("a step from 1e-9 to 1e15");
        }
    }

    /** The one column of times, or those of the date and of the clock time. */
    static List<Integer> columns(Header header, Mapping mapping) {
        List<MappingValue> named = new ArrayList<>();
        for (MappingValue time : Stream.of(MappingKey.DAY, MappingKey.TIME)
                .flatMap(key -> mapping.list(key).stream())
                .toList()) {
            List<String> names = header.has(time.text())
                    ? List.of(time.text())
                    : List.of(time.text().split(Header.COMMA, -1));
            names.forEach(name -> named.add(new MappingValue(name.strip(), time.source())));
        }
        if (named.size() > 2) {
            throw named.get(2).fault("expected one column, or a date's and a clock time's");
        }
        return named.isEmpty()
                ? List.of(header.find(
                        Optional.empty(),
                        "time",
                        "--time COLUMN, or --day COLUMN --beep COLUMN, or --time " + TimeFromRows.NAME
                                + " if each row is one step"))
                : named.stream().map(header::find).toList();
    }

    private static void refuseOtherThanNumbers(ModelRows modelRows, int column, int clockColumn) {
        DelimitedTable table = modelRows.table();
        modelRows
                .answered()
                .filter(row -> !CellText.isMissing(table.cell(row, column))
                        && !modelRows.codes().isDeclared(table.cell(row, column)))
                .findFirst()
                .ifPresent(row -> {
                    String cell = table.cell(row, column);
                    if (clockColumn >= 0) {
                        throw table.fault(
                                row,
                                column,
                                "is not a day's number or a date such as 2024-03-16, which must come first beside a clock time");
                    } else if (Stamp.isTimeOfDay(cell)) {
                        throw table.fault(
                                row,
                                column,
                                "is a time of day without a date. Name the date's column too, with --day. If it is the time since the start, give --start 0:00.");
                    } else if (CellText.isText(cell) && !cell.matches("[-\\d.,'\\h]+")) {
                        throw table.fault(
                                row, column, "is not a number, nor a date or time stamp such as 2024-03-16 15:04");
                    }
                });
    }

    Optional<Stamps> stamps() {
        return Optional.ofNullable(stamps);
    }

    private static double seconds(MappingValue step) {
        Matcher duration = DURATION.matcher(step.text().toLowerCase(Locale.ROOT));
        Integer unit = duration.matches() && !duration.group().endsWith("ms") ? SECONDS.get(duration.group(2)) : null;
        if (unit == null) {
            throw step.expected("a duration such as 30s, 90min, 3h, 1d or 2w, because the column holds time stamps");
        }
        return Double.parseDouble(duration.group(1)) * unit;
    }

    @Override
    public double timeOf(int row) {
        if (stamps != null) {
            return stamps.seconds(row);
        }
        return statedStep.isPresent()
                ? numbers.real(row)
                : numbers.whole(
                        row,
                        ". State the grid to place times on, as in --step 0.5, or use --time " + TimeFromRows.NAME
                                + " if each row is one step.");
    }

    @Override
    public double step() {
        return step;
    }

    @Override
    public double commonStart(Collection<double[]> people) {
        return start.orElseGet(() -> GridPhase.firstPoint(people, step));
    }

    /**
     * A given {@code start} only aligns the grid; each person still begins at the point nearest their first response.
     */
    @Override
    public double ownStart(double[] times) {
        return start.map(point -> GridPhase.pointNear(Arrays.stream(times).min().orElseThrow(), point, step))
                .orElseGet(() -> GridPhase.firstPoint(List.of(times), step));
    }

    @Override
    public String adviceOnStep() {
        return statedStep.isPresent() || stamps != null
                ? " If responses are further apart than the grid's points, give a larger --step."
                : " If time counts in larger steps, give --step: a number, or a duration such as 3h for Unix time.";
    }

    @Override
    public String label(double time) {
        return stamps == null ? DataNotes.number(time) : stamps.label(time);
    }

    @Override
    public String description() {
        return name + " in steps of " + statedStep.map(MappingValue::text).orElse(stamps == null ? "1" : "1d");
    }
}
