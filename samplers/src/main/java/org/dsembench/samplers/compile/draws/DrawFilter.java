package org.dsembench.samplers.compile.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/**
 * One person's Kalman filter in many draws at once, taking one variable at a time (Koopman and Durbin 2000).
 *
 * <p>The state has the mean a and the covariance matrix P. Each of its <em>slots</em> holds one variable on one recent
 * occasion. A variable c + b′x + noise has the covariances Pb with the state. If it is observed it updates the state, and
 * otherwise it joins the state. P is zero in the slots that are observed or no longer needed, so they cost nothing.
 */
final class DrawFilter {
    /** Where a variable's predicted variances span this factor, the smoothed ones can lose all but four digits. */
    private static final double MAXIMUM_VARIANCE_RATIO = 1e6;

    private final Shared shared;
    private final int person;
    private final DrawVector[] means;
    private final DrawVector[][] covariances;

    /** The least and the greatest predicted variance so far, by variable and draw. */
    private final double[][] minVariances;

    private final double[][] maxVariances;

    /**
     * What the smoother needs to know of one variable on one occasion.
     *
     * @param coefficients b, by slot, with zero for a predictor whose value is known
     * @param mean the predicted mean or, for an observed variable, its value
     * @param variance the predicted variance f or, for an observed variable, 1/f
     * @param covariances Pb or, for an observed variable, the gain Pb/f
     * @param scaledError the prediction error of an observed variable divided by f
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Prediction(
            int variable,
            int occasion,
            int slot,
            boolean observed,
            DrawVector[] coefficients,
            DrawVector mean,
            DrawVector variance,
            DrawVector[] covariances,
            DrawVector scaledError) {}

    /** A regression, with the variables whose oldest value no later regression needs. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Step(Regression regression, int[] expiring) {}

    /** What the filters of all people have in common. */
    static final class Shared {
        private final Model model;
        private final List<Dataset> datasets;
        private final boolean responsesDiffer;
        private final DrawEvaluator values;

        /** Each variable's index among the indicators, or a negative number for a latent variable. */
        private final int[] indicators;

        private final int[] longestLags;
        private final int[] firstSlots;

        /** The steps at each position of the first series and, if they differ, of a series after a break. */
        private final List<List<List<Step>>> steps;

        Shared(Model model, List<Point> points, List<Dataset> datasets) {
            this.model = model;
            this.datasets = datasets;
            responsesDiffer = datasets.stream().distinct().count() > 1;
            values = new DrawEvaluator(model, datasets.get(0), points);
            int[] observed = model.indicators();
            indicators = IntStream.range(0, model.variables().size())
                    .map(v -> Arrays.binarySearch(observed, v))
                    .toArray();
            List<List<List<Regression>>> regressions = model.startAndRestart(datasets.get(0)).stream()
                    .map(series -> IntStream.rangeClosed(0, series.maximumLag())
                            .mapToObj(position -> Regression.at(series, position))
                            .toList())
                    .toList();
            longestLags = new int[indicators.length];
            regressions.stream()
                    .flatMap(List::stream)
                    .flatMap(List::stream)
                    .flatMap(regression -> regression.terms().stream())
                    .forEach(term -> longestLags[term.variable()] = Math.max(longestLags[term.variable()], term.lag()));
            firstSlots = new int[indicators.length + 1];
            Arrays.setAll(firstSlots, v -> v == 0 ? 0 : firstSlots[v - 1] + longestLags[v - 1] + 1);
            steps = regressions.stream()
                    .map(series -> series.stream().map(this::steps).toList())
                    .toList();
        }

        int slots() {
            return firstSlots[indicators.length];
        }

        /** A variable's values take turns in its slots. The occasion may lie before the first. */
        private int slot(int variable, int occasion) {
            return firstSlots[variable] + Math.floorMod(occasion, longestLags[variable] + 1);
        }

        private List<Step> steps(List<Regression> regressions) {
            int[] lastUse = new int[indicators.length];
            for (int k = 0; k < regressions.size(); k++) {
                int own = regressions.get(k).variable();
                lastUse[own] = longestLags[own] == 0 ? k : lastUse[own];
                for (Equation.Term term : regressions.get(k).terms()) {
                    lastUse[term.variable()] =
                            term.lag() == longestLags[term.variable()] ? k : lastUse[term.variable()];
                }
            }
            return IntStream.range(0, regressions.size())
                    .mapToObj(k -> new Step(
                            regressions.get(k),
                            IntStream.range(0, lastUse.length)
                                    .filter(v -> lastUse[v] == k)
                                    .toArray()))
                    .toList();
        }

        private List<Step> stepsOn(int occasion) {
            Dataset data = datasets.get(0);
            List<List<Step>> series = steps.get(data.followsBreak(occasion) ? steps.size() - 1 : 0);
            return series.get(Math.min(data.position(occasion), series.size() - 1));
        }

        private boolean isObserved(int variable, int person, int occasion) {
            return indicators[variable] >= 0
                    && !Double.isNaN(datasets.get(0).response(person, occasion, indicators[variable]));
        }

