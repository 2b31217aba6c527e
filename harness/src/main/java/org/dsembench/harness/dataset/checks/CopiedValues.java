package org.dsembench.harness.dataset.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dsembench.harness.io.InputException;
import org.dsembench.samplers.model.Dataset;

/**
 * Finds a variable that was measured once and copied onto several occasions, as a daily rating is onto the day's beeps.
 * A model would take each copy for a measurement: the autoregression would go to one and the residual SD to zero.
 */
public final class CopiedValues {
    /** With fewer comparisons or changes than this, a pattern could be chance. */
    private static final int MIN_EVIDENCE = 10;

    /** Copies may change this often, as through typing errors, relative to changes that fall anywhere. */
    private static final double STRAY_CHANGES = 0.1;

    /** A week of hourly occasions fits in a run of this length. */
    private static final int LONGEST_RUN = 200;

    /** The search for runs takes no more people once it has this many comparisons. */
    private static final int ENOUGH_COMPARISONS = 50_000;

    /** Two successive values of one person, by their occasions. */
    private record Comparison(int from, int to, boolean changes) {}

    private final Dataset data;
    private final double[][] values;

    /** Takes a variable's values by person and occasion, with NaN for missing ones. The data give the breaks. */
    public CopiedValues(Dataset data, double[][] values) {
        this.data = data;
        this.values = values;
    }

    /** Whether the variable never changes between two breaks, although it was often recorded more than once there. */
    public boolean isConstantBetweenBreaks() {
        long ties = 0;
        for (int person = 0; person < values.length && data.hasBreaks(); person++) {
            for (Comparison pair : comparisons(person)) {
                if (pair.to() - pair.from() <= data.position(pair.to())) {
                    if (pair.changes()) {
                        return false;
                    }
                    ties++;
                }
            }
        }
        return ties >= MIN_EVIDENCE;
    }

    /**
     * Throws an {@link InputException} if a response or a modelled covariate consists of copies.
     *
     * @param column the name of its column, as a condition on rows takes it
     */
    public void refuse(String file, String name, String column, boolean isCovariate) {
        boolean exact = isConstantBetweenBreaks()
                && IntStream.range(0, values.length)
                        .anyMatch(person -> comparisons(person).stream().anyMatch(Comparison::changes));
        OptionalInt run = exact ? OptionalInt.empty() : runLength();
        if (!exact && run.isEmpty()) {
            return;
        }
        String cause = "%s: the %s %s %s, like a daily rating that is copied onto each beep. Its model would take every"
                + " copy for a new measurement, which makes the estimates wrong.";
        String pattern = exact
                ? "never changes within a person's day or period"
                : "nearly always keeps its value for runs of " + run.getAsInt() + " occasions";
        String asKnown = "centre it on each person's mean, and declare it under 'covariates' with 'level: within,"
                + " known: true'. Missed beeps then get their day's value"
                + (exact
                        ? ""
                        : ", provided that each run has only one value and ends in a break (--day and --beep"
                                + " with --night break, or --period)")
                + ". Leave out days that lack it with --where '" + column
                + "!=NA'. The data do not show when in the night its"
                + " value changes, so give the first beep of a response y an effect and an SD of its own: add 'y ~ normal(mean_first + b_first * "
                + name + ", sd_first)' under 'initial', those two parameters, and 'restart: initial'.";
        String remedy = isCovariate
                ? " Instead, " + asKnown
                : " To study its own dynamics, take the day as --time, with --repeats mean. To use it as a predictor, "
                        + asKnown;
        throw new InputException(cause.formatted(file, isCovariate ? "covariate" : "response", name, pattern) + remedy);
    }

    /** The length of the runs, of equal length, within which the variable hardly changes. Of several, it is the longest. */
    private OptionalInt runLength() {
        List<List<Comparison>> people = new ArrayList<>();
        long count = 0;
        for (int person = 0; person < values.length && count < ENOUGH_COMPARISONS; person++) {
            people.add(comparisons(person));
            count += people.get(person).size();
        }
        return IntStream.iterate(
                        Math.min(LONGEST_RUN, data.occasions() / 2), length -> length > 1, length -> length - 1)
                .filter(length -> keepsValueInRuns(people, length))
                .findFirst();
    }

    /**
     * Compares the changes within runs with the number that would fall there by chance. A person's runs begin wherever
     * suits their changes best, so one of their changes is no evidence.
     */
    private static boolean keepsValueInRuns(List<List<Comparison>> people, int length) {
        double expected = 0;
        int found = 0;
        for (List<Comparison> pairs : people) {
            // These count the comparisons, and the changes, that span the start of a run for each place of that start.
            int[] spanning = new int[length];
            int[] spanningChanges = new int[length];
            int changes = 0;
            for (Comparison pair : pairs) {
                changes += pair.changes() ? 1 : 0;
                for (int t = pair.from() + 1; t <= Math.min(pair.to(), pair.from() + length); t++) {
                    spanning[t % length]++;
                    spanningChanges[t % length] += pair.changes() ? 1 : 0;
                }
            }
            if (changes > 1) {
                int most = Arrays.stream(spanningChanges).max().orElseThrow();
                int start = IntStream.range(0, length)
                        .filter(place -> spanningChanges[place] == most)
                        .findFirst()
                        .orElseThrow();
                found += changes - most;
                expected += (changes - 1) * (1 - spanning[start] / (double) pairs.size());
            }
        }
        return expected >= MIN_EVIDENCE && found <= STRAY_CHANGES * expected;
    }

    private List<Comparison> comparisons(int person) {
        double[] series = values[person];
        int[] recorded = IntStream.range(0, series.length)
                .filter(t -> !Double.isNaN(series[t]))
                .toArray();
        return IntStream.range(1, recorded.length)
                .mapToObj(k ->
                        new Comparison(recorded[k - 1], recorded[k], series[recorded[k - 1]] != series[recorded[k]]))
                .toList();
    }
}
