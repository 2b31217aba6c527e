package org.dsembench.harness.robustness;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.harness.model.generate.Simulated;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;

/**
 * A model of the kind that users write, with no {@code start}, and data from it. The seed decides the family, the scale,
 * the priors' width, the design and the true values.
 */
final class OrdinaryProblem {
    enum Family {
        AR1,
        CORRELATED_EFFECTS,
        PREDICTORS,
        VAR2,
        VAR4,
        MEASUREMENT_ERROR,
        RANDOM_MEASUREMENT_ERROR,
        WITHIN_FACTOR,
        BETWEEN_FACTOR,
        AR2_WITH_TREND,
        TIME_EFFECTS,
        TWO_FACTORS
    }

    /** Larger datasets cost more and are easier. */
    private static final int MOST_CELLS = 6000;

    final Family family;
    final String descriptor;
    final Scenario scenario;
    final Simulated simulated;

    private final long seed;
    private final double factor;
    private final UniformRandomProvider random;

    /** The SD of a response within a person, roughly. */
    private final double unit;

    private final boolean diffuse;
    private final int participants;
    private final int occasions;
    private final double missing;

    /** The problem of a seed, with the data and the priors' scales multiplied by a factor. */
    OrdinaryProblem(long seed, double factor) {
        this.seed = seed;
        this.factor = factor;
        random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        family = Family.values()[(int) (seed % Family.values().length)];
        unit = factor * logUniform(0.01, 1000);
        diffuse = random.nextInt(3) == 0;
        boolean needsPeople = family == Family.CORRELATED_EFFECTS
                || family == Family.PREDICTORS
                || family == Family.BETWEEN_FACTOR
                || family == Family.TIME_EFFECTS;
        participants = !needsPeople && random.nextInt(8) == 0 ? 1 : (int) logUniform(needsPeople ? 15 : 5, 301);
        // Few people are followed for long, and many briefly.
        occasions = (int) logUniform(Math.max(10, 150.0 / participants), Math.min(501, MOST_CELLS / participants));
        missing = random.nextInt(4) == 0 ? 0 : uniform(0, 0.6);
        descriptor = "design: {N: %s, T: %s, missing: %s}\n".formatted(participants, occasions, missing) + model();
        Experiment experiment = Experiment.parse("ordinary", "ordinary.yaml", descriptor);
        scenario = experiment.scenario(experiment.conditions(Map.of()).get(0));
        simulated = Generator.simulateWithTruth(scenario, random);
    }

    /** With no initial values. */
    Problem problem() {
        return Problem.of(scenario.model(), simulated.data());
    }

    /** The same problem in units of about one, where {@code nuts-kalman}'s first metric suits it. */
    OrdinaryProblem inOwnUnits() {
        return new OrdinaryProblem(seed, factor / unit);
    }

    /** Turns a summary of a parameter of {@link #inOwnUnits} into this problem's units. */
    Summary fromOwnUnits(String parameter, Summary own) {
        double shift = parameter.startsWith("log_") ? Math.log(unit) : 0;
        double scale = parameter.matches("(tau_|tau_time_|age_)?(mu|sigma|psi|g|b|trend|day)\\d?") ? unit : 1;
        return new Summary(
                shift + scale * own.mean(),
                scale * own.sd(),
                own.kurtosis(),
                shift + scale * own.lower95(),
                shift + scale * own.q5(),
                shift + scale * own.median(),
                shift + scale * own.q95(),
                shift + scale * own.upper95(),
                scale * own.mcseMean(),
                scale * own.mcseSd(),
                own.rhat(),
                own.essBulk(),
                own.essTail(),
                own.stuck());
    }

    /** Starting from the true values, but from a small SD where the true one is zero. */
    Problem fromTruth() {
        Point truth = simulated.truth();
        Model model = scenario.model();
        double[] parameters = truth.parameters().clone();
        Arrays.setAll(
                parameters,
                k -> parameters[k] == model.parameters().get(k).prior().lower() ? 0.01 : parameters[k]);
        Point start = new Point(parameters, truth.deviates(Level.PERSON), truth.deviates(Level.TIME));
        return new Problem(model, simulated.data(), unused -> start, 1);
    }

