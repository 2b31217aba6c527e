package org.dsembench.samplers.compile.filter;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.filter.shortcut.GapProducts;
import org.dsembench.samplers.compile.filter.shortcut.WindowProducts;
import org.dsembench.samplers.compile.filter.step.FilterStep;
import org.dsembench.samplers.compile.filter.step.Step;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.layout.PanelData;
import org.dsembench.samplers.compile.layout.SeriesTable;
import org.dsembench.samplers.compile.recursion.FilterPath;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.dsembench.samplers.compile.recursion.Recursion;
import org.jspecify.annotations.Nullable;

/**
 * The marginal likelihood (equation 2.7) and its gradient. It gives each stretch of a series to the cheapest
 * {@link FilterPath} that the model and the data allow: cross-products where nothing is latent, and the filter for the rest.
 */
public final class KalmanRecursion implements Recursion {
    /** The largest number of groups that go through time together. */
    private static final int MAX_BLOCK_SIZE = 16;

    /** The bytes of the first-level cache that a block's coefficients and accumulators may take. */
    private static final int CACHE_BYTES = 40_000;

    private final SeriesTable series;
    private final PersonStage stage;
    private final Node objective;
    private final boolean hasWindows;
    private final @Nullable GapProducts gaps;
    private final @Nullable FilterPass filter;

    public KalmanRecursion(Formulas formulas) {
        this(formulas, Step.Form.COVARIANCES);
    }

    /** Builds the likelihood in one of the filter's forms. With regressions it takes no short cut. */
    public KalmanRecursion(Formulas formulas, Step.Form form) {
        boolean shortCuts = form == Step.Form.COVARIANCES;
        PanelData panel = formulas.panel();
        Dynamics dynamics = smallestForm(formulas);
        stage = new PersonStage(formulas, -0.5);
        // The filter sums the squares of collapsed items over all occasions in advance, so cross-products cannot take
        // over some of those occasions.
        Node summedItems = shortCuts
                ? new FilterStep(dynamics, 0, false, Map.of()).constant()
                : formulas.graph().zero();
        WindowProducts windows = (shortCuts && formulas.limited().isEmpty()
                        ? WindowProducts.of(dynamics)
                        : Optional.<WindowProducts>empty())
                .filter(unused -> summedItems.is(0))
                .orElse(null);
        hasWindows = windows != null;
        Node deviance = summedItems.plus(stage.sum());
        if (windows == null) {
            gaps = null;
            filter = new FilterPass(
                    dynamics,
                    stage,
                    shortCuts
                            ? FilterPlan.forEveryResponse(dynamics, stage)
                            : FilterPlan.inRegressions(dynamics, stage));
        } else {
            gaps = GapProducts.of(dynamics, stage).orElse(null);
            filter = FilterPlan.forLeftovers(dynamics, stage, person -> covered(windows, person))
                    .map(plan -> new FilterPass(dynamics, stage, plan))
                    .orElse(null);
            deviance = deviance.plus(windows.deviance());
        }
        series = filter == null ? SeriesTable.empty(panel) : filter.series;
        Node responses = panel.total("responses", panel.data()::responsesAt);
        objective = (filter == null ? deviance : filter.plusLogDeterminant(deviance))
                .plus(responses.times(Math.log(2 * Math.PI)));
    }

    /**
     * Chooses the form of the model with the fewest states. Removing exact equations saves states, but cannot be used
     * if it leaves variables that depend on each other within an occasion.
     */
    private static Dynamics smallestForm(Formulas formulas) {
        if (Dynamics.jointRefusal(formulas.model()).isEmpty()) {
            Dynamics reduced = Dynamics.withoutExactEquations(formulas);
            if (reduced.regimes().stream()
                    .allMatch(regime -> FilterStep.order(reduced, reduced.factors(regime, 0))
                            .isPresent())) {
                return reduced;
            }
        }
        return Dynamics.asStated(formulas);
    }

    private BitSet covered(WindowProducts windows, int person) {
        BitSet covered = windows.covered(person);
        if (gaps != null) {
            covered.or(gaps.covered(person));
        }
        return covered;
    }

    @Override
    public PersonStage stage() {
        return stage;
    }

    @Override
    public SeriesTable series() {
        return series;
    }

    @Override
    public Node objective() {
        return objective;
    }

    @Override
    public List<Kernel> kernels() {
        return Stream.concat(
                        gaps == null ? Stream.empty() : gaps.kernels(),
                        filter == null ? Stream.empty() : filter.kernels())
                .distinct()
                .toList();
    }

    @Override
    public boolean canShareBlock(int group, int other) {
        return filter == null || filter.mayConverge(group) == filter.mayConverge(other);
    }

    @Override
    public int steps(int group) {
        return series.bands().length(group, 1) + (gaps == null ? 0 : gaps.steps(group));
    }

    @Override
    public int blockSize() {
        return blockSize((long) stage.coefficients().size()
                + stage.accumulators().size()
                + (filter == null ? 0 : 2 * filter.rowSize()));
    }

    /** The number of groups in a block, if each group keeps this many elements in the cache. */
    public static int blockSize(long elements) {
        return (int) Math.max(2, Math.min(MAX_BLOCK_SIZE, CACHE_BYTES / Math.max(1, elements * Double.BYTES)));
    }

    @Override
    public Loop newLoop(Frame frame, Layout layout, int groups) {
        Loop[] loops = Stream.of(
                        gaps == null ? null : gaps.newLoop(frame, groups),
                        filter == null ? null : new FilterLoop(filter, frame, layout, groups))
                .filter(Objects::nonNull)
                .toArray(Loop[]::new);
        return new Loop() {
            @Override
            public void forward(Block block, double[] position, double[] gradient) {
                for (Loop loop : loops) {
                    loop.forward(block, position, gradient);
                }
            }

            @Override
            public void forwardAndBackward(Block block, double[] position, double[] gradient) {
                for (Loop loop : loops) {
                    loop.forwardAndBackward(block, position, gradient);
                }
            }

            @Override
            public Set<FilterPath> pathsTaken() {
                Set<FilterPath> paths =
                        hasWindows ? EnumSet.of(FilterPath.WINDOW_PRODUCTS) : EnumSet.noneOf(FilterPath.class);
                Arrays.stream(loops).forEach(loop -> paths.addAll(loop.pathsTaken()));
                return paths;
            }
        };
    }

    @Override
    public long stateSize() {
        return filter == null || filter.scores == null ? 0 : filter.scores.size();
    }

    @Override
    public void markStates(Layout layout, BitSet active) {
        forEachScore((indicator, lane, occasion, index) -> active.set(layout.stateBase() + index));
    }

    @Override
    public void forEachScore(ScoreVisitor visitor) {
        if (filter != null && filter.scores != null) {
            filter.scores.forEach(visitor);
        }
    }
}
