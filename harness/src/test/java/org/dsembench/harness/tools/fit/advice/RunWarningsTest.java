package org.dsembench.harness.tools.fit.advice;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.dsembench.harness.io.machine.ThisMachine;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.study.Health;
import org.dsembench.harness.study.RecordParts;
import org.dsembench.harness.study.RunKey;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.harness.study.Status;
import org.dsembench.samplers.diagnostics.Summary;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunWarningsTest {
    @ParameterizedTest
    @CsvSource({
        "1.009, 400, 400, 0, ''",
        "1.01, 400, 400, 0, R-hat is 1.01 or more for phi (1.010).",
        "1, 399, 400, 0, 'Bulk-ESS is low, under 400, for phi (399).'",
        "1, 400, 12, 0, 'Tail-ESS is low, under 400, for phi (12).'",
        "1, 400, 400, 3, '3 of 4,000 draws ended in a divergence'",
        "NaN, NaN, NaN, 0, R-hat and ESS are undefined"
    })
    void eachFaultHasItsOwnWarning(double rhat, double bulk, double tail, int divergences, String expected) {
        RunRecord run = run(RecordParts.health(bulk, tail, rhat, divergences, 0, 0));
        List<String> warnings = texts(
                run,
                Map.of(
                        "nu", RecordParts.summary(0, 1, -1, 1, 0, 0, 1, 4000, 4000),
                        "phi", RecordParts.summary(0, 1, -1, 1, 0, 0, rhat, bulk, tail)));
        assertEquals(expected.isEmpty() ? 0 : 1, warnings.size(), warnings.toString());
        warnings.forEach(warning -> assertTrue(warning.startsWith(expected), warning));
    }

    @ParameterizedTest
    @CsvSource({"0.3, 0.7, ''", "0.29, NaN, E-BFMI is 0.29", "NaN, 0.71, The Pareto k is 0.71"})
    void aLowEbfmiOrAHighParetoKIsNamed(double ebfmi, double paretoK, String expected) {
        String warnings = String.join(
                "", texts(run(new Health(400, 400, 1, 0, 0, 0, Health.Kind.MARKOV, ebfmi, paretoK)), Map.of()));
        assertTrue(expected.isEmpty() ? warnings.isEmpty() : warnings.startsWith(expected), warnings);
    }

    private static RunRecord run(Health health) {
        return RecordParts.run(
                new RunKey("e", new Condition(Map.of()), 1, "s"),
                Status.OK,
                "",
                4,
                1000,
                RecordParts.cost(1, 1, 1, 1),
                health,
                ThisMachine.describe(),
                "",
                List.of());
    }

    private static List<String> texts(RunRecord run, Map<String, Summary> summaries) {
        return new RunWarnings(run, summaries, false)
                .warnings().stream().map(Warning::text).toList();
    }

    @ParameterizedTest
    @CsvSource({
        "1.011, 1400, 0, NOTE, no reason for doubt",
        "1.02, 200, 0, DOUBT, --until-ess 400",
        "1.55, 7, 0, GRAVE, do not rely on the estimates",
        "1, 1400, 3, NOTE, seldom matter",
        "1, 1400, 40, DOUBT, may have been missed"
    })
    void aWarningIsAsStrongAsItsFigure(
            double rhat, double ess, int divergences, Warning.Severity severity, String words) {
        Map<String, Summary> summaries = Map.of("phi", RecordParts.summary(0, 1, -1, 1, 0, 0, rhat, ess, ess));
        List<Warning> warnings = new RunWarnings(
                        run(RecordParts.health(ess, ess, rhat, divergences, 0, 0)), summaries, false)
                .warnings();

        assertEquals(
                List.of(severity),
                warnings.stream().map(Warning::severity).distinct().toList());
        assertTrue(warnings.get(warnings.size() - 1).text().contains(words), warnings.toString());
        assertEquals(
                severity == Warning.Severity.NOTE, Warning.verdict(warnings).isEmpty());
    }
}
