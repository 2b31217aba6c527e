package org.dsembench.harness.study.cluster;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.study.store.Study;

/**
 * What a submission's folder says of its jobs.
 *
 * @param name the text with which the names of its jobs begin, unless the user or the site renamed them
 * @param accepted the jobs that {@code submit.sh} saw Slurm accept
 * @param clusters the clusters on which its jobs may be; an empty name is the default cluster
 */
record SentJobs(String name, List<TaskList.Line> lines, List<Job> accepted, Set<String> clusters) {
    private static final Pattern LINE = Pattern.compile("(?:array-(\\d+)|report)\\.sh\t(\\d+)\t([\\w.-]*)");

    /** A job in the queue, under the name that dsembench gave it. */
    record Job(String name, String id, String cluster) {}

    static List<SentJobs> of(Study study) {
        return Stream.of(Objects.requireNonNullElse(
                        study.folder().resolve(Submission.JOBS).toFile().listFiles(), new File[0]))
                .map(File::toPath)
                .filter(folder -> Files.exists(folder.resolve(Submission.SCRIPT)))
                .map(SentJobs::in)
                .toList();
    }

    static SentJobs in(Path folder) {
        String name = String.join("", read(folder.resolve(Submission.JOB_NAME))).strip();
        Path sent = folder.resolve(SlurmScript.SENT);
        List<Job> accepted = (Files.exists(sent) ? read(sent) : List.<String>of())
                .stream()
                        .map(LINE::matcher)
                        .filter(Matcher::matches)
                        .map(line -> new Job(
                                name + "-" + Objects.requireNonNullElse(line.group(1), "r"),
                                line.group(2),
                                line.group(3)))
                        .toList();
        Set<String> clusters = accepted.stream().map(Job::cluster).collect(Collectors.toSet());
        if (accepted.isEmpty()) {
            // The scripts may have been given to sbatch by hand.
            List<String> header = read(folder.resolve(Submission.REPORT)).stream()
                    .filter(line -> line.startsWith("#SBATCH "))
                    .toList();
            clusters = Set.copyOf(List.of(
                    new SbatchOptions(header).value("clusters").orElse("").split(",", -1)));
        }
        return new SentJobs(name, TaskList.read(folder.resolve(TaskList.FILE)).lines(), accepted, clusters);
    }

    /** The names of the job arrays and of the job that writes the report. */
    Set<String> names() {
        return Stream.concat(lines.stream().map(TaskList.Line::job), Stream.of(name + "-r"))
                .collect(Collectors.toSet());
    }

    private static List<String> read(Path file) {
        try {
            return Files.readAllLines(file);
        } catch (IOException e) {
            throw AtomicFile.refused("read", file, e);
        }
    }
}
