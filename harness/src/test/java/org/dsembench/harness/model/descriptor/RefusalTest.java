package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.Map;
import org.dsembench.harness.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalTest {
    @ParameterizedTest(name = "{3}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            b * x             | eta * y1                  | 15 | product of two within-level variables
            b * x             | lag(eta) * lag(eta, 2)    | 15 | product of two within-level variables
            b * x             | tanh(lag(eta))            | 15 | argument of tanh() cannot depend
            b * x             | lag(eta)^2                | 15 | a power cannot depend
            b * x             | b / lag(eta)              | 15 | a divisor cannot depend
            b * x, 1          | b * x, exp(lag(eta))      | 15 | outside the DSEM
            b * x             | b * y2                    | 14 | eta -> y2 -> eta form a cycle
            lag(eta)          | eta + lag(eta)            | 15 | Is a lag() missing?
            ~ normal(eta, sigma) | = sigma * eta          | 14 | y2 follows exactly from other indicators
            tanh(phi)         | tanh(phii)                | 15 | Did you mean 'phi'?
            tanh(phi)         | tanh(b_time)              | 15 | declare it under 'parameters'
            tanh(phi)         | tahn(phi)                 | 15 | Did you mean 'tanh'?
            b * x             | lag(age)                  | 15 | a covariate that changes with time
            b * x             | lag(b)                    | 15 | a covariate that changes with time
            b * x             | sin(t + b)                | 15 | write a * sin(...) + b * cos(...)
            b * x             | sin(t + xx)               | 15 | not 'xx'
            b * age           | b * sin(t)                | 8  | sin(t) has the level 'timepoints'
            - y[u] = nu[u] for u in 1:K | - z ~ normal(z, 1) | 12 | form a cycle (z <- z)
            - y[u] = nu[u] for u in 1:K | - z ~ normal(x, 1) | 12 | x has the level 'within'
            - y[u] = nu[u] for u in 1:K | - z ~ normal(eta, 1) | 12 | an outcome cannot depend on a within-level variable
            redraw_until: abs(phi) < 2 | derived: {b: 2 * phi} | 20 | 'b' is already defined
            redraw_until: abs(phi) < 2 | derived: {c: "if(b > 0, 1, sgima)"} | 20 | Did you mean 'sigma'?
            redraw_until: abs(phi) < 2 | missingness: {length: "uniform(9, T)"} | 20 | lower cannot be above upper
            redraw_until: abs(phi) < 2 | noise: {eta: student_t(2)} | 20 | more than 2 degrees
            redraw_until: abs(phi) < 2 | noise: {etta: gamma(2)} | 20 | Did you mean 'eta'?
            redraw_until: abs(phi) < 2 | missingness: {dropout: lag(y3)} | 20 | not 'y3'
            redraw_until: abs(phi) < 2 | missingness: {responses: {eta: 0.1}} | 20 | an indicator or an outcome
            b * x             | lag(eta, -1)              | 15 | a lag must be a whole number from 0
            b * x             | b * T                     | 15 | cannot depend on N or T
            b * x             | b x                       | 15 | found 'x' after 'b'
            b * x             | b / 0                     | 15 | divides by zero
            b * x             | b * log(0)                | 15 | expected a finite number
            (eta, sigma)      | (eta, b * sigma)          | 14 | can be negative
            (eta, sigma)      | (eta, 1)                  | 10 | 'sigma' is declared, but no equation uses it
            (eta, sigma)      | (eta)                     | 14 | expected normal(mean, sd)
            y[1:K] ~          | y[1:K] =                  | 14 | expected 'variable ~ normal(mean, sd)'
            y[1:K] ~          | y[1: K] ~                 | 14 | a range has no blank
            y[1:K] ~          | y[1] ~                    | 12 | y2 has no equation under 'within'
            = nu[u] for       | = nu[u + 1] for           | 12 | The declared elements are 'nu[1] nu[2]'
            = nu[u] for       | = nu[u] + x for           | 12 | belongs in an equation under 'within'
            = nu[u] for       | = nu[u] + eta for         | 12 | cannot depend on a within-level variable
            for u in          | for K in                  | 12 | already a design factor
            b * age           | b * x                     | 8  | x has the level 'within'
            b * age           | b * phi                   | 8  | form a cycle (phi <- phi)
            - eta ~ normal(0, 1) | - y1 ~ normal(0, 1)    | 17 | needs no equation under 'initial'
            normal(0, 5)      | nromal(0, 5)              | 7  | Did you mean 'normal'?
            normal(0, 5)      | normal(0, -5)             | 7  | sd must be a positive number
            "normal(0, 5)"    | normal(0, 5               | 7  | a '(' is not closed
            half_cauchy       | cauchy                    | 7  | must exclude negative values
            truth: 0.8        | truth: -0.8               | 10 | impossible under its prior
            truth: 0.8        | truth: 0,8                | 10 | a decimal point and no comma
            truth: 0.8        | truth:0.8                 | 10 | A colon needs a blank after it
            truth: 0.8        | truth: 0.8, fixed: 1      | 10 | cannot go with 'fixed'
            truth: 2          | truth: [1, 2, 3]          | 7  | a list of 2 values
            , truth: 0.8      | ``                        | 10 | sigma needs a 'truth'
            , simulate: "normal(0, 1)" | ``               | 4  | age needs a formula under 'simulate'
            "normal(0, 1)"}   | "normal(t, 1)"}           | 4  | t varies at another level
            level: within     | level: whithin            | 5  | Did you mean 'within'?
            sigma: {          | phi: {                    | 10 | already given on line 8
            sigma: {          | age: {                    | 4  | already defined on line 10
            parameters:       | paramters:                | 6  | Did you mean 'parameters'?
            nu[1], phi        | nu[1], b                  | 19 | b does not vary between participants
            nu[1], phi        | phi                       | 19 | at least two names
            lkj(2)            | normal(0, 1)              | 19 | lkj(shape)
            lkj(2)            | inverse_wishart(0, -3)    | 19 | must be one parameter
            nu[1], phi", prior: "lkj(2) | nu", prior: "inverse_wishart(0, -3) | 19 | must have no 'prior'
            half_normal(0, 1) | inverse_gamma(1, -1)      | 10 | scale cannot be negative
            half_normal(0, 1) | on_variance(gamma(1, 1))  | 10 | takes flat or inverse_gamma
            half_normal(0, 1) | inverse_gamma             | 10 | expected inverse_gamma(shape, scale)
            - eta ~ normal(0, 1) | - stationery           | 17 | Did you mean 'stationary'?
            truth: 0.3        | truth: 1.3                | 19 | do not form a positive definite matrix
            participants: "nu[1], phi", prior: "lkj(2)", truth: 0.3 | within: [y1, y2], value: b | 19 | not always between -1 and 1
            abs(phi) < 2      | abs(phi)                  | 20 | expected a comparison
            abs(phi) < 2      | spectral_radus < 1        | 20 | Did you mean 'spectral_radius'?
            sds: 0.1          | sds: 0                    | 21 | cannot start at 0
            sds: 0.1          | sgima: 1                  | 21 | Did you mean 'sigma'?
            sds: 0.1          | z_nu: data_z(eta)         | 21 | takes one of the indicators y1, y2
            draws: 1000       | draws: 1,000              | 23 | a decimal point and no other marks
            draws: 1000       | draws: many               | 23 | expected a number or a formula of K, N, T
            N: 3              | N: 2.5                    | 2  | N must be a whole number
            N: 3              | N: []                     | 2  | at least one value
            N: 3,             | ``                        | 2  | N has no value
            K: 2              | K: 2, missing: 25         | 2  | a share from 0 to below 1
            K: 2              | K: 2, sampler: 1          | 2  | cannot name a design factor
            K: 2              | K: 1.5                    | 7  | whole number
            A small model     | AR(1): a study            | 1  | quote text that holds
            A small model     | *other                    | 1  | the alias *other
            """)
    void faultIsNamedWithItsLine(String piece, String replacement, int line, String reason) {
        String source = Descriptors.changed(piece, replacement);
        String message = assertThrows(
                        InputException.class, () -> Descriptors.scenario(source).requireSimulable())
                .getMessage();
        assertTrue(message.startsWith("test.yaml, line " + line + ": ") && message.contains(reason), message);
    }

    @ParameterizedTest
    @CsvSource({"k, 2, Did you mean 'K'?", "N, 0, N must be a whole number", "missing, 1, a share", "T, 1e7, N x T is"})
    void badValueOnTheCommandLineIsRefused(String factor, double value, String reason) {
        Experiment experiment = Experiment.load("var1");
        Map<String, Double> fixed = new HashMap<>(Map.of("N", 1000.0));
        fixed.put(factor, value);
        String message = assertThrows(InputException.class, () -> experiment.conditions(fixed))
                .getMessage();
        assertTrue(message.contains(reason), message);
    }

    @Test
    void misspeltExperimentGetsTheNearestName() {
        String message = assertThrows(InputException.class, () -> Experiment.load("factor_ar1"))
                .getMessage();
        assertTrue(message.endsWith("Did you mean 'factor-ar1'?"), message);
    }
}
