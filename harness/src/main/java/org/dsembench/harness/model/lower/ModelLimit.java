package org.dsembench.harness.model.lower;

import org.dsembench.harness.io.yaml.SourceLine;

/** How large a model may be. */
enum ModelLimit {
    PARAMETERS("population parameters", 6000),
    EFFECTS("deviations at one level", 500),
    COVARIATES("covariates", 100),
    VARIABLES("within-level variables", 100),
    STATES("states (lagged values that the equations use)", 100),
    AUGMENTED_STATES("elements in Theorem 1's state (the largest lag times the variables)", 1000),
    STATIONARY_MOMENTS("variances and covariances in its stationary start", 1000),
    STATIONARY_PRODUCTS("products in the equations of its stationary start", 60_000),
    START_PRODUCTS(
            "products in the formulas of its start",
            110_000,
            ". State the start with equations under 'initial', and add 'restart: initial'"),
    PROPER_WISHART("members of an inverse-Wishart block with a positive scale", 10),
    OUTCOME_BLOCK("members of a correlation block with an outcome", 10),
    BLOCK("members of one correlation block", 100),
    CORRELATIONS("residual correlations", 5000),
    TERMS("operations in one formula, written out", 1000),
    PREDICTORS("items in one list of predictors", 100),
    CHAIN("regressions in a chain of predictors", 10),
    EFFECT_TERMS("terms in the formula of one deviation, with its predictors written out", 20_000);

    private final String what;
    private final int maximum;
    private final String remedy;

    ModelLimit(String what, int maximum) {
        this(what, maximum, "");
    }

    ModelLimit(String what, int maximum, String remedy) {
        this.remedy = remedy;
        this.what = what;
        this.maximum = maximum;
    }

    void check(long count, SourceLine place) {
        if (count > maximum) {
            throw place.error(
                    "the model has at least %s %s; the limit is %s%s".formatted(count, what, maximum, remedy));
        }
    }
}
