package org.dsembench.harness.study.cluster;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.io.machine.ShortCommand;

/** Talks to Slurm through its own commands. */
public final class Slurm {
    private static final Pattern ARRAY_LIMIT =
            Pattern.compile("(?m)(?:^MaxArraySize\\s*=\\s*|max_array_tasks=)(\\d{1,9})");
    private static final Pattern QUEUE_LINE = Pattern.compile("(.+) (\\d+) (\\S+) (\\S+)");

    private Slurm() {}

    /** A task or a report's job in the queue, under the name that it was given here. */
    private record QueuedJob(String name, String id, String index, String state) {}

    /** Submitting a large study calls sbatch many times, and a busy controller answers slowly. */
    private static final Duration TIME_LIMIT = Duration.ofHours(1);

    public static boolean isInstalled() {
        return ShortCommand.isOnPath("sbatch");
    }

    /** The most tasks in one array, if the site tells. {@code MaxArraySize} bounds the index, which starts at 0. */
    public static OptionalInt arraySize(TaskResources asked) {
        List<String> command = new ArrayList<>(List.of("scontrol", "show", "config"));
        clusters(asked).stream()
                .findFirst()
                .filter(name -> !name.isEmpty())
                .ifPresent(name -> command.add(1, "--clusters=" + name));
        OptionalInt size = ARRAY_LIMIT
                .matcher(call(command).output())
                .results()
                .mapToInt(match -> Integer.parseInt(match.group(1)))
                .min();
        if (size.orElse(1) == 0) {
            throw new ClusterException(
                    "this site has switched job arrays off (MaxArraySize is 0); use 'run --shard' in plain jobs");
        }
        return size;
    }

    static List<QueuedJobs.Task> tasks(List<SentJobs> sent) {
        return sent.stream()
                .flatMap(submission -> submission.clusters().stream())
                .distinct()
                .flatMap(cluster -> held(cluster, sent).stream()
                        // A task that is being cleaned up will make no more runs.
                        .filter(job -> !job.state().equals("COMPLETING"))
                        .map(job -> new QueuedJobs.Task(
                                job.name(),
                                job.id(),
                                cluster,
                                job.index(),
                                job.state().equals("PENDING"))))
                .toList();
    }

    /** Jobs are found by name, which is known before they are sent, and if they were renamed, by id. */
    private static List<QueuedJob> held(String cluster, List<SentJobs> sent) {
        Set<String> names =
                sent.stream().flatMap(one -> one.names().stream()).collect(Collectors.toCollection(TreeSet::new));
        List<SentJobs.Job> accepted = sent.stream()
                .flatMap(one -> one.accepted().stream())
                .filter(job -> job.cluster().equals(cluster))
                .toList();
        List<QueuedJob> held = new ArrayList<>(ask(cluster, "--name=" + String.join(",", names)));
        held.removeIf(job -> !names.contains(job.name()));
        Map<String, String> unseen = new TreeMap<>();
        accepted.forEach(job -> unseen.put(job.id(), job.name()));
        held.forEach(job -> unseen.remove(job.id()));
        if (!unseen.isEmpty()) {
            for (QueuedJob job : ask(cluster, "--jobs=" + String.join(",", unseen.keySet()))) {
                Optional.ofNullable(unseen.get(job.id()))
                        .ifPresent(name -> held.add(new QueuedJob(name, job.id(), job.index(), job.state())));
            }
        }
        return held;
    }

    private static List<QueuedJob> ask(String cluster, String filter) {
        List<String> command =
                new ArrayList<>(List.of("squeue", "--noheader", "--all", "--array", filter, "--format=%j %F %K %T"));
        if (!cluster.isEmpty()) {
            command.add("--clusters=" + cluster);
        }
        ShortCommand.Result reply = call(command);
        // Asked for a single job that it has forgotten, Slurm calls that an error.
        if (reply.status() != 0 && !reply.output().contains("Invalid job id")) {
            throw new ClusterException("Slurm did not say what is still queued:\n" + reply.output());
        }
        return reply.output()
                .lines()
                .map(line -> QUEUE_LINE.matcher(line.strip()))
                .filter(Matcher::matches)
                .map(line -> new QueuedJob(line.group(1), line.group(2), line.group(3), line.group(4)))
                .toList();
    }

    /** Runs a submission's script, and returns its lines on which script became which job. */
    public static String submit(Path folder, TaskResources asked, QueuedJobs earlier) {
        // Only jobs on a cluster that these may go to can be waited for.
        String cluster = earlier.jobs().keySet().stream()
                .filter(name -> clusters(asked).contains(name)
                        || (!name.isEmpty() && clusters(asked).contains("all")))
                .findFirst()
                .orElse("");
        Set<String> after = cluster.isEmpty() && !clusters(asked).contains("")
                ? Set.of()
                : earlier.jobs().getOrDefault(cluster, Set.of());
        ShortCommand.Result reply = call(List.of(
                "bash",
                folder.toAbsolutePath().resolve(Submission.SCRIPT).toString(),
                String.join(":", after),
                cluster));
        if (reply.status() == 0) {
            return reply.output();
        } else if (reply.status() != SlurmScript.QUEUE_FULL) {
            throw new ClusterException(
                    "Slurm rejected the submission:\n" + reply.output().indent(2)
                            + "Any job named above stays queued. Mend the cause, and submit again to send the rest.");
        }
        SentJobs sent = SentJobs.in(folder);
        if (sent.accepted().isEmpty() && !sent.lines().isEmpty()) {
            throw new ClusterException("Slurm took no task:\n" + reply.output().indent(2)
                    + "If your jobs fill the queue, submit again when some have ended.");
        }
        return reply.output()
                + "\nThat is what fits under the limit on queued jobs. When some have ended, repeat the command to send"
                + " the rest and to get the report. A larger --runs-per-task needs fewer jobs.";
    }

    /** The variables of the environment that sbatch will act on, because no line of the scripts says otherwise. */
    public static List<String> inheritedVariables(TaskResources asked) {
        Set<String> unset = new SbatchOptions(BatchSystem.SLURM.directives("name", 1, asked)).overridingVariables();
        return System.getenv().keySet().stream()
                .filter(name -> name.startsWith("SBATCH_") && !unset.contains(name) && !name.equals("SBATCH_WAIT"))
                .sorted()
                .toList();
    }

    private static List<String> clusters(TaskResources asked) {
        return List.of(new SbatchOptions(asked.directives())
                .value("clusters")
                .or(() -> Stream.of("SLURM_CLUSTERS", "SBATCH_CLUSTERS")
                        .flatMap(name -> Stream.ofNullable(System.getenv(name)))
                        .findFirst())
                .orElse("")
                .split(",", -1));
    }

    private static ShortCommand.Result call(List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        // The user's own defaults must not hide queued jobs.
        if (command.get(0).equals("squeue")) {
            builder.environment()
                    .keySet()
                    .removeIf(name -> name.startsWith("SQUEUE_") || name.equals("SLURM_CLUSTERS"));
        }
        return ShortCommand.run(builder, TIME_LIMIT);
    }
}
