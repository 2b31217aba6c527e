package org.dsembench.samplers.statespace;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The within-level model at one point, in Theorem 1's form. It is written to be clear, not fast, and is safe to share
 * among threads.
 */
public final class StateSpace {
    private final Model model;
    private final Dataset data;
    private final Point point;
    private final Evaluator values;
    private final AugmentedForm form;
    private final int[] indicators;
    private final int[] slots;

    /** The means and variances of y₁ and η₁ given one participant's responses, which exclude the between part. */
    public static final class Moments {
        private final int from;
        private final double[][] means;
        private final double[][] variances;

        private Moments(int variables, int from, int to) {
            this.from = from;
            means = new double[variables][to - from];
            variances = new double[variables][to - from];
        }

        /** The first occasion that these moments cover. */
        public int from() {
            return from;
        }

        /** The occasion after the last that these moments cover. */
        public int to() {
            return from + means[0].length;
        }

        /** The mean of an element of {@link Model#variables()}. */
        public double mean(int variable, int occasion) {
            return means[variable][occasion - from];
        }

        public double variance(int variable, int occasion) {
            return variances[variable][occasion - from];
        }
    }

    /**
     * The point's states, if it has any, are not used.
     *
     * @throws IllegalArgumentException if same-occasion effects form a cycle
     */
    public StateSpace(Model model, Dataset data, Point point) {
        this.model = model;
        this.data = data;
        this.point = point;
        values = new Evaluator(model, data, point);
        form = new AugmentedForm(model, data, values);
        indicators = model.indicators();
        slots = form.slots();
    }

    /** The log density of a participant's responses, constants included; minus infinity where there is none. */
    public double logLikelihood(int person) {
        Series series = new Series(person);
        KalmanFilter filter = new KalmanFilter(form.dimension());
        for (int t = 0; t < data.length(person); t++) {
            filter = series.advance(filter, t);
        }
        return filter.logLikelihood();
    }

    /**
     * Gives each participant's one-step errors, up to their last response. The function serves one thread.
     *
     * @param count the number of indicators, from the first on, whose errors are wanted. They are predicted from the past
     *     and from the other indicators' responses on the same occasion.
     */
    public IntFunction<OneStepErrors> errors(int count) {
        Evaluator remembering = values.remembering();
        return person -> errors(new Series(person, remembering), count);
    }

    private OneStepErrors errors(Series series, int count) {
        int person = series.person;
        OneStepErrors errors = OneStepErrors.missing(indicators.length, data.length(person));
        KalmanFilter filter = new KalmanFilter(form.dimension());
        for (int t = 0; t < data.length(person); t++) {
            StateEquation transition = series.transitions.apply(t);
            double[] responses = series.withinParts(t);
            filter = new KalmanFilter(filter, transition);
            for (int u = count; u < indicators.length; u++) {
                int row = slots[indicators[u]];
                if (!Double.isNaN(responses[row])) {
                    errors.standardised()[u][t] = filter.observe(row, responses[row]);
                }
            }
            for (int u = 0; u < count; u++) {
                int row = slots[indicators[u]];
                double mean = filter.mean(row);
                double sd = filter.sd(row);
                errors.predictions()[u][t] = mean / sd;
                errors.standardised()[u][t] = (responses[row] - mean) / sd;
            }
            for (int u = 0; u < count; u++) {
                int row = slots[indicators[u]];
                if (!Double.isNaN(responses[row])) {
                    errors.sequential()[u][t] = filter.observe(row, responses[row]);
                }
            }
            filter.reduce(transition);
        }
        return errors;
    }

    /** The moments on every occasion of the grid, those after the last response included. */
    public Moments smooth(int person) {
        return smoothInParts(person, data.occasions()).next();
    }

    /**
     * The same moments in parts of up to {@code length} occasions, from the last part to the first. This filters the
     * series twice, and between parts it holds only the filter at the start of each.
     */
    public Iterator<Moments> smoothInParts(int person, int length) {
        return new Parts(new Series(person), length);
    }

    /** The point with one draw of all y₁ and η₁ given the responses, by forward filtering and backward sampling. */
    public Point drawStates(UniformRandomProvider random) {
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        int occasions = data.occasions();
        double[][] states = new double[slots.length][data.participants() * occasions];
        for (int person = 0; person < data.participants(); person++) {
            KalmanFilter[] filters = new Series(person).filter(new KalmanFilter(form.dimension()), 0, occasions);
            double[] sources = {};
            for (int t = occasions - 1; t >= 0; t--) {
                double[] rows = Smoother.draw(filters[t], sources, normal::sample);
                for (int v = 0; v < slots.length; v++) {
                    states[v][person * occasions + t] = rows[slots[v]];
                }
                sources = Arrays.copyOfRange(rows, form.dimension(), rows.length);
            }
        }
        return point.withStates(states);
    }

