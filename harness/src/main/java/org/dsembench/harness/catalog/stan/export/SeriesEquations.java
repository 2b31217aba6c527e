package org.dsembench.harness.catalog.stan.export;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Model;

/**
 * A model's equations at every position of a series, as both the Kalman and the joint Stan program need them. If other
 * equations hold after a break than at the start, their positions are numbered on from those of the first series.
 *
 * @param restart the model after a break, if the program has separate equations for that
 */
record SeriesEquations(Model model, Optional<Model> restart) {
    SeriesEquations(Model model, boolean withBreaks) {
        this(model, withBreaks && model.restartsDifferently() ? Optional.of(model.afterBreak()) : Optional.empty());
    }

    /** The position from which the equations stay the same. */
    int lastPosition() {
        return model.maximumLag() + restart.map(Model::maximumLag).orElse(0);
    }

    IntStream positions() {
        return IntStream.rangeClosed(0, lastPosition());
    }

    /** The position of an occasion, as the program's data give it. */
    int position(Dataset data, int occasion) {
        int steps = data.position(occasion);
        if (restart.isEmpty()) {
            return steps;
        } else if (data.followsBreak(occasion)) {
            return model.maximumLag() + steps;
        }
        return steps < model.maximumLag() ? steps : steps - model.maximumLag() + lastPosition();
    }

    Equation at(int variable, int position) {
        return modelAt(position).variables().get(variable).at(steps(position));
    }

    int[] orderAt(int position) {
        return modelAt(position).orderAt(steps(position));
    }

    /** Each equation that a variable has at some position. */
    Stream<Equation> of(int variable) {
        return positions().mapToObj(position -> at(variable, position));
    }

    /** The correlations at a position, of variables that both have a residual there. */
    List<Correlation> correlationsAt(int position) {
        return modelAt(position).correlationsAt(steps(position)).stream()
                .filter(c -> IntStream.of(c.first(), c.second())
                        .noneMatch(v -> at(v, position).isExact()))
                .toList();
    }

    private Model modelAt(int position) {
        return position < model.maximumLag() ? model : restart.orElse(model);
    }

    private int steps(int position) {
        return position < model.maximumLag() || restart.isEmpty() ? position : position - model.maximumLag();
    }

    /** The indicators that nothing depends on and that have an independent error, so that a missing one just drops out. */
    Set<Integer> leaves() {
        Set<Integer> leaves = Arrays.stream(model.indicators()).boxed().collect(Collectors.toCollection(TreeSet::new));
        for (int v = 0; v < model.variables().size(); v++) {
            of(v).flatMap(equation -> equation.terms().stream()).forEach(term -> leaves.remove(term.variable()));
        }
        model.correlations().forEach(c -> leaves.removeAll(List.of(c.first(), c.second())));
        return leaves;
    }

    /** The column of an indicator in the data, from 1. */
    int column(int variable) {
        return Arrays.binarySearch(model.indicators(), variable) + 1;
    }
}
