package org.dsembench.harness.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The batch systems' ways of saying the same things. */
public enum BatchSystem {
    SLURM("#SBATCH", "SLURM_ARRAY_TASK_ID", 0) {
        @Override
        void describe(Directives out, String name, int tasks, Resources asked) {
            out.add("--job-name=%s", name);
            out.addIf(tasks > 0, "--array=0-%s%s", tasks - 1, limit(asked));
            out.add("--nodes=1 --ntasks=1 --cpus-per-task=%s", asked.cpus());
            out.add("--mem=%sM", asked.megabytes());
            out.addIf(asked.minutes() > 0, "--time=%s", asked.clock());
            out.add("--account=%s", asked.account());
            out.add("--partition=%s", asked.partition());
            out.add("--output=logs/%s.log", tasks > 0 ? "%A_%a" : "report-%j");
            out.add("--open-mode=append");
            out.add("--requeue");
        }

        @Override
        String submitLine() {
            return "sbatch --parsable ${2:+--dependency=afterany:\"$2\"} \"$1\" | tail -n 1 | cut -d ';' -f 1";
        }
    },

    /** OpenPBS and PBS Professional. An array needs two subjobs, so a single task is a plain job. */
    PBS("#PBS", "PBS_ARRAY_INDEX", 1) {
        @Override
        void describe(Directives out, String name, int tasks, Resources asked) {
            out.add("-N %s", name);
            out.add("-S /bin/bash");
            out.addIf(tasks > 1, "-J 1-%s%s", tasks, limit(asked));
            out.add("-l select=1:ncpus=%s:mem=%smb", asked.cpus(), asked.megabytes());
            out.addIf(asked.minutes() > 0, "-l walltime=%s", asked.clock());
            out.add("-A %s", asked.account());
            out.add("-q %s", asked.partition());
            out.add("-j oe");
            out.add("-o logs/");
            out.add("-r y");
        }

        @Override
        String submitLine() {
            return "qsub ${2:+-W depend=afterany:\"$2\"} \"$1\"";
        }
    },

    /** Grid Engine. Its h_vmem limits address space, of which Java reserves far more than it uses, so mem_free is asked. */
    SGE("#$", "SGE_TASK_ID", 1) {
        @Override
        void describe(Directives out, String name, int tasks, Resources asked) {
            out.add("-N %s", name);
            out.add("-S /bin/bash");
            out.add("-cwd");
            out.addIf(tasks > 0, "-t 1-%s", tasks);
            out.addIf(asked.throttle() > 0, "-tc %s", asked.throttle());
            out.addIf(
                    asked.cpus() > 1 && asked.directives().stream().noneMatch(d -> d.startsWith("-pe ")),
                    "-pe smp %s",
                    asked.cpus());
            out.add("-l mem_free=%sM", asked.megabytes());
            out.addIf(asked.minutes() > 0, "-l h_rt=%s", asked.clock());
            out.add("-A %s", asked.account());
            out.add("-q %s", asked.partition());
            out.add("-j y");
            out.add("-o logs/");
            out.add("-r y");
        }

        @Override
        String submitLine() {
            return "qsub -terse ${2:+-hold_jid \"${2//:/,}\"} \"$1\" | cut -d . -f 1";
        }
    },

    LSF("#BSUB", "LSB_JOBINDEX", 1) {
        @Override
        void describe(Directives out, String name, int tasks, Resources asked) {
            out.add("-J \"%s%s\"", name, tasks > 0 ? "[1-" + tasks + "]" + limit(asked) : "");
            out.add("-L /bin/bash");
            out.add("-n %s", asked.cpus());
            out.add("-R \"span[hosts=1] rusage[mem=%sMB]\"", asked.megabytes());
            out.addIf(asked.minutes() > 0, "-W %s", asked.minutes());
            out.add("-P %s", asked.account());
            out.add("-q %s", asked.partition());
            out.add("-o logs/%s.log", "%J_%I");
            out.add("-r");
        }

        @Override
        String submitLine() {
            return "bsub ${2:+-w \"ended(${2//:/) \"&&\" ended(})\"} <\"$1\" | sed -n 's/^Job <\\([0-9]*\\)>.*/\\1/p'";
        }
    };

    /** The most tasks in an array that all four take unless a site says otherwise. */
    public static final int USUAL_ARRAY_SIZE = 1000;

    private final String prefix;
    private final String indexVariable;
    private final int firstIndex;

    BatchSystem(String prefix, String indexVariable, int firstIndex) {
        this.prefix = prefix;
        this.indexVariable = indexVariable;
        this.firstIndex = firstIndex;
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

    /** States a job, which is an array unless {@code tasks} is 0. Paths are relative, so none of the user's text is here. */
    abstract void describe(Directives out, String name, int tasks, Resources asked);

    /** A bash line that submits the script $1 to follow the jobs $2, which colons separate, and prints its id. */
    abstract String submitLine();

    String header(String name, int tasks, Resources asked) {
        Directives directives = new Directives();
        describe(directives, name, tasks, asked);
        return Stream.concat(directives.lines.stream(), asked.directives().stream())
                .map(line -> prefix + " " + line + "\n")
                .collect(Collectors.joining());
    }

    /** A bash expression for the number of a task, in an array whose first task has the given number. */
    String taskNumber(int first, int tasks) {
        return tasks == 1 ? Integer.toString(first) : "$((${" + indexVariable + ":?} + " + (first - firstIndex) + "))";
    }

    private static String limit(Resources asked) {
        return asked.throttle() > 0 ? "%" + asked.throttle() : "";
    }
}
