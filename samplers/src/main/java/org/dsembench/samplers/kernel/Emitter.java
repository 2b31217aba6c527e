package org.dsembench.samplers.kernel;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.dsembench.samplers.kernel.Schedule.Compute;
import org.dsembench.samplers.kernel.Schedule.Instruction;
import org.dsembench.samplers.kernel.Schedule.Load;
import org.dsembench.samplers.kernel.Schedule.Store;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes a schedule as a class that implements {@link Kernel.Code}. */
final class Emitter {
    private static final String NAME = "org/dsembench/samplers/kernel/Generated";
    private static final String SIGNATURE = "([[D[I[II)V";

    // The locals of every method. In a piece, ARGUMENT is the turn; in the loop it is the number of passes.
    private static final int ARRAYS = 1;
    private static final int BASES = 2;
    private static final int STRIDES = 3;
    private static final int ARGUMENT = 4;

    /** A region's locals: its array, base and stride, and the index of the current turn. */
    private record Pointer(int array, int base, int stride, int index) {}

    private final MethodVisitor code;
    private final int lanes;
    private final Dialect dialect;
    private final Map<Region, Pointer> pointers = new LinkedHashMap<>();
    private final Map<Node, Integer> locals = new HashMap<>();
    private int nextLocal = ARGUMENT + 1;

    private Emitter(ClassWriter writer, int access, String name, int lanes) {
        this.code = writer.visitMethod(access, name, SIGNATURE, null, null);
        this.lanes = lanes;
        this.dialect = Dialect.of(lanes);
    }

