package org.dsembench.harness.model.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.yaml.SourceLine;
import org.dsembench.harness.io.yaml.YamlNode;

/** The design factors and loop indices that a formula on some line can use. It writes out loops and ranges. */
public final class Scope {
    private static final int MAXIMUM_RANGE = 10_000;
    private static final int MAXIMUM_ELEMENTS = 20_000;
    private static final long MAXIMUM_STEPS = 1_000_000;

    /** Gives numbers to names and calls that only some formulas may use. */
    @FunctionalInterface
    public interface Extension {
        OptionalDouble value(Syntax nameOrCall, Scope scope);
    }

    /** A formula with the indices of one pass through its loops. */
    public record Bound(Syntax syntax, Scope scope) {
        public double number() {
            return scope.number(syntax);
        }
    }

    /** A name with its indices worked out. */
    public record Element(String base, List<Integer> indices, Scope scope) {
        /** The name as a parameter has it: {@code phi[1,2]}. */
        public String name() {
            return indices.isEmpty() ? base : base + "[" + joined(",") + "]";
        }

        /** The name as a column of data has it: {@code y1}, or {@code y1_2}. */
        public String flatName() {
            return base + joined("_");
        }

        private String joined(String separator) {
            return indices.stream().map(String::valueOf).collect(Collectors.joining(separator));
        }
    }

    private final SourceLine place;
    private final Map<String, Double> values;
    private final Extension extension;

    /** The work done so far, shared by all scopes that stem from one {@link #of} or {@link #extended}. */
    private final long[] steps;

    private Scope(SourceLine place, Map<String, Double> values, Extension extension, long[] steps) {
        this.place = place;
        this.values = values;
        this.extension = extension;
        this.steps = steps;
    }

    public static Scope of(SourceLine place, Map<String, Double> factors) {
        return new Scope(place, Map.copyOf(factors), (syntax, scope) -> OptionalDouble.empty(), new long[1]);
    }

    /**
     * This scope with the extension's names added. It counts its work afresh, so that it can be made often and on any
     * thread.
     */
    public Scope extended(Extension more) {
        return new Scope(place, values, more, new long[1]);
    }

    /** Like {@link #extended}, but its work counts with this scope's. */
    public Scope including(Extension more) {
        return new Scope(place, values, more, steps);
    }

    public Scope with(Map<String, Double> more) {
        Map<String, Double> all = new HashMap<>(values);
        all.putAll(more);
        return new Scope(place, all, extension, steps);
    }

    /** The formula in a node, with a scope whose errors name that node's line. */
    public Bound bind(YamlNode node) {
        spend(node.text().length() / 8);
        return new Bound(Parser.parse(node), at(node));
    }

    public Scope at(YamlNode node) {
        return new Scope(node.place(), values, extension, steps);
    }

    public SourceLine place() {
        return place;
    }

    public InputException error(String message) {
        return place.error(message);
    }

    public Set<String> names() {
        return values.keySet();
    }

    /** The value of a factor, of an index, or of what the extension knows. */
    public OptionalDouble lookUp(Syntax syntax) {
        Double value = syntax instanceof Syntax.Name name && name.indices().isEmpty() ? values.get(name.base()) : null;
        return value == null ? extension.value(syntax, this) : OptionalDouble.of(value);
    }

    public double number(Syntax syntax) {
        return Arithmetic.evaluate(syntax, this);
    }

    /** The finite value of the formula in a node. */
    public double number(YamlNode node) {
        double value = bind(node).number();
        if (!Double.isFinite(value)) {
            throw node.place().error("expected a finite number, but " + YamlNode.quote(node.text()) + " is " + value);
        }
        return value;
    }

    /** The value of a formula that must be a whole number between two bounds, ends included. */
    public int whole(Syntax syntax, String what, int minimum, int maximum) {
        double value = number(syntax);
        if (!(value >= minimum && value <= maximum && value == Math.rint(value))) {
            throw error("%s must be a whole number from %s to %s, not %s"
                    .formatted(what, minimum, maximum, SyntaxText.number(value)));
        }
        return (int) value;
    }

    /** One copy of a formula for each pass through its loops; itself if it has none. */
    public List<Bound> expand(Syntax syntax) {
        if (!(syntax instanceof Syntax.Loop loop)) {
            return List.of(new Bound(syntax, this));
        } else if (values.containsKey(loop.index())) {
            throw error("'" + loop.index() + "' is already a design factor or an index; give this index another name");
        }
        List<Bound> copies = new ArrayList<>();
        for (int value : range(loop.range())) {
            Scope inner = with(Map.of(loop.index(), (double) value));
            spend(values.size());
            if (inner.number(loop.filter()) != 0) {
                copies.addAll(inner.expand(loop.body()));
                requireFew(copies.size());
            }
        }
        return copies;
    }

    /** What {@code phi[1:2, c] for c in 1:2} stands for. The last index runs fastest. */
    public List<Element> elements(Syntax syntax) {
        List<Element> all = new ArrayList<>();
        for (Bound copy : expand(syntax)) {
            if (!(copy.syntax() instanceof Syntax.Name name)) {
                throw error("expected a name such as phi, phi[1:3] or 'phi[l] for l in 1:3', not "
                        + YamlNode.quote(SyntaxText.of(copy)));
            }
            List<List<Integer>> tuples = List.of(List.of());
            for (Syntax index : name.indices()) {
                List<Integer> range = copy.scope().range(index);
                requireFew((long) tuples.size() * range.size());
                spend((long) tuples.size() * range.size() * name.indices().size());
                tuples = tuples.stream()
                        .flatMap(tuple -> range.stream().map(last -> append(tuple, last)))
                        .toList();
            }
            tuples.forEach(tuple -> all.add(new Element(name.base(), tuple, copy.scope())));
            requireFew(all.size());
        }
        return all;
    }

    /** The elements that a list, or text with commas, names. */
    public List<Element> elements(YamlNode names) {
        List<Element> all = new ArrayList<>();
        for (YamlNode item : names.items()) {
            Parser.parseList(item).forEach(syntax -> all.addAll(at(item).elements(syntax)));
            requireFew(all.size());
        }
        return all;
    }

    public Element element(Syntax.Name name) {
        return new Element(name.base(), name.indices().stream().map(this::index).toList(), this);
    }

    /** The whole numbers of {@code from:to}, none if {@code to} is the smaller; or else the one number. */
    public List<Integer> range(Syntax syntax) {
        if (!(syntax instanceof Syntax.Infix range && range.operator().equals(":"))) {
            return List.of(index(syntax));
        }
        return IntStream.rangeClosed(
                        index(range.left()), whole(range.right(), "the end of a range", -MAXIMUM_RANGE, MAXIMUM_RANGE))
                .boxed()
                .toList();
    }

    /** Counts work, and refuses a descriptor that takes too much. */
    public void spend(long more) {
        steps[0] += more;
        if (steps[0] > MAXIMUM_STEPS) {
            throw error("writing out the loops has taken %s steps by here; the limit is %s"
                    .formatted(steps[0], MAXIMUM_STEPS));
        }
    }

    private int index(Syntax syntax) {
        return whole(syntax, "an index", 0, MAXIMUM_RANGE);
    }

    private void requireFew(long count) {
        if (count > MAXIMUM_ELEMENTS) {
            throw error("this stands for at least %s elements; the limit is %s".formatted(count, MAXIMUM_ELEMENTS));
        }
    }

    private static List<Integer> append(List<Integer> tuple, int last) {
        List<Integer> longer = new ArrayList<>(tuple);
        longer.add(last);
        return longer;
    }
}
