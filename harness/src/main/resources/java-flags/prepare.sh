# shellcheck shell=bash disable=SC2154
# The start script and every job script run these lines before they start "$java". The lines add to the array flags,
# and limit the heap to $heap megabytes if that is set.
if [[ $("$java" -fullversion 2>&1) =~ version\ \"(1\.)?([0-9]+) ]] && ((BASH_REMATCH[2] < 17)); then
  echo "error: dsembench needs Java 17 or later, and $java is version ${BASH_REMATCH[2]}. Set JAVA_HOME to a newer JDK." >&2
  exit 2
fi
# In the plain C locale Java cannot open a file whose name is not ASCII.
case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in C | POSIX) export LC_ALL=C.UTF-8 ;; esac
# LSF sends USR2 at the time limit. Java uses that signal itself and would crash, so it gets another.
[[ $OSTYPE != linux* ]] || export _JAVA_SR_SIGNUM=${_JAVA_SR_SIGNUM:-40}
# Grid Engine's h_vmem limits the address space, of which Java by default reserves gigabytes that it never uses.
limit=$(ulimit -v)
if [[ $limit != unlimited ]]; then
  limit=$((limit / 1024)) outside_heap=704
  if ((limit < outside_heap + 64)); then
    echo "error: dsembench needs at least $((outside_heap + 64)) MB of address space, and h_vmem or ulimit -v allows $limit MB." >&2
    exit 2
  fi
  export MALLOC_ARENA_MAX=${MALLOC_ARENA_MAX:-1}
  flags+=(-XX:CompressedClassSpaceSize=64m -XX:ReservedCodeCacheSize=128m -XX:CICompilerCount=2)
  # Unless it is told otherwise, Java takes up to half of the address space for its heap.
  ((${heap:-limit / 2} <= limit - outside_heap)) || heap=$((limit - outside_heap))
fi
[[ -z ${heap:-} ]] || flags+=("-Xmx${heap}m")
