package org.dsembench.harness.report.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.dsembench.harness.catalog.Samplers;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Setting;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;

/**
 * A sampler that is wrong on purpose, although each parameter has the right mean and SD. It distorts exact chains.
 *
 * @param exactChains the chains that have been made so far, which all distortions share
 */
public record DistortedDraws(Distortion distortion, Map<String, Chain> exactChains) implements Sampler {
    /** Only the sum of a and b is well determined, and the participants and the timepoints both differ clearly. */
    public static final String MODEL = """
            title: A ridge
            design: {N: 7, T: 6}
            chains: 4
            parameters:
              a:
                prior: normal(0, 1)
                truth: 0.5
                participants: {prior: "gamma(4, 4)", truth: 1}
                timepoints: {prior: "gamma(4, 4)", truth: 1}
              b: {prior: "normal(0, 1)", truth: 0.5}
            indicators: [y1]
            between:
              - y1 = a
            within:
              - y1 ~ normal(b, 1)
            """;

    private static final int DRAWS = 1500;
    private static final int STAY = 12;

    /** What is done to the draws, with the words in which a report should name it. */
    public enum Distortion {
        NONE(""),
        POPULATION_ONLY(""),
        /** Each draw is recorded twice in a row, which the ESS sees by itself. */
        DOUBLED(""),
        SHUFFLED_COLUMNS("the correlation of"),
        /** Uniform marginals, whose 95% intervals are a sixth shorter than normal ones. */
        SHORT_INTERVALS("% quantile of"),
        MIRRORED_SKEW("% quantile of"),
        PEOPLE_SHIFTED("the means of the participants' a"),
        TIMEPOINTS_SHIFTED("the means of the timepoints' a"),
        /** Independent noise is added to each participant's value. */
        PEOPLE_TOO_WIDE("the SDs of the participants' a"),
        FOUR_COPIES("copy"),
        TWO_COPIES("copy"),
        LAGGED_AND_JITTERED_COPY("copy"),
        REVERSED_AND_JITTERED_COPY("copy"),
        PERMUTED_COPIES("copy"),
        LOOPED("copy"),
        /** A chain that hardly moves for many draws, in a random order that hides this. */
        HIDDEN_AUTOCORRELATION("its ESS is overstated");

        private final String symptom;

        Distortion(String symptom) {
            this.symptom = symptom;
        }

        public String symptom() {
            return symptom;
        }

