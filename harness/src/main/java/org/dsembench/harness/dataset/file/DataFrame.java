package org.dsembench.harness.dataset.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.dsembench.harness.dataset.file.DelimitedTable.DecimalMark;
import org.dsembench.harness.io.InputException;

/**
 * A data frame that the R or Python client sends, so that its numbers keep every bit and no copy is written to disk.
 * Unlike in a file, every row is data.
 *
 * <p>The stream holds little-endian doubles: the version, and the numbers of rows and of columns. Each column follows as
 * the number of its bytes of text, the number of its values, the text and the values. The text is the column's kind, its
 * name and its labels, in UTF-8 and each ended by a zero byte. {@link FrameColumn.Kind} says what the values are.
 */
final class DataFrame implements TableContent {
    private static final int VERSION = 1;
    private static final String NAME = "the data frame";

    private final DataInputStream in;
    private final int limit;
    private final int rows;
    private final List<FrameColumn> columns = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private long bytes;

    /** Reads a frame of at most {@code limit} bytes, and nothing of what follows it on the stream. */
    DataFrame(InputStream stream, int limit, DecimalMark decimal) {
        in = new DataInputStream(stream);
        this.limit = limit;
        double[] header = doubles(3);
        if (header[0] != VERSION) {
            throw new InputException("the client is from another version; write it again with 'dsembench clients'");
        }
        rows = (int) header[1];
        for (int column = 0; column < header[2]; column++) {
            double[] sizes = doubles(2);
            String[] texts = new String(take(sizes[0]), UTF_8).split("\0", -1);
            names.add(texts[1]);
            columns.add(new FrameColumn(
                    FrameColumn.Kind.valueOf(texts[0].toUpperCase(Locale.ROOT)),
                    Arrays.stream(texts, 2, texts.length - 1)
                            .map(CellText::trim)
                            .toList(),
                    doubles(sizes[1]),
                    decimal));
        }
        if (rows == 0 || columns.isEmpty()) {
            throw new InputException(NAME + " is empty; expected a row for each person and occasion");
        }
    }

    private double[] doubles(double count) {
        ByteBuffer buffer = ByteBuffer.wrap(take(Double.BYTES * count)).order(ByteOrder.LITTLE_ENDIAN);
        double[] values = new double[(int) count];
        buffer.asDoubleBuffer().get(values);
        return values;
    }

    private byte[] take(double count) {
        if (bytes + count > limit) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s passes the limit of %,d bytes. Keep only the columns that you need.",
                    NAME,
                    limit));
        }
        byte[] taken = new byte[(int) count];
        bytes += taken.length;
        try {
            in.readFully(taken);
        } catch (IOException e) {
            throw new InputException(NAME + " was cut short on its way from R or Python", e);
        }
        return taken;
    }

    @Override
    public String file() {
        return NAME;
    }

    @Override
    public String place(int row) {
        return "row " + line(row);
    }

    @Override
    public String format() {
        return "its rows are counted from 1";
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public ColumnMetadata metadata(int column) {
        return columns.get(column).metadata();
    }

    @Override
    public long headerLine() {
        return InputException.NO_LINE;
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int line(int row) {
        return row + 1;
    }

    @Override
    public String cell(int row, int column) {
        return columns.get(column).cell(row);
    }

    @Override
    public long bytes() {
        return bytes;
    }

    @Override
    public List<String> notes() {
        return List.of();
    }
}
