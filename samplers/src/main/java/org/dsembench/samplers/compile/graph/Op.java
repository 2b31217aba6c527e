package org.dsembench.samplers.compile.graph;

/** What a {@link Node} computes. */
public enum Op {
    CONSTANT,
    LOAD,
    ADD,
    SUBTRACT,
    MULTIPLY,
    NEGATE,
    RECIPROCAL,
    SQRT,
    /** The exponential, which is replaced by a polynomial before code is emitted. */
    EXP,
    /** The logarithm, which is replaced by a polynomial before code is emitted. */
    LOG,
    /** The first input, with the derivatives that the others state: see {@link Node#withSlopes}. */
    WITH_SLOPES,
    /** {@code a * b + c}. */
    FMA,
    /** {@code a < b ? c : d}. */
    SELECT,
    AND_BITS,
    OR_BITS,
    XOR_BITS,
    /** The sum of two bit patterns, as 64-bit integers. */
    ADD_BITS,
    /** Shifts a bit pattern by the constant that is the second input. */
    SHIFT_LEFT,
    SHIFT_RIGHT
}
