package org.dsembench.harness.study.store.hdf5;

import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Makes the bytes of an HDF5 file. The store writes them, so that no library touches a path or takes a lock. */
public interface Hdf5Writer {
    /**
     * A group of arrays that share dimensions. The root's name is "/".
     *
     * @param attributes each a String, Long or Double
     * @param dimensions the coordinates of each
     */
    record Group(
            String name, Map<String, Object> attributes, Map<String, long[]> dimensions, List<Variable> variables) {
        long[] shape(Variable variable) {
            return variable.dimensions().stream()
                    .mapToLong(dimension -> Objects.requireNonNull(dimensions.get(dimension)).length)
                    .toArray();
        }
    }

    /** An array whose values are a flat {@code double[]}, {@code long[]}, {@code byte[]} or {@code String[]} in row-major order. */
    record Variable(String name, List<String> dimensions, Object values, Map<String, Object> attributes) {}

    byte[] image(List<Group> groups);

    /** The HDF Group's library where it loads, and pure Java elsewhere. */
    static Hdf5Writer forThisMachine() {
        return NativeHdf5Writer.available() ? new NativeHdf5Writer() : new JavaHdf5Writer();
    }
}
