package org.dsembench.harness.catalog.program.bridge;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dsembench.samplers.Chain;
import org.jspecify.annotations.Nullable;

/**
 * Serves one chain of a study: the density, the record of draws, and a clock that adds the client's CPU time to the
 * serving thread's. The clock stops at the last draw.
 */
public final class ChainService implements BridgeProtocol.Service {
    /** The CPU seconds that a program may take to start without being charged, as starting Java is not charged. */
    public static final double FREE_START_SECONDS = 0.5;

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
    private static final double[] NOTHING = {};

    private final DensityService densities;
    private final Chain chain;
    private final int draws;

    /** The time that it took to make the density, which includes learning its coordinates. */
    private final ClockTimes setUp;

    private List<String> statistics = List.of();
    private @Nullable ClockTimes clockStart;
    private boolean weighted;
    private long countedEvaluations;

    private record ClockTimes(double wallSeconds, double cpuSeconds) {}

    /** The settings include {@code draws}, {@code chain} and {@code seed}. */
    public ChainService(ServedPosterior posterior, Map<String, Double> settings, Chain chain) {
        this.chain = chain;
        draws = Objects.requireNonNull(settings.get("draws")).intValue();
        List<List<Object>> facts = new ArrayList<>();
        settings.forEach((name, value) -> facts.add(List.of("setting", name, value)));
        ClockTimes before = read(0);
        densities = new DensityService(posterior, chain, facts);
        ClockTimes after = read(0);
        setUp = new ClockTimes(after.wallSeconds - before.wallSeconds, after.cpuSeconds - before.cpuSeconds);
    }

    @Override
    public double[] answer(BridgeProtocol.Ask ask, double[] numbers) {
        switch (ask) {
            case START_CLOCK -> startClock(numbers);
            case END_WARMUP -> {
                DensityService.requireLength(numbers, 1);
                updateTime(numbers[0]);
            }
            case NAME_STATISTICS -> nameStatistics(BridgeProtocol.text(numbers));
            case RECORD -> record(numbers);
            default -> {
                double[] reply = densities.answer(ask, numbers);
                if (chain.size() < draws) {
                    chain.addEvaluations(densities.evaluations() - countedEvaluations);
                    countedEvaluations = densities.evaluations();
                }
                return reply;
            }
        }
        return NOTHING;
    }

    /** Throws an {@link IllegalStateException} unless the client has recorded all its draws. */
    public void requireComplete() {
        if (clockStart == null) {
            throw new IllegalStateException("the program ended without calling dsembench's chain()");
        } else if (chain.size() < draws) {
            throw new IllegalStateException("the program recorded " + chain.size() + " draws instead of " + draws);
        }
    }

    /** Starts the clock, at the client's CPU time beyond what starting is allowed. It cannot be started again. */
    private void startClock(double[] numbers) {
        DensityService.requireLength(numbers, 1);
        if (clockStart == null) {
            ClockTimes now = read(numbers[0]);
            double earlierWork = Math.max(0, numbers[0] - FREE_START_SECONDS);
            clockStart = new ClockTimes(
                    now.wallSeconds - earlierWork - setUp.wallSeconds, now.cpuSeconds - earlierWork - setUp.cpuSeconds);
        }
    }

    /** Brings the chain's time up to date. The first call ends warm-up. */
    private void updateTime(double clientSeconds) {
        if (clockStart == null) {
            throw new IllegalArgumentException("the clock has not been started");
        } else if (chain.size() < draws) {
            ClockTimes now = read(clientSeconds);
            chain.setOwnTime(
                    new Chain.Time(now.wallSeconds - clockStart.wallSeconds, now.cpuSeconds - clockStart.cpuSeconds));
            chain.endWarmup();
        }
    }

    private static ClockTimes read(double clientSeconds) {
        return new ClockTimes(System.nanoTime() / 1e9, clientSeconds + THREADS.getCurrentThreadCpuTime() / 1e9);
    }

    private void nameStatistics(String text) {
        List<String> names = text.isEmpty() ? List.of() : List.of(text.split("\t", -1));
        for (String name : names) {
            if (!name.matches("[A-Za-z][\\w.]{0,59}") || name.equals("chain") || name.equals("draw")) {
                throw new IllegalArgumentException("expected a statistic's name of letters, digits and _, other than"
                        + " chain and draw, not '" + name + "'");
            }
        }
        statistics = names;
    }

    private void record(double[] numbers) {
        int end = 1 + densities.density().dimension();
        if (numbers.length != end + statistics.size()) {
            throw new IllegalArgumentException("each statistic of a draw is one number with a name");
        } else if (chain.size() == draws) {
            throw new IllegalArgumentException("the chain already has its " + draws + " draws");
        } else if (chain.size() > 0 && weighted != statistics.contains(Chain.LOG_WEIGHT)) {
            throw new IllegalArgumentException("either every draw has a " + Chain.LOG_WEIGHT + ", or none has");
        }
        double[] point = Arrays.copyOfRange(numbers, 1, end);
        for (double coordinate : point) {
            if (!Double.isFinite(coordinate)) {
                throw new IllegalArgumentException("draw " + (chain.size() + 1) + " has the coordinate " + coordinate);
            }
        }
        weighted = statistics.contains(Chain.LOG_WEIGHT);
        updateTime(numbers[0]);
        densities.density().record(point, chain);
        for (int k = 0; k < statistics.size(); k++) {
            chain.statistic(statistics.get(k), numbers[end + k]);
        }
    }
}
