package org.dsembench.samplers.compile.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.LaneArray;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Response;
import org.jspecify.annotations.Nullable;

/**
 * A dataset laid out for kernels, in groups of {@link Lanes#WIDTH} participants. The lanes left over in the last group
 * repeat the last participant, with {@link #weight()} zero.
 *
 * <p>Responses are centred on each participant's own mean, so that sums of squares lose no digits, and are zero where
 * missing. A {@code shift} counts occasions from the one that the {@link #series()} region points at.
 */
public final class PanelData {
    private final Graph graph;
    private final Model model;
    private final Dataset data;
    private final Region series;
    private final Region persons;
    private final double[][] centres;
    private final int[] maskColumns;
    private final int[] covariateColumns;
    private final int inSeriesColumn;
    private final int[] intervalColumns;
    private final List<Response> responses;
    private final List<Cells> columns = new ArrayList<>();
    private @Nullable SeriesRows rows;
    private @Nullable Bands bands;
    private @Nullable LaneTable table;
    private final Map<Object, Node> personSlots = new HashMap<>();
    private final List<IntToDoubleFunction> personColumns = new ArrayList<>();

    /** A value for each participant and occasion. */
    @FunctionalInterface
    public interface Cells {
        double at(int person, int occasion);
    }

    public PanelData(Graph graph, Model model, Dataset data) {
        if (data.indicators() != model.indicators().length
                || data.covariates() != model.covariates().size()) {
            throw new IllegalArgumentException("the model has %d indicators and %d covariates, but the data %d and %d"
                    .formatted(
                            model.indicators().length,
                            model.covariates().size(),
                            data.indicators(),
                            data.covariates()));
        }
        this.graph = graph;
        this.model = model;
        this.data = data;
        series = graph.region();
        persons = graph.region();
        responses = model.responses();
        centres = new double[data.indicators()][data.participants()];
        for (int u = 0; u < data.indicators(); u++) {
            int indicator = u;
            Arrays.setAll(centres[u], person -> responses.get(indicator).isLimited() ? 0 : mean(person, indicator));
            columns.add((person, t) -> centred(person, t, indicator));
        }
        Map<List<BitSet>, Integer> masks = new HashMap<>();
        maskColumns = IntStream.range(0, data.indicators())
                .map(u -> maskColumn((person, t) -> isObserved(person, t, u) ? 1 : 0, masks))
                .toArray();
        inSeriesColumn = maskColumn((person, t) -> t < data.length(person) ? 1 : 0, masks);
        intervalColumns = new int[data.indicators()];
        for (int u = 0; u < data.indicators(); u++) {
            int indicator = u;
            if (responses.get(u).isLimited()) {
                requireAllowed(u);
                intervalColumns[u] = columns.size();
                columns.add((person, t) -> intervalOf(person, t, indicator) + 1);
            }
        }
        covariateColumns = new int[data.covariates()];
        for (int c = 0; c < data.covariates(); c++) {
            int covariate = c;
            if (model.covariates().get(c).level() != Level.PERSON) {
                covariateColumns[c] = columns.size();
                columns.add((person, t) -> data.covariate(person, t, covariate));
            }
        }
    }

    public Dataset data() {
        return data;
    }

    public Region series() {
        return series;
    }

    public Region persons() {
        return persons;
    }

    public int groups() {
        return Lanes.slotsFor(data.participants());
    }

    /** The elements of one group's occasion. */
    public int rowSize() {
        return columns.size() * Lanes.WIDTH;
    }

    /** Makes the series hold these rows in place of the grid's occasions. It throws once they have been laid out. */
    public void keepOnly(SeriesRows chosen) {
        if (bands != null) {
            throw new IllegalStateException("the series have been laid out");
        }
        rows = chosen;
    }

    /** The rows of each group. */
    public Bands bands() {
        if (bands == null) {
            IntUnaryOperator length = rows == null ? data::length : rows::length;
            bands = new Bands(
                    IntStream.range(0, groups())
                            .map(group -> largestIn(group, length))
                            .toArray(),
                    rows == null ? data.occasions() : rows.count());
        }
        return bands;
    }

