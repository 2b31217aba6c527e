package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;

/** Small descriptors for tests. */
public final class Descriptors {
    /** A valid descriptor, which tests change one piece of. */
    static final String BASE = """
            title: A small model
            design: {N: 3, T: 5, K: 2}
            covariates:
              age: {level: participants, simulate: "normal(0, 1)"}
              x: {level: within, simulate: "uniform(0, t)"}
            parameters:
              nu[1:K]: {prior: "normal(0, 5)", truth: 2, participants: {prior: "half_cauchy(0, 2)", truth: 0.5}}
              phi: {prior: "normal(0, 1)", truth: 0.6, participants: {sd: 0.1, predictors: "b * age"}}
              b: {prior: "normal(0, 1)", truth: 0.1}
              sigma: {prior: "half_normal(0, 1)", truth: 0.8}
            between:
              - y[u] = nu[u] for u in 1:K
            within:
              - y[1:K] ~ normal(eta, sigma)
              - eta ~ normal(tanh(phi) * lag(eta) + b * x, 1)
            initial:
              - eta ~ normal(0, 1)
            correlations:
              - {participants: "nu[1], phi", prior: "lkj(2)", truth: 0.3}
            redraw_until: abs(phi) < 2
            start: {sds: 0.1, "nu[1]": "data_mean(y1)"}
            samplers:
              gibbs: {draws: 1000}
            """;

    private Descriptors() {}

    /** The descriptor's first condition. */
    public static Scenario scenario(String source) {
        Experiment experiment = Experiment.parse("test", "test.yaml", source);
        return experiment.scenario(experiment.conditions(Map.of()).get(0));
    }

    /** {@link #BASE} with the first occurrence of a piece replaced. */
    static String changed(String piece, String replacement) {
        int at = BASE.indexOf(piece);
        assertTrue(at >= 0, piece);
        return BASE.substring(0, at) + replacement + BASE.substring(at + piece.length());
    }
}
