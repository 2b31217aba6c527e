package org.dsembench.harness.io.files;

import java.io.File;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A folder in which a command writes for the user. The files are made in a draft folder and then moved into place. The
 * owner's earlier output is replaced if nobody has changed it. Any other file in the way is first renamed.
 *
 * @param owner one word for the kind of output, such as "report". An owner replaces only its own files.
 * @param force whether to replace the other files in the way too, instead of renaming them
 */
public record OutputFolder(Path folder, String owner, boolean force) {
    private static final Logger LOG = LoggerFactory.getLogger(OutputFolder.class);

    /**
     * Writes one file. A link is followed, and a device or pipe is written in place.
     *
     * @param writer is given the path to write to
     */
    public static void writeFile(Path file, String owner, boolean force, Consumer<Path> writer) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            writer.accept(file);
            return;
        }
        try {
            Path target = Files.isSymbolicLink(file) && Files.exists(file) ? file.toRealPath() : file;
            String name = String.valueOf(target.getFileName());
            new OutputFolder(target.resolveSibling(""), owner, force).add(draft -> writer.accept(draft.resolve(name)));
        } catch (IOException e) {
            throw AtomicFile.refused("write", file, e);
        }
    }

    /** Writes some files, and leaves the owner's others. The writer is given the draft folder. */
    public void add(Consumer<Path> writer) {
        inDraft(draft -> {
            writer.accept(draft);
            return moveIn(draft);
        });
    }

    /** Writes all the owner's files anew, and returns the writer's result. The writer is given the draft folder. */
    public <T> T renew(Function<Path, T> writer) {
        return inDraft(draft -> {
            T result = writer.apply(draft);
            renewFrom(draft);
            return result;
        });
    }

    /** Moves a draft's files into place, and deletes the owner's earlier ones that it lacks, unless they were changed. */
    public void renewFrom(Path draft) {
        List<String> fresh = moveIn(draft);
        try {
            Ledger ledger = new Ledger(folder);
            Set<String> stale = new TreeSet<>(ledger.namesOf(owner));
            fresh.forEach(stale::remove);
            for (String name : stale) {
                if (isInside(name) && isOwn(name, ledger)) {
                    delete(name);
                }
            }
        } catch (IOException e) {
            throw AtomicFile.refused("remove earlier results from", folder, e);
        }
    }

    /** The names of the files that the owner has ever written here. They may have been changed or removed since. */
    public Set<String> written() {
        try {
            return Set.copyOf(new Ledger(folder).namesOf(owner));
        } catch (IOException e) {
            throw AtomicFile.refused("read the list of results in", folder, e);
        }
    }

    /** The names of all files under a folder, from that folder and with forward slashes. */
    public static List<String> namesIn(Path root) {
        try (Stream<Path> all = Files.walk(root)) {
            return all.filter(Files::isRegularFile)
                    .map(file -> root.relativize(file).toString().replace(File.separatorChar, '/'))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw AtomicFile.refused("read the folder", root, e);
        }
    }

    /** Removes a draft folder with all that is in it. */
    public static void discard(Path draft) {
        try {
            FileUtils.deleteDirectory(draft.toFile());
        } catch (IOException e) {
            throw AtomicFile.refused("remove", draft, e);
        }
    }

    private <T> T inDraft(Function<Path, T> work) {
        Path draft = folder.resolve(".draft-" + UUID.randomUUID());
        try {
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Files.createDirectory(draft);
        } catch (IOException e) {
            throw AtomicFile.refused("write in", folder.toAbsolutePath(), e);
        }
        try {
            return work.apply(draft);
        } finally {
            discard(draft);
        }
    }

    private List<String> moveIn(Path draft) {
        List<String> names = namesIn(draft);
        Path target = folder;
        try {
            Ledger ledger = new Ledger(folder);
            List<Ledger.Line> lines = new ArrayList<>();
            for (String name : names) {
                target = folder.resolve(name);
                String digest = Digest.of(draft.resolve(name));
                lines.add(new Ledger.Line(digest, owner, name));
                makeRoom(name, digest, ledger);
            }
            // The ledger is written first, so that after a crash the moved files are still known as the owner's.
            ledger.add(lines);
            for (String name : names) {
                target = folder.resolve(name);
                move(draft.resolve(name), target);
            }
        } catch (IOException e) {
            throw AtomicFile.refused("write", target, e);
        }
        return names;
    }

    private void makeRoom(String name, String newDigest, Ledger ledger) throws IOException {
        Path path = Path.of(name);
        for (int depth = 1; depth < path.getNameCount(); depth++) {
            Path parent = folder.resolve(path.subpath(0, depth));
            if (Files.isRegularFile(parent)) {
                renameToBackup(parent);
            }
            if (!Files.isDirectory(parent)) {
                Files.createDirectories(parent);
            }
        }
        Path file = folder.resolve(name);
        boolean wouldBeLost = Files.isRegularFile(file)
                && !force
                && Files.size(file) > 0
                && !isOwn(name, ledger)
                && !Digest.of(file).equals(newDigest);
        if (wouldBeLost || Files.isDirectory(file)) {
            renameToBackup(file);
        }
    }

    private boolean isOwn(String name, Ledger ledger) throws IOException {
        Path file = folder.resolve(name);
        return Files.isRegularFile(file) && ledger.holds(new Ledger.Line(Digest.of(file), owner, name));
    }

    private static boolean isInside(String name) {
        return !name.startsWith("/") && !List.of(name.split("[/\\\\]", -1)).contains("..");
    }

    private static void renameToBackup(Path file) throws IOException {
        for (int number = 1; ; number++) {
            Path kept = file.resolveSibling(file.getFileName() + ".bak" + (number == 1 ? "" : number));
            if (!Files.exists(kept, LinkOption.NOFOLLOW_LINKS)) {
                Files.move(file, kept);
                LOG.warn("{} was not written by this command, or has been changed since. It is now {}.", file, kept);
                return;
            }
        }
    }

    private static void move(Path from, Path to) throws IOException {
        try {
            Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        } catch (AtomicMoveNotSupportedException onAnotherDisk) {
            Files.move(from, to, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    /** Deletes a file, and the subfolders that this leaves empty. */
    private void delete(String name) throws IOException {
        Files.deleteIfExists(folder.resolve(name));
        try {
            for (Path parent = Path.of(name).getParent();
                    parent != null && !Files.isSymbolicLink(folder.resolve(parent));
                    parent = parent.getParent()) {
                Files.deleteIfExists(folder.resolve(parent));
            }
        } catch (DirectoryNotEmptyException inUse) {
            // Other files are still in it.
        }
    }
}
