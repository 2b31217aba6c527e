package org.dsembench.samplers.compile.jvm;

import java.util.function.IntConsumer;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Operations on plain doubles, for a JVM without the Vector API. */
final class ScalarDialect implements Dialect {
    @Override
    public Type valueType() {
        return Type.DOUBLE_TYPE;
    }

    @Override
    public void constant(MethodVisitor code, double value) {
        code.visitLdcInsn(value);
    }

    @Override
    public void load(MethodVisitor code, Runnable address, boolean broadcast) {
        address.run();
        code.visitInsn(Opcodes.DALOAD);
    }

    @Override
    public void store(MethodVisitor code, Runnable address, Runnable value) {
        address.run();
        value.run();
        code.visitInsn(Opcodes.DASTORE);
    }

    @Override
    public void compute(MethodVisitor code, Node node, IntConsumer input) {
        Op op = node.op();
        if (op == Op.RECIPROCAL) {
            constant(code, 1);
        }
        input.accept(0);
        switch (op) {
            case ADD, SUBTRACT, MULTIPLY -> {
                input.accept(1);
                code.visitInsn(op == Op.ADD ? Opcodes.DADD : op == Op.SUBTRACT ? Opcodes.DSUB : Opcodes.DMUL);
            }
            case NEGATE -> code.visitInsn(Opcodes.DNEG);
            case RECIPROCAL -> code.visitInsn(Opcodes.DDIV);
            case SQRT -> call(code, "Math", "sqrt", "(D)D");
            case FMA -> {
                input.accept(1);
                input.accept(2);
                call(code, "Math", "fma", "(DDD)D");
            }
            case SELECT -> select(code, input);
            case AND_BITS, OR_BITS, XOR_BITS, ADD_BITS -> {
                call(code, "Double", "doubleToRawLongBits", "(D)J");
                input.accept(1);
                call(code, "Double", "doubleToRawLongBits", "(D)J");
                code.visitInsn(
                        switch (op) {
                            case AND_BITS -> Opcodes.LAND;
                            case OR_BITS -> Opcodes.LOR;
                            case XOR_BITS -> Opcodes.LXOR;
                            default -> Opcodes.LADD;
                        });
                call(code, "Double", "longBitsToDouble", "(J)D");
            }
            case SHIFT_LEFT, SHIFT_RIGHT -> {
                call(code, "Double", "doubleToRawLongBits", "(D)J");
                code.visitIntInsn(Opcodes.BIPUSH, (int) node.input(1).constant());
                code.visitInsn(op == Op.SHIFT_LEFT ? Opcodes.LSHL : Opcodes.LUSHR);
                call(code, "Double", "longBitsToDouble", "(J)D");
            }
            default -> throw new IllegalArgumentException(op + " is not a machine operation");
        }
    }

    private static void select(MethodVisitor code, IntConsumer input) {
        Label otherwise = new Label();
        Label end = new Label();
        input.accept(1);
        code.visitInsn(Opcodes.DCMPG);
        code.visitJumpInsn(Opcodes.IFGE, otherwise);
        input.accept(2);
        code.visitJumpInsn(Opcodes.GOTO, end);
        code.visitLabel(otherwise);
        input.accept(3);
        code.visitLabel(end);
    }

    private static void call(MethodVisitor code, String owner, String name, String descriptor) {
        code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/" + owner, name, descriptor, false);
    }
}
