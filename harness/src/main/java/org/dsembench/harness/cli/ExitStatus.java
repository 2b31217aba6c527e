package org.dsembench.harness.cli;

/** The statuses with which a command ends. */
final class ExitStatus {
    /** All went well. */
    static final int OK = 0;

    /** A run or a check failed, or the disk did. */
    static final int FAILED = 1;

    /** The call or its input was wrong, and nothing was changed. */
    static final int BAD_INPUT = 2;

    /** The user or the batch system interrupted the command. */
    static final int STOPPED = 130;

    private ExitStatus() {}
}
