package org.dsembench.samplers.compile;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.model.Model;

/** How much code a model makes, judged before any is written. */
public final class ModelSize {
    /** The most operations in a step of the filter. Writing so many takes half a minute and a gigabyte. */
    private static final long MOST_OPERATIONS = 500_000;

    /** Up to these sizes a model is ordinary. */
    private static final int ORDINARY_EFFECTS = 20;

    private static final int ORDINARY_PARAMETERS = 100;
    private static final int ORDINARY_OPERATIONS = 2500;

    /** The operations of one graph that get bytecode: enough for all of an ordinary model's, and else a few small loops. */
    private static final int ORDINARY_BUDGET = 20_000;

    private static final int LARGE_BUDGET = 300;

    /** The step and its reverse pass, which repeats it, per multiplication in the step. */
    private static final int OPERATIONS_PER_PRODUCT = 6;

    private ModelSize() {}

    /** A graph for a model's kernels. Bytecode is fastest, but a large model's would keep HotSpot busy for minutes. */
    public static Graph graphFor(Model model) {
        boolean ordinary = model.personEffects().size() + model.timeEffects().size() <= ORDINARY_EFFECTS
                && model.parameters().size() <= ORDINARY_PARAMETERS
                && stepOperations(model) <= ORDINARY_OPERATIONS;
        return new Graph(Lanes.perInstruction(), ordinary ? ORDINARY_BUDGET : LARGE_BUDGET);
    }

    /** Why the model's filter is too large to generate, if it is. */
    public static Optional<String> filterRefusal(Model model) {
        long operations = stepOperations(model);
        return operations <= MOST_OPERATIONS
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "one step of its Kalman filter, with %d remembered states, takes about %,d operations, and the limit is %,d;"
                                + " use fewer variables or lags, or a sampler that keeps the states, such as nuts-joint",
                        states(model),
                        operations,
                        MOST_OPERATIONS));
    }

    /** The lagged values that the filter has to remember: for each variable, the longest lag at which it is used. */
    public static int states(Model model) {
        int[] lags = new int[model.variables().size()];
        model.variables()
                .forEach(variable -> variable.equation()
                        .terms()
                        .forEach(term -> lags[term.variable()] = Math.max(lags[term.variable()], term.lag())));
        return Arrays.stream(lags).sum();
    }

    /** Roughly, with missing responses: each term takes a row of the covariance, and each indicator updates all of it. */
    static long stepOperations(Model model) {
        long states = states(model);
        long terms = model.variables().stream()
                        .mapToLong(variable -> variable.equation().terms().size())
                        .sum()
                + model.correlations().size();
        return OPERATIONS_PER_PRODUCT * (3 * terms * states + model.indicators().length * states * states) / 2;
    }
}
