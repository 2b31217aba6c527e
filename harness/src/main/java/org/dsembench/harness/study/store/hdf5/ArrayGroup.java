package org.dsembench.harness.study.store.hdf5;

import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** Turns named scalars into a group's arrays, and back. A scalar's values run over the axes in row-major order. */
final class ArrayGroup {
    /** The attribute that keeps the scalars' own name, where their array had to take another. */
    private static final String STEM = "long_name";

    private ArrayGroup() {}

    /** @param axes the coordinates of the dimensions that every array starts with */
    static Hdf5Writer.Group of(
            String name, Map<String, Object> attributes, Map<String, long[]> axes, Map<String, double[][]> scalars) {
        Map<String, long[]> dimensions = new LinkedHashMap<>(axes);
        List<Hdf5Writer.Variable> variables = new ArrayList<>();
        for (ArrayLayout layout : ArrayLayout.of(scalars.keySet())) {
            List<String> own = new ArrayList<>(axes.keySet());
            for (List<Long> coordinates : layout.coordinates()) {
                String dimension = layout.name() + "_dim_" + (own.size() - axes.size());
                own.add(dimension);
                dimensions.put(
                        dimension,
                        coordinates.stream().mapToLong(Long::longValue).toArray());
            }
            int size = layout.size();
            double[] flat = new double
                    [axes.values().stream().mapToInt(axis -> axis.length).reduce(size, Math::multiplyExact)];
            Arrays.fill(flat, Double.NaN);
            layout.offsets().forEach((scalar, offset) -> {
                int at = offset;
                for (double[] row : Objects.requireNonNull(scalars.get(scalar))) {
                    for (double value : row) {
                        flat[at] = value;
                        at += size;
                    }
                }
            });
            String arrayName = arrayName(layout, axes.keySet());
            variables.add(new Hdf5Writer.Variable(
                    arrayName, own, flat, arrayName.equals(layout.stem()) ? Map.of() : Map.of(STEM, layout.stem())));
        }
        return new Hdf5Writer.Group(name, attributes, dimensions, variables);
    }

    /** Each scalar's values, with a row for each place on the first axis. */
    static Map<String, double[][]> read(io.jhdf.api.Group group, Set<String> axes, List<String> names) {
        Map<String, double[][]> scalars = new LinkedHashMap<>();
        names.forEach(name -> scalars.put(name, new double[0][]));
        for (ArrayLayout layout : ArrayLayout.of(names)) {
            io.jhdf.api.Dataset dataset = (io.jhdf.api.Dataset) group.getChild(arrayName(layout, axes));
            Object flat = dataset.getDataFlat();
            layout.offsets().forEach((name, offset) -> scalars.put(name, scalar(dataset, flat, layout.size(), offset)));
        }
        return scalars;
    }

    /** Every scalar of a group whose axes are chain and draw, for a caller that does not know their names. */
    static Map<String, double[][]> readAll(io.jhdf.api.Group group) {
        Map<String, double[][]> scalars = new TreeMap<>();
        for (Node node : group) {
            if (node instanceof io.jhdf.api.Dataset dataset && dataset.getDimensions().length > 1) {
                List<String> names = names(group, dataset);
                Object flat = dataset.getDataFlat();
                for (int offset = 0; offset < names.size(); offset++) {
                    double[][] values = scalar(dataset, flat, names.size(), offset);
                    // An array is filled up with NaN where its indices do not form a full grid.
                    if (names.size() == 1
                            || !Arrays.stream(values)
                                    .flatMapToDouble(Arrays::stream)
                                    .allMatch(Double::isNaN)) {
                        scalars.put(names.get(offset), values);
                    }
                }
            }
        }
        return scalars;
    }

    /** The names of an array's elements, in row-major order. */
    private static List<String> names(io.jhdf.api.Group group, io.jhdf.api.Dataset dataset) {
        Attribute stem = dataset.getAttribute(STEM);
        List<String> names =
                List.of(stem == null ? dataset.getName() : stem.getData().toString());
        int rank = dataset.getDimensions().length - 2;
        for (int d = 0; d < rank; d++) {
            long[] indices = (long[])
                    group.getDatasetByPath(dataset.getName() + "_dim_" + d).getData();
            String element = (d == 0 ? "%s[%s" : "%s,%s") + (d == rank - 1 ? "]" : "");
            names = names.stream()
                    .flatMap(start -> Arrays.stream(indices).mapToObj(index -> element.formatted(start, index)))
                    .toList();
        }
        return names;
    }

    /** One of the {@code size} scalars that an array's flat values interleave. */
    private static double[][] scalar(io.jhdf.api.Dataset dataset, Object flat, int size, int offset) {
        int rows = dataset.getDimensions()[0];
        int length = Array.getLength(flat) / size / rows;
        double[][] values = new double[rows][length];
        for (int i = 0; i < rows * length; i++) {
            values[i / length][i % length] = flat instanceof double[] doubles
                    ? doubles[i * size + offset]
                    : Array.getDouble(flat, i * size + offset);
        }
        return values;
    }

    private static String arrayName(ArrayLayout layout, Set<String> axes) {
        return axes.contains(layout.name()) ? "v_" + layout.name() : layout.name();
    }
}
