package org.dsembench.harness.robustness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.harness.model.descriptor.Experiment;
import org.dsembench.harness.model.descriptor.Scenario;
import org.dsembench.harness.model.generate.Generator;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.start.MomentStart;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MomentStartTest {
    private static double[] start(Problem problem, Point given) {
        Chain chain = new Chain(problem.model(), 0, 1, 0, 0, () -> false);
        return new MomentStart(problem.model(), problem.data(), given, 0.1, chain)
                .point()
                .parameters();
    }

    private static Point nothing(Problem problem) {
        return Point.filled(
                problem.model(), problem.data().participants(), problem.data().occasions(), Double.NaN);
    }

    private static Map<String, Double> start(OrdinaryProblem ordinary) {
        Problem problem = ordinary.problem();
        double[] values = start(problem, nothing(problem));
        return IntStream.range(0, values.length)
                .boxed()
                .collect(Collectors.toMap(
                        k -> problem.model().parameters().get(k).name(), k -> values[k]));
    }

    @Test
    void aChangeOfUnitsChangesTheStartAsItDoesTheTruth() {
        for (int seed = 0; seed < OrdinaryProblem.Family.values().length; seed++) {
            OrdinaryProblem plain = new OrdinaryProblem(seed, 1);
            OrdinaryProblem scaled = new OrdinaryProblem(seed, 100);
            Map<String, Double> before = start(plain);
            Map<String, Double> after = start(scaled);
            plain.scenario.truths().forEach((name, truth) -> {
                if (truth != 0 && before.containsKey(name)) {
                    double expected = name.startsWith("log_")
                            ? before.get(name) + Math.log(100)
                            : before.get(name) * scaled.scenario.truths().get(name) / truth;
                    assertEquals(expected, after.get(name), 0.01 * Math.abs(expected), plain + ": " + name);
                }
            });
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 20, 32, 44, 56, 68})
    void loadingsWithinAndBetweenPeopleStartWithTheirTrueSigns(int seed) {
        OrdinaryProblem ordinary = new OrdinaryProblem(seed, 1);
        Map<String, Double> start = start(ordinary);
        for (String name : List.of("g1", "g2", "g3", "lambda2", "lambda3")) {
            assertEquals(Math.signum(ordinary.scenario.truths().get(name)), Math.signum(start.get(name)), name);
        }
    }

    @Test
    void aGivenValueIsKept() {
        Problem problem = new OrdinaryProblem(0, 1).problem();
        Point given = nothing(problem);
        given.parameters()[1] = -0.77;
        double[] start = start(problem, given);
        assertEquals(-0.77, start[1]);
        assertTrue(Arrays.stream(start).allMatch(Double::isFinite));
    }

    @Test
    void aLargeCovariateOfALogSdUnderAFlatPriorGetsItsOwnUnit() {
        Experiment experiment = Experiment.parse("income", "income.yaml", """
design: {N: 20, T: 20}
covariates: {income: {level: participants, simulate: "normal(50000, 10000)"}}
parameters:
  a, b: {prior: flat, truth: [2, 0]}
within: ["y1 ~ normal(0, exp(a + b * income))"]
""");
        Scenario scenario = experiment.scenario(experiment.conditions(Map.of()).get(0));
        Problem problem =
                Problem.of(scenario.model(), Generator.simulate(scenario, RandomSource.XO_SHI_RO_256_PP.create(1L)));
        MomentStart start = new MomentStart(
                problem.model(),
                problem.data(),
                nothing(problem),
                0.1,
                new Chain(problem.model(), 0, 1, 0, 0, () -> false));
        assertEquals(2, start.point().parameters()[0], 0.3);
        assertEquals(1 / 50_000.0, start.scales().parameters().get(1), 0.2 / 50_000);
    }
}
