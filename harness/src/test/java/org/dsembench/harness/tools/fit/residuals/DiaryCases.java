package org.dsembench.harness.tools.fit.residuals;

import static org.dsembench.harness.audit.Diary.Covariate.CONTINUOUS;
import static org.dsembench.harness.audit.Diary.Covariate.EVENT;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dsembench.harness.audit.Diary;
import org.dsembench.harness.tools.fit.residuals.DiaryCase.Fault;

/** The cases on which the checks are tried. Unless they say otherwise, 60 people give 5 responses on each of 10 days. */
final class DiaryCases {
    private static final String AR = """
            parameters:
              mu: {participants: true}
              phi: {}
              sigma: {}
            between:
              - y1 = mu
            within:
              - y1 ~ normal(phi * lag(y1), sigma)
            """;

    private static final String KNOWN_X = "covariates: {x: {level: within, known: true}}\n" + within(AR, "b * x", "b");

    private static final String WITH_ERROR = declare(AR, "sd_error")
            .replace(
                    "y1 ~ normal(phi * lag(y1), sigma)",
                    "y1 ~ normal(eta, sd_error)\n  - eta ~ normal(phi * lag(eta), sigma)");

    private static final String OWN_EVERYTHING = AR.replace("phi: {}", "phi: {participants: true}")
            .replace("sigma: {}", "log_sd: {participants: true}")
            .replace("sigma)", "exp(log_sd))");

    private static final String FACTOR = """
            parameters:
              mu[1:4]: {participants: true}
              lambda[2:4], sd[1:4], phi, sigma: {}
            between:
              - y[u] = mu[u] for u in 1:4
            within:
              - y1 ~ normal(eta, sd[1])
              - y[u] ~ normal(lambda[u] * eta, sd[u]) for u in 2:4
              - eta ~ normal(phi * lag(eta), sigma)
            """;

    private static final String UNRELATED_PAIR = """
            parameters:
              mu[1:2]: {participants: true}
              phi[1:2], sigma[1:2]: {}
            between:
              - y[u] = mu[u] for u in 1:2
            within:
              - y1 ~ normal(phi[1] * lag(y1), sigma[1])
              - y2 ~ normal(phi[2] * lag(y2), sigma[2])
            """;

    private static final String NETWORK = """
            parameters:
              mu[1:6]: {participants: true}
              phi[1:6, 1:6], sigma[1:6]: {}
            between:
              - y[u] = mu[u] for u in 1:6
            within:
              - y[r] ~ normal(sum(phi[r, c] * lag(y[c]) for c in 1:6), sigma[r]) for r in 1:6
            correlations:
              - {within: y}
            """;

    private static final String CYCLE = "b_sin * sin(2 * pi * t / 5) + b_cos * cos(2 * pi * t / 5)";

    static final List<DiaryCase> RIGHT = List.of(
            right("diary", diary(), AR),
            right("own-effects", diary().autoregression(0.4, 0.15).differences(0.3, 0), OWN_EVERYTHING),
            right("one-series", diary().size(1, 2000, 1), AR.replace("{participants: true}", "{}")),
            right("few-people", diary().size(8, 40, 1), AR),
            right("short-series", diary().size(2000, 4, 1), AR),
            right("dropout", diary().size(200, 30, 1).dropoutAfterHighResponses(0.2), AR),
            right("error", daily(60, 50).autoregression(0.7, 0).measurementError(0.8), WITH_ERROR),
            right(
                    "known-covariate",
                    daily(60, 50).covariate(CONTINUOUS, 0, 0.3).effects(0.4, 0).missing(0, 0),
                    KNOWN_X),
            right(
                    "modelled-event",
                    diary().covariate(EVENT, 0.7, 0.3).effects(0.5, 0),
                    KNOWN_X.replace(", known: true", "")),
            right(
                    "timepoints",
                    daily(40, 40).occasionEffects(0.5),
                    AR.replace("{participants: true}", "{participants: true, timepoints: true}")),
            right(
                    "random-walk",
                    daily(30, 30).autoregression(1, 0).measurementError(0.5),
                    WITH_ERROR
                            .replace("phi * ", "")
                            .replace("  phi: {}\n", "")
                            .replace("  mu: {participants: true}\n", "")
                            .replace("between:\n  - y1 = mu\n", "")),
            right("factor", diary().size(40, 8, 5).factor(4).measurementError(0.8), FACTOR),
            right(
                    "network",
                    daily(30, 40).network(6, 0.15, 0.3).autoregression(0.3, 0).missing(0, 0),
                    NETWORK),
            right(
                    "floor",
                    daily(30, 30).recorded(y -> Math.max(2, y)),
                    AR + "responses: {y1: {type: censored, lower: 2}}\n"));

