package org.dsembench.harness.dataset.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;

/** Puts rows into the cells of the grid, and deals with rows that fall on the same cell. */
public final class Placement {
    /** What happens when several rows with responses share a person and an occasion. */
    public enum Repeats {
        STOP,
        FIRST,
        LAST,
        MEAN
    }

    private final ModelRows records;
    private final Grid grid;

    /** By person and occasion the first row, or -1. An array ends soon after the person's last row. */
    private final int[][] rows;

    /** For cells with several rows, those that count: the ones with responses, or else all. */
    private final SortedMap<Integer, List<Integer>> crowded = new TreeMap<>();

    public Placement(ModelRows records, Grid grid, Repeats repeats, DataNotes account) {
        this.records = records;
        this.grid = grid;
        rows = new int[records.people().size()][0];
        records.kept().forEach(this::place);
        long repeated = crowded.values().stream()
                .mapToLong(shared -> shared.size() - 1L)
                .sum();
        List<List<Integer>> collisions = new ArrayList<>();
        for (List<Integer> shared : crowded.values()) {
            if (shared.stream().anyMatch(records::isAnswered)) {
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
            account.note("Found " + DataNotes.count(repeated, "row") + " with the id and occasion of another. "
                    + (collisions.isEmpty()
                            ? "No occasion has two rows with responses, so nothing is lost."
                            : "Took the " + repeats.name().toLowerCase(Locale.ROOT) + " on the "
                                    + DataNotes.count(collisions.size(), "occasion")
                                    + " where several have responses."));
        }
        for (List<Integer> shared : collisions) {
            if (repeats != Repeats.MEAN) {
                shared.retainAll(List.of(shared.get(repeats == Repeats.FIRST ? 0 : shared.size() - 1)));
            }
        }
    }

    /** A variable's values by person and occasion, NaN or absent where no row gives one. */
    public double[][] column(int variable) {
        double[][] column = Arrays.stream(rows)
                .map(own -> Arrays.stream(own)
                        .mapToDouble(row -> row < 0 ? Double.NaN : records.value(variable, row))
                        .toArray())
                .toArray(double[][]::new);
        // Sorted, so that the mean's rounding does not depend on the order of the rows.
        crowded.forEach((cell, shared) -> column[cell / grid.occasions()][cell % grid.occasions()] = shared.stream()
                .mapToDouble(row -> records.value(variable, row))
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .average()
                .orElse(Double.NaN));
        return column;
    }

    /** The row in a cell, if the file has one. */
    public Optional<Integer> row(int cell) {
        List<Integer> shared = crowded.get(cell);
        int[] own = rows[cell / grid.occasions()];
        int occasion = cell % grid.occasions();
        return occasion >= own.length
                ? Optional.empty()
                : Optional.of(shared == null ? own[occasion] : shared.get(0)).filter(row -> row >= 0);
    }

    private void place(int row) {
        int occasion = grid.occasion(row);
        if (occasion < 0) {
            return;
        }
        int person = records.people().of(row);
        int room = rows[person].length;
        if (occasion >= room) {
            rows[person] =
                    Arrays.copyOf(rows[person], Math.min(grid.occasions(), Math.max(occasion + 1, room + room / 2)));
            Arrays.fill(rows[person], room, rows[person].length, -1);
        }
        int first = rows[person][occasion];
        if (first < 0) {
            rows[person][occasion] = row;
        } else {
            crowded.computeIfAbsent(person * grid.occasions() + occasion, unused -> new ArrayList<>(List.of(first)))
                    .add(row);
        }
    }

    private InputException collision(List<List<Integer>> collisions) {
        DelimitedTable table = records.table();
        List<Integer> first = collisions.get(0);
        int person = records.people().of(first.get(0));
        return InputException.at(
                table.file(),
                table.line(first.get(1)),
                "id %s is repeated at time %s, which line %s has too (%s in all, for %s).%s If time restarts in a second wave, give --period or --where. If the rows do belong to one occasion, choose with --repeats first, last or mean."
                        .formatted(
                                CellText.quote(records.people().names().get(person)),
                                grid.label(person, grid.occasion(first.get(0))),
                                table.line(first.get(0)),
                                DataNotes.count(collisions.size(), "such collision"),
                                DataNotes.names(
                                        records.people().on(collisions.stream().map(rows -> rows.get(0)))),
                                collisions.stream()
                                                .anyMatch(rows -> grid.reading(rows.get(0))
                                                        != grid.reading(rows.get(rows.size() - 1)))
                                        ? grid.adviceOnMerging()
                                        : ""));
    }
}
