package org.dsembench.harness.tools.fit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dsembench.harness.io.text.Durations;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.run.RunProgress;
import org.dsembench.harness.study.run.RunProgress.Counts;
import org.dsembench.harness.study.run.RunProgress.EssTest;
import org.dsembench.samplers.diagnostics.Convergence;

/** Estimates from each chain's recent pace and the ESS so far how long a run will take, and says why. */
final class ChainPace {
    /** A chain's pace is measured over this much of its own time, which is the interval between two reports. */
    private static final double RECENT_SECONDS = 30;

    /** More evaluations than this for one iteration mark a posterior that is hard to sample. */
    private static final double MANY_EVALUATIONS = 100;

    /** A chain may be stuck if its warm-up takes this many times as long as the other chains' did. */
    private static final double STUCK_RATIO = 3;

    private final boolean hasFixedLength;
    private final int cores;
    private final List<Track> tracks = new ArrayList<>();

    /** The readings of one chain. */
    private static final class Track {
        /** The readings since the first draw that span the last {@link #RECENT_SECONDS}, or else the last draw. */
        final Deque<Counts> recent = new ArrayDeque<>();

        Counts latest = new Counts(0, 0, 0, Double.POSITIVE_INFINITY);
        double warmupSeconds;

        void add(Counts reading) {
            if (reading.draws() < latest.draws()) {
                // The sampler has started again, to reach a greater length.
                recent.clear();
            }
            if (recent.isEmpty()) {
                warmupSeconds = reading.seconds();
            }
            if (reading.draws() > 0 && !reading.equals(recent.peekLast())) {
                recent.add(reading);
                Counts oldest = recent.removeFirst();
                while (!recent.isEmpty()
                        && reading.seconds() - recent.getFirst().seconds() >= RECENT_SECONDS
                        && reading.draws() > recent.getFirst().draws()) {
                    oldest = recent.removeFirst();
                }
                recent.addFirst(oldest);
            }
            latest = reading;
        }

        /** How much a count has grown over the recent readings. */
        double recently(ToDoubleFunction<Counts> count) {
            return recent.isEmpty() ? 0 : count.applyAsDouble(latest) - count.applyAsDouble(recent.getFirst());
        }

        boolean hasPace() {
            return recently(Counts::draws) > 0;
        }
    }

    /** @param cores how many chains can run at once */
    ChainPace(boolean hasFixedLength, int cores) {
        this.hasFixedLength = hasFixedLength;
        this.cores = cores;
    }

    /** Takes one reading of each chain. */
    void add(RunProgress progress) {
        for (int chain = 0; chain < progress.chains().size(); chain++) {
            if (chain == tracks.size()) {
                tracks.add(new Track());
            }
            tracks.get(chain).add(progress.chains().get(chain));
        }
    }

    /** Sentences on the progress that was last added, the time left as far as it is known, and what takes the time. */
    String describe(RunProgress progress) {
        double drawn = sum(track -> track.latest.draws());
        if (tracks.stream().noneMatch(Track::hasPace)) {
            double evaluations =
                    (double) progress.shared().evaluations() + sum(track -> (double) track.latest.evaluations());
            double seconds = progress.shared().seconds() + sum(track -> track.latest.seconds());
            String state = drawn > 0
                    ? Numbers.fixed(drawn, 0) + " draws"
                    : evaluations > 0
                            ? "in warm-up, after " + Numbers.fixed(evaluations, 0) + " evaluations of "
                                    + Numbers.rounded(1000 * seconds / evaluations) + " ms each"
                            : "no progress is reported yet";
            return state + ". The time left is not known yet.";
        }
        return Numbers.fixed(drawn, 0) + forecast(progress) + cost() + stuckChain();
    }

