package org.dsembench.harness.io.text;

import com.glaforge.i18n.io.CharsetToolkit;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.FileBytes;
import org.dsembench.harness.io.files.FileFormat;

/**
 * A user's text file, decoded from UTF-8, Windows-1252 or UTF-16 with a byte-order mark.
 *
 * @param name what messages call the file
 * @param text the content, without a byte-order mark and with every line end as {@code \n}
 */
public record TextFile(String name, String text, Charset encoding) {
    public static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    /** {@link CharsetToolkit} does not look at the last six bytes of its buffer, so it is given that many more. */
    private static final int PADDING = 6;

    /** Reads a file or a pipe of at most {@code maximumBytes}. */
    public static TextFile read(Path path, int maximumBytes) {
        return decode(path.toString(), FileBytes.read(path, maximumBytes));
    }

    public static TextFile decode(String name, byte[] bytes) {
        FileFormat.of(bytes).ifPresent(format -> {
            throw format.refusal(name);
        });
        Charset encoding =
                new CharsetToolkit(Arrays.copyOf(bytes, bytes.length + PADDING), WINDOWS_1252).guessEncoding();
        // Files joined with cat have byte-order marks in the middle, and DOS programs end a file with Ctrl-Z.
        String text = new String(bytes, encoding)
                .replace("\uFEFF", "")
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        int zero = text.indexOf('\0');
        if (zero >= 0) {
            long line = 1 + text.chars().limit(zero).filter(c -> c == '\n').count();
            throw InputException.at(
                    name,
                    line,
                    "found a zero byte, so this is not plain text, or it is UTF-16 without a byte-order mark."
                            + " Save it as UTF-8.");
        }
        return new TextFile(name, text.endsWith("\032") ? text.substring(0, text.length() - 1) : text, encoding);
    }
}
