package org.dsembench.harness.study.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dsembench.harness.study.store.Study;
import org.jspecify.annotations.Nullable;

/** The supported batch systems, each with its own directives and command for submitting a job. */
public enum BatchSystem {
    SLURM("Slurm", "#SBATCH", "SLURM_ARRAY_TASK_ID", 0) {
        @Override
        void describe(Directives out, String name, int tasks, TaskResources asked) {
            out.add("--job-name=%s", name);
            out.addIf(tasks > 0, "--array=0-%s%s", tasks - 1, limit(asked));
            out.add("--nodes=1 --ntasks=1 --cpus-per-task=%s", asked.cpus());
            // Otherwise a "CPU" may be one of a core's two threads, beside someone else's job.
            out.addIf(
                    !new SbatchOptions(asked.directives())
                            .hasAny("hint", "threads-per-core", "ntasks-per-core", "extra-node-info"),
                    "--hint=nomultithread");
            out.addIf(asked.memory() == TaskResources.MemoryRequest.PER_TASK, "--mem=%sM", asked.megabytes());
            out.addIf(
                    asked.memory() == TaskResources.MemoryRequest.PER_CPU,
                    "--mem-per-cpu=%sM",
                    asked.megabytesPerCpu());
            out.addIf(asked.minutes() > 0, "--time=%s", asked.clock());
            out.add("--account=%s", asked.account());
            out.add("--partition=%s", asked.partition());
            out.add("--output=logs/%s.log", tasks > 0 ? "%A_%a" : "report-%j");
            out.add("--open-mode=append");
            out.add("--requeue");
        }

        @Override
        String submitFunctions(TaskResources asked) {
            return SlurmScript.functions(new SbatchOptions(directives("name", 1, asked)));
        }
    },

    /** OpenPBS and PBS Professional. An array needs two subjobs, so a single task is a plain job. */
    PBS("PBS", "#PBS", "PBS_ARRAY_INDEX", 1) {
        @Override
        void describe(Directives out, String name, int tasks, TaskResources asked) {
            out.add("-N %s", name);
            out.add("-S /bin/bash");
            out.addIf(tasks > 1, "-J 1-%s%s", tasks, limit(asked));
            out.add(
                    "-l select=1:ncpus=%s%s",
                    asked.cpus(),
                    asked.memory() == TaskResources.MemoryRequest.NONE ? "" : ":mem=" + asked.megabytes() + "mb");
            out.addIf(asked.minutes() > 0, "-l walltime=%s", asked.clock());
            out.add("-A %s", asked.account());
            out.add("-q %s", asked.partition());
            out.add("-j oe");
            out.add("-o logs/");
            out.add("-r y");
        }

        @Override
        String submitFunctions(TaskResources asked) {
            return sendingWith("qsub ${2:+-W depend=afterany:\"$2\"} \"$1\"");
        }
    },

    /** Grid Engine. Memory is requested as mem_free, because h_vmem limits address space, of which Java needs more. */
    SGE("Grid Engine", "#$", "SGE_TASK_ID", 1) {
        @Override
        void describe(Directives out, String name, int tasks, TaskResources asked) {
            out.add("-N %s", name);
            out.add("-S /bin/bash");
            out.add("-cwd");
            out.addIf(tasks > 0, "-t 1-%s", tasks);
            out.addIf(asked.throttle() > 0, "-tc %s", asked.throttle());
            out.addIf(
                    asked.cpus() > 1 && asked.directives().stream().noneMatch(d -> d.startsWith("-pe ")),
                    "-pe smp %s",
                    asked.cpus());
            // Grid Engine multiplies this by the number of slots.
            out.addIf(asked.memory() != TaskResources.MemoryRequest.NONE, "-l mem_free=%sM", asked.megabytesPerCpu());
            out.addIf(asked.minutes() > 0, "-l h_rt=%s", asked.clock());
            out.add("-A %s", asked.account());
            out.add("-q %s", asked.partition());
            out.add("-j y");
            out.add("-o logs/");
            out.add("-r y");
        }

        @Override
        String submitFunctions(TaskResources asked) {
            return sendingWith("qsub -terse ${2:+-hold_jid \"${2//:/,}\"} \"$1\" | cut -d . -f 1");
        }
    },