    private String forecast(RunProgress progress) {
        int round = progress.roundDraws();
        // Nobody knows when a chain's warm-up will end, or its pace afterwards.
        boolean allHavePace = tracks.stream().allMatch(track -> track.hasPace() || track.latest.draws() >= round);
        String pace = allHavePace ? " at the recent pace." : " if the other chains keep the pace of the first.";
        if (hasFixedLength) {
            return " of " + Numbers.fixed((double) tracks.size() * round, 0) + " draws. "
                    + (stuckChain().isEmpty() ? "About " : "Over ") + timeTo(round) + " left" + pace;
        }
        if (progress.lastTest().isEmpty()) {
            return " draws. The stopping rule is next tested in about " + timeTo(round) + pace;
        }
        EssTest test = progress.lastTest().get();
        String state = " draws. At " + Numbers.fixed((double) tracks.size() * test.draws(), 0)
                + ", the smallest ESS was " + Numbers.fixed(test.ess(), 0) + " of " + Numbers.fixed(test.target(), 0)
                + " and the largest R-hat " + Numbers.fixed(test.rhat(), 3) + ". ";
        // With a larger R-hat, the ESS measures how far apart the chains are, and need not grow with their length.
        if (test.rhat() < Health.UNRELIABLE_RHAT && test.ess() >= Health.LEAST_ESS) {
            // The ESS grows in proportion to the length, and R-hat's excess over 1 falls in proportion.
            double factor = Math.max(test.target() / test.ess(), (test.rhat() - 1) / (Convergence.RHAT_LIMIT - 1));
            return state + "About " + timeTo(Math.max(round, Math.min(test.maxDraws(), factor * test.draws())))
                    + " left" + pace;
        }
        boolean limited = tracks.stream().allMatch(track -> Double.isFinite(track.latest.maxEvaluations()));
        return state + "The chains have not mixed yet, so the time left is not known. "
                + (limited
                        ? "The fit gives up in about " + timeTo(test.maxDraws())
                        : "The next test is in about " + timeTo(round))
                + pace;
    }

    private String cost() {
        double evaluations = sum(track -> track.recently(counts -> (double) counts.evaluations()));
        double perDraw = evaluations / sum(track -> track.recently(Counts::draws));
        return evaluations == 0
                ? ""
                : " An evaluation takes "
                        + Numbers.rounded(1000 * sum(track -> track.recently(Counts::seconds)) / evaluations)
                        + " ms, and a draw needs " + Numbers.fixed(perDraw, 0)
                        + (perDraw > MANY_EVALUATIONS ? ": the posterior is hard to sample." : ".");
    }

    private String stuckChain() {
        double usual = Math.max(1, warmupSeconds());
        return IntStream.range(0, tracks.size())
                .filter(c -> tracks.get(c).latest.draws() == 0
                        && tracks.get(c).latest.seconds() > STUCK_RATIO * usual)
                .mapToObj(
                        c -> " Chain " + (c + 1) + " is in warm-up far longer than the others were, and may be stuck.")
                .findFirst()
                .orElse("");
    }

    /** The mean time of the warm-ups that have ended. */
    private double warmupSeconds() {
        return tracks.stream()
                .filter(track -> track.latest.draws() > 0)
                .mapToDouble(track -> track.warmupSeconds)
                .average()
                .orElse(0);
    }

    /** The wall time until the chains have a length. They share the cores, and each runs on one at a time. */
    private String timeTo(double draws) {
        double[] busyFor = new double[cores];
        for (Track track : tracks) {
            Arrays.sort(busyFor);
            busyFor[0] += secondsTo(draws, track);
        }
        return Durations.text(Arrays.stream(busyFor).max().orElse(0));
    }

    /** One chain's time to a length or to its limit on evaluations. Until it has a pace, it gets that of the others. */
    private double secondsTo(double draws, Track track) {
        List<Track> paced = track.hasPace()
                ? List.of(track)
                : tracks.stream().filter(Track::hasPace).toList();
        Counts now = track.latest;
        double toLength = (draws - now.draws()) * secondsPer(Counts::draws, paced);
        double toLimit = (now.maxEvaluations() - (double) now.evaluations())
                * secondsPer(counts -> (double) counts.evaluations(), paced);
        return (now.draws() == 0 ? Math.max(0, warmupSeconds() - now.seconds()) : 0)
                + Math.max(0, Math.min(toLength, toLimit));
    }

    private static double secondsPer(ToDoubleFunction<Counts> count, List<Track> paced) {
        return paced.stream()
                .mapToDouble(track -> track.recently(Counts::seconds) / track.recently(count))
                .average()
                .orElseThrow();
    }

    private double sum(ToDoubleFunction<Track> value) {
        return tracks.stream().mapToDouble(value).sum();
    }
}
