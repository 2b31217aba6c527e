package org.dsembench.samplers.nuts;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.density.Density;

/**
 * The leapfrog integrator, following one trajectory in one direction.
 *
 * <p>For a large model the time goes to memory traffic. So one pass ends a step and begins the next, and the new
 * position goes into a spare array, which leaves the old one free to be kept without a copy.
 */
public final class Leapfrog implements Integrator {
    private static final int POSITION = 0;
    private static final int GRADIENT = 1;
    private static final int MOMENTUM = 2;
    private static final int SCALE = 3;

    /** The index of the vector that holds the momentum half a step later. */
    private static final int HALF = 4;

    /** The index of the vector that holds the position one step later. */
    private static final int NEXT = 5;

    /** The motion between two updates of the momentum (kicks), which is followed exactly. */
    public enum Flow {
        /** A straight line: the usual leapfrog. */
        FREE,
        /**
         * The orbit under a standard normal density, the kicks giving only what the target adds to that (Shahbaba et
         * al. 2014). Near such a density it allows far longer steps. It needs the unit metric.
         */
        HARMONIC
    }

    private record Loops(VectorLoop launch, VectorLoop advance) {}

    private static final List<Loops> LOOPS = CompileTime.exempt(() -> Stream.of(Flow.values())
            .map(flow -> new Loops(loop(flow, true), loop(flow, false)))
            .toList());

    private final Density density;

    /** The time until the next gradient, the size of each of the two kicks at this one, and that time's cosine and sine. */
    private final double[] coefficients = new double[4];

    private final Map<Integer, Stages> stagesByGradients = new HashMap<>();
    private Stages stages = new Stages(1);
    private double stepSize;

    private final VectorLoop.Runner launch;
    private final VectorLoop.Runner advance;
    private double[] next;
    private long evaluations;

    /** An integrator for any density. A padded posterior is the fastest. */
    public Leapfrog(Density density, DiagonalMetric metric, Flow flow) {
        int dimension = density.dimension();
        this.density = density;
        next = new double[dimension];
        double[] half = new double[dimension];
        launch = loops(flow).launch().new Runner(density, coefficients)
                .with(SCALE, metric.scale)
                .with(HALF, half);
        advance = loops(flow).advance().new Runner(density, coefficients)
                .with(SCALE, metric.scale)
                .with(HALF, half);
    }

    /** Waits until the integrator runs at full speed. */
    public static void warm(Flow flow) {
        CompileTime.exempt(() -> Jit.compile(
                List.of(loops(flow).launch().kernel(), loops(flow).advance().kernel())));
    }

    /**
     * Makes each later step take this many gradients, spaced so that its error is least near a standard normal density.
     * The plain leapfrog takes one.
     */
    public void setGradientsPerStep(int gradients) {
        if (gradients < 1) {
            throw new IllegalArgumentException("a step needs at least one gradient, not " + gradients);
        }
        stages = stagesByGradients.computeIfAbsent(gradients, Stages::new);
    }

    @Override
    public void launch(State from, double[] momentum, double signedStepSize) {
        launchAndMeasure(from, momentum, signedStepSize);
    }

    /** Starts a trajectory as {@link #launch} does, and returns the energy at its start. */
    public double launchAndMeasure(State from, double[] momentum, double signedStepSize) {
        stepSize = signedStepSize;
        setCoefficients(0);
        return run(launch, from, momentum).sum(0) / 2 - from.logDensity;
    }

    @Override
    public long evaluations() {
        return evaluations;
    }

    @Override
    public double step(State state, double[] momentum) {
        double energy = 0;
        for (int node = 1; node <= stages.gradients() && Double.isFinite(energy); node++) {
            evaluations++;
            double[] spare = state.position;
            state.position = next;
            next = spare;
            state.logDensity = density.evaluate(state.position, state.gradient);
            if (stages.gradients() > 1) {
                setCoefficients(node % stages.gradients());
            }
            energy = run(advance, state, momentum).sum(0) / 2 - state.logDensity;
        }
        return Double.isFinite(energy) ? energy : Double.POSITIVE_INFINITY;
    }

    /** Prepares the pass at a node. Node 0 ends one step and begins the next, with a kick for each; others split theirs. */
    private void setCoefficients(int node) {
        double time = stepSize * stages.gap(node);
        coefficients[0] = time;
        coefficients[1] = stepSize * stages.kick(node) / (node == 0 ? 1 : 2);
        coefficients[2] = Math.cos(time);
        coefficients[3] = Math.sin(time);
    }

    private VectorLoop.Runner run(VectorLoop.Runner loop, State state, double[] momentum) {
        return loop.with(POSITION, state.position)
                .with(GRADIENT, state.gradient)
                .with(MOMENTUM, momentum)
                .with(NEXT, next)
                .run();
    }

    private static Loops loops(Flow flow) {
        return LOOPS.get(flow == Flow.FREE ? 0 : 1);
    }

    private static VectorLoop loop(Flow flow, boolean first) {
        return new VectorLoop(NEXT + 1, (program, vector, step) -> {
            Node position = vector.apply(POSITION);
            Node gradient = vector.apply(GRADIENT);
            Node force = vector.apply(SCALE).times(flow == Flow.FREE ? gradient : gradient.plus(position));
            Node momentum = first
                    ? vector.apply(MOMENTUM)
                    : vector.apply(HALF).plus(step.apply(1).times(force));
            Node half = momentum.plus(step.apply(1).times(force));
            program.store(vector.apply(MOMENTUM), momentum);
            if (flow == Flow.FREE) {
                program.store(vector.apply(HALF), half)
                        .store(
                                vector.apply(NEXT),
                                position.plus(
                                        step.apply(0).times(vector.apply(SCALE).times(half))));
            } else {
                Node cosine = step.apply(2);
                Node sine = step.apply(3);
                program.store(vector.apply(HALF), cosine.times(half).minus(sine.times(position)))
                        .store(vector.apply(NEXT), cosine.times(position).plus(sine.times(half)));
            }
            return List.of(momentum.square());
        });
    }
}
