package org.dsembench.samplers.compile.jvm;

import java.util.List;

/**
 * A {@link KernelProgram} that is ready to run: as bytecode of its own or, where compiling that would take too long, as a
 * table for the {@link Interpreter}. Both give the same bits. It holds no data, so threads share it.
 */
public abstract sealed class Kernel permits BytecodeKernel, Interpreter {
    /** Makes a number of passes, each with every region one stride further on. The frame does not change. */
    public abstract void run(Frame frame, int passes);

    /** The number of arithmetic instructions in one pass, with a fused multiply-add counting as one. */
    public abstract int operations();

    /** What HotSpot has to compile for this to run at full speed. */
    abstract List<BytecodeKernel> bytecode();
}
