package org.dsembench.harness.dataset.file;

import com.bedatadriven.spss.SpssDataFileReader;
import com.bedatadriven.spss.SpssVariable;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.dsembench.harness.dataset.file.DelimitedTable.DecimalMark;
import org.dsembench.harness.dataset.file.RowSource.Row;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.FileBytes;
import org.dsembench.harness.io.files.FileFormat;
import org.dsembench.harness.io.text.ShortList;

/** An SPSS .sav file. Its names are line 1, values that it declares missing become empty, and dates become ISO text. */
final class SpssFile {
    // Where the file's header keeps what the compression depends on.

    private static final int COMPRESSION_AT = 72;
    private static final int ROWS_AT = 80;
    private static final int BIAS_AT = 84;

    // Compressed data are blocks of eight codes, each for eight bytes. The other codes are small whole numbers.
    private static final int WORD = 8;
    private static final int PADDING = 0;
    private static final int END = 252;
    private static final int VERBATIM = 253;
    private static final int BLANKS = 254;
    private static final int SYSTEM_MISSING = 255;

    /** DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE and YMDHMS, which count seconds from the epoch. */
    private static final Set<Integer> DATE_FORMATS = Set.of(20, 22, 23, 24, 28, 29, 30, 38, 39, 41);

    /** DTIME and MTIME, which are durations in seconds. */
    private static final Set<Integer> DURATION_FORMATS = Set.of(25, 40);

    /** TIME, which is a time of day or a duration, in seconds. */
    private static final int TIME_FORMAT = 21;

    private static final LocalDateTime EPOCH = LocalDateTime.of(1582, 10, 14, 0, 0);

    /** The bytes that each cell counts towards the limit on size: as a string it takes many times its eight bytes. */
    private static final int BYTES_PER_CELL = 12;

    private final SpssDataFileReader reader;
    private final DecimalMark decimal;
    private final Map<String, Integer> declaredMissing = new LinkedHashMap<>();

    private SpssFile(InputStream bytes, DecimalMark decimal) throws IOException {
        reader = new SpssDataFileReader(bytes);
        this.decimal = decimal;
    }

    static RowSource read(String name, byte[] bytes, int limit, DecimalMark decimal) {
        try {
            return new SpssFile(withRowCount(decompressed(name, SpssDictionary.repaired(bytes), limit)), decimal)
                    .rows(name, limit);
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // The library allocates whatever a damaged length asks for.
            throw FileBytes.damaged(name, FileFormat.SPSS, e);
        }
    }

    /**
     * The same file without compression. The library's own expansion takes the padding code, with which R's haven ends
     * each row, for the number -100, and it cuts accented letters in two.
     */
    private static ByteBuffer decompressed(String name, ByteBuffer in, int limit) {
        int data = in.position();
        if (in.getInt(COMPRESSION_AT) == 0) {
            return in;
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(in.array(), in.arrayOffset(), data);
        byte[] codes = new byte[WORD];
        ByteBuffer word = ByteBuffer.allocate(WORD).order(in.order());
        while (in.remaining() >= WORD) {
            in.get(codes);
            for (byte signed : codes) {
                int code = Byte.toUnsignedInt(signed);
                switch (code) {
                    case PADDING, END -> {
                        continue;
                    }
                    case VERBATIM -> word.putLong(0, in.getLong());
                    case BLANKS -> word.putLong(0, 0x2020202020202020L);
                    case SYSTEM_MISSING -> word.putDouble(0, Double.NaN);
                    default -> word.putDouble(0, code - in.getDouble(BIAS_AT));
                }
                out.writeBytes(word.array());
            }
            if (out.size() > limit) {
                throw FileBytes.unpacksPast(name, limit);
            }
        }
        return ByteBuffer.wrap(out.toByteArray())
                .order(in.order())
                .putInt(COMPRESSION_AT, 0)
                .position(data);
    }

    /** Fills in the number of rows, which a writer that could not go back to the header leaves at -1. */
    private static InputStream withRowCount(ByteBuffer file) {
        if (file.getInt(ROWS_AT) < 0) {
            file.putInt(ROWS_AT, file.remaining() / WORD / file.getInt(SpssDictionary.ROW_WORDS_AT));
        }
        return new ByteArrayInputStream(file.array(), file.arrayOffset(), file.limit());
    }

    private RowSource rows(String name, int limit) throws IOException {
        List<SpssVariable> variables = reader.getVariables().stream()
                .filter(variable -> !variable.isVeryLongStringSegment())
                .toList();
        List<Row> rows = new ArrayList<>();
        rows.add(new Row(
                1,
                variables.stream()
                        .map(variable -> CellText.trim(variable.getVariableName()))
                        .toList()));
        while (!variables.isEmpty() && reader.readNextCase()) {
            rows.add(
                    new Row(rows.size() + 1L, variables.stream().map(this::text).toList()));
            if ((long) rows.size() * variables.size() * BYTES_PER_CELL > limit) {
                throw FileBytes.unpacksPast(name, limit);
            }
        }
        List<String> counts = new ArrayList<>();
        declaredMissing.forEach((variable, count) -> counts.add(count + " in " + CellText.quote(variable)));
        List<String> notes = counts.isEmpty()
                ? List.of()
                : List.of("Values that the file declares missing: " + ShortList.of(counts, 10, ", ") + ".");
        return RowSource.ofCells(
                name,
                "SPSS",
                rows,
                notes,
                variables.stream().map(SpssFile::metadata).toList());
    }

    private static ColumnMetadata metadata(SpssVariable variable) {
        return variable.isNumeric()
                ? new ColumnMetadata(
                        new TreeMap<>(variable.getValueLabels()),
                        DURATION_FORMATS.contains(variable.getPrintFormat().getType()),
                        Map.of())
                : ColumnMetadata.NONE;
    }

    private String text(SpssVariable variable) {
        if (!variable.isNumeric()) {
            String text =
                    CellText.trim(reader.getStringValue(variable.getIndex()).replace('\0', ' '));
            return variable.getMissingStrings().stream()
                            .anyMatch(code -> code.strip().equals(text))
                    ? missing(variable)
                    : text;
        }
        double value = reader.getDoubleValue(variable.getIndex());
        int format = variable.getPrintFormat().getType();
        if (Double.isNaN(value)) {
            return "";
        } else if (variable.isMissing(value)) {
            return missing(variable);
        } else if (DATE_FORMATS.contains(format)) {
            return CellText.text(EPOCH.plus(Math.round(1000 * value), ChronoUnit.MILLIS));
        } else if (format == TIME_FORMAT && value >= 0) {
            return CellText.clock(value);
        }
        return DecimalMarks.text(value, decimal);
    }

    private String missing(SpssVariable variable) {
        declaredMissing.merge(variable.getVariableName(), 1, Integer::sum);
        return "";
    }
}
