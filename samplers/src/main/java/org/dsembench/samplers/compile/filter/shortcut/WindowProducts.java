package org.dsembench.samplers.compile.filter.shortcut;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.model.Dataset;

/**
 * The deviance of the complete occasions that follow complete ones, in a model without latent variables. Each residual is
 * then a fixed combination of the responses and covariates in a window, so their cross-products replace the loop.
 */
public final class WindowProducts {
    private final Dynamics dynamics;
    private final PanelData panel;
    private final Map<Integer, Residuals> byRegime;

    /** For each factor of a regime, the weights of the slots and of the constant one in its residual. */
    private record Residuals(List<Node> slots, List<List<Node>> weights, List<Node> variances) {}

    private record Entry(int regime, int row, int column) {}

    private WindowProducts(Dynamics dynamics, Map<Integer, Residuals> byRegime) {
        this.dynamics = dynamics;
        this.byRegime = byRegime;
        panel = dynamics.formulas().panel();
    }

    /**
     * Builds the shortcut. It is empty if the model has a latent variable, or a coefficient or a variance that changes
     * with time.
     */
    public static Optional<WindowProducts> of(Dynamics dynamics) {
        Formulas formulas = dynamics.formulas();
        if (dynamics.variables().stream().anyMatch(variable -> formulas.indicator(variable) < 0)) {
            return Optional.empty();
        }
        Map<Integer, Residuals> byRegime = new LinkedHashMap<>();
        for (int regime : dynamics.regimes()) {
            List<Factor> factors = dynamics.factors(regime, 0);
            List<Node> residuals = factors.stream()
                    .map(factor -> factor.residual()
                            .value(cell -> formulas.panel().response(formulas.indicator(cell.variable()), -cell.lag())))
                    .toList();
            // The lagged responses come first, because they enter every residual and the first columns of R are short.
            List<Node> slots = Graph.slots(residuals).stream()
                    .filter(slot -> slot.isSlotOf(formulas.panel().series()))
                    .sorted(Comparator.comparingInt(Node::offset))
                    .toList();
            List<List<Node>> weights = residuals.stream()
                    .map(residual -> LinearForm.of(residual, slots))
                    .toList();
            List<Node> variances = factors.stream().map(Factor::variance).toList();
            if (!Stream.concat(weights.stream().flatMap(List::stream), variances.stream())
                    .allMatch(formulas::isTimeInvariant)) {
                return Optional.empty();
            }
            byRegime.put(regime, new Residuals(slots, weights, variances));
        }
        return Optional.of(new WindowProducts(dynamics, byRegime));
    }

    /** The occasions of a participant that the cross-products cover, so that the filter must not count them. */
    public BitSet covered(int person) {
        Dataset data = panel.data();
        int lags = dynamics.maximumLag();
        BitSet covered = new BitSet();
        for (int t = 0, complete = 0; t < data.length(person); t++) {
            complete = data.responsesAt(person, t) == data.indicators() ? complete + 1 : 0;
            covered.set(t, complete > Math.min(lags, data.position(t)));
        }
        return covered;
    }

    /** The covered occasions' part of −2 log L, without the terms log 2π. */
    public Node deviance() {
        Graph graph = dynamics.formulas().graph();
        Node deviance = graph.zero();
        for (Map.Entry<Integer, Residuals> entry : byRegime.entrySet()) {
            int regime = entry.getKey();
            Residuals residuals = entry.getValue();
            int size = residuals.slots().size() + 1;
            TriangularRows[] sums = new TriangularRows[panel.data().participants()];
            Arrays.setAll(sums, person -> sum(person, regime, residuals.slots()));
            Node count = panel.personColumn(new Entry(regime, size, size), person -> sums[person].count());
            for (int factor = 0; factor < residuals.variances().size(); factor++) {
                List<Node> weights = residuals.weights().get(factor);
                Node squares = graph.sum(
                        size,
                        row -> graph.sum(
                                        size,
                                        column -> column < row
                                                        || weights.get(column).is(0)
                                                ? graph.zero()
                                                : weights.get(column)
                                                        .times(panel.personColumn(
                                                                new Entry(regime, row, column),
                                                                person -> sums[person].get(row, column))))
                                .square());
                Node variance = residuals.variances().get(factor);
                deviance = deviance.plus(squares.over(variance)).plus(count.times(variance.log()));
            }
        }
        return deviance;
    }

    private TriangularRows sum(int person, int regime, List<Node> slots) {
        PanelData.Cells[] columns = slots.stream().map(panel::contents).toArray(PanelData.Cells[]::new);
        TriangularRows sums = new TriangularRows(columns.length + 1);
        double[] row = new double[columns.length + 1];
        BitSet covered = covered(person);
        for (int t = covered.nextSetBit(0); t >= 0; t = covered.nextSetBit(t + 1)) {
            if (dynamics.regimeOn(t) == regime) {
                for (int k = 0; k < columns.length; k++) {
                    row[k] = columns[k].at(person, t);
                }
                row[columns.length] = 1;
                sums.add(row);
            }
        }
        return sums;
    }
}
