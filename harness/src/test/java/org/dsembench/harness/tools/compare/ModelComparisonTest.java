package org.dsembench.harness.tools.compare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dsembench.harness.io.table.TableCell;
import org.dsembench.harness.study.Health;
import org.dsembench.samplers.predictive.LeaveOneOut;
import org.junit.jupiter.api.Test;

class ModelComparisonTest {
    private static final int PEOPLE = 50;
    private static final Health CONVERGED = health(1.001, Health.Kind.MARKOV);
    private static final FitPrediction BEST = fit("best", person -> -10 - person);

    private static Health health(double rhat, Health.Kind kind) {
        return new Health(1000, 1000, rhat, 0, 0, 0, kind, 1, Double.NaN);
    }

    private static FitPrediction fit(String name, IntToDoubleFunction logDensity) {
        return fit(name, logDensity, 0, CONVERGED, 0.004);
    }

    /** The first {@code highKs} people have a high Pareto k. */
    private static FitPrediction fit(
            String name, IntToDoubleFunction logDensity, int highKs, Health health, double variance) {
        return new FitPrediction(
                name,
                "sampler",
                health,
                IntStream.range(0, PEOPLE).mapToObj(person -> "P" + person).toList(),
                new LeaveOneOut(
                        IntStream.range(0, PEOPLE).mapToDouble(logDensity).toArray(),
                        IntStream.range(0, PEOPLE)
                                .mapToDouble(person -> person < highKs ? 0.9 : 0.2)
                                .toArray(),
                        0.1),
                variance);
    }

    /** Worse than the best by {@code loss} for each person, give or take one. */
    private static IntToDoubleFunction worseBy(double loss) {
        return person -> -10 - person - loss + (person % 2 == 0 ? 1 : -1);
    }

    private static ModelComparison against(FitPrediction other) {
        return new ModelComparison(List.of(other, BEST), List.of());
    }

    @Test
    void aDifferencesErrorComesFromThePairedDifferences() {
        List<TableCell> row = against(fit("other", worseBy(0.5))).table().rows().get(1);
        assertEquals(-25, Double.parseDouble(row.get(3).exact()), 1e-9);
        assertEquals(50 / 7.0, Double.parseDouble(row.get(4).exact()), 1e-9);
    }

    @Test
    void aFitIsWorseOnlyBeyondTwoErrorsAndFourPoints() {
        List<FitPrediction> fits = List.of(
                fit("clear", worseBy(0.3)),
                fit("noisy", worseBy(0.27)),
                fit("slight", person -> -10.07 - person),
                BEST);
        assertEquals(
                "best predicts a new person better than clear. These data do not show whether best or slight or noisy"
                        + " predicts a new person better.",
                new ModelComparison(fits, List.of()).conclusion());
    }

    @Test
    void aLeadThatRestsOnPeopleWithAHighParetoKIsNotClear() {
        IntToDoubleFunction worseForFive = person -> -10 - person - (person < 5 ? 3 : 0);
        assertTrue(against(fit("other", worseForFive)).conclusion().contains("better than other"));
        ModelComparison comparison = against(fit("other", worseForFive, 5, CONVERGED, 0));
        assertTrue(comparison.conclusion().startsWith("These data do not show"));
        assertTrue(comparison.warnings().get(0).contains("5 people: 'P0', 'P1'"));
    }

    @Test
    void anUnreliableFitAllowsNoConclusion() {
        assertNoConclusion("not converged", fit("other", worseBy(9), 0, health(1.2, Health.Kind.MARKOV), 0));
        assertNoConclusion("approximate", fit("other", worseBy(9), 0, health(1, Health.Kind.APPROXIMATE), 0));
        assertNoConclusion("too many effects", fit("other", worseBy(9), 0, CONVERGED, 0.3));
        assertNoConclusion("Pareto k", fit("other", worseBy(9), 6, CONVERGED, 0));
    }

    private static void assertNoConclusion(String cause, FitPrediction other) {
        String conclusion = against(other).conclusion();
        assertTrue(conclusion.startsWith("Nothing can be concluded. other") && conclusion.contains(cause), conclusion);
    }
}
