package org.dsembench.harness.study.store.hdf5;

import io.jhdf.checksum.ChecksumUtils;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Attaches dimension scales in a file that jhdf wrote. An array names its scales in the attribute DIMENSION_LIST, whose
 * type, lists of references, jhdf cannot write. So jhdf writes a placeholder of the same name, which is overwritten here,
 * and the references go into a global heap at the file's end. The layouts are those of the HDF5 File Format Specification:
 * superblock 2, object header 2 and attribute message 3.
 */
final class DimensionLists {
    static final String ATTRIBUTE = "DIMENSION_LIST";

    private static final byte[] NAME = (ATTRIBUTE + "\0").getBytes(StandardCharsets.US_ASCII);
    private static final int SUPERBLOCK_END_OF_FILE = 28;
    private static final int SUPERBLOCK_CHECKSUM = 44;
    private static final int ATTRIBUTE_MESSAGE = 12;
    private static final int NAME_IN_MESSAGE = 9;
    private static final int HEAP_HEADER = 16;
    private static final int HEAP_OBJECT = 24;
    private static final int SMALLEST_HEAP = 4096;

    /** A list (class 9, 16 bytes) of object references (class 7, 8 bytes). */
    private static final byte[] TYPE = {0x19, 0, 0, 0, 16, 0, 0, 0, 0x17, 0, 0, 0, 8, 0, 0, 0};

    /** Version 2, one dimension, no maximum, simple. The length follows. */
    private static final byte[] SPACE = {2, 1, 0, 1};

    private DimensionLists() {}

    /** An attribute's value that leaves room for so many dimensions and for the longer type. */
    static long[] placeholder(int rank) {
        return new long[2 * rank + 1];
    }

    /**
     * The file with its placeholders filled in.
     *
     * @param arrays for the address of each array, those of its dimensions' scales
     */
    static byte[] attach(byte[] file, Map<Long, List<Long>> arrays) {
        List<Long> scales =
                arrays.values().stream().flatMap(List::stream).distinct().toList();
        int heap = file.length;
        int heapSize = Math.max(SMALLEST_HEAP, HEAP_HEADER + HEAP_OBJECT * (scales.size() + 1));
        ByteBuffer out = ByteBuffer.wrap(Arrays.copyOf(file, heap + heapSize)).order(ByteOrder.LITTLE_ENDIAN);

        out.position(heap)
                .put("GCOL".getBytes(StandardCharsets.US_ASCII))
                .putInt(1)
                .putLong(heapSize);
        for (int i = 0; i < scales.size(); i++) {
            out.putLong(i + 1L).putLong(Long.BYTES).putLong(scales.get(i));
        }
        // Object 0 is the heap's free space.
        long free = out.remaining();
        out.putLong(0).putLong(free);

        arrays.forEach((array, own) -> {
            int header = Math.toIntExact(array);
            int end = header + 10 + out.getInt(header + 6);
            int message = placeholderIn(out, header, end);
            out.position(message + 4).putShort((short) TYPE.length).putShort((short) (SPACE.length + Long.BYTES));
            out.position(message + NAME_IN_MESSAGE + NAME.length)
                    .put(TYPE)
                    .put(SPACE)
                    .putLong(own.size());
            own.forEach(scale -> out.putInt(1).putLong(heap).putInt(scales.indexOf(scale) + 1));
            seal(out, header, end);
        });
        out.putLong(SUPERBLOCK_END_OF_FILE, out.capacity());
        seal(out, 0, SUPERBLOCK_CHECKSUM);
        return out.array();
    }

    /** Where the placeholder's message starts in an object header. */
    private static int placeholderIn(ByteBuffer file, int header, int end) {
        boolean expected = file.get(8) >= 2 && file.get(header + 4) == 2 && file.get(header + 5) == 2;
        for (int at = header + 10; expected && at < end; at += 4 + Short.toUnsignedInt(file.getShort(at + 1))) {
            if (file.get(at) == ATTRIBUTE_MESSAGE
                    && file.slice(at + 4 + NAME_IN_MESSAGE, NAME.length).equals(ByteBuffer.wrap(NAME))) {
                return at + 4;
            }
        }
        throw new IllegalStateException("jhdf laid out an array in an unexpected way");
    }

    private static void seal(ByteBuffer file, int start, int end) {
        file.putInt(end, ChecksumUtils.checksum(file.slice(start, end - start)));
    }
}
