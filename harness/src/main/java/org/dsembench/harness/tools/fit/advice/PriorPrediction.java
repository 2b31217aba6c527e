package org.dsembench.harness.tools.fit.advice;

import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Priors;
import org.dsembench.samplers.model.Variable;

/**
 * Roughly what one set of parameters predicts for a person without deviations: each variable's long-run mean, and the
 * SD of what its own past leaves unexplained.
 */
final class PriorPrediction {
    /** Larger autoregressions count as this one, so that a long-run mean is finite. */
    private static final double MAX_AUTOREGRESSION = 0.9;

    private final Model model;
    private final Evaluator values;
    private final double[] means;
    private final double[] sds;

    /** Makes predictions, each for the covariates of a random person on two random occasions. */
    static final class Source {
        /** A prior allows a value whose log density is at most this much below that of one of its draws. */
        private static final double ALLOWED_LOG_DENSITY_DROP = 2;

        private final Model model;
        private final Dataset data;
        private final UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
        private final ZigguratSampler normal = ZigguratSampler.NormalizedGaussian.of(random);

        Source(Model model, Dataset data) {
            this.model = model;
            this.data = data;
        }

        /** A prediction from a draw of the priors. What depends on an improper prior is NaN. */
        PriorPrediction fromPriors() {
            boolean shrink = random.nextBoolean();
            return at(model.parameters().stream()
                    .mapToDouble(parameter -> draw(parameter.prior(), shrink && random.nextBoolean()))
                    .toArray());
        }

        PriorPrediction at(double[] parameters) {
            Point point = Point.filled(model, 1, 2, Double.NaN);
            System.arraycopy(parameters, 0, point.parameters(), 0, parameters.length);
            for (double[] deviate : point.deviates(Level.PERSON)) {
                deviate[0] = 0;
            }
            for (double[] deviates : point.deviates(Level.TIME)) {
                Arrays.setAll(deviates, t -> normal.sample());
            }
            int person = random.nextInt(data.participants());
            int[] occasions =
                    random.ints(2, 0, Math.max(1, data.length(person))).toArray();
            double[][] covariates = new double[data.covariates()][2];
            for (int c = 0; c < covariates.length; c++) {
                for (int t = 0; t < 2; t++) {
                    covariates[c][t] = data.covariate(person, occasions[t], c);
                }
            }
            Dataset twoOccasions = new Dataset(1, 2, new double[1][2], covariates, new BitSet());
            return new PriorPrediction(model, new Evaluator(model, twoOccasions, point));
        }

        /**
         * @param nearZero whether to take a value near zero if the prior allows that. A diffuse prior on an SD or a
         *     loading seldom draws a small value, and yet does not pull the estimate away from one.
         */
        private double draw(Prior prior, boolean nearZero) {
            double value;
            try {
                value = prior.isProper() ? Priors.draw(prior, random) : Double.NaN;
            } catch (IllegalArgumentException truncatedToAFarTail) {
                return Double.NaN;
            }
            double small = 1e-9 * value;
            boolean allowed = prior instanceof Prior.Gamma
                    ? PriorConflict.isDiffuseGamma(prior)
                    : small > prior.lower()
                            && small < prior.upper()
                            && prior.logDensity(small) > prior.logDensity(value) - ALLOWED_LOG_DENSITY_DROP;
            return nearZero && allowed ? small : value;
        }
    }

    private PriorPrediction(Model model, Evaluator values) {
        this.model = model;
        this.values = values;
        int[] order = model.orderAt(model.maximumLag());
        means = new double[order.length];
        sds = new double[order.length];
        // The second pass adds the lagged effects of the variables that come later in the order.
        for (int pass = 0; pass < 2; pass++) {
            for (int v : order) {
                predict(v, model.variables().get(v).equation());
            }
        }
        for (int v : order) {
            Variable variable = model.variables().get(v);
            means[v] += value(variable.between());
            sds[v] = Math.hypot(sds[v], sdOverTime(variable.between()));
        }
    }

    double mean(int variable) {
        return means[variable];
    }

    double sd(int variable) {
        return sds[variable];
    }

    double value(Expression formula) {
        return values.value(formula, 0, 0);
    }

    private void predict(int variable, Equation equation) {
        double mean = value(equation.intercept());
        double sd = Math.hypot(value(equation.sd()), sdOverTime(equation.intercept()));
        double autoregression = 0;
        for (Equation.Term term : equation.terms()) {
            double coefficient = value(term.coefficient());
            if (term.variable() == variable) {
                autoregression += Double.isNaN(coefficient) ? MAX_AUTOREGRESSION : coefficient;
            } else {
                mean += means[term.variable()] == 0 ? 0 : coefficient * means[term.variable()];
                sd = Math.hypot(sd, coefficient * sds[term.variable()]);
            }
        }
        means[variable] = mean / (1 - Math.min(autoregression, MAX_AUTOREGRESSION));
        sds[variable] = sd;
    }

    /** An estimate, from two occasions, of the SD that covariates and timepoint effects give a formula. */
    private double sdOverTime(Expression formula) {
        return model.variesWithTime(formula) ? (values.value(formula, 0, 1) - value(formula)) / Math.sqrt(2) : 0;
    }
}
