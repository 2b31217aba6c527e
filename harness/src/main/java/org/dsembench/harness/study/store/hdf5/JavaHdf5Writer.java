package org.dsembench.harness.study.store.hdf5;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableDataset;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.dsembench.harness.io.files.AtomicFile;

/** Writes through jhdf, for machines without the native library. */
public final class JavaHdf5Writer implements Hdf5Writer {
    @Override
    public byte[] image(List<Group> groups) {
        try {
            Path scratch = Files.createTempFile("dsembench", ".h5");
            try {
                try (WritableHdfFile file = HdfFile.write(scratch)) {

                    for (Group group : groups) {
                        write(group.name().equals("/") ? file : file.putGroup(group.name()), group);
                    }
                }
                return DimensionLists.attach(Files.readAllBytes(scratch), addresses(scratch, groups));
            } finally {
                Files.deleteIfExists(scratch);
            }
        } catch (IOException e) {
            throw AtomicFile.refused("write in", Path.of(System.getProperty("java.io.tmpdir")), e);
        }
    }

    private static void write(WritableGroup target, Group group) {
        group.attributes().forEach(target::putAttribute);

        group.dimensions().forEach((name, coordinates) -> {
            WritableDataset scale = target.putDataset(name, coordinates);
            scale.putAttribute("CLASS", "DIMENSION_SCALE");
            scale.putAttribute("NAME", name);
        });
        for (Variable variable : group.variables()) {
            int[] shape = Arrays.stream(group.shape(variable))
                    .mapToInt(Math::toIntExact)
                    .toArray();
            Object nested = Array.newInstance(variable.values().getClass().getComponentType(), shape);
            fill(nested, variable.values(), 0);
            WritableDataset dataset = target.putDataset(variable.name(), nested);
            variable.attributes().forEach(dataset::putAttribute);
            dataset.putAttribute(DimensionLists.ATTRIBUTE, DimensionLists.placeholder(shape.length));
        }
    }

    /** Where jhdf put each array and its dimensions. */
    private static Map<Long, List<Long>> addresses(Path path, List<Group> groups) {
        Map<Long, List<Long>> addresses = new LinkedHashMap<>();
        try (HdfFile file = new HdfFile(path)) {
            for (Group group : groups) {
                Function<String, Long> address =
                        name -> file.getByPath(group.name() + "/" + name).getAddress();
                for (Variable variable : group.variables()) {
                    addresses.put(
                            address.apply(variable.name()),
                            variable.dimensions().stream().map(address).toList());
                }
            }
        }
        return addresses;
    }

    /** Copies flat values into a nested array, and returns the position after the last. */
    private static int fill(Object nested, Object flat, int start) {
        if (nested instanceof Object[] rows && !(nested instanceof String[])) {
            int position = start;
            for (Object row : rows) {
                position = fill(row, flat, position);
            }
            return position;
        }
        System.arraycopy(flat, start, nested, 0, Array.getLength(nested));
        return start + Array.getLength(nested);
    }
}
