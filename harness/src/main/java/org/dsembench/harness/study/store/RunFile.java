package org.dsembench.harness.study.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;

/**
 * A run file: an HDF5 image, then the run's record, then a footer. HDF5 readers ignore what follows the image. So the
 * record of a run costs one short read and no HDF5 library, and a file that was cut short has no footer.
 *
 * <p>The footer is the image's CRC-32, the record's CRC-32 and length, the format and a mark.
 */
final class RunFile {
    private static final long MARK = 0x6473656d2d72756eL; // "dsem-run"
    private static final int FOOTER = 4 * Integer.BYTES + Long.BYTES;

    private RunFile() {}

    static void write(Path file, byte[] image, RunRecord run, String fingerprint) {
        byte[] record = RecordCodec.encode(run, fingerprint);
        ByteBuffer footer = ByteBuffer.allocate(FOOTER)
                .putInt(checksum(image))
                .putInt(checksum(record))
                .putInt(record.length)
                .putInt(StudyPaths.FORMAT)
                .putLong(MARK);
        AtomicFile.write(file, out -> {
            out.write(image);
            out.write(record);
            out.write(footer.array());
        });
    }

    static StoredRun read(Path file, RunKey key, String fingerprint, boolean whole) {
        // Asked first: after a failed open, another process may already have put the file there.
        if (Files.notExists(file)) {
            return new StoredRun.Missing(key);
        }
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            long end = in.length() - FOOTER;
            ByteBuffer footer = ByteBuffer.wrap(end < 0 ? new byte[FOOTER] : bytes(in, end, FOOTER));
            int imageChecksum = footer.getInt();
            int recordChecksum = footer.getInt();
            int length = footer.getInt();
            int format = footer.getInt();
            if (footer.getLong() != MARK || length < 0 || length > end) {
                return new StoredRun.Damaged(key, file, "it is cut short, or is not a run file");
            }
            byte[] record = bytes(in, end - length, length);
            if (checksum(record) != recordChecksum || (whole && checksum(in, end - length) != imageChecksum)) {
                return new StoredRun.Damaged(key, file, "its contents do not match its checksum");
            }
            if (format > StudyPaths.FORMAT) {
                throw StudyPaths.newer(file, format);
            }
            RecordCodec.Fingerprinted decoded = RecordCodec.decode(record);
            return decoded.mismatch(key, fingerprint)
                    .<StoredRun>map(reason -> new StoredRun.Damaged(key, file, reason))
                    .orElse(new StoredRun.Stored(decoded.run()));
        } catch (IOException e) {
            if (Files.notExists(file)) {
                return new StoredRun.Missing(key);
            } else if (Files.isDirectory(file)) {
                return new StoredRun.Damaged(key, file, "it is a folder");
            }
            throw AtomicFile.refused("read", file, e);
        }
    }

    private static byte[] bytes(RandomAccessFile in, long position, int length) throws IOException {
        byte[] bytes = new byte[length];
        in.seek(position);
        in.readFully(bytes);
        return bytes;
    }

    static int checksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return (int) crc.getValue();
    }

    private static int checksum(RandomAccessFile in, long length) throws IOException {
        CRC32 crc = new CRC32();
        int block = 1 << 16;
        for (long position = 0; position < length; position += block) {
            crc.update(bytes(in, position, (int) Math.min(block, length - position)));
        }
        return (int) crc.getValue();
    }
}
