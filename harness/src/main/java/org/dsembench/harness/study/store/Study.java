package org.dsembench.harness.study.store;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.Plan;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.harness.study.store.hdf5.InferenceData;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A study's folder, with its plans as they were when this object was made. Any number of threads and processes may use one
 * folder at once: plans are only ever added, and the study is their union.
 */
public final class Study {
    private static final Logger LOG = LoggerFactory.getLogger(Study.class);
    private static final int CONFLICTS_SHOWN = 12;

    private final StudyPaths paths;
    private final Map<String, Plan> plans = new LinkedHashMap<>();
    private final Map<RunKey, String> fingerprints = new HashMap<>();
    private final List<PlanFile.Contents> unsaved = new ArrayList<>();

    /** Selects the stored runs that count as absent in a preview, because they are about to be replaced. */
    private Predicate<RunKey> beingReplaced = run -> false;

    private Study(Path folder) {
        paths = new StudyPaths(folder);
        if (paths.format() > 0) {
            paths.planFiles().stream()
                    .flatMap(file -> PlanFile.read(file).stream())
                    .forEach(file -> add(file.plan(), cell -> file.superseded().contains(cell.family())));
        }
    }

    /** Opens a study for reading and writing. Throws {@link InputException} if the folder holds none. */
    public static Study open(Path folder) {
        Study study = new Study(folder);
        if (study.plans.isEmpty()) {
            throw new InputException(folder + (Files.exists(folder) ? " holds no study" : " does not exist")
                    + "; expected a folder that run, submit or fit wrote");
        }
        return study;
    }

    /** Whether a folder is marked as a study's. */
    public static boolean isIn(Path folder) {
        return Files.exists(new StudyPaths(folder).mark());
    }

    /** The study as it would be after {@link #extend}, with the same checks. Nothing is written. */
    public static Study preview(Path folder, List<Plan> plans) {
        Study study = new Study(folder);
        plans.forEach(plan -> study.propose(plan, cell -> false));
        return study;
    }

    /** The study as it would be after {@link #extend} with a replacement. Nothing is written. */
    public static Study preview(Path folder, List<Plan> plans, Replacement replacement) {
        Study study = new Study(folder);
        plans.forEach(plan -> study.propose(replacement.keepingReplicates(plan), replacement::withdraws));
        study.beingReplaced = replacement::setsAside;
        return study;
    }

    /**
     * Starts a study, or adds replicates, conditions, samplers or experiments to one.
     *
     * @throws InputException with the differences, before anything is written, if stored settings would change
     */
    public static Study extend(Path folder, List<Plan> plans) {
        return preview(folder, plans).save(() -> {});
    }

    /** Extends a study, and sets aside the runs that are replaced. */
    public static Study extend(Path folder, List<Plan> plans, Replacement replacement) {
        Study study = preview(folder, plans, replacement).save(replacement::setRunsAside);
        replacement.writeReceipts();
        return study;
    }

    private Study save(Runnable beforePlans) {
        List<Path> written = new ArrayList<>();
        try {
            // The mark is written each time, so that a read-only or full disk is found before any sampling.
            paths.markAsStudy();
            beforePlans.run();
            beingReplaced = run -> false;
            int number = paths.planFiles().size();
            for (PlanFile.Contents contents : unsaved) {
                written.add(PlanFile.write(paths.plans(), ++number, contents));
            }
        } catch (UncheckedIOException e) {
            throw new InputException(String.valueOf(e.getMessage()), e);
        }
        try {
            return written.isEmpty() ? this : open(folder());
        } catch (InputException e) {
            // Another process planned other settings at the same moment. With both plans the study could not be opened.
            written.forEach(file -> file.toFile().delete());
            throw e;
        }
    }

    public Path folder() {
        return paths.root();
    }

    /** One plan per experiment, in the order in which they were first planned. */
    public List<Plan> plans() {
        return List.copyOf(plans.values());
    }

    /** The cells of all experiments. */
    public List<Cell> cells() {
        return plans.values().stream().flatMap(plan -> plan.cells().stream()).toList();
    }

    /** The plan of a cell's experiment. */
    public Plan plan(Cell cell) {
        return Objects.requireNonNull(plans.get(cell.experiment()));
    }

    /** Every planned run of a cell by replicate, read one at a time as the stream is consumed. */
    public Stream<StoredRun> storedRuns(Cell cell) {
        IntPredicate listed = listed(cell);
        return IntStream.rangeClosed(1, cell.replicates())
                .mapToObj(cell::run)
                .map(key -> listed.test(key.replicate()) ? find(key) : new StoredRun.Missing(key));
    }

