package org.dsembench.harness.study.store;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;

/** The records of one cell's runs without their draws: a ZIP file whose entries are named by replicate. */
record PackedRuns(Path file, RunKey first, String fingerprint) {
    /** Fixed, so that packing the same runs again gives the same bytes. */
    private static final LocalDateTime STAMP = LocalDateTime.of(2000, 1, 1, 0, 0);

    private interface ZipQuery<T> {
        T from(ZipFile zip) throws IOException;
    }

    Set<Integer> replicates() {
        return read(zip -> zip.stream().map(this::replicate).collect(Collectors.toSet()))
                .orElse(Set.of());
    }

    Optional<RunRecord> run(int replicate) {
        return read(zip -> decode(zip, replicate)).flatMap(run -> run);
    }

    /** Adds runs, each in place of any earlier record of its replicate. */
    void add(Collection<RunRecord> runs) {
        if (runs.isEmpty()) {
            return;
        }
        Map<Integer, RunRecord> all = new TreeMap<>();
        replicates().forEach(replicate -> run(replicate).ifPresent(run -> all.put(replicate, run)));
        runs.forEach(run -> all.put(run.key().replicate(), run));
        AtomicFile.write(file, out -> {
            try (ZipOutputStream zip = new ZipOutputStream(out)) {
                for (RunRecord run : all.values()) {
                    ZipEntry entry = new ZipEntry(Integer.toString(run.key().replicate()));
                    entry.setTimeLocal(STAMP);
                    zip.putNextEntry(entry);
                    zip.write(RecordCodec.encode(run, fingerprint));
                }
            }
        });
    }

    private int replicate(ZipEntry entry) {
        if (!entry.getName().matches("[1-9]\\d{0,8}")) {
            throw unusable("it is not a file of summaries");
        }
        return Integer.parseInt(entry.getName());
    }

    private Optional<RunRecord> decode(ZipFile zip, int replicate) throws IOException {
        ZipEntry entry = zip.getEntry(Integer.toString(replicate));
        if (entry == null) {
            return Optional.empty();
        }
        try (InputStream in = zip.getInputStream(entry)) {
            byte[] record = in.readAllBytes();
            // ZipFile does not check this itself.
            if (RunFile.checksum(record) != (int) entry.getCrc()) {
                throw unusable("its contents do not match its checksum");
            }
            RecordCodec.Fingerprinted decoded = RecordCodec.decode(record);
            decoded.mismatch(first.withReplicate(replicate), fingerprint).ifPresent(reason -> {
                throw unusable(reason);
            });
            return Optional.of(decoded.run());
        }
    }

    private <T> Optional<T> read(ZipQuery<T> reading) {
        if (Files.notExists(file)) {
            return Optional.empty();
        }
        try (ZipFile zip = new ZipFile(file.toFile())) {
            return Optional.of(reading.from(zip));
        } catch (ZipException | EOFException e) {
            throw unusable("it is cut short or changed");
        } catch (IOException e) {
            throw AtomicFile.refused("read", file, e);
        }
    }

    /** Unlike a run file it is not set aside, since it may be the only copy of many runs. */
    private InputException unusable(String reason) {
        return new InputException(file + ": " + reason
                + ". Restore it, or delete it so that runs without a file of their own are redone.");
    }
}
