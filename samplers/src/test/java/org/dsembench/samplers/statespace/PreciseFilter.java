package org.dsembench.samplers.statespace;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/**
 * The textbook covariance filter for one participant, with 100 digits, so that its cancellations do no harm. It takes
 * models without initial equations and correlations, whose variables are listed after their same-occasion parents.
 */
public final class PreciseFilter {
    private static final MathContext DIGITS = new MathContext(100);

    private record Cell(int variable, int occasion) {}

    private final List<Cell> cells = new ArrayList<>();
    private final Map<Cell, BigDecimal> means = new HashMap<>();
    private final Map<List<Cell>, BigDecimal> covariances = new HashMap<>();
    private final int watched;
    private double logLikelihood;

    /** Filters a series. The variables of the {@code watched} occasion stay in the state, which smooths them. */
    public PreciseFilter(Model model, Dataset data, Point point, int person, int watched) {
        this.watched = watched;
        Evaluator values = new Evaluator(model, data, point);
        for (int t = 0; t < Math.max(watched + 1, data.length(person)); t++) {
            int indicator = 0;
            for (int v = 0; v < model.variables().size(); v++) {
                Equation equation = model.variables().get(v).equation();
                Map<Cell, BigDecimal> slopes = new HashMap<>();
                for (Equation.Term term : equation.terms()) {
                    if (term.lag() <= data.position(t)) {
                        slopes.put(
                                new Cell(term.variable(), t - term.lag()),
                                new BigDecimal(values.value(term.coefficient(), person, t)));
                    }
                }
                Cell cell = new Cell(v, t);
                predict(
                        cell,
                        new BigDecimal(values.value(equation.intercept(), person, t)),
                        slopes,
                        new BigDecimal(values.value(equation.sd(), person, t)));
                double y = model.variables().get(v).observed() ? data.response(person, t, indicator++) : Double.NaN;
                if (!Double.isNaN(y)) {
                    double between = values.value(model.variables().get(v).between(), person, t);
                    update(cell, new BigDecimal(y).subtract(new BigDecimal(between)));
                }
            }
            int oldest = t + 1 - model.maximumLag();
            cells.removeIf(cell -> cell.occasion() < oldest && cell.occasion() != watched);
            covariances.keySet().removeIf(pair -> !cells.containsAll(pair));
        }
    }

    public double logLikelihood() {
        return logLikelihood;
    }

    /** A variable's mean on the watched occasion, given the whole series. */
    public double mean(int variable) {
        return mean(new Cell(variable, watched)).doubleValue();
    }

    public double variance(int variable) {
        Cell cell = new Cell(variable, watched);
        return covariance(cell, cell).doubleValue();
    }

    private void predict(Cell cell, BigDecimal intercept, Map<Cell, BigDecimal> slopes, BigDecimal sd) {
        means.put(cell, intercept);
        slopes.forEach((parent, slope) -> means.put(cell, mean(cell).add(slope.multiply(mean(parent)), DIGITS)));
        cells.add(cell);
        for (Cell other : cells) {
            BigDecimal sum = other.equals(cell) ? sd.pow(2) : BigDecimal.ZERO;
            for (Map.Entry<Cell, BigDecimal> slope : slopes.entrySet()) {
                sum = sum.add(slope.getValue().multiply(covariance(slope.getKey(), other)), DIGITS);
            }
            covariances.put(List.of(cell, other), sum);
            covariances.put(List.of(other, cell), sum);
        }
    }

    private void update(Cell cell, BigDecimal response) {
        BigDecimal variance = covariance(cell, cell);
        BigDecimal error = response.subtract(mean(cell));
        logLikelihood -= 0.5
                * (Math.log(2 * Math.PI * variance.doubleValue())
                        + error.pow(2).divide(variance, DIGITS).doubleValue());
        List<BigDecimal> before =
                cells.stream().map(other -> covariance(cell, other)).toList();
        for (int j = 0; j < cells.size(); j++) {
            BigDecimal gain = before.get(j).divide(variance, DIGITS);
            means.put(cells.get(j), mean(cells.get(j)).add(gain.multiply(error), DIGITS));
            for (int k = 0; k <= j; k++) {
                BigDecimal after = covariance(cells.get(j), cells.get(k))
                        .subtract(gain.multiply(before.get(k)), DIGITS)
                        .setScale(DIGITS.getPrecision(), RoundingMode.HALF_EVEN);
                covariances.put(List.of(cells.get(j), cells.get(k)), after);
                covariances.put(List.of(cells.get(k), cells.get(j)), after);
            }
        }
    }

    private BigDecimal mean(Cell cell) {
        return means.getOrDefault(cell, BigDecimal.ZERO);
    }

    private BigDecimal covariance(Cell first, Cell second) {
        return covariances.getOrDefault(List.of(first, second), BigDecimal.ZERO);
    }
}