    /** The largest modulus of an eigenvalue of the participant's T, on any occasion. Below 1 a series is stable. */
    public double spectralRadius(int person) {
        return form.settledTransitions(person)
                .mapToDouble(transition -> spectralRadius(transition.matrix()))
                .max()
                .orElseThrow();
    }

    private static double spectralRadius(DMatrixRMaj matrix) {
        // States that nothing depends on add only zero eigenvalues, and those are the ill-conditioned ones.
        int[] used = IntStream.range(0, matrix.numCols)
                .filter(c -> IntStream.range(0, matrix.numRows).anyMatch(r -> matrix.get(r, c) != 0))
                .toArray();
        if (used.length < matrix.numCols) {
            return used.length == 0
                    ? 0
                    : spectralRadius(CommonOps_DDRM.extract(matrix, used, used.length, used, used.length, null));
        }
        var eigen = DecompositionFactory_DDRM.eig(used.length, false, false);
        if (!Arrays.stream(matrix.data).allMatch(Double::isFinite) || !eigen.decompose(matrix.copy())) {
            return Double.NaN;
        }
        return IntStream.range(0, used.length)
                .mapToDouble(k -> eigen.getEigenvalue(k).getMagnitude())
                .max()
                .orElseThrow();
    }

    /** One participant's transitions and responses. */
    private final class Series {
        private final int person;
        private final Evaluator remembering;
        private final IntFunction<StateEquation> transitions;
        private final double[] responses = new double[form.dimension()];

        Series(int person) {
            this(person, values.remembering());
        }

        Series(int person, Evaluator remembering) {
            model.requireNormalResponses("the readable filter");
            this.person = person;
            transitions = form.transitions(person, remembering);
            this.remembering = remembering;
            Arrays.fill(responses, Double.NaN);
        }

        KalmanFilter advance(KalmanFilter filter, int occasion) {
            return filter.advance(transitions.apply(occasion), withinParts(occasion));
        }

        /** An occasion's y₁ = y − y₂ − y₃ (equation 2.1), by element of the state. NaN stands only for a missing response. */
        double[] withinParts(int occasion) {
            for (int u = 0; u < indicators.length; u++) {
                double between =
                        remembering.value(model.variables().get(indicators[u]).between(), person, occasion);
                responses[slots[indicators[u]]] = data.response(person, occasion, u)
                        - (Double.isNaN(between) ? Double.POSITIVE_INFINITY : between);
            }
            return responses;
        }

        /** The filter after each occasion from {@code from} up to {@code to}, given the one before them. */
        KalmanFilter[] filter(KalmanFilter before, int from, int to) {
            KalmanFilter[] filters = new KalmanFilter[to - from];
            for (int k = 0; k < filters.length; k++) {
                filters[k] = advance(k == 0 ? before : filters[k - 1], from + k);
            }
            return filters;
        }
    }

    private final class Parts implements Iterator<Moments> {
        private final Series series;
        private final int length;

        /** The filter before each part that is still to come. */
        private final Deque<KalmanFilter> starts = new ArrayDeque<>();

        private @Nullable Smoother smoother;

        Parts(Series series, int length) {
            this.series = series;
            this.length = length;
            starts.add(new KalmanFilter(form.dimension()));
            for (int to = length; to < data.occasions(); to += length) {
                starts.add(series.filter(starts.getLast(), to - length, to)[length - 1]);
            }
        }

        @Override
        public boolean hasNext() {
            return !starts.isEmpty();
        }

        @Override
        public Moments next() {
            KalmanFilter before = starts.removeLast();
            int from = starts.size() * length;
            Moments moments = new Moments(slots.length, from, Math.min(from + length, data.occasions()));
            KalmanFilter[] filters = series.filter(before, from, moments.to());
            Smoother current = smoother == null ? Smoother.atEnd(filters[filters.length - 1]) : smoother;
            for (int k = filters.length - 1; k >= 0; k--) {
                for (int v = 0; v < slots.length; v++) {
                    moments.means[v][k] = current.mean(filters[k], slots[v]);
                    moments.variances[v][k] = current.variance(filters[k], slots[v]);
                }
                current = current.back(filters[k]);
            }
            smoother = current;
            return moments;
        }
    }
}