    /** The largest value that a group's participants have. */
    public int largestIn(int group, IntUnaryOperator byPerson) {
        return IntStream.range(group * Lanes.WIDTH, (group + 1) * Lanes.WIDTH)
                .map(lane -> byPerson.applyAsInt(personIn(lane)))
                .max()
                .orElse(0);
    }

    /** What {@link #series()} reads. */
    public LaneTable table() {
        if (table == null) {
            table = layOut(columns.stream().map(this::byRow).toList());
        }
        return table;
    }

    /** A table in the rows of the series, from each column's value by participant and row. */
    public LaneTable layOut(List<Cells> cells) {
        LaneTable laid = new LaneTable(groups(), bands()::capacity, cells.size());
        for (int lane = 0; lane < groups() * Lanes.WIDTH; lane++) {
            int capacity = bands().capacity(lane / Lanes.WIDTH);
            for (int c = 0; c < cells.size(); c++) {
                Cells column = cells.get(c);
                for (int row = 0; row < capacity; row++) {
                    laid.set(lane, row, c, column.at(personIn(lane), row));
                }
            }
        }
        return laid;
    }

    /** What a slot of the series holds for a participant, when the region points at an occasion. */
    public Cells contents(Node slot) {
        Cells column = columns.get(Math.floorMod(slot.offset() / Lanes.WIDTH, columns.size()));
        int lag = lag(slot);
        return (person, t) -> column.at(person, t - lag);
    }

    /** How many occasions back a slot of the series lies. */
    public int lag(Node slot) {
        return -Math.floorDiv(slot.offset(), rowSize());
    }

    public boolean isObserved(int person, int occasion, int indicator) {
        return !Double.isNaN(data.response(person, occasion, indicator));
    }

    /** Whether the latent response itself is seen. */
    public boolean isExact(int person, int occasion, int indicator) {
        return isObserved(person, occasion, indicator) && !isBounded(person, occasion, indicator);
    }

    /** Whether the response gives only an interval for the latent response. */
    public boolean isBounded(int person, int occasion, int indicator) {
        return intervalOf(person, occasion, indicator) != Response.NO_INTERVAL;
    }

    /** For a limited indicator, the number from 1 of the interval that is seen, or zero if none is. */
    public Node intervalNumber(int indicator, int shift) {
        return column(intervalColumns[indicator], shift);
    }

    /** The occasion in a participant's row of the series, or {@link SeriesRows#NONE}. */
    public int occasion(int person, int row) {
        return rows == null ? row : rows.occasion(person, row);
    }

    /** The exact response less the participant's mean, or zero. A limited indicator is not centred. */
    public double centred(int person, int occasion, int indicator) {
        return isExact(person, occasion, indicator)
                ? data.response(person, occasion, indicator) - centres[indicator][person]
                : 0;
    }

    public double centre(int person, int indicator) {
        return centres[indicator][person];
    }

    public Node centre(int indicator) {
        return personColumn("centre " + indicator, person -> centres[indicator][person]);
    }

    public Node response(int indicator, int shift) {
        return column(indicator, shift);
    }

    /** One where the indicator is observed and zero elsewhere; the constant one if it is never missing. */
    public Node observed(int indicator, int shift) {
        return column(maskColumns[indicator], shift);
    }

    /** One up to a participant's last response and zero after it; the constant one if all series are as long. */
    public Node inSeries(int shift) {
        return column(inSeriesColumn, shift);
    }

    /** Whether the indicator is missing anywhere before a participant's last response. */
    public boolean hasGaps(int indicator) {
        return maskColumns[indicator] != inSeriesColumn;
    }

    /** Whether any indicator has gaps. */
    public boolean hasGaps() {
        return IntStream.range(0, data.indicators()).anyMatch(this::hasGaps);
    }

    /** The groups in which nobody has a gap. */
    public BitSet completeGroups() {
        BitSet complete = new BitSet();
        complete.set(0, groups());
        for (int person = 0; person < data.participants() && hasGaps(); person++) {
            for (int t = 0; t < data.length(person) && complete.get(person / Lanes.WIDTH); t++) {
                complete.set(person / Lanes.WIDTH, data.responsesAt(person, t) == data.indicators());
            }
        }
        return complete;
    }

    public Node covariate(int covariate, int shift) {
        return model.covariates().get(covariate).level() == Level.PERSON
                ? personColumn("covariate " + covariate, person -> data.covariate(person, 0, covariate))
                : column(covariateColumns[covariate], shift);
    }

