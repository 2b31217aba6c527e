package org.dsembench.samplers.statespace;

import static org.dsembench.samplers.statespace.Matrices.product;
import static org.dsembench.samplers.statespace.Matrices.sum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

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
        private final double[][] means;
        private final double[][] variances;

        Moments(double[][] means, double[][] variances) {
            this.means = means;
            this.variances = variances;
        }

        /** The mean of an element of {@link Model#variables()}. */
        public double mean(int variable, int occasion) {
            return means[variable][occasion];
        }

        public double variance(int variable, int occasion) {
            return variances[variable][occasion];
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
        KalmanFilter filter = newFilter();
        List<StateEquation> transitions = form.transitions(person);
        for (int t = 0; t < data.length(person); t++) {
            filter.advance(transitions.get(t), responses(person, t));
        }
        return filter.logLikelihood();
    }

    /** The moments on every occasion of the grid, those after the last response included. */
    public Moments smooth(int person) {
        KalmanFilter filter = newFilter();
        List<KalmanFilter.Step> steps = new ArrayList<>();
        for (StateEquation transition : form.transitions(person)) {
            steps.add(filter.advance(transition, responses(person, steps.size())));
        }
        return Smoother.smooth(steps, slots);
    }

    /** The point with one draw of all y₁ and η₁ given the responses, by the method of Durbin and Koopman (2002). */
    public Point drawStates(UniformRandomProvider random) {
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        int occasions = data.occasions();
        double[][] states = new double[slots.length][data.participants() * occasions];
        for (int person = 0; person < data.participants(); person++) {
            // Simulate a path without intercepts, and add the smoothed mean of the responses less that path.
            KalmanFilter filter = newFilter();
            List<KalmanFilter.Step> steps = new ArrayList<>();
            DMatrixRMaj path = new DMatrixRMaj(form.dimension(), 1);
            for (StateEquation transition : form.transitions(person)) {
                DMatrixRMaj shocks =
                        new DMatrixRMaj(normal.samples(slots.length).toArray());
                path = sum(product(transition.matrix(), path), product(transition.noise(), shocks));
                double[] rest = responses(person, steps.size());
                for (int u = 0; u < rest.length; u++) {
                    rest[u] -= path.get(slots[indicators[u]]);
                }
                for (int v = 0; v < slots.length; v++) {
                    states[v][person * occasions + steps.size()] = path.get(slots[v]);
                }
                steps.add(filter.advance(transition, rest));
            }
            Moments correction = Smoother.smooth(steps, slots);
            for (int v = 0; v < slots.length; v++) {
                for (int t = 0; t < occasions; t++) {
                    states[v][person * occasions + t] += correction.mean(v, t);
                }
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
            return used.length == 0 ? 0 : spectralRadius(Matrices.select(matrix, used, used));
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

    private KalmanFilter newFilter() {
        return new KalmanFilter(
                form.dimension(), Arrays.stream(indicators).map(v -> slots[v]).toArray());
    }

    /** y₁ = y − y₂ − y₃ (equation 2.1). NaN stands only for a missing response. */
    private double[] responses(int person, int occasion) {
        model.requireNormalResponses("the readable filter");
        double[] responses = new double[indicators.length];
        for (int u = 0; u < responses.length; u++) {
            double between = values.value(model.variables().get(indicators[u]).between(), person, occasion);
            responses[u] =
                    data.response(person, occasion, u) - (Double.isNaN(between) ? Double.POSITIVE_INFINITY : between);
        }
        return responses;
    }
}