    static final List<DiaryCase> FAULTY = List.of(
            new DiaryCase(
                    "measurement-error",
                    daily(100, 50).autoregression(0.7, 0).measurementError(0.8),
                    AR,
                    new Fault(
                            List.of(Aspect.OWN_LAG),
                            List.of("phi"),
                            "'y1 ~ normal(eta, sd_error)'",
                            descriptor -> WITH_ERROR)),
            new DiaryCase(
                    "second-lag",
                    daily(60, 50).secondLag(-0.12),
                    AR,
                    new Fault(
                            List.of(Aspect.OWN_LAG),
                            List.of("phi"),
                            "'phi_next * lag(y1,2)' to the mean of y1",
                            descriptor -> within(descriptor, "phi_next * lag(y1,2)", "phi_next"))),
            underBetween("trend", diary().shift((day, beep, own) -> 0.1 * day), Aspect.TREND, "b_time * t", "b_time"),
            underBetween(
                    "curve",
                    diary().shift((day, beep, own) -> 0.04 * (day - 4.5) * (day - 4.5)),
                    Aspect.CURVE,
                    "b_time * t + b_curve * t^2",
                    "b_time, b_curve"),
            underBetween(
                    "day-trend",
                    diary().shift((day, beep, own) -> 0.22 * beep),
                    Aspect.DAY_TREND,
                    "b_beep * mod(t - 1, 5)",
                    "b_beep"),
            underBetween(
                    "day-curve",
                    diary().shift((day, beep, own) -> 0.12 * (beep - 2) * (beep - 2)),
                    Aspect.DAY_CURVE,
                    "b_beep * mod(t - 1, 5) + b_beep2 * mod(t - 1, 5)^2",
                    "b_beep, b_beep2"),
            underBetween(
                    "morning",
                    diary().shift((day, beep, own) -> beep == 0 ? 0.6 : 0),
                    Aspect.RESTART_MEAN,
                    "b_first * (mod(t - 1, 5) == 0)",
                    "b_first"),
            new DiaryCase(
                    "zero-start",
                    daily(400, 8).autoregression(0.6, 0),
                    AR + "initial: zero\n",
                    new Fault(
                            List.of(Aspect.START_SPREAD),
                            List.of("phi", "sigma", "tau_mu"),
                            "Leave out 'initial'",
                            descriptor -> AR)),
            new DiaryCase(
                    "zero-mornings",
                    diary().autoregression(0.6, 0),
                    AR + "initial: zero\nrestart: initial\n",
                    new Fault(
                            List.of(Aspect.RESTART_SPREAD),
                            List.of("phi", "sigma", "tau_mu"),
                            "Leave out 'initial'",
                            descriptor -> AR)),
            new DiaryCase(
                    "elevated-start",
                    daily(200, 10).shift((day, beep, own) -> 0.5 * Math.pow(0.5, day)),
                    AR,
                    new Fault(
                            List.of(Aspect.START_MEAN),
                            List.of("mu", "phi", "sigma", "tau_mu"),
                            "'y1 ~ normal(mean_first, sd_first)' under 'initial'",
                            descriptor -> declare(descriptor, "mean_first, sd_first")
                                    + "initial:\n  - y1 ~ normal(mean_first, sd_first)\n")),
            new DiaryCase(
                    "no-night",
                    diary(),
                    AR + "data: {night: none}\n",
                    new Fault(
                            List.of(Aspect.NIGHT, Aspect.RESTART_SPREAD),
                            List.of("phi", "sigma", "tau_mu"),
                            "--night break",
                            descriptor -> AR)),
            uncentred("uncentred", daily(120, 40), 1, "b"),
            uncentred("uncentred-long", daily(30, 200), 1.5, "tau_mu"),
            new DiaryCase(
                    "day-cycle",
                    diary().shift((day, beep, own) -> 0.45 * Math.sin(2 * Math.PI * beep / 5)),
                    AR,
                    new Fault(
                            List.of(Aspect.DAY_TREND, Aspect.DAY_CURVE),
                            List.of("phi", "sigma"),
                            "'" + CYCLE + "'",
                            descriptor -> between(descriptor, CYCLE, "b_sin, b_cos"))),
            new DiaryCase(
                    "lagged-covariate",
                    daily(60, 50)
                            .covariate(CONTINUOUS, 0, 0.5)
                            .effects(0.3, 0.15)
                            .missing(0, 0),
                    KNOWN_X,
                    new Fault(
                            List.of(Aspect.COVARIATE),
                            List.of("b"),
                            "'b_new * lag(x)' to the mean of y1",
                            descriptor -> within(descriptor, "b_new * lag(x)", "b_new"))),
            new DiaryCase(
                    "daily-covariate",
                    diary().covariate(CONTINUOUS, 0, 0).dailyCovariate().effects(0.4, 0),
                    KNOWN_X,
                    new Fault(
                            List.of(Aspect.COVARIATE_AT_START),
                            List.of("b"),
                            "'y1 ~ normal(mean_first + b_first * x, sd_first)' under 'initial', and 'restart: initial'",
                            descriptor -> declare(descriptor, "mean_first, b_first, sd_first")
                                    + "initial:\n  - y1 ~ normal(mean_first + b_first * x, sd_first)\nrestart: initial\n")),
            new DiaryCase(
                    "cross-lag",
                    diary().network(2, 0.2, 0),
                    UNRELATED_PAIR,
                    new Fault(
                            List.of(Aspect.CROSS_LAG),
                            List.of("phi[2]", "sigma[2]"),
                            "'b_new * lag(y1)' to the mean of y2",
                            descriptor ->
                                    declare(descriptor, "b_new").replace("phi[2] *", "b_new * lag(y1) + phi[2] *"))),
            new DiaryCase(
                    "shared-innovations",
                    diary().network(2, 0, 0.15),
                    UNRELATED_PAIR,
                    new Fault(
                            List.of(Aspect.SAME_OCCASION),
                            List.of(),
                            "'{within: [y1, y2]}' under 'correlations'",
                            descriptor -> descriptor + "correlations:\n  - {within: [y1, y2]}\n")),
            new DiaryCase(
                    "own-trends",
                    diary().shift((day, beep, own) -> 0.12 * own * (day - 4.5)),
                    AR,
                    new Fault(
                            List.of(Aspect.PERSONAL_TREND),
                            List.of("phi"),
                            "'b_time: {participants: true}'",
                            descriptor -> between(descriptor, "b_time * t", "b_time")
                                    .replace("b_time: {}", "b_time: {participants: true}"))),
            personal("own-means", daily(40, 30), AR.replace("{participants: true}", "{}"), Aspect.PERSONAL_MEAN, "mu"),
            personal("own-lags", diary().autoregression(0.4, 0.22), AR, Aspect.PERSONAL_DYNAMICS, "phi"),
            new DiaryCase(
                    "own-slopes",
                    daily(60, 50)
                            .covariate(CONTINUOUS, 0, 0.3)
                            .effects(0.3, 0)
                            .differences(0, 0.2)
                            .missing(0, 0),
                    KNOWN_X,
                    new Fault(
                            List.of(Aspect.PERSONAL_SLOPE),
                            List.of(),
                            "'participants: true', and list it with the mean of y1 under 'correlations'",
                            descriptor -> descriptor.replace(" b: {}", " b: {participants: true}")
                                    + "correlations:\n  - {participants: [mu, b]}\n")),
            new DiaryCase(
                    "own-spreads",
                    diary().differences(0.3, 0),
                    AR,
                    new Fault(
                            List.of(Aspect.PERSONAL_SPREAD),
                            List.of(),
                            "'log_sd: {participants: true}'",
                            descriptor -> OWN_EVERYTHING)),
            new DiaryCase(
                    "fading-spread",
                    diary().fading(0.05),
                    AR,
                    new Fault(
                            List.of(Aspect.SPREAD_TREND),
                            List.of(),
                            "'exp(b_sd * t / 50)'",
                            descriptor ->
                                    declare(descriptor, "b_sd").replace("sigma)", "sigma * exp(b_sd * t / 50))"))),
            new DiaryCase(
                    "skew",
                    diary().noise(random -> -Math.log(random.nextDouble()) - 1),
                    AR,
                    new Fault(List.of(Aspect.SKEW), List.of(), "transform the item", UnaryOperator.identity())),
            new DiaryCase(
                    "tails",
                    diary().noise(random -> random.nextGaussian() * (random.nextDouble() < 0.1 ? 2.2 : 0.76)),
                    AR,
                    new Fault(List.of(Aspect.TAILS), List.of(), "Look for outliers", UnaryOperator.identity())));

