package org.dsembench.harness.study.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.files.Digest;
import org.dsembench.harness.io.files.FileNames;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What {@code --replace} does to a study. Making one changes nothing; {@link Study#extend} carries it out.
 *
 * <p>It touches only the named samplers, under the conditions that the command asks for. Of those it sets aside every
 * run that other settings or other code made, and the replicates that the command asks for. It then leaves a receipt
 * for each cell, so that the same command, repeated, goes on with the new runs instead of setting them aside too.
 */
public final class Replacement {
    private static final Logger LOG = LoggerFactory.getLogger(Replacement.class);
    private static final int ALL_REPLICATES = Integer.MAX_VALUE;

    /** The stored cells whose settings change or that leave the plan, by their first run. */
    private final Map<RunKey, Cell> withdrawn = new LinkedHashMap<>();

    /** The replicates to set aside, by the first run of their cell. */
    private final Map<RunKey, Set<Integer>> outdated = new LinkedHashMap<>();

    /** The receipts to write, each with the number of its cell's replicates that have then been replaced. */
    private final Map<Path, Integer> receipts = new HashMap<>();

    /** The first run of each stored cell that the command names. */
    private final Set<RunKey> concerned = new HashSet<>();

    private final Study stored;
    private final StudyPaths paths;

    private Replacement(Study stored) {
        this.stored = stored;
        paths = new StudyPaths(stored.folder());
    }

    /**
     * Compares what a folder holds with what a command asks for.
     *
     * @param families the labels after {@code --replace}
     * @param revisions gives the present revision of a sampler's code, from the sampler's name
     */
    public static Replacement of(
            Path folder, List<Plan> asked, List<String> families, UnaryOperator<String> revisions) {
        Replacement replacement = new Replacement(Study.preview(folder, List.of()));
        for (Plan plan : asked) {
            List<Cell> named = plan.cells().stream()
                    .filter(cell -> families.contains(cell.family()))
                    .toList();
            Map<RunKey, Cell> earlier = replacement.storedInFamiliesOf(named);
            replacement.concerned.addAll(earlier.keySet());
            for (Cell cell : named) {
                String revision = revisions.apply(cell.algorithm());
                Path receipt = replacement
                        .receiptsOf(cell.family())
                        .resolve(Digest.of(cell.run(1) + plan.fingerprint(cell) + revision));
                Cell old = earlier.get(cell.run(1));
                if (old != null && old.hasSettingsOf(cell)) {
                    earlier.remove(cell.run(1));
                    replacement.renew(old, cell.replicates(), revision, receipt);
                } else {
                    replacement.receipts.put(receipt, ALL_REPLICATES);
                }
            }
            earlier.values().forEach(replacement::withdraw);
        }
        return replacement;
    }

    /** The number of stored runs that it sets aside. */
    public int size() {
        return outdated.values().stream().mapToInt(Set::size).sum();
    }

    /** Whether earlier commands have already done all that it asks for. */
    public boolean isRepeat() {
        return receipts.isEmpty() && !altersStudy();
    }

    /** Whether it sets a run aside or changes a planned cell. */
    public boolean altersStudy() {
        return size() > 0 || !withdrawn.isEmpty();
    }

    /** Whether the command names a stored cell, by its sampler and its condition. */
    public boolean concerns(Cell cell) {
        return concerned.contains(cell.run(1));
    }

    /** The stored cells whose settings change or that leave the plan. */
    public List<Cell> withdrawn() {
        return List.copyOf(withdrawn.values());
    }

    public boolean setsAside(RunKey run) {
        return outdated.getOrDefault(run.withReplicate(1), Set.of()).contains(run.replicate());
    }

    /** The folder with the receipts of one sampler. Without it, the next replacement sets all its runs aside. */
    public Path receiptsOf(String family) {
        return paths.plans().resolve("replaced").resolve(FileNames.of(family));
    }

    /** Whether a stored cell gives way to the command's cell of the same label, or leaves the plan if there is none. */
    boolean withdraws(Cell cell) {
        return withdrawn.containsKey(cell.run(1));
    }

    /** The asked plan, in which no cell has fewer replicates than the one that it replaces. */
    Plan keepingReplicates(Plan asked) {
        return asked.withCells(asked.cells().stream()
                .map(cell -> cell.withReplicates(Math.max(
                        cell.replicates(),
                        withdrawn.getOrDefault(cell.run(1), cell).replicates())))
                .toList());
    }

    /** Moves the outdated runs into a new folder under {@code set-aside}. */
    void setRunsAside() {
        Path target = paths.setAside()
                .resolve("replaced-" + UUID.randomUUID().toString().substring(0, 8));
        outdated.forEach((first, replicates) -> {
            try {
                setSummariesAside(first, target);
                for (int replicate : replicates) {
                    Path file = paths.file(first.withReplicate(replicate));
                    if (Files.exists(file)) {
                        FileUtils.moveFile(file.toFile(), within(target, file).toFile());
                    }
                }
            } catch (IOException e) {
                throw AtomicFile.refused("set aside the runs in", paths.folder(first), e);
            }
        });
        if (size() > 0) {
            LOG.info("Replaced runs, now set aside in {}: {}", target, size());
        }
    }

    /** Comes last, so that a replacement that was cut short is taken up again. */
    void writeReceipts() {
        receipts.forEach((file, replicates) -> AtomicFile.write(file, replicates + "\n"));
    }

    private Map<RunKey, Cell> storedInFamiliesOf(List<Cell> cells) {
        Set<RunKey> families = cells.stream().map(Replacement::familyKey).collect(Collectors.toSet());
        Map<RunKey, Cell> found = new LinkedHashMap<>();
        stored.cells().stream()
                .filter(cell -> families.contains(familyKey(cell)))
                .forEach(cell -> found.put(cell.run(1), cell));
        return found;
    }

    private static RunKey familyKey(Cell cell) {
        return new RunKey(cell.experiment(), cell.condition(), 1, cell.family());
    }

    private void withdraw(Cell cell) {
        withdrawn.put(cell.run(1), cell);
        outdated.put(
                cell.run(1),
                IntStream.rangeClosed(1, cell.replicates())
                        .filter(stored.listed(cell))
                        .boxed()
                        .collect(Collectors.toSet()));
    }

    /** Finds the outdated runs of a cell whose settings stay as they are. */
    private void renew(Cell cell, int asked, String revision, Path receipt) {
        int replacedEarlier = read(receipt);
        Set<Integer> replicates = new HashSet<>();
        stored.records(cell).forEach(run -> {
            int replicate = run.key().replicate();
            if (!run.revision().equals(revision) || (replicate > replacedEarlier && replicate <= asked)) {
                replicates.add(replicate);
            }
        });
        if (!replicates.isEmpty()) {
            outdated.put(cell.run(1), replicates);
        }
        if (asked > replacedEarlier) {
            boolean olderRunsStay = IntStream.rangeClosed(asked + 1, cell.replicates())
                    .filter(stored.listed(cell))
                    .anyMatch(replicate -> !replicates.contains(replicate));
            receipts.put(receipt, olderRunsStay ? asked : ALL_REPLICATES);
        }
    }

    private static int read(Path receipt) {
        try {
            return Files.exists(receipt)
                    ? Integer.parseInt(Files.readString(receipt).strip())
                    : 0;
        } catch (IOException | NumberFormatException e) {
            throw new InputException(receipt + " is damaged. Delete it, and --replace makes its runs again.", e);
        }
    }

    /** Copies a cell's packed summaries aside, and leaves in the study those of the runs that stay. */
    private void setSummariesAside(RunKey first, Path target) throws IOException {
        PackedRuns packed = stored.summaries(first);
        if (!Files.exists(packed.file())) {
            return;
        }
        List<RunRecord> staying = new ArrayList<>();
        if (!withdrawn.containsKey(first)) {
            packed.replicates().stream()
                    .filter(replicate -> !setsAside(first.withReplicate(replicate)))
                    .forEach(replicate -> packed.run(replicate).ifPresent(staying::add));
        }
        FileUtils.copyFile(packed.file().toFile(), within(target, packed.file()).toFile());
        if (staying.isEmpty()) {
            Files.delete(packed.file());
        } else {
            Path shorter = packed.file().resolveSibling("." + UUID.randomUUID() + ".tmp");
            new PackedRuns(shorter, first, packed.fingerprint()).add(staying);
            Files.move(shorter, packed.file(), StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** The place under the target that a file has under the study's folder. */
    private Path within(Path target, Path file) {
        return target.resolve(paths.root().relativize(file));
    }
}
