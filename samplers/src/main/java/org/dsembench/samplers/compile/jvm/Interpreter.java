package org.dsembench.samplers.compile.jvm;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;
import org.dsembench.samplers.compile.jvm.Batching.Operation;
import org.jspecify.annotations.Nullable;

/**
 * A kernel as a table of instructions, which a dozen small loops run. All such kernels share those loops, so HotSpot has
 * nothing to compile for a large one.
 *
 * <p>A pass copies its inputs into <em>registers</em>, which are slots of scratch memory, runs the instructions on them in
 * runs of one {@link InstructionShape}, and copies its results out.
 */
final class Interpreter extends Kernel {
    /** Successive elements of a region, and where in scratch memory they go. */
    private record Copy(int region, int offset, int register, int length) {}

    /** A run of {@code count} instructions of one shape, each stored as the indices of its result and its operands. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Run(BytecodeKernel loop, int[] indices, int count) {}

    private static final Comparator<Node> BY_PLACE =
            Comparator.<Node>comparingInt(slot -> slot.region().id()).thenComparingInt(Node::offset);

    private final int operations;
    private final int scratchSize;

    /** What the first registers hold. */
    private final double[] constants;

    private final Copy[] broadcasts;
    private final Copy[] loads;
    private final Run[] runs;
    private final Copy[] stores;
    private final Copy[] clears;

    /** Builds the table for stores that consist of machine operations, given all the nodes that they are made of. */
    Interpreter(Map<Node, Node> results, List<Node> nodes, int operations, Graph graph) {
        this.operations = operations;
        List<Operation> instructions = Batching.of(nodes, results.values());
        List<Node> fixed = Stream.concat(
                        nodes.stream(), instructions.stream().flatMap(each -> each.operands().stream()))
                .filter(node -> node != null && node.isConstant())
                .distinct()
                .toList();
        Registers registers = new Registers(Stream.concat(nodes.stream(), fixed.stream())
                        .mapToInt(Node::id)
                        .max()
                        .orElse(0)
                + 1);
        fixed.forEach(registers::reserve);
        constants = new double[(fixed.size() + 1) * Lanes.WIDTH];
        Arrays.setAll(
                constants,
                k -> k < Lanes.WIDTH ? -0.0 : fixed.get(k / Lanes.WIDTH - 1).constant());
        List<Node> read = nodes.stream()
                .filter(node -> node.op() == Op.LOAD)
                .sorted(BY_PLACE)
                .toList();
        read.forEach(slot -> {
            if (slot.region().isBroadcast()) {
                registers.reserve(slot);
            } else {
                registers.assign(slot);
            }
        });
        broadcasts =
                copies(read.stream().filter(slot -> slot.region().isBroadcast()).toList(), registers::of);
        loads = copies(
                read.stream().filter(slot -> !slot.region().isBroadcast()).toList(), registers::of);
        Map<Boolean, List<Node>> byZero = results.keySet().stream()
                .sorted(BY_PLACE)
                .collect(Collectors.partitioningBy(
                        slot -> Objects.requireNonNull(results.get(slot)).is(0)));
        clears = copies(byZero.getOrDefault(true, List.of()), Node::offset);
        List<Node> written = byZero.getOrDefault(false, List.of());
        written.stream().map(results::get).forEach(registers::reserve);
        stores = copies(written, slot -> registers.of(Objects.requireNonNull(results.get(slot))));
        runs = runs(instructions, registers, graph.lanesPerInstruction());
        scratchSize = registers.end;

        graph.reserveScratch(scratchSize);
    }

    @Override
    public void run(Frame frame, int passes) {
        double[] scratch = frame.arrays[0];
        // This is the only bounds check, since the loops make none.
        Objects.checkIndex(scratchSize - 1, scratch.length);
        System.arraycopy(constants, 0, scratch, Lanes.ORIGIN, constants.length);
        for (int pass = 0; pass < passes; pass++) {
            for (Copy copy : broadcasts) {
                if (pass == 0 || frame.strides[copy.region] != 0) {
                    Arrays.fill(
                            scratch,
                            copy.register,
                            copy.register + Lanes.WIDTH,
                            frame.arrays[copy.region][place(copy, frame, pass)]);
                }
            }
            for (Copy copy : loads) {
                System.arraycopy(
                        frame.arrays[copy.region], place(copy, frame, pass), scratch, copy.register, copy.length);
            }
            for (Run run : runs) {
                run.loop.run(frame, run.indices, run.count);
            }
            for (Copy copy : clears) {
                int from = place(copy, frame, pass);
                Arrays.fill(frame.arrays[copy.region], from, from + copy.length, 0);
            }
            for (Copy copy : stores) {
                System.arraycopy(
                        scratch, copy.register, frame.arrays[copy.region], place(copy, frame, pass), copy.length);
            }
        }
    }

