package org.dsembench.harness.study.cluster;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.files.AtomicFile;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.store.Study;

/**
 * Which runs each task of a submission makes: a file with a line per run. Runs are named by their files, whose names
 * are plain whatever the user called things.
 */
public record TaskList(List<Line> lines) {
    static final String FILE = "tasks.tsv";
    private static final String HEADER = "task\tjob\tindex\trun";
    private static final Pattern LINE = Pattern.compile("(\\d{1,9})\t([\\w-]+)\t(\\d{1,9})\t(\\S+)");

    /**
     * One run.
     *
     * @param task the task's number, counted from 1 over all arrays
     * @param job the name of the task's array
     * @param index the task's place in its array, from 0
     * @param run the run's file within the study's folder
     */
    public record Line(int task, String job, int index, String run) {}

    public static TaskList read(Path file) {
        try {
            List<String> texts = Files.readAllLines(file);
            List<Line> lines = new ArrayList<>();
            for (int i = 1; i < texts.size(); i++) {
                Matcher line = LINE.matcher(texts.get(i));
                if (!line.matches()) {
                    throw InputException.at(file.toString(), i + 1, "expected a task's number, job, index and run");
                }
                lines.add(new Line(
                        Integer.parseInt(line.group(1)),
                        line.group(2),
                        Integer.parseInt(line.group(3)),
                        line.group(4)));
            }
            return new TaskList(lines);
        } catch (IOException e) {
            throw new InputException(
                    String.valueOf(AtomicFile.refused("read", file, e).getMessage()), e);
        }
    }

    void write(Path file) {
        AtomicFile.write(
                file,
                lines.stream()
                        .map(line -> line.task() + "\t" + line.job() + "\t" + line.index() + "\t" + line.run() + "\n")
                        .collect(Collectors.joining("", HEADER + "\n", "")));
    }

    /** The runs of one task. */
    public List<PlannedRun> runs(Study study, int task) {
        Set<String> wanted = lines.stream()
                .filter(line -> line.task() == task)
                .map(Line::run)
                .collect(Collectors.toSet());
        if (wanted.isEmpty()) {
            throw new InputException("--number: the list has tasks 1 to "
                    + lines.stream().mapToInt(Line::task).max().orElse(0) + ", not " + task);
        }
        List<PlannedRun> runs = PlannedRun.of(study.plans()).stream()
                .filter(run -> wanted.contains(name(study, run)))
                .toList();
        if (runs.size() < wanted.size()) {
            throw new InputException("task " + task + " names runs that " + study.folder()
                    + " no longer plans. Submit the study again.");
        }
        return runs;
    }

    static String name(Study study, PlannedRun run) {
        return study.folder().relativize(study.file(run.key())).toString().replace(File.separatorChar, '/');
    }
}
