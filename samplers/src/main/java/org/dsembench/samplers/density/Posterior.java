package org.dsembench.samplers.density;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.kernel.Frame;
import org.dsembench.samplers.kernel.Graph;
import org.dsembench.samplers.kernel.Kernel;
import org.dsembench.samplers.kernel.Lanes;
import org.dsembench.samplers.kernel.Warmup;
import org.dsembench.samplers.model.Effect;
import org.dsembench.samplers.model.Expression;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.symbolic.Dynamics;
import org.dsembench.samplers.symbolic.Formulas;

/**
 * A problem's posterior, compiled. Make it and {@link #warm()} it in {@code Sampler.prepare}; each chain then takes a
 * {@link #density()} of its own.
 */
public final class Posterior {
    final Formulas formulas;
    final Recursion recursion;
    final PersonStage.Kernels personKernels;
    final Consumer<Frame> data;
    final BitSet active;

    /** One for standard normal deviates, and zero for none. */
    final double deviatePrecision;

    private final Problem problem;
    private final Layout layout;

    Posterior(Problem problem, Graph graph, Function<Formulas, Recursion> recursions, double deviatePrecision) {
        this.deviatePrecision = deviatePrecision;
        this.problem = problem;
        formulas = new Formulas(graph, problem.model(), problem.data());
        recursion = recursions.apply(formulas);
        personKernels = recursion.stage().compile(recursion.objective(), deviatePrecision);
        data = formulas.panel().binding();
        layout = new Layout(problem.model(), problem.data(), recursion.stateSize());
        active = layout.active();
        recursion.markStates(layout, active);
    }

    /** The posterior of the parameters and deviates, with the states integrated out by the Kalman filter. */
    public static Posterior marginal(Problem problem) {
        return new Posterior(problem, new Graph(), KalmanRecursion::new, 1);
    }

    /**
     * The posterior of the parameters, the deviates and the latent states.
     *
     * @throws IllegalArgumentException if there is a {@link #jointRefusal}
     */
    public static Posterior joint(Problem problem) {
        return new Posterior(problem, new Graph(), JointRecursion::new, 1);
    }

    /** Internal: the marginal likelihood alone, with the effects themselves in the places of their deviates. */
    public static Posterior likelihoodOfEffects(Problem problem) {
        Model model = problem.model();
        UnaryOperator<List<Effect>> bare = effects -> effects.stream()
                .map(effect -> new Effect(effect.name(), Expression.of(0), Expression.of(1)))
                .toList();
        Model flat = new Model(
                model.parameters(),
                bare.apply(model.personEffects()),
                bare.apply(model.timeEffects()),
                model.covariates(),
                model.variables(),
                model.correlations(),
                model.reported());
        return new Posterior(
                new Problem(flat, problem.data(), problem.start(), problem.threads()),
                new Graph(),
                KalmanRecursion::new,
                0);
    }

    /** Roughly the heap that the marginal posterior takes: its copy of the data, and the filter's tapes. */
    public static long marginalBytes(Model model, int participants, int occasions) {
        long state = model.variables().stream()
                .mapToInt(v -> v.equation().maximumLag())
                .sum();
        long columns = model.indicators().length + model.covariates().size() + 1L;
        long lanes = Lanes.held(participants);
        long taped = Math.min(lanes, Conditional.MOST_SHARES * KalmanRecursion.LARGEST_BLOCK * Lanes.WIDTH)
                * state
                * (state + 3)
                / 2;
        return Double.BYTES * (long) occasions * (lanes * columns + taped);
    }

    /** Why a model has no joint density, if so: an equation without error may fix the states recursively. */
    public static Optional<String> jointRefusal(Model model) {
        return Dynamics.obstacle(model);
    }

    /** Waits until the generated code runs at full speed, and says whether any of it was new. */
    public boolean warm() {
        return Warmup.warm(kernels());
    }

    public ModelDensity density() {
        return new CompactDensity(paddedDensity());
    }

    /** The same density with {@link Density#isIdle idle} coordinates, which saves two copies per gradient. */
    public ModelDensity paddedDensity() {
        return new LaneDensity(this);
    }

    public Problem problem() {
        return problem;
    }

    /** Internal: the coordinates of {@link #paddedDensity()} and {@link #conditional()}. */
    public Layout layout() {
        return layout;
    }

    /** Internal: the density without the priors, for one chain. */
    public Conditional conditional() {
        return new Conditional(this);
    }

    /** Internal: the generated code. */
    public List<Kernel> kernels() {
        List<Kernel> kernels = new ArrayList<>(recursion.kernels());
        kernels.addAll(List.of(personKernels.before(), personKernels.value(), personKernels.gradient()));
        return kernels;
    }
}
