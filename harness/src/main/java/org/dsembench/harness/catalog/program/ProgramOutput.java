package org.dsembench.harness.catalog.program;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.Numbers;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Quantity;

/** Reads the draws and times that a program wrote. Anything amiss is an {@link InputException} with file and line. */
final class ProgramOutput {
    private static final List<String> STATISTICS = List.of(
            "lp",
            "acceptance_rate",
            "step_size",
            "tree_depth",
            "n_steps",
            "energy",
            "diverging",
            "reached_max_treedepth",
            Chain.LOG_WEIGHT);

    /** R's clock ticks in milliseconds, and a time of zero would make any sampler infinitely efficient. */
    private static final double SHORTEST_SECONDS = 0.001;

    private ProgramOutput() {}

    /**
     * Fills the chain.
     *
     * @param elapsed the seconds for which the program ran, which its own wall time may not exceed
     * @param leastCpu the least CPU time to charge. What the program has not reported of it counts as warm-up.
     */
    static void read(Path folder, Model model, int draws, double elapsed, double leastCpu, Chain chain) {
        DelimitedTable times = table(folder, "time.csv", List.of("wall_seconds", "cpu_seconds"), 1);
        double wall = nonNegative(times, required(times, "wall_seconds"));
        if (wall > elapsed + 1) {
            throw times.fault(
                    0,
                    required(times, "wall_seconds"),
                    "is more than the " + Numbers.fixed(elapsed, 1) + " seconds for which the program ran");
        }
        double cpu = nonNegative(times, required(times, "cpu_seconds"));
        double evaluations =
                part(times, "evaluations", Double.POSITIVE_INFINITY, "").orElse(0);
        OptionalDouble warmup = part(times, "warmup_seconds", cpu, "cpu_seconds");
        long warmupEvaluations = Math.round(
                part(times, "warmup_evaluations", evaluations, "evaluations").orElse(0));
        double unreported = Math.max(0, leastCpu - cpu);
        if (warmup.isPresent()) {
            chain.setOwnTime(new Chain.Time(0, warmup.getAsDouble() + unreported));
        }
        chain.addEvaluations(warmupEvaluations);
        chain.endWarmup();
        readDraws(folder, model, draws, chain);
        chain.addEvaluations(Math.round(evaluations) - warmupEvaluations);
        chain.setOwnTime(new Chain.Time(
                Math.max(SHORTEST_SECONDS, wall + unreported), Math.max(SHORTEST_SECONDS, cpu + unreported)));
    }

    private static void readDraws(Path folder, Model model, int draws, Chain chain) {
        List<String> names = model.reported().stream().map(Quantity::name).toList();
        DelimitedTable table = table(folder, "draws.csv", names, draws);
        int[] columns = names.stream().mapToInt(name -> required(table, name)).toArray();
        Map<String, Integer> statistics = new LinkedHashMap<>();
        STATISTICS.stream()
                .filter(name -> !names.contains(name))
                .forEach(name -> column(table, name).ifPresent(column -> statistics.put(name, column)));
        for (int draw = 0; draw < draws; draw++) {
            int row = draw;
            chain.addReported(Arrays.stream(columns)
                    .mapToDouble(column -> finite(table, row, column))
                    .toArray());
            statistics.forEach((name, column) -> chain.statistic(name, table.number(row, column)));
        }
    }

    /** An optional column of time.csv, which may not exceed another. */
    private static OptionalDouble part(DelimitedTable times, String name, double whole, String wholeName) {
        OptionalInt column = column(times, name);
        if (column.isPresent() && nonNegative(times, column.getAsInt()) > whole) {
            throw times.fault(0, column.getAsInt(), "is more than " + wholeName + ", of which it is a part");
        }
        return column.stream().mapToDouble(found -> nonNegative(times, found)).findFirst();
    }

    private static DelimitedTable table(Path folder, String name, List<String> expected, int rows) {
        Path file = folder.resolve(name);
        if (!Files.isRegularFile(file)) {
            throw new InputException("the program wrote no " + name);
        }
        DelimitedTable table =
                DelimitedTable.read(file, DelimitedTable.Hints.expecting(expected.toArray(String[]::new)));
        if (table.rows() != rows) {
            throw new InputException(name + " has " + table.rows() + " rows under its header; expected " + rows);
        }
        return table;
    }

    /** The column of this name, or of Stan's form of it: {@code phi.1.2} for {@code phi[1,2]}. */
    private static OptionalInt column(DelimitedTable table, String name) {
        String dotted = name.replaceAll("[\\[,]", ".").replace("]", "");
        int[] found = IntStream.range(0, table.names().size())
                .filter(column -> List.of(name, dotted).contains(table.names().get(column)))
                .toArray();
        if (found.length > 1) {
            throw InputException.at(table.file(), table.headerLine(), "two columns are called '" + name + "'");
        }
        return Arrays.stream(found).findFirst();
    }

    private static int required(DelimitedTable table, String name) {
        return column(table, name)
                .orElseThrow(
                        () -> InputException.at(table.file(), table.headerLine(), "expected a column '" + name + "'"));
    }

    private static double finite(DelimitedTable table, int row, int column) {
        double value = table.number(row, column);
        if (!Double.isFinite(value)) {
            throw table.fault(row, column, "is not a finite number");
        }
        return value;
    }

    private static double nonNegative(DelimitedTable table, int column) {
        double value = finite(table, 0, column);
        if (value < 0) {
            throw table.fault(0, column, "is negative");
        }
        return value;
    }
}
