package org.dsembench.harness.dataset.file;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.DelimitedTable.DecimalMark;

/** A column of a {@link DataFrame}. A cell is put into words only when it is read, so unused columns cost no time. */
final class FrameColumn {
    /** What a column's values are. A NaN is missing in each kind. */
    enum Kind {
        /** A number for each row, and then the number that each label stands for. */
        NUMBER,
        /** The position of each row's label, from 1. */
        TEXT,
        /** Like text, but where a number is needed, two words count as 0 and 1, as in a regression. */
        FACTOR,
        /** Like text, but where a number is needed the position is that number, unless the labels are numbers. */
        ORDERED,
        /** Each row's seconds since 1970 in UTC, and then each row's seconds east of UTC, or NaN without a zone. */
        STAMP,
        /** Each row's seconds. */
        DURATION
    }

    /** A stamp beyond this many seconds from 1970 is no date, and stays a number. */
    private static final double MAX_SECONDS = 1e12;

    private static final double MICROSECONDS = 1e6;

    private final Kind kind;
    private final List<String> labels;
    private final double[] values;
    private final DecimalMark decimal;
    private final ColumnMetadata metadata;

    /** Whether all stamps are at midnight. They are then dates, which summer time must not move closer together. */
    private final boolean hasDates;

    FrameColumn(Kind kind, List<String> labels, double[] values, DecimalMark decimal) {
        this.kind = kind;
        this.labels = labels;
        this.values = values;
        this.decimal = decimal;
        hasDates = kind == Kind.STAMP
                && IntStream.range(0, values.length / 2)
                        .noneMatch(row -> Math.abs((values[row] + offset(row).getTotalSeconds())
                                        % ChronoUnit.DAYS.getDuration().toSeconds())
                                > 0);
        metadata = describe();
    }

    private ColumnMetadata describe() {
        boolean isRanked = kind == Kind.ORDERED
                ? labels.stream().anyMatch(label -> !label.isEmpty() && !CellText.isNumeric(label))
                : kind == Kind.FACTOR && labels.size() == 2 && labels.stream().allMatch(CellText::isText);
        int firstRank = kind == Kind.ORDERED ? 1 : 0;
        Map<Double, String> valueLabels = new TreeMap<>();
        Map<String, Integer> ranks = new HashMap<>();
        for (int k = 0; k < labels.size(); k++) {
            if (kind == Kind.NUMBER) {
                valueLabels.put(values[values.length - labels.size() + k], labels.get(k));
            } else if (isRanked && !labels.get(k).isEmpty()) {
                valueLabels.put((double) firstRank + k, labels.get(k));
                ranks.put(labels.get(k), firstRank + k);
            }
        }
        // A clock cannot show a negative duration.
        boolean isSeconds = kind == Kind.DURATION && Arrays.stream(values).anyMatch(seconds -> seconds < 0);
        return new ColumnMetadata(valueLabels, isSeconds, ranks);
    }

    ColumnMetadata metadata() {
        return metadata;
    }

    String cell(int row) {
        double value = values[row];
        if (Double.isNaN(value)) {
            return "";
        }
        boolean isTime = Math.abs(value) < MAX_SECONDS && !metadata.isSeconds();
        return switch (kind) {
            case NUMBER -> DecimalMarks.text(value, decimal);
            case TEXT, FACTOR, ORDERED -> labels.get((int) value - 1);
            case STAMP -> isTime ? stamp(row) : DecimalMarks.text(value, decimal);
            case DURATION -> isTime ? CellText.clock(value) : DecimalMarks.text(value, decimal);
        };
    }

    private String stamp(int row) {
        Instant instant = Instant.EPOCH.plus(Math.round(MICROSECONDS * values[row]), ChronoUnit.MICROS);
        LocalDateTime local = LocalDateTime.ofInstant(instant, offset(row));
        if (hasDates) {
            return local.toLocalDate().toString();
        }
        return Double.isNaN(offsetSeconds(row)) ? local.toString() : local.toString() + offset(row);
    }

    /** The zone's offset in whole minutes, as stamps are written. It is zero for a stamp without a zone. */
    private ZoneOffset offset(int row) {
        return ZoneOffset.ofTotalSeconds(60 * (int) Math.round(offsetSeconds(row) / 60));
    }

    private double offsetSeconds(int row) {
        return values[values.length / 2 + row];
    }
}
