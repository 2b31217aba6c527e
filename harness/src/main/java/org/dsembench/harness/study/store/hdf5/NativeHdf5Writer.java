package org.dsembench.harness.study.store.hdf5;

import static hdf.hdf5lib.HDF5Constants.H5P_DEFAULT;

import hdf.hdf5lib.H5;
import hdf.hdf5lib.HDF5Constants;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.bytedeco.hdf5.global.hdf5;
import org.bytedeco.hdf5.hdf5_java;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Loader;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes through the HDF Group's Java API, into memory. */
public final class NativeHdf5Writer implements Hdf5Writer {
    private static final Logger LOG = LoggerFactory.getLogger(NativeHdf5Writer.class);
    private static final boolean AVAILABLE = load();

    /** The library is not thread-safe. */
    private static final Object LIBRARY = new Object();

    public static boolean available() {
        return AVAILABLE;
    }

    private static boolean load() {
        if ("java".equals(System.getProperty("dsembench.hdf5"))) {
            return false;
        }
        try {
            // Otherwise JavaCPP measures the process's memory at each allocation, and fails when it is above the
            // heap's.
            System.setProperty("org.bytedeco.javacpp.noPointerGC", "true");
            System.setProperty("hdf.hdf5lib.H5.hdf5lib", Loader.load(hdf5_java.class));
            Loader.load(hdf5.class);
            H5.H5open();
            return true;
        } catch (LinkageError | RuntimeException e) {
            LOG.info("The HDF5 library does not load on this machine, so run files are written in pure Java.");
            LOG.debug("why HDF5 does not load", e);
            return false;
        }
    }

    @Override
    public byte[] image(List<Group> groups) {
        synchronized (LIBRARY) {
            long access = H5.H5Pcreate(HDF5Constants.H5P_FILE_ACCESS);
            H5.H5Pset_fapl_core(access, 1 << 20, false);
            H5.H5Pset_fclose_degree(access, HDF5Constants.H5F_CLOSE_STRONG);
            // The name is only a label. A strong close also closes every group and dataset.
            long file = H5.H5Fcreate("dsembench-image", HDF5Constants.H5F_ACC_TRUNC, H5P_DEFAULT, access);
            try {
                groups.forEach(group -> write(file, group));
                H5.H5Fflush(file, HDF5Constants.H5F_SCOPE_GLOBAL);
                byte[] image = new byte[Math.toIntExact(hdf5.H5Fget_file_image(file, null, 0))];
                BytePointer buffer = new BytePointer(BytePointer.malloc(image.length));
                try {
                    check(hdf5.H5Fget_file_image(file, buffer, image.length));
                    buffer.get(image);
                } finally {
                    BytePointer.free(buffer);
                }
                return image;
            } finally {
                H5.H5Fclose(file);
                H5.H5Pclose(access);
            }
        }
    }

    private static void write(long file, Group group) {
        long id = group.name().equals("/")
                ? H5.H5Gopen(file, "/", H5P_DEFAULT)
                : H5.H5Gcreate(file, group.name(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
        group.attributes().forEach((name, value) -> attribute(id, name, value));
        Map<String, Long> scales = new HashMap<>();
        group.dimensions().forEach((name, coordinates) -> {
            long scale = dataset(id, name, new long[] {coordinates.length}, coordinates);
            check(hdf5.H5DSset_scale(scale, name));
            scales.put(name, scale);
        });
        for (Variable variable : group.variables()) {
            long dataset = dataset(id, variable.name(), group.shape(variable), variable.values());
            variable.attributes().forEach((name, value) -> attribute(dataset, name, value));
            for (int d = 0; d < variable.dimensions().size(); d++) {
                check(hdf5.H5DSattach_scale(
                        dataset,
                        Objects.requireNonNull(scales.get(variable.dimensions().get(d))),
                        d));
            }
            H5.H5Dclose(dataset);
        }
        scales.values().forEach(H5::H5Dclose);
        H5.H5Gclose(id);
    }

    private static long dataset(long group, String name, long[] shape, Object values) {
        Typed typed = Typed.of(values);
        long space = H5.H5Screate_simple(shape.length, shape, null);
        long dataset = H5.H5Dcreate(group, name, typed.type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
        H5.H5Dwrite(dataset, typed.type, HDF5Constants.H5S_ALL, HDF5Constants.H5S_ALL, H5P_DEFAULT, typed.data);
        H5.H5Sclose(space);
        H5.H5Tclose(typed.type);
        return dataset;
    }

    private static void attribute(long owner, String name, Object value) {
        Typed typed = Typed.of(
                value instanceof String text
                        ? new String[] {text}
                        : value instanceof Long whole ? new long[] {whole} : new double[] {(Double) value});
        long space = H5.H5Screate(HDF5Constants.H5S_SCALAR);
        long attribute = H5.H5Acreate(owner, name, typed.type, space, H5P_DEFAULT, H5P_DEFAULT);
        H5.H5Awrite(attribute, typed.type, typed.data);
        H5.H5Aclose(attribute);
        H5.H5Sclose(space);
        H5.H5Tclose(typed.type);
    }

    /** An array as the library takes it, and its HDF5 type, which must be closed. */
    private record Typed(long type, Object data) {
        static Typed of(Object values) {
            if (values instanceof String[] texts) {
                return ofTexts(texts);
            }
            return new Typed(
                    H5.H5Tcopy(
                            values instanceof double[]
                                    ? HDF5Constants.H5T_NATIVE_DOUBLE
                                    : values instanceof long[]
                                            ? HDF5Constants.H5T_NATIVE_INT64
                                            : HDF5Constants.H5T_NATIVE_INT8),
                    values);
        }

        /** Of fixed length, because the API corrupts characters above U+FFFF in strings of variable length. */
        private static Typed ofTexts(String[] texts) {
            List<byte[]> encoded = Stream.of(texts)
                    .map(text -> text.getBytes(StandardCharsets.UTF_8))
                    .toList();
            int width =
                    1 + encoded.stream().mapToInt(bytes -> bytes.length).max().orElse(0);
            ByteBuffer data = ByteBuffer.allocate(width * texts.length);
            for (int i = 0; i < texts.length; i++) {
                data.put(i * width, encoded.get(i));
            }
            long type = H5.H5Tcopy(HDF5Constants.H5T_C_S1);
            H5.H5Tset_size(type, width);
            H5.H5Tset_cset(type, HDF5Constants.H5T_CSET_UTF8);
            return new Typed(type, data.array());
        }
    }

    private static void check(long status) {
        if (status < 0) {
            throw new IllegalStateException("the HDF5 library reported an error");
        }
    }
}