    @Override
    public int operations() {
        return operations;
    }

    @Override
    List<BytecodeKernel> bytecode() {
        return Arrays.stream(runs).map(Run::loop).distinct().toList();
    }

    private static int place(Copy copy, Frame frame, int pass) {
        return frame.bases[copy.region] + pass * frame.strides[copy.region] + copy.offset;
    }

    /** Joins slots that are neighbours both in their region and among the registers. */
    private static Copy[] copies(List<Node> slots, ToIntFunction<Node> registers) {
        List<Copy> copies = new ArrayList<>();
        for (Node slot : slots) {
            Copy copy = new Copy(slot.region().id(), slot.offset(), registers.applyAsInt(slot), Lanes.WIDTH);
            Copy last = copies.isEmpty() ? null : copies.get(copies.size() - 1);
            if (last != null
                    && !slot.region().isBroadcast()
                    && last.region == copy.region
                    && last.offset + last.length == copy.offset
                    && last.register + last.length == copy.register) {
                copies.set(
                        copies.size() - 1,
                        new Copy(last.region, last.offset, last.register, last.length + Lanes.WIDTH));
            } else {
                copies.add(copy);
            }
        }
        return copies.toArray(Copy[]::new);
    }

    private static Run[] runs(List<Operation> operations, Registers registers, int lanes) {
        operations.forEach(operation -> operation.operands().forEach(registers::expect));
        Map<InstructionShape, BytecodeKernel> loops = new HashMap<>();
        List<Run> runs = new ArrayList<>();
        for (int from = 0, to = 0; from < operations.size(); from = to) {
            InstructionShape shape = operations.get(from).shape();
            int operands = operations.get(from).operands().size();
            while (to < operations.size() && operations.get(to).shape().equals(shape)) {
                to++;
            }
            int[] indices = new int[(to - from) * (operands + 1)];
            for (int k = from, at = 0; k < to; k++, at += operands + 1) {
                for (int operand = 0; operand < operands; operand++) {
                    indices[at + 1 + operand] =
                            registers.use(operations.get(k).operands().get(operand));
                }
                indices[at] = registers.assign(operations.get(k).result());
            }
            runs.add(new Run(loops.computeIfAbsent(shape, unused -> shape.loop(operands, lanes)), indices, to - from));
        }
        return runs.toArray(Run[]::new);
    }

    /** Hands out registers, as indices into scratch memory, and takes one back after its last use. The first is −0. */
    private static final class Registers {
        int end = Lanes.ORIGIN + Lanes.WIDTH;

        private final int[] byNode;
        private final int[] usesLeft;
        private final Deque<Integer> free = new ArrayDeque<>();

        Registers(int nodes) {
            byNode = new int[nodes];
            usesLeft = new int[byNode.length];
        }

        /** Gives a node the next register, for the whole pass. */
        void reserve(Node node) {
            assign(node);
            expect(node);
        }

        void expect(@Nullable Node node) {
            if (node != null) {
                usesLeft[node.id()]++;
            }
        }

        int assign(Node node) {
            if (byNode[node.id()] == 0) {
                byNode[node.id()] = free.isEmpty() ? end : free.pop();
                end = Math.max(end, byNode[node.id()] + Lanes.WIDTH);
            }
            return of(node);
        }

        int use(@Nullable Node node) {
            if (node == null) {
                return Lanes.ORIGIN;
            }
            if (--usesLeft[node.id()] == 0) {
                free.push(of(node));
            }
            return of(node);
        }

        int of(Node node) {
            return byNode[node.id()];
        }
    }
}
