package org.dsembench.samplers.compile.graph;

/** An area of memory that kernels address by constant offsets. A {@code Frame} says where it lies. */
public final class Region {
    /** What a slot holds, and how it is found. */
    enum Kind {
        LANES,
        BROADCAST,
        INDEXED
    }

    private final Graph graph;
    private final int id;
    private final Kind kind;
    private int next;
    private int size;
    private volatile boolean sealed;

    Region(Graph graph, int id, Kind kind) {
        this.graph = graph;
        this.id = id;
        this.kind = kind;
    }

    /** The slot that starts {@code offset} elements from the region's base. The offset may be negative. */
    public Node at(int offset) {
        return graph.load(this, offset);
    }

    /** The next unused slot. */
    public Node allocate() {
        if (sealed) {
            throw new IllegalStateException("a region takes no new slot once its memory has been laid out");
        }
        Node slot = at(next);
        next += isBroadcast() ? 1 : Lanes.WIDTH;
        size = Math.max(size, next);
        return slot;
    }

    /** Hands out the same slots again, to kernels that never need them at the same time as the earlier ones. */
    public void rewind() {
        next = 0;
    }

    /** The final {@link #size()}, for laying out memory. {@link #allocate()} throws from now on. */
    public int seal() {
        sealed = true;
        return size;
    }

    /** The elements taken by {@link #allocate()} so far. */
    public int size() {
        return size;
    }

    /** This region as a set of one, for {@link Node#reads}. */
    public long bit() {
        return 1L << id;
    }

    public int id() {
        return id;
    }

    /** Whether a slot is one number that all lanes read. */
    public boolean isBroadcast() {
        return kind == Kind.BROADCAST;
    }

    /** Whether this region was made by {@link Graph#operand}. */
    public boolean isIndexed() {
        return kind == Kind.INDEXED;
    }
}
