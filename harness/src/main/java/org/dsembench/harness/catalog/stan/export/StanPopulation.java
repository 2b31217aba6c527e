package org.dsembench.harness.catalog.stan.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Parameter;
import org.dsembench.samplers.model.Prior;
import org.dsembench.samplers.model.Quantity;

/**
 * The population parameters in Stan: their declarations and priors, and the generated quantities that give the rest of what
 * we report. A family such as {@code phi[r, c]} is one variable where it can be. If it has gaps, or bounds that differ, its
 * elements are sampled as scalars and put together afterwards.
 */
final class StanPopulation {
    private static final Pattern INDEXED = Pattern.compile("(.+)\\[([1-9]\\d*(?:,[1-9]\\d*)*)]");
    private static final int LARGEST_FAMILY = 10_000;

    private final Model model;
    private final String[] parameters;
    private final String[] reported;
    private final List<Sampled> sampled = new ArrayList<>();
    private final List<String> generated = new ArrayList<>();
    private final List<Integer> assigned = new ArrayList<>();

    /** Elements of a list that share a name, row by row. A scalar has no sizes. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Family(String name, List<Integer> members, List<List<Integer>> indices, int[] sizes) {
        long cells() {
            return Arrays.stream(sizes).asLongStream().reduce(1, (a, b) -> Math.min(a * b, Integer.MAX_VALUE));
        }

        String element(String identifier, int member) {
            return identifier + (sizes.length == 0 ? "" : indices.get(member).toString());
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Sampled(String identifier, List<Integer> members, int[] sizes) {}

    StanPopulation(Model model, StanNames names) {
        this.model = model;
        parameters = new String[model.parameters().size()];
        reported = new String[model.reported().size()];
        List<Family> reportedFamilies =
                families(model.reported().stream().map(Quantity::name).toList());
        Set<String> computed = reportedFamilies.stream()
                .filter(family -> !family.members.stream().allMatch(this::isParameter))
                .map(Family::name)
                .collect(Collectors.toSet());
        List<Family> sampledAsScalars = new ArrayList<>();
        for (Family family :
                families(model.parameters().stream().map(Parameter::name).toList())) {
            if (family.cells() == family.members.size()
                    && family.sizes.length <= 2
                    && !computed.contains(family.name)
                    && family.members.stream().map(this::bounds).distinct().count() == 1) {
                String identifier = names.claim(family.name);
                sampled.add(new Sampled(identifier, family.members, family.sizes));
                for (int m = 0; m < family.members.size(); m++) {
                    parameters[family.members.get(m)] = family.element(identifier, m);
                }
            } else {
                sampledAsScalars.add(family);
            }
        }
        reportedFamilies.forEach(family -> report(family, names));
        for (int k : sampledAsScalars.stream()
                .flatMap(family -> family.members.stream())
                .toList()) {
            parameters[k] = names.claim(model.parameters().get(k).name());
            sampled.add(new Sampled(parameters[k], List.of(k), new int[0]));
        }
        sampled.sort(Comparator.comparing(variable -> variable.members.get(0)));
    }

    /** How the program refers to an element of {@link Model#parameters()}. */
    String parameter(int index) {
        return parameters[index];
    }

    /** How the program refers to each element of {@link Model#reported()}. */
    List<String> reported() {
        return List.of(reported);
    }

    List<String> declarations() {
        return sampled.stream()
                .map(variable -> List.of("real", "vector", "matrix").get(variable.sizes.length)
                        + bounds(variable.members.get(0))
                        + (variable.sizes.length == 0 ? "" : Arrays.toString(variable.sizes))
                        + " " + variable.identifier + ";")
                .toList();
    }

    List<String> priors() {
        return IntStream.range(0, parameters.length)
                .mapToObj(k -> prior(parameters[k], model.parameters().get(k).prior()))
                .toList();
    }

    /** The lines of the generated quantities, if any are needed. */
    List<String> generated(StanFormulas formulas) {
        List<String> lines = new ArrayList<>(generated);
        assigned.forEach(q -> lines.add(
                reported[q] + " = " + formulas.inFull(model.reported().get(q).value()) + ";"));
        return lines;
    }

    void addValues(double[] values, StanValues into) {
        sampled.forEach(variable -> into.put(
                variable.identifier,
                variable.members.stream().mapToDouble(k -> values[k]).toArray(),
                variable.sizes));
    }

    private void report(Family family, StanNames names) {
        if (family.members.stream().allMatch(q -> sampledAs(q).isPresent())) {
            family.members.forEach(q -> reported[q] = sampledAs(q).orElseThrow());
            return;
        }
        String identifier = names.claim(family.name);
        generated.add((family.sizes.length == 0 ? "" : "array" + Arrays.toString(family.sizes) + " ")
                + "real " + identifier + ";"
                + (family.cells() > family.members.size() ? "  // NaN where an element is not estimated" : ""));
        for (int m = 0; m < family.members.size(); m++) {
            reported[family.members.get(m)] = family.element(identifier, m);
            assigned.add(family.members.get(m));
        }
    }

