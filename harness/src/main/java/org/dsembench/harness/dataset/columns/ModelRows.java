package org.dsembench.harness.dataset.columns;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dsembench.harness.dataset.file.CellText;
import org.dsembench.harness.dataset.file.DelimitedTable;
import org.dsembench.harness.io.InputException;
import org.dsembench.harness.io.text.NaturalOrder;
import org.dsembench.samplers.model.Covariate;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Variable;

/**
 * The values of a model's variables in each row of a file, before rows are assigned to occasions. Arrays are indexed by
 * row.
 */
public final class ModelRows {
    private final Header header;
    private final List<String> sources = new ArrayList<>();
    private final DelimitedTable table;
    private final Mapping mapping;
    private final MissingCodes codes;
    private final int[] kept;
    private final List<String> variables = new ArrayList<>();
    private final int responses;
    private final int[] columns;
    private final double[][] values;
    private final int[] responsesInRow;
    private final int idColumn;
    private Labels people;

    public ModelRows(DelimitedTable table, Mapping mapping, Model model, TimeComparison times, DataNotes notes) {
        this.table = table;
        this.mapping = mapping;
        header = new Header(table);
        codes = new MissingCodes(table, mapping, notes);
        Arrays.stream(model.seriesIndicators())
                .forEach(v -> variables.add(model.variables().get(v).name()));
        responses = variables.size();
        model.givenCovariates().stream().map(Covariate::name).forEach(variables::add);
        model.variables().stream().filter(Variable::outcome).map(Variable::name).forEach(variables::add);
        mapping.requireKnown(variables, header);
        idColumn = mapping.get(MappingKey.ID)
                        .filter(setting -> setting.is("none") && !header.has("none"))
                        .isPresent()
                ? -1
                : header.find(mapping.get(MappingKey.ID), "id", "--id subject, or --id none for one person");
        if (idColumn >= 0 && model.maximumLag() > 0) {
            WideLayout.refuse(table, idColumn);
        }
        columns = findColumns();
        kept = filterRows(times);
        values = codes.read(variables, columns, kept);
        responsesInRow = new int[table.rows()];
        for (int v = 0; v < values.length; v++) {
            sources.add(rescale(v));
        }
        notes.note(String.join(", ", sources) + ".");
        countAnswers();
        people = new Labels(this, idColumn, "the person");
        describe(notes);
    }

    /** Each variable's column and rescaling, such as "y1 = happy / 10". */
    public List<String> sources() {
        return sources;
    }

    public Header header() {
        return header;
    }

    public DelimitedTable table() {
        return table;
    }

    public MissingCodes codes() {
        return codes;
    }

    /** The rows that pass the filter. */
    public IntStream kept() {
        return Arrays.stream(kept);
    }

    /** The kept rows with at least one response. Only these decide the dataset's people and occasions. */
    public IntStream answered() {
        return kept().filter(this::isAnswered);
    }

    public boolean isAnswered(int row) {
        return responsesInRow[row] > 0;
    }

    /** Forgets these rows' responses, and the people who then have none. */
    public void discard(int[] rows, DataNotes notes) {
        Arrays.stream(rows).forEach(row -> responsesInRow[row] = 0);
        List<String> before = people.names();
        people = new Labels(this, idColumn, "the person");
        noteLeftOut(before, notes);
    }

    /** Whether a column names the person. If not, the file is one series. */
    public boolean hasIds() {
        return idColumn >= 0;
    }

    /** The column that names the people, if {@link #hasIds}. */
    public int idColumn() {
        return idColumn;
    }

    public Labels people() {
        return people;
    }

    /** The option that leaves these people out, ready to paste. It is empty if no one would remain. */
    public Optional<String> optionWithout(List<String> ids) {
        return ids.size() == people.size()
                ? Optional.empty()
                : Optional.of(mapping.optionWith(
                        MappingKey.WHERE, List.of(RowFilter.excluding(header.reference(idColumn), ids))));
    }

    /** The model's names for the variables that are read, in the order of {@link #column}. */
    public List<String> variables() {
        return variables;
    }

    public int responses() {
        return responses;
    }

    /** The last of the {@link #responses()}, which the descriptor declares as covariates. */
    public List<String> modelledCovariates() {
        return mapping.modelledCovariates();
    }

    /** The column of a variable. Responses come first, then covariates, then outcomes. */
    public int column(int variable) {
        return columns[variable];
    }

    public double value(int variable, int row) {
        return values[variable][row];
    }

    /** What {@code subtract} takes from a variable's column. */
    public double subtracted(int variable) {
        return adjustment(MappingKey.SUBTRACT, variable)
                .map(MappingValue::number)
                .orElse(0.0);
    }

    /** What {@code divide} then divides it by. */
    public double divisor(int variable) {
        return adjustment(MappingKey.DIVIDE, variable).map(MappingValue::number).orElse(1.0);
    }

