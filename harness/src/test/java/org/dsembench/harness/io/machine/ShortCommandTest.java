package org.dsembench.harness.io.machine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ShortCommandTest {
    @Test
    void outputLargerThanAPipeComesBackWholeAndWithoutErrors() {
        assertEquals(
                Optional.of("0".repeat(200_000)),
                ShortCommand.output(List.of("bash", "-c", "cat; echo noise >&2; printf %0200000d 0")));
    }

    @Test
    void aCommandThatFailsOrIsAbsentDoesNotSucceed() {
        assertFalse(ShortCommand.succeeds(List.of("false")));
        assertFalse(ShortCommand.succeeds(List.of("/no/such/program")));
    }

    @Test
    void aCommandPastItsLimitIsKilledWithItsChildren() {
        // A surviving child would hold the pipe open, and then print.
        ProcessBuilder slow = new ProcessBuilder("bash", "-c", "(sleep 60; echo late); true");
        assertEquals(new ShortCommand.Result(137, ""), ShortCommand.run(slow, Duration.ofMillis(500)));
    }
}
