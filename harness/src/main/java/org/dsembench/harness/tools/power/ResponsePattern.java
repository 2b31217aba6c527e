package org.dsembench.harness.tools.power;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/**
 * The lengths of a dataset's series and its missing responses, as the design factors and the {@code missingness} section
 * that simulate the like. The factors serve wherever they come close, since they are easier to vary.
 */
final class ResponsePattern {
    /** The lengths are summarised by the means of this many equally large groups, of which the last gives T. */
    private static final int LENGTH_GROUPS = 10;

    /** Series count as equally long if they reach this share of T on average. */
    private static final double NEARLY_FULL = 0.95;

    /** Skips count as independent if the pairs of successive answers, which show lagged effects, are this close to it. */
    private static final double PAIRS_TOLERANCE = 0.1;

    /** Items count as equally often missing if their shares are this close. */
    private static final double ITEMS_TOLERANCE = 0.05;

    /** A smaller share of missing data than this is left out of the design. */
    private static final double MIN_SHARE = 0.0005;

    private static final int ITERATIONS = 100;

    private final Dataset data;
    private final List<String> names;
    private final int items;
    private final Map<String, String> factors = new TreeMap<>();
    private final Map<String, Object> missingness = new LinkedHashMap<>();
    private final List<String> notes = new ArrayList<>();

    /** By item, the answered prompts on which it is missing. */
    private final long[] omitted;

    private final int occasions;
    private long answered;
    private long afterAnswer;
    private long skippedAfterAnswer;

    ResponsePattern(Model model, Dataset data, Schedule schedule) {
        this.data = data;
        names = Arrays.stream(model.indicators())
                .mapToObj(v -> model.variables().get(v).name())
                .toList();
        items = model.seriesIndicators().length;
        omitted = new long[items];
        int[] spans = IntStream.range(0, data.participants())
                .map(person -> count(person, schedule))
                .sorted()
                .toArray();
        // Days that are skipped whole at either end of a series make it look shorter than it was.
        double wholeDay =
                Math.pow(1 - answered / Arrays.stream(spans).asDoubleStream().sum(), schedule.beeps());
        double unseen = 2 * schedule.beeps() * wholeDay / (1 - wholeDay);
        int longest = spans[spans.length - 1];
        double[] lengths = IntStream.range(0, LENGTH_GROUPS)
                .mapToDouble(group -> IntStream.range(group * spans.length, (group + 1) * spans.length)
                        .mapToDouble(k -> Math.min(longest, spans[k / LENGTH_GROUPS] + unseen))
                        .average()
                        .orElseThrow())
                .toArray();
        occasions =
                Math.min(longest, schedule.beeps() * (int) Math.ceil(lengths[LENGTH_GROUPS - 1] / schedule.beeps()));
        double meanLength = Arrays.stream(lengths).average().orElseThrow();
        if (meanLength >= NEARLY_FULL * occasions) {
            meanLength = occasions;
        } else {
            missingness.put(
                    "length",
                    Arrays.stream(lengths)
                            .mapToObj(length -> Digits.share(length / occasions))
                            .collect(Collectors.joining(
                                    ", ", "T * cycle(floor(uniform(1, " + (LENGTH_GROUPS + 1) + ")), ", ")")));
            notes.add(
                    "The series had %s to %s occasions. T is the length of the longest tenth, and people take part for %s%% of it on average."
                            .formatted(spans[0], longest, Numbers.fixed(100 * meanLength / occasions, 0)));
        }
        double skipped = Math.max(0, 1 - answered / (meanLength * spans.length));
        describeSkips(skipped, describeItems(skipped));
    }

    /** The design's T. */
    int occasions() {
        return occasions;
    }

    /** The factors {@code missing} and {@code missing_items}, where they are needed. */
    Map<String, String> factors() {
        return factors;
    }

    Map<String, Object> missingness() {
        return missingness;
    }

    List<String> notes() {
        return notes;
    }

