package org.dsembench.samplers.compile.filter.step;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.filter.step.StateMoments.Moment;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.recursion.PersonStage;

/**
 * The filter's state at each step, kept for the reverse pass, and the adjoint of the current one. A step reads the row
 * that the region points at and writes the next.
 */
public final class Tape {
    private final Step.Form form;
    private final Region region;
    private final Graph graph;
    private final List<Moment> moments;
    private final List<Node> adjoints;

    public Tape(Dynamics dynamics, PersonStage stage, Step.Form form) {
        this.form = form;
        graph = dynamics.formulas().graph();
        region = graph.region();
        moments = new ArrayList<>();
        // Only the moments that can ever differ from zero are carried.
        for (int known = -1; known != moments.size(); ) {
            known = moments.size();
            for (int regime : dynamics.regimes()) {
                Set<Moment> reached = form.step(dynamics, regime, false, row(region))
                        .carried()
                        .keySet();
                reached.stream().filter(moment -> !moments.contains(moment)).forEach(moments::add);
            }
        }
        moments.sort(Comparator.comparing(moment -> !moment.isMean()));
        adjoints = moments.stream().map(moment -> stage.accumulator(0)).toList();
    }

    /** How the rows hold the state. */
    public Step.Form form() {
        return form;
    }

    /** The region that points at the current row. */
    public Region region() {
        return region;
    }

    /** The cells that have any moment. */
    public List<LaggedVariable> cells() {
        return moments.stream()
                .flatMap(moment -> moment.isMean() ? Stream.of(moment.row()) : Stream.of(moment.row(), moment.column()))
                .distinct()
                .toList();
    }

    public int rowSize() {
        return moments.size() * Lanes.WIDTH;
    }

    public List<Moment> moments() {
        return moments;
    }

    /** The slots of the current row, with the covariances read from another region's row. */
    public Map<Moment, Node> row(Region covariances) {
        Map<Moment, Node> row = new LinkedHashMap<>();
        moments.forEach(moment -> row.put(moment, (moment.isMean() ? region : covariances).at(offset(moment))));
        return row;
    }

    public Node slot(Moment moment, int row) {
        return region.at(row * rowSize() + offset(moment));
    }

    /** The accumulator for the adjoint of a slot of any row. */
    public Node adjoint(Node slot) {
        return adjoints.get(slot.offset() % rowSize() / Lanes.WIDTH);
    }

    /** What a step stores, by slot of the next row. */
    public Map<Node, Node> stores(Map<Moment, Node> carried, Predicate<Moment> which) {
        Map<Node, Node> stores = new LinkedHashMap<>();
        moments.stream()
                .filter(which)
                .forEach(moment -> stores.put(slot(moment, 1), carried.getOrDefault(moment, graph.zero())));
        return stores;
    }

    private int offset(Moment moment) {
        return moments.indexOf(moment) * Lanes.WIDTH;
    }
}