    /** Which replicates of a cell have a file, damaged or not, or a packed summary. The disk is read once, in this call. */
    public IntPredicate listed(Cell cell) {
        Set<String> names = StudyPaths.names(paths.folder(cell.run(1)));
        Set<Integer> packed = summaries(cell.run(1)).replicates();
        return replicate -> (names.contains(StudyPaths.fileName(replicate)) || packed.contains(replicate))
                && !beingReplaced.test(cell.run(replicate));
    }

    /** The runs of a cell that have ended, well or not. A damaged file is named in the log and left out. */
    public Stream<RunRecord> records(Cell cell) {
        return storedRuns(cell).mapMulti((found, sink) -> {
            if (found instanceof StoredRun.Stored stored) {
                sink.accept(stored.run());
            } else if (found instanceof StoredRun.Damaged damaged) {
                LOG.warn("{} is left out: {}", damaged.file(), damaged.reason());
            }
        });
    }

    /** One run as it is on the disk now. Only the end of its file is read. */
    public StoredRun find(RunKey key) {
        return read(key, file(key), false);
    }

    /** One run as it is on the disk now. The whole file is read and compared with its checksum. */
    public StoredRun verified(RunKey key) {
        return read(key, file(key), true);
    }

    /** Where a run is or will be stored. */
    public Path file(RunKey key) {
        return paths.file(key);
    }

    /** Whether a stored run has its own file, and not only a packed summary. */
    public boolean hasFile(RunRecord run) {
        RunKey key = run.key();
        return RunFile.read(file(key), key, fingerprint(key), false) instanceof StoredRun.Stored inFile
                && inFile.run().status() == run.status();
    }

    /** The draws that were kept of a stored run. */
    public KeptDraws draws(RunRecord run) {
        if (verified(run.key()) instanceof StoredRun.Damaged damaged) {
            throw new InputException(damaged.file() + ": " + damaged.reason());
        }
        if (!hasFile(run)) {
            throw new InputException(file(run.key()) + " is needed for its draws, but only its summary is here");
        }
        return InferenceData.read(file(run.key()), run);
    }

    /**
     * Stores a planned run. It replaces an earlier attempt, except that a failure never replaces a success.
     *
     * @throws UncheckedIOException if the disk refuses
     */
    public void write(RunRecord run, KeptDraws draws) {
        if (setAsideIfDamaged(find(run.key())).isOk() && run.status() != Status.OK) {
            return;
        }
        String fingerprint = fingerprint(run.key());
        RunFile.write(file(run.key()), InferenceData.image(run, draws), run, fingerprint);
    }

    /** Writes a run's file at the place that it would have if the study lay in another folder. */
    public void writeUnder(Path otherFolder, RunRecord run, KeptDraws draws) {
        RunFile.write(
                new StudyPaths(otherFolder).file(run.key()),
                InferenceData.image(run, draws),
                run,
                fingerprint(run.key()));
    }

    /** Throws an {@link InputException} if the value of {@code --out} is a folder, or lies among the stored runs or plans. */
    public void requireOutsideStore(Path out) {
        Path target = out.toAbsolutePath().normalize();
        if (Files.isDirectory(out)
                || Stream.of("runs", "study", "summaries")
                        .anyMatch(part -> target.startsWith(
                                folder().resolve(part).toAbsolutePath().normalize()))) {
            throw new InputException(
                    "--out " + out + " is a folder, or lies among the stored runs; expected a file such as table.csv");
        }
    }

    /** Copies a run's file from a study of the same design. */
    public void copy(RunKey key, Study source) {
        AtomicFile.write(file(key), out -> Files.copy(source.file(key), out));
    }

    /** Copies every run's record to the summaries, which stand in for absent files. Returns how many there are. */
    public int pack() {
        int count = 0;
        for (Cell cell : cells()) {
            List<RunRecord> runs = records(cell).toList();
            pack(cell, runs);
            count += runs.size();
        }
        return count;
    }

    /** Whether some of the study's runs have been packed. */
    public boolean isPacked() {
        return cells().stream().anyMatch(cell -> Files.exists(paths.summaries(cell.run(1))));
    }

    /** Deletes the packed summaries, for a study whose runs have given way to another's. */
    public void unpack() {
        cells().forEach(cell ->
                FileUtils.deleteQuietly(paths.summaries(cell.run(1)).toFile()));
    }

    /** Adds runs of one cell to its summaries. */
    public void pack(Cell cell, List<RunRecord> runs) {
        summaries(cell.run(1)).add(runs);
    }

