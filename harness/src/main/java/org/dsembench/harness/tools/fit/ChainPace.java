package org.dsembench.harness.tools.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dsembench.harness.io.text.Durations;
import org.dsembench.harness.io.text.Numbers;
import org.jspecify.annotations.Nullable;

/** Estimates from the chains' counts of draws and evaluations how long a run will take, and says why. */
final class ChainPace {
    /** More evaluations than this for one iteration mark a posterior that is hard to sample. */
    private static final double MANY_EVALUATIONS = 100;

    /** A chain may be stuck if its warm-up takes this many times as long as the other chains' did. */
    private static final double STUCK_RATIO = 3;

    private final double warmupIterations;
    private final int cores;
    private final List<Track> tracks = new ArrayList<>();

    /** What a chain has done by some time, in seconds from any origin. */
    record Counts(double seconds, int draws, long evaluations) {}

    /**
     * Three readings of one chain's counts: the last before it began, the first with a draw, and the last that showed
     * progress.
     */
    private static final class Track {
        Counts idle;

        @Nullable
        Counts warm;

        Counts latest;

        Track(Counts first) {
            idle = new Counts(first.seconds, 0, 0);
            latest = idle;
        }

        void add(Counts reading) {
            if (reading.draws == 0 && reading.evaluations == 0) {
                idle = reading;
                warm = null;
                latest = reading;
            } else if (reading.draws != latest.draws || reading.evaluations != latest.evaluations) {
                latest = reading;
                warm = warm == null && reading.draws > 0 ? reading : warm;
            }
        }

        double seconds() {
            return latest.seconds - idle.seconds;
        }

        /** The seconds, draws and evaluations since warm-up ended. */
        Counts sampled() {
            Counts from = warm == null ? latest : warm;
            return new Counts(
                    latest.seconds - from.seconds, latest.draws - from.draws, latest.evaluations - from.evaluations);
        }
    }

    /** @param cores how many chains can run at once */
    ChainPace(double warmupIterations, int cores) {
        this.warmupIterations = warmupIterations;
        this.cores = cores;
    }

    /** Takes one reading of each chain. */
    void add(List<Counts> readings) {
        for (int chain = 0; chain < readings.size(); chain++) {
            if (chain == tracks.size()) {
                tracks.add(new Track(readings.get(chain)));
            }
            tracks.get(chain).add(readings.get(chain));
        }
    }

    /** Sentences on the progress towards {@code draws} draws per chain, the time left, and what takes the time. */
    String describe(int draws) {
        double evaluations = sum(track -> (double) track.latest.evaluations);
        double drawn = sum(track -> track.latest.draws);
        if (sum(Track::seconds) == 0) {
            return "no progress is reported yet, so the time left is unknown. --time-limit sets a limit.";
        }
        String cost = evaluations == 0
                ? ""
                : " An evaluation takes " + Numbers.rounded(1000 * sum(Track::seconds) / evaluations) + " ms";
        if (sum(track -> track.sampled().draws) == 0) {
            Track slowest = Collections.max(tracks, Comparator.comparingDouble(Track::seconds));
            double iterations = Math.max(1, warmupIterations);
            double whole = slowest.seconds() * (iterations + draws) / iterations;
            return "still in warm-up. If draws cost as much as warm-up's iterations, over "
                    + Durations.text(secondsLeft(track -> whole - track.seconds())) + " are left."
                    + reason(cost, "warm-up needs over ", slowest.latest.evaluations / iterations, " an iteration");
        }
        double sampled = sum(track -> track.sampled().draws);
        double perDraw = sum(track -> track.sampled().seconds) / sampled;
        double warmup = tracks.stream()
                .filter(track -> track.warm != null)
                .mapToDouble(track -> track.seconds() - track.sampled().seconds)
                .average()
                .orElse(0);
        double secondsLeft = secondsLeft(track -> (track.warm == null ? Math.max(0, warmup - track.seconds()) : 0)
                + (draws - track.latest.draws)
                        * (track.sampled().draws > 0 ? track.sampled().seconds / track.sampled().draws : perDraw));
        List<Integer> late = IntStream.range(0, tracks.size())
                .filter(c -> tracks.get(c).warm == null && tracks.get(c).seconds() > STUCK_RATIO * Math.max(1, warmup))
                .boxed()
                .toList();
        return Numbers.fixed(drawn, 0) + " of " + Numbers.fixed((double) tracks.size() * draws, 0) + " draws, "
                + (late.isEmpty() ? "about " : "over ") + Durations.text(secondsLeft) + " left."
                + reason(cost, "a draw needs ", sum(track -> (double) track.sampled().evaluations) / sampled, "")
                + (late.isEmpty()
                        ? ""
                        : " Chain " + (late.get(0) + 1)
                                + " is in warm-up far longer than the others were, and may be stuck. --time-limit sets a limit.");
    }

    private static String reason(String cost, String subject, double evaluations, String unit) {
        return cost.isEmpty()
                ? ""
                : cost + ", and " + subject + Numbers.fixed(evaluations, 0) + unit
                        + (evaluations > MANY_EVALUATIONS ? ": the posterior is hard to sample." : ".");
    }

    /**
     * The wall time left, given each chain's remaining seconds. The chains share the cores, and each runs on one at a
     * time.
     */
    private double secondsLeft(ToDoubleFunction<Track> chainSeconds) {
        double[] busyFor = new double[cores];
        for (Track track : tracks) {
            Arrays.sort(busyFor);
            busyFor[0] += Math.max(0, chainSeconds.applyAsDouble(track));
        }
        return Arrays.stream(busyFor).max().orElse(0);
    }

    private double sum(ToDoubleFunction<Track> value) {
        return tracks.stream().mapToDouble(value).sum();
    }
}
