package org.dsembench.samplers.compile.jvm;

import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.MethodSplit.Access;
import org.dsembench.samplers.compile.jvm.MethodSplit.Compute;
import org.dsembench.samplers.compile.jvm.MethodSplit.Instruction;
import org.dsembench.samplers.compile.jvm.MethodSplit.Load;
import org.dsembench.samplers.compile.jvm.MethodSplit.Store;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes one method of a kernel. */
final class MethodEmitter {
    // The arguments of BytecodeKernel.Code.run.
    private static final int ARRAYS = 1;
    private static final int BASES = 2;
    private static final int STRIDES = 3;
    static final int PASSES = 4;

    /** The local variables that hold a region's array and the index of the current lanes. */
    private record Pointer(int array, int index) {}

    /** A region's locals in the loop: the index of the current pass, and the step to the next. */
    private record Cursor(int position, int stride) {}

    private final MethodVisitor code;
    private final int lanes;
    private final Dialect dialect;
    private final Map<Region, Pointer> pointers = new LinkedHashMap<>();
    private final Map<Region, Cursor> cursors = new LinkedHashMap<>();
    private final Map<Node, Integer> locals = new HashMap<>();
    private int nextLocal;

    /** The first lane that the current instructions take, in a loop whose turns over the lanes are unrolled. */
    private int firstLane;

    MethodEmitter(MethodVisitor code, int lanes, int firstLocal) {
        this.code = code;
        this.lanes = lanes;
        dialect = Dialect.of(lanes);
        nextLocal = firstLocal;
    }

    /** Takes the next two locals as a region's array and index, as {@link #pass} gives them. */
    void receive(Region region) {
        pointers.put(region, new Pointer(nextLocal++, nextLocal++));
    }

    /** Pushes a region's array and index. */
    void pass(Region region) {
        code.visitVarInsn(Opcodes.ALOAD, pointer(region).array());
        code.visitVarInsn(Opcodes.ILOAD, pointer(region).index());
    }

    /** Reads from the frame where a region lies, and checks once that all passes stay within its array. */
    void open(Region region, IntSummaryStatistics offsets) {
        receive(region);
        if (region.isIndexed()) {
            return;
        }
        cursors.put(region, new Cursor(nextLocal++, nextLocal++));
        element(ARRAYS, region, Type.getType(double[].class), pointer(region).array());
        element(BASES, region, Type.INT_TYPE, cursor(region).position());
        element(STRIDES, region, Type.INT_TYPE, cursor(region).stride());
        code.visitVarInsn(Opcodes.ALOAD, pointer(region).array());
        code.visitVarInsn(Opcodes.ILOAD, cursor(region).position());
        code.visitVarInsn(Opcodes.ILOAD, cursor(region).stride());
        code.visitVarInsn(Opcodes.ILOAD, PASSES);
        code.visitLdcInsn(offsets.getMin());
        code.visitLdcInsn(offsets.getMax() + (region.isBroadcast() ? 1 : Lanes.WIDTH));
        code.visitMethodInsn(
                Opcodes.INVOKESTATIC,
                Type.getInternalName(BytecodeKernel.Code.class),
                "checkBounds",
                "([DIIIII)V",
                false);
    }

