package org.dsembench.harness.catalog.program.bridge;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import java.util.List;

/**
 * The messages between a client and the harness. Everything is a little-endian double, which is all that base R reads
 * and writes with ease, and a text is its code points.
 *
 * <p>A request is the ordinal of an {@link Ask}, a length n, and n numbers. Its reply is a length m and m numbers. A
 * negative length marks a refusal, and the numbers are then its reason.
 */
public final class BridgeProtocol {
    /** The protocol's version, which is raised whenever the messages change. */
    static final int PROTOCOL = 1;

    private static final int BUFFER_BYTES = 1 << 16;
    private static final int LONGEST_REQUEST = 1 << 28;
    private static final List<Ask> ASKS = List.of(Ask.values());

    private final ReadableByteChannel requests;
    private final WritableByteChannel replies;
    private final ByteBuffer in = buffer().flip();
    private final ByteBuffer out = buffer();

    /** What a client can ask, with the numbers that it sends. The clients have the same list in the same order. */
    public enum Ask {
        /** The protocol's version. The reply is lines of fields between tabs. */
        DESCRIBE,
        START,
        /** Points, one after another. The reply has each one's value and then its gradient. */
        DENSITY,
        /** Points. */
        LOG_DENSITY,
        /** Points. */
        CONSTRAIN,
        /** A point. */
        LIKELIHOOD,
        /** A point and a vector. */
        HESSIAN,
        /** The client's CPU seconds. */
        START_CLOCK,
        /** The client's CPU seconds. */
        END_WARMUP,
        /** The names, between tabs, of the statistics that later draws carry. */
        NAME_STATISTICS,
        /** The client's CPU seconds, a point and its statistics. */
        RECORD
    }

    /** Answers requests. An {@link IllegalArgumentException} refuses one, and the client may go on. */
    @FunctionalInterface
    public interface Service {
        double[] answer(Ask ask, double[] numbers);
    }

    public BridgeProtocol(ReadableByteChannel requests, WritableByteChannel replies) {
        this.requests = requests;
        this.replies = replies;
    }

    /** Answers until the client closes its end. */
    public void serve(Service service) throws IOException {
        double[] header = new double[2];
        while (read(header)) {
            if (!isWholeBelow(header[0], ASKS.size()) || !isWholeBelow(header[1], LONGEST_REQUEST)) {
                throw new IllegalStateException(
                        "the program sent something that is not a request, or is over 2 GB long");
            }
            double[] numbers = new double[(int) header[1]];
            if (!read(numbers)) {
                return;
            }
            try {
                write(1, service.answer(ASKS.get((int) header[0]), numbers));
            } catch (IllegalArgumentException refused) {
                write(-1, numbers(String.valueOf(refused.getMessage())));
            }
        }
    }

    static double[] numbers(String text) {
        return text.codePoints().asDoubleStream().toArray();
    }

    static String text(double[] numbers) {
        return new String(
                Arrays.stream(numbers).mapToInt(number -> (int) number).toArray(), 0, numbers.length);
    }

    private static boolean isWholeBelow(double number, int limit) {
        return number >= 0 && number < limit && number == Math.rint(number);
    }

    /** Whether the array was filled before the input ended. */
    private boolean read(double[] numbers) throws IOException {
        for (int done = 0; done < numbers.length; ) {
            while (in.remaining() < Double.BYTES) {
                int bytes = requests.read(in.compact());
                in.flip();
                if (bytes < 0) {
                    return false;
                }
            }
            int count = Math.min(numbers.length - done, in.remaining() / Double.BYTES);
            in.asDoubleBuffer().get(numbers, done, count);
            in.position(in.position() + count * Double.BYTES);
            done += count;
        }
        return true;
    }

    private void write(int sign, double[] numbers) throws IOException {
        out.putDouble((double) sign * numbers.length);
        int done = 0;
        do {
            int count = Math.min(numbers.length - done, out.remaining() / Double.BYTES);
            out.asDoubleBuffer().put(numbers, done, count);
            out.position(out.position() + count * Double.BYTES).flip();
            done += count;
            while (out.hasRemaining()) {
                replies.write(out);
            }
            out.clear();
        } while (done < numbers.length);
    }

    private static ByteBuffer buffer() {
        return ByteBuffer.allocateDirect(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    }
}
