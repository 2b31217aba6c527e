package org.dsembench.samplers.compile.graph;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A symbolic scalar, with one value per lane. Equal formulas are the same object, and zeros and ones fold away as the
 * formula is built, so a sparse matrix costs only its non-zero elements.
 */
public final class Node {
    private final Graph graph;
    private final int id;
    private final Op op;
    private final List<Node> inputs;
    private final double constant;
    private final @Nullable Region region;
    private final int offset;
    private final long regions;

    Node(Graph graph, int id, Op op, List<Node> inputs, double constant, @Nullable Region region, int offset) {
        this.graph = graph;
        this.id = id;
        this.op = op;
        this.inputs = inputs;
        this.constant = constant;
        this.region = region;
        this.offset = offset;
        long read = region == null ? 0 : region.bit();
        for (Node input : inputs) {
            read |= input.regions;
        }
        regions = read;
    }

    public Graph graph() {
        return graph;
    }

    public Op op() {
        return op;
    }

    public List<Node> inputs() {
        return inputs;
    }

    public Node input(int index) {
        return inputs.get(index);
    }

    /** The offset of a slot in its region. */
    public int offset() {
        return offset;
    }

    public boolean isConstant() {
        return op == Op.CONSTANT;
    }

    public boolean is(double value) {
        return isConstant() && constant == value;
    }

    public boolean isSlotOf(Region other) {
        return region == other;
    }

    /** Whether the value depends on any of a set of {@link Region#bit() regions}. */
    public boolean reads(long set) {
        return (regions & set) != 0;
    }

    public boolean readsOnly(long set) {
        return !reads(~set);
    }

    /** A number that rises with the order of creation, so that inputs come before the nodes that use them. */
    public int id() {
        return id;
    }

    /** Looks up each of this node's inputs in a map. */
    public Node[] inputsIn(Map<Node, Node> images) {
        Node[] found = new Node[inputs.size()];
        for (int k = 0; k < found.length; k++) {
            found[k] = Objects.requireNonNull(images.get(inputs.get(k)));
        }
        return found;
    }

    public double constant() {
        return constant;
    }

    public Region region() {
        return Objects.requireNonNull(region, "not a slot");
    }

    public Node plus(Node other) {
        if (isConstant() && other.isConstant()) {
            return graph.constant(constant + other.constant);
        } else if (is(0) || other.is(0)) {
            return is(0) ? other : this;
        } else if (other.op == Op.NEGATE) {
            return minus(other.input(0));
        } else if (op == Op.NEGATE) {
            return other.minus(input(0));
        }
        return commuting(Op.ADD, other);
    }

    public Node plus(double value) {
        return plus(graph.constant(value));
    }

    public Node minus(Node other) {
        if (other == this) {
            return graph.constant(0);
        } else if (other.isConstant() || other.op == Op.NEGATE) {
            return plus(other.negate());
        } else if (is(0)) {
            return other.negate();
        } else if (op == Op.NEGATE) {
            return input(0).plus(other).negate();
        }
        return graph.raw(Op.SUBTRACT, this, other);
    }

    public Node times(Node other) {
        if (isConstant()) {
            return other.times(constant);
        } else if (other.isConstant()) {
            return times(other.constant);
        } else if (op == Op.NEGATE) {
            return input(0).times(other).negate();
        } else if (other.op == Op.NEGATE) {
            return times(other.input(0)).negate();
        } else if (other == this && op == Op.EXP) {
            return input(0).times(2).exp();
        } else if (isReciprocalOf(other) || other.isReciprocalOf(this)) {
            return graph.constant(1);
        }
        return commuting(Op.MULTIPLY, other);
    }

    public Node times(double factor) {
        if (factor == 0 || isConstant()) {
            return graph.constant(constant * factor);
        } else if (Math.abs(factor) == 1) {
            return factor > 0 ? this : negate();
        } else if (op == Op.NEGATE) {
            return input(0).times(-factor);
        } else if (op == Op.MULTIPLY && input(1).isConstant()) {
            return input(0).times(factor * input(1).constant);
        }
        return graph.raw(Op.MULTIPLY, this, graph.constant(factor));
    }

    public Node square() {
        return times(this);
    }

    /** Divides by multiplying with the reciprocal, so that one division serves every use of a divisor. */
    public Node over(Node other) {
        return times(other.reciprocal());
    }

    public Node negate() {
        if (isConstant()) {
            return graph.constant(-constant);
        }
        return op == Op.NEGATE ? input(0) : graph.raw(Op.NEGATE, this);
    }

    /**
     * Negates by multiplying with −1, which unlike {@link #negate} is not simplified into a subtraction. A product with
     * the result can then be fused into a sum.
     */
    public Node negateInPlace() {
        return isConstant() ? negate() : graph.raw(Op.MULTIPLY, graph.constant(-1), this);
    }

    public Node reciprocal() {
        return switch (op) {
            case CONSTANT -> graph.constant(1 / constant);
            case RECIPROCAL -> input(0);
            case NEGATE -> input(0).reciprocal().negate();
            case EXP -> input(0).negate().exp();
            default -> graph.raw(Op.RECIPROCAL, this);
        };
    }

    public Node sqrt() {
        return isConstant() ? graph.constant(Math.sqrt(constant)) : graph.raw(Op.SQRT, this);
    }

    public Node exp() {
        return isConstant() ? graph.constant(StrictMath.exp(constant)) : graph.raw(Op.EXP, this);
    }

    public Node log() {
        if (isConstant()) {
            return graph.constant(StrictMath.log(constant));
        }
        return op == Op.EXP ? input(0) : graph.raw(Op.LOG, this);
    }

    public Node tanh() {
        return times(2).exp().plus(1).reciprocal().times(-2).plus(1);
    }

    /** {@code this < bound ? below : otherwise}; a NaN gives {@code otherwise}. */
    public Node select(Node bound, Node below, Node otherwise) {
        return graph.raw(Op.SELECT, this, bound, below, otherwise);
    }

    /**
     * This value with stated derivatives, for a function whose formula cannot or should not be differentiated.
     *
     * @param pairs each argument of the function, followed by the derivative with respect to it
     */
    public Node withSlopes(Node... pairs) {
        return graph.raw(
                Op.WITH_SLOPES,
                Stream.concat(Stream.of(this), Arrays.stream(pairs)).toArray(Node[]::new));
    }

    /** The same operation on other inputs. */
    Node with(List<Node> others) {
        Node first = others.get(0);
        return switch (op) {
            case ADD -> first.plus(others.get(1));
            case SUBTRACT -> first.minus(others.get(1));
            case MULTIPLY -> first.times(others.get(1));
            case NEGATE -> first.negate();
            case RECIPROCAL -> first.reciprocal();
            case SQRT -> first.sqrt();
            case EXP -> first.exp();
            case LOG -> first.log();
            default -> first.graph.raw(op, others.toArray(Node[]::new));
        };
    }

    private boolean isReciprocalOf(Node other) {
        return op == Op.RECIPROCAL && input(0) == other;
    }

    private Node commuting(Op operation, Node other) {
        return id <= other.id ? graph.raw(operation, this, other) : graph.raw(operation, other, this);
    }
}
