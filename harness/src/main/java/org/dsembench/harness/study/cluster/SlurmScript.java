package org.dsembench.harness.study.cluster;

/** The part of {@code submit.sh} that talks to Slurm. It is bash, so that a script sent by hand behaves the same. */
final class SlurmScript {
    /** The file with a line for each job that was accepted: its script, its id, and its cluster if one was chosen. */
    static final String SENT = "sent.tsv";

    /** The script's exit status when the limit on queued jobs stopped it. It is sysexits.h's EX_TEMPFAIL. */
    static final int QUEUE_FULL = 75;

    private SlurmScript() {}

    /** Defines the bash function {@code submit}, which {@link BatchSystem#submitFunctions} describes. */
    static String functions(SbatchOptions header) {
        return """
                # sbatch would let these win over the scripts' own lines, or wait for each job to end.
                unset %s SBATCH_WAIT

                # A job can wait only for jobs on its own cluster, so all go where the first went.
                keep_to() {
                  [[ -z $1 ]] || export SBATCH_CLUSTERS=$1 SLURM_CLUSTERS=$1
                }
                keep_to "${2:-}"

                # send SCRIPT AFTER [INDICES]. Slurm's complaints are left in a file.
                send() {
                  reply=$(sbatch --parsable ${2:+--dependency=afterany:"$2"} ${3:+--array="$3"} "$1" 2>sbatch.log | tail -n 1) || return 1
                  cat sbatch.log >&2
                  IFS=';' read -r id cluster <<<"$reply"
                  echo "$1${3:+ with the indices ${3%%%%%%*}} is job ${id:?the batch system gave no job id}${cluster:+ on $cluster}"
                  printf '%%s\\t%%s\\t%%s\\n' "$1" "$id" "$cluster" >>%s
                  keep_to "$cluster"
                  jobs=${jobs:+$jobs:}$id
                }

                # Slurm refuses a whole array that would pass a limit on queued jobs, so ever smaller parts are tried.
                submit() {
                  local first=0 size=$2 after=$3 indices=
                  while true; do
                    if send "$1" "$after" "$indices"; then
                      first=$((first + size))
                      ((first < $2)) || return 0
                      after=${throttle:+$jobs}
                    elif ! grep -qE 'SubmitJob|job submit limit' sbatch.log; then
                      cat sbatch.log >&2
                      exit 1
                    elif ((size <= 1)); then
                      cat sbatch.log >&2
                      echo "Slurm takes no more jobs for now: it stopped at $1." >&2
                      exit %s
                    else
                      size=$(((size + 1) / 2))
                    fi
                    size=$((size < $2 - first ? size : $2 - first))
                    indices=$first-$((first + size - 1))${throttle:+%%$throttle}
                  done
                }
                throttle=%s
                """.formatted(
                String.join(" ", header.overridingVariables()),
                SENT,
                QUEUE_FULL,
                header.value("array").orElse("").replaceFirst("[^%]*%?", "").replaceAll("\\D", ""));
    }
}
