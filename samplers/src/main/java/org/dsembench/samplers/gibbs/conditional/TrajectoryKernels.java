package org.dsembench.samplers.gibbs.conditional;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.compile.ModelSize;
import org.dsembench.samplers.compile.factor.Affine;
import org.dsembench.samplers.compile.factor.Dynamics;
import org.dsembench.samplers.compile.factor.Factor;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.LaggedVariable;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.graph.Region;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.jvm.KernelProgram;
import org.dsembench.samplers.compile.layout.SeriesTable;
import org.dsembench.samplers.compile.layout.Stretch;
import org.dsembench.samplers.model.Model;

/**
 * The kernels of forward filtering and backward sampling, in information form.
 *
 * <p>The filter holds the density exp(h'x − x'Jx/2) of the <em>carried</em> cells, which are those that later occasions still
 * read. A step adds one occasion's factors, and integrates out the <em>leaving</em> cells, each variable's oldest. It writes
 * their distribution given the carried cells on a tape, as x = a + Bx', with the noise already in a. The backward pass
 * draws the last carried cells, and then reads the tape from its end.
 *
 * <p>All lanes take the same steps. So a cell that is not unknown, because it is observed or lies outside the series, is
 * replaced by an independent standard normal, whose draw is discarded.
 */
public final class TrajectoryKernels {
    /** The weight B of a carried cell in a leaving one. Each is numbered among its own kind. */
    private record Weight(int leaving, int carried) {}

    final Formulas formulas;
    final SampledStates states;

    /** The variables that are drawn. The latent responses of ordinal, binary and censored ones count as given. */
    final List<Integer> variables;

    /** The filter: J by rows, of which the lower triangle is used, and then h. */
    final Region filter;

    /** The values of the carried cells during the backward pass. */
    final Region carried;

    final int carriedCount;
    final Region tape;
    final Region noise;
    final List<Stretch> forward;

    /** Draws the carried cells from the filter after the last occasion. */
    final Kernel last;

    final Kernel backward;
    final Kernel coefficients;
    final SeriesTable series;
    final Consumer<Frame> data;

    private final Graph graph;

    /** The leaving cells, in the order of their variables, and then the carried cells. */
    private final List<LaggedVariable> window = new ArrayList<>();

    /** The tape's slot for each weight that is not zero in every regime. Where it is, the slot is never written. */
    private final Map<Weight, Node> weights = new HashMap<>();

    private final List<Node> intercepts;

    /** The tape's slots that say whether each variable is unknown on the occasion. */
    private final List<Node> masks;

    /** The kernels have a graph of their own, so that a sampler that does not use them does not pay for them. */
    public TrajectoryKernels(GibbsKernels gibbs) {
        Model model = gibbs.problem().model();
        graph = ModelSize.graphFor(model);
        formulas = new Formulas(
                graph, model, gibbs.problem().data(), gibbs.scheme().form());
        Dynamics dynamics = Dynamics.withoutExactEquations(formulas);
        states = new SampledStates(dynamics);
        // Indicators on which nothing depends leave first, which keeps the Cholesky factor sparse.
        variables = states.cells.variables().stream()
                .filter(v -> !formulas.isLimited(v))
                .sorted(Comparator.comparing(v -> !dynamics.isLeaf(v)))
                .toList();
        variables.forEach(v -> window.add(new LaggedVariable(v, dynamics.maximumLag(v))));
        variables.forEach(
                v -> IntStream.range(0, dynamics.maximumLag(v)).forEach(lag -> window.add(new LaggedVariable(v, lag))));
        carriedCount = window.size() - variables.size();
        filter = graph.region();
        carried = graph.region();
        tape = graph.region();
        noise = graph.region();
        intercepts = Stream.generate(tape::allocate).limit(variables.size()).toList();
        masks = Stream.generate(tape::allocate).limit(variables.size()).toList();
        forward = states.coverSingly(dynamics.regimeByOccasion(), this::forwardStep);
        last = lastDraw().compile();
        backward = backwardStep().compile();
        coefficients = states.compileCoefficients();
        series = SeriesTable.ofAllOccasions(formulas.panel());
        data = series.frameBinder();
    }

    public List<Kernel> all() {
        return Stream.concat(
                        Stream.of(coefficients, last, backward),
                        forward.stream().map(Stretch::kernel))
                .toList();
    }

    /** The slot of J for two carried cells. */
    Node precisionSlot(int i, int j) {
        return filter.at((Math.max(i, j) * carriedCount + Math.min(i, j)) * Lanes.WIDTH);
    }

    private Node informationSlot(int i) {
        return filter.at((carriedCount * carriedCount + i) * Lanes.WIDTH);
    }