    int cells() {
        return participants * occasions;
    }

    @Override
    public String toString() {
        return "%d %s N=%d T=%d missing=%.2f scale=%.2g%s"
                .formatted(seed, family, participants, occasions, missing, unit, diffuse ? " diffuse" : "");
    }

    private String model() {
        return switch (family) {
            case AR1 -> parameters(mean("mu"), autoregression("phi"), sd("sigma", 1)) + """
                between: [y1 = mu]
                within: ["y1 ~ normal(phi * lag(y1), sigma)"]
                redraw_until: abs(phi) < 0.95
                """;
            case CORRELATED_EFFECTS ->
                parameters(mean("mu"), autoregression("phi"), logSd("log_sigma", 1, ""))
                        + """
                between: [y1 = mu]
                within: ["y1 ~ normal(phi * lag(y1), exp(log_sigma))"]
                correlations: [{participants: [mu, phi, log_sigma], prior: lkj(1), truth: %s}]
                redraw_until: abs(phi) < 0.95
                """.formatted(uniform(-0.4, 0.7));
            case PREDICTORS -> predictors();
            case VAR2 ->
                parameters(
                                each(2, u -> mean("mu" + u)),
                                each(2, u -> autoregression("phi" + u)),
                                each(2, u -> varying("cross" + u, 0, uniform(-0.2, 0.2), 1, between(0.1), "")),
                                each(2, u -> sd("sigma" + u, uniform(0.5, 2))))
                        + """
                between: [y1 = mu1, y2 = mu2]
                within:
                  - y1 ~ normal(phi1 * lag(y1) + cross1 * lag(y2), sigma1)
                  - y2 ~ normal(phi2 * lag(y2) + cross2 * lag(y1), sigma2)
                correlations: [{within: [y1, y2], prior: lkj(1), truth: %s}]
                redraw_until: spectral_radius < 0.95
                """.formatted(uniform(-0.8, 0.8));
            case VAR4 ->
                parameters(
                                each(4, u -> mean("mu" + u)),
                                each(4, u -> fixed("phi" + u, uniform(0, 0.7), 1)),
                                each(4, u -> fixed("cross" + u, uniform(-0.2, 0.2), 1)),
                                each(4, u -> sd("sigma" + u, uniform(0.5, 2))))
                        + "between: [y1 = mu1, y2 = mu2, y3 = mu3, y4 = mu4]\nwithin:\n"
                        + each(
                                4,
                                u -> "  - y%1$s ~ normal(phi%1$s * lag(y%1$s) + cross%1$s * lag(y%2$s), sigma%1$s)\n"
                                        .formatted(u, u % 4 + 1));
            case MEASUREMENT_ERROR ->
                parameters(mean("mu"), persistence("phi"), sd("sigma", errorSd()), sd("psi", 1)) + """
                between: [y1 = mu]
                within: ["y1 ~ normal(eta, sigma)", "eta ~ normal(tanh(phi) * lag(eta), psi)"]
                """;
            case RANDOM_MEASUREMENT_ERROR ->
                parameters(
                                mean("mu"),
                                persistence("phi"),
                                logSd("log_sigma", uniform(0.4, 1.4), ""),
                                logSd("log_psi", 1, ""))
                        + """
                between: [y1 = mu]
                within: ["y1 ~ normal(eta, exp(log_sigma))", "eta ~ normal(tanh(phi) * lag(eta), exp(log_psi))"]
                """;
            case WITHIN_FACTOR ->
                parameters(
                                each(3, u -> mean("mu" + u)),
                                each(2, u -> fixed("lambda" + (u + 1), loading(), 2)),
                                persistence("phi"),
                                each(3, u -> sd("sigma" + u, errorSd())),
                                logSd("log_psi", 1, ""))
                        + """
                between: [y1 = mu1, y2 = mu2, y3 = mu3]
                within:
                  - y1 ~ normal(eta, sigma1)
                  - y2 ~ normal(lambda2 * eta, sigma2)
                  - y3 ~ normal(lambda3 * eta, sigma3)
                  - eta ~ normal(tanh(phi) * lag(eta), exp(log_psi))
                """;
            case BETWEEN_FACTOR -> betweenFactor();
            case AR2_WITH_TREND ->
                parameters(
                                mean("mu"),
                                varying("trend", 0, unit / occasions, unit / 10, between(unit / occasions), ""),
                                autoregression("phi1"),
                                fixed("phi2", uniform(-0.3, 0.15), 1),
                                logSd("log_sigma", 1, ""))
                        + """
                covariates: {time: {level: timepoints, simulate: t}}
                between: [y1 = mu + trend * time]
                within: ["y1 ~ normal(phi1 * lag(y1) + phi2 * lag(y1, 2), exp(log_sigma))"]
                redraw_until: spectral_radius < 0.95
                """;
            case TIME_EFFECTS ->
                parameters(
                                mean("mu"),
                                "  day: {fixed: 0, timepoints: {prior: \"%s\", truth: %s}}\n"
                                        .formatted(sdPrior(unit), between(unit)),
                                autoregression("phi"),
                                sd("sigma", 1))
                        + """
                between: [y1 = mu + day]
                within: ["y1 ~ normal(phi * lag(y1), sigma)"]
                redraw_until: abs(phi) < 0.95
                """;
            case TWO_FACTORS ->
                parameters(
                                each(4, u -> mean("mu" + u)),
                                each(2, u -> fixed("lambda" + u, loading(), 2)),
                                each(2, u -> persistence("phi" + u)),
                                each(2, u -> fixed("cross" + u, uniform(-0.1, 0.1), 1)),
                                each(4, u -> sd("sigma" + u, uniform(0.4, 1.2))),
                                each(2, u -> sd("psi" + u, 1)))
                        + """
                between: [y1 = mu1, y2 = mu2, y3 = mu3, y4 = mu4]
                within:
                  - y1 ~ normal(a, sigma1)
                  - y2 ~ normal(lambda1 * a, sigma2)
                  - y3 ~ normal(b, sigma3)
                  - y4 ~ normal(lambda2 * b, sigma4)
                  - a ~ normal(tanh(phi1) * lag(a) + cross1 * lag(b), psi1)
                  - b ~ normal(tanh(phi2) * lag(b) + cross2 * lag(a), psi2)
                redraw_until: spectral_radius < 0.97
                """;
        };
    }

