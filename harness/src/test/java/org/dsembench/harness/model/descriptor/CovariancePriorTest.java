package org.dsembench.harness.model.descriptor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.dsembench.samplers.model.Dataset;
import org.dsembench.samplers.model.Evaluator;
import org.dsembench.samplers.model.Level;
import org.dsembench.samplers.model.Model;
import org.dsembench.samplers.model.Point;
import org.dsembench.samplers.model.Variable;
import org.dsembench.samplers.statespace.Residuals;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CovariancePriorTest {
    private static final String BETWEEN = """
    design: {N: 2, T: 2}
    parameters:
      mu[1:3]: {fixed: 0, participants: {truth: [0.5, 1, 2]}}
    correlations:
      - {participants: "mu[2], mu[3], mu[1]", prior: "inverse_wishart(%s, %s)", truth: [0.1, 0.2, -0.3]}
    between: ["y[u] = mu[u] for u in 1:3"]
    within: ["y[1:3] ~ normal(0, 1)"]
    """;
    private static final String WITHIN = """
    design: {N: 2, T: 2}
    parameters:
      sigma[1:3]: {truth: [0.5, 1, 2]}
    correlations:
      - {within: "y2, y3, y1", prior: "inverse_wishart(%s, %s)", truth: [0.1, 0.2, -0.3]}
    within: ["y[u] ~ normal(0, sigma[u]) for u in 1:3"]
    """;

    /** The density of the parameters is that of the matrix times the Jacobian, which is taken by differences. */
    @ParameterizedTest
    @CsvSource({"true, 0, -4", "true, 0, 1.5", "true, 2, 5", "false, 0, -4", "false, 0.5, 4"})
    void theCovarianceMatrixHasTheInverseWishartDensity(boolean between, double scale, double degrees) {
        Model model = Descriptors.scenario((between ? BETWEEN : WITHIN).formatted(scale, degrees))
                .model();
        UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
        DoubleSummaryStatistics constants = new DoubleSummaryStatistics();
        for (int trial = 0; trial < 5; trial++) {
            double[] x = random.doubles(6, 0.2, 0.8).toArray();
            DMatrixRMaj sigma = covariance(model, x);
            DMatrixRMaj inverse = new DMatrixRMaj(3, 3);
            CommonOps_DDRM.invert(sigma, inverse);
            double wishart = -(degrees + 4) / 2 * Math.log(CommonOps_DDRM.det(sigma))
                    - scale / 2 * CommonOps_DDRM.trace(inverse);
            double prior = IntStream.range(0, 6)
                    .mapToDouble(k -> model.parameters().get(k).prior().logDensity(x[k]))
                    .sum();
            constants.accept(prior - wishart - logJacobian(model, x));
        }
        assertEquals(constants.getMin(), constants.getMax(), 1e-6);
    }

    @ParameterizedTest
    @CsvSource({"true, 0", "true, 2", "false, 2"})
    void sdsAndCorrelationsAreReportedWithTheirTrueValues(boolean between, double scale) {
        Scenario scenario = Descriptors.scenario((between ? BETWEEN : WITHIN).formatted(scale, 5));
        assertEquals(
                between ? "tau_mu[2]" : "sigma[2]",
                scenario.model().reported().get(1).name());
        assertArrayEquals(
                new double[] {0.5, 1, 2, 0.1, 0.2, -0.3},
                scenario.truths().values().stream().mapToDouble(x -> x).toArray(),
                1e-12);
        double[] matrix = {0.25, 0.1, -0.3, 0.1, 1, 0.2, -0.3, 0.2, 4};
        assertArrayEquals(
                matrix, covariance(scenario.model(), scenario.simulation().truth()).data, 1e-12);
        assertEquals(List.of(), scenario.naturalScale());
    }

    @Test
    void aFamilysNameStandsForItsElements() {
        for (String source : List.of(BETWEEN, WITHIN)) {
            String listed = source.formatted(0, -4)
                    .replace("mu[2], mu[3], mu[1]", "mu[1:3]")
                    .replace("y2, y3, y1", "y[1:3]");
            String named = listed.replace("\"mu[1:3]\"", "mu").replace("\"y[1:3]\"", "y");
            assertEquals(
                    Descriptors.scenario(listed).canonical(),
                    Descriptors.scenario(named).canonical());
        }
    }

    /** The matrix as the equations use it. */
    private static DMatrixRMaj covariance(Model model, double[] parameters) {
        Point point = Point.filled(model, 3, 1, 0);
        System.arraycopy(parameters, 0, point.parameters(), 0, parameters.length);
        Evaluator values =
                new Evaluator(model, new Dataset(3, 1, new double[3][3], new double[0][], new BitSet()), point);
        DMatrixRMaj factor = Residuals.factor(
                        model.variables().stream().map(Variable::equation).toList(), model.correlations(), values, 0, 0)
                .orElseThrow();
        for (int column = 0; column < model.personEffects().size(); column++) {
            point.deviates(Level.PERSON)[column][column] = 1;
            for (int row = 0; row < 3; row++) {
                factor.set(row, column, values.value(model.variables().get(row).between(), column, 0));
            }
        }
        return CommonOps_DDRM.multTransB(factor, factor, null);
    }

    private static double logJacobian(Model model, double[] x) {
        double step = 1e-5;
        int[] lowerTriangle = {0, 3, 4, 6, 7, 8};
        DMatrixRMaj jacobian = new DMatrixRMaj(6, 6);
        for (int k = 0; k < 6; k++) {
            for (int sign : new int[] {-1, 1}) {
                double[] moved = x.clone();
                moved[k] += sign * step;
                DMatrixRMaj sigma = covariance(model, moved);
                for (int row = 0; row < 6; row++) {
                    jacobian.add(row, k, sign * sigma.get(lowerTriangle[row]) / (2 * step));
                }
            }
        }
        return Math.log(Math.abs(CommonOps_DDRM.det(jacobian)));
    }
}
