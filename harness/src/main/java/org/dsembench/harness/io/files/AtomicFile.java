package org.dsembench.harness.io.files;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.UUID;

/** Writes a file under a temporary name and renames it, so that a reader or a crash never sees half of it. */
public final class AtomicFile {
    private AtomicFile() {}

    /** What goes into a file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    public static void write(Path file, String text) {
        write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    /**
     * Creates missing folders, and replaces any older file. A device or pipe, such as /dev/stdout, is written in place.
     *
     * @throws UncheckedIOException naming the file, which is then as it was
     */
    public static void write(Path file, Content content) {
        try {
            if (!Files.exists(file)) {
                Path absolute = file.toAbsolutePath();
                Path folder = Objects.requireNonNull(absolute.getParent());
                if (!Files.isDirectory(folder)) {
                    Files.createDirectories(folder);
                }
                replace(absolute, content);
            } else if (Files.isRegularFile(file)) {
                replace(file.toRealPath(), content);
            } else {
                stream(file, content);
            }
        } catch (IOException e) {
            throw refused("write", file, e);
        }
    }

    /** Copies a file and its permission to be executed. A target that already has the same bytes is not rewritten. */
    public static void copy(Path source, Path target) {
        try {
            if (!Files.isRegularFile(target) || Files.mismatch(source, target) >= 0) {
                write(target, out -> Files.copy(source, out));
            }
        } catch (IOException e) {
            throw refused("read", source, e);
        }
        if (Files.isExecutable(source)) {
            target.toFile().setExecutable(true, false);
        }
    }

    /** An exception that puts a failure of the disk in words, such as "cannot read runs/0001.h5: permission denied". */
    public static UncheckedIOException refused(String verb, Path file, IOException cause) {
        return new UncheckedIOException("cannot " + verb + " " + file + ": " + reason(cause), cause);
    }

    private static void replace(Path file, Content content) throws IOException {
        Path temporary = file.resolveSibling("." + UUID.randomUUID() + ".tmp");
        try {
            stream(temporary, content);
            // Otherwise a power cut can leave the new name on an empty file, and a network disk may hide that it is
            // full.
            try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
                channel.force(false);
            }
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(temporary);
        }
    }

    private static void stream(Path file, Content content) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            content.writeTo(out);
        }
    }

    private static String reason(IOException failure) {
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        } else if (failure instanceof FileAlreadyExistsException inTheWay) {
            return inTheWay.getFile() + " is not a folder";
        } else if (failure instanceof FileSystemException system && system.getReason() != null) {
            return system.getReason();
        }
        return String.valueOf(failure.getMessage());
    }
}