    /** Age and stress are not centred, so the intercepts lie far from the data. */
    private String predictors() {
        double agePhi = uniform(-0.005, 0.005);
        return parameters(
                        varying("mu", 0, unit * uniform(0, 10), 30 * unit, between(2 * unit), "age_mu * age"),
                        varying("phi", 0, uniform(0, 0.6) - 45 * agePhi, 1, between(0.2), "age_phi * age"),
                        varying("b", 0, unit * uniform(-0.05, 0.05), unit / 5, between(0.02 * unit), ""),
                        logSd("log_sigma", 1, "treated_sigma * treated"),
                        fixed("age_mu", unit * uniform(-0.1, 0.1), unit),
                        fixed("age_phi", agePhi, 1),
                        fixed("treated_sigma", uniform(-0.5, 0.5), 1))
                + """
                covariates:
                  age: {level: participants, simulate: "normal(45, %s)"}
                  treated: {level: participants, simulate: "i <= N / 2"}
                  stress: {level: within, simulate: "normal(50, 10)"}
                between: [y1 = mu]
                within: ["y1 ~ normal(phi * lag(y1) + b * stress, exp(log_sigma))"]
                redraw_until: abs(phi) < 0.95
                """.formatted(uniform(2, 15));
    }

    /** The loadings between people have any sign, and at most the first one's prior says which way the trait points. */
    private String betweenFactor() {
        String first = random.nextBoolean() ? "normal" : "half_normal";
        return parameters(
                        "  trait: {fixed: 0, participants: {sd: 1}}\n",
                        "  g1: {prior: \"%s(0, %s)\", truth: %s}\n"
                                .formatted(first, width(3 * unit), unit * uniform(1, 2)),
                        each(2, u -> fixed("g" + (u + 1), 1.5 * unit * loading(), 3 * unit)),
                        each(
                                3,
                                u -> varying(
                                        "mu" + u,
                                        0,
                                        unit * uniform(0, 10),
                                        10 * unit,
                                        between(unit),
                                        "g" + u + " * trait")),
                        each(2, u -> fixed("lambda" + (u + 1), loading(), 2)),
                        persistence("phi"),
                        each(3, u -> sd("sigma" + u, uniform(0.5, 1.2))),
                        sd("psi", 1))
                + """
                between: [y1 = mu1, y2 = mu2, y3 = mu3]
                within:
                  - y1 ~ normal(eta, sigma1)
                  - y2 ~ normal(lambda2 * eta, sigma2)
                  - y3 ~ normal(lambda3 * eta, sigma3)
                  - eta ~ normal(tanh(phi) * lag(eta), psi)
                """;
    }

