package org.dsembench.harness.catalog.program.draws;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.file.DelimitedTable;

/**
 * The rows that one run of Stan wrote, with its comments. A file has several if chains were joined.
 *
 * @param to one past the last row
 * @param comments the comment lines that belong to this run of Stan, beginning with its settings
 */
record StanSection(DelimitedTable table, int from, int to, List<DelimitedTable.NonDataLine> comments) {
    /** Fewer successive rows with one step size than this could be warm-up, and not a chain. */
    private static final int SHORTEST_CHAIN = 4;

    /** A run ends where the header is repeated, where its timing follows it, or where another's settings begin. */
    static List<StanSection> of(DelimitedTable table) {
        TreeSet<Integer> starts = new TreeSet<>(List.of(0, table.rows()));
        table.nonDataLines().stream()
                .filter(line -> !line.text().startsWith("#")
                        || line.text().matches("# *(Elapsed Time|stan_version_major|method *=).*"))
                .forEach(line -> starts.add(line.row()));
        if (starts.size() == 2) {
            starts.addAll(changesOfStepSize(table));
        }
        return starts.headSet(table.rows()).stream()
                .map(from -> {
                    int to = Objects.requireNonNull(starts.higher(from));
                    // A run whose settings were stripped is taken to have the first run's.
                    Stream<DelimitedTable.NonDataLine> ownComments =
                            table.nonDataLines().stream().filter(line -> line.row() >= from && line.row() < to);
                    Stream<DelimitedTable.NonDataLine> first = table.nonDataLines().stream()
                            .filter(line -> line.row() == 0 && line.text().contains("="));
                    return new StanSection(
                            table, from, to, Stream.concat(ownComments, first).toList());
                })
                .toList();
    }

    /** Chains that were joined without their comments show as equally long blocks of rows with one step size each. */
    private static List<Integer> changesOfStepSize(DelimitedTable table) {
        for (int column : table.columnsNamed("stepsize__")) {
            List<Integer> changes = IntStream.range(1, table.rows())
                    .filter(row -> !table.cell(row, column).equals(table.cell(row - 1, column)))
                    .boxed()
                    .toList();
            int length = table.rows() / (changes.size() + 1);
            boolean warmup = table.nonDataLines().stream().anyMatch(line -> line.row() > 0 && endsWarmup(line));
            if (!warmup
                    && length >= SHORTEST_CHAIN
                    && table.rows() % length == 0
                    && changes.stream().allMatch(row -> row % length == 0)) {
                return changes;
            }
        }
        return List.of();
    }

    /**
     * The number of rows of saved warm-up. Stan ends them with a comment, but only if it adapted. A run with
     * fixed_param saves no warm-up, whatever its settings say.
     */
    int warmupRows() {
        Optional<Integer> marked = comments.stream()
                .filter(StanSection::endsWarmup)
                .map(line -> line.row() - from)
                .findFirst();
        boolean fixed = comments.stream()
                        .anyMatch(line -> line.text().matches("(?i)# *(algorithm|sampler_t) *= *fixed_param.*"))
                || (table.columnsNamed("stepsize__").isEmpty() && statedDraws().equals(Optional.of(to - from)));
        int saved =
                setting("save_warmup").orElse(0) * setting("num_warmup|warmup").orElse(0);
        return marked.orElse(fixed ? 0 : Math.min(to - from, thinned(saved)));
    }

    /** The draws after warm-up that a finished run has. */
    Optional<Integer> statedDraws() {
        return setting("num_samples").map(this::thinned);
    }

    /** A whole number or truth value among the settings. */
    Optional<Integer> setting(String names) {
        Pattern pattern = Pattern.compile("# *(?:" + names + ") *= *(\\d{1,9}|true|false)\\b");
        return comments.stream()
                .map(line -> pattern.matcher(line.text()))
                .filter(Matcher::lookingAt)
                .map(found ->
                        Integer.valueOf(found.group(1).replace("true", "1").replace("false", "0")))
                .findFirst();
    }

    private int thinned(int iterations) {
        return (int) Math.ceil(iterations / (double) Math.max(1, setting("thin").orElse(1)));
    }

    private static boolean endsWarmup(DelimitedTable.NonDataLine line) {
        return line.text().startsWith("# Adaptation terminated");
    }
}
