package org.dsembench.samplers;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.model.Model;

/** An MCMC algorithm. Implementations are shared among runs, and are found by {@link java.util.ServiceLoader}. */
public interface Sampler {
    /** The name used in descriptors and on the command line. */
    String name();

    /** One line for a list of samplers. */
    String description();

    /** What can be tuned, including {@link Setting#warmup} and {@link Setting#draws}. */
    List<Setting> settings();

    /**
     * The sampler of which this one is a variant. It takes that sampler's settings from a descriptor that does not
     * list it by name.
     */
    default Optional<String> variantOf() {
        return Optional.empty();
    }

    /** Why this sampler cannot fit the model, if it cannot. It is asked before any sampling. */
    default Optional<String> refusal(Model model) {
        return Optional.empty();
    }

    /**
     * Whether it can fit {@link Model#hasLimitedResponses ordinal, binary and censored responses}. If not, such models
     * are refused.
     */
    default boolean takesLimitedResponses() {
        return false;
    }

    /** Whether its draws come from an approximation to the posterior. R-hat and ESS then say nothing of their worth. */
    default boolean approximate() {
        return false;
    }

    /** What else the harness needs to know of a built-in sampler. It ignores the traits of any other. */
    default Set<Trait> traits() {
        return Set.of();
    }

    /** Roughly the heap that one chain needs besides its recorded draws, so that a run can be refused in time. */
    default long workingBytes(Model model, int participants, int occasions, Settings settings) {
        return 16L * model.variables().size() * Lanes.paddedCount(participants) * occasions;
    }

    /**
     * Binds the sampler to a problem, once per run. The library's own compiling, such as making and warming a posterior, is
     * not timed here. All other work counts as warm-up, as do the sampler's constructor and static initialiser.
     */
    Prepared prepare(Problem problem, Settings settings);

    /** A fact by which {@link BuiltInSamplers} chooses a sampler for a job. */
    enum Trait {
        /** It is one of the three that Sørensen compares. */
        FROM_THE_PAPER,
        /** It integrates the latent states out. */
        MARGINAL,
        /** It is the best choice for a user who wants the posterior and no comparison. */
        RECOMMENDED
    }

    /** A sampler bound to one problem. */
    @FunctionalInterface
    interface Prepared {
        /** Warms up and records {@link Settings#draws()} draws. It is timed, and may be called by several threads. */
        void run(Chain chain);
    }

    /** A sampler whose chains share work that depends on the data, such as a search for the mode. */
    interface Shared extends Prepared {
        /**
         * Does that work, once, before any chain. Its time and evaluations count as the run's warm-up.
         *
         * @param work gives random numbers and the deadline, and counts evaluations; it has no room for draws
         */
        void setUp(Chain work);
    }

    /** A sampler whose chains interact. They run together on one core. */
    @FunctionalInterface
    interface Ensemble extends Prepared {
        /** Warms up and records {@link Settings#draws()} draws in each chain. It is timed. */
        void run(List<Chain> chains);

        @Override
        default void run(Chain chain) {
            run(List.of(chain));
        }
    }
}
