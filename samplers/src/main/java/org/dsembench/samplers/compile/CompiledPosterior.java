package org.dsembench.samplers.compile;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.factor.Formulas;
import org.dsembench.samplers.compile.factor.Formulas.EffectForm;
import org.dsembench.samplers.compile.filter.KalmanRecursion;
import org.dsembench.samplers.compile.filter.step.Step;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Node;
import org.dsembench.samplers.compile.joint.InnovationRecursion;
import org.dsembench.samplers.compile.joint.JointRecursion;
import org.dsembench.samplers.compile.jvm.Frame;
import org.dsembench.samplers.compile.jvm.Kernel;
import org.dsembench.samplers.compile.layout.LaneAssignment;
import org.dsembench.samplers.compile.layout.Layout;
import org.dsembench.samplers.compile.recursion.PersonStage;
import org.dsembench.samplers.compile.recursion.Recursion;
import org.dsembench.samplers.model.Point;
import org.jspecify.annotations.Nullable;

/** The generated kernels of a posterior, and the data that they read. Chains share it. */
public final class CompiledPosterior {
    final Formulas formulas;
    final Recursion recursion;
    final PersonStage.Kernels personKernels;
    final Consumer<Frame> data;
    private final BitSet active;

    /**
     * The prior precision of the sampled effects: one for standard normal deviates, and zero for effects without a
     * prior.
     */
    final double deviatePrecision;

    private final Problem problem;
    private final Layout layout;
    private final EffectForm form;
    private @Nullable CompiledPosterior precise;

    CompiledPosterior(Problem problem, Graph graph, Function<Formulas, Recursion> recursions, EffectForm form) {
        this.problem = problem;
        this.form = form;
        deviatePrecision = form == EffectForm.NON_CENTRED ? 1 : 0;
        LaneAssignment lanes = LaneAssignment.byLength(problem.data());
        OutcomeDensity outcomes = new OutcomeDensity(problem.model(), lanes.toLaneOrder(problem.data()));
        formulas = outcomes.seriesFormulas(graph, form);
        recursion = recursions.apply(formulas);
        Node objective = recursion
                .objective()
                .plus(outcomes.logDensity(formulas).times(1 / recursion.stage().scale()));
        personKernels = recursion.stage().compile(objective, deviatePrecision);
        data = recursion.series().frameBinder();
        layout = new Layout(problem.model(), problem.data(), lanes, recursion.stateSize());
        active = layout.active();
        recursion.markStates(layout, active);
    }

    /** The posterior with the latent states integrated out by the Kalman filter. */
    public static CompiledPosterior marginal(Problem problem) {
        return new CompiledPosterior(
                problem, ModelSize.graphFor(problem.model()), KalmanRecursion::new, EffectForm.NON_CENTRED);
    }

    /** The posterior with a coordinate for each latent state. */
    public static CompiledPosterior joint(Problem problem) {
        return new CompiledPosterior(
                problem, ModelSize.graphFor(problem.model()), JointRecursion::new, EffectForm.NON_CENTRED);
    }

    /** The posterior with a coordinate for each latent state's standardised innovation. */
    public static CompiledPosterior innovations(Problem problem) {
        problem.model().requireNormalResponses("the density of the innovations");
        return new CompiledPosterior(
                problem, ModelSize.graphFor(problem.model()), InnovationRecursion::new, EffectForm.NON_CENTRED);
    }

    /** The marginal likelihood alone, with the effects themselves in the places of their deviates. */
    public static CompiledPosterior likelihoodOfEffects(Problem problem) {
        return new CompiledPosterior(
                problem, ModelSize.graphFor(problem.model()), KalmanRecursion::new, EffectForm.GIVEN);
    }

    /**
     * The same marginal posterior in the filter's form that does not cancel. It is seldom needed, and then in the middle
     * of a chain, so it is interpreted in scalar code, which does not have to wait for the JIT compiler.
     */
    synchronized CompiledPosterior precise() {
        if (precise == null) {
            precise = new CompiledPosterior(
                    problem, new Graph(1, 0), own -> new KalmanRecursion(own, Step.Form.REGRESSIONS), form);
        }
        return precise;
    }

    public Problem problem() {
        return problem;
    }

    /** Where each unknown lies in the position that {@link #conditional()} reads. */
    public Layout layout() {
        return layout;
    }

    /** Creates one chain's density given the population parameters, which leaves out their priors. */
    public ConditionalDensity conditional() {
        return new ConditionalDensity(this);
    }

    /** Whether a coordinate of the layout holds an unknown, and is not padding. */
    public boolean isActive(int coordinate) {
        return active.get(coordinate);
    }

    /** The coordinates that hold unknowns, in ascending order. */
    public IntStream activeCoordinates() {
        return active.stream();
    }

    /** Writes a point's deviates and latent states into a position. Those that are NaN leave the position as it is. */
    public void setDeviatesAndStates(Point point, double[] position) {
        layout.setDeviates(point, position);
        if (point.states().length > 0) {
            recursion.setStates(layout, point, position);
        }
    }

    public List<Kernel> kernels() {
        return Stream.concat(kernelsForValue().stream(), Stream.of(personKernels.gradient()))
                .toList();
    }

    /** The {@link #kernels} without the one that completes the gradient. */
    public List<Kernel> kernelsForValue() {
        return Stream.concat(recursion.kernels().stream(), Stream.of(personKernels.before(), personKernels.value()))
                .toList();
    }
}
