package org.dsembench.harness.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.checks.LimitedValues;
import org.dsembench.harness.dataset.checks.PlausibilityChecks;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.dataset.time.FileOrigin;
import org.dsembench.harness.dataset.time.Grid;
import org.dsembench.harness.dataset.time.Placement;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.ComputedCovariates;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/** Makes a model's dataset of a table. The result depends only on what was observed, not on how it was laid out. */
public final class DataReader {
    private DataReader() {}

    public static LabelledData read(DelimitedTable table, Mapping mapping, Model model) {
        DataNotes account = new DataNotes();
        ModelRows records = new ModelRows(table, mapping, model, account);
        Grid grid = new Grid(records, mapping, model, account);
        Placement placement =
                new Placement(records, grid, mapping.choice(MappingKey.REPEATS, Placement.Repeats.STOP), account);
        if (grid.occasions() == 1 && model.maximumLag() > 0) {
            throw new InputException(
                    table.file() + ": all responses fall on one occasion, but the model has lags. Time is "
                            + grid.description() + ".");
        }

        double[][][] responses = IntStream.range(0, records.responses())
                .mapToObj(placement::column)
                .toArray(double[][][]::new);
        Dataset series = Dataset.byPerson(grid.occasions(), responses, new double[0][][], grid.breaks());
        Dataset data = series;
        Covariates covariates = new Covariates(records, grid, placement, mapping.get(MappingKey.FILL), account);
        int outcomes = model.indicators().length - records.responses();
        if (outcomes > 0) {
            int first = records.responses() + model.givenCovariates().size();
            responses = Stream.concat(
                            Arrays.stream(responses),
                            IntStream.range(first, first + outcomes).mapToObj(covariates::outcome))
                    .toArray(double[][][]::new);
            data = Dataset.byPerson(grid.occasions(), responses, new double[0][][], grid.breaks());
        }
        if (!model.covariates().isEmpty()) {
            List<BitSet> needs = CovariateNeeds.of(model, data);
            double[][][] columns = IntStream.range(0, needs.size())
                    .mapToObj(c -> covariates.column(
                            records.responses() + c, model.covariates().get(c).level(), needs.get(c)))
                    .toArray(double[][][]::new);
            data = ComputedCovariates.addTo(data.withCovariates(columns), model);
        }
        new PlausibilityChecks(records, series, grid.adviceOnStep(), account).report();
        FileOrigin origin = new FileOrigin(records, placement, grid.occasions());
        List<String> warnings = new ArrayList<>(account.warnings());
        warnings.addAll(new LimitedValues(model, series, origin).check(String.valueOf(table.file())));
        List<String> understood = new ArrayList<>();
        understood.add("Read " + table.file() + " (" + table.format() + ").");
        understood.addAll(table.notes());
        understood.addAll(account.notes());
        understood.add(extent(series));
        return new LabelledData(
                data, records.people().names(), grid::label, origin, List.copyOf(understood), List.copyOf(warnings));
    }

    private static String extent(Dataset data) {
        long cells = (long) data.participants() * data.occasions();
        long skipped = cells;
        long missing = cells * data.indicators();
        for (int person = 0; person < data.participants(); person++) {
            for (int t = 0; t < data.length(person); t++) {
                int responses = data.responsesAt(person, t);
                missing -= responses;
                skipped -= responses > 0 ? 1 : 0;
            }
        }
        var lengths = IntStream.range(0, data.participants()).map(data::length).summaryStatistics();
        String whole = "%s, %s. Of these %s person-occasions, %s (%s) are missing; so are %s of all responses."
                .formatted(
                        DataNotes.count(data.participants(), "person"),
                        DataNotes.count(data.occasions(), "occasion"),
                        DataNotes.count(cells),
                        DataNotes.count(skipped),
                        DataNotes.percent(skipped / (double) cells),
                        DataNotes.percent(missing / (double) cells / data.indicators()));
        long beyond = cells - lengths.getSum();
        return lengths.getMin() == lengths.getMax()
                ? whole
                : whole
                        + " Series end after %s to %s; without the %s beyond their ends, %s of occasions are missing."
                                .formatted(
                                        DataNotes.count(lengths.getMin()),
                                        DataNotes.count(lengths.getMax(), "occasion"),
                                        DataNotes.count(beyond),
                                        DataNotes.percent((skipped - beyond) / (double) lengths.getSum()));
    }
}
