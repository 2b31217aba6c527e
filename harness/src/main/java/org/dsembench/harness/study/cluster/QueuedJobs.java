package org.dsembench.harness.study.cluster;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.dsembench.harness.study.PlannedRun;
import org.dsembench.harness.study.store.Study;

/**
 * What a batch system still holds of a study.
 *
 * @param runs the run files that waiting or running tasks are to make
 * @param jobs the ids of those tasks' arrays and of report jobs, by cluster; an empty name is the default cluster
 * @param report whether a job that writes the report is waiting
 */
public record QueuedJobs(Set<String> runs, SortedMap<String, Set<String>> jobs, boolean report) {
    /** An empty queue, for a batch system whose queue is not read. */
    static final QueuedJobs NONE = new QueuedJobs(Set.of(), Collections.emptySortedMap(), false);

    /**
     * A task or a report's job that will still do work.
     *
     * @param name the name that dsembench gave the job
     * @param index the task's place in its array, from 0
     */
    record Task(String name, String id, String cluster, String index, boolean waiting) {}

    static QueuedJobs of(List<SentJobs> sent, List<Task> queued) {
        Set<String> tasks =
                queued.stream().map(task -> task.name() + " " + task.index()).collect(Collectors.toSet());
        return new QueuedJobs(
                sent.stream()
                        .flatMap(submission -> submission.lines().stream())
                        .filter(line -> tasks.contains(line.job() + " " + line.index()))
                        .map(TaskList.Line::run)
                        .collect(Collectors.toSet()),
                queued.stream()
                        .collect(Collectors.groupingBy(
                                Task::cluster,
                                TreeMap::new,
                                Collectors.mapping(Task::id, Collectors.toCollection(TreeSet::new)))),
                queued.stream().anyMatch(task -> task.name().endsWith("-r") && task.waiting()));
    }

    /** Lists the jobs, for example as "12, 13 on west". */
    public String describe() {
        return jobs.entrySet().stream()
                .map(held ->
                        String.join(", ", held.getValue()) + (held.getKey().isEmpty() ? "" : " on " + held.getKey()))
                .collect(Collectors.joining("; "));
    }

    public boolean contains(Study study, PlannedRun run) {
        return !runs.isEmpty() && runs.contains(TaskList.name(study, run));
    }
}
