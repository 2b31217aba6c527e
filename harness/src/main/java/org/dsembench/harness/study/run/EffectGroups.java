package org.dsembench.harness.study.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.study.JointSummary.EffectSummary;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.draws.DrawEvaluator;
import org.dsembench.samplers.compile.draws.DrawVector;
import org.dsembench.samplers.diagnostics.Summariser;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Point;

/** Summarises the participants' and timepoints' values in the points that a run's chains have kept. */
final class EffectGroups {
    private static final List<Level> LEVELS = List.of(Level.PERSON, Level.TIME);

    /** The number of groups. It is prime, so that values misplaced by a whole vector or week land in another group. */
    private static final int GROUPS = 31;

    /** A model with more effects than {@link #MANY_EFFECTS} has this many groups, which keeps its records small. */
    private static final int FEWER_GROUPS = 11;

    private static final int MANY_EFFECTS = 16;

    /** The points are thinned until they have this many values, but never below the number that a study keeps. */
    private static final double MAX_VALUES = 1e6;

    private static final int MIN_EFFECTIVE_POINTS = 30;

    private final Problem problem;
    private final int groups;

    /** The points by chain. */
    private final List<List<Point>> points;

    /** The run's smallest bulk-ESS. The points are too few to show a slower mixing than their spacing does. */
    private final double runEss;

    EffectGroups(Problem problem, List<Chain> chains, double runEss) {
        this.problem = problem;
        this.runEss = Double.isNaN(runEss) ? Double.POSITIVE_INFINITY : runEss;
        int effects = 0;
        double values = 0;
        for (Level level : LEVELS) {
            effects += problem.model().effects(level).size();
            values += (double) problem.model().effects(level).size()
                    * problem.data().units(level);
        }
        groups = effects > MANY_EFFECTS ? FEWER_GROUPS : GROUPS;
        int length =
                chains.stream().mapToInt(chain -> chain.points().size()).min().orElseThrow();
        double wanted = Math.max(PersonRecoveries.POINTS, MAX_VALUES / Math.max(1, values));
        int thinning = KeptDraws.thinningFor(Math.max(1, length), (int) Math.ceil(wanted / chains.size()));
        points = chains.stream()
                .map(chain -> IntStream.iterate(0, i -> i < length, i -> i + thinning)
                        .mapToObj(chain.points()::get)
                        .toList())
                .toList();
    }

    List<EffectSummary> summaries() {
        List<EffectSummary> summaries = new ArrayList<>();
        for (Level level : LEVELS) {
            for (int effect = 0; effect < problem.model().effects(level).size(); effect++) {
                String name = problem.model().effects(level).get(effect).name();
                summaries.add(
                        isRecorded(level)
                                ? summarise(name, level, groupAverages(level, effect))
                                : EffectSummary.unrecorded(name, level));
            }
        }
        return summaries;
    }

    private boolean isRecorded(Level level) {
        return !points.get(0).isEmpty()
                && points.stream()
                        .flatMap(List::stream)
                        .allMatch(point -> point.deviates(level).length
                                == problem.model().effects(level).size());
    }

    /** The average value of an effect, by group, chain and point. */
    private double[][][] groupAverages(Level level, int effect) {
        int units = problem.data().units(level);
        int count = Math.min(groups, units);
        Expression value = new Expression.EffectValue(level, effect);
        double[][][] averages = new double[count][points.size()][];
        for (int c = 0; c < points.size(); c++) {
            DrawEvaluator values = new DrawEvaluator(problem.model(), problem.data(), points.get(c));
            DrawVector[] sums = DrawVector.zeros(count);
            for (int unit = 0; unit < units; unit++) {
                sums[unit % count] = sums[unit % count].plus(values.value(value, level, unit));
            }
            for (int group = 0; group < count; group++) {
                int members = (units - 1 - group) / count + 1;
                averages[group][c] =
                        sums[group].times(1.0 / members).toArray(points.get(c).size());
            }
        }
        return averages;
    }

    private EffectSummary summarise(String name, Level level, double[][][] averages) {
        double effectivePoints = Math.min(runEss, kishSize(averages[0]));
        List<Summary> summaries = Summariser.summariseAll(averages);
        // The mean logarithm of the SDs varies as half the mean of the squared standardised values does.
        double[][] squares = new double[points.size()][points.get(0).size()];
        double logSd = 0;
        double squaredError = 0;
        for (int group = 0; group < averages.length; group++) {
            Summary summary = summaries.get(group);
            logSd += Math.log(summary.sd()) / averages.length;
            squaredError += Math.pow(Math.max(summary.mcseMean(), summary.sd() / Math.sqrt(effectivePoints)), 2)
                    / averages.length;
            for (int c = 0; c < squares.length; c++) {
                for (int i = 0; i < squares[c].length; i++) {
                    squares[c][i] +=
                            Math.pow((averages[group][c][i] - summary.mean()) / summary.sd(), 2) / averages.length;
                }
            }
        }
        // The second term covers the downward bias of an SD from few points, which averaging does not reduce.
        double logSdError = Math.hypot(Summary.of(squares).mcseMean() / 2, 0.25 / Math.sqrt(effectivePoints));
        // Values that never move are a result like any other, and a verdict should see them.
        boolean constant = logSd == Double.NEGATIVE_INFINITY && points.get(0).size() > 1;
        return !constant && !(effectivePoints >= MIN_EFFECTIVE_POINTS && logSdError > 0)
                ? EffectSummary.unrecorded(name, level)
                : new EffectSummary(
                        name,
                        level,
                        summaries.stream().mapToDouble(Summary::mean).toArray(),
                        Math.sqrt(squaredError),
                        logSd,
                        logSdError);
    }

    /** The number of independent values that these are worth at most, given how often each is repeated. */
    private static double kishSize(double[][] values) {
        double squares = Arrays.stream(values)
                .flatMapToDouble(Arrays::stream)
                .boxed()
                .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()))
                .values()
                .stream()
                .mapToDouble(copies -> (double) copies * copies)
                .sum();
        return Math.pow((double) values.length * values[0].length, 2) / squares;
    }
}
