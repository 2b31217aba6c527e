package org.dsembench.harness.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.checks.CopiedValues;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.MappingValue;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.dataset.time.Grid;
import org.dsembench.harness.dataset.time.Placement;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.ComputedCovariates;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;

/**
 * Completes the columns of covariates and outcomes. A covariate must be in the file wherever the likelihood depends on
 * it, and only there.
 */
record Covariates(
        ModelRows modelRows,
        Grid grid,
        Placement placement,
        Dataset responses,
        Optional<MappingValue> fill,
        DataNotes notes) {

    /**
     * One covariate, by person and occasion.
     *
     * @param variable its index in {@link ModelRows#variables()}
     * @param needed the cells in which the likelihood depends on it
     */
    double[][] column(int variable, Level level, BitSet needed) {
        int occasions = grid.occasions();
        int people = modelRows.people().size();
        IntUnaryOperator unitOf = cell -> switch (level) {
            case PERSON -> cell / occasions;
            case TIME -> cell % occasions;
            case WITHIN -> cell;
        };
        double[] values = switch (level) {
            case PERSON -> valuePerUnit(variable, people, modelRows.people()::of, "person");
            case TIME -> valuePerUnit(variable, occasions, grid::occasion, "occasion");
            case WITHIN -> inEveryCell(placement.column(variable));
        };
        boolean daily = level == Level.WITHIN
                && new CopiedValues(responses, placement.column(variable)).isConstantBetweenBreaks();
        if (daily && fill.isEmpty()) {
            fillMissedOccasions(variable, values, needed);
        }
        BitSet neededUnits = new BitSet();
        BitSet lacking = new BitSet();
        int filled = 0;
        for (int cell = needed.nextSetBit(0); cell >= 0; cell = needed.nextSetBit(cell + 1)) {
            int unit = unitOf.applyAsInt(cell);
            neededUnits.set(unit);
            if (Double.isNaN(values[unit])) {
                values[unit] = level == Level.PERSON ? Double.NaN : fillValue(values, unit, cell % occasions);
                if (Double.isNaN(values[unit])) {
                    lacking.set(cell);
                    // Only the first gap of each person is reported, so skip to the next person.
                    cell = (cell / occasions + 1) * occasions - 1;
                }
                filled++;
            }
        }
        if (!lacking.isEmpty()) {
            throw missing(variable, level, daily, lacking);
        }
        if (filled > 0) {
            notes.note("Filled in " + DataNotes.count(filled, "missing value") + " of " + name(variable) + ".");
        }
        if (filled > 0 && level == Level.WITHIN && fill.orElseThrow().is("nearest")) {
            notes.warn(
                    "Copying neighbouring values into the gaps of " + name(variable) + " biases its effects. Unless it"
                            + " stays constant between entries, give it 'known: false', so that it is modelled and may be missing.",
                    modelRows.table().names().get(modelRows.column(variable)));
        }
        padUnneeded(values, neededUnits);
        return ComputedCovariates.byPerson(level, people, occasions, cell -> values[unitOf.applyAsInt(cell)]);
    }

    /**
     * Gives missed occasions the value that a covariate has throughout their day or period. An empty cell beside a
     * response stays missing, since it may mean something else, such as no dose.
     */
    private void fillMissedOccasions(int variable, double[] values, BitSet needed) {
        int occasions = grid.occasions();
        int filled = 0;
        for (int cell = needed.nextSetBit(0); cell >= 0; cell = needed.nextSetBit(cell + 1)) {
            if (Double.isNaN(values[cell])
                    && placement.row(cell).filter(modelRows::isAnswered).isEmpty()) {
                int first = cell - responses.position(cell % occasions);
                values[cell] = IntStream.iterate(
                                first,
                                other -> other == first || responses.position(other % occasions) > 0,
                                other -> other + 1)
                        .mapToDouble(other -> values[other])
                        .filter(value -> !Double.isNaN(value))
                        .findFirst()
                        .orElse(Double.NaN);
                filled++;
            }
        }
        if (filled > 0) {
            notes.note(name(variable) + " never changes within a person's day or period, which gives its value on "
                    + DataNotes.count(filled, "missed occasion") + ".");
        }
    }

    private double[] inEveryCell(double[][] series) {
        double[] cells = new double[series.length * grid.occasions()];
        Arrays.fill(cells, Double.NaN);
        for (int person = 0; person < series.length; person++) {
            System.arraycopy(series[person], 0, cells, person * grid.occasions(), series[person].length);
        }
        return cells;
    }

    /** An outcome as a response: each person's value, from whichever of their rows give it, on the first occasion. */
    double[][] outcome(int variable) {
        int people = modelRows.people().size();
        double[] values = valuePerUnit(variable, people, modelRows.people()::of, "person");
        long missing = Arrays.stream(values).filter(Double::isNaN).count();
        if (missing == people) {
            throw new InputException(modelRows.table().file() + ": column " + name(variable) + " has no values");
        }
        notes.note(name(variable) + " has one value per person"
                + (missing == 0
                        ? "."
                        : ", and is missing for " + DataNotes.count(missing, "person")
                                + ", whose other data are used."));
        return Arrays.stream(values).mapToObj(value -> new double[] {value}).toArray(double[][]::new);
    }

    /**
     * Overwrites the values that the likelihood does not depend on with needed ones, which keeps every formula finite.
     */
    private static void padUnneeded(double[] values, BitSet needed) {
        double last = needed.isEmpty() ? 1 : values[needed.nextSetBit(0)];
        for (int unit = 0; unit < values.length; unit++) {
            last = needed.get(unit) ? values[unit] : last;
            values[unit] = last;
        }
    }

    private double fillValue(double[] values, int unit, int occasion) {
        if (fill.isEmpty()) {
            return Double.NaN;
        }
        if (!fill.get().is("nearest")) {
            if (Double.isNaN(fill.get().numberOrNaN())) {
                throw fill.get().expected("a number, or nearest");
            }
            return fill.get().number();
        }
        return IntStream.concat(
                        IntStream.rangeClosed(1, occasion).map(back -> unit - back),
                        IntStream.range(unit + 1, unit - occasion + grid.occasions()))
                .mapToDouble(other -> values[other])
                .filter(value -> !Double.isNaN(value))
                .findFirst()
                .orElse(Double.NaN);
    }

    /** The value of each person or occasion, from whichever of their rows give it. */
    private double[] valuePerUnit(int variable, int units, IntUnaryOperator unitOfRow, String noun) {
        double[] values = new double[units];
        int[] sources = new int[units];
        Arrays.fill(values, Double.NaN);
        DelimitedTable table = modelRows.table();
        List<Integer> conflicts = new ArrayList<>();
        modelRows.kept().forEach(row -> {
            int unit = unitOfRow.applyAsInt(row);
            double value = modelRows.value(variable, row);
            if (unit < 0 || Double.isNaN(value)) {
                return;
            }
            if (Double.isNaN(values[unit])) {
                values[unit] = value;
                sources[unit] = row;
            } else if (values[unit] != value) {
                conflicts.add(row);
            }
        });
        if (!conflicts.isEmpty()) {
            int row = conflicts.get(0);
            int source = sources[unitOfRow.applyAsInt(row)];
            throw table.fault(
                    row,
                    modelRows.column(variable),
                    "(id %s) differs from %s on %s, but the model has one value for each %s. Such rows belong to %s."
                            .formatted(
                                    id(modelRows.people().of(row)),
                                    CellText.quote(table.cell(source, modelRows.column(variable))),
                                    table.place(source),
                                    noun,
                                    DataNotes.names(modelRows.people().on(conflicts.stream()))));
        }
        return values;
    }

    /** The error for a covariate that is missing, given the first cell in which each affected person lacks it. */
    private InputException missing(int variable, Level level, boolean daily, BitSet cells) {
        int cell = cells.nextSetBit(0);
        List<String> ids = cells.stream()
                .mapToObj(first -> modelRows.people().names().get(first / grid.occasions()))
                .toList();
        String allAffected = ids.size() == 1
                ? ""
                : " In all, " + DataNotes.count(ids.size(), "person") + " lack it: " + DataNotes.names(ids) + ".";
        String leaveOutAdvice = modelRows
                .optionWithout(ids)
                .map(option -> ", or leave them out with " + option)
                .orElse(".");
        int person = cell / grid.occasions();
        int row = IntStream.range(cell, (person + 1) * grid.occasions())
                .mapToObj(placement::row)
                .flatMap(Optional::stream)
                .findFirst()
                .orElseThrow();
        String start = "covariate " + name(variable) + " is missing for id " + id(person);
        String time = " at time " + grid.label(person, cell % grid.occasions());
        String advice = allAffected + " Give it in the file"
                + (level == Level.WITHIN ? ", or give it 'known: false' so that it is modelled and may be missing" : "")
                + ". If its true value there is a constant, such as no dose, use --fill NUMBER"
                + leaveOutAdvice;
        String message;
        if (level == Level.PERSON) {
            message = start + ", on this and all their other rows." + allAffected + " Give it on any row of theirs"
                    + leaveOutAdvice;
        } else if (daily) {
            message =
                    start + time + "." + allAffected + " It never changes within a day or period. Give it in the file,"
                            + " or leave out the rows that lack it with --where '"
                            + modelRows.header().reference(modelRows.column(variable)) + "!=NA'.";
        } else if (placement.row(cell).isEmpty()) {
            message = start + time
                    + ", which has no row; this is the person's next row. Later responses depend on it through the dynamics."
                    + advice;
        } else {
            message = start
                    + time
                    + (modelRows.isAnswered(row) ? "." : ". Later responses depend on it through the dynamics.")
                    + advice;
        }
        return modelRows.table().fault(row, message);
    }

    private String name(int variable) {
        return modelRows.header().name(modelRows.column(variable));
    }

    private String id(int person) {
        return CellText.quote(modelRows.people().names().get(person));
    }
}
