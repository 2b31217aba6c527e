package org.dsembench.harness.io.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.file.Path;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.FileBytes;
import org.dsembench.harness.io.files.FileFormat;

/**
 * A user's text file, decoded from UTF-8, UTF-16 or Windows-1252.
 *
 * @param name what messages call the file
 * @param text without a byte-order mark, and with every line end as {@code \n}
 */
public record TextFile(String name, String text, Charset encoding) {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final int PIECE = 8192;

    /** Reads a file of at most {@code maximumBytes}. A pipe will do. */
    public static TextFile read(Path path, int maximumBytes) {
        return decode(path.toString(), FileBytes.read(path, maximumBytes));
    }

    /** Decodes by the byte-order mark; without one, as UTF-16 if half the bytes are zero, else as UTF-8 if valid. */
    public static TextFile decode(String name, byte[] bytes) {
        String head = new String(bytes, 0, Math.min(bytes.length, 1024), ISO_8859_1);
        FileFormat.of(bytes).ifPresent(format -> {
            throw format.refusal(name);
        });
        Charset encoding = encodingOf(head);
        String text;
        if (isValid(bytes, encoding)) {
            text = new String(bytes, encoding);
        } else if (encoding.equals(UTF_8)) {
            encoding = WINDOWS_1252;
            text = decodeLegacy(bytes);
        } else {
            throw new InputException(name + " starts as " + encoding + " but is damaged or cut short");
        }
        // Files joined with cat have marks in the middle, and DOS programs end a file with Ctrl-Z.
        text = text.replace("\uFEFF", "")
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        if (text.endsWith("\032")) {
            text = text.substring(0, text.length() - 1);
        }
        int zero = text.indexOf('\0');
        if (zero >= 0) {
            long line = 1 + text.chars().limit(zero).filter(c -> c == '\n').count();
            throw InputException.at(name, line, "found a zero byte; expected plain text");
        }
        return new TextFile(name, text, encoding);
    }

    /** It goes piece by piece. A decoder that is given a large file whole takes up to six times its size. */
    private static boolean isValid(byte[] bytes, Charset encoding) {
        CharsetDecoder decoder = encoding.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer piece = CharBuffer.allocate(PIECE);
        CoderResult result;
        do {
            result = decoder.decode(in, piece.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }

    /** Windows-1252, except where bytes are valid UTF-8: in a file pasted from both, one id must keep one spelling. */
    private static String decodeLegacy(byte[] bytes) {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (decoder.decode(in, out, true).isError()) {
            byte stray = in.get();
            char letter = new String(new byte[] {stray}, WINDOWS_1252).charAt(0);
            out.put(letter == '\uFFFD' ? (char) Byte.toUnsignedInt(stray) : letter);
        }
        return out.flip().toString();
    }

    private static Charset encodingOf(String head) {
        if (head.startsWith("\377\376\0\0")) {
            return Charset.forName("UTF-32LE");
        } else if (head.startsWith("\0\0\376\377")) {
            return Charset.forName("UTF-32BE");
        } else if (head.startsWith("\377\376")) {
            return UTF_16LE;
        } else if (head.startsWith("\376\377")) {
            return UTF_16BE;
        }
        int[] zeros = new int[2];
        for (int i = 0; i < head.length(); i++) {
            zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > head.length() / 4) {
            return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
        }
        return UTF_8;
    }
}
