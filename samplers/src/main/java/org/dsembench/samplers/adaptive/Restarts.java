package org.dsembench.samplers.adaptive;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Start;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.start.MomentStart;
import org.slf4j.LoggerFactory;

/**
 * Begins a chain's warm-up again when it goes wrong. Every attempt is on the chain's clock and counts its gradients.
 *
 * <p>The first attempt keeps the problem's initial values and takes the rest from the data's moments. Later ones take
 * all from the moments, since the given values may be the cause.
 */
final class Restarts {
    /**
     * For each attempt, the largest random shift of the initial values from the data's moments: see
     * {@link MomentStart}.
     */
    private static final List<Double> JITTERS = List.of(0.15, 0.02, 0.4);

    /** One warm-up. It throws an {@link IllegalStateException} to give up. */
    @FunctionalInterface
    interface Attempt<T> {
        /** Warms up from a start. In the {@code last} attempt, a doubtful result is returned rather than given up. */
        T from(MomentStart start, boolean last);
    }

    private Restarts() {}

    /** The result of the first attempt that succeeds. */
    static <T> T run(Problem problem, Chain chain, Attempt<T> attempt) {
        Start unspecified = Start.unspecified(problem.model(), problem.data());
        for (int number = 1; ; number++) {
            boolean last = number == JITTERS.size();
            Point given = (number == 1 ? problem.start() : unspecified).draw(chain.random());
            try {
                return attempt.from(
                        new MomentStart(problem.model(), problem.data(), given, JITTERS.get(number - 1), chain), last);
            } catch (CancellationException e) {
                throw e;
            } catch (IllegalStateException e) {
                if (last) {
                    throw new IllegalStateException("warm-up failed from " + number + " starts: " + e.getMessage(), e);
                }
                LoggerFactory.getLogger(Restarts.class)
                        .debug("Chain {} begins its warm-up again: {}", chain.index() + 1, e.getMessage());
            }
        }
    }
}