    /** Loops over the passes. Within each, it takes the slot's lanes in as many turns as the vector width needs. */
    void loop(Runnable body) {
        if (cursors.isEmpty() && !pointers.isEmpty()) {
            loopOverIndices(body);
            return;
        }
        int lane = nextLocal++;
        Label pass = new Label();
        Label turn = new Label();
        Label end = new Label();
        code.visitLabel(pass);
        code.visitVarInsn(Opcodes.ILOAD, PASSES);
        code.visitJumpInsn(Opcodes.IFLE, end);
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, lane);
        code.visitLabel(turn);
        cursors.forEach((region, cursor) -> {
            code.visitVarInsn(Opcodes.ILOAD, cursor.position());
            if (!region.isBroadcast()) {
                code.visitVarInsn(Opcodes.ILOAD, lane);
                code.visitInsn(Opcodes.IADD);
            }
            code.visitVarInsn(Opcodes.ISTORE, pointer(region).index());
        });
        body.run();
        if (lanes < Lanes.WIDTH) {
            code.visitIincInsn(lane, lanes);
            code.visitVarInsn(Opcodes.ILOAD, lane);
            code.visitLdcInsn(Lanes.WIDTH);
            code.visitJumpInsn(Opcodes.IF_ICMPLT, turn);
        }
        for (Cursor cursor : cursors.values()) {
            code.visitVarInsn(Opcodes.ILOAD, cursor.position());
            code.visitVarInsn(Opcodes.ILOAD, cursor.stride());
            code.visitInsn(Opcodes.IADD);
            code.visitVarInsn(Opcodes.ISTORE, cursor.position());
        }
        code.visitIincInsn(PASSES, -1);
        code.visitJumpInsn(Opcodes.GOTO, pass);
        code.visitLabel(end);
    }

    /**
     * The loop of a kernel of {@link Graph#operand}s, whose indices the caller passes in place of the bases. Its turns are
     * written out, so that they share each index.
     */
    private void loopOverIndices(Runnable body) {
        int row = nextLocal++;
        int array = nextLocal++;
        pointers.replaceAll((operand, pointer) -> new Pointer(array, pointer.index()));
        // Region 0 is the scratch memory.
        code.visitVarInsn(Opcodes.ALOAD, ARRAYS);
        code.visitInsn(Opcodes.ICONST_0);
        code.visitInsn(Opcodes.AALOAD);
        code.visitVarInsn(Opcodes.ASTORE, array);
        code.visitInsn(Opcodes.ICONST_0);
        code.visitVarInsn(Opcodes.ISTORE, row);
        code.visitVarInsn(Opcodes.ILOAD, PASSES);
        code.visitLdcInsn(pointers.size());
        code.visitInsn(Opcodes.IMUL);
        code.visitVarInsn(Opcodes.ISTORE, PASSES);
        Label pass = new Label();
        Label end = new Label();
        code.visitLabel(pass);
        // Counting in the indices themselves lets HotSpot check their array's bounds once.
        code.visitVarInsn(Opcodes.ILOAD, row);
        code.visitVarInsn(Opcodes.ILOAD, PASSES);
        code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
        pointers.forEach((operand, pointer) -> {
            code.visitVarInsn(Opcodes.ALOAD, BASES);
            code.visitVarInsn(Opcodes.ILOAD, row);
            code.visitLdcInsn(operand.id() - 1);
            code.visitInsn(Opcodes.IADD);
            code.visitInsn(Opcodes.IALOAD);
            code.visitVarInsn(Opcodes.ISTORE, pointer.index());
        });
        for (firstLane = 0; firstLane < Lanes.WIDTH; firstLane += lanes) {
            body.run();
        }
        code.visitIincInsn(row, pointers.size());
        code.visitJumpInsn(Opcodes.GOTO, pass);
        code.visitLabel(end);
    }

    void body(List<Instruction> piece, int padding) {
        for (int k = 0; k < padding; k++) {
            dialect.constant(code, k);
            code.visitInsn(lanes == 1 ? Opcodes.POP2 : Opcodes.POP);
        }
        for (Pointer pointer : firstLane == 0 ? pointers.values() : List.<Pointer>of()) {
            // A known range tells HotSpot that adding an offset cannot overflow, so it folds offsets into addresses.
            code.visitVarInsn(Opcodes.ILOAD, pointer.index());
            code.visitLdcInsn(BytecodeKernel.Code.INDEX_MASK);
            code.visitInsn(Opcodes.IAND);
            code.visitVarInsn(Opcodes.ISTORE, pointer.index());
        }
        for (Instruction instruction : piece) {
            if (instruction instanceof Store store) {
                dialect.store(code, () -> address(store), () -> push(store.node()));
            } else if (instruction instanceof Load load) {
                dialect.load(code, () -> address(load), load.region().isBroadcast());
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

    private void element(int table, Region region, Type type, int local) {
        code.visitVarInsn(Opcodes.ALOAD, table);
        code.visitLdcInsn(region.id());
        code.visitInsn(type.getOpcode(Opcodes.IALOAD));
        code.visitVarInsn(type.getOpcode(Opcodes.ISTORE), local);
    }

    private Cursor cursor(Region region) {
        return Objects.requireNonNull(cursors.get(region));
    }

    private void address(Access access) {
        pass(access.region());
        code.visitLdcInsn(access.offset() + firstLane);
        code.visitInsn(Opcodes.IADD);
    }

    private Pointer pointer(Region region) {
        return Objects.requireNonNull(pointers.get(region));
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
