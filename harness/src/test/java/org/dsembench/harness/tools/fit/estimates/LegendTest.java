package org.dsembench.harness.tools.fit.estimates;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.samplers.model.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LegendTest {
    private static final Map<String, String> COLUMNS = Map.of("y1", "joy", "y2", "sad", "y3", "calm", "x", "stress");

    private static Legend legend(Scenario scenario) {
        return new LegendWriter(scenario, name -> COLUMNS.getOrDefault(name, name)).legend();
    }

    private static Legend legend(String yaml) {
        return legend(Experiment.parse("m", "m.yaml", yaml).candidates(Map.of()).get(0));
    }

    /** Each expected line is a row's name, a bar and its meaning. */
    private static void assertMeanings(Legend legend, String expected) {
        assertAll(expected.lines()
                .map(line -> line.split(" +\\| "))
                .map(row -> () -> assertEquals(row[1], legend.meaning(row[0]), row[0])));
    }

    /** The parameter's name is misleading on purpose. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            log_sd                | innovation SD of joy
            exp(log_sd)           | log innovation SD of joy
            exp(log_sd / 2)       | log innovation variance of joy
            exp(0.5 * log_sd)     | log innovation variance of joy
            sqrt(exp(log_sd))     | log innovation variance of joy
            sqrt(log_sd)          | innovation variance of joy
            1 / sqrt(log_sd)      | innovation precision of joy
            exp(-log_sd)          | negative of the log innovation SD of joy
            exp(log_sd / 3)       | part of the log innovation SD of joy
            0.1 + log_sd          | part of the innovation SD of joy
            log_sd * exp(0.3 * t) | innovation SD of joy at t = 0
            """)
    void theScaleOfAnSdFollowsFromItsFormula(String sd, String meaning) {
        Legend legend = legend("""
                parameters: {log_sd: {prior: "half_normal(0, 1)"}}
                within: ["y1 ~ normal(0.5 * lag(y1), %s)"]
                """.formatted(sd));

        assertEquals(meaning, legend.meaning("log_sd"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            m           | 0.5 * lag(y1)           | mean of joy
            m + 0.1 * t | 0.5 * lag(y1)           | intercept of joy
            m           | 0.5 * lag(y1) + 0.1 * t | intercept of joy
            m           | 0.5 * lag(y2)           | intercept of joy
            m           | lag(y1)                 | intercept of joy
            0           | m                       | mean of joy
            0           | m + 0.5 * lag(y1)       | intercept of joy
            0           | m + 0.5 * y2            | intercept of joy
            0           | m + 0.5 * (lag(y1) - m) + 0.2 * (lag(y2) - 1) | part of the intercept of joy
            """)
    void aConstantIsAMeanOnlyIfNothingElseAddsToTheLevel(String between, String within, String meaning) {
        Legend legend = legend("""
                parameters: {m: {prior: "normal(0, 1)"}}
                between: ["y1 = %s"]
                within: ["y1 ~ normal(%s, 1)", "y2 ~ normal(3, 1)"]
                """.formatted(between, within));

        assertEquals(meaning, legend.meaning("m"));
    }

    @Test
    void equationsThatAreCentredByHandHaveMeans() {
        assertMeanings(legend("""
                parameters: {"mu[1:2]": {participants: true}, "a, b, c": {}}
                within:
                  - y1 ~ normal(mu[1] + a * (lag(y1) - mu[1]) + b * (lag(y2) - mu[2]), 1)
                  - y2 ~ normal(mu[2] + c * (lag(y2) - mu[2]), 1)
                """), """
                mu[1] | mean of joy (fixed effect)
                a     | autoregressive effect of joy
                b     | cross-lagged effect of sad on joy
                """);
    }

    @Test
    void theNaturalScaleIsShownAtTheCentreOfACentredCovariate() {
        Legend legend = legend("""
                covariates: {age: {level: participants}, x: {level: within, known: true}}
                parameters:
                  phi: {participants: {predictors: g * (age - 40) / 10}}
                  lv:  {participants: true}
                  g, s: {}
                within:
                  - y1 ~ normal(tanh(phi) * lag(y1), exp(lv + s * (x - 5)))
                """);

        assertMeanings(legend, """
                tanh(phi)        | autoregressive effect of joy for the typical person at age = 40
                exp(lv)          | innovation SD of joy for the typical person at stress = 5
                exp(lv + s * -5) | innovation SD of joy for the typical person at stress = 0
                """);
        assertEquals("person's innovation SD of joy at stress = 5", legend.meaning(Level.PERSON, "exp(lv)"));
        assertEquals(
                Map.of(
                        "phi",
                        "tanh(phi)",
                        "tanh(phi + g * -40 / 10)",
                        "tanh(phi)",
                        "lv",
                        "exp(lv)",
                        "exp(lv + s * -5)",
                        "exp(lv)"),
                legend.transformed());
    }

    @Test
    void moderatorsAndOutcomesBetweenPeople() {
        Legend legend = legend("""
                covariates: {treated: {level: participants}, age: {level: participants}, x: {level: within, known: true}}
                parameters:
                  mu:  {participants: {predictors: a1 * treated + a2 * (age - 40) + a3 * treated * (age - 40)}}
                  phi: {participants: {predictors: g * treated}}
                  lv:  {participants: true}
                  a1, a2, a3, g, m, s, c0, c1, sw: {}
                between:
                  - y1 = mu
                  - wellbeing ~ normal(c0 + c1 * (mu - mean(mu)), sw)
                within:
                  - y1 ~ normal(tanh(phi + m * x) * lag(y1), exp((lv + s * x) / 2))
                correlations: [{participants: [mu, lv]}]
                derived: {v: tau_mu^2, positive: g > 0}
                """);

        assertMeanings(legend, """
                mu          | intercept of joy (fixed effect)
                a1          | effect of treated on the mean of joy at age = 40
                a2          | effect of age on the mean of joy at treated = 0
                a3          | interaction effect of treated * age on the mean of joy
                m           | moderation of the autoregressive effect of joy (atanh scale) by stress
                g           | moderation of the autoregressive effect of joy (atanh scale) by treated at stress = 0
                tanh(phi)   | autoregressive effect of joy for the typical person at treated = 0 and stress = 0
                lv          | log innovation variance of joy at stress = 0 (fixed effect)
                exp(lv / 2) | innovation SD of joy for the typical person at stress = 0
                s           | effect of stress on the log innovation variance of joy
                c0          | intercept of wellbeing
                c1          | effect of the mean of joy on wellbeing
                sw          | residual SD of wellbeing
                tau_mu      | random-effect residual SD between people: mean of joy
                v           | random-effect residual variance between people: mean of joy
                positive    | derived as g > 0
                """);
        assertEquals("person's innovation SD of joy at stress = 0", legend.meaning(Level.PERSON, "exp(lv / 2)"));
        assertEquals(Map.of("phi", "tanh(phi)", "lv", "exp(lv / 2)"), legend.transformed());
    }

    @Test
    void trendsCyclesAndMovingAveragesAtBothLevels() {
        Legend legend = legend("""
                parameters:
                  mu[1:2]: {participants: true, timepoints: true}
                  slope, q, a, theta, p1, p2, psi, c, sigma: {}
                between:
                  - y1 = mu[1] + slope * t + q * t^2 + a * sin(2 * pi * t / 7)
                  - y2 = mu[2]
                within:
                  - y1 = p1 * lag(y1) + p2 * lag(y1, 2) + e + theta * lag(e)
                  - e ~ normal(0, psi)
                  - y2 ~ normal(c * y1, sigma)
                correlations: [{timepoints: mu}]
                """);

        assertMeanings(legend, """
                slope            | linear trend per occasion in the mean of joy at t = 0
                q                | quadratic trend in the mean of joy, coefficient of t^2
                a                | cycle in the mean of joy, coefficient of sin(2 * pi * t / 7)
                p1               | lag-1 autoregressive effect of joy
                p2               | lag-2 autoregressive effect of joy
                theta            | moving-average effect of joy
                psi              | innovation SD of joy
                c                | contemporaneous effect of joy on sad
                sigma            | residual SD of sad
                tau_mu[2]        | random-effect SD between people: mean of sad
                tau_time_mu[2]   | random-effect SD between timepoints: mean of sad
                cor_time_mu1_mu2 | random-effect correlation between timepoints: intercept of joy with mean of sad
                y1~lag(y1,2)     | standardised lag-2 autoregressive effect of joy
                r2(y2)           | within-person R-squared of sad
                """);
        assertEquals("timepoint's deviation in the mean of sad", legend.meaning(Level.TIME, "mu[2]"));
        assertEquals(Section.TIME_SDS, legend.section("tau_time_mu[2]"));
    }

    @Test
    void factorsAtBothLevelsWithAnOrdinalItem() {
        assertMeanings(legend("""
                parameters:
                  trait, own: {fixed: 0, participants: true}
                  nu: {participants: true}
                  lb, lw, late, phi, psi, sigma: {}
                between: ["y1 = trait + own", "y2 = nu + lb * trait"]
                within:
                  - y1 ~ normal(eta, 1)
                  - y2 ~ normal(lw * eta + late * lag(eta), sigma)
                  - eta ~ normal(phi * lag(eta), psi)
                responses: {y1: {type: ordinal, categories: [0, 5, 10], thresholds: {}}}
                """), """
                lw              | loading of sad on factor eta
                late            | lag-1 loading of sad on factor eta
                lb              | between-person loading of sad on latent variable trait
                sigma           | measurement-error SD of sad
                psi             | innovation SD of factor eta
                nu              | intercept of sad (fixed effect)
                tau_trait       | random-effect SD between people: latent variable trait
                tau_own         | random-effect SD between people: part of the mean of joy's latent response
                threshold_y1[2] | threshold of joy between the answers 5 and 10
                """);
    }

    @Test
    void modelledCovariatesAndOutcomesAsPredictors() {
        Legend legend = legend("""
                covariates: {x: {level: within}}
                parameters:
                  mu: {participants: {predictors: between_x * latent_mean_x + on_age * age}}
                  phi, b, c, between_x, on_age, sigma, m, s: {}
                between: ["y1 = mu", "age ~ normal(m, s)"]
                within: ["y1 ~ normal(phi * lag(y1) + b * x + c * lag(x), sigma)"]
                """);

        assertMeanings(legend, """
                b           | contemporaneous effect of stress on joy
                c           | cross-lagged effect of stress on joy
                between_x   | effect of the mean of stress on the mean of joy
                on_age      | effect of age on the mean of joy
                m           | mean of age
                s           | SD of age
                x_on_lag_y1 | cross-lagged effect of joy on stress
                sd_x        | innovation SD of stress
                """);
        assertEquals(Section.COVARIATES, legend.section("sd_x"));
    }

    @Test
    void inverseWishartPriorsLeaveSdsAndCorrelationsAsTheyAreReported() {
        Legend legend = legend("""
                parameters:
                  mu[1:2]: {participants: true}
                  sigma[1:2], phi, cor_mu2_mu1: {}
                between: ["y[u] = mu[u] for u in 1:2"]
                within:
                  - y1 ~ normal(phi * lag(y1), sigma[1])
                  - y2 ~ normal(cor_mu2_mu1 * lag(y1), sigma[2])
                correlations:
                  - {participants: mu, prior: "inverse_wishart(1, 3)"}
                  - {within: [y2, y1], prior: "inverse_wishart(1, 3)"}
                """);

        assertMeanings(legend, """
                sigma[2]    | innovation SD of sad
                tau_mu[2]   | random-effect SD between people: mean of sad
                cor_mu1_mu2 | random-effect correlation between people: mean of joy with mean of sad
                cor_y2_y1   | innovation correlation of sad and joy
                cor_mu2_mu1 | cross-lagged effect of joy on sad
                """);
        assertEquals(
                List.of(new Legend.Entry("mu[2]", "mu[1]", "cor_mu1_mu2"), new Legend.Entry("sad", "joy", "cor_y2_y1")),
                legend.matrices().stream()
                        .flatMap(matrix -> matrix.entries().stream())
                        .toList());
    }

    @Test
    void branchesSharedParametersAndFormulasOfNoKnownForm() {
        assertMeanings(legend("""
                covariates: {x: {level: within, known: true}}
                parameters:
                  mu[1:3]: {participants: {shared: true}}
                  high, low, u, v, twice: {prior: "normal(0, 1)"}
                  sigma, first: {}
                between: ["y[k] = mu[k] for k in 1:3"]
                within:
                  - y1 ~ normal(if(x > 0, high, low) * lag(y1), sigma)
                  - y2 ~ normal(u * v * lag(y1) + twice * lag(y2), sigma)
                  - y3 ~ normal(twice * lag(y1), 1)
                initial: ["y1 ~ normal(0, first)", "y2 ~ normal(0, sigma)"]
                """), """
                high   | autoregressive effect of joy where stress > 0
                low    | autoregressive effect of joy where not (stress > 0)
                u      | part of the cross-lagged effect of joy on sad: u
                v      | part of the cross-lagged effect of joy on sad: v
                twice  | autoregressive effect of sad and the cross-lagged effect of joy on calm
                sigma  | innovation SD of joy and sad
                first  | within-person SD of joy at the start of a series
                tau_mu | random-effect SD between people: mean of joy, sad and calm
                """);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ar1",
                "arp",
                "factor-ar1",
                "var1",
                "cross-classified",
                "affect",
                "ordinal",
                "diary-ar",
                "diary-ar-error",
                "diary-var",
                "diary-factor"
            })
    void everyRowOfABundledModelHasAMeaningOfItsOwnWithoutItsName(String name) {
        Scenario scenario = Experiment.load(name).candidates(Map.of()).get(0);
        Legend legend = legend(scenario);

        List<String> meanings = Stream.concat(
                        Stream.concat(scenario.model().reported().stream(), scenario.naturalScale().stream())
                                .map(row -> legend.meaning(row.name())),
                        scenario.perPerson().stream().map(row -> legend.meaning(Level.PERSON, row.name())))
                .toList();

        assertEquals(meanings, meanings.stream().distinct().toList());
        meanings.forEach(text -> assertFalse(text.matches("|.*(part of|parameter).*|.*: \\S+"), text));
    }
}
