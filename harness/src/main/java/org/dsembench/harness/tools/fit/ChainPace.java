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

/** Follows the counts of a run's chains, and says from them how long the run will take, and why. */
final class ChainPace {
    /** More evaluations than this for one iteration mark a posterior that is hard to sample. */
    private static final double MANY_EVALUATIONS = 100;

    /** A warm-up is late after so many times that of the other chains. */
    private static final double LATE = 3;

    private final double warmupIterations;
    private final int cores;
    private final List<Track> tracks = new ArrayList<>();

    /** What a chain has done by some time, in seconds from any origin. */
    record Counts(double seconds, int draws, long evaluations) {}

    /** One chain's last reading before it began, its first with a draw, and its last with any progress. */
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

        /** What was done since warm-up. */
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

    /** Sentences on the progress towards so many draws per chain, the time left, and what the time goes on. */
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
                    + Durations.text(left(track -> whole - track.seconds())) + " are left."
                    + reason(cost, "warm-up needs over ", slowest.latest.evaluations / iterations, " an iteration");
        }
        double sampled = sum(track -> track.sampled().draws);
        double perDraw = sum(track -> track.sampled().seconds) / sampled;
        double warmup = tracks.stream()
                .filter(track -> track.warm != null)
                .mapToDouble(track -> track.seconds() - track.sampled().seconds)
                .average()
                .orElse(0);
        double left = left(track -> (track.warm == null ? Math.max(0, warmup - track.seconds()) : 0)
                + (draws - track.latest.draws)
                        * (track.sampled().draws > 0 ? track.sampled().seconds / track.sampled().draws : perDraw));
        List<Integer> late = IntStream.range(0, tracks.size())
                .filter(c -> tracks.get(c).warm == null && tracks.get(c).seconds() > LATE * Math.max(1, warmup))
                .boxed()
                .toList();
        return Numbers.fixed(drawn, 0) + " of " + Numbers.fixed((double) tracks.size() * draws, 0) + " draws, "
                + (late.isEmpty() ? "about " : "over ") + Durations.text(left) + " left."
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

    /** The chains share the cores, but none can use more than its own. */
    private double left(ToDoubleFunction<Track> ofChain) {
        double[] busyFor = new double[cores];
        for (Track track : tracks) {
            Arrays.sort(busyFor);
            busyFor[0] += Math.max(0, ofChain.applyAsDouble(track));
        }
        return Arrays.stream(busyFor).max().orElse(0);
    }

    private double sum(ToDoubleFunction<Track> value) {
        return tracks.stream().mapToDouble(value).sum();
    }
}
