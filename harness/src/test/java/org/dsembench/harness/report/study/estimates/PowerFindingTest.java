package org.dsembench.harness.report.study.estimates;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dsembench.harness.analysis.recovery.StudyEstimates;
import org.dsembench.harness.model.descriptor.Condition;
import org.dsembench.harness.report.page.MadeUpRuns;
import org.dsembench.harness.study.Cell;
import org.dsembench.harness.study.Estimate;
import org.dsembench.harness.study.RunRecord;
import org.dsembench.samplers.diagnostics.Summary;
import org.junit.jupiter.api.Test;

/** The Monte Carlo intervals are those of R's {@code prop.test(x, 100, correct = FALSE)}. */
class PowerFindingTest {
    private static final String DESCRIPTOR = """
            design: {N: 2, T: 2, effect: 0}
            parameters:
              b, weak: {}
              mu[1:2]: {participants: true}
            between: y[u] = mu[u] for u in 1:2
            within: y[u] ~ normal(b * lag(y[u]) + weak * t, 1) for u in 1:2
            correlations: {participants: mu, prior: "inverse_wishart(1, 3)"}
            derived: {variance: "tau_mu[1]^2", excess: "tau_mu[1] - 30", larger: b > weak, gap: b - weak}
            """;

    private final Map<Cell, List<RunRecord>> runs = new LinkedHashMap<>();

    /** Adds a cell of 100 runs, in {@code detected} of which the interval of b excludes zero. */
    private PowerFindingTest cell(int people, int occasions, double effect, int detected) {
        Condition condition = Condition.of(new TreeMap<>(Map.of("N", people, "T", occasions, "effect", effect)));
        Cell cell = MadeUpRuns.cell("test", condition, "gibbs", 1, 1, 100);
        runs.put(
                cell,
                IntStream.rangeClosed(1, 100)
                        .mapToObj(replicate -> MadeUpRuns.ok(
                                cell.run(replicate),
                                500,
                                1,
                                1,
                                1,
                                Stream.concat(
                                                Stream.of(
                                                        estimate("b", effect, replicate <= detected),
                                                        estimate("weak", 0.01, replicate <= 10)),
                                                Stream.of(
                                                                "tau_mu[1]",
                                                                "tau_mu[2]",
                                                                "variance",
                                                                "excess",
                                                                "larger",
                                                                "gap")
                                                        .map(name -> estimate(name, 1, true)))
                                        .toList()))
                        .toList());
        return this;
    }

    private static Estimate estimate(String name, double truth, boolean excludesZero) {
        return new Estimate(
                name, truth, new Summary(1, 1, 3, excludesZero ? 0.5 : -1, 0, 1, 0, 2, 0, 0, 1, 500, 500, false));
    }

    private StudyEstimates estimates(String... chosen) {
        return new StudyEstimates(MadeUpRuns.read(DESCRIPTOR, runs), List.of(chosen));
    }

    private String finding(String... chosen) {
        return String.join(" ", new PowerFinding(estimates(chosen)).sentences());
    }

    @Test
    void withoutANamedEffectNoDesignIsAdvised() {
        String finding = cell(20, 10, 0.3, 50).cell(40, 10, 0.3, 95).finding();
        assertTrue(finding.contains("--parameter NAME") && finding.contains("b, weak"), finding);
        assertFalse(finding.contains("N="), finding);
    }

    @Test
    void theAdviceSaysWhatItsMonteCarloErrorLeavesOpen() {
        cell(80, 20, 0.3, 100).cell(20, 10, 0.3, 50).cell(20, 20, 0.3, 76).cell(40, 20, 0.3, 82);
        assertEquals(
                "For b = 0.300, the smallest design with at least 80% power is N=40, T=20, with a power of 82% (95% Monte"
                        + " Carlo interval 73% to 88%). The smallest that is clearly above 80% is N=80, T=20. More"
                        + " replicates may show that a smaller design is enough: N=20, T=20.",
                finding("b"));
        assertTrue(finding("weak").startsWith("For weak = 0.0100, no design reached 80% power."));
    }

    @Test
    void eachSizeOfTheOneVariedEffectGetsItsOwnAdvice() {
        cell(20, 10, 0, 4).cell(20, 10, 0.1, 30).cell(20, 10, 0.3, 95);
        String finding =
                cell(40, 10, 0, 6).cell(40, 10, 0.1, 90).cell(40, 10, 0.3, 100).finding();
        assertTrue(finding.contains("(effect=0.1), the smallest design with at least 80% power is N=40"), finding);
        assertTrue(finding.contains("(effect=0.3), the smallest design with at least 80% power is N=20"), finding);
        assertTrue(finding.endsWith("its interval excludes 0 in 5% of 200 runs."), finding);
    }

    @Test
    void anEffectOfZeroHasAnErrorRateAndNoPower() {
        String finding = cell(20, 10, 0, 4).cell(40, 10, 0, 6).finding("b");
        assertTrue(finding.contains("type I errors") && !finding.contains("N="), finding);
    }

    @Test
    void onlyWhatCanLieOnBothSidesOfZeroHasAPower() {
        cell(20, 10, 0.3, 50);
        assertEquals(List.of("b", "weak", "excess", "gap"), estimates().testable());
        assertTrue(finding("tau_mu[2]").contains("no design is advised. Its 95% interval is 1.50 wide"));
    }
}
