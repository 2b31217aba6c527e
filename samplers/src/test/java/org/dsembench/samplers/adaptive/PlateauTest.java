package org.dsembench.samplers.adaptive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import org.dsembench.samplers.Chain;
import org.dsembench.samplers.Problem;
import org.dsembench.samplers.Sampler;
import org.dsembench.samplers.Settings;
import org.dsembench.samplers.diagnostics.Summary;
import org.dsembench.samplers.model.Dataset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Under a wide prior, the posterior of a log error SD is a narrow peak beside a plateau that reaches to −30. */
class PlateauTest {
    private static final Dataset DATA = problem(1).data();

    /** Values of log_sigma: in the middle of the plateau, at its edge and in the peak. Each is the end of a cell below. */
    private static final double[] EDGES = {-10, -2, -0.4};

    private static final double[] MASS_BELOW = quadrature();

    /** With two copies of the model, the chain takes turns between two ridges. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"true, 1", "false, 1", "true, 2"})
    void thePlateauAndThePeakHaveTheMassesOfAQuadrature(boolean nuts, int copies) {
        Problem problem = problem(copies);
        assertTrue(MASS_BELOW[1] > 0.1 && MASS_BELOW[1] < 0.9, Arrays.toString(MASS_BELOW));
        LearningSampler sampler = nuts ? new AdaptiveNuts() : new BlockedGibbs();
        Settings settings = Settings.of(sampler, Map.of());
        Sampler.Shared shared = new LearntPosterior(problem)
                .followingRidges()
                .shared(settings, (learnt, chain) -> sampler.sample(learnt, settings, chain));
        shared.setUp(new Chain(problem.model(), -1, 1, 0, 0, () -> false));
        double[][] draws = new double[2][];
        for (int index = 0; index < draws.length; index++) {
            Chain chain = new Chain(problem.model(), index, 2 + index, 4000 * copies, 0, () -> false);
            shared.run(chain);
            draws[index] = chain.draws(1);
        }
        for (int k = 0; k < EDGES.length; k++) {
            double edge = EDGES[k];
            Summary below = Summary.of(Arrays.stream(draws)
                    .map(chain ->
                            Arrays.stream(chain).map(x -> x < edge ? 1 : 0).toArray())
                    .toArray(double[][]::new));
            assertEquals(MASS_BELOW[k], below.mean(), 4 * below.mcseMean(), "below " + edge);
            assertTrue(below.mcseMean() < 0.012, "error " + below.mcseMean());
        }
    }

    private static Problem problem(int copies) {
        return NoisyAutoregression.of(12, 40, false, copies);
    }

    /** The posterior probability that log_sigma is below each edge, by the midpoint rule. */
    private static double[] quadrature() {
        double[] below = new double[EDGES.length];
        double total = 0;
        for (int cell = 0; cell < 22 + 40 + 48; cell++) {
            double width = cell < 22 ? 2 : cell < 62 ? 0.1 : 0.05;
            double start =
                    cell < 22 ? -50 + cell * width : cell < 62 ? -6 + (cell - 22) * width : -2 + (cell - 62) * width;
            double logSigma = start + width / 2;
            double mass = 0;
            for (int i = 0; i < 36; i++) {
                for (int j = 0; j < 36; j++) {
                    double phi = 0.2 + 0.05 * i;
                    double logPsi = -0.9 + 0.04 * j;
                    double logPrior = -(phi * phi
                                    + (logPsi * logPsi + logSigma * logSigma)
                                            / Math.pow(NoisyAutoregression.WIDE_SD, 2))
                            / 2;
                    // The constant keeps the density from underflowing.
                    mass += width * Math.exp(logPrior + logLikelihood(Math.tanh(phi), logSigma, logPsi) + 400);
                }
            }
            total += mass;
            for (int k = 0; k < EDGES.length; k++) {
                below[k] += logSigma < EDGES[k] ? mass : 0;
            }
        }
        double sum = total;
        return Arrays.stream(below).map(mass -> mass / sum).toArray();
    }

    /** The Kalman filter of the responses and of a constant, from which each person's standard normal mean is integrated out. */
    private static double logLikelihood(double slope, double logSigma, double logPsi) {
        double error = Math.exp(2 * logSigma);
        double innovation = Math.exp(2 * logPsi);
        double[] states = new double[DATA.participants()];
        double[] products = new double[DATA.participants()];
        double ofConstant = 0;
        double precision = 1;
        double variance = 0;
        double deviance = 0;
        for (int t = 0; t < DATA.occasions(); t++) {
            variance = slope * slope * variance + innovation;
            double f = variance + error;
            double constantResidual = 1 - slope * ofConstant;
            for (int person = 0; person < states.length; person++) {
                double residual = DATA.response(person, t, 0) - slope * states[person];
                states[person] = slope * states[person] + residual * variance / f;
                products[person] += residual * constantResidual / f;
                deviance += residual * residual / f;
            }
            ofConstant = slope * ofConstant + constantResidual * variance / f;
            precision += constantResidual * constantResidual / f;
            deviance += states.length * Math.log(f);
            variance *= error / f;
        }
        for (double product : products) {
            deviance += Math.log(precision) - product * product / precision;
        }
        return -deviance / 2;
    }
}
