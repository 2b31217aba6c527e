package org.dsembench.harness.study.cluster;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.catalog.plugin.Revisions;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.io.machine.JavaFlags;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.harness.io.text.Shell;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.store.Study;

/**
 * Writes the scripts for some of a study's runs into a new folder {@code jobs/0001}, {@code jobs/0002} and so on.
 *
 * @param jar the program, of which the study keeps a copy, so that no later build changes what the tasks run
 * @param arguments further options for each task
 */
public record Submission(Study study, BatchSystem system, TaskResources resources, Path jar, List<String> arguments) {
    static final String JOBS = "jobs";
    static final String SCRIPT = "submit.sh";
    static final String REPORT = "report.sh";
    private static final String PREPARATION = "prepare.sh";
    static final String JOB_NAME = "job-name";

    /**
     * Returns the new folder. Its {@code submit.sh} sends the arrays and then the job that writes the report.
     *
     * @param arraySize the most tasks in one array
     * @param preparation the arguments of a command that {@code submit.sh} runs first, in the present working folder;
     *     empty if there is none
     */
    public Path write(List<List<PlannedRun>> tasks, int arraySize, List<String> preparation) {
        Path frozen = freezeJar();
        Path folder = newFolder();
        // Slurm is later asked for jobs by this name. Unlike an id, it is known before they are sent.
        String name = "dsem-" + UUID.randomUUID().toString().substring(0, 6);
        List<TaskList.Line> lines = new ArrayList<>();
        List<Integer> sizes = new ArrayList<>();
        for (int first = 0; first < tasks.size(); first += arraySize) {
            int size = Math.min(arraySize, tasks.size() - first);
            sizes.add(size);
            int array = sizes.size();
            for (int index = 0; index < size; index++) {
                for (PlannedRun run : tasks.get(first + index)) {
                    lines.add(
                            new TaskList.Line(first + index + 1, name + "-" + array, index, TaskList.name(study, run)));
                }
            }
            List<String> words = new ArrayList<>(List.of(
                    "task",
                    ".",
                    "--list",
                    JOBS + "/" + folder.getFileName() + "/" + TaskList.FILE,
                    "--threads",
                    Integer.toString(resources.cpus())));
            words.addAll(arguments);

            AtomicFile.write(
                    folder.resolve(arrayScript(array)),
                    job(
                            system.header(name + "-" + array, size, resources) + ownLog(folder),
                            "Tasks " + (first + 1) + " to " + (first + size) + " of " + TaskList.FILE
                                    + ". A task skips the runs that are stored, so it can be run twice.",
                            resources,
                            frozen,
                            study.folder(),
                            Shell.line(words) + " --number " + system.taskNumber(first + 1, size)));
        }
        new TaskList(lines).write(folder.resolve(TaskList.FILE));
        AtomicFile.write(folder.resolve(JOB_NAME), name + "\n");
        TaskResources small = resources.forReport();
        AtomicFile.write(
                folder.resolve(REPORT),
                job(
                        system.header(name + "-r", 0, small) + ownLog(folder),
                        "Writes runs.csv and the report from the runs that are stored.",
                        small,
                        frozen,
                        study.folder(),
                        "report ."));
        if (!preparation.isEmpty()) {
            AtomicFile.write(
                    folder.resolve(PREPARATION),
                    job(
                            "",
                            "Stores the plan, and sets the replaced runs aside.",
                            small,
                            frozen,
                            Path.of(""),
                            Shell.line(preparation)));
        }
        AtomicFile.write(folder.resolve(SCRIPT), submitScript(sizes, !preparation.isEmpty()));
        return folder;
    }

    private String job(
            String header, String purpose, TaskResources asked, Path frozen, Path workingFolder, String command) {
        return """
                #!/bin/bash
                %s
                # %s
                set -e
                %s
                java=%s
                [[ -x $java ]] || java=${JAVA_HOME:+$JAVA_HOME/bin/}java
                # Java does not start if two collectors are chosen.
                collector=%s
                [[ ! "${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}" =~ \\+Use[A-Za-z0-9]+GC ]] || collector=
                flags=(%s)
                heap=%s
                %s
                cd %s
                # With exec, the batch system's signals reach Java.
                exec "$java" $collector "${flags[@]}" \\
                  -jar %s \\
                  %s
                """.formatted(
                        header,
                        purpose,
                        asked.setup().stream().map(line -> line + "\n").collect(Collectors.joining()),
                        Shell.quote(ThisMachine.java().toString()),
                        Shell.line(JavaFlags.of(JavaFlags.COLLECTOR)),
                        Shell.line(JavaFlags.of(JavaFlags.COMMON, JavaFlags.SAMPLING)),
                        asked.heapMegabytes(),
                        JavaFlags.preparingScript(),
                        Shell.quote(workingFolder.toAbsolutePath().toString()),
                        Shell.quote(workingFolder
                                .toAbsolutePath()
                                .relativize(frozen.toAbsolutePath())
                                .toString()),
                        command);
    }

    /** Slurm reads % and \ in the path of a log's folder as patterns, and then cannot start the job. */
    private String ownLog(Path folder) {
        try {
            String logs = folder.resolve("logs").toRealPath().toString();
            return system != BatchSystem.SLURM || logs.chars().noneMatch(c -> c == '%' || c == '\\')
                    ? ""
                    : "#SBATCH --output=/dev/null\nexec >>" + Shell.quote(logs)
                            + "/\"$SLURM_JOB_NAME-${SLURM_ARRAY_TASK_ID:-0}.log\" 2>&1\n";
        } catch (IOException e) {
            throw AtomicFile.refused("read", folder, e);
        }
    }

    /** Counted from 1. */
    private static String arrayScript(int array) {
        return "array-" + array + ".sh";
    }

    private String submitScript(List<Integer> sizes, boolean prepared) {
        // A throttle holds for one array, so throttled arrays run one after another.
        String after = resources.throttle() > 0 ? "\"$jobs\"" : "''";
        return """
                #!/bin/bash
                # Submits the arrays, and a job that writes the report when they have ended, however they end.
                # Its arguments, if any, are the ids of earlier jobs to wait for, separated by colons, and their cluster.
                set -eo pipefail
                cd "$(dirname "$0")"
                jobs=${1:-}
                %s
                %s
                %ssubmit %s 0 "$jobs"
                """.formatted(
                        prepared ? "bash " + PREPARATION + "\n" : "",
                        system.submitFunctions(resources),
                        IntStream.range(0, sizes.size())
                                .mapToObj(i -> "submit " + arrayScript(i + 1) + " " + sizes.get(i) + " " + after + "\n")
                                .collect(Collectors.joining()),
                        REPORT);
    }

    private Path freezeJar() {
        Path frozen =
                study.folder().resolve(JOBS).resolve("dsembench-" + Revisions.of(List.of(), List.of(jar)) + ".jar");
        // A folder from someone else may hold other code under this name, so the bytes are compared.
        AtomicFile.copy(jar, frozen);
        return frozen;
    }

    /** Making a folder is atomic, so two submissions at once get different ones. */
    private Path newFolder() {
        for (int number = 1; ; number++) {
            Path folder = study.folder().resolve(JOBS).resolve(String.format(Locale.ROOT, "%04d", number));
            try {
                Files.createDirectory(Files.createDirectory(folder).resolve("logs"));
                return folder;
            } catch (IOException e) {
                if (!(e instanceof FileAlreadyExistsException)) {
                    throw AtomicFile.refused("create", folder, e);
                }
            }
        }
    }
}