        /** The response less its between-level part (equation 2.1). */
        private DrawVector withinPart(int variable, int person, int occasion) {
            int indicator = indicators[variable];
            DrawVector response = responsesDiffer
                    ? DrawVector.of(datasets.stream()
                            .mapToDouble(data -> data.response(person, occasion, indicator))
                            .toArray())
                    : DrawVector.of(datasets.get(0).response(person, occasion, indicator));
            return response.minus(values.value(model.variables().get(variable).between(), person, occasion));
        }
    }

    /** The filter before the first occasion. */
    DrawFilter(Shared shared, int person) {
        this.shared = shared;
        this.person = person;
        means = DrawVector.zeros(shared.slots());
        covariances = DrawVector.zeros(shared.slots(), shared.slots());
        maxVariances = new double[shared.indicators.length][shared.datasets.size()];
        minVariances = new double[shared.indicators.length][shared.datasets.size()];
        for (double[] least : minVariances) {
            Arrays.fill(least, Double.POSITIVE_INFINITY);
        }
    }

    /** A filter with the same state. Its {@link #isAccurate} covers only the occasions that it runs through itself. */
    DrawFilter copy() {
        DrawFilter copy = new DrawFilter(shared, person);
        System.arraycopy(means, 0, copy.means, 0, means.length);
        Arrays.setAll(copy.covariances, slot -> covariances[slot].clone());
        return copy;
    }

    /** Takes in the occasions from {@code from} up to {@code to}, and returns their predictions in order. */
    List<Prediction> run(int from, int to) {
        List<Prediction> predictions = new ArrayList<>();
        for (int t = from; t < to; t++) {
            for (Step step : shared.stepsOn(t)) {
                predictions.add(advance(step.regression, t));
                for (int v : step.expiring) {
                    forget(shared.slot(v, t - shared.longestLags[v]));
                }
            }
        }
        return predictions;
    }

    /** Whether no lagged variable's predicted variances have differed so widely that subtracting them is unsafe. */
    boolean isAccurate() {
        for (int v = 0; v < minVariances.length; v++) {
            for (int draw = 0; draw < minVariances[v].length; draw++) {
                if (!(maxVariances[v][draw] < MAXIMUM_VARIANCE_RATIO * minVariances[v][draw])) {
                    return false;
                }
            }
        }
        return true;
    }

    private Prediction advance(Regression regression, int occasion) {
        DrawVector mean = shared.values.value(regression.intercept(), person, occasion);
        DrawVector variance = shared.values.value(regression.residualVariance(), person, occasion);
        DrawVector[] coefficients = DrawVector.zeros(means.length);
        DrawVector[] withState = DrawVector.zeros(means.length);
        for (Equation.Term term : regression.terms()) {
            int slot = shared.slot(term.variable(), occasion - term.lag());
            DrawVector coefficient = shared.values.value(term.coefficient(), person, occasion);
            mean = mean.plusProduct(coefficient, means[slot]);
            if (!covariances[slot][slot].isZero()) {
                coefficients[slot] = coefficient;
                for (int j = 0; j < withState.length; j++) {
                    withState[j] = withState[j].plusProduct(coefficient, covariances[slot][j]);
                }
            }
        }
        for (int j = 0; j < withState.length; j++) {
            variance = variance.plusProduct(coefficients[j], withState[j]);
        }
        int v = regression.variable();
        if (shared.longestLags[v] > 0 && !variance.isZero()) {
            widen(minVariances[v], maxVariances[v], variance.toArray(shared.datasets.size()));
        }
        int slot = shared.slot(v, occasion);
        if (!shared.isObserved(v, person, occasion)) {
            means[slot] = mean;
            withState[slot] = variance;
            for (int j = 0; j < withState.length; j++) {
                setCovariance(slot, j, withState[j]);
            }
            return new Prediction(v, occasion, slot, false, coefficients, mean, variance, withState, DrawVector.ZERO);
        }
        means[slot] = shared.withinPart(v, person, occasion);
        DrawVector precision = variance.reciprocal();
        DrawVector scaledError = means[slot].minus(mean).times(precision);
        DrawVector[] gain = update(withState, precision, scaledError);
        return new Prediction(v, occasion, slot, true, coefficients, means[slot], precision, gain, scaledError);
    }

    /** Conditions the state on a response, and returns the gain. */
    private DrawVector[] update(DrawVector[] withState, DrawVector precision, DrawVector scaledError) {
        DrawVector[] gain = DrawVector.zeros(means.length);
        for (int j = 0; j < gain.length; j++) {
            if (!withState[j].isZero()) {
                gain[j] = withState[j].times(precision);
                means[j] = means[j].plusProduct(withState[j], scaledError);
                for (int k = 0; k <= j; k++) {
                    setCovariance(j, k, covariances[j][k].minusProduct(gain[j], withState[k]));
                }
            }
        }
        return gain;
    }

    private void forget(int slot) {
        for (int j = 0; j < means.length; j++) {
            setCovariance(slot, j, DrawVector.ZERO);
        }
    }

    private void setCovariance(int first, int second, DrawVector value) {
        covariances[first][second] = value;
        covariances[second][first] = value;
    }

    private static void widen(double[] least, double[] greatest, double[] variances) {
        for (int draw = 0; draw < variances.length; draw++) {
            least[draw] = Math.min(least[draw], variances[draw]);
            greatest[draw] = Math.max(greatest[draw], variances[draw]);
        }
    }
}