    private int[] findColumns() {
        List<MappingValue> inOrder = mapping.list(MappingKey.COLUMNS);
        int listable = responses - modelledCovariates().size();
        if (!inOrder.isEmpty() && inOrder.size() != listable) {
            throw inOrder.get(0)
                    .fault("expected one column for each of " + String.join(", ", variables.subList(0, listable))
                            + ", but got " + inOrder.size()
                            + (inOrder.size() > listable
                                    ? ". If a column's name has a comma, give its number instead."
                                    : ""));
        }
        int[] found = new int[variables.size()];
        for (int v = 0; v < found.length; v++) {
            String name = variables.get(v);
            Optional<MappingValue> listed = v < inOrder.size() ? Optional.of(inOrder.get(v)) : Optional.empty();
            found[v] = header.find(
                    mapping.forVariable(MappingKey.COLUMNS, name).or(() -> listed),
                    name,
                    "--columns " + name + "=COLUMN");
            for (int earlier = 0; earlier < v && v < responses; earlier++) {
                if (found[earlier] == found[v]) {
                    throw new InputException(table.file() + ": column " + header.name(found[v]) + " is given for both "
                            + variables.get(earlier) + " and " + name + ". Give each variable its own column.");
                }
            }
        }
        return found;
    }

    private int[] filterRows(TimeComparison times) {
        IntPredicate passes = row -> true;
        for (RowFilter filter : RowFilter.allOf(table, mapping, times)) {
            Map<String, InputException> absent = filter.absentValues();
            if (!absent.isEmpty() && !mapping.isForFolder()) {
                throw absent.values().iterator().next();
            }
            passes = passes.and(filter.test());
        }
        int[] rows = IntStream.range(0, table.rows()).filter(passes).toArray();
        if (rows.length == 0) {
            throw mapping.list(MappingKey.WHERE).get(0).fault("no row of " + table.file() + " passes");
        }
        return rows;
    }

    /** Applies {@code subtract} and {@code divide} to a variable in place, and returns the formula as text. */
    private String rescale(int variable) {
        double subtracted = subtracted(variable);
        double dividedBy = divisor(variable);
        if (Math.abs(subtracted) > 1e100) {
            throw adjustment(MappingKey.SUBTRACT, variable).orElseThrow().expected("a number below 1e100");
        }
        if (Math.abs(dividedBy) < 1e-50) {
            throw adjustment(MappingKey.DIVIDE, variable)
                    .orElseThrow()
                    .expected("a number that is not zero or nearly so");
        }
        double[] column = values[variable];
        Arrays.setAll(column, row -> (column[row] - subtracted) / dividedBy);
        return variables.get(variable) + " = " + rescaled(variable, header.name(columns[variable]));
    }

    /** The formula that gives a variable from the column of this name, such as "(happy - 50) / 10". */
    public String rescaled(int variable, String name) {
        double subtracted = subtracted(variable);
        double dividedBy = divisor(variable);
        String shifted = subtracted == 0 ? name : "(" + name + " - " + DataNotes.number(subtracted) + ")";
        return shifted + (dividedBy == 1 ? "" : " / " + DataNotes.number(dividedBy));
    }

    /** A value without a variable holds for every response, and for no covariate. */
    private Optional<MappingValue> adjustment(MappingKey key, int variable) {
        if (mapping.list(key).size() > 1) {
            throw mapping.list(key).get(1).fault("expected one number, or pairs such as y1=10");
        }
        return mapping.forVariable(key, variables.get(variable))
                .or(() -> mapping.get(key)
                        .filter(setting ->
                                variable < responses - modelledCovariates().size()));
    }

    private void countAnswers() {
        for (int v = 0; v < responses; v++) {
            double[] column = values[v];
            int[] withValue = kept().filter(row -> !Double.isNaN(column[row])).toArray();
            if (withValue.length == 0) {
                throw new InputException(table.file() + ": column " + header.name(columns[v]) + " has no values");
            }
            Arrays.stream(withValue).forEach(row -> responsesInRow[row]++);
        }
    }

    private void noteLeftOut(List<String> ids, DataNotes notes) {
        Set<String> answering = Set.copyOf(people.names());
        List<String> withoutResponses =
                ids.stream().filter(name -> !answering.contains(name)).toList();
        if (!withoutResponses.isEmpty()) {
            notes.note("Left out " + DataNotes.count(withoutResponses.size(), "person") + " without any response: "
                    + DataNotes.names(withoutResponses) + ".");
        }
    }

    private void describe(DataNotes notes) {
        List<String> ids = idColumn < 0
                ? List.of("1")
                : NaturalOrder.sorted(kept().mapToObj(row -> table.cell(row, idColumn))
                        .filter(cell -> !people.isBlank(cell))
                        .collect(Collectors.toSet()));
        long complete = kept().filter(row -> responsesInRow[row] == responses).count();
        long answered = answered().count();
        notes.note("%s with %s: %s have every response, %s some and %s none."
                .formatted(
                        DataNotes.count(kept.length, "row"),
                        DataNotes.count(ids.size(), "id"),
                        DataNotes.count(complete),
                        DataNotes.count(answered - complete),
                        DataNotes.count(kept.length - answered)));
        if (mapping.hasAny(MappingKey.WHERE)) {
            notes.note("Left out " + DataNotes.count(table.rows() - kept.length, "row") + " by the condition on rows.");
        }
        noteLeftOut(ids, notes);
        if (people.names().contains("NA") && !table.isDataFrame()) {
            notes.note("The id 'NA' is taken as a person, because the other ids are initials too.");
        }
        for (int i = 1; i < ids.size(); i++) {
            if (NaturalOrder.key(ids.get(i)).equals(NaturalOrder.key(ids.get(i - 1)))) {
                notes.warn(
                        "The ids " + CellText.quote(ids.get(i - 1)) + " and " + CellText.quote(ids.get(i))
                                + " are taken as two people. If they are one, spell them alike.",
                        table.names().get(idColumn));
            }
        }
    }
}
