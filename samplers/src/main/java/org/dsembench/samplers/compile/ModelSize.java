package org.dsembench.samplers.compile;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.dsembench.samplers.compile.graph.Graph;
import org.dsembench.samplers.compile.graph.Lanes;
import org.dsembench.samplers.model.Model;

/** How much code a model makes, judged before any is written. */
public final class ModelSize {
    /**
     * The largest number of operations in one step of the filter. Generating that many takes half a minute and a
     * gigabyte.
     */
    private static final long MAX_OPERATIONS = 500_000;

    /** A model within all three of these limits is ordinary, and its kernels get bytecode of their own. */
    private static final int ORDINARY_EFFECTS = 20;

    private static final int ORDINARY_PARAMETERS = 100;
    private static final int ORDINARY_OPERATIONS = 2500;

    /**
     * How many operations of one graph get bytecode: all of an ordinary model's, and only a few small loops of a large
     * one.
     */
    private static final int ORDINARY_BUDGET = 20_000;

    private static final int LARGE_BUDGET = 300;

    /** The operations that each multiplication in a step causes, counting the reverse pass, which repeats the step. */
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
        return operations <= MAX_OPERATIONS
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "one step of its Kalman filter, with %d lagged values in its state, takes about %,d operations, and the limit is %,d;"
                                + " use fewer variables or lags, or a sampler that keeps the states, such as nuts-joint",
                        states(model),
                        operations,
                        MAX_OPERATIONS));
    }

    /** The number of lagged values that the filter has to remember, which is the sum of the variables' longest lags. */
    public static int states(Model model) {
        int[] lags = new int[model.variables().size()];
        model.variables()
                .forEach(variable -> variable.equation()
                        .terms()
                        .forEach(term -> lags[term.variable()] = Math.max(lags[term.variable()], term.lag())));
        return Arrays.stream(lags).sum();
    }

    /**
     * Estimates the operations in one step of the filter with missing responses. Each term of an equation takes a row
     * of the covariance matrix, and each indicator updates the whole matrix.
     */
    static long stepOperations(Model model) {
        long states = states(model);
        long terms = model.variables().stream()
                        .mapToLong(variable -> variable.equation().terms().size())
                        .sum()
                + model.correlations().size();
        return OPERATIONS_PER_PRODUCT * (3 * terms * states + model.indicators().length * states * states) / 2;
    }
}
