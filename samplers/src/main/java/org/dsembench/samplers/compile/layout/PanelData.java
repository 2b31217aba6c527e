package org.dsembench.samplers.compile.layout;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.LaneArray;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;

/**
 * A dataset as the graph nodes through which kernels read it, in groups of {@link Lanes#WIDTH} participants. The lanes
 * left over in the last group repeat the last participant, with a {@link #weight()} of zero.
 *
 * <p>A {@code shift} counts occasions from the one that the {@link #series()} region points at.
 */
public final class PanelData {
    /** Over fewer missing occasions than this, even a coefficient of 2 multiplies a variance by under a million. */
    public static final int LONG_GAP = 10;

    private final Graph graph;

    /** For each participant, the occasions with a response that ends a long gap of its indicator. */
    private final BitSet[] endsOfLongGaps;

    private final Model model;
    private final Dataset data;
    private final CentredResponses responses;
    private final Region series;
    private final Region persons;
    private final int[] maskColumns;
    private final int[] covariateColumns;
    private final int inSeriesColumn;
    private final int firstCovariateColumn;
    private final int[] intervalColumns;
    private final List<Cells> columns = new ArrayList<>();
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
        responses = new CentredResponses(model, data);
        endsOfLongGaps = IntStream.range(0, data.participants())
                .mapToObj(this::endsOfLongGaps)
                .toArray(BitSet[]::new);
        for (int u = 0; u < data.indicators(); u++) {
            int indicator = u;
            columns.add((person, t) -> responses.centred(person, t, indicator));
        }
        Map<List<BitSet>, Integer> masks = new HashMap<>();
        maskColumns = IntStream.range(0, data.indicators())
                .map(u -> maskColumn((person, t) -> responses.isObserved(person, t, u) ? 1 : 0, masks))
                .toArray();
        inSeriesColumn = maskColumn((person, t) -> t < data.length(person) ? 1 : 0, masks);
        intervalColumns = new int[data.indicators()];
        for (int u = 0; u < data.indicators(); u++) {
            int indicator = u;
            if (model.responses().get(u).isLimited()) {
                intervalColumns[u] = columns.size();
                columns.add((person, t) -> responses.intervalOf(person, t, indicator) + 1);
            }
        }
        firstCovariateColumn = columns.size();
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

    public CentredResponses responses() {
        return responses;
    }

    /** The region in which kernels read the columns that change with time. A {@link SeriesTable} fills it. */
    public Region series() {
        return series;
    }

    public Region persons() {
        return persons;
    }

    public int groups() {
        return Lanes.slotsFor(data.participants());
    }

    /** The number of elements that one occasion takes for one group. */
    public int rowSize() {
        return columns.size() * Lanes.WIDTH;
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

    /**
     * For an ordinal, binary or censored indicator, the number of the observed interval, counted from 1, or zero if
     * there is none.
     */
    public Node intervalNumber(int indicator, int shift) {
        return column(intervalColumns[indicator], shift);
    }

    public Node centre(int indicator) {
        return personColumn("centre " + indicator, person -> responses.centre(person, indicator));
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

    /** Whether a response of this occasion ends a gap in which an explosive process can move far from the data. */
    public boolean endsLongGap(int person, int occasion) {
        return endsOfLongGaps[person].get(occasion);
    }

    private BitSet endsOfLongGaps(int person) {
        BitSet ends = new BitSet(0);
        for (int u = 0; u < data.indicators(); u++) {
            for (int t = 0, latest = -1; t < data.length(person); t++) {
                if (responses.isObserved(person, t, u)) {
                    if (Math.min(t - latest - 1, data.position(t)) >= LONG_GAP) {
                        ends.set(t);
                    }
                    latest = t;
                }
            }
        }
        return ends;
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

    /** The participant in a lane, which for a left-over lane is the last. */
    public int personIn(int lane) {
        return Math.min(lane, data.participants() - 1);
    }

    /** A value for each participant. Calls with equal keys share a slot. */
    public Node personColumn(Object key, IntToDoubleFunction values) {
        return laneColumn(key, lane -> values.applyAsDouble(personIn(lane)));
    }

    /** The columns of the series, in the order of their slots in a row. */
    List<Cells> columns() {
        return columns;
    }

    boolean isCovariateColumn(int column) {
        return column >= firstCovariateColumn;
    }

    /** Lays out the values that each participant has once. No such value can be added afterwards. */
    LaneArray layOutPersons() {
        LaneArray memory = new LaneArray((long) groups() * persons.seal());
        for (int c = 0; c < personColumns.size(); c++) {
            for (int lane = 0; lane < groups() * Lanes.WIDTH; lane++) {
                memory.set(
                        Lanes.index(lane, c, persons.size()),
                        personColumns.get(c).applyAsDouble(lane));
            }
        }
        return memory;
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

    /**
     * Returns the column that holds a mask, or -1 if the mask is all ones. A mask is zero after the end of each series,
     * and equal masks share a column.
     */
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
}
