package org.dsembench.harness.cli.options;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.columns.Header;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a data file. Each is also a key of a descriptor's {@code data} section. */
public final class DataOptions {
    @Option(
            names = "--id",
            paramLabel = "COLUMN",
            description = "The column that identifies the person, or 'none' for a single series. Default: id.")
    @Nullable
    String id;

    @Option(
            names = "--columns",
            split = Header.COMMA,
            splitSynopsisLabel = ",",
            paramLabel = "COLUMN",
            description =
                    "The columns of the responses in order (happy,sad), or any variables by name (y1=happy,x=age). ID#2 is the second column called ID, and 5 the fifth of all. Write a comma in a name as \\, and an equals sign as \\=.")
    List<String> columns = new ArrayList<>();

    @Option(
            names = "--names",
            split = ",",
            paramLabel = "NAME",
            description = "The column names of a file without a header, such as an Mplus .dat.")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--missing",
            split = Header.COMMA,
            splitSynopsisLabel = ",",
            paramLabel = "CODE",
            description =
                    "Codes for a missing value, besides NA and an empty cell: for all variables (-99), or for named ones (y1=98,y1=99). Give 'none' or y1=none to treat extreme values such as 9999 as real data.")
    List<String> missing = new ArrayList<>();

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "A workbook's sheet, by name or number. Default: the sheet that has the needed columns.")
    @Nullable
    String sheet;

    @Option(
            names = "--decimal",
            paramLabel = "comma|point",
            description = "The decimal mark, if numbers such as 1,234 are ambiguous.")
    @Nullable
    String decimal;

    @Option(
            names = "--where",
            split = Header.COMMA,
            splitSynopsisLabel = ",",
            paramLabel = "CONDITION",
            description = "Keeps the rows that meet every condition: wave=1, id!=12|40, date<=2024-03-16.")
    List<String> where = new ArrayList<>();

    @Option(
            names = "--subtract",
            split = ",",
            paramLabel = "NUMBER",
            description = "Subtracts a number from every response (50), or from named variables (age=40).")
    List<String> subtract = new ArrayList<>();

    @Option(
            names = "--divide",
            split = ",",
            paramLabel = "NUMBER",
            description = "After --subtract, divides every response (10), or named variables (y1=10).")
    List<String> divide = new ArrayList<>();

    @Option(
            names = "--time",
            paramLabel = "COLUMN",
            description =
                    "The column of occasion numbers, times or time stamps. Give two columns for a date and a clock time (date,clock), or row-order if each row is one step. Default: time.")
    List<String> time = new ArrayList<>();

    @Option(
            names = "--step",
            paramLabel = "STEP",
            description =
                    "The time between occasions, as a number (0.5) or a duration (90min, 3h, 1d). Each row goes to the nearest occasion.")
    @Nullable
    String step;

    @Option(
            names = "--start",
            paramLabel = "TIME",
            description = "The first time or day. Default: where the earliest response falls.")
    @Nullable
    String start;

    @Option(
            names = "--day",
            paramLabel = "COLUMN",
            description =
                    "The column of day numbers or dates. Use it with --beep, or with a clock time as --time. With --beep, DATE,CLOCK keeps an answer after midnight on its day.")
    List<String> day = new ArrayList<>();

    @Option(
            names = "--beep",
            paramLabel = "COLUMN",
            description = "The column that numbers each day's beeps, from 0 or 1.")
    @Nullable
    String beep;

    @Option(
            names = "--beeps",
            paramLabel = "N",
            description = "The number of beeps a day. Default: up to the last beep that anyone answered.")
    @Nullable
    String beeps;

    @Option(
            names = "--night",
            paramLabel = "break|STEPS|none",
            description =
                    "Restart the series each day (break), or give the steps from a day's last beep to the next day's first. With 'none', beeps follow each other and time stamps keep their real distances. Default: break, if a day has several beeps.")
    @Nullable
    String night;

    @Option(
            names = "--dates",
            paramLabel = "dmy|mdy|ymd|none",
            description =
                    "The order of day, month and year in ambiguous dates such as 01/02/2024 or 240201; 'none' reads digits as plain numbers.")
    @Nullable
    String dates;

    @Option(
            names = "--period",
            paramLabel = "COLUMN",
            description = "A column, such as the wave, for each of whose values the series restarts.")
    @Nullable
    String period;

    @Option(
            names = "--align",
            paramLabel = "auto|common|person",
            description =
                    "Whether all series start on the same date (common), or each at the person's first response (person). 'auto' is common unless that doubles the grid of a model without timepoints. Default: auto, but ask if the choice changes what t or a timepoint means.")
    @Nullable
    String align;

    @Option(
            names = "--repeats",
            paramLabel = "stop|first|last|mean",
            description =
                    "What to do when answered rows share an id and time: stop with an error, keep the first or last, or average them. Default: stop.")
    @Nullable
    String repeats;

    @Option(
            names = "--untimed",
            paramLabel = "stop|drop",
            description =
                    "What to do with answered rows that have no time: stop with an error, or drop them. Default: stop.")
    @Nullable
    String untimed;

    @Option(
            names = "--fill",
            paramLabel = "NUMBER",
            description =
                    "The true value of a known covariate wherever the file lacks it, such as 0 for a dose. A modelled covariate may be missing, and is never filled in.")
    @Nullable
    String fill;

    /** The values of the options that were given. */
    public Map<MappingKey, List<String>> given() {
        Map<MappingKey, List<String>> given = new EnumMap<>(MappingKey.class);
        for (MappingKey key : MappingKey.values()) {
            if (!values(key).isEmpty()) {
                given.put(key, values(key));
            }
        }
        return given;
    }

    private List<String> values(MappingKey key) {
        return switch (key) {
            case COLUMNS -> columns;
            case NAMES -> names;
            case MISSING -> missing;
            case WHERE -> where;
            case SUBTRACT -> subtract;
            case DIVIDE -> divide;
            case ID -> listed(id);
            case SHEET -> listed(sheet);
            case DECIMAL -> listed(decimal);
            case TIME -> joined(time);
            case STEP -> listed(step);
            case START -> listed(start);
            case DAY -> joined(day);
            case BEEP -> listed(beep);
            case BEEPS -> listed(beeps);
            case NIGHT -> listed(night);
            case DATES -> listed(dates);
            case PERIOD -> listed(period);
            case ALIGN -> listed(align);
            case REPEATS -> listed(repeats);
            case UNTIMED -> listed(untimed);
            case FILL -> listed(fill);
        };
    }

    /** The columns of a date and of a clock time are one value, also where the option is given once for each. */
    private static List<String> joined(List<String> columns) {
        return columns.isEmpty() ? columns : List.of(String.join(",", columns));
    }

    private static List<String> listed(@Nullable String value) {
        return Stream.ofNullable(value).toList();
    }
}
