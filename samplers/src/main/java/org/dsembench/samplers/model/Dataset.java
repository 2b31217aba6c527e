package org.dsembench.samplers.model;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Responses and covariates of N participants on one grid of T occasions. Everything is counted from 0. Each
 * participant's series is stored on its own, so a few long ones cost the others nothing.
 */
public final class Dataset {
    private final int occasions;

    /** The responses by indicator, participant and occasion. The covariates are indexed likewise. */
    private final double[][][] responses;

    private final double[][][] covariates;
    private final BitSet breaks;
    private final int[] positions;
    private final int[] lengths;

    /**
     * A dataset from columns that cover the whole grid.
     *
     * @param responses one array per indicator, indexed by {@code person * occasions + occasion}; NaN is missing
     * @param covariates one array per covariate of the model, whatever its level, indexed likewise; all finite
     * @param breaks the occasions, besides the first, at which every series starts afresh
     */
    public Dataset(int participants, int occasions, double[][] responses, double[][] covariates, BitSet breaks) {
        this(occasions, split(responses, participants, occasions), split(covariates, participants, occasions), breaks);
    }

    private Dataset(int occasions, double[][][] responses, double[][][] covariates, BitSet breaks) {
        requireSomething(responses.length == 0 ? 0 : responses[0].length, occasions);
        lengths = new int[responses[0].length];
        if (Stream.concat(Arrays.stream(responses), Arrays.stream(covariates)).anyMatch(c -> c.length != lengths.length)
                || series(responses).anyMatch(series -> series.length > occasions)
                || series(covariates).anyMatch(series -> series.length < 1 || series.length > occasions)) {
            throw new IllegalArgumentException(
                    "each column needs a series of up to %d values for each of %d participants"
                            .formatted(occasions, lengths.length));
        }
        if (series(responses).anyMatch(series -> Arrays.stream(series).anyMatch(Double::isInfinite))
                || !series(covariates).allMatch(series -> Arrays.stream(series).allMatch(Double::isFinite))) {
            throw new IllegalArgumentException("responses must be finite or NaN, and covariates finite");
        }
        this.occasions = occasions;
        this.responses = responses;
        this.covariates = covariates;
        this.breaks = (BitSet) breaks.clone();
        positions = new int[occasions];
        for (int t = 1; t < occasions; t++) {
            positions[t] = breaks.get(t) ? 0 : positions[t - 1] + 1;
        }
        for (double[][] column : responses) {
            for (int person = 0; person < lengths.length; person++) {
                int length = column[person].length;
                while (length > 0 && Double.isNaN(column[person][length - 1])) {
                    length--;
                }
                lengths[person] = Math.max(lengths[person], length);
            }
        }
    }

    /**
     * A dataset that takes over each participant's series, which must not change afterwards. A series may end before the
     * grid does, and participants may share one.
     *
     * @param responses by indicator, participant and occasion; missing where NaN and after the end
     * @param covariates by covariate, participant and occasion; the last value holds after the end
     * @param breaks the occasions, besides the first, at which every series starts afresh
     */
    public static Dataset byPerson(int occasions, double[][][] responses, double[][][] covariates, BitSet breaks) {
        return new Dataset(occasions, responses, covariates, breaks);
    }

    /** The same covariates with other responses, as {@link #byPerson} takes them. */
    public Dataset withResponses(double[][][] others) {
        return new Dataset(occasions, others, covariates, breaks);
    }

    /** The given participants in the given order, sharing this dataset's memory. */
    public Dataset ofPeople(int... people) {
        UnaryOperator<double[][][]> chosen = columns -> Arrays.stream(columns)
                .map(column ->
                        Arrays.stream(people).mapToObj(person -> column[person]).toArray(double[][]::new))
                .toArray(double[][][]::new);
        return new Dataset(occasions, chosen.apply(responses), chosen.apply(covariates), breaks);
    }

    public int participants() {
        return lengths.length;
    }

    public int occasions() {
        return occasions;
    }

    public int indicators() {
        return responses.length;
    }

    public int covariates() {
        return covariates.length;
    }

