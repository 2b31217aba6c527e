package org.dsembench.samplers.compile.jvm;

import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;

/**
 * A kind of instruction of the {@link Interpreter}: one machine operation, or a few terms of a sum of products.
 *
 * @param op for a sum of products, FMA if they are added and SUBTRACT if they are subtracted
 * @param products the number of products, or zero for a single operation
 * @param places the number of places by which a shift moves its bits
 */
record InstructionShape(Op op, int products, int places) {
    /** The most products in an instruction. Longer sums take several; with more, the indices spill from the registers. */
    static final int MAX_PRODUCTS = 3;

    /** The loop that runs instructions of this shape. Each has the index of its result, and then those of its operands. */
    BytecodeKernel loop(int operands, int lanesPerInstruction) {
        Graph graph = new Graph(lanesPerInstruction);
        Node result = graph.operand();
        Node[] inputs = Stream.generate(graph::operand).limit(operands).toArray(Node[]::new);
        Node value = inputs[0];
        if (products == 0) {
            value = isShift(op) ? graph.raw(op, value, graph.constant(places)) : graph.raw(op, inputs);
        }
        for (int product = 0; product < products; product++) {
            Node left = inputs[2 * product + 1];
            Node right = inputs[2 * product + 2];
            value = op == Op.FMA
                    ? graph.raw(op, left, right, value)
                    : graph.raw(op, value, graph.raw(Op.MULTIPLY, left, right));
        }
        return BytecodeKernel.of(Map.of(result, value), graph);
    }

    /** The loop that runs one machine operation. */
    static BytecodeKernel loopOf(Op op, int lanesPerInstruction) {
        return new InstructionShape(op, 0, 1).loop(operands(op), lanesPerInstruction);
    }

    /** The number of vectors that a machine operation takes, or zero for what is not one. */
    static int operands(Op op) {
        return switch (op) {
            case CONSTANT, LOAD, EXP, LOG, WITH_SLOPES -> 0;
            case NEGATE, RECIPROCAL, SQRT, SHIFT_LEFT, SHIFT_RIGHT -> 1;
            case ADD, SUBTRACT, MULTIPLY, AND_BITS, OR_BITS, XOR_BITS, ADD_BITS -> 2;
            case FMA -> 3;
            case SELECT -> 4;
        };
    }

    static boolean isShift(Op op) {
        return op == Op.SHIFT_LEFT || op == Op.SHIFT_RIGHT;
    }
}