    LSF("LSF", "#BSUB", "LSB_JOBINDEX", 1) {
        @Override
        void describe(Directives out, String name, int tasks, TaskResources asked) {
            out.add("-J \"%s%s\"", name, tasks > 0 ? "[1-" + tasks + "]" + limit(asked) : "");
            out.add("-L /bin/bash");
            out.add("-n %s", asked.cpus());
            out.add(
                    "-R \"span[hosts=1]%s\"",
                    switch (asked.memory()) {
                        case PER_TASK -> " rusage[mem=" + asked.megabytes() + "MB]";
                        case PER_CPU -> " rusage[mem=" + asked.megabytesPerCpu() + "MB]";
                        case NONE -> "";
                    });
            // The request above only reserves memory. Without a limit too, the queue's default limit applies.
            out.addIf(asked.memory() != TaskResources.MemoryRequest.NONE, "-M %sMB", asked.megabytes());
            out.addIf(asked.minutes() > 0, "-W %s", asked.minutes());
            out.add("-P %s", asked.account());
            out.add("-q %s", asked.partition());
            out.add("-o logs/%s.log", "%J_%I");
            out.add("-r");
        }

        @Override
        String submitFunctions(TaskResources asked) {
            // Versions of bash differ on quotes and & in a replacement, so sed joins the conditions.
            return sendingWith("""
                    ended=$(echo "ended($2)" | sed 's/:/) \\&\\& ended(/g')
                      bsub ${2:+-w "$ended"} <"$1" | sed -n 's/^Job <\\([0-9]*\\)>.*/\\1/p'""");
        }
    };

    /** The most tasks in an array that all four take unless a site says otherwise. */
    public static final int USUAL_ARRAY_SIZE = 1000;

    private final String title;
    private final String prefix;
    private final String indexVariable;
    private final int firstIndex;

    BatchSystem(String title, String prefix, String indexVariable, int firstIndex) {
        this.title = title;
        this.prefix = prefix;
        this.indexVariable = indexVariable;
        this.firstIndex = firstIndex;
    }

    /** The name that users know it by. */
    public String title() {
        return title;
    }

    /** What is left of the study's earlier submissions. Only Slurm and Grid Engine are asked, where they are installed. */
    public QueuedJobs queued(Study study) {
        List<SentJobs> sent = SentJobs.of(study);
        if (!sent.isEmpty() && this == SLURM && Slurm.isInstalled()) {
            return QueuedJobs.of(sent, Slurm.tasks(sent));
        } else if (!sent.isEmpty() && this == SGE && GridEngine.isInstalled()) {
            return QueuedJobs.of(sent, GridEngine.tasks(sent));
        }
        return QueuedJobs.NONE;
    }

    /** Collects a script's directives. One with a null value is left out. */
    static final class Directives {
        private final List<String> lines = new ArrayList<>();

        void add(String pattern, @Nullable Object... values) {
            addIf(Stream.of(values).allMatch(Objects::nonNull), pattern, values);
        }

        @SuppressWarnings("AnnotateFormatMethod")
        void addIf(boolean wanted, String pattern, @Nullable Object... values) {
            if (wanted) {
                lines.add(pattern.formatted(values));
            }
        }
    }

    /** Adds the directives of a job, which is an array unless {@code tasks} is 0. Paths are relative, so none of the user's text is here. */
    abstract void describe(Directives out, String name, int tasks, TaskResources asked);

    /**
     * Defines the bash function {@code submit SCRIPT TASKS AFTER}. It sends a script to follow the jobs AFTER, which
     * colons separate, and adds its id to {@code $jobs}. TASKS is 0 for a job that is no array.
     */
    abstract String submitFunctions(TaskResources asked);

    String header(String name, int tasks, TaskResources asked) {
        return directives(name, tasks, asked).stream()
                .map(line -> prefix + " " + line + "\n")
                .collect(Collectors.joining());
    }

    List<String> directives(String name, int tasks, TaskResources asked) {
        Directives directives = new Directives();
        describe(directives, name, tasks, asked);
        return Stream.concat(directives.lines.stream(), asked.directives().stream())
                .toList();
    }

    /** Takes bash that submits the script $1 to follow the jobs $2, and prints its id. */
    private static String sendingWith(String line) {
        return """
                send() {
                  %s
                }

                submit() {
                  id=$(send "$1" "$3")
                  echo "$1 is job ${id:?the batch system gave no job id}"
                  jobs=${jobs:+$jobs:}$id
                }
                """.formatted(line);
    }

    /** A bash expression for the number of a task, in an array whose first task has the given number. */
    String taskNumber(int first, int tasks) {
        return tasks == 1 ? Integer.toString(first) : "$((${" + indexVariable + ":?} + " + (first - firstIndex) + "))";
    }

    private static String limit(TaskResources asked) {
        return asked.throttle() > 0 ? "%" + asked.throttle() : "";
    }
}
