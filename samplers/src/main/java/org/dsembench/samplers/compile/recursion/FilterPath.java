package org.dsembench.samplers.compile.recursion;

/** The ways in which the marginal likelihood gets through a stretch of a series. All give the filter's result. */
public enum FilterPath {
    /** One whole step of the filter per occasion. */
    STEPS,
    /** The means alone, once the covariance has converged: see {@code SteadyState}. */
    STEADY_STATE,
    /** The rest of a long series in the steady state at once: see {@code Autocovariances}. */
    AUTOCOVARIANCES,
    /** Over empty occasions in one step: see {@code Jumps}. */
    JUMPS,
    /** Complete occasions after complete ones, without a latent variable: see {@code WindowProducts}. */
    WINDOW_PRODUCTS,
    /** Complete occasions after empty ones, without a latent variable: see {@code GapProducts}. */
    GAP_PRODUCTS,
    /** Steps through only the stretches that the cross-products leave. */
    LEFTOVER_STEPS,
    /** Steps in which nothing cancels, for a point that the other paths decline: see {@code RegressionStep}. */
    REGRESSION_STEPS
}
