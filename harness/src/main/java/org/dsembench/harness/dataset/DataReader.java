package org.dsembench.harness.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.dataset.checks.CopiedValues;
import org.dsembench.harness.dataset.checks.CovariateVariation;
import org.dsembench.harness.dataset.checks.LimitedValues;
import org.dsembench.harness.dataset.checks.PlausibilityChecks;
import org.dsembench.harness.dataset.columns.DataNotes;
import org.dsembench.harness.dataset.columns.DataWarning;
import org.dsembench.harness.dataset.columns.Mapping;
import org.dsembench.harness.dataset.columns.MappingKey;
import org.dsembench.harness.dataset.columns.ModelRows;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.dataset.time.FileOrigin;
import org.dsembench.harness.dataset.time.FilterTimes;
import org.dsembench.harness.dataset.time.Grid;
import org.dsembench.harness.dataset.time.Placement;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.model.descriptor.ComputedCovariates;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Model;

/** Turns a table into a model's dataset. The result depends only on what was observed, not on how it was laid out. */
public final class DataReader {
    private DataReader() {}

    public static LabelledData read(DelimitedTable table, Mapping mapping, Model model) {
        ReadingMemory.require(
                table,
                model.indicators().length + model.givenCovariates().size(),
                Runtime.getRuntime().maxMemory());
        DataNotes notes = new DataNotes();
        ModelRows modelRows = new ModelRows(table, mapping, model, new FilterTimes(), notes);
        Grid grid = new Grid(modelRows, mapping, model, notes);
        Placement placement =
                new Placement(modelRows, grid, mapping.choice(MappingKey.REPEATS, Placement.Repeats.STOP), notes);
        if (grid.occasions() == 1 && model.maximumLag() > 0) {
            throw new InputException(
                    table.file() + ": all responses fall on one occasion, but the model has lags. Time was taken from "
                            + grid.description() + "; name the right column with --time.");
        }

        double[][][] responses = IntStream.range(0, modelRows.responses())
                .mapToObj(placement::column)
                .toArray(double[][][]::new);
        Dataset series = Dataset.byPerson(grid.occasions(), responses, new double[0][][], grid.breaks());
        for (String name : modelRows.modelledCovariates()) {
            new CovariateVariation(series, modelRows.variables().indexOf(name))
                    .require(String.valueOf(table.file()), name);
            notes.note("The covariate " + name
                    + " is modelled: it is centred on each person's latent mean, and may be missing"
                    + (mapping.hasAny(MappingKey.FILL) ? ", so --fill does not apply to it." : "."));
        }
        for (int v = 0; v < responses.length; v++) {
            String name = modelRows.variables().get(v);
            new CopiedValues(series, responses[v])
                    .refuse(
                            String.valueOf(table.file()),
                            name,
                            modelRows.header().reference(modelRows.column(v)),
                            modelRows.modelledCovariates().contains(name));
        }
        Dataset data = series;
        Covariates covariates = new Covariates(modelRows, grid, placement, series, mapping.get(MappingKey.FILL), notes);
        int outcomes = model.indicators().length - modelRows.responses();
        if (outcomes > 0) {
            int first = modelRows.responses() + model.givenCovariates().size();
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
                            modelRows.responses() + c, model.covariates().get(c).level(), needs.get(c)))
                    .toArray(double[][][]::new);
            data = ComputedCovariates.addTo(data.withCovariates(columns), model);
        }
        new PlausibilityChecks(modelRows, series, grid.adviceOnStep(), notes).report();
        FileOrigin origin = new FileOrigin(modelRows, placement, grid);
        List<DataWarning> warnings = new ArrayList<>(notes.warnings());
        warnings.addAll(new LimitedValues(model, series, origin).check(String.valueOf(table.file())));
        List<String> understood = new ArrayList<>();
        understood.add("Read " + table.file() + " (" + table.format() + ").");
        understood.addAll(table.notes());
        understood.addAll(notes.sentences());
        understood.add(extent(series));
        return new LabelledData(
                data, modelRows.people().names(), grid::label, origin, List.copyOf(understood), List.copyOf(warnings));
    }

    /** A sentence on the numbers of people and occasions, and on how much is missing. */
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
