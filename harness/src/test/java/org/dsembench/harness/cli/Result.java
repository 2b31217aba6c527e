package org.dsembench.harness.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** How a command ended. */
public record Result(int status, String out, String err) {
    /** Runs the program within this process. */
    public static Result of(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.execute(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(args).map(String::valueOf).toArray(String[]::new));
        return new Result(status, out.toString(), err.toString());
    }

    /** Fails the test unless the status is this one and each text was printed, on either stream. */
    public Result expect(int expected, String... texts) {
        assertEquals(expected, status, out + err);
        for (String text : texts) {
            assertTrue((out + err).contains(text), "no '" + text + "' in:\n" + out + err);
        }
        assertFalse(err.contains("\tat "), err);
        return this;
    }
}
