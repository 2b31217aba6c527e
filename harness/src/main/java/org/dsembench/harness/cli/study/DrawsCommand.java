package org.dsembench.harness.cli.study;

import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.cli.options.ExitStatus;
import org.dsembench.harness.cli.options.FactorOptions;
import org.dsembench.harness.cli.options.ForceOption;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.OutputFolder;
import org.dsembench.harness.io.text.Escape;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.io.text.ShortList;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.KeptDraws;
import org.dsembench.harness.study.Role;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.store.DrawsTable;
import org.dsembench.harness.study.store.StoredRun;
import org.dsembench.harness.study.store.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dsembench draws}. */
@Command(
        name = "draws",
        description = "Write a fit's or one run's stored draws as CSV, in the layout of R's posterior.",
        footer = {
            "",
            "Examples:",
            "  dsembench draws results/fit --people --out draws.csv",
            "  dsembench draws results/ar1 --set N=50,T=50 --sampler gibbs --replicate 2 --out draws.csv"
        })
@SuppressWarnings("NullAway.Init")
public // picocli sets the fields.
final class DrawsCommand implements Callable<Integer> {
    private static final int CHOICES_SHOWN = 12;

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "DIR", description = "The folder of a fit or a study, or one of its run files.")
    Path source;

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "Where to write the draws.")
    Path out;

    @Option(
            names = "--people",
            description = "Add each person's parameters. Only 'fit' stores these, and a study does not.")
    boolean people;

    @Option(names = "--sampler", paramLabel = "LABEL", description = "The sampler, where there are several.")
    @Nullable
    String sampler;

    @Option(names = "--experiment", paramLabel = "NAME", description = "The experiment, where there are several.")
    @Nullable
    String experiment;

    @Option(names = "--replicate", paramLabel = "N", description = "The replicate; 1 by default.")
    int replicate = 1;

    @Mixin
    FactorOptions factors;

    @Option(names = "--fitted", paramLabel = "LABEL", description = "The fitted model, if the study has several.")
    private @Nullable String fitted;

    @Mixin
    private final ForceOption force = new ForceOption();

    @Override
    public Integer call() {
        boolean isFile = Files.isRegularFile(source);
        Study study = Study.open(isFile ? folderOf(source) : source);
        RunRecord run = finished(study, isFile ? storedAt(study, source) : chosen(study));
        KeptDraws kept = study.draws(run);
        if (kept.chains() == 0) {
            throw new InputException(run.key() + " was stored without draws; make it again with --keep-draws above 0");
        }
        DrawsTable table = people
                ? kept.people()
                        .map(DrawsTable::new)
                        .orElseThrow(
                                () -> new InputException(
                                        "--people: " + run.key()
                                                + " holds the population parameters only. People's draws are stored by fit, from a sampler that records them."))
                : new DrawsTable(kept);
        write(table, study);
        KeptDraws written = table.population();
        spec.commandLine()
                .getOut()
                .println(Escape.line("%s: %s chains, %s draws of each, %s variables, from %s."
                        .formatted(out, written.chains(), written.length(), table.variables(), run.key())));
        if (written.thinning() > 1) {
            spec.commandLine()
                    .getErr()
                    .println("One draw in " + written.thinning()
                            + " was stored, so these give a lower ESS than the run's own."
                            + (people ? "" : " Sample with --keep-draws " + run.draws() + " to keep all."));
        }
        return ExitStatus.OK;
    }

    private void write(DrawsTable table, Study study) {
        study.requireOutsideStore(out);
        try {
            OutputFolder.writeFile(out, "draws", force.given(), table::write);
        } catch (UncheckedIOException e) {
            throw new InputException("--out: " + e.getMessage(), e);
        }
    }

    /** The study above a run file. */
    private static Path folderOf(Path file) {
        return Stream.iterate(file.toAbsolutePath().normalize(), Objects::nonNull, Path::getParent)
                .filter(folder -> Files.isRegularFile(folder.resolve("study/format")))
                .findFirst()
                .orElseThrow(
                        () -> new InputException(
                                file
                                        + " is not inside a study's folder; expected a folder that run or fit wrote, or a run file in it"));
    }

    private static RunKey storedAt(Study study, Path file) {
        return cells(study)
                .flatMap(cell -> IntStream.rangeClosed(1, cell.replicates()).mapToObj(cell::run))
                .filter(key -> study.file(key).equals(file.toAbsolutePath().normalize()))
                .findFirst()
                .orElseThrow(() -> new InputException(file + " is not a run file of the study in " + study.folder()));
    }

    /** The one run that matches the options. The run of a reference posterior matches only if --sampler names it. */
    private RunKey chosen(Study study) {
        Set<Map.Entry<String, Double>> factorValues = factors.fixed().entrySet();
        List<Cell> matching = cells(study)
                .filter(cell -> sampler == null
                        ? cell.role() == Role.COMPARED
                        : cell.sampler().equals(sampler))
                .filter(cell -> experiment == null || cell.experiment().equals(experiment))
                .filter(cell -> cell.condition().factors().entrySet().containsAll(factorValues))
                .filter(cell -> fitted == null || cell.condition().fitted().equals(fitted))
                .toList();
        if (matching.size() != 1) {
            List<String> choices = (matching.isEmpty() ? cells(study) : matching.stream())
                    .map(cell -> options(study, cell))
                    .toList();
            throw new InputException(source + (matching.isEmpty() ? " holds no such run" : " holds several runs")
                    + "; choose one:\n  " + ShortList.of(choices, CHOICES_SHOWN, "\n  "));
        }
        if (replicate < 1 || replicate > matching.get(0).replicates()) {
            throw new InputException(
                    "--replicate: expected 1 to " + matching.get(0).replicates() + ", not " + replicate);
        }
        return matching.get(0).run(replicate);
    }

    /** The options that choose a cell. */
    private static String options(Study study, Cell cell) {
        boolean oneCondition = cells(study).allMatch(other -> other.condition().equals(cell.condition()));
        return Escape.line((study.plans().size() > 1 ? "--experiment " + cell.experiment() + " " : "")
                + (oneCondition ? "" : "--set " + cell.condition().label() + " ")
                + (cell.condition().fitted().isEmpty()
                        ? ""
                        : "--fitted " + Shell.quote(cell.condition().fitted()) + " ")
                + "--sampler " + cell.sampler());
    }

    private static RunRecord finished(Study study, RunKey key) {
        StoredRun found = study.find(key);
        if (found instanceof StoredRun.Damaged damaged) {
            throw new InputException(damaged.file() + ": " + damaged.reason());
        }
        if (!(found instanceof StoredRun.Stored stored)) {
            throw new InputException(key + " has not been run yet");
        }
        if (!stored.isOk()) {
            throw new InputException(
                    key + " has no draws: " + stored.run().status().label() + ": "
                            + Escape.line(stored.run().reason()));
        }
        return stored.run();
    }

    private static Stream<Cell> cells(Study study) {
        return study.cells().stream();
    }
}