    private KernelProgram forwardStep(int regime) {
        KernelProgram program = new KernelProgram(graph);
        List<Factor> factors = states.dynamics.factors(regime, 0);
        WindowDensity density = new WindowDensity();
        for (int k = 0; k < variables.size(); k++) {
            LaggedVariable cell = new LaggedVariable(variables.get(k), 0);
            Node unknown = factors.stream().anyMatch(factor -> factor.cell().equals(cell))
                    ? formulas.panel().inSeries(0).minus(observed(cell))
                    : graph.zero();
            program.store(masks.get(k), unknown);
            density.addPrecision(
                    window.indexOf(cell), window.indexOf(cell), graph.one().minus(unknown));
        }
        factors.forEach(density::add);

        int leaving = variables.size();
        PrecisionFactor cholesky = new PrecisionFactor(leaving, (i, j) -> density.precision[i][j]);
        Node[] scaled = cholesky.solve(i -> density.information[i]);
        Node[] draws = cholesky.solveTransposed(i -> scaled[i].plus(noise.at(i * Lanes.WIDTH)));
        IntStream.range(0, leaving).forEach(i -> program.store(intercepts.get(i), draws[i]));
        List<Node[]> couplings = new ArrayList<>();
        for (int k = 0; k < carriedCount; k++) {
            Node[] row = density.precision[leaving + k];
            Node[] coupling = cholesky.solve(i -> row[i]);
            couplings.add(coupling);
            program.store(informationSlot(k), density.information[leaving + k].minus(dot(coupling, scaled)));
            for (int j = 0; j <= k; j++) {
                program.store(precisionSlot(k, j), row[leaving + j].minus(dot(coupling, couplings.get(j))));
            }
            Node[] column = cholesky.solveTransposed(i -> coupling[i].negate());
            for (int i = 0; i < leaving; i++) {
                if (!column[i].is(0)) {
                    program.store(weights.computeIfAbsent(new Weight(i, k), unused -> tape.allocate()), column[i]);
                }
            }
        }
        return program;
    }

    private KernelProgram lastDraw() {
        PrecisionFactor cholesky = new PrecisionFactor(carriedCount, this::precisionSlot);
        Node[] scaled = cholesky.solve(this::informationSlot);
        Node[] draws = cholesky.solveTransposed(k -> scaled[k].plus(noise.at(k * Lanes.WIDTH)));
        KernelProgram program = new KernelProgram(graph);
        IntStream.range(0, carriedCount).forEach(k -> program.store(carried.at(k * Lanes.WIDTH), draws[k]));
        return program;
    }

    /** Draws the leaving cells, stores the occasion's own cells, and carries the others to the occasion before. */
    private KernelProgram backwardStep() {
        int leaving = variables.size();
        IntFunction<Node> value = i -> i >= leaving
                ? carried.at((i - leaving) * Lanes.WIDTH)
                : intercepts
                        .get(i)
                        .plus(graph.sum(
                                carriedCount,
                                k -> weights.getOrDefault(new Weight(i, k), graph.zero())
                                        .times(carried.at(k * Lanes.WIDTH))));
        KernelProgram program = new KernelProgram(graph);
        for (int k = 0; k < leaving; k++) {
            Node draw = value.apply(window.indexOf(new LaggedVariable(variables.get(k), 0)));
            program.store(states.cells.slot(variables.get(k), 0), draw.times(masks.get(k)));
        }
        for (int k = 0; k < carriedCount; k++) {
            program.store(carried.at(k * Lanes.WIDTH), value.apply(afterStep(k)));
        }
        return program;
    }

    /** The index in the window that a carried cell has on the next occasion, when it is one lag older. */
    private int afterStep(int carriedCell) {
        return window.indexOf(window.get(variables.size() + carriedCell).earlier(1));
    }

    private Node observed(LaggedVariable cell) {
        int indicator = formulas.indicator(cell.variable());
        return indicator < 0 ? graph.zero() : formulas.panel().observed(indicator, -cell.lag());
    }

    /** A cell's value with zero for whatever is drawn here. */
    private Node knownPart(LaggedVariable cell) {
        int indicator = formulas.indicator(cell.variable());
        if (!variables.contains(cell.variable())) {
            return states.cells.value(cell, 0);
        }
        return indicator < 0 ? graph.zero() : formulas.panel().response(indicator, -cell.lag());
    }

    private Node dot(Node[] a, Node[] b) {
        return graph.sum(a.length, i -> a[i].times(b[i]));
    }

    /** J and h over the window. They start as the filter after the previous occasion. */
    private final class WindowDensity {
        /** The lower triangle of J. */
        final Node[][] precision =
                IntStream.range(0, window.size()).mapToObj(i -> zeros(i + 1)).toArray(Node[][]::new);

        final Node[] information = zeros(window.size());

        WindowDensity() {
            for (int i = 0; i < carriedCount; i++) {
                information[afterStep(i)] = informationSlot(i);
                for (int j = 0; j <= i; j++) {
                    addPrecision(afterStep(i), afterStep(j), precisionSlot(i, j));
                }
            }
        }

        /** Takes in a factor with the residual c'x + r and the variance v: J gains cc'/v, and h loses cr/v. */
        void add(Factor factor) {
            Affine<Node> residual = factor.residual();
            Node rest = residual.value(TrajectoryKernels.this::knownPart);
            Node weight = factor.variance().reciprocal().times(formulas.panel().inSeries(0));
            List<Node> slopes = window.stream()
                    .map(cell -> residual.coefficient(cell).times(graph.one().minus(observed(cell))))
                    .toList();
            for (int i = 0; i < slopes.size(); i++) {
                Node weighted = slopes.get(i).times(weight);
                information[i] = information[i].minus(weighted.times(rest));
                for (int j = 0; j <= i; j++) {
                    addPrecision(i, j, weighted.times(slopes.get(j)));
                }
            }
        }

        void addPrecision(int i, int j, Node term) {
            Node[] row = precision[Math.max(i, j)];
            row[Math.min(i, j)] = row[Math.min(i, j)].plus(term);
        }

        private Node[] zeros(int length) {
            return Stream.generate(graph::zero).limit(length).toArray(Node[]::new);
        }
    }
}
