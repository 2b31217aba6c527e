package org.dsembench.samplers.statespace;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;

/**
 * One participant's whole series as one multivariate normal, straight from equation 2.4: stacked over time, the
 * variables x solve A x = b + e. It shares no code with the filter, and not even a matrix library.
 */
public final class BruteForce {
    private final Model model;
    private final int count;
    private final double logLikelihood;
    private final RealVector mean;
    private final RealMatrix covariance;

    public BruteForce(Model model, Dataset data, Point point, int person) {
        this.model = model;
        count = model.variables().size();
        int size = count * data.occasions();
        Evaluator values = new Evaluator(model, data, point);
        RealMatrix a = MatrixUtils.createRealIdentityMatrix(size);
        RealVector b = new ArrayRealVector(size);
        RealMatrix residuals = MatrixUtils.createRealMatrix(size, size);
        List<Integer> seen = new ArrayList<>();
        List<Double> responses = new ArrayList<>();
        for (int t = 0; t < data.occasions(); t++) {
            int position = data.position(t);
            boolean restarts = position < t && position < model.maximumLag() && model.restartsDifferently();
            double[] sds = new double[count];
            int indicator = 0;
            for (int v = 0; v < count; v++) {
                Variable variable = model.variables().get(v);
                Equation equation = restarts
                        ? variable.restart().get().get(position)
                        : isInitial(v, position) ? variable.initial() : variable.equation();
                b.setEntry(at(v, t), values.value(equation.intercept(), person, t));
                for (Equation.Term term : equation.terms()) {
                    if (term.lag() <= position) {
                        double coefficient = values.value(term.coefficient(), person, t);
                        a.addToEntry(at(v, t), at(term.variable(), t - term.lag()), -coefficient);
                    }
                }
                sds[v] = values.value(equation.sd(), person, t);
                residuals.setEntry(at(v, t), at(v, t), sds[v] * sds[v]);
                double y = variable.observed() ? data.response(person, t, indicator++) : Double.NaN;
                if (!Double.isNaN(y)) {
                    seen.add(at(v, t));
                    responses.add(y - values.value(variable.between(), person, t));
                }
            }
            for (Correlation c : model.correlations()) {
                if (!restarts
                        && isInitial(c.first(), position) == c.initial()
                        && isInitial(c.second(), position) == c.initial()) {
                    double value = values.value(c.value(), person, t) * sds[c.first()] * sds[c.second()];
                    residuals.setEntry(at(c.first(), t), at(c.second(), t), value);
                    residuals.setEntry(at(c.second(), t), at(c.first(), t), value);
                }
            }
        }
        RealMatrix inverse = new LUDecomposition(a).getSolver().getInverse();
        RealVector priorMean = inverse.operate(b);
        RealMatrix prior = inverse.multiply(residuals).multiply(inverse.transpose());
        if (seen.isEmpty()) {
            logLikelihood = 0;
            mean = priorMean;
            covariance = prior;
            return;
        }
        int[] rows = seen.stream().mapToInt(row -> row).toArray();
        RealVector deviation = new ArrayRealVector(rows.length);
        for (int k = 0; k < rows.length; k++) {
            deviation.setEntry(k, responses.get(k) - priorMean.getEntry(rows[k]));
        }
        CholeskyDecomposition root = new CholeskyDecomposition(prior.getSubMatrix(rows, rows), 1, 0);
        RealMatrix cross = prior.getSubMatrix(rows, IntStream.range(0, size).toArray());
        RealVector weights = root.getSolver().solve(deviation);
        double logRoot = IntStream.range(0, rows.length)
                .mapToDouble(k -> Math.log(root.getL().getEntry(k, k)))
                .sum();
        logLikelihood = -0.5 * (rows.length * Math.log(2 * Math.PI) + deviation.dotProduct(weights)) - logRoot;
        mean = priorMean.add(cross.preMultiply(weights));
        covariance = prior.subtract(cross.transpose().multiply(root.getSolver().solve(cross)));
    }

    /** The log density of the participant's responses, constants included. */
    public double logLikelihood() {
        return logLikelihood;
    }

    /** The mean of an element of y₁ or η₁ given the responses. */
    public double mean(int variable, int occasion) {
        return mean.getEntry(at(variable, occasion));
    }

    /** The covariance of two such elements given the responses. */
    public double covariance(int variable, int occasion, int otherVariable, int otherOccasion) {
        return covariance.getEntry(at(variable, occasion), at(otherVariable, otherOccasion));
    }

    private boolean isInitial(int v, int position) {
        Variable variable = model.variables().get(v);
        return variable.initial() != null
                && variable.equation().terms().stream().anyMatch(term -> term.lag() > position);
    }

    private int at(int variable, int occasion) {
        return occasion * count + variable;
    }
}
