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

/** Assigns each row to a cell, which is one person on one occasion, and resolves cells that get several rows. */
public final class Placement {
    /** What happens when several rows with responses share a person and an occasion. */
    public enum Repeats {
        STOP,
        FIRST,
        LAST,
        MEAN
    }

    private static final int MAX_IDS_LISTED = 10;

    private final ModelRows modelRows;
    private final Grid grid;

    /** The first row of each person and occasion, or -1. An array ends soon after the person's last row. */
    private final int[][] rows;

    /** For cells with several rows, those that count: the ones with responses, or else all. */
    private final SortedMap<Integer, List<Integer>> repeatedCells = new TreeMap<>();

    public Placement(ModelRows modelRows, Grid grid, Repeats repeats, DataNotes notes) {
        this.modelRows = modelRows;
        this.grid = grid;
        rows = new int[modelRows.people().size()][0];
        modelRows.kept().forEach(this::place);
        long repeated = repeatedCells.values().stream()
                .mapToLong(cellRows -> cellRows.size() - 1L)
                .sum();
        List<List<Integer>> collisions = new ArrayList<>();
        for (List<Integer> cellRows : repeatedCells.values()) {
            if (cellRows.stream().anyMatch(modelRows::isAnswered)) {
                cellRows.removeIf(row -> !modelRows.isAnswered(row));
                cellRows.sort(Comparator.comparingDouble(grid::timeOf));
                if (cellRows.size() > 1) {
                    collisions.add(cellRows);
                }
            }
        }
        if (!collisions.isEmpty() && repeats == Repeats.STOP) {
            throw collision(collisions);
        }
        if (repeated > 0) {
            notes.note("Found " + DataNotes.count(repeated, "row") + " with the id and occasion of another. "
                    + (collisions.isEmpty()
                            ? "No occasion has two rows with responses, so nothing is lost."
                            : "Took the " + repeats.name().toLowerCase(Locale.ROOT) + " on the "
                                    + DataNotes.count(collisions.size(), "occasion")
                                    + " where several have responses."));
        }
        for (List<Integer> cellRows : collisions) {
            if (repeats != Repeats.MEAN) {
                cellRows.retainAll(List.of(cellRows.get(repeats == Repeats.FIRST ? 0 : cellRows.size() - 1)));
            }
        }
    }

    /** A variable's values by person and occasion, NaN or absent where no row gives one. */
    public double[][] column(int variable) {
        double[][] column = Arrays.stream(rows)
                .map(personRows -> Arrays.stream(personRows)
                        .mapToDouble(row -> row < 0 ? Double.NaN : modelRows.value(variable, row))
                        .toArray())
                .toArray(double[][]::new);
        // Sorted, so that the mean's rounding does not depend on the order of the rows.
        repeatedCells.forEach(
                (cell, cellRows) -> column[cell / grid.occasions()][cell % grid.occasions()] = cellRows.stream()
                        .mapToDouble(row -> modelRows.value(variable, row))
                        .filter(value -> !Double.isNaN(value))
                        .sorted()
                        .average()
                        .orElse(Double.NaN));
        return column;
    }

    /** The row in a cell, if the file has one. */
    public Optional<Integer> row(int cell) {
        List<Integer> cellRows = repeatedCells.get(cell);
        int[] personRows = rows[cell / grid.occasions()];
        int occasion = cell % grid.occasions();
        return occasion >= personRows.length
                ? Optional.empty()
                : Optional.of(cellRows == null ? personRows[occasion] : cellRows.get(0))
                        .filter(row -> row >= 0);
    }

    private void place(int row) {
        int occasion = grid.occasion(row);
        if (occasion < 0) {
            return;
        }
        int person = modelRows.people().of(row);
        int capacity = rows[person].length;
        if (occasion >= capacity) {
            rows[person] = Arrays.copyOf(
                    rows[person], Math.min(grid.occasions(), Math.max(occasion + 1, capacity + capacity / 2)));
            Arrays.fill(rows[person], capacity, rows[person].length, -1);
        }
        int first = rows[person][occasion];
        if (first < 0) {
            rows[person][occasion] = row;
        } else {
            repeatedCells
                    .computeIfAbsent(person * grid.occasions() + occasion, unused -> new ArrayList<>(List.of(first)))
                    .add(row);
        }
    }

    private InputException collision(List<List<Integer>> collisions) {
        DelimitedTable table = modelRows.table();
        List<Integer> first = collisions.get(0);
        int person = modelRows.people().of(first.get(0));
        List<String> ids = modelRows.people().on(collisions.stream().map(rows -> rows.get(0)));
        return table.fault(
                first.get(1),
                "id %s is repeated at time %s, which %s has too (%s in all, for %s).%s If time restarts in a second wave, give --period or --where. If the rows do belong to one occasion, choose with --repeats first, last or mean."
                        .formatted(
                                CellText.quote(modelRows.people().names().get(person)),
                                grid.label(person, grid.occasion(first.get(0))),
                                table.place(first.get(0)),
                                DataNotes.count(collisions.size(), "such collision"),
                                ids.size() > MAX_IDS_LISTED
                                        ? DataNotes.count(ids.size(), "person")
                                        : DataNotes.names(ids),
                                collisions.stream()
                                                .anyMatch(rows -> grid.timeOf(rows.get(0))
                                                        != grid.timeOf(rows.get(rows.size() - 1)))
                                        ? grid.adviceOnMerging()
                                        : grid.adviceOnDays()));
    }
}
