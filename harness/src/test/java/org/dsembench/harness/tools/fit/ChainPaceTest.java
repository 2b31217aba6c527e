package org.dsembench.harness.tools.fit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.dsembench.harness.study.run.RunProgress;
import org.dsembench.harness.study.run.RunProgress.Counts;
import org.dsembench.harness.study.run.RunProgress.EssTest;
import org.junit.jupiter.api.Test;

/** Four chains on two cores, read once a second. */
class ChainPaceTest {
    private static final Counts IDLE = counts(0, 0);

    /** A chain whose evaluations take a millisecond each. */
    private static Counts counts(int seconds, int draws) {
        return new Counts(seconds, draws, 1000L * seconds, Double.POSITIVE_INFINITY);
    }

    private static String after(int seconds, boolean fixed, IntFunction<RunProgress> run) {
        ChainPace pace = new ChainPace(fixed, 2);
        for (int now = 0; now <= seconds; now++) {
            pace.add(run.apply(now));
        }
        return pace.describe(run.apply(seconds));
    }

    private static RunProgress towards1000(Counts... chains) {
        return new RunProgress(IDLE, List.of(chains), 1000, Optional.empty());
    }

    /** Each chain has had 40 s for 400 draws, in a round that ends at 600. The rule was tested at 300. */
    private static String afterATest(double ess, double rhat) {
        Optional<EssTest> test = Optional.of(new EssTest(300, ess, rhat, 1000, 90_000));
        return after(
                40,
                false,
                now -> new RunProgress(
                        IDLE, Collections.nCopies(4, new Counts(now, 10 * now, 1000L * now, 250_000)), 600, test));
    }

    @Test
    void theTimeLeftCountsChainsThatHaveNotBegun() {
        // Two chains need another 50 s, and then two need 10 s of warm-up and 100 s of draws. Warm-up's end is seen 1 s
        // late.
        assertEquals(
                "1,000 of 4,000 draws. About 2 min 41 s left if the other chains keep the pace of the first."
                        + " An evaluation takes 1.00 ms, and a draw needs 100.",
                after(60, true, now -> {
                    Counts begun = counts(now, Math.max(0, 10 * (now - 10)));
                    return towards1000(begun, begun, IDLE, IDLE);
                }));
    }

    @Test
    void aChainThatHasSlowedDownIsForecastAtItsRecentPace() {
        // 500 draws in 10 s, and then one a second: 460 are left. The mean pace would promise 43 s.
        String text = after(50, true, now -> {
            Counts done = counts(Math.min(now, 20), Math.min(1000, 50 * now));
            return towards1000(counts(now, Math.min(50 * now, 490 + now)), done, done, done);
        });
        assertTrue(text.contains("About 7 min 40 s left at the recent pace"), text);
    }

    @Test
    void theEssSoFarGivesTheLengthThatIsNeeded() {
        // 1,200 draws are needed, which is another 80 s for each of two pairs of chains.
        assertTrue(afterATest(250, 1.02).contains("About 2 min 40 s left"), afterATest(250, 1.02));
    }

    @Test
    void chainsThatHaveNotMixedGiveOnlyTheTimeToTheLimitOnEvaluations() {
        assertTrue(afterATest(7, 1.6).contains("not known. The fit gives up in about 7 min"), afterATest(7, 1.6));
    }

    @Test
    void sharedWarmUpPromisesNoTime() {
        assertEquals(
                "in warm-up, after 15,000 evaluations of 1.00 ms each. The time left is not known yet.",
                after(15, true, now -> new RunProgress(counts(now, 0), List.of(IDLE, IDLE), 1000, Optional.empty())));
    }

    @Test
    void aChainThatStaysInWarmUpIsNamed() {
        String text = after(60, true, now -> towards1000(counts(now, Math.max(0, 10 * (now - 10))), counts(now, 0)));
        assertTrue(text.contains("Over ") && text.contains("Chain 2 is in warm-up far longer"), text);
    }
}