    /** This error biases the autoregression by two posterior SDs, and yet leaves hardly a trace in the data. */
    static final DiaryCase SLIGHT_ERROR = new DiaryCase(
            "slight-error",
            daily(100, 50).autoregression(0.7, 0).measurementError(0.3),
            AR,
            named("measurement-error").fault());

    private DiaryCases() {}

    static DiaryCase named(String name) {
        return Stream.concat(RIGHT.stream(), FAULTY.stream())
                .filter(study -> study.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** The nights are long enough to count as breaks, and a fifth of the beeps are missed. */
    private static Diary diary() {
        return new Diary().missing(0.2, 0);
    }

    private static Diary daily(int people, int days) {
        return diary().size(people, days, 1);
    }

    private static DiaryCase right(String name, Diary diary, String descriptor) {
        return new DiaryCase(name, diary, descriptor, null);
    }

    private static DiaryCase underBetween(String name, Diary diary, Aspect aspect, String terms, String parameters) {
        String advice = "'" + terms + "' to the line of y1 under 'between'";
        return new DiaryCase(
                name,
                diary,
                AR,
                new Fault(
                        List.of(aspect),
                        List.of("phi", "sigma", "tau_mu"),
                        advice,
                        descriptor -> between(descriptor, terms, parameters)));
    }

    private static DiaryCase uncentred(String name, Diary diary, double traitSd, String biased) {
        return new DiaryCase(
                name,
                diary.covariate(CONTINUOUS, traitSd, 0.3).effects(0.4, 0).missing(0, 0),
                KNOWN_X,
                new Fault(
                        List.of(Aspect.COVARIATE_MEAN),
                        List.of(biased),
                        "'x: {level: within, known: false}'",
                        descriptor -> descriptor.replace("known: true", "known: false")));
    }

    private static DiaryCase personal(String name, Diary diary, String descriptor, Aspect aspect, String varying) {
        UnaryOperator<String> remedy =
                text -> text.replace(" " + varying + ": {}", " " + varying + ": {participants: true}");
        return new DiaryCase(
                name, diary, descriptor, new Fault(List.of(aspect), List.of("phi"), "'participants: true'", remedy));
    }

    private static String declare(String descriptor, String parameters) {
        return descriptor.replace("parameters:\n", "parameters:\n  " + parameters + ": {}\n");
    }

    private static String between(String descriptor, String terms, String parameters) {
        return declare(descriptor, parameters).replace("y1 = mu", "y1 = mu + " + terms);
    }

    private static String within(String descriptor, String terms, String parameters) {
        return declare(descriptor, parameters).replace("phi * lag(y1)", "phi * lag(y1) + " + terms);
    }
}