    /** One for a participant and zero for a left-over lane. */
    public Node weight() {
        return laneColumn("weight", lane -> lane < data.participants() ? 1 : 0);
    }

    /** Each participant's sum over the occasions of their series. Calls with equal keys share a slot. */
    public Node total(Object key, Cells cells) {
        return personColumn(key, person -> {
            double sum = 0;
            for (int t = 0; t < data.length(person); t++) {
                sum += cells.at(person, t);
            }
            return sum;
        });
    }

    /** Binds both regions to the first group. Asking for a new value per participant after this throws. */
    public Consumer<Frame> binding() {
        LaneArray memory = new LaneArray((long) groups() * persons.seal());
        for (int c = 0; c < personColumns.size(); c++) {
            for (int lane = 0; lane < groups() * Lanes.WIDTH; lane++) {
                memory.set(
                        Lanes.index(lane, c, persons.size()),
                        personColumns.get(c).applyAsDouble(lane));
            }
        }
        LaneTable laid = table();
        return frame -> {
            frame.bind(persons, memory, persons.size());
            laid.bind(frame, series);
        };
    }

    /** The participant in a lane, which for a left-over lane is the last. */
    public int personIn(int lane) {
        return Math.min(lane, data.participants() - 1);
    }

    /** A value for each participant. Calls with equal keys share a slot. */
    public Node personColumn(Object key, IntToDoubleFunction values) {
        return laneColumn(key, lane -> values.applyAsDouble(personIn(lane)));
    }

    private Node laneColumn(Object key, IntToDoubleFunction values) {
        return personSlots.computeIfAbsent(key, unused -> {
            personColumns.add(values);
            return persons.allocate();
        });
    }

    private Node column(int column, int shift) {
        return column < 0 ? graph.one() : series.at((shift * columns.size() + column) * Lanes.WIDTH);
    }

    /** A row that a participant does not need repeats their first covariates, which keeps every formula finite. */
    private Cells byRow(Cells column) {
        SeriesRows kept = rows;
        if (kept == null) {
            return column;
        }
        boolean isCovariate = columns.indexOf(column)
                >= columns.size()
                        - model.covariates().stream()
                                .filter(c -> c.level() != Level.PERSON)
                                .count();
        return (person, row) -> {
            int occasion = kept.occasion(person, row);
            return occasion != SeriesRows.NONE ? column.at(person, occasion) : isCovariate ? column.at(person, 0) : 0;
        };
    }

    /** The column of a mask that is zero after each series, shared by equal masks, or -1 if it is all ones. */
    private int maskColumn(Cells mask, Map<List<BitSet>, Integer> masks) {
        List<BitSet> gaps = new ArrayList<>();
        boolean allOnes = true;
        for (int person = 0; person < data.participants(); person++) {
            BitSet zeros = new BitSet(0);
            for (int t = 0; t < data.length(person); t++) {
                if (mask.at(person, t) == 0) {
                    zeros.set(t);
                }
            }
            gaps.add(zeros);
            allOnes &= zeros.isEmpty() && data.length(person) == data.occasions();
        }
        return allOnes
                ? -1
                : masks.computeIfAbsent(gaps, unused -> {
                    columns.add(mask);
                    return columns.size() - 1;
                });
    }

    private double mean(int person, int indicator) {
        return IntStream.range(0, data.length(person))
                .mapToDouble(t -> data.response(person, t, indicator))
                .filter(y -> !Double.isNaN(y))
                .average()
                .orElse(0);
    }

    private int intervalOf(int person, int occasion, int indicator) {
        return responses.get(indicator).intervalOf(data.response(person, occasion, indicator));
    }

    private void requireAllowed(int indicator) {
        for (int person = 0; person < data.participants(); person++) {
            for (int t = 0; t < data.length(person); t++) {
                if (isObserved(person, t, indicator)
                        && !responses.get(indicator).allows(data.response(person, t, indicator))) {
                    throw new IllegalArgumentException("%s cannot have the value %s"
                            .formatted(
                                    model.variables()
                                            .get(model.indicators()[indicator])
                                            .name(),
                                    data.response(person, t, indicator)));
                }
            }
        }
    }
}
