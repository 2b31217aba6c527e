package org.dsembench.harness.cli.options;

/** The statuses with which a command ends. */
public final class ExitStatus {
    /** All went well. */
    public static final int OK = 0;

    /** A run or a check failed, or the disk did. */
    public static final int FAILED = 1;

    /** The call or its input was wrong, and nothing was changed. */
    public static final int BAD_INPUT = 2;

    /** The user or the batch system interrupted the command. */
    public static final int STOPPED = 130;

    private ExitStatus() {}
}
