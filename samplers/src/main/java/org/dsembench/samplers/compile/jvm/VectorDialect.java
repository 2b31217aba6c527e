package org.dsembench.samplers.compile.jvm;

import java.util.function.IntConsumer;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Op;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Operations on {@code jdk.incubator.vector.DoubleVector}. Only generated code names that module's types. */
record VectorDialect(int lanes) implements Dialect {
    private static final String PACKAGE = "jdk/incubator/vector/";
    private static final String DOUBLES = "DoubleVector";
    private static final String LONGS = "LongVector";

    @Override
    public Type valueType() {
        return Type.getObjectType(PACKAGE + DOUBLES);
    }

    @Override
    public void constant(MethodVisitor code, double value) {
        species(code, DOUBLES);
        code.visitLdcInsn(value);
        create(code, "broadcast", "D");
    }

    @Override
    public void load(MethodVisitor code, Runnable address, boolean broadcast) {
        species(code, DOUBLES);
        address.run();
        if (broadcast) {
            code.visitInsn(Opcodes.DALOAD);
            create(code, "broadcast", "D");
        } else {
            create(code, "fromArray", "[DI");
        }
    }

    @Override
    public void store(MethodVisitor code, Runnable address, Runnable value) {
        value.run();
        castToSpecies(code, DOUBLES);
        address.run();
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, PACKAGE + DOUBLES, "intoArray", "([DI)V", false);
    }

    @Override
    public void compute(MethodVisitor code, Node node, IntConsumer input) {
        Op op = node.op();
        String vector = type("Vector");
        String binary = type("VectorOperators$Binary");
        if (op == Op.RECIPROCAL) {
            constant(code, 1);
        }
        input.accept(op == Op.SELECT ? 3 : 0);
        switch (op) {
            case ADD, SUBTRACT, MULTIPLY -> {
                input.accept(1);
                call(code, DOUBLES, op == Op.ADD ? "add" : op == Op.SUBTRACT ? "sub" : "mul", vector, DOUBLES);
            }
            case NEGATE -> {
                call(code, DOUBLES, "neg", "", DOUBLES);
                castToSpecies(code, DOUBLES);
            }
            case RECIPROCAL -> call(code, DOUBLES, "div", vector, DOUBLES);
            case SQRT -> call(code, DOUBLES, "sqrt", "", DOUBLES);
            case FMA -> {
                input.accept(1);
                input.accept(2);
                call(code, DOUBLES, "fma", vector + vector, DOUBLES);
            }
            case SELECT -> {
                castToSpecies(code, DOUBLES);
                input.accept(2);
                input.accept(0);
                castToSpecies(code, DOUBLES);
                input.accept(1);
                call(code, DOUBLES, "lt", vector, "VectorMask");
                call(code, DOUBLES, "blend", vector + type("VectorMask"), DOUBLES);
            }
            case AND_BITS, OR_BITS, XOR_BITS, ADD_BITS -> {
                reinterpret(code, DOUBLES, LONGS);
                String associative = type("VectorOperators$Associative");
                code.visitFieldInsn(
                        Opcodes.GETSTATIC,
                        PACKAGE + "VectorOperators",
                        op.name().replace("_BITS", ""),
                        associative);
                input.accept(1);
                reinterpret(code, DOUBLES, LONGS);
                call(code, LONGS, "lanewise", binary + vector, LONGS);
                reinterpret(code, LONGS, DOUBLES);
            }
            case SHIFT_LEFT, SHIFT_RIGHT -> {
                reinterpret(code, DOUBLES, LONGS);
                String shift = op == Op.SHIFT_LEFT ? "LSHL" : "LSHR";
                code.visitFieldInsn(Opcodes.GETSTATIC, PACKAGE + "VectorOperators", shift, binary);
                code.visitLdcInsn((long) node.input(1).constant());
                call(code, LONGS, "lanewise", binary + "J", LONGS);
                reinterpret(code, LONGS, DOUBLES);
            }
            default -> throw new IllegalArgumentException(op + " is not a machine operation");
        }
    }

    private void reinterpret(MethodVisitor code, String from, String to) {
        call(code, from, to.equals(LONGS) ? "reinterpretAsLongs" : "reinterpretAsDoubles", "", to);
        castToSpecies(code, to);
    }

    /**
     * Casts to the species' own class. JDK 17 can lose track of it, as after a reinterpretation or a negation, and
     * then fails to vectorise a store, a comparison or a blend.
     */
    private void castToSpecies(MethodVisitor code, String to) {
        species(code, to);
        code.visitMethodInsn(
                Opcodes.INVOKEINTERFACE, PACKAGE + "VectorSpecies", "vectorType", "()Ljava/lang/Class;", true);
        code.visitInsn(Opcodes.SWAP);
        code.visitMethodInsn(
                Opcodes.INVOKEVIRTUAL, "java/lang/Class", "cast", "(Ljava/lang/Object;)Ljava/lang/Object;", false);
        code.visitTypeInsn(Opcodes.CHECKCAST, PACKAGE + to);
    }

    private void species(MethodVisitor code, String owner) {
        code.visitFieldInsn(
                Opcodes.GETSTATIC, PACKAGE + owner, "SPECIES_" + lanes * Double.SIZE, type("VectorSpecies"));
    }

    private static void create(MethodVisitor code, String name, String arguments) {
        String descriptor = "(" + type("VectorSpecies") + arguments + ")" + type(DOUBLES);
        code.visitMethodInsn(Opcodes.INVOKESTATIC, PACKAGE + DOUBLES, name, descriptor, false);
    }

    private static void call(MethodVisitor code, String owner, String name, String arguments, String result) {
        code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, PACKAGE + owner, name, "(" + arguments + ")" + type(result), false);
    }

    private static String type(String name) {
        return "L" + PACKAGE + name + ";";
    }
}