    /** Names a damaged file in the log and moves it to the folder {@code set-aside}, so that its run is redone. */
    public void setAside(StoredRun.Damaged damaged) {
        Path target = paths.setAside().resolve(paths.runs().relativize(paths.folder(damaged.key())));
        try {
            Path moved = Files.createDirectories(target)
                    .resolve(UUID.randomUUID().toString().substring(0, 8) + "-"
                            + damaged.file().getFileName());
            Files.move(damaged.file(), moved);
            String next = find(damaged.key()).isOk() ? ", and its packed summary stands in" : " and will be redone";
            LOG.warn("{}: {}. It is set aside as {}{}.", damaged.file(), damaged.reason(), moved, next);
        } catch (NoSuchFileException e) {
            LOG.debug("another process has set {} aside", damaged.file());
        } catch (IOException e) {
            throw AtomicFile.refused("set aside", damaged.file(), e);
        }
    }

    /** Removes the temporary files that killed processes left in a cell's folder. Recent ones may be in use, and stay. */
    public void removeLeftovers(Cell cell) {
        Path folder = paths.folder(cell.run(1));
        long old = System.currentTimeMillis() - Duration.ofHours(1).toMillis();
        StudyPaths.names(folder).stream()
                .filter(name -> name.startsWith(".") && name.endsWith(".tmp"))
                .map(name -> folder.resolve(name).toFile())
                .filter(file -> file.lastModified() < old)
                .forEach(File::delete);
    }

    /** Sets a run's file aside if it is damaged, so that no write goes over it. Returns what the study then holds. */
    public StoredRun setAsideIfDamaged(StoredRun found) {
        if (found instanceof StoredRun.Damaged damaged) {
            setAside(damaged);
            return find(damaged.key());
        }
        return found;
    }

    private StoredRun read(RunKey key, Path file, boolean whole) {
        StoredRun inFile = RunFile.read(file, key, fingerprint(key), whole);
        if (inFile.isOk() || inFile instanceof StoredRun.Damaged) {
            return inFile;
        }
        return summaries(key)
                .run(key.replicate())
                .<StoredRun>map(StoredRun.Stored::new)
                .filter(packed -> packed.isOk() || inFile instanceof StoredRun.Missing)
                .orElse(inFile);
    }

    PackedRuns summaries(RunKey key) {
        return new PackedRuns(paths.summaries(key), key.withReplicate(1), fingerprint(key));
    }

    private String fingerprint(RunKey key) {
        String fingerprint = fingerprints.get(key.withReplicate(1));
        if (fingerprint == null) {
            throw new IllegalArgumentException(key + " is not planned");
        }
        return fingerprint;
    }

    /** Adds a plan, and notes the file that {@link #save} must write if the plan asks for anything new. */
    private void propose(Plan plan, Predicate<Cell> superseded) {
        List<String> families = cells().stream()
                .filter(cell -> cell.experiment().equals(plan.experiment()) && superseded.test(cell))
                .map(Cell::family)
                .distinct()
                .toList();
        // A file supersedes whole families, so it must also list those of their cells that stay.
        add(plan, superseded)
                .ifPresent(union -> unsaved.add(new PlanFile.Contents(families.isEmpty() ? plan : union, families)));
    }

    /** Returns the experiment's whole plan, or nothing if the added plan asks for nothing new. */
    private Optional<Plan> add(Plan plan, Predicate<Cell> superseded) {
        Plan known = plans.get(plan.experiment());
        Plan union = plan;
        if (known != null) {
            requireNone(known.conflicts(plan, superseded), known, plan);
            union = known.with(plan, superseded);
            if (union.asksTheSameAs(known)) {
                return Optional.empty();
            }
        }
        plans.put(plan.experiment(), union);
        for (Cell cell : union.cells()) {
            fingerprints.put(cell.run(1), union.fingerprint(cell));
        }
        return Optional.of(union);
    }

    private void requireNone(List<String> conflicts, Plan stored, Plan plan) {
        if (conflicts.isEmpty()) {
            return;
        }
        List<String> shown = new ArrayList<>(conflicts.subList(0, Math.min(CONFLICTS_SHOWN, conflicts.size())));
        if (conflicts.size() > shown.size()) {
            shown.add("and " + (conflicts.size() - shown.size()) + " more");
        }
        List<String> lines = Format2Descriptor.linesToAdd(stored, plan);
        String defaults = lines.isEmpty()
                ? ""
                : "\nThe study was made with other defaults. To keep them, write this in the descriptor:\n  "
                        + String.join("\n  ", lines);
        throw new InputException(
                folder() + " holds " + plan.experiment()
                        + " with other settings, and results of two designs must not be mixed:\n  "
                        + String.join("\n  ", shown) + defaults
                        + "\nGo back to the stored settings, or choose another folder with --out."
                        + " To make one sampler's runs again with new settings, give 'run' or 'submit' the option --replace LABEL.");
    }
}