    /** The number of participants or of occasions. */
    public int units(Level level) {
        return switch (level) {
            case PERSON -> participants();
            case TIME -> occasions;
            case WITHIN -> Math.multiplyExact(participants(), occasions);
        };
    }

    /** The response, or NaN where it is missing. */
    public double response(int person, int occasion, int indicator) {
        double[] series = responses[indicator][person];
        return occasion < series.length ? series[occasion] : Double.NaN;
    }

    /** How many of an occasion's responses are not missing. */
    public int responsesAt(int person, int occasion) {
        int count = 0;
        for (int indicator = 0; indicator < responses.length; indicator++) {
            count += Double.isNaN(response(person, occasion, indicator)) ? 0 : 1;
        }
        return count;
    }

    /** Whether any of the first {@code indicators} indicators is observed on an occasion. */
    public boolean isAnswered(int person, int occasion, int indicators) {
        for (int indicator = 0; indicator < indicators; indicator++) {
            if (!Double.isNaN(response(person, occasion, indicator))) {
                return true;
            }
        }
        return false;
    }

    /** A participant's {@link #isAnswered answered} occasions. */
    public int[] answered(int person, int indicators) {
        return IntStream.range(0, length(person))
                .filter(t -> isAnswered(person, t, indicators))
                .toArray();
    }

    public double covariate(int person, int occasion, int covariate) {
        double[] series = covariates[covariate][person];
        return series[Math.min(occasion, series.length - 1)];
    }

    /** The dataset of some of the indicators and covariates, in the order given. It shares their arrays. */
    public Dataset select(int[] indicators, int[] chosenCovariates) {
        return new Dataset(
                occasions,
                Arrays.stream(indicators).mapToObj(u -> responses[u]).toArray(double[][][]::new),
                Arrays.stream(chosenCovariates).mapToObj(c -> covariates[c]).toArray(double[][][]::new),
                breaks);
    }

    /** This dataset with more covariates after its own, as {@link #byPerson} takes them. */
    public Dataset withCovariates(double[][][] more) {
        return new Dataset(
                occasions,
                responses,
                Stream.concat(Arrays.stream(covariates), Arrays.stream(more)).toArray(double[][][]::new),
                breaks);
    }

    /** A copy of the responses, as {@link #byPerson} takes them, up to each participant's {@link #length}. */
    public double[][][] copyOfResponses() {
        double[][][] copy = new double[responses.length][lengths.length][];
        for (int u = 0; u < copy.length; u++) {
            int indicator = u;
            Arrays.setAll(
                    copy[u],
                    person -> IntStream.range(0, lengths[person])
                            .mapToDouble(t -> response(person, t, indicator))
                            .toArray());
        }
        return copy;
    }

    /** The number of steps since the first occasion or the latest break. */
    public int position(int occasion) {
        return positions[occasion];
    }

    /** Whether an occasion belongs to a series that began after a break, and not to the first one. */
    public boolean followsBreak(int occasion) {
        return positions[occasion] < occasion;
    }

    public boolean hasBreaks() {
        return followsBreak(occasions - 1);
    }

    /** The number of occasions up to and including the person's last response. */
    public int length(int person) {
        return lengths[person];
    }

    private static Stream<double[]> series(double[][][] columns) {
        return Arrays.stream(columns).flatMap(Arrays::stream);
    }

    private static void requireSomething(int participants, int occasions) {
        if (participants < 1 || occasions < 1) {
            throw new IllegalArgumentException("a dataset needs a participant, an occasion and an indicator");
        }
    }

    private static double[][][] split(double[][] columns, int participants, int occasions) {
        requireSomething(participants, occasions);
        long cells = (long) participants * occasions;
        if (Arrays.stream(columns).anyMatch(column -> column.length != cells)) {
            throw new IllegalArgumentException("each column needs participants * occasions = " + cells + " values");
        }
        return Arrays.stream(columns)
                .map(column -> IntStream.range(0, participants)
                        .mapToObj(person -> Arrays.copyOfRange(column, person * occasions, (person + 1) * occasions))
                        .toArray(double[][]::new))
                .toArray(double[][][]::new);
    }
}
