package org.dsembench.harness.dataset.time;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.dataset.file.CellText;

/**
 * The text of each row's date or time stamp, from one column or from a date's and a clock time's.
 *
 * @param clockColumn the column with the time of day, or -1
 * @param digits how the column writes a date as a number, if it does
 * @param isWholeDays whether every stamp is within a second of midnight, so that it stands for that date
 */
record StampColumn(ModelRows modelRows, int column, int clockColumn, Optional<DigitDates> digits, boolean isWholeDays) {
    /** What is known of a column of numbers before its cells are seen. */
    enum Expecting {
        /** Any index will do, so only unmistakable dates are dates. */
        INDEX,
        /** The option asks for plain numbers. */
        NUMBERS,
        /** The options make sense only with dates. */
        DATES
    }

    /** The column as dates or time stamps. It is empty if the rows with responses hold plain numbers. */
    static Optional<StampColumn> find(
            ModelRows modelRows, int column, int clockColumn, Expecting expecting, Mapping mapping, DataNotes notes) {
        Optional<Stamp.Order> order = mapping.get(MappingKey.DATES).map(setting -> setting.choice(Stamp.Order.class));
        StampColumn written = new StampColumn(modelRows, column, clockColumn, Optional.empty(), false);
        List<String> cells = modelRows
                .answered()
                .mapToObj(row -> written.cell(row, column))
                .filter(cell -> !cell.isEmpty())
                .distinct()
                .toList();
        if (cells.stream().anyMatch(cell -> Stamp.parse(cell).isPresent())) {
            return Optional.of(written.withDigits(Optional.empty(), cells));
        } else if (cells.isEmpty() || order.equals(Optional.of(Stamp.Order.NONE))) {
            return Optional.empty();
        }
        Optional<DigitDates> digits = Arrays.stream(DigitDates.values())
                .filter(kind -> switch (kind) {
                    case YEAR_FIRST, YEAR_LAST -> expecting != Expecting.NUMBERS;
                    case SHORT_YEAR -> expecting != Expecting.NUMBERS && order.isPresent();
                    case DAY_NUMBERS -> clockColumn >= 0;
                    case DURATIONS ->
                        clockColumn < 0
                                && (mapping.hasAny(MappingKey.START)
                                        || !cells.stream().allMatch(StampColumn::isWithinADay));
                    case DURATIONS_IN_SECONDS ->
                        expecting == Expecting.DATES
                                && modelRows.table().metadata(column).isSeconds();
                    default -> !modelRows.table().metadata(column).isSeconds() && expecting == Expecting.DATES;
                })
                .filter(kind -> fits(kind, cells))
                .findFirst();
        String title = modelRows.table().title(column);
        if (digits.filter(kind -> kind == DigitDates.DAY_NUMBERS || kind.isDuration())
                .isPresent()) {
            notes.note("Column " + title + " is read as " + digits.get().description() + ".");
        } else if (digits.isPresent()) {
            String example = cells.stream()
                    .filter(cell -> digits.get().asStamp(cell).isPresent())
                    .findFirst()
                    .orElseThrow();
            notes.note("Column " + title + " is read as " + digits.get().description() + ": " + example + " is "
                    + digits.get().asStamp(example).orElseThrow()
                    + (digits.get().isUtc() ? " in UTC." : "."));
        } else if (cells.stream().anyMatch(cell -> cell.length() > 5)
                && Arrays.stream(DigitDates.values()).anyMatch(kind -> kind.isCalendar() && fits(kind, cells))) {
            notes.warn(
                    "Column " + title + " is read as plain numbers, but " + cells.get(0)
                            + " could be a date, and then time jumps at the end of each month."
                            + " If so, give --dates ymd, dmy or mdy"
                            + (expecting == Expecting.NUMBERS ? " and a --step such as 1d" : "")
                            + ". If not, give --dates none.",
                    modelRows.table().names().get(column));
        } else if (cells.stream().allMatch(cell -> cell.matches("(19|20)\\d\\d(0[1-9]|[1-4]\\d|5[0-3])"))
                && cells.stream().map(cell -> cell.substring(0, 4)).distinct().count() > 1) {
            notes.warn(
                    "Column " + title + " is read as plain numbers, but " + cells.get(0)
                            + " could be a year with a month or a week, and then time jumps at the end of each year."
                            + " If so, number the months or weeks from the first one. If not, give --dates none.",
                    modelRows.table().names().get(column));
        }
        return digits.map(kind -> written.withDigits(Optional.of(kind), cells));
    }