    /** Adds a person's answers to the counts, and returns the prompts from their first answered day to their last. */
    private int count(int person, Schedule schedule) {
        int[] answers = data.answered(person, items);
        if (answers.length == 0) {
            return 0;
        }
        int[] prompts = schedule.promptsOfDays(answers[0], answers[answers.length - 1]);
        for (int k = 0; k < prompts.length; k++) {
            if (data.isAnswered(person, prompts[k], items)) {
                answered++;
                for (int u = 0; u < items; u++) {
                    omitted[u] += Double.isNaN(data.response(person, prompts[k], u)) ? 1 : 0;
                }
                if (k + 1 < prompts.length) {
                    afterAnswer++;
                    skippedAfterAnswer += data.isAnswered(person, prompts[k + 1], items) ? 0 : 1;
                }
            }
        }
        return prompts.length;
    }

    /**
     * States each item's chance q of being omitted, and returns the chance P = Πq that all are, which looks like a skip.
     * Among the answered prompts an item is missing in the share r = (q − P) / (1 − P), which is solved for q by iteration.
     */
    private double describeItems(double skipped) {
        double[] chances = new double[items];
        double allOmitted = 0;
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            for (int u = 0; u < items; u++) {
                chances[u] = allOmitted + (1 - allOmitted) * omitted[u] / answered;
            }
            allOmitted = Math.min(skipped, DoubleStream.of(chances).reduce(1, (a, b) -> a * b));
        }
        Map<String, Object> responses = new LinkedHashMap<>();
        var range = DoubleStream.of(chances).summaryStatistics();
        if (range.getMax() - range.getMin() > ITEMS_TOLERANCE) {
            IntStream.range(0, items)
                    .filter(u -> chances[u] > 0)
                    .forEach(u -> responses.put(names.get(u), Digits.share(chances[u])));
        } else if (range.getAverage() >= MIN_SHARE) {
            factors.put(Condition.MISSING_ITEMS, Digits.share(range.getAverage()));
        }
        for (int u = items; u < names.size(); u++) {
            int outcome = u;
            double share = IntStream.range(0, data.participants())
                    .map(person -> Double.isNaN(data.response(person, 0, outcome)) ? 1 : 0)
                    .average()
                    .orElseThrow();
            if (share > 0) {
                responses.put(names.get(u), Digits.share(share));
            }
        }
        if (!responses.isEmpty()) {
            missingness.put("responses", responses);
        }
        return allOmitted;
    }

    /** Skips are independent, or else a Markov chain with the data's share of skips, overall and after an answer. */
    private void describeSkips(double skipped, double allOmitted) {
        double afterAnswering = (double) skippedAfterAnswer / afterAnswer;
        double error = Math.sqrt(skipped * (1 - skipped) / afterAnswer);
        double overall = withoutOmissions(skipped, allOmitted);
        if (skipped > 0 && Math.abs(afterAnswering - skipped) > Math.max(3 * error, PAIRS_TOLERANCE * (1 - skipped))) {
            double afterSkipping = 1 - afterAnswering * (1 - skipped) / skipped;
            missingness.put(
                    "occasions",
                    "if(t == 1, %s, if(lag(skipped), %s, %s))"
                            .formatted(
                                    Digits.share(overall),
                                    Digits.share(withoutOmissions(afterSkipping, allOmitted)),
                                    Digits.share(withoutOmissions(afterAnswering, allOmitted))));
            notes.add(
                    "People skipped %s%% of their occasions, but %s%% of those that followed an answer, so 'missingness' states both chances."
                            .formatted(Numbers.fixed(100 * skipped, 0), Numbers.fixed(100 * afterAnswering, 0)));
        } else if (overall >= MIN_SHARE) {
            factors.put(Condition.MISSING, Digits.share(overall));
        }
    }

    /** The chance of a skip that, with the prompts on which every item is omitted, makes up a given share. */
    private static double withoutOmissions(double share, double allOmitted) {
        return (share - allOmitted) / (1 - allOmitted);
    }
}
