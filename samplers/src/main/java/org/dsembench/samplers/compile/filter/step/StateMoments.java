package org.dsembench.samplers.compile.filter.step;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.jspecify.annotations.Nullable;

/** The symbolic mean and covariance of the cells whose values are not known. A moment that is not stored is zero. */
public final class StateMoments {
    /** The mean of {@code row} if {@code column} is null, or else a covariance. */
    public record Moment(LaggedVariable row, @Nullable LaggedVariable column) {
        static final Comparator<LaggedVariable> ORDER =
                Comparator.comparingInt(LaggedVariable::lag).thenComparingInt(LaggedVariable::variable);

        public static Moment between(LaggedVariable a, LaggedVariable b) {
            return ORDER.compare(a, b) <= 0 ? new Moment(a, b) : new Moment(b, a);
        }

        public boolean isMean() {
            return column == null;
        }

        Moment earlier() {
            return new Moment(row.earlier(1), column == null ? null : column.earlier(1));
        }
    }

    private final Graph graph;
    private final Set<LaggedVariable> cells = new LinkedHashSet<>();
    private final Map<Moment, Node> moments;

    public StateMoments(Graph graph, Map<Moment, Node> moments) {
        this.graph = graph;
        this.moments = new LinkedHashMap<>(moments);
        for (Moment moment : moments.keySet()) {
            cells.add(moment.row());
            if (moment.column() != null) {
                cells.add(moment.column());
            }
        }
    }

    Set<LaggedVariable> cells() {
        return cells;
    }

    public Node mean(LaggedVariable cell) {
        return moments.getOrDefault(new Moment(cell, null), graph.zero());
    }

    public Node covariance(LaggedVariable a, LaggedVariable b) {
        return moments.getOrDefault(Moment.between(a, b), graph.zero());
    }

    /** The prediction step for one variable, whose mean is an affine form of cells already here. */
    public void add(LaggedVariable cell, Affine<Node> mean, Node variance) {
        Affine<Node> slopes = mean.withConstant(graph.zero());
        for (LaggedVariable other : cells) {
            moments.put(Moment.between(cell, other), slopes.value(parent -> covariance(parent, other)));
        }
        moments.put(Moment.between(cell, cell), mean.withConstant(variance).value(parent -> covariance(parent, cell)));
        moments.put(new Moment(cell, null), mean.value(this::mean));
        cells.add(cell);
    }

    /**
     * The update step for evidence on one cell. With c its covariances with all cells, the means gain c · scale ·
     * innovation, and the covariances lose c c' · shrink.
     *
     * @param shares the cells whose covariances all keep a known share of their value. They are multiplied by it, since
     *     the subtraction would cancel where the evidence is much more precise than the prediction. Of two such cells,
     *     {@code cell}'s share holds.
     */
    void update(LaggedVariable cell, Node scale, Node innovation, Node shrink, Map<LaggedVariable, Node> shares) {
        List<LaggedVariable> all = List.copyOf(cells);
        List<Node> c = all.stream().map(other -> covariance(cell, other)).toList();
        for (int j = 0; j < all.size(); j++) {
            LaggedVariable row = all.get(j);
            setMean(row, mean(row).plus(c.get(j).times(scale).times(innovation)));
            for (int k = j; k < all.size(); k++) {
                LaggedVariable column = all.get(k);
                Node share = shares.get(column.equals(cell) || !shares.containsKey(row) ? column : row);
                Node before = covariance(row, column);
                moments.put(
                        Moment.between(row, column),
                        share != null
                                ? before.times(share)
                                : before.minus(c.get(j).times(shrink).times(c.get(k))));
            }
        }
    }

    /** Replaces a mean by another formula with the same value. */
    void setMean(LaggedVariable cell, Node mean) {
        moments.put(new Moment(cell, null), mean);
    }

    void forget(LaggedVariable cell) {
        cells.remove(cell);
        moments.keySet().removeIf(moment -> moment.row().equals(cell) || cell.equals(moment.column()));
    }

    /** The moments that are not zero, as the next occasion sees them, for the cells that it needs. */
    Map<Moment, Node> carry(Predicate<LaggedVariable> needed) {
        Map<Moment, Node> next = new LinkedHashMap<>();
        moments.forEach((moment, value) -> {
            Moment later = moment.earlier();
            if (!value.is(0) && needed.test(later.row()) && (later.column() == null || needed.test(later.column()))) {
                next.put(later, value);
            }
        });
        return next;
    }
}
