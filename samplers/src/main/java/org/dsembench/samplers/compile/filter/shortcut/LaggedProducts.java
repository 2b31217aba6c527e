package org.dsembench.samplers.compile.filter.shortcut;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.layout.LaneTable;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.compile.layout.Stretch;

/**
 * The sums over the data that {@link Autocovariances} reads, which are computed once. With z an occasion's data and a
 * constant one, they are Cₖ = Σ zₜ₋ₖzₜ' over the occasions from s to a participant's last, n.
 *
 * <p>The table has a square row for each lag k. It holds Cₖ₊₁ with zₙ₋ₖ as a further column, and below them zₛ₊ₖ and an
 * indicator of k = n + 1 − s.
 */
public final class LaggedProducts {
    /** The lags stored, which are enough if the filter's mean forgets a sixth of its past in each step. */
    static final int LAGS = 160;

    /** The occasion s is about this far into a series. The filter's covariance must have converged by then. */
    private static final int HEAD = 64;

    private final PanelData panel;
    private final BitSet served;
    private final List<Node> data;
    private final int start;
    private final int inputs;
    private final Region region;
    private final LaneTable table;

    /**
     * Computes the sums.
     *
     * @param served the groups that need them
     * @param data the slots of the series that make up z, besides its constant
     */
    LaggedProducts(Graph graph, PanelData panel, BitSet served, List<Node> data) {
        this.panel = panel;
        this.served = served;
        this.data = data;
        start = HEAD + panel.data().occasions() % Stretch.LONGEST_PASS;
        inputs = data.size() + 1;
        region = graph.region();
        table = new LaneTable(panel.groups(), group -> serves(group) ? LAGS : 0, inputs * (inputs + 2) + 1);
        IntStream.range(0, panel.groups() * Lanes.WIDTH)
                .filter(lane -> serves(lane / Lanes.WIDTH))
                .forEach(this::fill);
    }

    /** Whether the sums are cheaper than the filter. One lag costs about as much as one occasion per element of z. */
    static boolean pays(int occasions, int inputs) {
        return occasions > HEAD + LAGS * inputs;
    }

    /** How many numbers are stored for one series, where z has {@code inputs} elements. */
    public static long size(int occasions, int inputs) {
        return pays(occasions, inputs) ? LAGS * (inputs + 1L) * (inputs + 1) : 0;
    }

    /** The occasion s. */
    int start() {
        return start;
    }

    /** The number of elements of z. */
    int inputs() {
        return inputs;
    }

    boolean serves(int group) {
        return served.get(group);
    }

    /** An element of the table, {@code lag} rows after the one that the frame points at. */
    Node at(int lag, int row, int column) {
        return region.at(((lag * (inputs + 1) + row) * (inputs + 1) + column) * Lanes.WIDTH);
    }

    /** An element of C₀. */
    Node atLagZero(int first, int second) {
        return panel.personColumn(
                List.of("autocovariance", Math.min(first, second), Math.max(first, second)),
                person -> products(series(person, first), series(person, second), 0));
    }

    void bind(Frame frame) {
        table.bind(frame, region);
    }

    void seek(Frame frame, int group, int lag) {
        table.seek(frame, region, group, lag);
    }

    /** One element of z, from occasion s to the participant's last. */
    private double[] series(int person, int input) {
        double[] series = new double[Math.max(0, panel.data().length(person) - start)];
        PanelData.Cells cells = input < data.size() ? panel.contents(data.get(input)) : (unused, t) -> 1;
        Arrays.setAll(series, t -> cells.at(person, start + t));
        return series;
    }

    private void fill(int lane) {
        double[][] z = new double[inputs][];
        Arrays.setAll(z, input -> series(panel.personIn(lane), input));
        int length = z[0].length;
        int one = inputs - 1;
        // Products with the constant one are sums over all but one end, which need no loop of their own.
        double[] withoutHead = Arrays.stream(z)
                .mapToDouble(series -> products(series, z[one], 0))
                .toArray();
        double[] withoutTail = withoutHead.clone();
        for (int lag = 0; lag < Math.min(LAGS, length); lag++) {
            for (int j = 0; j < inputs; j++) {
                withoutHead[j] -= z[j][lag];
                withoutTail[j] -= z[j][length - 1 - lag];
                table.set(lane, lag, j * (inputs + 1) + inputs, z[j][length - 1 - lag]);
                table.set(lane, lag, inputs * (inputs + 1) + j, z[j][lag]);
            }
            for (int j = 0; j < inputs; j++) {
                for (int k = 0; k < inputs; k++) {
                    table.set(
                            lane,
                            lag,
                            j * (inputs + 1) + k,
                            j == one ? withoutHead[k] : k == one ? withoutTail[j] : products(z[j], z[k], lag + 1));
                }
            }
        }
        if (length < LAGS) {
            table.set(lane, length, inputs * (inputs + 2), 1);
        }
    }

    /** The sum of {@code earlier[t - lag] * later[t]}, in four parts that the processor can overlap. */
    private static double products(double[] earlier, double[] later, int lag) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int t = lag;
        for (; t < later.length - 3; t += 4) {
            first += earlier[t - lag] * later[t];
            second += earlier[t + 1 - lag] * later[t + 1];
            third += earlier[t + 2 - lag] * later[t + 2];
            fourth += earlier[t + 3 - lag] * later[t + 3];
        }
        for (; t < later.length; t++) {
            first += earlier[t - lag] * later[t];
        }
        return (first + second) + (third + fourth);
    }
}
