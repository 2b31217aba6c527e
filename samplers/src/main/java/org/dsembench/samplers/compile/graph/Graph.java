package org.dsembench.samplers.compile.graph;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The nodes and regions of a family of kernels that share one {@code Frame}. One thread builds it. */
public final class Graph {
    /** The limit on regions, which lets the bits of a {@code long} represent a set of them. */
    public static final int MAX_REGIONS = Long.SIZE;

    /** HotSpot's fixed cost of compiling a kernel, expressed as a number of operations. */
    private static final int KERNEL_OVERHEAD = 30;

    /**
     * The identity of a node. Its two methods are written out because a record's own are slow until they have been
     * compiled.
     */
    private record Key(
            Op op, List<Node> inputs, long bits, @Nullable Region region) {
        @Override
        public int hashCode() {
            long hash = bits + op.hashCode() + (region == null ? 0 : region.id());
            for (int k = 0; k < inputs.size(); k++) {
                hash = hash * 1_000_003 + inputs.get(k).id();
            }
            return Long.hashCode(hash);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key
                    && op == key.op
                    && bits == key.bits
                    && region == key.region
                    && inputs.equals(key.inputs);
        }
    }

    private final Map<Key, Node> nodes = new HashMap<>();
    private final int lanesPerInstruction;
    private int budget;
    private int regions;
    private int scratchSize;
    private volatile boolean hasFrame;
    private final Region scratch = region();

    /** A graph for the best instructions of this JVM. */
    public Graph() {
        this(Lanes.perInstruction());
    }

    /** A graph whose kernels take 1 (scalar code), 2, 4 or 8 lanes per instruction. */
    public Graph(int lanesPerInstruction) {
        this(lanesPerInstruction, Integer.MAX_VALUE);
    }

    /**
     * A graph whose kernels get bytecode of their own while a budget lasts, and are interpreted otherwise.
     *
     * @param budget the number of operations that get bytecode, each of which costs HotSpot a millisecond or two
     */
    public Graph(int lanesPerInstruction, int budget) {
        this.budget = budget;
        this.lanesPerInstruction = lanesPerInstruction;
    }

    /** A new region whose slots hold one number per lane. */
    public Region region() {
        return newRegion(Region.Kind.LANES);
    }

    /** A new, read-only region whose slots hold one number for all lanes. */
    public Region broadcastRegion() {
        return newRegion(Region.Kind.BROADCAST);
    }

    /** A slot of scratch memory that an index chooses anew in each pass. A kernel that has one has no other slots. */
    public Node operand() {
        return newRegion(Region.Kind.INDEXED).at(0);
    }

    /**
     * Charges a kernel to the budget for bytecode, and returns true. It returns false if the budget has no room for it.
     */
    public boolean spendOnBytecode(int operations) {
        boolean affordable = operations + KERNEL_OVERHEAD <= budget;
        budget -= affordable ? operations + KERNEL_OVERHEAD : 0;
        return affordable;
    }

    public Node constant(double value) {
        double plain = value == 0 ? 0 : value;
        return nodes.computeIfAbsent(
                new Key(Op.CONSTANT, List.of(), Double.doubleToRawLongBits(plain), null),
                key -> new Node(this, nodes.size(), Op.CONSTANT, List.of(), plain, null, 0));
    }

    public Node zero() {
        return constant(0);
    }

    public Node one() {
        return constant(1);
    }

    /** The sum of {@code count} terms, added in their order. */
    public Node sum(int count, IntFunction<Node> term) {
        Node sum = zero();
        for (int k = 0; k < count; k++) {
            sum = sum.plus(term.apply(k));
        }
        return sum;
    }

    /** Every node that the roots are made of, inputs first. */
    public static List<Node> reachable(Collection<Node> roots) {
        Set<Node> seen = new HashSet<>(roots);
        Deque<Node> open = new ArrayDeque<>(roots);
        while (!open.isEmpty()) {
            for (Node input : open.pop().inputs()) {
                if (seen.add(input)) {
                    open.push(input);
                }
            }
        }
        Node[] sorted = seen.toArray(new Node[0]);
        Arrays.sort(sorted, (first, second) -> first.id() - second.id());
        return List.of(sorted);
    }

    /** The slots that the roots read. */
    public static Set<Node> slots(Collection<Node> roots) {
        return reachable(roots).stream()
                .filter(node -> node.op() == Op.LOAD)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The roots, rebuilt with each node that is a key of {@code replacements} replaced. */
    public static List<Node> substitute(List<Node> roots, Map<Node, Node> replacements) {
        Map<Node, Node> rebuilt = new HashMap<>();
        for (Node node : reachable(roots)) {
            Node replacement = replacements.get(node);
            if (replacement == null) {
                List<Node> inputs = List.of(node.inputsIn(rebuilt));
                replacement = inputs.equals(node.inputs()) ? node : node.with(inputs);
            }
            rebuilt.put(node, replacement);
        }
        return roots.stream().map(rebuilt::get).toList();
    }

    public static Node substitute(Node root, Map<Node, Node> replacements) {
        return substitute(List.of(root), replacements).get(0);
    }

    public Node load(Region region, int offset) {
        return nodes.computeIfAbsent(
                new Key(Op.LOAD, List.of(), offset, region),
                key -> new Node(this, nodes.size(), Op.LOAD, List.of(), 0, region, offset));
    }

    /** An operation as it stands, without simplifying. */
    public Node raw(Op op, Node... inputs) {
        return nodes.computeIfAbsent(
                new Key(op, List.of(inputs), 0, null),
                key -> new Node(this, nodes.size(), op, key.inputs(), 0, null, 0));
    }

    public int lanesPerInstruction() {
        return lanesPerInstruction;
    }

    /** Forbids further regions and kernels, and returns the number of regions. A new {@code Frame} calls this. */
    public int seal() {
        hasFrame = true;
        return regions;
    }

    /** Where a long kernel keeps the values that pass between its methods. */
    public Region scratch() {
        return scratch;
    }

    public int scratchSize() {
        return scratchSize;
    }

    public void reserveScratch(int size) {
        requireNoFrame();
        scratchSize = Math.max(scratchSize, size);
    }

    private void requireNoFrame() {
        if (hasFrame) {
            throw new IllegalStateException("a graph's regions and kernels must all be made before its first frame");
        }
    }

    private Region newRegion(Region.Kind kind) {
        requireNoFrame();
        if (regions == MAX_REGIONS) {
            throw new IllegalStateException("a graph has at most " + MAX_REGIONS + " regions");
        }
        return new Region(this, regions++, kind);
    }
}