    private String mean(String name) {
        return varying(name, 0, unit * uniform(-2, 15), 10 * unit, between(3 * unit), "");
    }

    private String autoregression(String name) {
        return varying(name, 0, uniform(-0.1, 0.75), 1, between(0.2), "");
    }

    /** The inverse tanh of a latent autoregression. Its prior stays narrow, since a wide one is no diffuse one. */
    private String persistence(String name) {
        return entry(name, "normal(0, 1)", uniform(0.4, 1.1), "half_normal(0, 0.5)", between(0.25), "");
    }

    private String logSd(String name, double share, String predictors) {
        return varying(name, Math.log(unit), Math.log(unit * share), 1, between(0.5), predictors);
    }

    private String sd(String name, double share) {
        return "  %s: {prior: \"%s\", truth: %s}\n".formatted(name, sdPrior(2 * unit), unit * share);
    }

    private String fixed(String name, double truth, double scale) {
        return "  %s: {prior: \"normal(0, %s)\", truth: %s}\n".formatted(name, width(scale), truth);
    }

    private String varying(String name, double centre, double truth, double scale, double sd, String predictors) {
        return entry(name, "normal(%s, %s)".formatted(centre, width(scale)), truth, sdPrior(scale / 2), sd, predictors);
    }

    /** A single participant has no deviations. */
    private String entry(String name, String prior, double truth, String sdPrior, double sd, String predictors) {
        String regression = predictors.isEmpty() ? "" : ", predictors: \"" + predictors + "\"";
        String deviations = ", participants: {prior: \"%s\", truth: %s%s}".formatted(sdPrior, sd, regression);
        return "  %s: {prior: \"%s\", truth: %s%s}\n".formatted(name, prior, truth, participants > 1 ? deviations : "");
    }

    private String sdPrior(double scale) {
        return switch (random.nextInt(3)) {
            case 0 -> "half_cauchy(0, %s)".formatted(width(scale));
            case 1 -> "half_normal(0, %s)".formatted(width(scale));
            default -> "gamma(2, %s)".formatted(1 / width(scale));
        };
    }

    private double width(double scale) {
        return diffuse ? 10 * scale : scale;
    }

    /** An SD between people or timepoints: zero in one case of six. */
    private double between(double largest) {
        return random.nextInt(6) == 0 ? 0 : largest * uniform(0.1, 1);
    }

    /** An SD of measurement error: near zero in one case of five. */
    private double errorSd() {
        return random.nextInt(5) == 0 ? 0.02 : uniform(0.4, 1.3);
    }

    private double loading() {
        return (random.nextInt(3) == 0 ? -1 : 1) * uniform(0.6, 1.4);
    }

    private double uniform(double from, double to) {
        return random.nextDouble(from, to);
    }

    private double logUniform(double from, double to) {
        return Math.exp(uniform(Math.log(from), Math.log(to)));
    }

    private static String each(int count, IntFunction<String> line) {
        return IntStream.rangeClosed(1, count).mapToObj(line).collect(Collectors.joining());
    }

    private static String parameters(String... entries) {
        return "parameters:\n" + String.join("", entries);
    }
}
