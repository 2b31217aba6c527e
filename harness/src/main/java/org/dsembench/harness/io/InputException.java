package org.dsembench.harness.io;

import java.io.Serial;

/** A fault in what the user gave: a call, a descriptor or a file. The program prints the message and exits with 2. */
public final class InputException extends RuntimeException {
    @Serial
    private static final long serialVersionUID = 1;

    /** The line of something that stands on none, such as the names of a data frame. */
    public static final long NO_LINE = 0;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** A fault on one line of a file, counted from 1. */
    public static InputException at(String file, long line, String message) {
        return new InputException(file + (line == NO_LINE ? "" : ", line " + line) + ": " + message);
    }
}
