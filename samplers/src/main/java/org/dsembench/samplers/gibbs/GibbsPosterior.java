package org.dsembench.samplers.gibbs;

import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.CompileTime;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.compile.jvm.Jit;
import org.dsembench.samplers.density.Posterior;
import org.dsembench.samplers.gibbs.conditional.GibbsKernels;
import org.dsembench.samplers.gibbs.conditional.Scheme;
import org.dsembench.samplers.gibbs.update.MetropolisUpdate;
import org.dsembench.samplers.gibbs.update.ScalarFamily;
import org.dsembench.samplers.gibbs.update.SliceUpdate;
import org.dsembench.samplers.gibbs.update.Update;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.start.MomentStart;
import org.dsembench.samplers.start.TypicalStart;

/**
 * The joint posterior, compiled into full conditionals that chains share. The model must have no {@link
 * Posterior#jointRefusal}. This is the paper's Gibbs sampler:
 *
 * <pre>{@code
 * GibbsPosterior posterior = GibbsPosterior.singleSite(problem);
 * posterior.warm();
 * return chain -> posterior.sweep(chain).sample(settings);
 * }</pre>
 */
public final class GibbsPosterior {
    /** The largest random shift of the initial values from the data's moments: see {@link MomentStart}. */
    private static final double JITTER = 0.15;

    final GibbsKernels kernels;

    private GibbsPosterior(Problem problem, Scheme scheme) {
        kernels = CompileTime.exempt(() -> new GibbsKernels(problem, scheme));
    }

    /** The conditionals of {@code gibbs}, in which the effects are non-centred and each scalar is updated alone. */
    public static GibbsPosterior singleSite(Problem problem) {
        return new GibbsPosterior(problem, Scheme.SINGLE_SITE);
    }

    /**
     * The conditionals of {@code gibbs-glm}, in which linear means form one block with their deviates. All responses
     * must be normal.
     */
    public static GibbsPosterior glm(Problem problem) {
        return new GibbsPosterior(problem, Scheme.GLM);
    }

    /**
     * The conditionals of {@code gibbs-centred}. The effects are centred, and there are blocks of an occasion's states,
     * of the linear effects and of the linear parameters. All responses must be normal.
     */
    public static GibbsPosterior centred(Problem problem) {
        return new GibbsPosterior(problem, Scheme.CENTRED);
    }

    /** Waits until the generated code runs at full speed, and says whether any of it was new. */
    public boolean warm() {
        return Jit.compile(kernels.all());
    }

    /** Starts a chain whose sweep slice-samples the unknowns that it cannot draw exactly. */
    public Sweep sweep(Chain chain) {
        return sweep((scalars, priorSd) -> new SliceUpdate(scalars, chain.random()), chain);
    }

    /** Starts a chain whose sweep takes so many random-walk Metropolis steps for each unknown that it cannot draw exactly. */
    public Sweep randomWalkSweep(int steps, Chain chain) {
        if (steps < 1) {
            throw new IllegalArgumentException("a random walk needs at least one step, not " + steps);
        }
        return sweep((scalars, priorSd) -> new MetropolisUpdate(scalars, priorSd, steps, chain.random()), chain);
    }

    private Sweep sweep(BiFunction<ScalarFamily, DoubleSupplier, Update> nonConjugate, Chain chain) {
        Unknowns unknowns = new Unknowns(kernels, chain.random());
        unknowns.start(start(kernels.problem(), chain));
        return new Sweep(unknowns, new StandardUpdates(unknowns, nonConjugate, chain.random()).byName(), chain);
    }

    /**
     * Draws a chain's initial values. Models with thresholds start from the data's moments, since thresholds take small
     * steps and would need thousands of sweeps from typical values.
     */
    private static Point start(Problem problem, Chain chain) {
        return problem.model().hasLimitedResponses()
                ? new MomentStart(
                                problem.model(), problem.data(), problem.start().draw(chain.random()), JITTER, chain)
                        .point()
                : TypicalStart.draw(problem, chain.random());
    }
}