        public boolean isHarmless() {
            return symptom.isEmpty();
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public static List<DistortedDraws> all() {
        Map<String, Chain> exactChains = new ConcurrentHashMap<>();
        return Stream.of(Distortion.values())
                .map(distortion -> new DistortedDraws(distortion, exactChains))
                .toList();
    }

    @Override
    public String name() {
        return distortion.label();
    }

    @Override
    public String description() {
        return "A planted fault";
    }

    @Override
    public List<Setting> settings() {
        return List.of(Setting.warmup(0), Setting.draws(DRAWS));
    }

    @Override
    public Prepared prepare(Problem problem, Settings settings) {
        int length = settings.draws();
        IntFunction<Chain> exact = index -> exactChains.computeIfAbsent(
                Arrays.deepToString(problem.data().copyOfResponses())
                        + problem.model().parameters()
                        + List.of(length, index),
                key -> exact(problem, length, index));
        return chain -> {
            Random random = new Random(chain.seed());
            Chain own = exact.apply(chain.index());
            Chain firstOfTwo = chain.index() == 3 ? exact.apply(1) : own;
            switch (distortion) {
                case NONE -> addPoints(own, chain, point -> point);
                case PEOPLE_SHIFTED -> addPoints(own, chain, point -> changed(point, Level.PERSON, this::rotated));
                case TIMEPOINTS_SHIFTED -> addPoints(own, chain, point -> changed(point, Level.TIME, this::rotated));
                case PEOPLE_TOO_WIDE ->
                    addPoints(own, chain, point -> changed(point, Level.PERSON, z -> jittered(z, 1.2, random)));
                case POPULATION_ONLY -> addColumns(own, chain, draws -> draws);
                case DOUBLED -> addColumns(own, chain, draws -> reordered(draws, i -> i / 2));
                case SHUFFLED_COLUMNS ->
                    addColumns(own, chain, draws -> reordered(draws, permutation(length, random)::get));
                case SHORT_INTERVALS -> addColumns(own, chain, DistortedDraws::uniform);
                case MIRRORED_SKEW -> addColumns(own, chain, DistortedDraws::mirrored);
                case FOUR_COPIES -> addColumns(exact.apply(0), chain, draws -> draws);
                case TWO_COPIES -> addColumns(firstOfTwo, chain, draws -> draws);
                case LAGGED_AND_JITTERED_COPY ->
                    addColumns(
                            firstOfTwo,
                            chain,
                            draws -> reordered(
                                    jittered(draws, 0.1 * sd(draws), random), i -> (i + 137 * chain.index()) % length));
                case REVERSED_AND_JITTERED_COPY ->
                    addColumns(
                            firstOfTwo,
                            chain,
                            draws -> reordered(
                                    jittered(draws, 0.1 * sd(draws), random),
                                    i -> chain.index() == 3 ? length - 1 - i : i));
                case PERMUTED_COPIES -> {
                    List<Integer> order = permutation(length, random);
                    addColumns(exact.apply(0), chain, draws -> reordered(jittered(draws, 1e-6, random), order::get));
                }
                case LOOPED ->
                    addColumns(
                            own, chain, draws -> jittered(reordered(draws, i -> i % (length / 2 + 1)), 1e-6, random));
                case HIDDEN_AUTOCORRELATION -> {
                    List<Integer> order = permutation(length, random);
                    addColumns(own, chain, draws -> jittered(reordered(draws, i -> order.get(i) / STAY), 1e-6, random));
                }
            }
        };
    }

    private static Chain exact(Problem problem, int length, int index) {
        Sampler nuts = Samplers.installed().get("nuts-kalman");
        Chain chain = new Chain(problem.model(), index, 7 + index, length, length, () -> false);
        nuts.prepare(problem, Settings.of(nuts, Map.of("warmup", 300, "draws", length, "adapt_delta", 0.9)))
                .run(chain);
        return chain;
    }

    private static void addPoints(Chain exact, Chain chain, UnaryOperator<Point> change) {
        exact.points().forEach(point -> chain.add(point.parameters(), () -> change.apply(point)));
    }

    private static void addColumns(Chain exact, Chain chain, UnaryOperator<double[]> change) {
        List<double[]> columns = IntStream.range(0, exact.points().get(0).parameters().length)
                .mapToObj(q -> change.apply(exact.draws(q)))
                .toList();
        IntStream.range(0, exact.size())
                .forEach(i -> chain.addReported(
                        columns.stream().mapToDouble(column -> column[i]).toArray()));
    }

    private static Point changed(Point point, Level level, UnaryOperator<double[]> change) {
        double[][] deviates = Stream.of(point.deviates(level)).map(change).toArray(double[][]::new);
        return level == Level.PERSON
                ? new Point(point.parameters(), deviates, point.deviates(Level.TIME))
                : new Point(point.parameters(), point.deviates(Level.PERSON), deviates);
    }

    private double[] rotated(double[] values) {
        return reordered(values, i -> (i + 1) % values.length);
    }

    private static double[] reordered(double[] values, IntUnaryOperator source) {
        return IntStream.range(0, values.length)
                .mapToDouble(i -> values[source.applyAsInt(i)])
                .toArray();
    }

    private static List<Integer> permutation(int length, Random random) {
        List<Integer> order = new ArrayList<>(IntStream.range(0, length).boxed().toList());
        Collections.shuffle(order, random);
        return order;
    }

    private static double[] jittered(double[] values, double sd, Random random) {
        return Arrays.stream(values)
                .map(value -> value + sd * random.nextGaussian())
                .toArray();
    }

    private static double[] uniform(double[] draws) {
        double mean = StatUtils.mean(draws);
        double width = Math.sqrt(12) * sd(draws);
        return Arrays.stream(new NaturalRanking().rank(draws))
                .map(rank -> mean + width * ((rank - 0.5) / draws.length - 0.5))
                .toArray();
    }

    private static double[] mirrored(double[] draws) {
        double mean = StatUtils.mean(draws);
        return Arrays.stream(draws).map(draw -> 2 * mean - draw).toArray();
    }

    private static double sd(double[] draws) {
        return Math.sqrt(StatUtils.variance(draws));
    }
}