    /** The class file. {@code padding} is a number of unused values to make at the start of each piece. */
    static byte[] emit(Schedule schedule, int lanes, int padding) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        String[] interfaces = {Type.getInternalName(Kernel.Code.class)};
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, NAME, null, "java/lang/Object", interfaces);
        MethodVisitor constructor = writer.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        finish(constructor);

        List<List<Instruction>> pieces = schedule.pieces();
        Emitter run = new Emitter(writer, Opcodes.ACC_PUBLIC, "run", lanes);
        if (pieces.size() == 1) {
            run.findRegions(pieces.get(0));
            run.loop(turn -> run.body(pieces.get(0), turn, padding));
        } else {
            run.loop(turn -> IntStream.range(0, pieces.size()).forEach(piece -> run.callPiece(piece, turn)));
            for (int piece = 0; piece < pieces.size(); piece++) {
                Emitter method = new Emitter(writer, Opcodes.ACC_PRIVATE, "piece" + piece, lanes);
                method.findRegions(pieces.get(piece));
                method.body(pieces.get(piece), ARGUMENT, padding);
                finish(method.code);
            }
        }
        finish(run.code);
        return writer.toByteArray();
    }

    private static void finish(MethodVisitor code) {
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
    }

    private void findRegions(List<Instruction> piece) {
        for (Instruction instruction : piece) {
            if (instruction instanceof Load load) {
                pointers.computeIfAbsent(load.region(), this::newPointer);
            } else if (instruction instanceof Store store) {
                pointers.computeIfAbsent(store.region(), this::newPointer);
            }
        }
    }

    private Pointer newPointer(Region region) {
        Pointer pointer = new Pointer(nextLocal++, nextLocal++, nextLocal++, nextLocal++);
        element(ARRAYS, region, Opcodes.AALOAD);
        code.visitVarInsn(Opcodes.ASTORE, pointer.array());
        element(BASES, region, Opcodes.IALOAD);
        code.visitVarInsn(Opcodes.ISTORE, pointer.base());
        element(STRIDES, region, Opcodes.IALOAD);
        code.visitVarInsn(Opcodes.ISTORE, pointer.stride());
        return pointer;
    }

    private void element(int table, Region region, int load) {
        code.visitVarInsn(Opcodes.ALOAD, table);
        code.visitLdcInsn(region.id());
        code.visitInsn(load);
    }

    /** Loops over turns. A pass has as many turns as it takes instructions to cover a slot. */
    private void loop(IntConsumer body) {
        int turn = nextLocal++;
        Label top = new Label();
        Label end = new Label();
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, turn);
        code.visitLabel(top);
        code.visitVarInsn(Opcodes.ILOAD, turn);
        code.visitVarInsn(Opcodes.ILOAD, ARGUMENT);
        withConstant(Opcodes.IMUL, Lanes.WIDTH / lanes);
        code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
        body.accept(turn);
        code.visitIincInsn(turn, 1);
        code.visitJumpInsn(Opcodes.GOTO, top);
        code.visitLabel(end);
    }

    private void callPiece(int piece, int turn) {
        for (int local = 0; local < ARGUMENT; local++) {
            code.visitVarInsn(Opcodes.ALOAD, local);
        }
        code.visitVarInsn(Opcodes.ILOAD, turn);
        code.visitMethodInsn(Opcodes.INVOKESPECIAL, NAME, "piece" + piece, SIGNATURE, false);
    }

    private void body(List<Instruction> piece, int turn, int padding) {
        for (int k = 0; k < padding; k++) {
            dialect.constant(code, k);
            code.visitInsn(lanes == 1 ? Opcodes.POP2 : Opcodes.POP);
        }
        pointers.forEach((region, pointer) -> index(region, pointer, turn));
        for (Instruction instruction : piece) {
            if (instruction instanceof Store store) {
                dialect.store(code, () -> address(store.region(), store.offset()), () -> push(store.node()));
            } else if (instruction instanceof Load load) {
                dialect.load(
                        code,
                        () -> address(load.region(), load.offset()),
                        load.region().isBroadcast());
                keep(load.node());
            } else {
                Node node = ((Compute) instruction).node();
                if (node.isConstant()) {
                    dialect.constant(code, node.constant());
                } else {
                    dialect.compute(code, node, input -> push(node.input(input)));
                }
                keep(node);
            }
        }
    }

    private void index(Region region, Pointer pointer, int turn) {
        int turnsPerPass = Lanes.WIDTH / lanes;
        code.visitVarInsn(Opcodes.ILOAD, pointer.base());
        code.visitVarInsn(Opcodes.ILOAD, turn);
        withConstant(Opcodes.ISHR, Integer.numberOfTrailingZeros(turnsPerPass));
        code.visitVarInsn(Opcodes.ILOAD, pointer.stride());
        code.visitInsn(Opcodes.IMUL);
        code.visitInsn(Opcodes.IADD);
        if (!region.isBroadcast()) {
            code.visitVarInsn(Opcodes.ILOAD, turn);
            withConstant(Opcodes.IAND, turnsPerPass - 1);
            withConstant(Opcodes.IMUL, lanes);
            code.visitInsn(Opcodes.IADD);
        }
        // A known range tells HotSpot that adding an offset cannot overflow, so it folds offsets into addresses.
        withConstant(Opcodes.IAND, (1 << 30) - 1);
        code.visitVarInsn(Opcodes.ISTORE, pointer.index());
    }

    private void address(Region region, int offset) {
        Pointer pointer = Objects.requireNonNull(pointers.get(region));
        code.visitVarInsn(Opcodes.ALOAD, pointer.array());
        code.visitVarInsn(Opcodes.ILOAD, pointer.index());
        withConstant(Opcodes.IADD, offset);
    }

    private void withConstant(int opcode, int constant) {
        code.visitLdcInsn(constant);
        code.visitInsn(opcode);
    }

    private void push(Node node) {
        code.visitVarInsn(dialect.valueType().getOpcode(Opcodes.ILOAD), Objects.requireNonNull(locals.get(node)));
    }

    private void keep(Node node) {
        locals.put(node, nextLocal);
        code.visitVarInsn(dialect.valueType().getOpcode(Opcodes.ISTORE), nextLocal);
        nextLocal += dialect.valueType().getSize();
    }
}
