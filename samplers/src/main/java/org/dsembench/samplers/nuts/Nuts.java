package org.dsembench.samplers.nuts;

import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.density.Density;
import org.dsembench.samplers.nuts.Spans.Span;

/**
 * The transition of multinomial NUTS (Hoffman and Gelman 2014; Betancourt 2017), for one chain on any
 * {@link Density}.
 *
 * <p>A subtree's proposal is drawn as its states arrive, each replacing the last in proportion to its weight. That is
 * the distribution that Stan's choice between halves gives, and it needs one candidate instead of one per level.
 */
public final class Nuts {
    /** The energy error that counts as a divergence. This and the next two constants are Stan's. */
    private static final double DIVERGENCE = 1000;

    private static final double FIRST_ACCEPTANCE = 0.8;
    private static final double LARGEST_STEP = 1e7;

    /** A deep tree checks the chain's deadline after this many steps. */
    private static final int DEADLINE_INTERVAL = 16;

    private enum Outcome {
        FINE,
        TURNING,
        IRREVERSIBLE,
        DIVERGING
    }

    private final Chain chain;
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final DiagonalMetric metric;
    private final Integrator forward;
    private final Integrator backward;
    private final Spans spans;
    private final Span trajectory = new Span();
    private final Span[] spare;
    private final State latest;
    private final State candidate;

    private double initialEnergy;
    private double candidateEnergy;
    private int steps;
    private long counted;
    private double acceptances;

    /** The subtree's weight is {@code weight * exp(largestLogWeight)}, kept apart so that neither can overflow. */
    private double weight;

    private double largestLogWeight;

    /** Creates a sampler with the usual leapfrog or the harmonic one, under a diagonal metric. */
    public Nuts(Density density, DiagonalMetric metric, Leapfrog.Flow flow, int maximumDepth, Chain chain) {
        this(density, metric, () -> new Leapfrog(density, metric, flow), maximumDepth, chain);
    }

    /**
     * Creates a sampler with the usual leapfrog under a dense metric. Later updates of the metric take effect at once.
     */
    public Nuts(Density density, DenseMetric metric, int maximumDepth, Chain chain) {
        // Standardised momenta are drawn alike under every metric.
        this(density, new DiagonalMetric(density), () -> new DenseLeapfrog(density, metric), maximumDepth, chain);
    }

    /**
     * Creates a sampler with any integrator. It uses the chain's random numbers, heeds its deadline and counts its
     * gradients.
     */
    public Nuts(
            Density density, DiagonalMetric metric, Supplier<Integrator> integrators, int maximumDepth, Chain chain) {
        if (maximumDepth < 1) {
            throw new IllegalArgumentException("the tree depth must be at least 1, not " + maximumDepth);
        }
        this.chain = chain;
        this.metric = metric;
        random = chain.random();
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        forward = integrators.get();
        backward = integrators.get();
        spans = new Spans(density);
        spare = Stream.generate(Span::new).limit(maximumDepth).toArray(Span[]::new);
        latest = new State(density.dimension());
        candidate = new State(density.dimension());
    }

    /** Waits until the sampler's own kernels run at full speed. */
    public static void warm(Leapfrog.Flow flow) {
        Leapfrog.warm(flow);
        CompileTime.exempt(Spans::warm);
    }

