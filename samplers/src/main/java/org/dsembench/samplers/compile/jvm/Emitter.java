package org.dsembench.samplers.compile.jvm;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.MethodSplit.Instruction;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes a {@link MethodSplit} as a subclass of {@link BytecodeKernel.Code}, with one method for each piece. */
final class Emitter {
    private static final String BASE = Type.getInternalName(BytecodeKernel.Code.class);

    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    private final MethodSplit split;
    private final int lanes;
    private final int[] paddings;
    private final List<Instruction> all;
    private final String name;

    private Emitter(MethodSplit split, int lanes, int[] paddings) {
        this.split = split;
        this.lanes = lanes;
        this.paddings = paddings;
        all = split.pieces().stream().flatMap(List::stream).toList();
        // The size in the name tells kernels apart in a profile.
        name = "org/dsembench/samplers/compile/jvm/Generated" + all.size();
    }

    /** The class file. {@code paddings} are the numbers of unused values to make at the start of each piece. */
    static byte[] emit(MethodSplit split, int lanes, int[] paddings) {
        return new Emitter(split, lanes, paddings).write();
    }

    private byte[] write() {
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL, name, null, BASE, null);
        MethodVisitor constructor = writer.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, BASE, "<init>", "()V", false);
        finish(constructor);
        MethodVisitor run = writer.visitMethod(0, "run", "([[D[I[II)V", null, null);
        loop(run);
        finish(run);
        if (split.pieces().size() > 1) {
            probe(writer.visitMethod(0, "probe", "(I[DI)V", null, null));
        }
        return writer.toByteArray();
    }

    private void loop(MethodVisitor code) {
        MethodEmitter run = new MethodEmitter(code, lanes, MethodEmitter.PASSES + 1);
        MethodSplit.offsets(all).forEach(run::open);
        int pieces = split.pieces().size();
        run.loop(
                pieces == 1
                        ? () -> run.body(all, paddings[0])
                        : () -> IntStream.range(0, pieces).forEach(piece -> piece(code, run, piece)));
    }

    private void piece(MethodVisitor caller, MethodEmitter run, int index) {
        List<Instruction> piece = split.pieces().get(index);
        Set<Region> regions = regions(index);
        String signature = signature(index);
        regions.forEach(run::pass);
        caller.visitMethodInsn(Opcodes.INVOKESTATIC, name, "piece" + index, signature, false);

        MethodVisitor code = writer.visitMethod(Opcodes.ACC_STATIC, "piece" + index, signature, null, null);
        MethodEmitter method = new MethodEmitter(code, lanes, 0);
        regions.forEach(method::receive);
        method.body(piece, paddings[index]);
        finish(code);
    }

    private void probe(MethodVisitor code) {
        for (int piece = 0; piece < split.pieces().size(); piece++) {
            Label other = new Label();
            code.visitVarInsn(Opcodes.ILOAD, 1);
            code.visitLdcInsn(piece);
            code.visitJumpInsn(Opcodes.IF_ICMPNE, other);
            regions(piece).forEach(region -> {
                code.visitVarInsn(Opcodes.ALOAD, 2);
                code.visitVarInsn(Opcodes.ILOAD, 3);
            });
            code.visitMethodInsn(Opcodes.INVOKESTATIC, name, "piece" + piece, signature(piece), false);
            code.visitLabel(other);
        }
        finish(code);
    }

    private Set<Region> regions(int piece) {
        return MethodSplit.offsets(split.pieces().get(piece)).keySet();
    }

    /** A piece takes an array and an index for each of its regions. */
    private String signature(int piece) {
        return "(" + "[DI".repeat(regions(piece).size()) + ")V";
    }

    private static void finish(MethodVisitor code) {
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
    }
}
