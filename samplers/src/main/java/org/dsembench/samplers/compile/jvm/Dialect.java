package org.dsembench.samplers.compile.jvm;

import java.util.function.IntConsumer;
import org.dsembench.samplers.compile.graph.Node;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * The bytecode of each operation, for one kind of value. Every method but {@link #store} leaves one value on the stack.
 */
sealed interface Dialect permits ScalarDialect, VectorDialect {
    static Dialect of(int lanesPerInstruction) {
        return lanesPerInstruction == 1 ? new ScalarDialect() : new VectorDialect(lanesPerInstruction);
    }

    Type valueType();

    void constant(MethodVisitor code, double value);

    /** Loads a value. The {@code address} pushes an array and an index. */
    void load(MethodVisitor code, Runnable address, boolean broadcast);

    void store(MethodVisitor code, Runnable address, Runnable value);

    /** Computes a node. The {@code input} pushes the node's input with a given index. */
    void compute(MethodVisitor code, Node node, IntConsumer input);
}