    /** Moves the state to the next draw. */
    public Transition transition(State state, double stepSize) {
        double[] momentum = begin(state);
        forward.launch(state, momentum, stepSize);
        backward.launch(state, momentum, -stepSize);
        trajectory.reset(momentum);
        double energy = initialEnergy;
        double logWeight = 0;
        int depth = 0;
        Integrator direction = forward;
        Outcome outcome = Outcome.FINE;
        while (outcome == Outcome.FINE && depth < spare.length) {
            if (random.nextBoolean()) {
                direction = direction == forward ? backward : forward;
                trajectory.reverse();
            }
            weight = 0;
            largestLogWeight = Double.NEGATIVE_INFINITY;
            Span subtree = spare[depth];
            outcome = build(subtree, depth, direction);
            if (outcome != Outcome.FINE) {
                break;
            }
            depth++;
            double logRatio = largestLogWeight + Math.log(weight) - logWeight;
            if (logRatio > 0 || random.nextDouble() < Math.exp(logRatio)) {
                state.swap(candidate);
                energy = candidateEnergy;
            }
            logWeight += Math.max(logRatio, 0) + Math.log(1 + Math.exp(-Math.abs(logRatio)));
            outcome = spans.join(trajectory, subtree) ? Outcome.FINE : Outcome.TURNING;
        }
        countEvaluations();
        return new Transition(
                stepSize,
                acceptances / steps,
                depth,
                steps,
                energy,
                outcome == Outcome.DIVERGING,
                depth == spare.length);
    }

    /** Doubles or halves a step size until one step's acceptance crosses 0.8. */
    public double findStepSize(State state, double from) {
        return findStepSize(state, from, Double.POSITIVE_INFINITY);
    }

    /**
     * Doubles or halves a step size likewise, but not beyond {@code longest}. The harmonic flow needs this limit,
     * because on a standard normal density it accepts any step.
     */
    public double findStepSize(State state, double from, double longest) {
        boolean grow = isAccepted(state, from);
        double stepSize = from;
        while (isAccepted(state, stepSize) == grow) {
            stepSize *= grow ? 2 : 0.5;
            if (grow && stepSize >= longest) {
                return longest;
            } else if (stepSize > LARGEST_STEP) {
                throw new IllegalStateException("the step size grew without bound; the posterior may be improper");
            } else if (stepSize == 0) {
                throw new IllegalStateException("no step size is small enough; the density may not be continuous");
            }
        }
        return stepSize;
    }

    private boolean isAccepted(State state, double stepSize) {
        double[] momentum = begin(state);
        forward.launch(state, momentum, stepSize);
        double energy = forward.step(latest, momentum);
        countEvaluations();
        return initialEnergy - energy > Math.log(FIRST_ACCEPTANCE);
    }

    private void countEvaluations() {
        long total = forward.evaluations() + backward.evaluations();
        chain.addEvaluations(total - counted);
        counted = total;
    }

    private double[] begin(State state) {
        chain.checkDeadline();
        spans.clear();
        double[] momentum = spans.newVector();
        initialEnergy = metric.drawMomentum(normal, momentum) - state.logDensity;
        steps = 0;
        acceptances = 0;
        return momentum;
    }

    private Outcome build(Span span, int depth, Integrator direction) {
        if (depth == 0) {
            return step(span, direction);
        }
        Outcome outcome = build(span, depth - 1, direction);
        if (outcome == Outcome.FINE) {
            outcome = build(spare[depth - 1], depth - 1, direction);
        }
        return outcome != Outcome.FINE || spans.join(span, spare[depth - 1]) ? outcome : Outcome.TURNING;
    }

    private Outcome step(Span span, Integrator direction) {
        if (++steps % DEADLINE_INTERVAL == 0) {
            // The gradients are counted first, so that a chain that is stopped here is charged for them.
            countEvaluations();
            chain.checkDeadline();
        }
        double[] momentum = spans.newVector();
        double energy = direction.step(latest, momentum);
        if (Double.isNaN(energy)) {
            return Outcome.IRREVERSIBLE;
        }
        span.reset(momentum);
        double logWeight = initialEnergy - energy;
        acceptances += logWeight > 0 ? 1 : Math.exp(logWeight);
        if (-logWeight > DIVERGENCE) {
            return Outcome.DIVERGING;
        }
        double own = 1;
        if (logWeight > largestLogWeight) {
            weight *= Math.exp(largestLogWeight - logWeight);
            largestLogWeight = logWeight;
        } else {
            own = Math.exp(logWeight - largestLogWeight);
        }
        weight += own;
        if (random.nextDouble() * weight < own) {
            candidate.swap(latest);
            candidateEnergy = energy;
        }
        return Outcome.FINE;
    }
}
