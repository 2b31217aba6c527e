package org.dsembench.harness.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.dsembench.harness.input.Cells;
import org.dsembench.harness.input.DelimitedTable;
import org.dsembench.harness.input.InputException;

/** Puts rows into the cells of the grid, and deals with rows that fall on the same cell. */
final class Placement {
    /** What happens when several rows with responses share a person and an occasion. */
    enum Repeats {
        STOP,
        FIRST,
        LAST,
        MEAN
    }

    private final Records records;
    private final Grid grid;
    private final int cells;

    /** The rows that count in each cell: those with responses, or else all. */
    private final SortedMap<Integer, List<Integer>> rows = new TreeMap<>();

    Placement(Records records, Grid grid, Repeats repeats, Account account) {
        this.records = records;
        this.grid = grid;
        cells = records.people().size() * grid.occasions();
        records.kept()
                .filter(row -> grid.occasion(row) >= 0)
                .forEach(row -> rows.computeIfAbsent(
                                records.people().of(row) * grid.occasions() + grid.occasion(row),
                                cell -> new ArrayList<>(1))
                        .add(row));
        long repeated =
                rows.values().stream().mapToLong(shared -> shared.size() - 1L).sum();
        List<List<Integer>> collisions = new ArrayList<>();
        for (List<Integer> shared : rows.values()) {
            if (shared.size() > 1 && shared.stream().anyMatch(records::isAnswered)) {
                shared.removeIf(row -> !records.isAnswered(row));
                shared.sort(Comparator.comparingDouble(grid::reading));
                if (shared.size() > 1) {
                    collisions.add(shared);
                }
            }
        }
        if (!collisions.isEmpty() && repeats == Repeats.STOP) {
            throw collision(collisions);
        }
        if (repeated > 0) {
            account.note("Found " + Account.count(repeated, "row") + " with the id and occasion of another. "
                    + (collisions.isEmpty()
                            ? "No occasion has two rows with responses, so nothing is lost."
                            : "Took the " + repeats.name().toLowerCase(Locale.ROOT) + " on the "
                                    + Account.count(collisions.size(), "occasion") + " where several have responses."));
        }
        for (List<Integer> shared : collisions) {
            if (repeats != Repeats.MEAN) {
                shared.retainAll(List.of(shared.get(repeats == Repeats.FIRST ? 0 : shared.size() - 1)));
            }
        }
    }

    /** A variable's value in each cell, NaN where no row gives one. */
    double[] column(int variable) {
        double[] column = new double[cells];
        Arrays.fill(column, Double.NaN);
        rows.forEach((cell, shared) -> column[cell] = shared.size() == 1
                ? records.value(variable, shared.get(0))
                : shared.stream()
                        .mapToDouble(row -> records.value(variable, row))
                        .filter(value -> !Double.isNaN(value))
                        .sorted()
                        .average()
                        .orElse(Double.NaN));
        return column;
    }

    /** The row in a cell, if the file has one. */
    Optional<Integer> row(int cell) {
        return Optional.ofNullable(rows.get(cell)).map(shared -> shared.get(0));
    }

    private InputException collision(List<List<Integer>> collisions) {
        DelimitedTable table = records.table();
        List<Integer> first = collisions.get(0);
        int person = records.people().of(first.get(0));
        return InputException.at(
                table.file(),
                table.line(first.get(1)),
                "id %s is repeated at time %s, which line %s has too (%s in all). Choose with --repeats first, last or mean. If time restarts in a second wave, give --period or --where; if times were placed on a grid, try a smaller --step."
                        .formatted(
                                Cells.quote(records.people().names().get(person)),
                                grid.label(person, grid.occasion(first.get(0))),
                                table.line(first.get(0)),
                                Account.count(collisions.size(), "such collision")));
    }
}
