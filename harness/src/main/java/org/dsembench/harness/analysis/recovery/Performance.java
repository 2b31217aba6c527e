package org.dsembench.harness.analysis.recovery;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.inference.AlternativeHypothesis;
import org.apache.commons.math3.stat.inference.BinomialTest;
import org.apache.commons.math3.stat.interval.ConfidenceInterval;
import org.apache.commons.math3.stat.interval.IntervalUtils;
import org.dsembench.harness.analysis.CellRuns;
import org.dsembench.harness.analysis.JudgedRun;
import org.dsembench.harness.analysis.NumberSample;

/**
 * How well some runs estimate one parameter: the measures of Morris, White and Crowther (2019), with the Monte Carlo
 * errors that rsimsum gives them. The estimate is the posterior mean, its standard error the posterior SD, and the
 * interval the central 95% one.
 *
 * @param truth NaN if the parameter has none; so are the measures that need it
 */
public record Performance(CellRuns cell, String name, double truth, List<JudgedRun> runs) {
    /** The share that the intervals should cover. */
    public static final double NOMINAL = 0.95;

    /** A figure with its Monte Carlo standard error. */
    public record Value(double value, double mcse) {
        public static final Value NONE = new Value(Double.NaN, Double.NaN);

        public static Value mean(NumberSample values) {
            return new Value(values.mean(), values.standardError());
        }

        static Value share(NumberSample flags) {
            return new Value(flags.mean(), Math.sqrt(flags.mean() * (1 - flags.mean()) / flags.size()));
        }

        /** The square root, with its standard error by the delta method. */
        Value root() {
            return new Value(Math.sqrt(value), mcse / (2 * Math.sqrt(value)));
        }
    }

    /** The limits of a share's 95% Monte Carlo interval. */
    public record ShareRange(double low, double high) {}

    /**
     * The performance for each parameter and derived quantity, over those finished runs of the cell that pass a test.
     */
    public static List<Performance> of(CellRuns cell, Predicate<JudgedRun> included) {
        List<JudgedRun> runs = cell.finished().stream().filter(included).toList();
        return cell.quantities().stream()
                .map(name -> new Performance(cell, name, cell.truth(name), runs))
                .toList();
    }

    public double average() {
        return sample(this::estimate).mean();
    }

    public Value bias() {
        return Value.mean(sample(this::error));
    }

    /** The bias of the posterior median, which some programs report in place of the mean. */
    public Value biasOfMedian() {
        return Value.mean(sample(run -> run.summary(name).median() - truth));
    }

    public Value relativeBias() {
        return truth == 0 ? Value.NONE : Value.mean(sample(run -> error(run) / truth));
    }

    /** The SD of the estimates. */
    public Value empiricalError() {
        double sd = sample(this::estimate).standardError() * Math.sqrt(runs.size());
        return new Value(sd, sd / Math.sqrt(2.0 * (runs.size() - 1)));
    }

    /** The root of the mean posterior variance. */
    public Value modelError() {
        return Value.mean(sample(run -> Math.pow(run.summary(name).sd(), 2))).root();
    }

    public Value rootMeanSquaredError() {
        return Value.mean(sample(run -> error(run) * error(run))).root();
    }

    public Value coverage() {
        return Value.share(sample(run -> covers(run, truth)));
    }

    /** The coverage of the central 90% interval, which runs of every stored format have. */
    public Value coverage90() {
        NumberSample flags = sample(run ->
                run.summary(name).q5() <= truth && truth <= run.summary(name).q95() ? 1 : 0);
        // If all intervals or none hold the truth, the binomial standard error is zero, so the nominal share is used.
        double share = flags.mean() > 0 && flags.mean() < 1 ? flags.mean() : 0.9;
        return new Value(flags.mean(), flags.size() < 2 ? Double.NaN : Math.sqrt(share * (1 - share) / flags.size()));
    }

    public Value width() {
        return Value.mean(
                sample(run -> run.summary(name).upper95() - run.summary(name).lower95()));
    }

    /** The share of intervals that exclude zero. With a true value of zero it is the rate of type I errors. */
    public Value power() {
        return Value.share(sample(run -> 1 - covers(run, 0)));
    }

    /** Wilson's interval for a share of these runs. Unlike the standard error, it does not vanish at 0% and 100%. */
    public ShareRange range(Value share) {
        if (Double.isNaN(share.value())) {
            return new ShareRange(Double.NaN, Double.NaN);
        }
        ConfidenceInterval interval = IntervalUtils.getWilsonScoreInterval(
                runs.size(), (int) Math.round(share.value() * runs.size()), NOMINAL);
        return new ShareRange(Math.max(0, interval.getLowerBound()), Math.min(1, interval.getUpperBound()));
    }

    /** The two-sided binomial p-value of the observed coverage, if the true coverage is nominal. */
    public double coverageChance() {
        NumberSample flags = sample(run -> covers(run, truth));
        return flags.size() == 0
                ? Double.NaN
                : new BinomialTest()
                        .binomialTest(
                                flags.size(),
                                (int) Math.round(flags.mean() * flags.size()),
                                NOMINAL,
                                AlternativeHypothesis.TWO_SIDED);
    }

    /**
     * The mean paired difference of a statistic between these runs and the other's, over the replicates that both
     * have.
     */
    public Value difference(Performance other, ToDoubleBiFunction<Performance, JudgedRun> statistic) {
        return Value.mean(sample(run -> other.cell
                .finished(run.replicate())
                .map(paired -> statistic.applyAsDouble(this, run) - statistic.applyAsDouble(other, paired))
                .orElse(Double.NaN)));
    }

    public double estimate(JudgedRun run) {
        return run.summary(name).mean();
    }

    public double error(JudgedRun run) {
        return estimate(run) - truth;
    }

    /** 1 if the run's 95% interval holds the value, 0 if it does not, and NaN if either is unknown. */
    public double covers(JudgedRun run, double value) {
        double lower = run.summary(name).lower95();
        double upper = run.summary(name).upper95();
        return Double.isNaN(lower + upper + value) ? Double.NaN : lower <= value && value <= upper ? 1 : 0;
    }

    private NumberSample sample(ToDoubleFunction<JudgedRun> value) {
        return NumberSample.of(runs, value);
    }
}