    /** Whether a reported quantity is simply the parameter of its name. */
    private boolean isParameter(int q) {
        Quantity quantity = model.reported().get(q);
        return quantity.value() instanceof Expression.ParameterValue value
                && model.parameters().get(value.index()).name().equals(quantity.name());
    }

    /**
     * The Stan name of a reported quantity that is simply a parameter, if that has been declared under its own name.
     */
    private Optional<String> sampledAs(int q) {
        return isParameter(q)
                ? Optional.ofNullable(parameters[
                        ((Expression.ParameterValue) model.reported().get(q).value()).index()])
                : Optional.empty();
    }

    private static List<Family> families(List<String> names) {
        Map<List<Object>, SortedMap<int[], Integer>> groups = new LinkedHashMap<>();
        for (int k = 0; k < names.size(); k++) {
            Matcher indexed = INDEXED.matcher(names.get(k));
            int[] indices = indexed.matches()
                    ? Stream.of(indexed.group(2).split(",", -1))
                            .mapToInt(Integer::parseInt)
                            .toArray()
                    : new int[0];
            groups.computeIfAbsent(
                            List.of(indices.length == 0 ? names.get(k) : indexed.group(1), indices.length),
                            key -> new TreeMap<>(Arrays::compare))
                    .put(indices, k);
        }
        List<Family> families = new ArrayList<>();
        groups.forEach((key, elements) -> {
            int[] sizes = new int[elements.firstKey().length];
            elements.keySet().forEach(indices -> Arrays.setAll(sizes, axis -> Math.max(sizes[axis], indices[axis])));
            Family family = new Family(
                    key.get(0).toString(),
                    List.copyOf(elements.values()),
                    elements.keySet().stream()
                            .map(indices -> Arrays.stream(indices).boxed().toList())
                            .toList(),
                    sizes);
            if (family.cells() <= LARGEST_FAMILY) {
                families.add(family);
            } else {
                family.members.forEach(k -> families.add(new Family(names.get(k), List.of(k), List.of(), new int[0])));
            }
        });
        return families;
    }

    private String bounds(int parameter) {
        Prior prior = model.parameters().get(parameter).prior();
        StringJoiner bounds = new StringJoiner(", ", "<", ">").setEmptyValue("");
        if (Double.isFinite(prior.lower())) {
            bounds.add("lower=" + StanFormulas.number(prior.lower()));
        }
        if (Double.isFinite(prior.upper())) {
            bounds.add("upper=" + StanFormulas.number(prior.upper()));
        }
        return bounds.toString();
    }

    /**
     * A prior as a Stan statement. It needs no truncation, since constant bounds change only the normalising constant.
     */
    private static String prior(String x, Prior prior) {
        if (prior instanceof Prior.Normal normal) {
            return fill(x + " ~ normal(%s, %s);", normal.mean(), normal.sd());
        } else if (prior instanceof Prior.StudentT t) {
            return t.degrees() == 1
                    ? fill(x + " ~ cauchy(%s, %s);", t.location(), t.scale())
                    : fill(x + " ~ student_t(%s, %s, %s);", t.degrees(), t.location(), t.scale());
        } else if (prior instanceof Prior.Gamma gamma) {
            return fill(x + " ~ gamma(%s, %s);", gamma.shape(), gamma.rate());
        } else if (prior instanceof Prior.Flat || (prior instanceof Prior.Beta b && b.alpha() == 1 && b.beta() == 1)) {
            return "// " + x + " has a flat prior.";
        } else if (prior instanceof Prior.Beta beta) {
            return fill(
                    "target += %s * log(" + x + " - (%s)) + %s * log(%s - " + x
                            + ");  // beta(%s, %s) between the bounds",
                    beta.alpha() - 1,
                    beta.lower(),
                    beta.beta() - 1,
                    beta.upper(),
                    beta.alpha(),
                    beta.beta());
        } else if (prior instanceof Prior.InverseGamma inverse) {
            return fill(
                    "target += %s * log(" + x + ") - %s / pow(" + x + ", %s);  // inverse gamma(%s, %s) for that power",
                    -(inverse.power() * inverse.shape() + 1),
                    inverse.scale(),
                    inverse.power(),
                    inverse.shape(),
                    inverse.scale());
        }
        throw new Inexpressible("the prior " + prior + " cannot be written in Stan yet");
    }

    private static String fill(String format, double... numbers) {
        return format.formatted(
                Arrays.stream(numbers).mapToObj(StanFormulas::number).toArray());
    }
}
