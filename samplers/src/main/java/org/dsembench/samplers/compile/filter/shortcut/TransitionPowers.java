package org.dsembench.samplers.compile.filter.shortcut;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.filter.step.IdleLanes;
import org.dsembench.samplers.compile.filter.step.StepKernels;
import org.dsembench.samplers.compile.filter.step.StepPrograms.Outcome;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.dsembench.samplers.compile.recursion.Recursion.Block;

/** A table of the {@link MultiStepTransition}s over 0, 1, 2, … empty occasions, as far as each group's longest gap. */
final class TransitionPowers {
    final WorkRows rows;

    private final MultiStepTransition oneStep;
    private final PersonStage stage;

    /** The entries that are non-zero in some power. Each has a column in the table. */
    private final List<Integer> nonZeroEntries;

    private final StepKernels first;
    private final StepKernels next;

    /** For each group, the highest power that any of its lanes needs. */
    private final int[] longest;

    private final IdleLanes idle;

    /** Compiles the table's kernels, given the highest power that each lane needs. */
    TransitionPowers(MultiStepTransition oneStep, PersonStage stage, int[] longestByLane) {
        longest = IntStream.range(0, longestByLane.length / Lanes.WIDTH)
                .map(group -> Arrays.stream(longestByLane, group * Lanes.WIDTH, (group + 1) * Lanes.WIDTH)
                        .max()
                        .orElseThrow())
                .toArray();
        idle = new IdleLanes(longest.length, this::longest, lane -> row -> row > longestByLane[lane]);
        this.oneStep = oneStep;
        this.stage = stage;
        Graph graph = stage.sum().graph();
        nonZeroEntries = reachable(oneStep, graph);
        rows = new WorkRows(graph, nonZeroEntries.size());
        first = kernelsThatStore(oneStep);
        next = kernelsThatStore(power().after(oneStep));
    }

    /** The transition in the row that the table points at. */
    MultiStepTransition power() {
        return powerIn(rows);
    }

    /** The transition in a copy of one of the table's rows. */
    MultiStepTransition powerIn(WorkRows copy) {
        return oneStep.with(entry -> {
            int column = Collections.binarySearch(nonZeroEntries, entry);
            return column < 0 ? stage.sum().graph().zero() : copy.slot(0, column);
        });
    }

    /** The highest power that a group needs. */
    int longest(int group) {
        return longest[group];
    }

    int columns() {
        return nonZeroEntries.size();
    }

    Stream<Kernel> kernels() {
        return Stream.concat(first.kernels(), next.kernels());
    }

    private StepKernels kernelsThatStore(MultiStepTransition transition) {
        Map<Node, Node> stores = new LinkedHashMap<>();
        for (int column = 0; column < nonZeroEntries.size(); column++) {
            stores.put(rows.slot(1, column), transition.entries().get(nonZeroEntries.get(column)));
        }
        return StepKernels.of(new Outcome(stage.sum().graph().zero(), stores), stage, stage::hoist, rows::adjoint);
    }

    /**
     * Finds the entries that are non-zero in some power, by multiplying matrices of zeros and ones until the pattern
     * stops growing.
     */
    private static List<Integer> reachable(MultiStepTransition oneStep, Graph graph) {
        MultiStepTransition step = oneStep.with(
                entry -> graph.constant(oneStep.entries().get(entry).is(0) ? 0 : 1));
        MultiStepTransition pattern = oneStep.identity();
        while (true) {
            MultiStepTransition before = pattern;
            MultiStepTransition reached = before.after(step);
            pattern = oneStep.with(entry -> graph.constant(
                    before.entries().get(entry).is(0)
                                    && reached.entries().get(entry).is(0)
                            ? 0
                            : 1));
            if (pattern.entries().equals(before.entries())) {
                return IntStream.range(0, oneStep.entries().size())
                        .filter(entry -> !before.entries().get(entry).is(0))
                        .boxed()
                        .toList();
            }
        }
    }

    /** One thread's table. */
    final class Table {
        final WorkRows.Storage storage;

        private final Frame frame;

        /** Creates a table for blocks of up to {@code groups} groups. */
        Table(Frame frame, int groups) {
            this.frame = frame;
            storage = rows
            .new Storage(frame, groups, 1 + Arrays.stream(longest).max().orElse(0));
            List<Node> identity = oneStep.identity().entries();
            for (int lane = 0; lane < groups * Lanes.WIDTH; lane++) {
                for (int column = 0; column < nonZeroEntries.size(); column++) {
                    storage.valueMemory.set(
                            storage.index(lane / Lanes.WIDTH, 0) + column * Lanes.WIDTH + lane % Lanes.WIDTH,
                            identity.get(nonZeroEntries.get(column)).is(0) ? 0 : 1);
                }
            }
        }

        /** Fills the table, or takes its adjoints back to the coefficients. */
        void run(Block block, boolean backward) {
            int powers = 0;
            for (int group = 0; group < block.groups(); group++) {
                powers = Math.max(powers, longest[block.first() + group]);
            }
            for (int k = 0; k < powers; k++) {
                int row = backward ? powers - 1 - k : k;
                for (int from = 0, to = 0; to < block.groups(); from = ++to) {
                    while (to < block.groups() && longest[block.first() + to] > row) {
                        to++;
                    }
                    for (int group = from; !backward && IdleLanes.isChecked(row) && group < to; group++) {
                        idle.clearIfHuge(
                                block.first() + group,
                                row,
                                storage.valueMemory,
                                storage.index(group, row),
                                columns() * Lanes.WIDTH);
                    }
                    if (to > from) {
                        stage.seek(frame, from);
                        storage.seek(from, row);
                        (row == 0 ? first : next).kernel(backward).run(frame, to - from);
                    }
                }
            }
            stage.seek(frame, 0);
        }
    }
}