    private StampColumn withDigits(Optional<DigitDates> kind, List<String> cells) {
        StampColumn exact = new StampColumn(modelRows, column, clockColumn, kind, false);
        boolean wholeDays = cells.stream()
                .flatMap(cell -> Stamp.parse(exact.asStamp(cell)).stream())
                .allMatch(stamp -> Math.abs(Math.IEEEremainder(stamp.timeOfDay(), Stamps.DAY)) < 1);
        return new StampColumn(modelRows, column, clockColumn, kind, wholeDays);
    }

    /** Whether a cell could as well be a time of day as a duration. */
    private static boolean isWithinADay(String cell) {
        return cell.matches("([01]?\\d|2[0-4]):.*");
    }

    /**
     * Whether four in five cells are dates of this kind. A mistyped date is thus reported, and does not turn the rest
     * into plain numbers.
     */
    private static boolean fits(DigitDates kind, List<String> cells) {
        long misfits = cells.stream()
                .filter(cell -> kind.asStamp(cell)
                        .flatMap(Stamp::parse)
                        .filter(stamp -> stamp.orders().stream()
                                .anyMatch(order -> stamp.date(order).isPresent()))
                        .isEmpty())
                .limit(cells.size() / 5 + 1)
                .count();
        return misfits <= cells.size() / 5;
    }

    /** The row's stamp, or "" if the row lacks its date or its clock time. */
    String text(int row) {
        String written = asStamp(cell(row, column));
        String date = isWholeDays && written.contains(":") ? nearestDate(written) : written;
        if (clockColumn < 0 || date.isEmpty()) {
            return date;
        }
        String time = timeOfDay(row);
        return time.isEmpty() ? "" : Stamp.dateOf(date) + " " + time;
    }

    /** Rewrites a date in the column's digit format, such as 20240316, as a stamp. Other text is left as it is. */
    String asStamp(String text) {
        return digits.flatMap(kind -> kind.asStamp(text)).orElse(text);
    }

    /** Arithmetic in a spreadsheet leaves dates a hair off, as in 2024-03-15T23:59:59.999 for 16 March. */
    private static String nearestDate(String text) {
        return Stamp.parse(text)
                .filter(stamp -> !stamp.isAmbiguous() && stamp.zone().isEmpty())
                .flatMap(stamp -> stamp.date(Stamp.Order.YMD)
                        .map(date -> date.plusDays(Math.round(stamp.timeOfDay() / Stamps.DAY))
                                .toString()))
                .orElse(text);
    }

    /** The clock column's cell as 09:30 is written. Programs also write 930, or put a dummy date in front. */
    String timeOfDay(int row) {
        String cell = cell(row, clockColumn);
        String time = cell.matches("\\d{3,4}")
                ? cell.replaceFirst("(..)$", ":$1")
                : Stamp.parse(cell).isPresent() ? Stamp.clockOf(cell) : cell;
        if (!cell.isEmpty() && !Stamp.isClock(time)) {
            throw modelRows.table().fault(row, clockColumn, "is not a time of day such as 15:04");
        }
        return time;
    }

    private String cell(int row, int at) {
        String cell = modelRows.table().cell(row, at);
        return CellText.isMissing(cell) || modelRows.codes().isDeclared(cell) ? "" : cell;
    }
}
