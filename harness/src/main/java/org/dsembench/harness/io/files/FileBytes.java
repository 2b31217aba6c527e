package org.dsembench.harness.io.files;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import org.dsembench.harness.io.InputException;

/** Reads and unpacks a user's file, never holding more than a limit. */
public final class FileBytes {
    private FileBytes() {}

    /** Reads a file or a pipe, and refuses one of more than {@code limit} bytes. */
    public static byte[] read(Path path, int limit) {
        if (Files.isDirectory(path)) {
            throw new InputException(path + " is a folder; expected a file");
        }
        try (InputStream in = Files.newInputStream(path)) {
            long size = Files.size(path);
            if (size <= limit) {
                byte[] bytes = in.readNBytes(limit);
                if (in.read() < 0) {
                    return bytes;
                }
            }
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s has %s bytes; the limit is %,d",
                    path,
                    size > limit ? String.format(Locale.ROOT, "%,d", size) : "too many",
                    limit));
        } catch (NoSuchFileException e) {
            throw new InputException(path + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new InputException(path + ": permission denied", e);
        } catch (IOException e) {
            throw new InputException(path + " cannot be read: " + e.getMessage(), e);
        }
    }

    public static byte[] gunzip(String name, byte[] packed, int limit) {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            byte[] bytes = in.readNBytes(limit);
            if (in.read() >= 0) {
                throw unpacksPast(name, limit);
            }
            return bytes;
        } catch (IOException e) {
            throw damaged(name, FileFormat.GZIP, e);
        }
    }

    public static InputException unpacksPast(String name, int limit) {
        return new InputException(String.format(
                Locale.ROOT,
                "%s unpacks to more than the limit of %,d bytes. Keep only the columns that you need.",
                name,
                limit));
    }

    public static InputException damaged(String name, FileFormat format, Throwable cause) {
        return new InputException(
                name + " appears to be " + format.description() + " but cannot be read. It may be damaged or cut short;"
                        + " save it again, or as CSV.",
                cause);
    }
}
