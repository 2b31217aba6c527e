package org.dsembench.harness.study.store.hdf5;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Turns named scalars into a group's arrays, and back. A scalar's values run over the axes in row-major order. */
final class ArrayGroup {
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
            variables.add(new Hdf5Writer.Variable(arrayName(layout, axes.keySet()), own, flat, Map.of()));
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
            int rows = dataset.getDimensions()[0];
            int size = layout.size();
            int length = Array.getLength(flat) / size / rows;
            layout.offsets().forEach((name, offset) -> {
                double[][] values = new double[rows][length];
                for (int i = 0; i < rows * length; i++) {
                    values[i / length][i % length] = Array.getDouble(flat, i * size + offset);
                }
                scalars.put(name, values);
            });
        }
        return scalars;
    }

    private static String arrayName(ArrayLayout layout, Set<String> axes) {
        return axes.contains(layout.name()) ? "v_" + layout.name() : layout.name();
    }
}
