package org.dsembench.harness.catalog.stan.export;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Correlation;
import org.dsembench.samplers.model.Equation;
import org.dsembench.samplers.model.Model;

/** A model's equations at every position of a series, as both the Kalman and the joint Stan program need them. */
record SeriesEquations(Model model) {
    /** The positions in a series, from the first occasion to the one after which the equations stay the same. */
    IntStream positions() {
        return IntStream.rangeClosed(0, model.maximumLag());
    }

    /** Each equation that a variable has at some position. */
    Stream<Equation> of(int variable) {
        return positions().mapToObj(model.variables().get(variable)::at);
    }

    /** The correlations at a position, of variables that both have a residual there. */
    List<Correlation> correlationsAt(int position) {
        return model.correlationsAt(position).stream()
                .filter(c -> IntStream.of(c.first(), c.second())
                        .noneMatch(v -> model.variables().get(v).at(position).isExact()))
                .toList();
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
